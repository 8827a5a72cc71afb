#pragma once

#include "schemes/scheme.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// Makes flows sum to zero at every vertex, by taking a discrete gradient from them. Then the rows
/// of the matrix sum to zero as its columns do, and the scheme is bounded and conservative at once.
class Projection {
public:
  explicit Projection(const Scheme &of_scheme) : scheme(of_scheme) {}

  /// Returns the size of the change, relative to that of the flows. Collective.
  double apply(Flows &flows);

private:
  void subtract_gradient(const Values &net, double reduction, Flows &flows);
  void route_remainders(VertexFlows &sums, Flows &flows) const;

  const Scheme &scheme;
  std::vector<Index> pieces;
  /// One vertex of each piece. Holding more would open the walls between them.
  std::vector<char> pinned;
  Operator laplacian;
  std::unique_ptr<LinearSolver> solver;
};

/// Flows count as balanced if no more than this part of them is unaccounted for at any vertex.
inline constexpr double balanced_part = 2e-13;

} // namespace eave
