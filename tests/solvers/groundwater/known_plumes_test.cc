#include "solvers/groundwater/aquifers.h"

// Closed solutions of the dispersion equation. Each value must be met within 2 % of the largest.
namespace eave::test {
namespace {

template <int dim>
void expect_values(const Mesh<dim> &mesh, const Solution &solution,
                   const std::vector<std::pair<dealii::Point<dim>, double>> &known) {
  for (const auto &[point, value] : known)
    EXPECT_NEAR(sampled(mesh, solution.values, point), value, 0.02 * known[0].second) << point;
  EXPECT_GE(solution.min, 0);
}

TEST(KnownPlumes, OfAPointSourceInAFlowTurnedAgainstTheMesh) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 48, {-60, -60}, {260, 180});
  const auto turned = [](double x, double y) {
    return Point(x * std::cos(pi / 6) - y / 2, x / 2 + y * std::cos(pi / 6));
  };
  Problem<2> problem = aquifer<2>(0.25);
  problem.boundaries = {with_head<2>("all", formula("-x*cos(pi/6) - y/2"))};
  problem.diffusion = 0.;
  problem.dispersivity = {10., 1.};
  problem.storage = 0.5;
  problem.reaction = 5e-4;
  problem.wells = {{"leak", {Point(0, 0)}, 0., 0., 10.}};
  expect_values(mesh, solve(mesh, problem, {"sharp"}),
                {{turned(50, 0), 1.3618}, {turned(200, 0), 0.5227}, {turned(100, 20), 0.3167}});
  expect_values(mesh, run_until(300, 30, mesh, problem, "sharp"),
                {{turned(50, 0), 1.3311}, {turned(200, 0), 0.1085}, {turned(100, 20), 0.24}});
}

TEST(KnownPlumes, OfAPointSourceInThreeDimensions) {
  // A quarter, between two planes of symmetry.
  const Mesh<3> mesh = extrude_mesh(
      generate_mesh<2>("squares", 20, {-30, 0}, {150, 50}), 14, [](const Point &) { return 0.; },
      [](const Point &) { return 14.; });
  Problem<3> problem;
  problem.velocity = Vector3({0.25, 0, 0});
  problem.diffusion = 0.;
  problem.dispersivity = {10., 1., 0.1};
  problem.reaction = 5e-4;
  problem.boundaries = {face("left", Type::open)};
  problem.wells = {{"leak", {Point3(0, 0, 0)}, 0., 0., 2.5}};
  expect_values(mesh, solve(mesh, problem, {"sharp"}),
                {{{50, 0, 0}, 0.18251}, {{100, 20, 0}, 0.02699}, {{100, 10, 5}, 0.0307}});
}

TEST(KnownPlumes, OfAnInjection) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 48, {-120, -120}, {120, 120});
  const Point well(1.3, -0.9);
  for (const std::string way : {"by a Flow", "by its own field", "at rest"}) {
    SCOPED_TRACE(way);
    Problem<2> problem;
    problem.diffusion = 0.;
    problem.dispersivity = {10., 1.};
    problem.storage = 0.3;
    problem.boundaries = {side("all", Type::open)};
    problem.wells = {{"in", {well}, 100., 1.}};
    if (way == "by a Flow") {
      problem.flow.emplace();
      problem.boundaries[0].head = formula("-25/pi * log((x - 1.3)^2 + (y + 0.9)^2)");
    } else if (way == "by its own field") {
      problem.velocity = wind(
          "50/pi * (x - 1.3) / ((x - 1.3)^2 + (y + 0.9)^2); 50/pi * (y + 0.9) / ((x - 1.3)^2 + (y "
          "+ 0.9)^2)");
    }
    const Solution solution = run_until(27, 27, mesh, problem);
    expect_values(mesh, solution,
                  {{well + Point(20, 0), 0.9308},
                   {well + Point(0, 40), 0.7069},
                   {well + Point(-36, 48), 0.3115},
                   {well + Point(0, -80), 0.0521}});
    EXPECT_LE(solution.max, 1);
  }
}

TEST(KnownPlumes, OfAPuff) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 66, {0.1, 0.15}, {0.95, 0.8});
  Problem<2> problem;
  problem.velocity = Vector({std::cos(pi / 6), 0.5});
  problem.diffusion = 0.;
  problem.dispersivity = {0.01, 0.0005};
  problem.boundaries = {side("all", Type::open)};
  problem.initial_value = formula("exp(-((x - 0.3)^2 + (y - 0.35)^2) / (2 * 0.04^2))");
  expect_values(mesh, run_until(0.4, 80, mesh, problem, "sharp"),
                {{{0.64641, 0.55}, 0.3651}, {{0.6, 0.6}, 0.1194}, {{0.7, 0.45}, 0.0147}});
}

TEST(KnownPlumes, AcrossTheGrid) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 85, {155, 155}, {1005, 1005});
  Problem<2> problem = aquifer<2>(0.14);
  problem.boundaries = {with_head<2>("all", formula("-(x + y) / sqrt(2)"))};
  problem.diffusion = 0.;
  problem.dispersivity = {2., 0.2};
  problem.storage = 0.14;
  problem.wells = {{"leak", {Point(205, 205)}, 0., 0., 10.}};
  const Solution solution = run_until(1000, 100, mesh, problem, "sharp");
  EXPECT_NEAR(sampled(mesh, solution.values, Point(555, 555)), 1.942, 0.02 * 5.768);
  EXPECT_GE(solution.min, 0);
}

} // namespace
} // namespace eave::test
