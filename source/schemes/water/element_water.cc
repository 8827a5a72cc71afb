#include "schemes/water/element_water.h"

#include "base/parallel.h"
#include "schemes/control_volumes.h"

namespace eave {
namespace {

/// A triangle that has only an edge in a cell counts for this share of one that lies in it.
constexpr double crossing_triangle = 1e-6;

bool has_triangles(const ElementChoice &choice) {
  return choice.elements.vertices.offsets.empty();
}

} // namespace

ElementWater::ElementWater(const CellDomain &of_water, const std::vector<double> &typical)
    : domain(of_water), own(*domain.chosen), flipped(domain, typical) {}

std::vector<SpaceVector> ElementWater::velocities_in(const ElementChoice &choice,
                                                     const std::vector<double> &gains) const {
  const MeshView &mesh = domain.view;
  const Lists &corners = choice.elements.vertices;
  const auto measure_of = [&](Index k) {
    if (has_triangles(choice))
      return measure_of_triangle(domain, corners[k].data());
    if (choice.members.offsets.empty())
      return mesh.measure(k) * (domain.is_axisymmetric() ? domain.depth(mesh.centroid(k)) : 1);
    double sum = 0;
    for (const Index cell : choice.members[k])
      sum += mesh.measure(cell);
    return sum;
  };
  std::vector<SpaceVector> velocities(corners.size());
  for_each_index(corners.size(), [&](Index k) {
    velocities[k] = velocity_of_gains(mesh, corners[k], &gains[corners.start(k)], measure_of(k));
  });
  return velocities;
}

std::vector<SpaceVector> ElementWater::in_cells(const std::vector<SpaceVector> &velocities) const {
  const MeshView &mesh = domain.view;
  if (!has_triangles(own) && own.members.offsets.empty())
    return velocities;
  std::vector<SpaceVector> means(mesh.n_cells());
  if (!has_triangles(own)) {
    for_each_index(own.members.size(), [&](Index k) {
      for (const Index cell : own.members[k])
        means[cell] = velocities[k];
    });
    return means;
  }
  const Lists at_vertices = own.elements.vertices.transposed(mesh.n_vertices());
  for_each_index(mesh.n_cells(), [&](Index cell) {
    const auto vertices = mesh.cell(cell);
    double total = 0;
    for (const Index vertex : vertices)
      for (const Index k : at_vertices[vertex]) {
        const auto corners = own.elements.vertices[k];
        const auto n_shared = std::count_if(corners.begin(), corners.end(), [&](Index corner) {
          return std::find(vertices.begin(), vertices.end(), corner) != vertices.end();
        });
        const double weight = own.elements.material(k) == domain.material_of(cell)
                                  ? measure_of_triangle(domain, corners.data()) *
                                        std::pow(crossing_triangle, 3 - n_shared)
                                  : 0;
        total += weight;
        means[cell] += weight * velocities[k];
      }
    means[cell] /= total;
  });
  return means;
}

Water ElementWater::water_of(std::vector<double> gains) const {
  Water water;
  water.corners = {elements(), &elements()->elements.vertices};
  water.velocities = velocities_in(own, gains);
  water.cell_velocities = in_cells(water.velocities);
  if (has_flips()) {
    flipped.transfer(gains);
    water.velocities = velocities_in(*elements(), gains);
  }
  water.gains = std::move(gains);
  return water;
}

std::vector<double> gains_of_flows(
    const CellDomain &domain,
    const std::function<double(Index k, unsigned int a, unsigned int b)> &flow) {
  const Lists &all = domain.chosen->elements.vertices;
  std::vector<double> gains(all.entries.size());
  for_each_index(domain.elements.size(), [&](Index k) {
    double *const of_corners = &gains[all.start(domain.elements.number(k))];
    for (unsigned int a = 1; a < domain.elements.vertices[k].size() && domain.owns_element(k); ++a)
      for (unsigned int b = 0; b < a; ++b) {
        const double passing = flow(k, a, b);
        of_corners[a] -= passing;
        of_corners[b] += passing;
      }
  });
  domain.communicator().sum(gains);
  return gains;
}

std::vector<double> gathered(const Partition &partition, const Values &values) {
  const bool has_any = partition.communicator().any(
      std::any_of(values.begin(), values.end(), [](double value) { return value != 0; }));
  return has_any ? partition.gather(values) : std::vector<double>();
}

} // namespace eave
