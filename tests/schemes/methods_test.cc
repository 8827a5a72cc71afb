#include <eave/diagnostics/errors.h>
#include <eave/schemes/virtual_element.h>

#include "problems.h"

namespace eave::test {

TEST(Methods, AllPassThePatchTest) {
  for (const std::string &generator : generator_names())
    for (const std::string &method : all_methods) {
      if (method == "m-eave" && (generator == "nonconvex" || generator == "triangles"))
        continue;
      const Mesh<2> mesh = generate_mesh<2>(generator, 7);
      Problem<2> problem;
      problem.boundaries = {all_round(formula("1+x+2*y"))};
      EXPECT_LT(max_error(mesh, solve(mesh, problem, {method}), formula("1+x+2*y")), 1e-12)
          << generator << ' ' << method;
    }
}

TEST(Methods, EaveIsEafeOnTriangles) {
  const Mesh<2> mesh(moved(generate_mesh<2>("triangles", 8), [](const Point &p) {
    return Point(p[0] + 0.1 * std::sin(5 * p[1]), p[1] + 0.3 * p[0] * p[0]);
  }));
  Problem<2> problem;
  problem.diffusion = formula("0.1*(1+x)");
  problem.velocity = wind("1+y; x-0.3");
  problem.source = formula("1+x*y");
  problem.boundaries = {all_round(formula("x-y"))};
  dealii::Vector<double> difference = solve(mesh, problem, {"eave"}).values;
  difference -= solve(mesh, problem, {"eafe"}).values;
  EXPECT_LT(difference.linfty_norm(), 1e-12);
}

TEST(Methods, MonotoneIsExactForExample1OnGrids) {
  for (const char *generator : {"squares", "triangles"}) {
    const Mesh<2> mesh = generate_mesh<2>(generator, 16);
    EXPECT_LT(max_error(mesh, solve(mesh, example_1()), example_1_solution()), 1e-13);
  }
}

TEST(Methods, AllConvergeAtSecondOrderWithEveryTerm) {
  // u = sin(x + 2 y) with b - a grad(potential) = (1 + x - a y, 1 - a x), whose divergence is 1.
  Problem<2> problem;
  problem.diffusion = 0.5;
  problem.velocity = wind("1+x; 1");
  problem.potential = formula("x*y");
  problem.reaction = formula("1+y");
  problem.source = formula("(2.5+1+1+y)*sin(x+2*y) + (1+x-0.5*y + 2*(1-0.5*x))*cos(x+2*y)");
  problem.boundaries = {all_round(formula("sin(x+2*y)")),
                        side("right", Type::neumann, formula("0.5*cos(x+2*y)")),
                        side("bottom", Type::flux, formula("-cos(x+2*y) + (1-0.5*x)*sin(x+2*y)")),
                        {"top", Type::robin, formula("cos(x+2*y) + 2*sin(x+2*y)"), {"top"}, 2.}};
  for (const Form form : {Form::conservative, Form::advective}) {
    problem.form = form;
    problem.reaction = formula(form == Form::advective ? "2+y" : "1+y");
    for (const std::string &method : all_methods) {
      std::vector<double> errors;
      for (const unsigned int n : {12, 24}) {
        const Mesh<2> mesh = generate_mesh<2>("squares", n);
        const System<2> system(mesh, problem, {method});
        const Solution solution = solve(system);
        // In the maximum norm, linear elements lose a logarithm at the corners.
        errors.push_back(compute_errors(system, solution, formula("sin(x+2*y)")).l2);
        EXPECT_LT(solution.balance.imbalance, 1e-13) << method;
      }
      EXPECT_GT(std::log2(errors[0] / errors[1]), 1.7) << method;
    }
  }
}

TEST(Methods, ARegisteredSchemeIsAssembledLikeTheOthers) {
  register_method<2>("own-eave", [](const Mesh<2> &mesh, Index cell, const AddWeight &add) {
    VirtualElement<2> element;
    element.reinit(mesh, cell);
    for (unsigned int i = 0; i < element.n_corners(); ++i)
      for (unsigned int j = 0; j < i; ++j)
        add(j, i, -element.stiffness(i, j));
  });
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 6);
  EXPECT_EQ(solve(mesh, example_1(), {"own-eave"}).values,
            solve(mesh, example_1(), {"eave"}).values);

  const CellWeights<2> stray = [](const Mesh<2> &, Index, const AddWeight &add) { add(0, 99, 1); };
  EXPECT_SAYS(message_of<InputError>([&] { register_method<2>("eave", stray); }),
              "already a method 'eave'");
  register_method<2>("stray", stray);
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, example_1(), {"stray"}); }),
              "corners 0 and 99 of cell 0");
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, example_1(), {"monotonic"}); }),
              "Did you mean 'monotone'");
}

TEST(Methods, BadCoefficientsAreNamedWithAPoint) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 2);
  const auto message = [&](const auto &spoil) {
    Problem<2> problem = layer_at_right();
    spoil(problem);
    return message_of<InputError>([&] { solve(mesh, problem); });
  };
  EXPECT_SAYS(message([](auto &p) { p.source = formula("sqrt(x-2)"); }),
              "Equation/Source is not finite at (0, 0)");
  EXPECT_SAYS(message([](auto &p) { p.diffusion = formula("x-0.3"); }),
              "Equation/Diffusion is negative at (0, 0): -0.3");
  EXPECT_SAYS(message([](auto &p) { p.velocity = wind("1/x; 0"); }),
              "Equation/Velocity is not finite at (0, 0)");
  EXPECT_SAYS(message([](auto &p) { p.boundaries[1].value = formula("1/x"); }),
              "Boundary left/Value is not finite");
  EXPECT_SAYS(message([](auto &p) { p.boundaries[1].parts = {"lfet"}; }),
              "Boundary left/Parts: Unknown");
  EXPECT_SAYS(message([](auto &p) {
                p.regions = {{"clay", {"all"}, {}, -1.}};
              }),
              "Region clay/Diffusion is negative");
}

} // namespace eave::test
