#pragma once

#include <eave/diagnostics/errors.h>
#include <eave/diagnostics/monotonicity.h>

#include "program/commands/job.h"

namespace eave {

/// A solution and what was measured of it.
struct Outcome {
  Solution solution;
  std::optional<Errors> errors;
  /// One for each of OutputSettings::probes. There may be no heads.
  std::vector<double> probe_values, probe_heads;
};

/// The content of summary.json. `check` has no outcome.
template <int dim>
std::string summary_text(const Job &job, const System<dim> &system,
                         const Monotonicity<dim> &monotonicity, const Outcome *outcome = nullptr);

} // namespace eave
