#pragma once

#include "schemes/cells/cell_volumes.h"
#include "schemes/flows.h"

namespace eave {

/// The flows of a Flow's water, without the wells and the recharge. Each element routes its
/// Water::gains along the links of the transport, so a volume gains just what it did when the head
/// was found. Collective.
Flows flows_of_water(const CellVolumes &volumes, const Instant &instant);

/// From a term of the Water, that of each owned volume. An empty one stays empty.
Values owned_part(const Partition &partition, const std::vector<double> &of_volumes);

} // namespace eave
