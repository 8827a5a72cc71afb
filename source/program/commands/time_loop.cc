#include "program/commands/time_loop.h"

#include <eave/solvers/time_stepper.h>

namespace eave {
namespace {

/// A remainder below this share of a step joins the step before it. It is far above round-off, and
/// too small to change the error of that step.
constexpr double least_step_fraction = 1e-6;

/// Takes the steps of a run. Those of a given size end at Start + k Step, and at the stops.
class StepSequence {
public:
  explicit StepSequence(const TimeSettings &settings) : time(settings) {}

  /// Returns whether it was the last.
  template <int dim>
  bool take_next(TimeStepper<dim> &stepper) {
    if (time.step == 0) {
      stepper.advance_towards(time.end);
      return stepper.time() >= time.end;
    }
    const double slack = least_step_fraction * time.step;
    double goal = time.start + static_cast<double>(n_whole + 1) * time.step;
    const std::vector<double> &stops = stepper.stops();
    if (const auto stop = std::upper_bound(stops.begin(), stops.end(), stepper.time() + slack);
        stop != stops.end() && *stop <= goal + slack) {
      n_whole += *stop < goal - slack ? 0 : 1;
      goal = *stop;
    } else {
      ++n_whole;
    }
    const bool is_last = goal >= time.end - slack;
    if (is_last)
      goal = time.end;
    stepper.advance(goal - stepper.time());
    return is_last;
  }

private:
  const TimeSettings &time;
  std::size_t n_whole = 0;
};

} // namespace

template <int dim>
Solution simulate(const System<dim> &system, const Settings &settings,
                  const TimeObserver &observer) {
  const TimeSettings &time = settings.time;
  if (!time.is_transient())
    return solve(system, settings.solver);

  TimeStepper<dim> stepper(system, settings.solver);
  stepper.set_stops(time.stops);
  StepSequence sequence(time);
  // The initial state waits for the first step, so that a run that cannot start replaces nothing.
  std::optional<Solution> initial;
  if (observer.snapshot)
    initial = stepper.solution();
  if (observer.step)
    observer.step(stepper.solution());
  unsigned int next_output = 1;
  bool is_over = false;
  for (std::size_t n_steps = 1; !is_over; ++n_steps) {
    is_over = sequence.take_next(stepper);
    if (observer.progress)
      observer.progress(stepper.time(), n_steps);
    if (observer.step)
      observer.step(stepper.solution());
    if (initial)
      observer.snapshot(*initial);
    initial.reset();
    for (; observer.snapshot && next_output < time.n_outputs; ++next_output) {
      const double due = time.start + (time.end - time.start) * next_output / time.n_outputs;
      if (due > stepper.time())
        break;
      observer.snapshot(stepper.solution_at(due));
    }
  }
  Solution last = stepper.solution();
  last.time = time.end;
  if (observer.snapshot && time.n_outputs > 0)
    observer.snapshot(last);
  return last;
}

template Solution simulate(const System<2> &, const Settings &, const TimeObserver &);
template Solution simulate(const System<3> &, const Settings &, const TimeObserver &);

} // namespace eave
