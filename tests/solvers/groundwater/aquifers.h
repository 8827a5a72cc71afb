#pragma once

#include "solvers/cells/bodies.h"

namespace eave::test {

inline const std::vector<std::string> bounded_methods = {"monotone", "sharp"};

/// A side on which the head is held, and through which the water brings this value.
template <int dim>
Boundary<dim> with_head(const std::string &name, const Coefficient<dim> &head, double value = 0) {
  Boundary<dim> boundary{name, Type::open, value, {name}};
  boundary.head = head;
  return boundary;
}

/// A head of 1 on the left and of 0 on the right.
template <int dim>
Problem<dim> aquifer(const Coefficient<dim> &conductivity, double value = 1) {
  Problem<dim> problem;
  problem.diffusion = 1e-3;
  problem.flow.emplace().conductivity = conductivity;
  problem.boundaries = {with_head<dim>("left", 1., value), with_head<dim>("right", 0., value)};
  return problem;
}

inline double term(const std::vector<std::pair<std::string, double>> &terms,
                   const std::string &name) {
  for (const auto &[own, amount] : terms)
    if (own == name)
      return amount;
  ADD_FAILURE() << "no term is called " << name;
  return std::nan("");
}

template <int dim>
double sampled(const Mesh<dim> &mesh, const dealii::Vector<double> &values,
               const dealii::Point<dim> &point) {
  return locate(mesh, {point})[0].value().value(values);
}

/// With steps of its own if `n_steps` is 0.
template <int dim>
Solution run_until(double end, unsigned int n_steps, const Mesh<dim> &mesh,
                   const Problem<dim> &problem, const std::string &method = "monotone") {
  TimeStepper<dim> stepper(System<dim>(mesh, problem, {method}));
  for (unsigned int step = 0; step < n_steps; ++step)
    stepper.advance((end - problem.start_time) / n_steps);
  while (n_steps == 0 && stepper.time() < end)
    stepper.advance_towards(end);
  return stepper.solution();
}

inline void expect_constant(const Solution &solution, double value, const std::string &label) {
  EXPECT_NEAR(solution.min, value, 1e-10 * value) << label;
  EXPECT_NEAR(solution.max, value, 1e-10 * value) << label;
  EXPECT_LT(solution.balance.imbalance, 1e-9) << label;
}

} // namespace eave::test
