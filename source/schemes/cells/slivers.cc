#include "schemes/cells/slivers.h"

#include "base/parallel.h"

#include <numeric>
#include <set>

namespace eave {
namespace {

constexpr double sliver_ratio = 10;
/// More cells in one element would cost more accuracy than their shapes do.
constexpr unsigned int most_members = 8;
/// A field is sampled this share of the way from a face to the centroids. It jumps there if the two
/// samples differ by the second share of what it changes on the rest of the ways.
constexpr double near_face = 0.01, least_steep_share = 0.2;

bool jumps_between(const PosedProblem &posed, const std::vector<const RegionFields *> &lists,
                   Index face) {
  const Mesh<3> &mesh = *posed.view.solid;
  const auto [first, second] = mesh.cells_of_face(face);
  const SpacePoint middle =
      posed.view.middle({{mesh.face(face).begin(), mesh.face(face).end()}, first});
  return std::any_of(
      lists.begin(), lists.end(), [&, first = first, second = second](const RegionFields *list) {
        const auto at = [&](Index cell, double share) {
          return list->of(posed.material_of(first))
              .unchecked(middle + share * (mesh.centroid(cell) - middle), posed.start_time);
        };
        const double here = at(first, near_face), there = at(second, near_face);
        return std::abs(here - there) > least_steep_share * (std::abs(at(first, 1) - here) +
                                                             std::abs(at(second, 1) - there));
      });
}

} // namespace

Lists join_slivers(const PosedProblem &posed) {
  const Mesh<3> &mesh = *posed.view.solid;
  const Index n = mesh.n_cells();
  const auto is_tetrahedron = [&](Index cell) {
    return mesh.shape(cell) == CellShape::tetrahedron;
  };
  if (sum_over(n, is_tetrahedron) == 0)
    return {};

  std::vector<const RegionFields *> varying = posed.shaping_fields();
  varying.erase(
      std::remove_if(varying.begin(), varying.end(), std::not_fn(&RegionFields::depends_on_space)),
      varying.end());
  std::set<std::pair<Index, Index>> marked;
  for (const MeshFace &face : posed.markers.interior_faces)
    for (const Index own : mesh.faces(face.cell))
      if (std::equal(face.vertices.begin(), face.vertices.end(), mesh.face(own).begin(),
                     mesh.face(own).end()))
        marked.emplace(mesh.cells_of_face(own)[0], mesh.cells_of_face(own)[1]);

  std::vector<double> volumes(n);
  for_each_index(n, [&](Index cell) { volumes[cell] = mesh.volume(cell); });
  std::vector<Index> hosts(n);
  for_each_index(n, [&](Index cell) {
    hosts[cell] = cell;
    if (is_tetrahedron(cell))
      for (const Index face : mesh.faces(cell)) {
        const auto [low, high] = mesh.cells_of_face(face);
        if (const Index other = low == cell ? high : low;
            other != invalid_index &&
            volumes[other] > std::max(sliver_ratio * volumes[cell], volumes[hosts[cell]]) &&
            posed.material_of(other) == posed.material_of(cell) && marked.count({low, high}) == 0 &&
            !jumps_between(posed, varying, face))
          hosts[cell] = other;
      }
  });

  // From the largest down, so that each host has found its own.
  std::vector<Index> slivers;
  for (Index cell = 0; cell < n; ++cell)
    if (hosts[cell] != cell)
      slivers.push_back(cell);
  if (slivers.empty())
    return {};
  std::stable_sort(slivers.begin(), slivers.end(),
                   [&](Index a, Index b) { return volumes[a] > volumes[b]; });
  std::vector<Index> counts(n, 1);
  for (const Index cell : slivers) {
    const Index host = hosts[hosts[cell]];
    hosts[cell] = counts[host] < most_members ? host : cell;
    --counts[cell];
    ++counts[hosts[cell]];
  }

  Lists members{{0}, Array<Index>(n)};
  std::vector<Index> next(n);
  for (Index cell = 0; cell < n; ++cell)
    if (hosts[cell] == cell) {
      members.entries[members.offsets.back()] = cell;
      next[cell] = members.offsets.back() + 1;
      members.offsets.push_back(members.offsets.back() + counts[cell]);
    }
  for (const Index cell : slivers)
    if (hosts[cell] != cell)
      members.entries[next[hosts[cell]]++] = cell;
  return members;
}

} // namespace eave
