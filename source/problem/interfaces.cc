#include "problem/interfaces.h"

#include "base/disjoint_sets.h"
#include "base/parallel.h"
#include "problem/formula/survey.h"

#include <set>

namespace eave {
namespace {

/// Across a smooth field, the difference is as large as the two beside it together.
constexpr double least_steepness = 4;
/// A smaller relative jump is left to the rules for jumps inside cells.
constexpr double least_jump = 1e-3;

/// Compares four values on a line across the edge, at two places along it.
bool jumps_across(const Field &field, double time, const dealii::Point<2> &from,
                  const dealii::Point<2> &to, double step) {
  const dealii::Tensor<1, 2> across = step / from.distance(to) * cross_product_2d(to - from);
  for (const double share : {0.25, 0.75}) {
    const auto at = [&](double steps) {
      return field.unchecked(from + share * (to - from) + steps * across, time);
    };
    const double left = at(-1), right = at(1), jump = std::abs(right - left);
    if (!(jump > least_jump * std::max(std::abs(left), std::abs(right)) &&
          jump > least_steepness * (std::abs(at(2) - right) + std::abs(at(-2) - left))))
      return false;
  }
  return true;
}

} // namespace

void separate_at_jumps(const Mesh<2> &mesh, const std::vector<const RegionFields *> &lists,
                       double time, std::vector<Material> &materials) {
  const auto &[lower, upper] = mesh.bounding_box();
  const std::size_t n_regions = lists[0]->size();
  std::vector<std::vector<const Field *>> suspects(n_regions);
  for (const RegionFields *list : lists)
    for (std::size_t region = 0; region < n_regions; ++region)
      if (const Field &field = (*list)[region];
          field.depends_on_space() && !field.is_by_vertices() &&
          (field.formula() == nullptr ||
           survey(*field.formula(), at_time(lower, time), at_time(upper, time)).is_open()))
        suspects[region].push_back(&field);
  if (std::all_of(suspects.begin(), suspects.end(), [](const auto &list) { return list.empty(); }))
    return;

  const auto region_of = [&](Index cell) -> Material {
    return materials.empty() ? 0 : materials[cell];
  };
  // Calls `visit(corner, neighbour)` once for each edge within a region.
  const auto for_each_edge = [&](Index cell, const auto &visit) {
    for (unsigned int k = 0; k < mesh.cell(cell).size(); ++k)
      if (const Index other = mesh.neighbors(cell)[k];
          other < cell && region_of(other) == region_of(cell))
        visit(k, other);
  };
  std::vector<double> thickness(mesh.n_cells());
  for_each_index(mesh.n_cells(),
                 [&](Index cell) { thickness[cell] = mesh.area(cell) / mesh.diameter(cell); });
  std::vector<char> is_jump(mesh.first_corner(mesh.n_cells()));
  for_each_index(mesh.n_cells(), [&](Index cell) {
    const auto corners = mesh.cell(cell);
    for_each_edge(cell, [&](unsigned int k, Index other) {
      const double step = snap_share * std::min(thickness[cell], thickness[other]);
      for (const Field *field : suspects[region_of(cell)])
        if (jumps_across(*field, time, mesh.vertex(corners[k]),
                         mesh.vertex(corners[(k + 1) % corners.size()]), step))
          is_jump[mesh.first_corner(cell) + k] = 1;
    });
  });

  DisjointSets patches(mesh.n_cells());
  std::vector<std::array<Index, 2>> across_jumps;
  for (Index cell = 0; cell < mesh.n_cells(); ++cell)
    for_each_edge(cell, [&](unsigned int k, Index other) {
      if (is_jump[mesh.first_corner(cell) + k] != 0)
        across_jumps.push_back({cell, other});
      else
        patches.unite(cell, other);
    });

  // Each patch takes the first colour that no earlier neighbour has.
  std::map<Index, std::set<Index>> earlier;
  for (const auto &[cell, other] : across_jumps)
    if (const auto [low, high] = std::minmax({patches.find(cell), patches.find(other)});
        low != high)
      earlier[high].insert(low);
  if (earlier.empty())
    return;
  std::vector<Index> colours(mesh.n_cells());
  const Index last_colour = std::numeric_limits<Material>::max() / n_regions - 1;
  for (const auto &[patch, neighbours] : earlier) {
    std::set<Index> taken;
    for (const Index neighbour : neighbours)
      taken.insert(colours[neighbour]);
    while (taken.count(colours[patch]) > 0 && colours[patch] < last_colour)
      ++colours[patch];
  }
  materials.resize(mesh.n_cells());
  for (Index cell = 0; cell < mesh.n_cells(); ++cell)
    materials[cell] += n_regions * colours[patches.find(cell)];
}

} // namespace eave
