#include "schemes/water/darcy_water.h"

namespace eave {

DarcyWater::DarcyWater(const CellData &of_head, const Heads &typical)
    : data(of_head),
      volumes(data.volumes),
      carrier(volumes.domain, gains_of(typical, data.first_conductances)) {}

std::vector<double> DarcyWater::gains_of(const Heads &heads,
                                         const PairConductance &conductance) const {
  return gains_of_flows(volumes.domain, [&](Index k, unsigned int a, unsigned int b) {
    const auto corners = volumes.domain.elements.vertices[k];
    const Index i = volumes.join.local_volume(corners[a]),
                j = volumes.join.local_volume(corners[b]);
    return conductance(k, pair_slot(a, b)) *
           ((heads.mean[i] - heads.mean[j]) + (heads.digits[i] - heads.digits[j]));
  });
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
  const bool varies = data.traits.transport_varies;
  std::vector<double> gains =
      varies ? gains_of(heads, conductances_in_elements(data.screener, {times[0], warnings}))
             : gains_of(heads, data.first_conductances);
  if (varies) {
    const std::vector<double> later =
        gains_of(heads, conductances_in_elements(data.screener, {times[1], warnings}));
    for_each_index(later.size(), [&](Index k) { gains[k] = (gains[k] + later[k]) / 2; });
  }
  const auto water = std::make_shared<Water>(carrier.water_of(std::move(gains)));
  water->shares_recharge_anew = carrier.has_flips();
  set_boundary_flows(heads, equations, *water);
  water->recharge = gathered(volumes.partition, equations.source);
  water->released = gathered(volumes.partition, heads.released);
  water->head = volumes.partition.gather(heads.last);
  return water;
}

} // namespace eave
