#pragma once

#include "solvers/flow/water_budget.h"
#include "solvers/time/data_timeline.h"
#include "solvers/time/step_control.h"
#include "solvers/time/time_step.h"

#include <list>

namespace eave {

/// What a TimeStepper does, on control volumes. It refers to the system. The functions that step or
/// give values are collective.
class TimeIntegrator {
public:
  TimeIntegrator(const DiscreteSystem &system, const SolverOptions &choices);
  TimeIntegrator(const TimeIntegrator &) = delete;
  TimeIntegrator &operator=(const TimeIntegrator &) = delete;

  void advance(double step);
  void advance_towards(double end);
  void set_stops(std::vector<double> times);
  const std::vector<double> &stops() const { return all_stops; }
  /// Takes a value for each owned volume. The fixed ones keep theirs.
  void set_values(const Values &values);

  double time() const { return now.time; }
  Solution solution() const { return solution_of(now); }
  Solution solution_at(double earlier_time) const;

private:
  struct State {
    double time;
    Values u;
    Budget budget;
    WaterBudget water_budget;
    /// Over all steps so far: the extremes of the values, and the range that the data allow.
    Bounds extremes, allowed;
    /// For SharpStep::take().
    Values walls = {};
    /// Over the step that has led here. It is null without a Flow.
    std::shared_ptr<const Water> water = {};
    std::vector<WellState> wells = {};
  };

  /// The ends of the stretches up to `end` in which the data are smooth and no stop lies.
  std::vector<DataTimeline::Mark> marks_until(double end, double spacing);
  TimeStep &step_of_size(double step);
  /// Over a stretch in which the data are smooth. Sets `thetas` as TimeStep::take() does.
  State step_from(const State &state, double step, const Values *&thetas);
  /// Whether the step to `next` was accurate enough, in the head too.
  bool accepts(const State &next, double step, const Values *thetas);
  /// Makes the end of a step the present.
  void move_to(State next, double step);
  /// For each owned volume.
  Values head_of(const State &state) const;
  /// `head` may take the place of the water's.
  Solution solution_of(const State &state, const std::vector<double> *head = nullptr) const;

  const Scheme &scheme;
  const ControlVolumes &volumes;
  const SolverOptions options;
  /// It starts with those of the system, which are not repeated.
  WarningList warnings;
  const std::size_t n_system_warnings;
  State now, earlier;
  StepControl control;
  /// These are empty unless the water varies, and unless it remembers.
  std::unique_ptr<WaterCourse> course;
  std::optional<StepControl> head_control;
  /// Serves solution_at(), which must leave the run as it is.
  mutable std::unique_ptr<WaterCourse> side_course;
  DataTimeline timeline;
  std::vector<double> all_stops;
  double last_break;

  StepEquations data;
  std::unique_ptr<Target> target;
  /// The step sizes last used, the latest first.
  std::list<std::pair<double, TimeStep>> steps;
  TimeStep::Retries retries;
  SolverReport report;
};

} // namespace eave
