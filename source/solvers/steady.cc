#include "solvers/steady.h"

#include "base/large_pages.h"
#include "base/words.h"
#include "solvers/bounds.h"
#include "solvers/budget.h"
#include "solvers/flow/water_budget.h"
#include "solvers/range_repair.h"
#include "solvers/sharp/sharpen.h"
#include "solvers/well_posed.h"

namespace eave {
namespace {

/// A solver's estimate of its error is rough, so it may leave the bounds by so many tolerances
/// before that is put down to conditioning.
constexpr double tolerances_out_of_bounds = 100;
/// The log prints six digits. An error that would show in them gets a warning.
constexpr double visible_uncertainty = 1e-6;
/// From so many volumes on, a copy of the matrix takes some hundred megabytes.
constexpr Index large_body = 500000;

} // namespace

Solution solve_steady(const DiscreteSystem &system, const SolverOptions &options) {
  require_unique_solution(system);
  const auto &[method, volumes, data] = system.scheme;
  const Equations &equations = system.equations;
  Values u = system.start;
  const Bounds bounds = data_bounds(system.scheme, equations, u);
  // Data that are all one value have it for their solution, with no solver's noise.
  if (bounds.lower == bounds.upper)
    std::fill(u.begin(), u.end(), bounds.lower);
  Sharpened sharpened;
  SolverReport report;
  Budget budget(volumes);
  double uncertainty = 0;
  const MatrixKind kind = data.traits.has_potential ? MatrixKind::graded : MatrixKind::fluxes;
  const auto value = [&](Index i) { return u[i]; };
  const bool is_target = system.scheme.needs_repair(equations);
  bool is_out_of_range = false;
  {
    LinearSolver solver(equations.transport, volumes.fixed, options, kind);
    solver.solve(equations.load, u);
    // Where the matrix guarantees the bounds, only round-off can have broken them.
    if (method.guaranteed() && !is_target && equations.keeps_constants &&
        !bounds.contain(range_of(volumes.partition, u),
                        tolerances_out_of_bounds * options.tolerance) &&
        solver.turn_to_elimination())
      solver.solve(equations.load, u);
    report = {solver.name(), 0, 0, 0, solver.relative_residual()};
    uncertainty = solver.uncertainty();
    require_accuracy(method, uncertainty);
    if (system.scheme.has_target() && bounds.lower != bounds.upper) {
      sharpened = sharpen(system.scheme, equations, bounds, options, solver, u);
      report = sharpened.report;
    }
    report.iterations += solver.take_iterations();
    const auto sent = [&](Index i) {
      return equations.transport.sent(i, u) + (sharpened.sent.empty() ? 0 : sharpened.sent[i]);
    };
    is_out_of_range = is_target && leaves_range(volumes.partition, u, bounds, solver);
    if (!is_out_of_range)
      budget.add(equations, {value, sent}, 1, {equations.transport, solver});
  }
  if (is_out_of_range) {
    give_back_free_memory();
    Operator matrix = bounded_part(equations.transport);
    LinearSolver solver(matrix, volumes.fixed, options, kind);
    Repair repair(system.scheme, matrix, solver, options);
    if (volumes.graph.is_solid && volumes.partition.n_global() > large_body)
      repair.work_in_place(matrix, equations.transport);
    repair_to_range(volumes, equations, equations.load, Values(u), bounds, repair, u, report);
    budget.add(equations, {value, [&](Index i) { return matrix.sent(i, u) + repair.sent(i); }}, 1,
               {matrix, solver});
  }

  Solution solution = make_solution(volumes, u);
  solution.solver = report;
  solution.time = equations.time;
  solution.balance = budget.balance();
  solution.wells = well_states(volumes, equations.boundary, u);
  if (data.water != nullptr)
    solution.flow = flow_solution(volumes, *data.water->first, data.water->first->head);
  report_bounds(bounds, method, solution);
  warn_of_easing(solution);
  if (const std::string warning = imbalance_warning(solution.balance); !warning.empty())
    solution.warnings.push_back(warning);
  if (!sharpened.warning.empty())
    solution.warnings.push_back(sharpened.warning);
  if (uncertainty > visible_uncertainty)
    solution.warnings.push_back(
        "The system is nearly singular: round-off leaves a relative error of about " +
        number(uncertainty, 1) + " in the solution.");
  return solution;
}

} // namespace eave
