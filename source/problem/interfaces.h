#pragma once

#include "problem/fields.h"

namespace eave {

/// Gives the cells on the two sides of a jump in the diffusion or the velocity different materials,
/// where that jump runs along edges of the mesh all the way. It is then an interface like that of a
/// Region. `materials` has those of the regions, or is empty, and stays so if no jump is found.
void separate_at_jumps(const Mesh<2> &mesh, const std::vector<const RegionFields *> &lists,
                       double time, std::vector<Material> &materials);

} // namespace eave
