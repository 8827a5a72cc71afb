#pragma once

#include "mesh/mesh_view.h"
#include "schemes/posed/hydraulics.h"

namespace eave {

/// The conductivity of a Flow, as the diffusion of these fields.
struct Ground {
  const Fields &fields;
  std::function<Material(Index cell)> material_of;
  double time;
};

/// Puts the wells that have a position on the vertices of the mesh, by their hat functions. So a
/// well acts where it is, and no share is negative. A screen shares out its rate by length, times
/// the conductivity across it unless the ground is null. A vertex behind a barrier within the cell
/// gets as little as passes that. Throws an InputError if a well lies outside.
template <int dim>
void place_wells(const Mesh<dim> &mesh, const std::vector<Well<dim>> &wells, const Ground *ground,
                 Hydraulics &hydraulics);

/// The area of a WellSection in a cell.
double area_of_well(const MeshView &mesh, Index cell);

} // namespace eave
