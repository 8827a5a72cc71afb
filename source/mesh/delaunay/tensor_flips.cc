#include "mesh/delaunay/tensor_flips.h"

namespace eave {
namespace {

/// A tensor that varies can lead flips round in circles. Others take a few for each edge.
constexpr std::size_t most_flips_per_edge = 100;
/// A tensor that is all but singular would draw edges through the whole domain. They end at so many
/// times the longest edge that their vertices had.
constexpr double longest_stretch = 16;
/// A weight is negative below this share of its terms, and a triangle flat below this share of the
/// quadrilateral.
constexpr double flip_round_off = 1e-9;

} // namespace

void flip_for_tensor(
    const Mesh<2> &mesh, const Constraints &constraints,
    const std::function<std::optional<dealii::Tensor<2, 2>>(const Quadrilateral &)> &diffusion,
    const std::function<void(const Quadrilateral &)> &before_flip, HalfEdges &edges) {
  std::vector<Index> suspects;
  std::vector<double> reach(mesh.n_vertices());
  for (Index edge = 0; edge < edges.size(); ++edge) {
    const Index from = edges.corners[edge], to = edges.corners[HalfEdges::next(edge)];
    for (const Index end : {from, to})
      reach[end] =
          std::max(reach[end], longest_stretch * mesh.vertex(from).distance(mesh.vertex(to)));
    if (from < to)
      suspects.push_back(edge);
  }

  std::size_t n_changes_left = 2 * most_flips_per_edge * suspects.size();
  const auto is_due = [&](Index edge) {
    const std::array vertices = {edges.corners[edge], edges.corners[HalfEdges::next(edge)],
                                 edges.corners[HalfEdges::previous(edge)],
                                 edges.corners[HalfEdges::previous(edges.twins[edge])]};
    const dealii::Point<2> &from = mesh.vertex(vertices[0]), &to = mesh.vertex(vertices[1]),
                           &left = mesh.vertex(vertices[2]), &right = mesh.vertex(vertices[3]);
    const double on_left = orientation(from, to, left), on_right = orientation(to, from, right);
    if (n_changes_left == 0 || constraints(edge) ||
        std::min(orientation(left, from, right), orientation(right, to, left)) <=
            flip_round_off * (on_left + on_right) ||
        left.distance(right) > std::min(reach[vertices[2]], reach[vertices[3]]))
      return false;
    const Quadrilateral around{
        edge, vertices,
        longest_stretch * left.distance(right) / std::min(reach[vertices[2]], reach[vertices[3]])};
    const std::optional<dealii::Tensor<2, 2>> given = diffusion(around);
    if (!given)
      return false;
    const dealii::Tensor<2, 2> &tensor = *given;
    const auto cotangent = [&](const dealii::Point<2> &apex, double area) {
      return cross_product_2d(from - apex) * tensor * cross_product_2d(to - apex) / area;
    };
    const double first = cotangent(left, on_left), second = cotangent(right, on_right);
    const bool is_negative =
        first + second < -flip_round_off * (std::abs(first) + std::abs(second) + trace(tensor));
    if (is_negative && before_flip)
      before_flip(around);
    return is_negative;
  };
  edges.flip_while(suspects, is_due, [&](Index) { --n_changes_left; });
}

} // namespace eave
