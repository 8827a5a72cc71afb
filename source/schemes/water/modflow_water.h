#pragma once

#include "schemes/posed/hydraulics.h"

namespace eave {

/// Reads a budget, and sets the water and the wells that are its packages. The water refers to the
/// mesh. Throws an InputError.
void add_modflow_water(const Mesh<3> &mesh, const Problem<3> &problem, const ModflowFiles &files,
                       Hydraulics &hydraulics);

} // namespace eave
