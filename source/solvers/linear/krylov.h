#pragma once

#include "solvers/linear/free_matrix.h"

namespace eave {

/// Which GMRES to use, and when it gives up.
struct Patience {
  /// The residual must halve within every so many iterations.
  unsigned int halving_iterations;
  unsigned int restart_length;
  /// Whether the preconditioner may change from one call to the next.
  bool flexible = false;
};

/// deal.II's GMRES on the rows of a FreeMatrix, each divided by its scale.
class Krylov {
public:
  Krylov(const FreeMatrix &matrix, const Inverse &preconditioner, const Patience &patience);
  ~Krylov();

  /// Finds a solution whose scaled residual is `reduction` times that of 0, and adds to
  /// `iterations`. Throws a SolverFailure if it stalls or `iterations` would pass the limit.
  void solve(const Values &right_hand_side, Values &solution, double reduction,
             unsigned int max_iterations, unsigned int &iterations);

private:
  struct Workspace;
  std::unique_ptr<Workspace> workspace;
};

} // namespace eave
