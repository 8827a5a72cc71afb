#pragma once

#include "schemes/scheme.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// Takes `u` from the solution of `monotone` to that of `sharp`, by a fixed-point iteration on the
/// solver's unchanged matrix. Returns the load less the correction, for which `u` is the linear
/// solution. Throws a SolveError if the iteration does not converge. Collective.
Values sharpen(const Scheme &scheme, const Equations &equations, const SolverOptions &options,
               LinearSolver &solver, Values &u, unsigned int &iterations);

} // namespace eave
