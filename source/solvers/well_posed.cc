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

/// Still water gets this share of the mean of the links' terms: enough to stand out of the
/// round-off of the flows, and too little to show in any other value.
constexpr double stirring_share = 1e-14;

/// The matrix is singular if the columns of some set of volumes sum to zero within it, so that
/// matter cannot get out; or if its rows do, so that nothing there determines a constant. All
/// functions that return values are collective.
class SumsOfMatrix {
public:
  /// Refers to both.
  SumsOfMatrix(const DiscreteSystem &of_system, const Values &capacities)
      : volumes(of_system.scheme.volumes),
        traits(of_system.scheme.data.traits),
        equations(of_system.equations),
        matrix(equations.transport),
        storage(capacities) {
    for_each_owned(volumes.partition, equations.boundary,
                   [&](Index i, const BoundaryFlux &piece) { leaving[i] += piece.flow; });
  }

  bool stores(Index i) const { return !storage.empty() && storage[i] != 0; }

  /// These are 1 at the local volumes from which matter can get out, and at those that some value
  /// reaches. It passes along `any_link`, or else only as the matrix sends it.
  Values can_drain(bool any_link) const {
    return reached([&](Index i) { return has_column_sum(i); },
                   [&](Index link, bool outward) { return any_link || sends(link, !outward); });
  }
  Values is_determined(bool any_link) const {
    return reached([&](Index i) { return has_row_sum(i); },
                   [&](Index link, bool outward) { return any_link || sends(link, outward); });
  }

private:
  bool exceeds_round_off(Index i, double value) const {
    double size = std::abs(matrix.diagonal[i]);
    for (Index link = volumes.graph.offsets[i]; link < volumes.graph.offsets[i + 1]; ++link)
      size += std::abs(matrix.flow[link]);
    return std::abs(value) >
           (traits.has_potential ? drift_accuracy : Operator::negligible_share) * size;
  }

  bool has_column_sum(Index i) const {
    const double sum = matrix.diagonal[i] + equations.surplus_at(i);
    return stores(i) ||
           (sum != 0 && (traits.form == Form::conservative || exceeds_round_off(i, sum)));
  }

  // Where the true transport keeps constants, what a scheme's own flows add to a row sum fixes
  // nothing.
  bool has_row_sum(Index i) const {
    if (stores(i))
      return true;
    if (!equations.keeps_constants || traits.form != Form::conservative)
      return exceeds_round_off(i, matrix.row_sum(i));
    const auto flow = leaving.find(i);
    const double sum = matrix.diagonal[i] + equations.surplus_at(i) + equations.dilution_at(i);
    return flow == leaving.end() ? sum != 0 : exceeds_round_off(i, sum - flow->second);
  }

  bool sends(Index link, bool outward) const {
    return (outward ? matrix.sends(link) : matrix.receives(link)) != 0;
  }

  /// Whether a chain of open links joins a volume to a Dirichlet volume or to one that `is_start`.
  template <typename IsStart, typename IsOpen>
  Values reached(const IsStart &is_start, const IsOpen &is_open) const {
    const Partition &partition = volumes.partition;
    Values marks(partition.n_local());
    for_each_index(partition.n_local(), [&](Index i) {
      marks[i] = volumes.fixed[i] != 0 || (i < partition.n_owned() && is_start(i)) ? 1 : 0;
    });
    propagate(volumes.graph, marks, [&](double, Index, Index link, bool outward) {
      return is_open(link, outward) ? 1. : 0.;
    });
    return marks;
  }

  const ControlVolumes &volumes;
  const DataTraits &traits;
  const Equations &equations;
  const Operator &matrix;
  const Values &storage;
  std::map<Index, double> leaving;
};

} // namespace

std::string stir_still_water(DiscreteSystem &system) {
  const ControlVolumes &volumes = system.scheme.volumes;
  const Graph &graph = volumes.graph;
  Equations &equations = system.equations;
  const Values no_storage;
  const SumsOfMatrix sums(system, no_storage);
  Values moves = sums.can_drain(false);
  const Values is_determined = sums.is_determined(false);
  for_each_index(moves.size(), [&](Index i) { moves[i] *= is_determined[i]; });
  const std::optional<Index> still =
      volumes.partition.first_where([&](Index i) { return moves[i] == 0; });
  // A source there has no steady state.
  if (!still || volumes.partition.first_where([&](Index i) {
        return moves[i] == 0 && equations.source[i] != 0;
      }) ||
      volumes.communicator().any(std::any_of(
          equations.boundary.begin(), equations.boundary.end(), [&](const BoundaryFlux &piece) {
            const Index i = volumes.partition.local(piece.volume);
            return i < graph.n_rows() && moves[i] == 0 && piece.flow == 0 && piece.supply != 0;
          })))
    return {};

  const auto total = [&](const auto &term) {
    return volumes.communicator().sum(sum_over(graph.n_links(), term));
  };
  const double diffusion =
      stirring_share *
      total([&](Index link) { return std::abs(equations.transport.sends(link)); }) /
      total([&](Index link) { return graph.weights[link]; });
  if (diffusion == 0)
    return {};
  for_each_index(graph.n_rows(), [&](Index i) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      for (Array<double> *conductances :
           {&equations.transport.conductance, &equations.conductances})
        if (!conductances->empty() && moves[i] * moves[graph.neighbors[link]] == 0)
          (*conductances)[link] += diffusion * graph.weights[link];
  });
  return "The water stands still at " + volumes.place_of(*still) +
         ", and nothing diffuses there. In a steady state, such places take the values around "
         "them.";
}

void require_unique_solution(const DiscreteSystem &system, const Values &storage) {
  const ControlVolumes &volumes = system.scheme.volumes;
  if (const WaterModel *water = system.scheme.data.water;
      storage.empty() && water != nullptr && !water->obstacle.empty())
    throw SolveError(water->obstacle);
  const Operator &matrix = system.equations.transport;
  const Graph &graph = volumes.graph;
  const SumsOfMatrix sums(system, storage);
  const auto first_without = [&](const Values &marks) {
    return volumes.partition.first_where([&](Index i) { return marks[i] == 0; });
  };
  const auto trapped = first_without(sums.can_drain(false)),
             undetermined = first_without(sums.is_determined(false));
  if (!trapped && !undetermined)
    return;

  const auto at = [&](Index volume) { return volumes.place_of(volume); };
  const auto is_idle = [&](Index i) {
    bool idle = volumes.fixed[i] == 0 && !sums.stores(i) && matrix.diagonal[i] == 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      idle = idle && matrix.conductance[link] == 0 && matrix.flow[link] == 0;
    return idle;
  };
  if (const auto idle = volumes.partition.first_where(is_idle))
    throw SolveError("There is no transport and no reaction at " + at(*idle) +
                     ", so the steady problem does not determine u there. Give it some Diffusion, "
                     "Velocity or Reaction, or solve in time with some Storage.");

  auto floating = first_without(sums.can_drain(true));
  if (!floating)
    floating = first_without(sums.is_determined(true));
  if (floating)
    throw SolveError("On the piece of the mesh that holds " + at(*floating) +
                     " the steady solution is fixed only up to a constant, if there is one at all. "
                     "A dirichlet or robin boundary on that piece would fix it, and so would a "
                     "Reaction, or solving in time with some Storage.");
  const auto is_dead_end = [&](Index i) {
    return volumes.fixed[i] == 0 && !sums.stores(i) && matrix.diagonal_entry(i) == 0;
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
