#pragma once

#include "schemes/cells/cell_volumes.h"
#include "schemes/flows.h"

namespace eave {

/// The flows of a Flow's water, without the wells and the recharge. Each element routes its
/// Water::gains along the links of the transport, so a volume gains just what it did when the head
/// was found. Collective.
Flows flows_of_water(const CellVolumes &volumes, const Instant &instant);

/// A vertex between a fast cell and a slow one mixes the pore space of both into its flow, which
/// delays it. This warns if much of the flow passes such vertices. Collective.
void warn_of_thin_aquifers(const CellGraph &cells, const Moment &moment);

/// From a term of the Water, that of each owned volume. An empty one stays empty.
Values owned_part(const Partition &partition, const std::vector<double> &of_volumes);

} // namespace eave
