#pragma once

#include <eave/problem/problem.h>

#include "schemes/method.h"

namespace eave {

/// Throws an InputError if the wells or the Flow of a problem do not go with the rest, or with the
/// method.
template <int dim>
void require_consistent_water(const Problem<dim> &problem, const Method &method);

/// The problem of diffusion whose solution is the head of a Flow, without the wells. It has the
/// same sections, and so the same pieces of boundary.
template <int dim>
Problem<dim> problem_of_head(const Problem<dim> &problem, const Flow<dim> &flow);

/// The problem with just the velocity, the sections that it knows of, and a diffusion of 1.
template <int dim>
Problem<dim> problem_of_velocity(const Problem<dim> &problem);

} // namespace eave
