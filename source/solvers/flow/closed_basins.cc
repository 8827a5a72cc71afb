#include "solvers/flow/closed_basins.h"

#include <eave/base/errors.h>

#include "base/parallel.h"
#include "base/words.h"
#include "schemes/propagate.h"

#include <map>

namespace eave {
namespace {

/// Data on a coarse mesh balance to this share of their sizes.
constexpr double integrated_load = 1e-2;
constexpr std::size_t most_wells_named = 5;

/// Differs for all volumes and lies below 1. Since it jumps about, the largest label of a basin
/// soon overruns the others.
double label_of(Index volume) {
  constexpr double golden = 0.6180339887498949;
  return std::fmod((volume + 1.) * golden, 1);
}

} // namespace

ClosedBasins::ClosedBasins(const ControlVolumes &of_volumes, const Operator &conductances,
                           const Values &capacities)
    : held(of_volumes.fixed), volumes(of_volumes) {
  const Partition &partition = volumes.partition;
  Values labels(partition.n_local());
  for_each_index(labels.size(), [&](Index i) {
    labels[i] = held[i] != 0 || (i < capacities.size() && capacities[i] > 0) ? 1 : 0;
  });
  const auto pass = [&](double label, Index, Index link, bool) {
    return conductances.conductance[link] != 0 ? label : 0;
  };
  propagate(volumes.graph, labels, pass);
  if (!partition.first_where([&](Index i) { return labels[i] == 0; }))
    return;
  for_each_index(labels.size(),
                 [&](Index i) { labels[i] = labels[i] == 0 ? label_of(partition.global(i)) : 1; });
  propagate(volumes.graph, labels, pass);

  const std::vector<double> all = partition.gather(labels);
  std::map<double, Index> numbers;
  basins.assign(all.size(), invalid_index);
  for (Index volume = 0; volume < all.size(); ++volume) {
    if (all[volume] == 1)
      continue;
    basins[volume] = numbers.emplace(all[volume], roots.size()).first->second;
    if (basins[volume] < roots.size()) {
      example = example.value_or(roots[basins[volume]]);
      continue;
    }
    roots.push_back(volume);
    if (const Index i = partition.local(volume); i != invalid_index)
      held[i] = 1;
  }
}

template <typename Term>
std::vector<double> ClosedBasins::sums(const Term &term) const {
  std::vector<double> totals(roots.size());
  if (roots.empty())
    return totals;
  for (Index i = 0; i < volumes.partition.n_owned(); ++i)
    if (const Index basin = basins[volumes.partition.global(i)]; basin != invalid_index)
      totals[basin] += term(i);
  volumes.communicator().sum(totals);
  return totals;
}

void ClosedBasins::balance(Equations &equations, WarningList &warnings) const {
  if (roots.empty())
    return;
  const auto basin_of = [&](Index i) { return basins[volumes.partition.global(i)]; };
  const std::vector<double> net = sums([&](Index i) { return equations.load[i]; });
  std::vector<double> spread = sums([&](Index i) { return std::abs(equations.source[i]); }),
                      wells(roots.size());
  for (const BoundaryFlux &piece : equations.boundary)
    if (const Index basin = basins[piece.volume]; basin != invalid_index)
      (volumes.is_of_well(piece) ? wells : spread)[basin] += std::abs(piece.supply);
  const auto scales_wells = [&](Index basin) {
    return !(std::abs(net[basin]) < 2 * integrated_load * spread[basin]);
  };
  for (Index basin = 0; basin < roots.size(); ++basin) {
    if (std::abs(net[basin]) <= typed_load * (spread[basin] + wells[basin]))
      continue;
    const std::string finding = describe_closed_basin(
        volumes, roots[basin], net[basin], [&](Index volume) { return basins[volume] == basin; });
    if (scales_wells(basin))
      throw SolveError(finding +
                       " Give a Boundary there a Head, let the rates sum to 0, or solve in time "
                       "with a Specific storage.");
    warnings.add(
        "closed basin",
        finding +
            " That may be an error of quadrature, so the Recharge and the Inflow were scaled by " +
            number(100 * std::abs(net[basin]) / spread[basin], 2) + " %.");
  }

  const auto cut_of = [&](Index basin, double term, bool is_of_well) {
    return basin == invalid_index || term == 0 || is_of_well != scales_wells(basin)
               ? 0
               : std::abs(term) * net[basin] / (is_of_well ? wells : spread)[basin];
  };
  for_each_index(equations.source.size(), [&](Index i) {
    const double cut = cut_of(basin_of(i), equations.source[i], false);
    equations.source[i] -= cut;
    equations.load[i] -= cut;
  });
  for (BoundaryFlux &piece : equations.boundary) {
    const double cut = cut_of(basins[piece.volume], piece.supply, volumes.is_of_well(piece));
    piece.supply -= cut;
    if (const Index i = volumes.partition.local(piece.volume); i < volumes.partition.n_owned())
      equations.load[i] -= cut;
  }
}

void ClosedBasins::level(const Values &wanted, Values &head) const {
  const std::vector<double> measures = sums([&](Index i) { return volumes.measures[i]; }),
                            gaps = sums([&](Index i) {
                              return volumes.measures[i] * (wanted[i] - head[i]);
                            });
  for_each_index(roots.empty() ? 0 : head.size(), [&](Index i) {
    if (const Index basin = basins[volumes.partition.global(i)]; basin != invalid_index)
      head[i] += gaps[basin] / measures[basin];
  });
}

std::string describe_closed_basin(const ControlVolumes &volumes, Index volume, double excess,
                                  const std::function<bool(Index)> &is_inside) {
  std::vector<std::string> wells;
  for (const BoundaryPiece &piece : volumes.boundary)
    if (volumes.is_of_well(piece) && is_inside(piece.volume) && wells.size() < most_wells_named)
      if (const std::string name = "Well " + volumes.sections[piece.section].name;
          std::find(wells.begin(), wells.end(), name) == wells.end())
        wells.push_back(name);
  return std::string("The water has nowhere to ") + (excess < 0 ? "come from" : "go") +
         ": the piece of the mesh that holds " + volumes.place_of(volume) +
         (wells.empty() ? "" : ", with " + join(wells) + ",") + " is closed, and " +
         number(std::abs(excess)) +
         (excess < 0 ? " more is taken out of it than enters."
                     : " more enters it than is taken out.");
}

} // namespace eave
