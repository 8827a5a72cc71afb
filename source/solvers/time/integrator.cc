#include "solvers/time/integrator.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/well_posed.h"

namespace eave {
namespace {

/// What each solve leaves adds up over thousands of steps, so a step gets this share of the
/// tolerance, as far as round-off lets a solver go.
constexpr double tolerance_share = 1e-3, least_step_tolerance = 1e-13;
/// Step sizes that differ by the round-off of a difference of times share their matrix.
constexpr double time_round_off = 1e-15;
/// A caller's time may be a sum of a million steps, each with its rounding error.
constexpr double time_slack = 1e-9;
/// Automatic steps go up and down between neighbouring sizes, so the factors of two more are kept,
/// while each takes less than about 200 MB.
constexpr std::size_t n_spare_steps = 2;
constexpr Index most_volumes_with_spares = 200'000;
/// A stop within this share of a time, some hundred units of round-off, is at that time.
constexpr double near_stop = 1e-13;
/// Functions of time are looked at so often in a given step, and in a run of automatic ones.
constexpr double samples_in_step = 64, samples_in_run = 16384;
/// Water that has no past is found for an instant from a step of this share of the last one.
constexpr double instant_share = 1e-6;

SolverOptions for_steps(SolverOptions options) {
  options.tolerance = std::min(options.tolerance,
                               std::max(tolerance_share * options.tolerance, least_step_tolerance));
  return options;
}

} // namespace

TimeIntegrator::TimeIntegrator(const DiscreteSystem &system, const SolverOptions &choices)
    : scheme(system.scheme),
      volumes(scheme.volumes),
      options(for_steps(choices)),
      warnings(system.warnings),
      n_system_warnings(warnings.texts().size()),
      now{scheme.data.traits.start_time, system.start, Budget(volumes),
          WaterBudget(volumes),          {},           {}},
      earlier(now),
      control(volumes, options.tolerance),
      timeline(scheme.data.signals()),
      last_break(now.time),
      data(system, warnings) {
  set_stops({});
  if (const WaterModel *water = scheme.data.water) {
    course = water->varies ? water->course() : nullptr;
    now.water = course ? course->at_start(warnings) : water->first;
    if (water->remembers)
      head_control.emplace(volumes, options.tolerance);
  }
  if (!scheme.data.traits.storage_varies && !scheme.data.traits.transport_varies && !course)
    require_unique_solution(system, data.storage.diagonal);
  if (scheme.has_target())
    target = std::make_unique<Target>(scheme, data.equations, &data.storage.diagonal);
  set_values(scheme.data.initial_values({now.time, warnings}));
}

void TimeIntegrator::set_stops(std::vector<double> times) {
  if (!std::all_of(times.begin(), times.end(), [](double time) { return std::isfinite(time); }))
    throw InputError("Time/Stops must be finite.");
  all_stops = std::move(times);
  all_stops.insert(all_stops.end(), timeline.stops.begin(), timeline.stops.end());
  std::sort(all_stops.begin(), all_stops.end());
  all_stops.erase(std::unique(all_stops.begin(), all_stops.end()), all_stops.end());
}

void TimeIntegrator::set_values(const Values &values) {
  AssertDimension(values.size(), volumes.partition.n_owned());
  for_each_index(values.size(), [&](Index i) {
    if (volumes.fixed[i] == 0)
      now.u[i] = values[i];
  });
  volumes.partition.update_ghosts(now.u);
  const Bounds range = range_of(volumes.partition, now.u);
  now.extremes.include(range);
  now.allowed.include(range);
  now.wells = well_states(volumes, data.equations.boundary, now.u);
  earlier = now;
}

std::vector<DataTimeline::Mark> TimeIntegrator::marks_until(double end, double spacing) {
  std::vector<DataTimeline::Mark> marks;
  const auto go_to = [&](double time) {
    for (const DataTimeline::Mark &mark :
         timeline.divide(marks.empty() ? now.time : marks.back().time, time, spacing))
      marks.push_back(mark);
  };
  const double least = near_stop * std::max(std::abs(now.time), std::abs(end));
  for (auto stop = std::upper_bound(all_stops.begin(), all_stops.end(), now.time + least);
       stop != all_stops.end() && *stop < end - least;
       stop = std::upper_bound(stop, all_stops.end(), *stop + least)) {
    go_to(*stop);
    marks.back().is_break = true;
  }
  go_to(end);
  return marks;
}

TimeStep &TimeIntegrator::step_of_size(double step) {
  const auto same = std::find_if(steps.begin(), steps.end(), [&](const auto &kept) {
    return std::abs(kept.first - step) <= time_round_off * (std::abs(now.time) + step);
  });
  if (same != steps.end()) {
    steps.splice(steps.begin(), steps, same);
  } else {
    const bool is_large = volumes.partition.n_global() > most_volumes_with_spares;
    while (steps.size() > (is_large ? 0 : n_spare_steps))
      steps.pop_back();
    steps.emplace_front(std::piecewise_construct, std::tuple(step),
                        std::forward_as_tuple(scheme, target.get(), data, step, options));
  }
  return steps.front().second;
}

TimeIntegrator::State TimeIntegrator::step_from(const State &state, double step,
                                                const Values *&thetas) {
  State next = state;
  next.time += step;
  Values after_jump;
  const std::string when = " This was in the step from t = " + number(state.time) + ".";
  try {
    if (scheme.data.traits.dirichlet_varies) {
      after_jump = state.u;
      scheme.set_dirichlet_values(dirichlet_limits(scheme.data, state.time, next.time), after_jump);
      scheme.set_dirichlet_values(dirichlet_limits(scheme.data, next.time, state.time), next.u);
      next.allowed.include(range_of(volumes.partition, after_jump));
    }
    warnings.prefix = "At t = " + number(state.time + step / 2) + ": ";
    if (course)
      next.water = course->advance(state.water, state.time, step, warnings);
    if (data.assemble(state.time, step, next.water, after_jump.empty() ? state.u : after_jump,
                      next.u, next.allowed, warnings)) {
      steps.clear();
      if (target)
        target->adapt();
    } else if (target && scheme.data.traits.load_varies && target->adapt_to_source()) {
      steps.clear();
    }
  } catch (const InputError &error) {
    steps.clear();
    throw InputError(error.what() + when);
  } catch (const SolveError &error) {
    steps.clear();
    throw SolveError(error.what() + when);
  }

  if (!after_jump.empty())
    next.budget.add_jump(data.storage.diagonal, state.u, after_jump);
  thetas = step_of_size(step).take(after_jump.empty() ? state.u : after_jump, next.u, next.walls,
                                   next.allowed, retries, next.budget, report);
  next.extremes.include(range_of(volumes.partition, next.u));
  next.wells = well_states(volumes, data.equations.boundary, next.u);
  if (next.water)
    next.water_budget.add(*next.water, step);
  return next;
}

Values TimeIntegrator::head_of(const State &state) const {
  Values head(volumes.partition.n_owned());
  for_each_index(head.size(),
                 [&](Index i) { head[i] = state.water->head[volumes.partition.global(i)]; });
  return head;
}

bool TimeIntegrator::accepts(const State &next, double step, const Values *thetas) {
  constexpr double far = std::numeric_limits<double>::infinity();
  const bool suits_head = !head_control || head_control->accepts(head_of(now), head_of(next), step,
                                                                 {-far, far}, nullptr);
  return control.accepts(now.u, next.u, step, next.allowed, thetas) && suits_head;
}

void TimeIntegrator::move_to(State next, double step) {
  control.record(now.u, next.u, step);
  if (head_control)
    head_control->record(head_of(now), head_of(next), step);
  earlier = std::exchange(now, std::move(next));
  ++report.steps;
}

void TimeIntegrator::advance(double step) {
  const double end = now.time + step;
  if (!(step > 0 && std::isfinite(step) && end > now.time))
    throw InputError("A time step must be positive, finite and large enough to change t = " +
                     number(now.time) + ", unlike " + number(step) + ".");
  const std::vector<DataTimeline::Mark> marks = marks_until(end, step / samples_in_step);
  std::optional<State> next;
  for (const DataTimeline::Mark &mark : marks) {
    const Values *thetas = nullptr;
    next = step_from(next ? *next : now,
                     marks.size() == 1 ? step : mark.time - (next ? next->time : now.time), thetas);
    next->time = mark.time;
  }
  move_to(std::move(*next), step);
}

void TimeIntegrator::advance_towards(double end) {
  if (!(end > time() && std::isfinite(end)))
    throw InputError("The end of a run, " + number(end) + ", must lie after t = " + number(time()) +
                     ".");
  const double span = end - scheme.data.traits.start_time;
  while (true) {
    double size = control.propose(span, end - time());
    if (head_control)
      size = std::min(size, head_control->propose(span, end - time()));
    const double goal = size == end - time() ? end : time() + size;
    if (goal <= time())
      throw InputError("Steps of " + number(size) + " are too small to change t = " +
                       number(time(), 17) + ". Count the time from a later origin.");
    const DataTimeline::Mark mark = marks_until(goal, span / samples_in_run).front();
    const double step = mark.time - time();
    if (mark.is_break)
      control.expect_pulse(mark.time - last_break);

    const Values *thetas = nullptr;
    State next = step_from(now, mark.time == goal ? size : step, thetas);
    if (!accepts(next, mark.time == goal ? size : step, thetas))
      continue;
    if (control.is_overtaxed())
      warnings.add("overtaxed", "The solution changes faster than the shortest automatic step, " +
                                    number(step, 3) +
                                    ", can follow. Shorten the run, or give a Time/Step.");
    next.time = mark.time;
    last_break = mark.is_break ? mark.time : last_break;
    return move_to(std::move(next), step);
  }
}

Solution TimeIntegrator::solution_of(const State &state, const std::vector<double> *head) const {
  Solution solution = make_solution(volumes, state.u);
  solution.time = state.time;
  solution.min = state.extremes.lower;
  solution.max = state.extremes.upper;
  solution.balance = state.budget.balance();
  solution.wells = state.wells;
  if (state.water) {
    solution.flow =
        flow_solution(volumes, *state.water, head != nullptr ? *head : state.water->head);
    solution.flow->balance = state.water_budget.balance();
  }
  solution.solver = report;
  solution.warnings.assign(warnings.texts().begin() + n_system_warnings, warnings.texts().end());
  report_bounds(state.allowed, scheme.method, solution);
  warn_of_easing(solution);
  if (const std::string warning = imbalance_warning(solution.balance); !warning.empty())
    solution.warnings.push_back(warning);
  return solution;
}

Solution TimeIntegrator::solution_at(double earlier_time) const {
  const double step = time() - earlier.time, slack = time_slack * std::abs(time());
  if (!(earlier_time >= earlier.time - slack && earlier_time <= time() + slack))
    throw InputError("The time " + number(earlier_time) + " lies outside the last step, from " +
                     number(earlier.time) + " to " + number(time()) + ".");
  const double fraction = step > 0 ? std::clamp((earlier_time - earlier.time) / step, 0., 1.) : 1;
  State state = now;
  state.time = earlier_time;
  state.budget = now.budget.between(earlier.budget, fraction);
  for_each_index(state.u.size(),
                 [&](Index i) { state.u[i] += (1 - fraction) * (earlier.u[i] - state.u[i]); });
  for (std::size_t k = 0; k < state.wells.size(); ++k)
    state.wells[k].value += (1 - fraction) * (earlier.wells[k].value - state.wells[k].value);
  state.water_budget = now.water_budget.between(earlier.water_budget, fraction);
  if (!course || fraction == 1)
    return solution_of(state);
  if (!head_control) {
    WarningList known;
    const double instant = std::max(instant_share * step, time_slack * std::abs(time()));
    if (!side_course)
      side_course = scheme.data.water->course();
    state.water = side_course->advance(now.water, std::max(earlier_time - instant, earlier.time),
                                       instant, known);
    return solution_of(state);
  }
  std::vector<double> head = now.water->head;
  for_each_index(head.size(),
                 [&](Index k) { head[k] += (1 - fraction) * (earlier.water->head[k] - head[k]); });
  return solution_of(state, &head);
}

} // namespace eave
