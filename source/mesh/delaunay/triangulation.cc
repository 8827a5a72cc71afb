#include "mesh/delaunay/triangulation.h"

#include "base/parallel.h"
#include "mesh/delaunay/cell_triangulator.h"
#include "mesh/delaunay/constraint_splitting.h"
#include "mesh/delaunay/tensor_flips.h"

#include <algorithm>
#include <tuple>

namespace eave {
namespace {

Index first_triangle_of(const Mesh<2> &mesh, Index cell) {
  return mesh.first_corner(cell) - 2 * cell;
}

/// Triangulates each cell by itself. Returns the half edge that starts at each corner of the mesh
/// and runs along its cell.
Array<Index> triangulate_each_cell(const Mesh<2> &mesh, HalfEdges &edges) {
  Array<Index> sides(mesh.first_corner(mesh.n_cells()));
  for_chunks(mesh.n_cells(), [&](Index begin, Index end) {
    CellTriangulator triangulator(mesh, edges);
    for (Index cell = begin; cell < end; ++cell) {
      const Index first = 3 * first_triangle_of(mesh, cell);
      const Index last = 3 * first_triangle_of(mesh, cell + 1);
      triangulator.triangulate(cell, first);
      for (Index edge = first; edge < last; ++edge)
        if (edges.is_boundary(edge))
          sides[mesh.first_corner(cell) + (edges.twins[edge] - HalfEdges::no_twin)] = edge;
    }
  });
  return sides;
}

/// The place of a vertex in a cell, searched backwards from `start`.
Index place_in_cell(const dealii::ArrayView<const Index> &cell, Index vertex, Index start) {
  Index k = start;
  while (cell[k] != vertex)
    k = (k == 0 ? cell.size() : k) - 1;
  return k;
}

/// Links the triangles of a cell to those of its smaller neighbours, in which the common edge is
/// quick to find, and calls `linked(edge)`.
template <typename Linked>
void link_to_smaller_cells(const Mesh<2> &mesh, Index cell, const Array<Index> &sides,
                           HalfEdges &edges, const Linked &linked) {
  // Up to so many vertices, searching a cell from its start costs no more than remembering a place.
  constexpr Index large = 32;
  const auto vertices = mesh.cell(cell);
  const auto neighbors = mesh.neighbors(cell);
  // A large neighbour meets our edges in reverse order, so its search goes on where it stopped.
  Index last_large = invalid_index, last_place = 0;
  for (Index k = 0; k < vertices.size(); ++k) {
    const Index neighbor = neighbors[k];
    if (neighbor == invalid_index)
      continue;
    const auto across = mesh.cell(neighbor);
    if (std::pair(across.size(), neighbor) > std::pair(vertices.size(), cell))
      continue;
    const Index end = vertices[k + 1 == vertices.size() ? 0 : k + 1];
    const Index found = place_in_cell(across, end, neighbor == last_large ? last_place : 0);
    if (across.size() > large) {
      last_large = neighbor;
      last_place = found;
    }
    const Index edge = sides[mesh.first_corner(cell) + k];
    edges.link(edge, sides[mesh.first_corner(neighbor) + found]);
    linked(edge);
  }
}

/// Triangulates the cells and links them. Returns the edges between them that need a flip.
std::vector<Index> triangulate_and_link(const Mesh<2> &mesh, HalfEdges &edges) {
  const Array<Index> sides = triangulate_each_cell(mesh, edges);
  const auto position = [&](Index vertex) -> const auto & {
    return mesh.vertex(vertex);
  };
  const auto link = [&](Index begin, Index end) {
    std::vector<Index> found;
    for (Index cell = begin; cell < end; ++cell)
      link_to_smaller_cells(mesh, cell, sides, edges, [&](Index edge) {
        if (edges.needs_flip(edge, position))
          found.push_back(edge);
      });
    return found;
  };
  std::vector<Index> suspects;
  for (const std::vector<Index> &found : map_chunks(mesh.n_cells(), link))
    suspects.insert(suspects.end(), found.begin(), found.end());
  return suspects;
}

std::vector<unsigned short> labels_of_triangles(const Mesh<2> &mesh,
                                                const std::vector<unsigned short> &of_cells) {
  if (of_cells.empty())
    return {};
  std::vector<unsigned short> labels(first_triangle_of(mesh, mesh.n_cells()));
  for_each_index(mesh.n_cells(), [&](Index cell) {
    std::fill_n(&labels[first_triangle_of(mesh, cell)], mesh.cell(cell).size() - 2, of_cells[cell]);
  });
  return labels;
}

std::vector<BoundarySegment> segments_of_boundary(const Mesh<2> &mesh,
                                                  const std::vector<std::array<Index, 2>> &lines,
                                                  const std::vector<AddedVertex> &added) {
  using Stop = std::tuple<std::array<Index, 2>, double, Index>;
  std::vector<Stop> stops;
  stops.reserve(2 * added.size());
  // A line may have been split from either side.
  for (Index k = 0; k < added.size(); ++k) {
    stops.push_back({{added[k].first, added[k].second}, added[k].fraction, mesh.n_vertices() + k});
    stops.push_back(
        {{added[k].second, added[k].first}, 1 - added[k].fraction, mesh.n_vertices() + k});
  }
  std::sort(stops.begin(), stops.end());

  std::vector<BoundarySegment> segments;
  const Index n_faces = mesh.boundary_faces().size();
  for (Index face = 0; face < n_faces + lines.size(); ++face) {
    const std::array<Index, 2> &ends =
        face < n_faces ? mesh.boundary_faces()[face].vertices : lines[face - n_faces];
    Index from = ends[0];
    for (auto stop = std::lower_bound(stops.begin(), stops.end(), Stop(ends, 0., 0));
         stop != stops.end() && std::get<0>(*stop) == ends; ++stop) {
      segments.push_back({{from, std::get<2>(*stop)}, face});
      from = std::get<2>(*stop);
    }
    segments.push_back({{from, ends[1]}, face});
  }
  return segments;
}

} // namespace

Triangles triangulate(const Mesh<2> &mesh, const TriangulationOptions &options) {
  const Index n_triangles = first_triangle_of(mesh, mesh.n_cells());
  Triangles result;
  result.labels = labels_of_triangles(mesh, options.labels);

  // Memory that is never touched costs nothing, and saves a copy at the first split. Few meshes
  // need more splits than one for so many triangles.
  constexpr Index triangles_per_split = 16;
  HalfEdges edges;
  edges.corners.reserve(3 * (n_triangles + n_triangles / triangles_per_split));
  edges.twins.reserve(edges.corners.capacity());
  edges.resize(3 * n_triangles);

  if (options.keep_triangles && n_triangles == mesh.n_cells()) {
    for_each_index(n_triangles, [&](Index cell) {
      std::copy_n(mesh.cell(cell).begin(), 3, &edges.corners[3 * cell]);
    });
  } else {
    std::vector<Index> suspects = triangulate_and_link(mesh, edges);
    Constraints constraints(edges, result.labels, options.lines);
    edges.flip_to_delaunay(
        suspects, [&](Index vertex) -> const auto & { return mesh.vertex(vertex); }, constraints,
        [](Index) {});
    if (options.diffusion)
      flip_for_tensor(
          mesh, constraints,
          [&](const Quadrilateral &around) {
            return options.diffusion(around.vertices,
                                     result.labels.empty() ? 0 : result.labels[around.edge / 3]);
          },
          {}, edges);
    if (options.split)
      split_obtuse_constraints(mesh, options, edges, constraints, result);
  }
  result.corners = std::move(edges.corners);
  if (options.diffusion)
    result.twins = std::move(edges.twins);
  result.boundary = segments_of_boundary(mesh, options.lines, result.added);
  return result;
}

} // namespace eave
