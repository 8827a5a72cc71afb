#pragma once

#include <eave/solvers/solution.h>
#include <eave/solvers/system.h>

namespace eave {

/// The flux, velocity u - diffusion grad u, in each cell: the fitted fluxes along its edges, as a
/// function of the edge virtual element space, projected onto constants. In 3D or with a tensor, it
/// is the constant that fits them best.
template <int dim>
std::vector<dealii::Tensor<1, dim>> compute_flux(const System<dim> &system,
                                                 const Solution &solution);

/// |velocity| diameter / (2 diffusion) in each cell, with the drift of a potential included. Above
/// 1, convection rules the cell. Without diffusion it is the largest finite float. A Flow
/// counts as it is at the start.
template <int dim>
std::vector<double> compute_peclet_numbers(const System<dim> &system, double time = 0);

/// The same at the time of a solution, and with its flow.
template <int dim>
std::vector<double> compute_peclet_numbers(const System<dim> &system, const Solution &solution);

} // namespace eave
