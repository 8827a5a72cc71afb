#include "problems.h"

namespace eave::test {

TEST(Physics, WithoutDiffusionTheInflowIsCarriedAlong) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  const auto profile = formula("y*(1-y)");
  const Problem<2> problem =
      channel(0, 1, {side("left", Type::dirichlet, profile), side("right", Type::outflow)});
  for (const char *method : {"monotone", "sharp"})
    EXPECT_LT(max_error(mesh, solve(mesh, problem, {method}), profile), 1e-15) << method;
}

TEST(Physics, WhatASourceGivesLeavesDownstream) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 16);
  Problem<2> problem = channel(1e-9, 1, {side("right", Type::outflow)});
  problem.source = 2.;
  for (const char *method : {"monotone", "sharp", "m-eave", "supg"}) {
    const Solution solution = solve(mesh, problem, {method});
    EXPECT_LT(max_error(mesh, solution, formula("2*x")), 4. / 16) << method;
    EXPECT_NEAR(outflow(solution, "right"), 2, 1e-13) << method;
    EXPECT_EQ(outflow(solution, "all"), 0) << method;
  }
}

TEST(Physics, AnOpenEndPassesMatterAndASealedOneHeapsItUp) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  const Boundary<2> inlet = side("left", Type::dirichlet, 1.);
  EXPECT_LT(
      max_error(mesh, solve(mesh, channel(0.5, 1, {inlet, side("right", Type::outflow)})), 1.),
      1e-14);
  const Solution sealed = solve(mesh, channel(0.5, 1, {inlet}));
  EXPECT_LT(max_error(mesh, sealed, formula("exp(2*x)")), 1e-13);
  EXPECT_TRUE(sealed.warnings.empty());
}

TEST(Physics, DirichletSidesReportWhatPassesThem) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 4);
  const Solution solution = solve(
      mesh, channel(0.25, 1, {side("left", Type::dirichlet, 1.), side("right", Type::dirichlet)}));
  EXPECT_NEAR(outflow(solution, "left"), -1.018657, 1e-6);
  EXPECT_NEAR(outflow(solution, "right"), 1.018657, 1e-6);
}

TEST(Physics, TheLaterDirichletSectionHasTheCorner) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 2);
  Problem<2> problem;
  problem.boundaries = {side("left", Type::dirichlet, 1.), side("top", Type::dirichlet, 2.),
                        side("bottom", Type::neumann)};
  const Solution solution = solve(mesh, problem);
  EXPECT_EQ(value_at(mesh, solution, {0, 1}), 2);
  EXPECT_EQ(value_at(mesh, solution, {0, 0}), 1);
  EXPECT_EQ(solution.balance.outflow.back().first, "other");
}

TEST(Physics, LinearSolutionsAreExactWithEveryKindOfData) {
  const auto exact = formula("1+2*x+3*y");
  Problem<2> problem;
  problem.diffusion = 2.;
  problem.boundaries = {
      side("left", Type::dirichlet, exact),
      side("right", Type::neumann, 4.),
      side("bottom", Type::flux, -6.),
      {"top", Type::robin, formula("6+(5+x)*(1+2*x+3*y)"), {"top"}, formula("5+x")}};
  for (const std::string generator : {"voronoi", "nonconvex"})
    for (const std::string method : {"monotone", "sharp", "eave", "m-eave", "eafe"}) {
      const Mesh<2> mesh = generate_mesh<2>(generator, 6);
      if (method != "m-eave" || generator == "voronoi") {
        EXPECT_LT(max_error(mesh, solve(mesh, problem, {method}), exact), 1e-12)
            << generator << method;
      }
    }
}

