#include <eave/solvers/time_stepper.h>

#include "base/words.h"
#include "solvers/api/system_data.h"
#include "solvers/time/integrator.h"

namespace eave {

template <int dim>
class TimeStepper<dim>::Implementation {
public:
  Implementation(const System<dim> &of_system, const SolverOptions &options)
      : system(of_system), integrator(system.implementation().discrete, options) {}

  /// Keeps alive what the integrator refers to.
  const System<dim> system;
  TimeIntegrator integrator;
};

template <int dim>
TimeStepper<dim>::TimeStepper(const System<dim> &system, const SolverOptions &options)
    : implementation(std::make_unique<Implementation>(system, options)) {}

template <int dim>
TimeStepper<dim>::TimeStepper(TimeStepper &&) noexcept = default;
template <int dim>
TimeStepper<dim> &TimeStepper<dim>::operator=(TimeStepper &&) noexcept = default;
template <int dim>
TimeStepper<dim>::~TimeStepper() = default;

template <int dim>
void TimeStepper<dim>::advance(double step) {
  implementation->integrator.advance(step);
}

template <int dim>
void TimeStepper<dim>::advance_towards(double end) {
  implementation->integrator.advance_towards(end);
}

template <int dim>
void TimeStepper<dim>::set_stops(const std::vector<double> &times) {
  implementation->integrator.set_stops(times);
}

template <int dim>
const std::vector<double> &TimeStepper<dim>::stops() const {
  return implementation->integrator.stops();
}

template <int dim>
void TimeStepper<dim>::set_values(const dealii::Vector<double> &values) {
  const SystemData &data = implementation->system.implementation();
  const Index n_vertices = data.posed.view.n_vertices();
  if (values.size() != n_vertices ||
      !std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }))
    throw InputError("set_values needs a finite value for each of the mesh's " +
                     counted(n_vertices, "vertex", "vertices") + ".");
  implementation->integrator.set_values(data.volumes.from_vertices(
      [&](Index vertex) { return data.posed.interpolate(values, vertex); }));
}

template <int dim>
double TimeStepper<dim>::time() const {
  return implementation->integrator.time();
}

template <int dim>
Solution TimeStepper<dim>::solution() const {
  return implementation->integrator.solution();
}

template <int dim>
Solution TimeStepper<dim>::solution_at(double earlier_time) const {
  return implementation->integrator.solution_at(earlier_time);
}

template class TimeStepper<2>;
template class TimeStepper<3>;

} // namespace eave
