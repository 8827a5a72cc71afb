#pragma once

#include <eave/mesh/probe.h>

#include "mesh/mesh_view.h"
#include "mesh/point_search.h"

#include <boost/container/small_vector.hpp>

namespace eave {

/// Finds one point after another in a mesh, where locate() finds many at once. Threads may share
/// it, and an answer does not depend on earlier ones.
class CellLocator {
public:
  /// Refers to the mesh. It knows the cells whose boxes `is_wanted` accepts, or all.
  explicit CellLocator(const MeshView &of_mesh,
                       const std::function<bool(const SearchBox<3> &)> &is_wanted = {});

  /// As locate() gives it. In the plane, the last weight is 0.
  std::optional<Probe<3>> probe_at(const SpacePoint &point) const;

  /// The cell that a point stands for, or `invalid_index` far from the mesh. The mean of a cell's
  /// vertices and its centroid stand for that cell, even if they lie outside it.
  Index cell_for(const SpacePoint &point) const;

private:
  using Cells = boost::container::small_vector<Index, 16>;

  /// Ascending.
  Cells cells_near(const SpacePoint &point) const;
  std::optional<Probe<3>> probe_in(const Cells &cells, const SpacePoint &point) const;

  const MeshView mesh;
  const double reach;
  BoxSearch<3> boxes;
};

} // namespace eave
