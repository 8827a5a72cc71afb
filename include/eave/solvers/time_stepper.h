#pragma once

#include <eave/solvers/solve.h>

namespace eave {

/// Advances a system in time from Problem::initial_value at Problem::start_time. Where the matrix
/// is an M-matrix, as always for `monotone` and `sharp`, a step of any size keeps the bounds. Every
/// step keeps the mass. Functions throw like solve().
template <int dim>
class TimeStepper {
public:
  /// Shares the system, whose mesh must outlive the stepper.
  explicit TimeStepper(const System<dim> &system, const SolverOptions &options = {});
  /// Takes over a run.
  TimeStepper(TimeStepper &&) noexcept;
  /// Takes over a run.
  TimeStepper &operator=(TimeStepper &&) noexcept;
  ~TimeStepper();

  /// Takes one step of this size. Where the data jump or turn quickly within it, it is done in
  /// parts.
  void advance(double step);

  /// Takes one step towards `end`, of a size chosen for accuracy. The last lands on `end` exactly.
  void advance_towards(double end);

  /// Times that steps, or the parts of a step of a given size, land on. Jumps in a formula need
  /// none.
  void set_stops(const std::vector<double> &times);

  /// Those, the rows of the tables that take t, and the times of a MODFLOW budget, ascending.
  const std::vector<double> &stops() const;

  /// Replaces the values at the mesh's vertices, as operator splitting needs. Dirichlet vertices
  /// keep theirs, and periodic images take their mean. The balance does not count the change.
  void set_values(const dealii::Vector<double> &values);

  /// The end of the last step.
  double time() const;

  /// The state now.
  Solution solution() const;

  /// The state at a time within the last step, by linear interpolation, which keeps bounds and
  /// mass.
  Solution solution_at(double earlier_time) const;

private:
  class Implementation;
  std::unique_ptr<Implementation> implementation;
};

} // namespace eave
