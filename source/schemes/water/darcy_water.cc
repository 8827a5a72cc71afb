#include "schemes/water/darcy_water.h"

namespace eave {
namespace {

/// A triangle that has only an edge in a cell counts for this share of one that lies in it.
constexpr double crossing_triangle = 1e-6;

bool has_triangles(const ElementChoice &choice) {
  return choice.elements.vertices.offsets.empty();
}

/// Empty if all are 0.
std::vector<double> gathered(const Partition &partition, const Values &values) {
  const bool has_any = partition.communicator().any(
      std::any_of(values.begin(), values.end(), [](double value) { return value != 0; }));
  return has_any ? partition.gather(values) : std::vector<double>();
}

} // namespace

DarcyWater::DarcyWater(const CellData &of_head, const Heads &typical, WarningList &warnings)
    : data(of_head),
      volumes(data.volumes),
      domain(volumes.domain),
      own(*domain.chosen),
      at_start(conductances_in_elements(data.screener, {domain.start_time, warnings})),
      flipped(domain, has_triangles(own) ? gains_of(typical, at_start) : std::vector<double>()) {}

std::vector<double> DarcyWater::gains_of(const Heads &heads,
                                         const PairConductance &conductance) const {
  std::vector<double> gains(own.elements.vertices.entries.size());
  for_each_index(domain.elements.size(), [&](Index k) {
    const auto corners = domain.elements.vertices[k];
    double *const of_corners = &gains[own.elements.vertices.start(domain.elements.number(k))];
    for (unsigned int a = 1; a < corners.size() && domain.owns_element(k); ++a)
      for (unsigned int b = 0; b < a; ++b) {
        const Index i = volumes.join.local_volume(corners[a]),
                    j = volumes.join.local_volume(corners[b]);
        const double flow = conductance(k, pair_slot(a, b)) *
                            ((heads.mean[i] - heads.mean[j]) + (heads.digits[i] - heads.digits[j]));
        of_corners[a] -= flow;
        of_corners[b] += flow;
      }
  });
  domain.communicator().sum(gains);
  return gains;
}

std::vector<SpaceVector> DarcyWater::velocities_in(const ElementChoice &choice,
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

std::vector<SpaceVector> DarcyWater::in_cells(const std::vector<SpaceVector> &velocities) const {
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

// What leaves at a held vertex is known, but not through which of its faces. The velocities of the
// cells tell that, and the faces share the rest by area.
void DarcyWater::set_boundary_flows(const Heads &heads, const Equations &equations,
                                    Water &water) const {
  std::vector<double> rest = volumes.partition.gather(heads.leaving), areas(rest.size());
  const std::size_t n = volumes.n_facet_pieces();
  const auto is_held = [&](std::size_t k) {
    return volumes.type_of(volumes.boundary[k]) == BoundaryType::dirichlet;
  };
  for (std::size_t k = 0; k < equations.boundary.size(); ++k) {
    double &flow = (k < n ? water.through_faces : water.through_wells)
                       .emplace_back(-equations.boundary[k].supply);
    if (!is_held(k))
      continue;
    const BoundaryFacet &facet = volumes.facet_of(k);
    flow = facet.is_interior ? 0 : water.cell_velocities[facet.cell] * volumes.shares[k];
    rest[volumes.boundary[k].volume] -= flow;
    areas[volumes.boundary[k].volume] += volumes.boundary[k].area;
  }
  for (std::size_t k = 0; k < n; ++k)
    if (const BoundaryPiece &piece = volumes.boundary[k]; is_held(k))
      water.through_faces[k] += rest[piece.volume] * (piece.area / areas[piece.volume]);
}

std::shared_ptr<const Water> DarcyWater::water_of(const Heads &heads, const Equations &equations,
                                                  const std::array<double, 2> &times,
                                                  WarningList &warnings) const {
  const auto water = std::make_shared<Water>();
  if (data.traits.transport_varies) {
    water->gains = gains_of(heads, conductances_in_elements(data.screener, {times[0], warnings}));
    const std::vector<double> later =
        gains_of(heads, conductances_in_elements(data.screener, {times[1], warnings}));
    for_each_index(later.size(),
                   [&](Index k) { water->gains[k] = (water->gains[k] + later[k]) / 2; });
  } else {
    water->gains = gains_of(heads, at_start);
  }
  water->velocities = velocities_in(own, water->gains);
  water->cell_velocities = in_cells(water->velocities);
  water->corners = {elements(), &elements()->elements.vertices};
  water->is_transferred = !flipped.is_empty();
  if (water->is_transferred) {
    flipped.transfer(water->gains);
    water->velocities = velocities_in(*elements(), water->gains);
  }
  set_boundary_flows(heads, equations, *water);
  water->recharge = gathered(volumes.partition, equations.source);
  water->released = gathered(volumes.partition, heads.released);
  water->head = volumes.partition.gather(heads.last);
  return water;
}

} // namespace eave
