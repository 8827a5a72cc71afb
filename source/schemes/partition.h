#pragma once

#include "schemes/elements.h"
#include "schemes/layout.h"

namespace eave {

/// Shares the vertices among the ranks with METIS, and renumbers them if neighbours lie far apart
/// in memory. Of `elements`, those remain that touch an owned vertex, in local numbers. Collective.
Layout distribute(const Team &team, dealii::ArrayView<const dealii::Point<2>> points,
                  Elements &elements);

} // namespace eave
