#pragma once

#include "schemes/discrete_data.h"

namespace eave {

/// Finds where data that depend on time jump, kink or turn quickly, so that no pulse and no period
/// can hide within a step. Every rank finds the same.
class DataTimeline {
public:
  explicit DataTimeline(Signals signals);

  /// Signals::stops.
  const std::vector<double> stops;

  /// A time, and whether the data jump or kink there.
  struct Mark {
    double time;
    bool is_break;
  };

  /// Divides the time from `start` to `end` into stretches in which the data are smooth, and
  /// returns their ends. A sampler is asked at least every `spacing`. Throws an InputError if they
  /// are too many.
  std::vector<Mark> divide(double start, double end, double spacing);

private:
  /// What a sampler gives, and the largest summed change that it has shown within a stretch.
  struct Series {
    Signals::Sampler sampler;
    double change = 0;
  };

  void find_jumps(Series &one, double start, double end, double spacing,
                  std::vector<double> &breaks);
  bool is_smooth(Series &one, double start, double end, double spacing);
  void halve_until_smooth(double start, double end, double spacing, unsigned int depth,
                          std::vector<Mark> &marks);

  std::vector<Formula> formulas;
  std::vector<Series> series;
};

} // namespace eave
