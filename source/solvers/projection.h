#pragma once

#include "schemes/flows.h"
#include "solvers/linear/linear_solver.h"

namespace eave {

/// Makes flows sum to zero in every volume, by taking a discrete gradient from them. Then the rows
/// of the matrix sum to zero as its columns do, and the scheme is bounded and conservative at once.
class Projection {
public:
  explicit Projection(const ControlVolumes &of_volumes) : volumes(of_volumes) {}

  /// By how much the flows were off, relative to their size.
  struct Defects {
    double in_volumes = 0;
    /// Between what entered and what left the worst connected component.
    double at_boundary = 0;
  };

  /// What the wells, the recharge and the store bring stays; even_out_flows() explains the second
  /// argument. Collective.
  Defects apply(Flows &flows, bool must_keep_wells = true);

private:
  void subtract_gradient(const Values &net, double reduction, Flows &flows);
  void route_remainders(Divergence &divergence, Flows &flows) const;

  const ControlVolumes &volumes;
  std::vector<Index> components;
  /// One volume of each component. Holding more would open the walls between them.
  std::vector<char> pinned;
  Operator laplacian;
  std::unique_ptr<LinearSolver> solver;
};

/// Flows count as balanced if no more than this part of them is unaccounted for in any volume: a
/// thousand units of round-off, and well below Operator::negligible_share.
inline constexpr double balanced_part = 2e-13;

} // namespace eave
