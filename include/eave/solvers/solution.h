#pragma once

#include <deal.II/lac/vector.h>

#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace eave {

/// Where matter comes from and goes, by the scheme's own fluxes. In a transient run the terms are
/// integrals over time.
struct Balance {
  double source = 0;
  /// In the advective form this includes the term -u div(velocity).
  double reaction = 0;
  double storage = 0;
  /// What leaves through each Boundary, in their order, then through unclaimed faces as `other`.
  std::vector<std::pair<std::string, double>> outflow;
  /// |source - reaction - storage - all outflow| over the turnover.
  double imbalance = 0;
};

/// The work of the solvers, summed over all time steps.
struct SolverReport {
  std::string name;
  unsigned int iterations = 0;
  unsigned int nonlinear_iterations = 0;
  unsigned int steps = 0;
  /// The norm of the last residual over that of the sizes of its terms.
  double residual = 0;
};

/// The result of a steady solve, or the state of a transient run. Every rank holds all of it.
struct Solution {
  /// The value at each vertex of the mesh.
  dealii::Vector<double> values;
  /// The values at the vertices that `monotone` and `sharp` added on edges.
  dealii::Vector<double> added_values;
  double time = 0;

  /// The extremes, over all steps if there are any.
  double min = 0;
  double max = 0;
  /// The range to which the data confine the true solution; infinite where they do not.
  double lower_bound = -std::numeric_limits<double>::infinity();
  double upper_bound = std::numeric_limits<double>::infinity();
  /// The values, weighted by their lumped areas.
  double integral = 0;

  Balance balance;
  SolverReport solver;

  /// What the solve found out, in sentences for the user: above all, that the solution has left the
  /// range to which the data confine the true one. System::warnings() are not repeated here.
  std::vector<std::string> warnings;
};

} // namespace eave
