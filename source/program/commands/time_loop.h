#pragma once

#include "program/parameters/settings.h"

namespace eave {

/// What a transient run shows of itself. Each function may be empty.
struct TimeObserver {
  /// Is given the state at each time Start + k (End - Start) / Outputs, from k = 0.
  std::function<void(const Solution &)> snapshot = {};
  /// Is called after each step.
  std::function<void(double time, std::size_t n_steps)> progress = {};
  /// Is given the state at the start, and after each step.
  std::function<void(const Solution &)> step = {};
};

/// The steady solution, or the state at the end of a transient run. It is collective.
template <int dim>
Solution simulate(const System<dim> &system, const Settings &settings,
                  const TimeObserver &observer = {});

} // namespace eave
