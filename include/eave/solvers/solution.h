#pragma once

#include <eave/base/types.h>

#include <deal.II/base/tensor.h>
#include <deal.II/lac/vector.h>

#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace eave {

/// Where matter comes from and goes, by the scheme's own fluxes. In a transient run the terms are
/// integrals over time.
struct Balance {
  /// What the source produces.
  double source = 0;
  /// What decays. In the advective form this includes the term -u div(velocity).
  double reaction = 0;
  /// What is added to the store.
  double storage = 0;
  /// What leaves through each Boundary, in their order, then in each Region that has a value, then
  /// through unclaimed faces as `other`. Nothing leaves through a periodic one.
  std::vector<std::pair<std::string, double>> outflow;
  /// |source + all wells - reaction - storage - all outflow| over what passes: the sizes of those
  /// terms, volume by volume and step by step.
  double imbalance = 0;
  /// What enters at each Well. It is negative where more is pumped out.
  std::vector<std::pair<std::string, double>> wells = {};
};

/// Where the water of a Flow comes from and goes.
struct WaterBalance {
  /// What the recharge brings.
  double recharge = 0;
  /// What is added to the store.
  double storage = 0;
  /// What leaves through each Boundary.
  std::vector<std::pair<std::string, double>> outflow;
  /// What enters at each Well.
  std::vector<std::pair<std::string, double>> wells;
  /// As in a Balance. For a MODFLOW budget, it is that model's.
  double imbalance = 0;
};

/// The water of a problem with a Flow.
struct FlowSolution {
  /// At each vertex of the mesh. A MODFLOW budget has none.
  dealii::Vector<double> head;
  /// The Darcy flux in each cell. In the plane, its last component is 0.
  std::vector<dealii::Tensor<1, 3>> velocity;
  /// In a transient run, its terms are integrals over time.
  WaterBalance balance;
  /// The same in a unit of time. In a transient run, these and the velocity are means over the last
  /// step.
  WaterBalance rates;
};

/// A Well at one time.
struct WellState {
  /// As in the balances.
  std::string name;
  /// The water that it takes out in a unit of time, or 0.
  double pumping = 0;
  /// u of that water. While there is none, the mean of u along the well.
  double value = 0;
};

/// The work of the solvers, summed over all time steps.
struct SolverReport {
  /// The linear solver that was used last.
  std::string name;
  /// Of Krylov methods.
  unsigned int iterations = 0;
  /// Newton's steps in the repairs that keep the bounds, over all time steps.
  unsigned int nonlinear_iterations = 0;
  /// The time steps that were kept.
  unsigned int steps = 0;
  /// The norm of the last residual over that of the sizes of its terms.
  double residual = 0;
  /// How many values the repair that keeps the bounds moved by more than 1e-8 of their spread. In
  /// time, this is the most of any step.
  Index n_repaired = 0;
  /// The largest of those moves.
  double largest_repair = 0;
  /// Whether a repair did not settle, and was made with gentler limits. A warning then says so.
  bool has_eased_repair = false;
};

/// The result of a steady solve, or the state of a transient run. Every rank holds all of it.
struct Solution {
  /// The value at each vertex of the mesh.
  dealii::Vector<double> values;
  /// The values at the vertices that `monotone` and `sharp` added on edges.
  dealii::Vector<double> added_values;
  /// Problem::start_time for a steady solve.
  double time = 0;

  /// The least value, over all steps if there are any.
  double min = 0;
  /// The largest value, likewise.
  double max = 0;
  /// The data keep the true solution above this; it is infinite where they do not.
  double lower_bound = -std::numeric_limits<double>::infinity();
  /// They keep it below this.
  double upper_bound = std::numeric_limits<double>::infinity();
  /// The values, weighted by the sizes of their control volumes.
  double integral = 0;

  /// Where matter came from and went.
  Balance balance;
  /// What the solve took.
  SolverReport solver;

  /// What the solve found out, in sentences for the user: above all, that the solution has left the
  /// range to which the data confine the true one. System::warnings() are not repeated here.
  std::vector<std::string> warnings;

  /// Empty unless the problem has a Flow.
  std::optional<FlowSolution> flow = {};
  /// In the order of Balance::wells.
  std::vector<WellState> wells = {};
};

} // namespace eave
