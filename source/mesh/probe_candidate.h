#pragma once

#include <eave/mesh/probe.h>

#include "mesh/point_search.h"

namespace eave {

/// A probe for one of the points, and how far from the point it stands.
template <int dim>
struct ProbeCandidate {
  Index point;
  double distance;
  Probe<dim> probe;
};

/// How far outside a mesh a point may lie. Files with nine or ten digits miss a side of their
/// domain by 5e-10 of its size, and far from the origin the spacing of doubles adds to that.
template <int dim>
double reach_of_probes(const Mesh<dim> &mesh) {
  const auto &[lower, upper] = mesh.bounding_box();
  constexpr double share_of_size = 2e-9, share_of_coordinates = 1e-15;
  return share_of_size * lower.distance(upper) +
         share_of_coordinates * std::max(lower.norm(), upper.norm());
}

/// The place in a triangle that is nearest to a point.
ProbeCandidate<2> nearest_in_triangle(const Mesh<2> &mesh, Index cell,
                                      const std::array<Index, 3> &vertices,
                                      const PointSearch::Item &target);

} // namespace eave
