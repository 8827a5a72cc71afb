#pragma once

#include "solvers/discrete_system.h"

namespace eave {

/// Throws a SolveError that names a place and a remedy unless the equations determine u. For time
/// steps, `storage` has the capacity of each owned volume. Collective.
void require_unique_solution(const DiscreteSystem &system, const Values &storage = {});

/// Where the water of a Flow stands still, as in a corner between two heads, dispersion alone
/// leaves a steady solution open. This gives such places the limit of a vanishing diffusion, unless
/// they hold a source. Returns a sentence for the user if there are any. Collective.
std::string stir_still_water(DiscreteSystem &system);

} // namespace eave
