#pragma once

#include "mesh/delaunay/constraints.h"

#include <optional>

namespace eave {

/// The two triangles at an inner edge.
struct Quadrilateral {
  Index edge;
  /// The ends of the edge, then the corners on its left and its right.
  std::array<Index, 4> vertices;
  /// The length of the other diagonal, over that of the longest edge that its ends had at first.
  double stretch;
};

/// Flips edges whose weight with the `diffusion` is negative, and leaves those for which that gives
/// nothing. For a constant tensor, it ends in the Delaunay triangulation of the plane that the
/// tensor makes isotropic. `before_flip` may be empty.
void flip_for_tensor(
    const Mesh<2> &mesh, const Constraints &constraints,
    const std::function<std::optional<dealii::Tensor<2, 2>>(const Quadrilateral &)> &diffusion,
    const std::function<void(const Quadrilateral &)> &before_flip, HalfEdges &edges);

} // namespace eave
