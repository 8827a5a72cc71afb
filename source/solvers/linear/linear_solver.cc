#include "solvers/linear/linear_solver.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/linear/inverses.h"
#include "solvers/linear/patched_solve.h"

namespace eave {
namespace {

/// The numbers of unknowns that decide on a direct solve.
struct DirectSizes {
  /// Up to this one it is about as quick as starting multigrid.
  Index small;
  /// Up to this one the factors take seconds and some hundred megabytes, which the small values of
  /// a graded solution are worth.
  Index graded;
  /// Beyond this one they take many gigabytes, which is worse than many iterations.
  Index large;
};
constexpr DirectSizes in_plane = {30000, 300000, 2'000'000}, in_body = {3000, 30000, 100000};
/// Up to this off-diagonal ratio, a target is near enough to an M-matrix for multigrid.
constexpr double largest_multigrid_ratio = 1.1;
/// Some fifty units in the last place: the least relative correction that is more than the noise of
/// summing a row.
constexpr double round_off = 1e-14;

/// An inner solve aims at this share of the error that is allowed. The estimate of the error is
/// rough, and missing the tolerance narrowly would cost one more pass.
constexpr double safety_factor = 0.3;
/// The limits on the reduction of the residual in one inner solve. Beyond the first, the residual
/// that GMRES updates drifts from the true one. The second makes each correction clearly smaller
/// than the last, which the test for stagnation relies on.
constexpr double strongest_reduction = 1e-11, weakest_reduction = 0.1;
/// A direct solve is backward stable. If it leaves a relative residual above this, half the digits
/// of a double, its factors are wrong, and not just the matrix badly conditioned.
constexpr double largest_direct_residual = 1e-8;
/// A smaller relative error is not worth the slow elimination, whatever the tolerance: it is a
/// thousandth of the 1e-8 to which bounds are promised.
constexpr double harmless_uncertainty = 1e-11;
/// correct() applies the bare preconditioner this often before GMRES checks it again, which brings
/// the cost of the checks down to a tenth.
constexpr unsigned int corrections_between_checks = 20;

/// What a direct solver costs on a small system, in iterations with sweeps: to factor, and to
/// solve.
constexpr unsigned int cost_of_factors = 100, cost_of_direct_solve = 6;

constexpr const char *elimination_name = "elimination without subtraction";

// A strategy gets the fewer iterations to halve the residual, the quicker it is where it suits, and
// the better the one that follows.

/// A sweep carries a change across one border between ranks at a time, so both numbers grow with
/// the ranks.
GmresSettings gmres_for_sweeps(unsigned int n_ranks) {
  return {/*stagnation_window=*/2 + 4 * n_ranks, /*restart_length=*/10 + 2 * n_ranks};
}
/// Multigrid that works halves the residual in every iteration or two, and needs no long memory.
constexpr GmresSettings gmres_for_aggregation = {/*stagnation_window=*/5, /*restart_length=*/9,
                                                 /*flexible=*/true};
/// It is the only multigrid on several ranks, and gets two restarts to show progress.
constexpr GmresSettings gmres_for_boomer_amg = {/*stagnation_window=*/25, /*restart_length=*/12};
/// Incomplete factors converge only after a plateau, which a short restart would never leave. They
/// get one restart if a direct solver follows, and ten if they are the last resort.
GmresSettings gmres_for_incomplete_lu(bool is_last) {
  return {/*stagnation_window=*/is_last ? 500U : 50U,
          /*restart_length=*/50};
}

/// For a target they are quick where the streamlines are open, and else no match for a direct
/// solve.
constexpr GmresSettings gmres_for_target = {/*stagnation_window=*/30, /*restart_length=*/50};

} // namespace

double largest_size(const Partition &partition, const Values &values) {
  AssertIndexRange(partition.n_owned(), values.size() + 1);
  return partition.communicator().max(
      max_over(partition.n_owned(), [&](Index i) { return std::abs(values[i]); }));
}

LinearSolver::LinearSolver(const Operator &matrix, const std::vector<char> &fixed,
                           const SolverOptions &choices, MatrixKind of_kind)
    : free(matrix, fixed), options(choices), kind(of_kind), residual(free.n_rows()) {
  if (!(options.tolerance > 0 && options.tolerance < 1))
    throw InputError("Solver/Tolerance must lie between 0 and 1, unlike " +
                     number(options.tolerance) + ".");
  const unsigned int n_ranks = free.communicator().size();
  const Strategy sweeps{"GMRES with downwind sweeps", make_downwind_sweeps,
                        gmres_for_sweeps(n_ranks)};
  const Strategy aggregation{"FGMRES with aggregation multigrid", make_aggregation_multigrid,
                             gmres_for_aggregation};
  const Strategy hypre{"GMRES with BoomerAMG", make_boomer_amg, gmres_for_boomer_amg};
  const Strategy incomplete{"GMRES with incomplete LU", make_incomplete_lu,
                            gmres_for_incomplete_lu(options.type == SolverType::iterative)};
  const Strategy direct =
      n_ranks == 1 ? Strategy{"UMFPACK", make_umfpack, {}} : Strategy{"MUMPS", make_mumps, {}};

  const Index n = free.partition().n_global();
  const auto [small_system, small_graded_system, large_system] =
      matrix.graph->is_solid ? in_body : in_plane;
  const bool graded = kind == MatrixKind::graded;
  const bool is_iterative = options.type == SolverType::iterative;
  if (options.type == SolverType::direct || (graded && !is_iterative && n <= small_graded_system)) {
    strategies = {direct};
  } else if (kind == MatrixKind::galerkin) {
    if ((is_iterative || n > small_system) && free.off_diagonal_ratio < largest_multigrid_ratio)
      strategies = {n_ranks == 1 ? aggregation : hypre};
    if (is_iterative || n > large_system)
      strategies.push_back({incomplete.name, incomplete.make, gmres_for_incomplete_lu(true)});
    else if (n > small_system)
      strategies.push_back({incomplete.name, incomplete.make, gmres_for_target});
    if (!is_iterative)
      strategies.push_back(direct);
  } else if (is_iterative) {
    strategies = {sweeps, aggregation, hypre, incomplete};
  } else if (n <= small_system) {
    strategies = {sweeps, direct};
    strategies[0].yields_to_factors = n_ranks == 1;
  } else {
    strategies = {sweeps, aggregation, hypre, incomplete, direct};
  }
  if (graded && n <= small_system)
    turn_to_elimination();
}

void LinearSolver::start_with(LinearSolver &similar, std::vector<Index> rows) {
  Assert(inverse == nullptr, dealii::ExcMessage("The solver is in use already."));
  if (!strategies[0].gmres)
    return;
  const auto make = [&similar, rows = std::move(rows)](const FreeMatrix &matrix) {
    return make_patched_inverse(matrix, similar, rows);
  };
  strategies.insert(strategies.begin(), {similar.name(), make, gmres_for_patches});
}

bool LinearSolver::eliminates() const {
  return name() == elimination_name;
}

void LinearSolver::select(std::size_t strategy) {
  AssertIndexRange(strategy, strategies.size());
  krylov.reset();
  inverse.reset();
  current = strategy;
  n_unchecked_corrections = 0;
  inverse_norm = 0;
  inverse_norm_is_reliable = false;
}

bool LinearSolver::turn_to_elimination() {
  if (options.type == SolverType::iterative || kind == MatrixKind::galerkin || eliminates() ||
      !suits_elimination(free))
    return false;
  strategies.push_back({elimination_name, make_elimination, {}});
  select(strategies.size() - 1);
  return true;
}

void LinearSolver::with_fallback(const std::function<void()> &attempt) {
  while (true)
    try {
      if (!inverse) {
        inverse = strategies[current].make(free);
        if (strategies[current].gmres)
          krylov = std::make_unique<Krylov>(free, *inverse, *strategies[current].gmres);
      }
      return attempt();
    } catch (const SolverFailure &failure) {
      if (current + 1 < strategies.size())
        select(current + 1);
      else if (!turn_to_elimination())
        throw SolveError(
            strategies[current].gmres
                ? "The linear solver did not converge: with " + name() + ", " + failure.reason +
                      ". Set Solver/Type to auto or direct, or raise Solver/Tolerance or "
                      "Solver/Maximum iterations."
                : "The direct solve (" + name() + ") failed: " + failure.reason +
                      ". Check that what enters can leave or decay everywhere; 'eave check' says "
                      "whether the method suits the mesh.");
    }
}

double LinearSolver::update_residual(const Values &load, const Values &u) {
  AssertIndexRange(free.n_rows(), load.size() + 1);
  AssertDimension(u.size(), free.partition().n_local());
  return free.communicator().max(max_over(free.n_rows(), [&](Index i) {
    residual[i] = free.fixed[i] == 0 ? load[i] - free.matrix.apply(i, u) : 0;
    return std::abs(residual[i]) / free.row_scale(i);
  }));
}

void LinearSolver::invert_residual(Values &change, double reduction) {
  Assert(inverse != nullptr, dealii::ExcNotInitialized());
  AssertIndexRange(free.n_rows(), change.size() + 1);
  if (krylov)
    krylov->solve(residual, change, reduction, options.max_iterations, iterations);
  else
    inverse->apply(residual.data(), change.data());
}

void LinearSolver::correct(const Values &load, const Values &u, Values &change, double reduction) {
  update_residual(load, u);
  with_fallback([&] {
    // While one iteration is enough, the preconditioner alone gives the same at a third of the
    // cost.
    if (n_unchecked_corrections > 0) {
      --n_unchecked_corrections;
      return inverse->apply(residual.data(), change.data());
    }
    const unsigned int before = iterations;
    invert_residual(change, reduction);
    if (iterations == before + 1 && !strategies[current].gmres->flexible)
      n_unchecked_corrections = corrections_between_checks;
  });
}

void LinearSolver::apply_inverse(const Values &right_hand_side, Values &solution) {
  with_fallback([&] { inverse->apply(right_hand_side.data(), solution.data()); });
}

void LinearSolver::solve(const Values &load, Values &u) {
  const auto attempt = [&] {
    if (eliminates())
      eliminate(load, u);
    else
      refine(load, u);
  };
  // Once iterating has cost as much more as the factors would have, further solves use those.
  if (strategies[current].yields_to_factors && excess_iterations > cost_of_factors)
    select(current + 1);
  const unsigned int before = iterations;
  with_fallback(attempt);
  excess_iterations += std::max(iterations - before, cost_of_direct_solve) - cost_of_direct_solve;
  if (last_uncertainty > options.tolerance && last_uncertainty > harmless_uncertainty &&
      turn_to_elimination())
    with_fallback(attempt);
}

// A residual would bring back the subtractions, so this starts from 0 and corrects nothing.
void LinearSolver::eliminate(const Values &load, Values &u) {
  Values solution(free.n_rows());
  for_each_index(free.n_rows(), [&](Index i) { u[i] = free.fixed[i] == 0 ? 0 : u[i]; });
  update_residual(load, u);
  invert_residual(solution, 0);
  for_each_index(free.n_rows(), [&](Index i) { u[i] += solution[i]; });
  const double scale = std::max(largest_size(free.partition(), u), smallest_scale);
  if (!std::isfinite(scale))
    throw SolverFailure{"the solution is too large for a double"};
  last_residual = update_residual(load, u) / scale;
  last_uncertainty = 0;
}

// Iterative refinement. With D the scales of the rows, and maximum norms, each pass takes
//
//     r = load - A u,    u += A^-1 r, roughly.
//
// It ends when the last correction, or the bound |error| <= |A^-1 D| |D^-1 r|, is below
// tolerance |u|. It has stagnated when a correction is more than half of the one before.
void LinearSolver::refine(const Values &load, Values &u) {
  const Partition &partition = free.partition();
  // Where it costs next to nothing, the solution is made good to round-off.
  const bool cheap =
      kind != MatrixKind::galerkin && (!krylov || (options.type == SolverType::automatic &&
                                                   partition.n_global() <= in_plane.small));
  const double tolerance = cheap ? std::min(options.tolerance, round_off) : options.tolerance;
  Values change(free.n_rows());
  double last_change = std::numeric_limits<double>::infinity();
  last_uncertainty = 0;
  partition.update_ghosts(u);
  double scale = std::max(largest_size(partition, u), smallest_scale);

  for (unsigned int pass = 0;; ++pass) {
    const double residual_norm = update_residual(load, u);
    last_residual = residual_norm / scale;
    if (residual_norm == 0 || last_change <= tolerance * scale ||
        (inverse_norm_is_reliable && inverse_norm * residual_norm <= tolerance * scale))
      return;

    // The reduction that brings the bound on the error down to what is allowed.
    const double reduction =
        inverse_norm > 0 ? safety_factor * tolerance * scale / (inverse_norm * residual_norm)
                         : tolerance;
    invert_residual(change, std::clamp(reduction, strongest_reduction, weakest_reduction));
    const double size = largest_size(partition, change);
    if (!std::isfinite(size + scale))
      throw SolverFailure{"the solution is not finite"};
    if (size > last_change / 2) {
      if (krylov ? size > options.tolerance * scale : last_residual > largest_direct_residual)
        throw SolverFailure{"the relative residual stalled at " + number(last_residual, 3)};
      last_uncertainty = size / scale;
      return;
    }

    inverse_norm = std::max(inverse_norm, size / residual_norm);
    inverse_norm_is_reliable = inverse_norm_is_reliable || pass > 0;
    last_change = size;
    for_each_index(free.n_rows(), [&](Index i) { u[i] += change[i]; });
    partition.update_ghosts(u);
    scale = std::max(largest_size(partition, u), smallest_scale);
  }
}

} // namespace eave
