#pragma once

#include <eave/schemes/methods.h>

#include "base/communicator.h"
#include "schemes/posed/hydraulics.h"

namespace eave {

/// Places the wells of a problem, and solves or reads its Flow at the start. The result refers to
/// the mesh. Collective.
template <int dim>
Hydraulics find_hydraulics(const Mesh<dim> &mesh, const Problem<dim> &problem,
                           const Discretization &discretization, const Communicator &communicator);

} // namespace eave
