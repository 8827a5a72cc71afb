#include "solvers/groundwater/aquifers.h"

namespace eave::test {
namespace {

TEST(Wells, ASupplyActsWhereItIs) {
  // With diffusion alone, the share that leaves on the right is the source's x.
  for (const std::string &method : all_methods) {
    Problem<2> problem =
        channel(1, 0, {side("left", Type::dirichlet), side("right", Type::dirichlet)});
    problem.wells = {{"leak", {Point(0.3137, 0.77)}, 0., 0., 2.}};
    const Solution solution = solve(
        generate_mesh<2>(method == "m-eave" ? "hexagons" : "nonconvex", 5), problem, {method});
    EXPECT_NEAR(term(solution.balance.wells, "leak"), 2, 1e-14) << method;
    EXPECT_NEAR(term(solution.balance.outflow, "right"), 2 * 0.3137,
                method == "m-eave" ? 0.05 : 1e-10)
        << method;
  }
  Problem<3> problem = across_x();
  problem.boundaries[1].value = 0.;
  problem.wells = {{"line", {Point3(0.1, 0.2, 0), Point3(0.5, 0.9, 1)}, 0., 0., 1.}};
  EXPECT_NEAR(term(solve(generate_mesh<3>("voronoi", 3), problem).balance.outflow, "right"), 0.3,
              1e-9);
}

TEST(Wells, AScreenDrawsOnLayersByTheirTransmissivity) {
  // The upper layer brings 1, and the lower one 0.
  Problem<3> problem = aquifer<3>(1.);
  problem.flow.value().conductivity_tensor =
      in_body("z > 0.75 ? 6 : 1; 0; 0; 0; z > 0.75 ? 6 : 1; 0; 0; 0; 0");
  problem.diffusion = 0.;
  problem.boundaries = {with_head<3>("left", 0.)};
  problem.boundaries[0].value = in_body("z > 0.6");
  problem.wells = {{"pump", {Point3(0.6, 0.4, 0), Point3(0.6, 0.4, 1)}, -3.}};
  const Solution solution = solve(generate_mesh<3>("cubes", 4), problem);
  // The vertices at z = 0.75 and above have half of the third layer.
  EXPECT_NEAR(solution.wells.at(0).value, (1.5 + 0.125) / (1.5 + 0.75), 1e-6);
  EXPECT_NEAR(solution.wells.at(0).pumping, 3, 1e-12);
  EXPECT_NEAR(term(solution.balance.wells, "pump"), -3 * solution.wells.at(0).value, 1e-12);
}

TEST(Wells, NoWaterLeapsABarrierWithinTheCell) {
  Problem<2> problem = aquifer<2>(formula("abs(x - 0.55) < 0.01 ? 1e-8 : 1"));
  problem.boundaries[0].head = 0.;
  problem.wells = {{"in", {Point(0.53, 0.47)}, 1., 1.}};
  const FlowSolution flow = solve(generate_mesh<2>("squares", 10), problem).flow.value();
  EXPECT_LT(term(flow.balance.outflow, "right"), 1e-6);
  EXPECT_LT(flow.head.linfty_norm(), 1.5);
}

TEST(Wells, ARateInTimeBringsItsIntegral) {
  const FieldData data({{"rate", DataTable({0.1, 0.13, 0.7}, {5, -1, 0}, Interpolation::step)}});
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 6);
  for (const bool has_flow : {true, false}) {
    Problem<2> problem = aquifer<2>(1., 2);
    if (!has_flow) {
      problem.flow.reset();
      problem.velocity = Vector({1, 0});
      problem.boundaries = {side("all", Type::open, 2.)};
    }
    problem.initial_value = 2.;
    problem.wells = {{"both", {Point(0.4, 0.6)}, Expression<2>("rate(t)", 1, {}, data), 2.}};
    const Solution solution = run_until(1, 2, mesh, problem);
    expect_constant(solution, 2, has_flow ? "Flow" : "given");
    EXPECT_NEAR(term(solution.balance.wells, "both"), 2 * (5 * 0.13 - 0.57), 1e-10);
  }
}

TEST(Wells, AGivenVelocityIsMadeToCarryTheirWater) {
  Problem<2> problem = channel(1e-3, 1, {side("left", Type::open), side("right", Type::open)});
  problem.wells = {{"in", {Point(0.31, 0.52)}, 0.5, 1.}};
  const Mesh<2> mesh = generate_mesh<2>("triangles", 12);
  for (const std::string method : {"monotone", "sharp", "eafe"}) {
    const Solution solution = solve(mesh, problem, {method});
    EXPECT_LE(solution.max, 1 + 1e-12) << method;
    EXPECT_GT(solution.max, 0.9) << method;
    EXPECT_NEAR(term(solution.balance.outflow, "right"), 0.5, 1e-6) << method;
  }
  problem.incompressible = Incompressible::no;
  EXPECT_SAYS(solve(mesh, problem).warnings.at(0), "miss their rates");

  problem = channel(1, 0, {});
  problem.wells = {{"pump", {Point(0.5, 0.5)}, -1.}};
  EXPECT_SAYS(message_of<SolveError>([&] { solve(mesh, problem); }), "nowhere to come from");
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, problem, {"supg"}); }),
              "Well pump/Rate needs flows along edges");
}

TEST(Wells, MustLieInTheMesh) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 3);
  Problem<2> problem = aquifer<2>(1.);
  problem.wells = {{"far", {Point(1.01, 0.5)}, -1.}};
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, problem); }),
              "Well far/Position: The point (1.01, 0.5) lies outside the mesh");
  problem.wells[0].position = {Point(0.5, 0.5), Point(0.5, 2.5)};
  const Solution solution = solve(mesh, problem);
  EXPECT_SAYS(solution.warnings.at(0), "75 % of its length outside");
  EXPECT_NEAR(term(solution.flow.value().balance.wells, "far"), -1, 1e-14);
  problem.wells[0].position.clear();
  EXPECT_SAYS(message_of<InputError>([&] { solve(mesh, problem); }), "Position is empty");
}

} // namespace
} // namespace eave::test
