#pragma once

#include <eave/solvers/solution.h>

#include "schemes/scheme.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// What an accurate scheme passes beyond an M-matrix scheme, at its own solution.
struct FrozenFluxes {
  /// The two rows of an edge have the same but for the sign.
  Array<double> along_links;
  /// What leaves each owned volume for no other. It may be empty.
  Values own = {};
  /// The e and T of add_exchange(), for each local volume. They may be empty.
  Values excess = {}, rivals = {};
};

/// For each owned volume.
struct LocalBounds {
  Values lower, upper;
};

/// Where an `unrepaired` value is out of its bounds, a strongly coupled neighbour should make that
/// up, as the next one in a thin layer does. Cutting the other fluxes would add diffusion along the
/// layer. With e the excess, t the conductance, and T the counter conductances and half the flows
/// of a volume, each link then carries a flux both ways, each limited by itself:
///
///     t max(e_i, e_j) min(1000, t / (T_i + T_j)).
///
/// It does nothing where the equations have no counter conductances. Collective.
void add_exchange(const ControlVolumes &volumes, const Equations &equations,
                  const Values &unrepaired, const LocalBounds &bounds, FrozenFluxes &fluxes);

/// The diagonal entry, over what is left of it if its two strongest conductances count for no more
/// than twice the rest. It is 1 but in thin cells, where sweeps move a column of values only so
/// many times more slowly.
double thinness_at(const Operator &matrix, Index i);

/// Adds to the report how far the repair has moved the free values. Collective.
void report_repair(const ControlVolumes &volumes, const Values &unrepaired, const Values &u,
                   SolverReport &report);

/// Warns if the report of a solution says that a repair was eased.
void warn_of_easing(Solution &solution);

/// Lets frozen fluxes pass as far as bounds allow. With the M-matrix A, it solves
///
///     A u + div(C max(0, min(1, (u_i - lower_i) / E_i, (upper_j - u_j) / E'_j))) = load,
///
/// where the flux C goes from i to j, E_i is all that i gives over 16 A_ii, and E'_j all that j
/// takes over 16 A_jj. An exchange counts for 1 / 1000 there in place of 1 / 16. A fixed end sets
/// no limit. Each flux rises with its giver's value and falls with its taker's, so there is one
/// solution, and sweeps reach it from anywhere. Newton's method speeds them up. All functions but
/// the last two are collective.
class Repair {
public:
  /// Refers to all. The solver is that of the matrix.
  Repair(const Scheme &scheme, const Operator &of_matrix, LinearSolver &its_solver,
         const SolverOptions &choices);

  /// If the matrix is the bounded_part() of a `target`, this spares a copy: each Jacobian is
  /// written over the matrix, which is then made anew. Its solver then takes no part.
  void work_in_place(Operator &same_matrix, const Operator &of_target) {
    Assert(&same_matrix == &matrix, dealii::ExcMessage("That is another matrix."));
    writable = &same_matrix;
    target = &of_target;
  }

  /// Starts from `u`, and adds its work to the report. Throws a SolveError if it does not converge.
  void solve(const Values &of_load, FrozenFluxes of_fluxes, LocalBounds of_bounds, Values &u,
             SolverReport &report);

  /// After solve(): what passes from volume i along its links, and the share of its own flux that
  /// does.
  double sent(Index i) const { return passed[i]; }
  double own_share(Index i) const {
    return frozen.own.empty() ? 0 : frozen.own[i] > 0 ? gives[i] : takes[i];
  }

private:
  struct TwoWays {
    double out, in;
  };

  void find_slopes(double narrowest);
  void set_shares(Index i, double value);
  void set_all_shares(Values &u);
  /// What a link would carry out of its row and into it. Only an exchange makes both positive.
  TwoWays fluxes_of(Index i, Index link) const;
  /// What the present shares let out of those, less what they let in.
  double passing(Index i, Index link, const TwoWays &fluxes) const;
  double exchange(Index i, Index link) const;
  /// Solves the row of i for its own value.
  double settle(Index i, const Values &u);
  /// Sweeps downwind over the volumes near a change. Returns whether nothing changes any more.
  bool relax(Values &u, unsigned int n_sweeps);
  /// Returns its 1-norm.
  double find_residual(const Values &u);
  /// Turns the matrix, or a copy of it, into the Jacobian.
  void add_slopes(const Values &u, Operator &result) const;
  /// Returns the change, and adds its work to the report.
  Values newton_step(const Values &u, SolverReport &report);
  /// The owned volumes at which a limit acts. They lie along fronts.
  std::vector<Index> rows_at_limits(const Operator &slopes) const;
  /// Where a value that moves `to` there stops: it may enter the ramp of a limit, but not leap over
  /// it.
  double stop_in_ramps(Index i, double from, double to) const;
  /// Moves `u` along a change, and sweeps. Unless it `is_bold`, it goes only as far as lowers the
  /// norm. Returns what relax() does.
  bool search_along(const Values &change, bool is_bold, Values &u, double &norm);

  const Method &method;
  const Operator &matrix;
  Operator *writable = nullptr;
  const Operator *target = nullptr;
  LinearSolver &solver;
  const Graph &graph;
  const std::vector<char> &fixed;
  const SolverOptions &options;
  Values diagonal;
  Array<Index> order;
  unsigned int n_first_sweeps = 0;
  /// A smaller change, over the largest value, calls for no more sweeps.
  double quiet_share = 0;
  /// Whether most cells of a body are thin.
  bool is_thin = false;
  /// Whether steps are whole and stop in the ramps. A plane problem without an exchange is quicker
  /// without.
  bool steps_boldly = false;

  const Values *load = nullptr;
  FrozenFluxes frozen;
  LocalBounds bounds;
  double scale = 0;
  /// As find_residual() has left them, with what the limited fluxes take from each volume.
  Values residual, passed;
  /// For each local volume: 1 / E and 1 / E', and the shares that it allows at its present value.
  Values give_slopes, take_slopes, gives, takes;
  /// For settle(): the fluxes of each link of the row, and the shares that its other end allows.
  struct Term {
    TwoWays fluxes, allowed;
  };
  std::vector<Term> terms;
};

} // namespace eave
