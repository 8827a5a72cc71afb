#include <eave/mesh/probe.h>

#include "base/parallel.h"
#include "mesh/delaunay/cell_triangulator.h"
#include "mesh/polyhedra/cell_prober.h"
#include "mesh/probe_candidate.h"

namespace eave {
namespace {

template <int dim, typename Vertices>
SearchBox<dim> box_of_vertices(const Mesh<dim> &mesh, const Vertices &vertices) {
  SearchBox<dim> box;
  for (const Index vertex : vertices)
    box.add(mesh.vertex(vertex));
  return box;
}

/// The probes that a range of cells offers for the points within reach of them.
std::vector<ProbeCandidate<2>> probes_in_cells(const Mesh<2> &mesh, Index begin, Index end,
                                               const PointSearch &targets) {
  const double reach = reach_of_probes(mesh);
  const auto any_near = [&](const PointSearch::Box &box, const auto &accept) {
    return targets.any([&](const PointSearch::Box &other) { return box.meets(other, reach); },
                       [&](const PointSearch::Item &item) {
                         return box.meets({item.point, item.point}, reach) && accept(item);
                       });
  };
  std::vector<ProbeCandidate<2>> found;
  HalfEdges edges;
  CellTriangulator triangulator(mesh, edges);
  for (Index cell = begin; cell < end; ++cell) {
    if (!any_near(box_of_vertices(mesh, mesh.cell(cell)), [](const auto &) { return true; }))
      continue;
    edges.resize(3 * (mesh.cell(cell).size() - 2));
    triangulator.triangulate(cell, 0);
    for (Index first = 0; first < edges.size(); first += 3) {
      const std::array<Index, 3> triangle = {edges.corners[first], edges.corners[first + 1],
                                             edges.corners[first + 2]};
      any_near(box_of_vertices(mesh, triangle), [&](const PointSearch::Item &item) {
        const ProbeCandidate<2> candidate = nearest_in_triangle(mesh, cell, triangle, item);
        if (candidate.distance <= reach)
          found.push_back(candidate);
        return false;
      });
    }
  }
  return found;
}

std::vector<ProbeCandidate<3>> probes_in_cells(const Mesh<3> &mesh, Index begin, Index end,
                                               const SearchTree<3> &targets) {
  const double reach = reach_of_probes(mesh);
  std::vector<ProbeCandidate<3>> found;
  CellProber prober(mesh, reach);
  for (Index cell = begin; cell < end; ++cell) {
    const SearchBox<3> box = box_of_vertices(mesh, mesh.cell(cell));
    targets.any([&](const SearchBox<3> &other) { return box.meets(other, reach); },
                [&](const PointItem<3> &item) {
                  if (box.meets(item.point, reach))
                    if (const auto candidate = prober.find(cell, item.point))
                      found.push_back({item.index, candidate->distance, candidate->probe});
                  return false;
                });
  }
  return found;
}

} // namespace

ProbeCandidate<2> nearest_in_triangle(const Mesh<2> &mesh, Index cell,
                                      const std::array<Index, 3> &vertices,
                                      const PointSearch::Item &target) {
  const auto corner = [&](unsigned int k) -> const auto & {
    return mesh.vertex(vertices[k % 3]);
  };
  std::array<double, 3> areas{};
  for (unsigned int k = 0; k < 3; ++k)
    areas[k] = orientation(target.point, corner(k + 1), corner(k + 2));
  if (std::min({areas[0], areas[1], areas[2]}) >= 0) {
    const double sum = areas[0] + areas[1] + areas[2];
    return {target.index, 0., {vertices, {areas[0] / sum, areas[1] / sum, areas[2] / sum}, cell}};
  }

  ProbeCandidate<2> best = {
      target.index, std::numeric_limits<double>::infinity(), {vertices, {}, cell}};
  for (unsigned int k = 0; k < 3; ++k) {
    const dealii::Tensor<1, 2> side = corner(k + 1) - corner(k), offset = target.point - corner(k);
    const double share = std::clamp(offset * side / side.norm_square(), 0., 1.);
    // Never 0, so that a triangle which holds the point wins.
    const double distance = (offset - share * side).norm() + std::numeric_limits<double>::min();
    if (distance < best.distance) {
      best.distance = distance;
      best.probe.weights = {};
      best.probe.weights[k] = 1 - share;
      best.probe.weights[(k + 1) % 3] = share;
    }
  }
  return best;
}

// The tree holds the points and the cells pass by it once: that is cheaper than a tree of cells.
template <int dim>
std::vector<std::optional<Probe<dim>>> locate(const Mesh<dim> &mesh,
                                              const std::vector<dealii::Point<dim>> &points) {
  if (points.empty())
    return {};
  SearchTree<dim> targets;
  for (Index k = 0; k < points.size(); ++k)
    if (std::isfinite(points[k].square()))
      targets.add(points[k], k);
  targets.build();

  std::vector<std::optional<Probe<dim>>> probes(points.size());
  std::vector<double> distances(points.size(), std::numeric_limits<double>::infinity());
  const auto search = [&](Index begin, Index end) {
    return probes_in_cells(mesh, begin, end, targets);
  };
  for (const std::vector<ProbeCandidate<dim>> &found : map_chunks(mesh.n_cells(), search))
    for (const ProbeCandidate<dim> &candidate : found)
      if (candidate.distance < distances[candidate.point]) {
        distances[candidate.point] = candidate.distance;
        probes[candidate.point] = candidate.probe;
      }
  return probes;
}

template std::vector<std::optional<Probe<2>>> locate(const Mesh<2> &,
                                                     const std::vector<dealii::Point<2>> &);
template std::vector<std::optional<Probe<3>>> locate(const Mesh<3> &,
                                                     const std::vector<dealii::Point<3>> &);

} // namespace eave
