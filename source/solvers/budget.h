#pragma once

#include <eave/solvers/solution.h>

#include "schemes/scheme.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// The rates at which the owned volumes lose matter, in a steady state or during a step.
struct Losses {
  /// The value at which reaction and boundary terms act.
  std::function<double(Index)> value;
  /// Along the links. What one end sends, the other must receive to the last bit.
  std::function<double(Index)> sent;
  /// Empty in a steady state.
  std::function<double(Index)> stored = {};
};

/// The linear system that was solved last: the storage over a time, plus theta times the transport.
struct SolvedSystem {
  const Operator &matrix;
  LinearSolver &solver;
  /// Null in a steady state, where theta is 1.
  const Values *thetas = nullptr, *capacities = nullptr;
  double time = 0;
};

/// Sums the terms of the Balance from the scheme's own equations. Each rank adds its own volumes.
/// All functions but between() are collective.
class Budget {
public:
  explicit Budget(const ControlVolumes &of_volumes);

  /// Adds what acts for `duration`. What the row of a Dirichlet volume leaves over, leaves there.
  ///
  /// A flow of 10 through a contact at 1e18 lies below the last digit of the values beside it. If
  /// round-off swamps the flows like that, one more solve finds the digits that the values lack.
  void add(const Equations &equations, const Losses &losses, double duration,
           const SolvedSystem &solved);

  /// Books a sudden change of the Dirichlet values.
  void add_jump(const Values &capacities, const Values &before, const Values &after);

  /// The budget at `fraction` of the way from `earlier` to this one.
  Budget between(const Budget &earlier, double fraction) const;

  Balance balance() const;

private:
  /// `turnover` sums the sizes of what passes. The others sum the sizes of the terms whose
  /// differences those are: in the store, and for each section after the outflows.
  enum Term { source, reaction, storage, turnover, mass, first_outflow };
  using Terms = std::vector<double>;

  /// `further` are the losses of the digits that the values lack, or null.
  Terms rates(const Equations &equations, const Losses &losses, const Losses *further) const;
  bool is_swamped(Terms own) const;
  double missing(const Terms &sums) const;
  double gross(const Terms &sums) const;

  const ControlVolumes *volumes;
  std::size_t n_sections;
  Terms terms;
  /// The digits that the values lacked after the last step. Empty if they were not needed.
  Values remainders;
};

using NamedTerms = std::vector<std::pair<std::string, double>>;

/// Adds what leaves through a section to the outflows, or takes it from what the wells bring.
void book_outflow(const BoundarySection &section, double amount, NamedTerms &outflow,
                  NamedTerms &wells);

/// A sentence for the user if the imbalance is large, or nothing.
std::string imbalance_warning(const Balance &balance);

} // namespace eave
