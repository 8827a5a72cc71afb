#include "solvers/well_posed.h"

#include <eave/base/errors.h>

#include "base/parallel.h"
#include "base/words.h"
#include "schemes/propagate.h"

#include <map>

namespace eave {
namespace {

/// The drift of a potential through the boundary comes from a difference quotient, which is good to
/// this share.
constexpr double drift_accuracy = 1e-8;

/// A volume that no chain of open links joins to a Dirichlet volume or to one that `is_start`.
template <typename IsStart, typename IsOpen>
std::optional<Index> unreached_volume(const ControlVolumes &volumes, const IsStart &is_start,
                                      const IsOpen &is_open) {
  const Partition &partition = volumes.partition;
  Values reached(partition.n_local());
  for_each_index(partition.n_local(), [&](Index i) {
    reached[i] = volumes.fixed[i] != 0 || (i < partition.n_owned() && is_start(i)) ? 1 : 0;
  });
  propagate(volumes.graph, reached, [&](double, Index, Index link, bool outward) {
    return is_open(link, outward) ? 1. : 0.;
  });
  return volumes.partition.first_where([&](Index i) { return reached[i] == 0; });
}

} // namespace

// The matrix is singular if the columns of some set of volumes sum to zero within it, so that
// matter cannot get out; or if its rows do, so that nothing there determines a constant.
void require_unique_solution(const DiscreteSystem &system, const Values &storage) {
  const ControlVolumes &volumes = system.scheme.volumes;
  const DataTraits &traits = system.scheme.data.traits;
  if (const WaterModel *water = system.scheme.data.water;
      storage.empty() && water != nullptr && !water->obstacle.empty())
    throw SolveError(water->obstacle);
  const auto stores = [&](Index i) { return !storage.empty() && storage[i] != 0; };
  const Operator &matrix = system.equations.transport;
  const Graph &graph = volumes.graph;
  const auto exceeds_round_off = [&](Index i, double value) {
    double size = std::abs(matrix.diagonal[i]);
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      size += std::abs(matrix.flow[link]);
    return std::abs(value) >
           (traits.has_potential ? drift_accuracy : Operator::negligible_share) * size;
  };
  const auto has_column_sum = [&](Index i) {
    const double sum = matrix.diagonal[i] + system.equations.surplus_at(i);
    return stores(i) ||
           (sum != 0 && (traits.form == Form::conservative || exceeds_round_off(i, sum)));
  };
  // Where the true transport keeps constants, what a scheme's own flows add to a row sum fixes
  // nothing.
  const bool keeps_constants =
      system.equations.keeps_constants && traits.form == Form::conservative;
  std::map<Index, double> leaving;
  for_each_owned(volumes.partition, system.equations.boundary,
                 [&](Index i, const BoundaryFlux &piece) { leaving[i] += piece.flow; });
  const auto has_row_sum = [&](Index i) {
    if (stores(i))
      return true;
    if (!keeps_constants)
      return exceeds_round_off(i, matrix.row_sum(i));
    const auto flow = leaving.find(i);
    const double sum =
        matrix.diagonal[i] + system.equations.surplus_at(i) + system.equations.dilution_at(i);
    return flow == leaving.end() ? sum != 0 : exceeds_round_off(i, sum - flow->second);
  };
  const auto sends = [&](Index link, bool outward) {
    return (outward ? matrix.sends(link) : matrix.receives(link)) != 0;
  };
  const auto trapped = unreached_volume(
      volumes, has_column_sum, [&](Index link, bool outward) { return sends(link, !outward); });
  const auto undetermined = unreached_volume(volumes, has_row_sum, sends);
  if (!trapped && !undetermined)
    return;

  const auto at = [&](Index volume) { return volumes.place_of(volume); };
  const auto is_idle = [&](Index i) {
    bool idle = volumes.fixed[i] == 0 && !stores(i) && matrix.diagonal[i] == 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      idle = idle && matrix.conductance[link] == 0 && matrix.flow[link] == 0;
    return idle;
  };
  if (const auto idle = volumes.partition.first_where(is_idle))
    throw SolveError("There is no transport and no reaction at " + at(*idle) +
                     ", so the steady problem does not determine u there. Give it some Diffusion, "
                     "Velocity or Reaction, or solve in time with some Storage.");

  const auto any_link = [](Index, bool) { return true; };
  auto floating = unreached_volume(volumes, has_column_sum, any_link);
  if (!floating)
    floating = unreached_volume(volumes, has_row_sum, any_link);
  if (floating)
    throw SolveError("On the piece of the mesh that holds " + at(*floating) +
                     " the steady solution is fixed only up to a constant, if there is one at all. "
                     "A dirichlet or robin boundary on that piece would fix it, and so would a "
                     "Reaction, or solving in time with some Storage.");
  const auto is_dead_end = [&](Index i) {
    return volumes.fixed[i] == 0 && !stores(i) && matrix.diagonal_entry(i) == 0;
  };
  const auto dead_end = volumes.partition.first_where(is_dead_end);
  if (trapped)
    throw SolveError("What the flow carries " +
                     (dead_end ? "to " + at(*dead_end) : "past " + at(*trapped)) +
                     " can neither leave nor decay, and there is too little diffusion to bring it "
                     "back, so there is no steady solution. Open a sealed side that the flow runs "
                     "into, add Diffusion or Reaction, or solve in time with some Storage.");
  if (system.scheme.data.water != nullptr)
    throw SolveError("The water stands still at " + at(*undetermined) +
                     ", so the steady problem does not determine u there. Add some Diffusion or "
                     "Reaction, or solve in time.");
  throw SolveError(
      "No boundary value reaches " + at(*undetermined) +
      ", so the steady solution there is fixed only up to a constant. Give a dirichlet, robin or "
      "flux condition where the flow enters, or add Diffusion or Reaction.");
}

} // namespace eave
