#pragma once

#include "schemes/heads.h"
#include "solvers/flow/closed_basins.h"
#include "solvers/linear/linear_solver.h"
#include "solvers/time/step_equations.h"

#include <list>

namespace eave {

/// Solves for the head, whose equation is one of diffusion. The head is not repaired: its flows
/// must be those of the matrix. All functions are collective, and throw a SolveError if water has
/// nowhere to go or to come from.
class HeadSolver {
public:
  /// Refers to the system.
  HeadSolver(const DiscreteSystem &of_system, WarningList &warnings);

  /// Whether any volume stores water.
  bool stores() const { return has_storage; }
  /// Those of the last result.
  const Equations &equations() const { return data.equations; }
  /// Where the head of the last result was fixed only by its mean, for messages.
  std::optional<Index> closed_volume() const {
    return basins ? basins->first_volume() : std::nullopt;
  }

  /// These two are at the start, and come before any step.
  Heads steady(WarningList &warnings);
  Heads initial();

  /// Takes the two stages of a StiffStep. Returns nothing if the last result still holds, which
  /// it can with a store only if `before` `is_last`.
  std::optional<Heads> step(Values before, bool is_last, double start, double size,
                            WarningList &warnings);

private:
  /// The conductances, and the storage over a time.
  struct Stage {
    Stage(Operator of_matrix, const std::vector<char> &held, double of_time)
        : time(of_time), matrix(std::move(of_matrix)), solver(matrix, held, {}) {}
    const double time;
    const Operator matrix;
    LinearSolver solver;
  };

  void find_basins(bool with_storage);
  Stage &stage_for(double time);
  /// From `anchor`, towards the Dirichlet values of `given`, with the load moved by so many rises.
  Values solve_stage(Stage &stage, const Equations &equations, double n_rises, const Values &anchor,
                     const Values &given);
  /// Without a store: the head that is in balance with the data at a moment.
  Values head_at(const Moment &moment, const Values &anchor, const Values &given);
  void warn_of_extremes(const Values &head, WarningList &warnings) const;
  /// Finds the digits of the mean, and what leaves.
  void close_balance(Stage &stage, Heads &heads);

  const DiscreteSystem &system;
  const ControlVolumes &volumes;
  StepEquations data;
  bool has_storage = false;
  Values initial_head;
  std::optional<ClosedBasins> basins;
  /// The latest first.
  std::list<Stage> stages;
  /// If the last result would hold again under the same data: those.
  std::optional<std::pair<Values, Values>> lasting;
};

} // namespace eave
