#include "mesh/constraint_splitting.h"

#include "base/parallel.h"

#include <deque>

namespace eave {
namespace {

class ConstraintSplitter {
public:
  ConstraintSplitter(const Mesh<2> &cells, const std::vector<bool> &fixed_vertices,
                     HalfEdges &half_edges, Triangles &triangles)
      : mesh(cells), fixed(fixed_vertices), edges(half_edges), result(triangles) {}

  void run() {
    const std::vector<Index> obtuse = edges_to_split();
    // A gap of width w between two constraints can ask for 1 / w vertices.
    const std::size_t cap = 100000 + 16 * obtuse.size();
    for (const Index edge : obtuse)
      waiting.push_back(edge / 3);
    for (; !waiting.empty() && result.added.size() < cap; waiting.pop_front())
      for (Index edge = 3 * waiting.front(), end = edge + 3; edge < end; ++edge)
        if (needs_split(edge)) {
          split(edge);
          break;
        }
    if (waiting.empty() && !any_refused)
      return;
    for (const Index edge : edges_to_split())
      if (edge < edges.twins[edge] || !needs_split(edges.twins[edge]))
        ++result.n_unsplit;
  }

private:
  bool is_added(Index vertex) const { return vertex >= mesh.n_vertices(); }
  bool is_fixed(Index vertex) const { return vertex < fixed.size() && fixed[vertex]; }
  const AddedVertex &added(Index vertex) const { return result.added[vertex - mesh.n_vertices()]; }
  const dealii::Point<2> &position(Index vertex) const {
    return is_added(vertex) ? added(vertex).point : mesh.vertex(vertex);
  }

  /// The start and the end of a half edge, and the corner that faces it.
  std::array<dealii::Point<2>, 3> triangle_of(Index edge) const {
    return {position(edges.corners[edge]), position(edges.corners[HalfEdges::next(edge)]),
            position(edges.corners[HalfEdges::previous(edge)])};
  }

  bool needs_split(Index edge) const {
    if (!is_constraint(edges, result.labels, edge) ||
        (is_fixed(edges.corners[edge]) && is_fixed(edges.corners[HalfEdges::next(edge)])))
      return false;
    const auto [a, b, apex] = triangle_of(edge);
    return (a - apex) * (b - apex) < -right_angle_tolerance * orientation(a, b, apex);
  }

  std::vector<Index> edges_to_split() const {
    const auto search = [&](Index begin, Index end) {
      std::vector<Index> found;
      for (Index edge = begin; edge < end; ++edge)
        if (is_constraint(edges, result.labels, edge) && needs_split(edge))
          found.push_back(edge);
      return found;
    };
    std::vector<Index> all;
    for (const std::vector<Index> &found : map_chunks(edges.size(), search))
      all.insert(all.end(), found.begin(), found.end());
    return all;
  }

  /// The vertex that splits the constraint between two others, unless doubles cannot tell it from
  /// them. Distances from a vertex of the mesh are powers of two, so that the constraints around an
  /// acute corner get equal lengths and stop splitting each other (Ruppert, 1995).
  std::optional<AddedVertex> vertex_between(Index from, Index to) const {
    if (is_added(from) && !is_added(to))
      std::swap(from, to);
    const dealii::Tensor<1, 2> way = position(to) - position(from);
    double share = 0.5;
    if (is_added(from) != is_added(to))
      share = std::ldexp(1., std::ilogb(way.norm() * 2 / 3)) / way.norm();

    AddedVertex vertex = is_added(to) ? added(to) : AddedVertex{{}, from, to, 1.};
    const double end = vertex.fraction;
    const double start = is_added(from) ? added(from).fraction : from == vertex.first ? 0. : 1.;
    vertex.point = position(from) + share * way;
    vertex.fraction = start + share * (end - start);
    if (vertex.fraction == start || vertex.fraction == end)
      return std::nullopt;
    return vertex;
  }

  /// Rounding moves a point off its edge, and so perhaps past the apex of a sliver.
  bool keeps_orientation(Index edge, const dealii::Point<2> &point) const {
    const auto [a, b, apex] = triangle_of(edge);
    return orientation(a, point, apex) > 0 && orientation(point, b, apex) > 0;
  }

  /// Ends a half edge at a new vertex. Returns the rest of it, which is a wall of a new triangle.
  Index split_triangle(Index edge, Index vertex) {
    const Index after = HalfEdges::next(edge), before = HalfEdges::previous(edge);
    const Index rest = edges.size();
    edges.resize(rest + 3);
    edges.corners[rest] = vertex;
    edges.corners[rest + 1] = edges.corners[after];
    edges.corners[rest + 2] = edges.corners[before];
    edges.corners[after] = vertex;
    edges.link(rest, invalid_index);
    edges.link(rest + 1, edges.twins[after]);
    edges.link(rest + 2, after);
    if (!result.labels.empty())
      result.labels.push_back(result.labels[edge / 3]);
    suspects.insert(suspects.end(), {before, after, rest + 1});
    waiting.insert(waiting.end(), {edge / 3, rest / 3});
    return rest;
  }

  void split(Index edge) {
    const Index twin = edges.twins[edge];
    const bool has_twin = !edges.is_wall(edge);
    const std::optional<AddedVertex> vertex =
        vertex_between(edges.corners[edge], edges.corners[HalfEdges::next(edge)]);
    if (!vertex || !keeps_orientation(edge, vertex->point) ||
        (has_twin && !keeps_orientation(twin, vertex->point))) {
      any_refused = true;
      return;
    }
    const Index index = mesh.n_vertices() + result.added.size();
    result.added.push_back(*vertex);
    const Index rest = split_triangle(edge, index);
    if (has_twin) {
      edges.link(edge, split_triangle(twin, index));
      edges.link(twin, rest);
    }
    edges.flip_to_delaunay(
        suspects, [&](Index corner) -> const auto & { return position(corner); },
        [&](Index side) { return is_constraint(edges, result.labels, side); },
        [&](Index triangle) { waiting.push_back(triangle); });
  }

  const Mesh<2> &mesh;
  const std::vector<bool> &fixed;
  HalfEdges &edges;
  Triangles &result;
  /// Triangles to look at. First come, first served, so that no one gap uses up the cap.
  std::deque<Index> waiting;
  std::vector<Index> suspects;
  bool any_refused = false;
};

} // namespace

void split_obtuse_constraints(const Mesh<2> &mesh, const std::vector<bool> &fixed, HalfEdges &edges,
                              Triangles &result) {
  ConstraintSplitter(mesh, fixed, edges, result).run();
}

} // namespace eave
