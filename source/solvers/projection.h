#pragma once

#include "schemes/scheme.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// Makes flows sum to zero at every vertex, by taking a discrete gradient from them. Then the rows
/// of the matrix sum to zero as its columns do, and the scheme is bounded and conservative at once.
class Projection {
public:
  explicit Projection(const Scheme &of_scheme) : scheme(of_scheme) {}

  /// By how much the flows were off, relative to their size.
  struct Defects {
    double at_vertices = 0;
    /// Between what entered and what left the worst piece.
    double at_boundary = 0;
  };

  /// Collective.
  Defects apply(Flows &flows);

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
