#pragma once

#include "solvers/assembler.h"
#include "solvers/bounds.h"
#include "solvers/discrete_system.h"

namespace eave {

/// The equations of one time step: the mean of those at its two Gauss points, which integrates data
/// that are smooth within the step. All functions are collective.
class StepEquations {
public:
  /// Refers to the system, and starts from its equations.
  StepEquations(const DiscreteSystem &system, WarningList &warnings);

  Equations equations;
  Operator storage;
  /// For each owned volume: by how much load - transport u rises over the step, at the values of
  /// its start. Empty if the data are steady.
  Values rise;

  /// Returns whether the transport or the storage has changed. Widens `allowed` by the data's
  /// range; `after` holds the Dirichlet values. The water is null without a Flow.
  bool assemble(double start, double step, const std::shared_ptr<const Water> &water,
                const Values &before, const Values &after, Bounds &allowed, WarningList &warnings);

private:
  const Scheme &scheme;
  Assembler assembler;
  std::shared_ptr<const Water> last_water;
};

/// The two Gauss points of a step.
std::array<double, 2> gauss_times(double start, double step);

/// The Dirichlet values at a time. If they jump there, it gives those on the side of `inside`.
std::vector<double> dirichlet_limits(const DiscreteData &data, double time, double inside);

} // namespace eave
