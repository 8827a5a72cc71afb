#pragma once

#include <eave/base/errors.h>
#include <eave/solvers/options.h>

#include "solvers/linear/krylov.h"

#include <optional>

namespace eave {

/// A solution that decays below this would soon have only the few digits of denormal numbers.
inline constexpr double smallest_scale = 1e-280;

enum class MatrixKind {
  fluxes,  ///< any Operator
  graded,  ///< its solution may span many orders of magnitude, which only a direct solve resolves
  galerkin ///< one that suits neither sweeps nor the elimination, as that of a Target
};

/// Solves with one matrix, any number of times. It tries the strategies that the options allow, the
/// quickest first, and moves on for good when one fails. All functions are collective, and throw a
/// SolveError when none is left.
class LinearSolver {
public:
  /// Refers to the matrix and to `fixed`, which marks the local vertices that keep their values.
  LinearSolver(const Operator &matrix, const std::vector<char> &fixed, const SolverOptions &choices,
               MatrixKind of_kind = MatrixKind::fluxes);

  /// Before the first solve: where iterations are allowed and a direct solve is slow, it starts
  /// with the solver of a matrix that is much like this one but in some rows. It refers to that.
  void start_with(LinearSolver &similar, std::vector<Index> rows);

  /// Improves `u`, ghosts included, until matrix u = load in the free rows. This is iterative
  /// refinement with a residual that is summed flux by flux, so the tolerance bounds the error
  /// itself, relative to the largest value.
  void solve(const Values &load, Values &u);

  /// Sets `change` to roughly what `u` lacks: one correction, good to the factor `reduction`.
  void correct(const Values &load, const Values &u, Values &change, double reduction);

  /// Applies the factors, or the bare preconditioner.
  void apply_inverse(const Values &right_hand_side, Values &solution);

  /// Turns to the elimination that no conditioning disturbs. False if the matrix or the options
  /// rule that out, or it is in use already.
  bool turn_to_elimination();

  const std::string &name() const { return strategies[current].name; }
  /// The Krylov iterations since the last call.
  unsigned int take_iterations() { return std::exchange(iterations, 0); }
  /// After solve(): the norm of the scaled residual over that of the solution.
  double relative_residual() const { return last_residual; }
  /// After solve(): the relative error that a direct solve could not remove, or 0.
  double uncertainty() const { return last_uncertainty; }

private:
  struct Strategy {
    std::string name;
    std::function<std::unique_ptr<Inverse>(const FreeMatrix &)> make;
    /// Empty for a direct solver. Otherwise the inverse is the preconditioner.
    std::optional<GmresSettings> gmres;
    /// The next one is a direct solver that many solves may pay for.
    bool yields_to_factors = false;
  };

  bool eliminates() const;
  void select(std::size_t strategy);
  /// Repeats `attempt` with the next strategy for as long as it throws a SolverFailure.
  void with_fallback(const std::function<void()> &attempt);
  void refine(const Values &load, Values &u);
  void eliminate(const Values &load, Values &u);
  /// Returns the largest scaled entry.
  double update_residual(const Values &load, const Values &u);
  void invert_residual(Values &change, double reduction);

  FreeMatrix free;
  SolverOptions options;
  const MatrixKind kind;
  std::vector<Strategy> strategies;
  std::size_t current = 0;
  std::unique_ptr<Inverse> inverse;
  std::unique_ptr<Krylov> krylov;

  Values residual;
  /// An estimate from below of the norm of the inverse of the scaled matrix: the largest ratio of a
  /// correction to its residual so far. It is reliable once it has seen a residual that an earlier
  /// correction left, since that is rich in the modes that the inverse amplifies.
  double inverse_norm = 0;
  bool inverse_norm_is_reliable = false;

  unsigned int n_unchecked_corrections = 0;
  unsigned int iterations = 0;
  /// Of all solves, those beyond what direct ones would have cost.
  unsigned int excess_iterations = 0;
  double last_residual = 0, last_uncertainty = 0;
};

/// The largest size of the owned values on any rank. Infinite if one is not a number.
double largest_size(const Partition &partition, const Values &values);

} // namespace eave
