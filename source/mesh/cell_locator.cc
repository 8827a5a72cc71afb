#include "mesh/cell_locator.h"

#include "mesh/delaunay/cell_triangulator.h"
#include "mesh/polyhedra/cell_prober.h"
#include "mesh/probe_candidate.h"

namespace eave {
namespace {

/// Two ways to sum a cell's middle differ by less than this share of its size.
constexpr double middle_round_off = 1e-7;

std::optional<CellProber::Found> probe_polygon(const Mesh<2> &mesh, Index cell,
                                               const dealii::Point<2> &point, double reach) {
  HalfEdges edges;
  edges.resize(3 * (mesh.cell(cell).size() - 2));
  CellTriangulator(mesh, edges).triangulate(cell, 0);
  std::optional<CellProber::Found> best;
  for (Index first = 0; first < edges.size(); first += 3) {
    const auto [index, distance, probe] = nearest_in_triangle(
        mesh, cell, {edges.corners[first], edges.corners[first + 1], edges.corners[first + 2]},
        {point, 0});
    if (distance <= reach && (!best || distance < best->distance))
      best = {distance,
              {{probe.vertices[0], probe.vertices[1], probe.vertices[2], probe.vertices[2]},
               {probe.weights[0], probe.weights[1], probe.weights[2], 0},
               cell}};
  }
  return best;
}

} // namespace

CellLocator::CellLocator(const MeshView &of_mesh,
                         const std::function<bool(const SearchBox<3> &)> &is_wanted)
    : mesh(of_mesh),
      reach(mesh.plane != nullptr ? reach_of_probes(*mesh.plane) : reach_of_probes(*mesh.solid)) {
  for (Index cell = 0; cell < mesh.n_cells(); ++cell) {
    SearchBox<3> box;
    for (const Index vertex : mesh.cell(cell))
      box.add(mesh.vertex(vertex));
    for (unsigned int d = 0; d < mesh.dimension; ++d) {
      box.lower[d] -= reach;
      box.upper[d] += reach;
    }
    if (!is_wanted || is_wanted(box))
      boxes.add(box, cell);
  }
  boxes.build();
}

CellLocator::Cells CellLocator::cells_near(const SpacePoint &point) const {
  Cells cells;
  boxes.for_near(point, 0, [&](Index cell) { cells.push_back(cell); });
  std::sort(cells.begin(), cells.end());
  return cells;
}

std::optional<Probe<3>> CellLocator::probe_in(const Cells &cells, const SpacePoint &point) const {
  for (const Index cell : cells)
    for (const Index vertex : mesh.cell(cell))
      if (mesh.vertex(vertex) == point)
        return Probe<3>{{vertex, vertex, vertex, vertex}, {1, 0, 0, 0}, cell};

  std::optional<CellProber::Found> best;
  for (const Index cell : cells) {
    const std::optional<CellProber::Found> found =
        mesh.plane != nullptr ? probe_polygon(*mesh.plane, cell, in_dimension<2>(point), reach)
                              : CellProber(*mesh.solid, reach).find(cell, point);
    if (found && (!best || found->distance < best->distance))
      best = found;
    if (best && best->distance == 0)
      break;
  }
  return best ? std::optional(best->probe) : std::nullopt;
}

std::optional<Probe<3>> CellLocator::probe_at(const SpacePoint &point) const {
  return probe_in(cells_near(point), point);
}

Index CellLocator::cell_for(const SpacePoint &point) const {
  const Cells cells = cells_near(point);
  if (cells.size() == 1)
    return cells[0];
  for (const Index cell : cells) {
    SpaceVector sum;
    double size = 0;
    for (const Index vertex : mesh.cell(cell)) {
      if (mesh.vertex(vertex) == point)
        return cell;
      sum += mesh.vertex(vertex) - point;
      size += mesh.vertex(vertex).distance_square(point);
    }
    if (sum.norm_square() <= middle_round_off * middle_round_off * size)
      return cell;
  }
  for (const Index cell : cells)
    if (mesh.centroid(cell) == point)
      return cell;
  const std::optional<Probe<3>> probe = probe_in(cells, point);
  return probe ? probe->cell : invalid_index;
}

} // namespace eave
