#include "solvers/flow/even_flows.h"

#include <eave/base/errors.h>

#include "solvers/flow/closed_basins.h"

#include <map>

namespace eave {
namespace {

struct ComponentSums {
  long double net = 0, faces = 0, wells = 0, open_area = 0;
};

/// Adds what the recharge and the store bring.
void add_volume_terms(const Partition &partition, const std::vector<Index> &components,
                      const Flows &flows, std::map<Index, ComponentSums> &sums) {
  if (!partition.communicator().any(!flows.recharge.empty() || !flows.released.empty()))
    return;
  Values brought(partition.n_owned(), 0.);
  for (const Values *term : {&flows.recharge, &flows.released})
    for (Index i = 0; i < term->size(); ++i)
      brought[i] += (*term)[i];
  const std::vector<double> all = partition.gather(brought);
  for (Index volume = 0; volume < all.size(); ++volume)
    sums[components[volume]].net -= all[volume];
}

} // namespace

double even_out_flows(const ControlVolumes &volumes, const std::vector<Index> &components,
                      double noise, bool must_keep_wells, Flows &flows) {
  const auto open_area = [&](const BoundaryFlux &piece) {
    const bool is_open = volumes.type_of(piece) != BoundaryType::flux && !piece.is_sealed &&
                         volumes.normal(&piece - flows.boundary.data()).norm() > 0;
    return is_open ? std::max(piece.area, 0.) : 0;
  };
  std::map<Index, ComponentSums> sums;
  for (const BoundaryFlux &piece : flows.boundary) {
    ComponentSums &own = sums[components[piece.volume]];
    own.net += piece.flow;
    (volumes.is_of_well(piece) ? own.wells : own.faces) += std::abs(piece.flow);
    own.open_area += open_area(piece);
  }
  add_volume_terms(volumes.partition, components, flows, sums);

  double worst = 0;
  for (BoundaryFlux &piece : flows.boundary) {
    const Index component = components[piece.volume];
    const auto &[net, faces, wells, area] = sums[component];
    if (faces + wells == 0)
      continue;
    const bool is_well = volumes.is_of_well(piece);
    if (wells == 0 || std::abs(net) < faces)
      piece.flow -= is_well ? 0 : std::abs(piece.flow) * static_cast<double>(net / faces);
    else if (area > 0)
      piece.flow -= open_area(piece) * static_cast<double>(net / area);
    else if (!must_keep_wells || std::abs(net) <= typed_load * wells)
      piece.flow -= is_well ? std::abs(piece.flow) * static_cast<double>(net / wells) : 0;
    else
      throw SolveError(
          describe_closed_basin(volumes, component, static_cast<double>(-net),
                                [&](Index volume) { return components[volume] == component; }) +
          " Give a Boundary there the Type open, or let the rates sum to 0.");
    if (std::abs(net) > noise)
      worst = std::max(worst, static_cast<double>(std::abs(net) / (faces + wells)));
  }
  return worst;
}

} // namespace eave
