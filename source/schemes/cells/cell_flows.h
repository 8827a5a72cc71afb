#pragma once

#include "schemes/cells/cell_screening.h"
#include "schemes/flows.h"

namespace eave {

/// The flows of the velocity b. Collective.
///
/// An element brings each corner the integral of b . grad(hat), and is a network that routes these
/// gains along its positive weights. A velocity that is smooth and has no divergence is taken at
/// the centre, which leaves defects that a projection mends. Any other is integrated, so that what
/// a vertex gains or loses is true. Methods other than `monotone` and `sharp` have the flows w e .
/// D^-1 b of their signed weights w.
Flows flows_of_cells(const CellScreener &screener, const Moment &moment);

/// Sets the velocity of each element, and the flows that it alone would give there. Where the drift
/// of the potential is the faster, fitting is better than the target, so both are 0. So they are at
/// the axis, since the target takes the depth for even within an element.
void set_element_flows(const CellGraph &cells, const ElementWeights &weights,
                       const Instant &instant, Flows &flows);

} // namespace eave
