#pragma once

#include "solvers/system_data.h"

namespace eave {

/// Like require_well_posed(), where what `stores` anchors the solution too.
void require_anchors(const SystemData &data, const std::function<bool(Index)> &stores);

} // namespace eave
