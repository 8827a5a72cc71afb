#include "solvers/time/repaired_step.h"

#include "base/parallel.h"

namespace eave {

RepairedStep::RepairedStep(const Scheme &of_scheme, const StepEquations &of_step, double step_size,
                           bool is_stiff, const SolverOptions &choices)
    : scheme(of_scheme),
      volumes(scheme.volumes),
      data(of_step),
      step(step_size),
      stiff(is_stiff),
      options(choices) {}

void RepairedStep::take(const Values &before, Values &after, const Bounds &allowed, Budget &budget,
                        SolverReport &report) {
  const Equations &equations = data.equations;
  const Values &capacities = data.storage.diagonal;
  const Values ones(before.size(), 1.);
  Values load(capacities.size());
  const ImplicitPart *solved = nullptr;
  const auto solve_stage = [&](double share, double end, const Values &anchor) {
    solved = &stages
                  .try_emplace(share, scheme, equations.transport, data.storage, share * step, ones,
                               options)
                  .first->second;
    Values u(anchor.size());
    for_each_index(u.size(), [&](Index i) {
      u[i] = volumes.fixed[i] != 0 ? before[i] + end * (after[i] - before[i]) : anchor[i];
      if (i < load.size())
        load[i] = equations.load[i] + capacities[i] * anchor[i] / (share * step) +
                  (data.rise.empty() || share == 1 ? 0 : (end - 0.5) * data.rise[i]);
    });
    LinearSolver &solver = *solved->solver;
    solver.solve(load, u);
    require_accuracy(scheme.method, solver.uncertainty());
    report.name = solver.name();
    report.iterations += solver.take_iterations();
    report.residual = solver.relative_residual();
    return u;
  };
  Course course = advance_target(volumes, data, stiff, solve_stage, before, before, after);
  for_each_index(after.size(), [&](Index i) {
    if (volumes.fixed[i] != 0)
      course.last[i] = after[i];
    after[i] = course.last[i];
  });

  const auto stored = [&](Index i) { return capacities[i] * (after[i] - before[i]) / step; };
  // A concentration must not turn negative even by round-off.
  const bool changes_sign = allowed.lower == 0 && range_of(volumes.partition, after).lower < 0;
  if (!changes_sign && !leaves_range(volumes.partition, after, allowed, *solved->solver))
    return budget.add(equations,
                      {[&](Index i) { return course.mean[i]; },
                       [&](Index i) { return equations.transport.sent(i, course.mean); }, stored},
                      step, solved->as_solved());

  if (!repair) {
    bounded.emplace(scheme, bounded_part(equations.transport), data.storage, step, ones, options);
    repair.emplace(scheme, bounded->matrix, *bounded->solver, options);
  }
  for_each_index(load.size(),
                 [&](Index i) { load[i] = equations.load[i] + capacities[i] * before[i] / step; });
  repair_to_range(volumes, equations, load, course.mean, allowed, *repair, after, report);
  budget.add(
      equations,
      {[&](Index i) { return after[i] + repair->own_share(i) * (course.mean[i] - course.last[i]); },
       [&](Index i) { return bounded->matrix.sent(i, after) + repair->sent(i); }, stored},
      step, bounded->as_solved());
}

} // namespace eave
