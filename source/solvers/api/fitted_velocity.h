#pragma once

#include "solvers/api/stages.h"

namespace eave {

/// Makes the given velocity of these stages, whose diffusion is 1, carry the water of their wells,
/// and sets that as the water of `hydraulics`. The transport could not
/// do so itself: the weights of a tensor would turn the correction, and the dispersion would not
/// know of it. Collective.
void add_fitted_velocity(std::unique_ptr<const CellStages> stages, Hydraulics &hydraulics);

} // namespace eave
