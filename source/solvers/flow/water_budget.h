#pragma once

#include <eave/solvers/solution.h>

#include "schemes/discrete_data.h"

namespace eave {

/// Sums the terms of a WaterBalance. Every rank works out all of them.
class WaterBudget {
public:
  explicit WaterBudget(const ControlVolumes &of_volumes)
      : volumes(&of_volumes), terms(first_outflow + of_volumes.sections.size()) {}

  /// Adds what flows for `duration`.
  void add(const Water &water, double duration);
  /// The budget at `fraction` of the way from `earlier` to this one.
  WaterBudget between(const WaterBudget &earlier, double fraction) const;

  WaterBalance balance() const;

private:
  enum Term { recharge, storage, turnover, first_outflow };

  const ControlVolumes *volumes;
  std::vector<double> terms;
};

/// All but the balance over time. The head may be another than the water's.
FlowSolution flow_solution(const ControlVolumes &volumes, const Water &water,
                           const std::vector<double> &head);

/// Of the wells with these flows. Collective.
std::vector<WellState> well_states(const ControlVolumes &volumes,
                                   const std::vector<BoundaryFlux> &boundary, const Values &u);

} // namespace eave
