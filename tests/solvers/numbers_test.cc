#include <eave/diagnostics/monotonicity.h>

#include "problems.h"

namespace eave::test {

TEST(Numbers, TheLayerLiesDownstream) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  Problem<2> problem = layer_at_right();
  for (const char *method : {"monotone", "m-eave", "eafe"}) {
    const Solution solution = solve(mesh, problem, {method});
    EXPECT_NEAR(value_at(mesh, solution, {0.5, 0.5}), 4.539787e-5, 1e-11) << method;
    EXPECT_NEAR(value_at(mesh, solution, {0.75, 0.25}), 6.737945e-3, 1e-9) << method;
  }
  // With the solution all round, the diagonal couplings of eave are exact too.
  const auto exact = formula("(exp(20*x)-1)/(exp(20)-1)");
  problem.boundaries = {all_round(exact)};
  EXPECT_LT(max_error(mesh, solve(mesh, problem, {"eave"}), exact), 1e-14);
}

TEST(Numbers, VanishingDiffusionAndVanishingVelocityReachTheirLimits) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  EXPECT_EQ(max_error(mesh, solve(mesh, layer_at_right(1e-300)), formula("x == 1")), 0);
  EXPECT_LT(max_error(mesh, solve(mesh, layer_at_right(0.05, 1e-14)), formula("x")), 1e-13);
}

TEST(Numbers, TheSameObjectsSolveAgainAfterAChange) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  Problem<2> problem = layer_at_right();
  EXPECT_NEAR(value_at(mesh, solve(mesh, problem), {0.5, 0.5}), 4.539787e-5, 1e-11);
  problem.diffusion = 0.25;
  EXPECT_NEAR(value_at(mesh, solve(mesh, problem), {0.5, 0.5}), 0.119203, 1e-6);
  dealii::Functions::ConstantFunction<2> diffusion(0.05);
  problem.diffusion = diffusion;
  EXPECT_NEAR(value_at(mesh, solve(mesh, problem), {0.5, 0.5}), 4.539787e-5, 1e-11);
}

TEST(Numbers, BoundedMethodsStayInRangeAndTheOthersSayThatTheyDoNot) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 16);
  Problem<2> problem;
  problem.diffusion = 1e-6;
  problem.velocity = Vector({2, 1});
  problem.boundaries = {all_round(2.), side("left", Type::dirichlet, 300.)};
  for (const auto &[method, slack] : {std::pair("monotone", 1e-12), std::pair("sharp", 3e-6)}) {
    const Solution solution = solve(mesh, problem, {method});
    EXPECT_GE(solution.min, 2 - slack);
    EXPECT_LE(solution.max, 300 + slack);
    EXPECT_TRUE(solution.warnings.empty());
  }
  for (const char *method : {"fe", "supg"}) {
    const Solution solution = solve(mesh, problem, {method});
    EXPECT_EQ(solution.upper_bound, 300);
    EXPECT_SAYS(solution.warnings.at(0), "an overshoot of");
  }
}

TEST(Numbers, ScalesDoNotMatter) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8, {0, 0}, {1e-8, 1e-8});
  for (const double value : {1e24, 1e-24})
    for (const SolverType type : {SolverType::direct, SolverType::iterative}) {
      const System<2> system(mesh, layer_at_right(1e-20, 2e-11, value));
      EXPECT_NEAR(value_at(mesh, solve(system, {type}), {0.75e-8, 0.5e-8}) / value, 6.737945e-3,
                  1e-9);
      EXPECT_TRUE(check_monotonicity(system).maximum_principle);
    }
}

TEST(Numbers, RotationAndOffsetDoNotMatter) {
  const Mesh<2> mesh = generate_mesh<2>("voronoi", 8);
  const auto turn = [](const Vector &v) {
    return Vector({0.6 * v[0] - 0.8 * v[1], 0.8 * v[0] + 0.6 * v[1]});
  };
  const Point origin(5e5, 4e6);
  const Mesh<2> far(moved(mesh, [&](const Point &p) { return origin + 1000 * turn(p); }));
  Problem<2> near_problem, far_problem;
  near_problem.diffusion = 0.01;
  near_problem.velocity = Vector({1, 0.3});
  near_problem.boundaries = {all_round(formula("x*x"))};
  far_problem.diffusion = 10.;
  far_problem.velocity = turn(Vector({1, 0.3}));
  far_problem.boundaries = {all_round([&](const Point &p) {
    return std::pow((p - origin) * turn(Vector({1e-3, 0})), 2);
  })};
  for (const std::string &method : all_methods) {
    dealii::Vector<double> difference = solve(mesh, near_problem, {method}).values;
    difference -= solve(far, far_problem, {method}).values;
    EXPECT_LT(difference.linfty_norm(), 1e-7) << method;
  }
}

TEST(Numbers, ARecirculatingWindKeepsAConstant) {
  Problem<2> problem;
  problem.diffusion = 1e-5;
  problem.velocity = glazing_wind();
  problem.boundaries = {all_round(293.)};
  for (const auto &[generator, n] :
       {std::pair("lloyd", 16), {"nonconvex", 32}, {"voronoi", 64}, {"squares", 256}}) {
    const Mesh<2> mesh = generate_mesh<2>(generator, n, {-1, -1}, {1, 1});
    const System<2> system(mesh, problem);
    EXPECT_LT(max_error(mesh, solve(system), 293.), 293e-9) << generator;
    EXPECT_TRUE(check_monotonicity(system).maximum_principle) << generator;
  }
}

TEST(Numbers, SolutionsStayRightHoweverBadTheConditioning) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 16);
  const auto expect_right = [&](const Problem<2> &problem, const char *exact) {
    for (const char *method : {"monotone", "sharp"}) {
      const Solution solution = solve(mesh, problem, {method});
      for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
        ASSERT_NEAR(solution.values[vertex] / formula(exact).value(mesh.vertex(vertex)), 1, 1e-9)
            << exact << ' ' << method;
      if (problem.velocity.constant() != Vector())
        break; // sharp is not exact for exponentials
    }
  };
  expect_right(channel(0.025, 1, {side("left", Type::dirichlet, 1.)}), "exp(40*x)");
  expect_right(channel(0.005, 1, {side("left", Type::neumann), side("right", Type::dirichlet, 1.)}),
               "1");
  Problem<2> well = channel(1, 0, {side("left", Type::dirichlet, 1.)});
  well.potential = formula("-60*sin(pi*x)");
  expect_right(well, "exp(60*sin(pi*x))");
  Problem<2> contrast = channel(1, 0, {side("left", Type::dirichlet, 1.)});
  contrast.regions = {{"clay", {"all"}, [](const Point &p) { return p[0] < 0.5; }, 1e-14}};
  expect_right(contrast, "1");
}

TEST(Numbers, TinyEdgesCostNoDigits) {
  MeshDescription<2> description;
  description.points = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.4, 0.5}, {0.4 + 1e-13, 0.5 + 2e-14}};
  description.add_cell({0, 1, 5, 4});
  description.add_cell({1, 2, 5});
  description.add_cell({2, 3, 4, 5});
  description.add_cell({3, 0, 4});
  const Mesh<2> mesh(description);
  Problem<2> problem;
  problem.boundaries = {all_round(formula("x+2*y"))};
  for (const SolverType type : {SolverType::direct, SolverType::automatic})
    EXPECT_LT(max_error(mesh, solve(mesh, problem, {}, {type}), formula("x+2*y")), 1e-11);
}

} // namespace eave::test
