#pragma once

#include "schemes/flows.h"

namespace eave {

/// Changes what enters and leaves each connected component until the two are equal. The flows
/// through the faces are scaled. If they are too small for what the wells need, the faces that are
/// not sealed share that by area; if there are none, the wells are scaled.
///
/// Returns the largest mismatch, relative to all that passes, of those above `noise`. If wells
/// would have to change by much and `must_keep_wells`, it throws a SolveError. Collective.
double even_out_flows(const ControlVolumes &volumes, const std::vector<Index> &components,
                      double noise, bool must_keep_wells, Flows &flows);

} // namespace eave
