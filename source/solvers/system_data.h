#pragma once

#include <eave/solvers/solution.h>
#include <eave/solvers/system.h>

#include "base/stopwatch.h"
#include "schemes/scheme.h"

namespace eave {

template <int dim>
struct System<dim>::Implementation {
  Implementation(const Mesh<dim> &mesh, const Problem<dim> &problem,
                 const Discretization &discretization, MPI_Comm communicator);

  const Stopwatch clock;
  const Domain domain;
  const double preparation_seconds;
  const Scheme scheme;
  /// At t = 0, as are `start`: the Dirichlet values, and 0 at the free vertices.
  Equations equations;
  Values start;

  std::vector<std::string> notes, warnings;
};

using SystemData = System<2>::Implementation;

/// A Solution with these values, their extremes and their integral. Collective.
Solution make_solution(const Scheme &scheme, const Values &u);

/// For each vertex its number among the unknowns, or `invalid_index`.
std::vector<Index> number_unknowns(const Domain &domain);

} // namespace eave
