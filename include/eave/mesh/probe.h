#pragma once

#include <eave/mesh/mesh.h>

namespace eave {

/// A point of a mesh, as the corners of a triangle around it within its cell and their barycentric
/// weights. A value at a probe therefore lies between those of the corners.
template <int dim>
struct Probe {
  std::array<Index, dim + 1> vertices;
  std::array<double, dim + 1> weights;

  /// Interpolates values that are given at the vertices of the mesh.
  template <typename Vector>
  double value(const Vector &values) const {
    double sum = 0;
    for (unsigned int k = 0; k <= dim; ++k)
      sum += weights[k] * values[vertices[k]];
    return sum;
  }
};

/// Finds points in a mesh. One that lies outside by more than round-off gets no probe.
template <int dim>
std::vector<std::optional<Probe<dim>>> locate(const Mesh<dim> &mesh,
                                              const std::vector<dealii::Point<dim>> &points);

} // namespace eave