TEST(Physics, PiecewiseLinearSolutionsAreExactAcrossAnInterface) {
  // Two non-convex meshes side by side, whose vertices on x = 1 do not match.
  MeshDescription<2> halves =
      moved(generate_mesh<2>("nonconvex", 3), [](const Point &p) { return p; });
  const MeshDescription<2> right = moved(generate_mesh<2>("nonconvex", 5), [](const Point &p) {
    return p + Vector({1, 0});
  });
  for (const Index vertex : right.cell_vertices)
    halves.cell_vertices.push_back(vertex + halves.points.size());
  const Index n_corners = halves.cell_offsets.back();
  for (std::size_t k = 1; k < right.cell_offsets.size(); ++k)
    halves.cell_offsets.push_back(n_corners + right.cell_offsets[k]);
  halves.points.insert(halves.points.end(), right.points.begin(), right.points.end());
  const Mesh<2> mesh(halves);

  const auto exact = formula("y + if(x < 1, x, 1 + (x-1)/100)");
  Problem<2> problem;
  problem.boundaries = {all_round(exact), side("right", Type::neumann, 1.)};
  problem.regions = {{"metal", {"all"}, [](const Point &p) { return p[0] > 1; }, 100.}};
  for (const char *method : {"monotone", "eave", "eafe", "fe"})
    EXPECT_LT(max_error(mesh, solve(mesh, problem, {method}), exact), 1e-12) << method;

  problem.regions[0].source = 3.;
  problem.regions[0].diffusion = formula("100+x");
  for (const char *method : {"monotone", "eave", "fe"})
    EXPECT_NEAR(solve(mesh, problem, {method}).balance.source, 3, 1e-12) << method;
}

TEST(Physics, TheEquilibriumOfAPotentialIsExactOverManyOrdersOfMagnitude) {
  const Mesh<2> mesh = generate_mesh<2>("voronoi", 10);
  const auto equilibrium = formula("exp(-30*x*x - sin(3*y))");
  Problem<2> problem = channel(1, 0, {side("left", Type::dirichlet, equilibrium)});
  problem.diffusion = formula("1+y");
  problem.potential = formula("30*x*x + sin(3*y)");
  for (const char *method : {"monotone", "sharp", "m-eave"}) {
    const Solution solution = solve(mesh, problem, {method});
    for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
      ASSERT_NEAR(solution.values[vertex] / equilibrium.value(mesh.vertex(vertex)), 1, 1e-10)
          << method;
  }
}

TEST(Physics, TheAdvectiveFormKeepsAConstantWhereTheConservativeOneThinsIt) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 16);
  Problem<2> problem =
      channel(1e-4, 0, {side("left", Type::dirichlet, 1.), side("right", Type::outflow)});
  problem.velocity = wind("1+x; 0");
  EXPECT_LT(max_error(mesh, solve(mesh, problem), formula("1/(1+x)")), 0.05);
  problem.form = Form::advective;
  for (const std::string &method : all_methods)
    EXPECT_LT(max_error(mesh, solve(mesh, problem, {method}), 1.), 1e-11) << method;
}

TEST(Physics, AJumpInTheVelocityCountsAsDivergence) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 16);
  Problem<2> problem =
      channel(1e-4, 0, {side("left", Type::dirichlet, 1.), side("right", Type::outflow)});
  problem.velocity = wind("if(x < 0.47, 1, 0.2); 0");
  EXPECT_NEAR(value_at(mesh, solve(mesh, problem), {1, 0.5}), 5, 1e-10);
  problem.incompressible = Incompressible::yes;
  EXPECT_SAYS(solve(mesh, problem).warnings.at(0), "differ by 66.7 %");
}

TEST(Physics, ANoisySampledVelocityStaysBoundedAndConservative) {
  const Mesh<2> mesh = generate_mesh<2>("voronoi", 12);
  std::mt19937 random(3);
  Problem<2> problem = channel(
      1e-6, 0, {side("left", Type::dirichlet, formula("y > 0.5")), side("right", Type::outflow)});
  for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    problem.sampled_velocity.emplace_back(
        Vector({uniform(random, 0.5, 1.5), uniform(random, -0.3, 0.3)}));
  const Solution solution = solve(mesh, problem);
  EXPECT_GE(solution.min, -1e-13);
  EXPECT_LE(solution.max, 1 + 1e-13);
  EXPECT_LT(solution.balance.imbalance, 1e-14);
  problem.incompressible = Incompressible::no;
  EXPECT_GT(solve(mesh, problem).max, 1.1);
  problem.incompressible = Incompressible::yes;
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, problem, {"supg"}); }),
              "'supg' does not have");
}

} // namespace eave::test
