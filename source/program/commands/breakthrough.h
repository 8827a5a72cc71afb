#pragma once

#include "output/plots/pictures.h"
#include "output/tables.h"
#include "program/parameters/position.h"

namespace eave {

/// The values at the probes and in the pumped water, after every step of a run.
class Breakthrough {
public:
  /// `heads` may be empty.
  void record(const Solution &state, const std::vector<double> &at_probes,
              const std::vector<double> &heads);

  /// Whether there is a probe, or a well has pumped.
  bool has_curves() const;
  /// The columns `t`, `probe_K` and `well_NAME`, and `head_K` if the heads have changed.
  Table table() const;
  Plot plot(const std::vector<Position> &places) const;

private:
  struct Column {
    std::string name;
    std::vector<double> values = {};
    bool is_shown = false;
  };

  std::vector<double> times;
  std::vector<Column> probes, wells, probe_heads;
};

} // namespace eave
