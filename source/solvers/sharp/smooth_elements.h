#pragma once

#include "schemes/scheme.h"
#include "solvers/sharp/element_table.h"

namespace eave {

/// Values over the measures, for each local volume. Collective.
Values densities_of(const ControlVolumes &volumes, const Values &integrals);

/// The mean diffusion over the links of each local volume. Collective.
Values diffusion_at_volumes(const ControlVolumes &volumes, const Equations &equations);

/// Whether the target counts each element. It takes data for linear between the corners, so it
/// leaves an element to the fitted flux where they jump, where matter heaps up against a side, at
/// wells, and where nothing flows. A source may jump if it is integrated with the hat functions.
/// `capacities` is null in a steady problem. Collective.
std::vector<char> find_smooth_elements(const Scheme &scheme, const Equations &equations,
                                       const Values *capacities, const ElementTable &table);

} // namespace eave
