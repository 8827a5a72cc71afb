#include "solvers/groundwater/aquifers.h"

namespace eave::test {
namespace {

/// Wells anywhere, in a conductivity that spans eight decades, under a head with a large offset.
template <int dim>
Problem<dim> rough_site(std::mt19937 &random) {
  std::uniform_real_distribution<double> uniform(0.1, 0.9);
  const auto point = [&] {
    dealii::Point<dim> found;
    for (unsigned int d = 0; d < dim; ++d)
      found[d] = uniform(random);
    return found;
  };
  Problem<dim> problem = aquifer<dim>(1.);
  problem.boundaries = {with_head<dim>("left", 1001., 7), with_head<dim>("right", 1000., 7)};
  problem.diffusion = 0.;
  problem.dispersivity = {0.1, uniform(random) < 0.5 ? 0. : 0.01};
  for (const double conductivity : {1e-5, 1e3, 1e-2}) {
    Region<dim> &lens = problem.regions.emplace_back();
    lens.name = std::to_string(conductivity);
    lens.where = [centre = point()](const dealii::Point<dim> &at) {
      return at.distance(centre) < 0.3;
    };
    lens.conductivity_tensor = conductivity * skew_tensor<dim>(10);
  }
  problem.wells = {{"in", {point()}, 0.7, 7.}, {"out", {point(), point()}, -1.1}};
  problem.initial_value = 7.;
  return problem;
}

template <int dim>
void expect_constants_on(const std::vector<std::string> &generators, unsigned int resolution) {
  std::mt19937 random(dim);
  for (const std::string &generator : generators)
    for (const std::string &method : bounded_methods) {
      SCOPED_TRACE(generator);
      const Mesh<dim> mesh = generate_mesh<dim>(generator, resolution);
      Problem<dim> problem = rough_site<dim>(random);
      const Solution steady = run_until(10, 2, mesh, problem, method);
      expect_constant(steady, 7, method);
      EXPECT_LT(steady.flow.value().balance.imbalance, 1e-12);

      problem.flow.value().specific_storage = 0.1;
      problem.flow.value().initial_head = 1003.;
      problem.wells[0].rate = Expression<dim>("sin(3*t)");
      const Solution transient = run_until(1, 3, mesh, problem, method);
      expect_constant(transient, 7, method + " with storage");
      EXPECT_LT(transient.flow.value().balance.imbalance, 1e-12);
      EXPECT_NEAR(term(transient.flow.value().balance.wells, "in"), (1 - std::cos(3)) / 3, 1e-3);
    }
}

TEST(Flow, AConstantStaysThroughAnyFieldAndAnyWells) {
  expect_constants_on<2>({"squares", "triangles", "voronoi", "nonconvex"}, 9);
  expect_constants_on<3>({"cubes", "tetrahedra", "warped", "voronoi"}, 4);
}

TEST(Flow, DataKeepTheirRangeThroughThem) {
  std::mt19937 random(5);
  for (const std::string generator : {"lloyd", "nonconvex", "squares"})
    for (const std::string &method : bounded_methods) {
      Problem<2> problem = rough_site<2>(random);
      problem.wells[0].value = 9.;
      problem.initial_value = formula("7 + (x < 0.5)");
      const Solution solution =
          run_until(0.5, 10, generate_mesh<2>(generator, 10), problem, method);
      EXPECT_GE(solution.min, 7 - 1e-11);
      EXPECT_LE(solution.max, 9 + 1e-11);
      EXPECT_GT(solution.max, 8.2);
      EXPECT_LT(solution.balance.imbalance, 1e-9);
    }
}

TEST(Flow, ALinearHeadIsExactUnderATensor) {
  Problem<3> problem;
  problem.flow.emplace().conductivity_tensor = skew_tensor<3>(100);
  problem.boundaries = {with_head<3>("all", in_body("x - 2*y + 3*z"), 1)};
  const Vector3 velocity = -skew_tensor<3>(100) * Point3(1, -2, 3);
  for (const std::string generator : {"warped", "voronoi"}) {
    const Mesh<3> mesh = generate_mesh<3>(generator, 4);
    const FlowSolution flow = solve(mesh, problem).flow.value();
    EXPECT_NEAR(sampled(mesh, flow.head, Point3(0.3, 0.6, 0.8)), 1.5, 1e-10);
    for (const Vector3 &found : flow.velocity)
      EXPECT_LT((found - velocity).norm(), 1e-9);
  }
}

TEST(Flow, EachSideGetsItsOwnWaterAtACorner) {
  Problem<2> problem = aquifer<2>(2.);
  problem.boundaries.clear();
  for (const std::string name : {"left", "right", "bottom", "top"})
    problem.boundaries.push_back(with_head<2>(name, formula("-x - 3*y")));
  const WaterBalance water = solve(generate_mesh<2>("lloyd", 5), problem).flow.value().balance;
  EXPECT_NEAR(term(water.outflow, "left"), -2, 1e-12);
  EXPECT_NEAR(term(water.outflow, "top"), 6, 1e-12);
}

TEST(Flow, LayersConductInSeriesAndInParallel) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  const auto discharge = [&](const std::string &conductivity) {
    return term(solve(mesh, aquifer<2>(formula(conductivity))).flow.value().balance.outflow,
                "right");
  };
  EXPECT_NEAR(discharge("x < 0.25 ? 1e-8 : 1") * (0.25e8 + 0.75), 1, 1e-10);
  EXPECT_NEAR(discharge("y < 0.25 ? 10 : 1"), 3.25, 1e-10);
}

TEST(Flow, RechargeRaisesAMoundAndDilutes) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 32);
  Problem<2> problem = aquifer<2>(2.);
  problem.diffusion = 1e-6;
  problem.flow.value().recharge = 2.;
  const Solution solution = solve(mesh, problem, {"sharp"});
  // The velocity is 1 + 2 x, and the flux of matter stays 1.
  EXPECT_NEAR(sampled(mesh, solution.flow.value().head, Point(0.5, 0.5)), 0.5 + 0.125, 1e-4);
  EXPECT_NEAR(sampled(mesh, solution.values, Point(0.5, 0.5)), 0.5, 2e-3);
  EXPECT_NEAR(solution.flow.value().balance.recharge, 2, 1e-12);
  EXPECT_EQ(solution.lower_bound, 0);
  EXPECT_NEAR(solution.upper_bound, 1, 1e-12);
}

TEST(Flow, ASourceGivesTheRechargeItsValue) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 12);
  Problem<2> problem = aquifer<2>(1., 2);
  problem.dispersivity = {0.1, 0.001};
  problem.initial_value = 2.;
  problem.flow.value().recharge = formula("1 + x*y");
  problem.source = formula("2 * (1 + x*y)");
  expect_constant(run_until(1, 2, mesh, problem), 2, "on flipped triangles");
  problem.flow.value().recharge = formula("1 + sin(9*t)");
  problem.source = formula("2 * (1 + sin(9*t))");
  problem.storage = 1e-3;
  expect_constant(run_until(1, 10, mesh, problem), 2, "in time");

  problem.boundaries = {with_head<2>("right", 0.)};
  problem.flow.value().recharge = formula("x");
  problem.source = formula("x * (y < 0.41 ? 2 : 0)");
  EXPECT_LE(solve(mesh, problem).max, 2 + 1e-9);
}

TEST(Flow, AnInflowIsTheDischarge) {
  Problem<3> problem = aquifer<3>(4.);
  problem.boundaries[0].head.reset();
  problem.boundaries[0].inflow = 3.;
  const Mesh<3> mesh = generate_mesh<3>("warped", 3);
  const Solution solution = solve(mesh, problem);
  EXPECT_NEAR(sampled(mesh, solution.flow.value().head, Point3(0, 0.5, 0.5)), 0.75, 1e-12);
  EXPECT_NEAR(term(solution.balance.outflow, "right"), 3, 1e-12);
}

TEST(Flow, APumpDrawsDownAsTheisSaysAndRecovers) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 40, {0, 0}, {10, 10});
  Problem<2> problem;
  problem.flow.emplace().specific_storage = 1.;
  problem.wells = {{"pump", {Point(0, 0)}, formula("t < 1 ? -0.25 : 0")}};
  const auto theis = [](double time) { return std::expint(-1 / (4 * time)) / (4 * pi); };
  for (const unsigned int n_steps : {0, 20}) {
    const FlowSolution flow = run_until(2, n_steps, mesh, problem).flow.value();
    EXPECT_NEAR(sampled(mesh, flow.head, Point(1, 0)) / (theis(2) - theis(1)), 1, 0.01);
    EXPECT_NEAR(flow.balance.storage, -0.25, 1e-12);
    EXPECT_EQ(term(flow.rates.wells, "pump"), 0);
  }
  problem.wells[0].rate = -0.25;
  EXPECT_SAYS(message_of<SolveError>([&] { solve(mesh, problem); }), "nowhere to come from");
}

TEST(Flow, WithoutAStoreTheHeadFollowsAtOnce) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 4);
  Problem<2> problem = aquifer<2>(formula("1 + t"));
  problem.boundaries[0].head.reset();
  problem.boundaries[0].inflow = formula("2 + sin(6*t)");
  TimeStepper<2> stepper(System<2>(mesh, problem, {}));
  stepper.advance(0.25);
  for (const double time : {0.25, 0.1})
    EXPECT_NEAR(sampled(mesh, stepper.solution_at(time).flow.value().head, Point(0, 0.5)),
                (2 + std::sin(6 * time)) / (1 + time), 1e-5);
}

TEST(Flow, AClosedBasinNeedsNoHeadIfItsRatesBalance) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  Problem<2> problem;
  problem.flow.emplace().initial_head = 5.;
  problem.wells = {{"in", {Point(0, 0)}, 1., 3.}, {"out", {Point(1, 1)}, -1.}};
  const Solution solution = solve(mesh, problem);
  expect_constant(solution, 3, "a quarter of a five-spot");
  EXPECT_NEAR(sampled(mesh, solution.flow.value().head, Point(0.25, 0.75)), 5, 1e-12);
  problem.wells[1].rate = -1.5;
  const std::string message = message_of<SolveError>([&] { solve(mesh, problem); });
  EXPECT_SAYS(message, "nowhere to come from");
  EXPECT_SAYS(message, "Well out");
  EXPECT_SAYS(message, "0.5 more is taken out");
}

TEST(Flow, ServesAxisymmetricAndPeriodicProblems) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 24);
  Problem<2> problem = aquifer<2>(1.);
  problem.coordinates = Coordinates::axisymmetric;
  problem.boundaries.erase(problem.boundaries.begin());
  problem.wells = {{"pump", {Point(0, 0), Point(0, 1)}, -2 * pi}};
  EXPECT_NEAR(sampled(mesh, solve(mesh, problem).flow.value().head, Point(0.5, 0.5)), std::log(0.5),
              2e-3);

  problem = aquifer<2>(1.);
  problem.flow.value().conductivity_tensor = Expression<2>("2; 1; 1; 2", 4);
  problem.boundaries.push_back({"round", Type::periodic, 0., {"bottom", "top"}});
  const Solution solution = solve(mesh, problem);
  EXPECT_LT((solution.flow.value().velocity[0] - Point3(2, 1, 0)).norm(), 1e-10);
}

TEST(Flow, StillWaterTakesTheValuesAroundIt) {
  Problem<2> problem = aquifer<2>(formula("x > 0.5 && y > 0.5 ? 0 : 1"), 4);
  problem.diffusion = 0.;
  problem.dispersivity = {0.1, 0.01};
  const Mesh<2> mesh = generate_mesh<2>("squares", 8);
  const System<2> system(mesh, problem);
  EXPECT_SAYS(system.notes().back(), "stands still");
  expect_constant(solve(system), 4, "steady");
  problem.source = 1.;
  EXPECT_SAYS(message_of<SolveError>([&] { solve(mesh, problem); }),
              "no transport and no reaction");
}

TEST(Flow, WarnsOfAnAquiferOfOneCell) {
  const Problem<2> problem = aquifer<2>(formula("abs(y - 0.375) < 0.125 ? 1 : 1e-6"));
  const std::vector<std::string> warnings = solve(generate_mesh<2>("squares", 4), problem).warnings;
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_SAYS(warnings[0], "delays the matter by about 49 %");
  EXPECT_TRUE(solve(generate_mesh<2>("squares", 32), problem).warnings.empty());
}

TEST(Flow, RefusesWhatDoesNotGoWithIt) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 2);
  const auto refusal = [&](const std::function<void(Problem<2> &)> &change,
                           const std::string &method = "monotone") {
    Problem<2> problem = aquifer<2>(1.);
    change(problem);
    return message_of<InputError>([&] { solve(mesh, problem, {method}); });
  };
  EXPECT_SAYS(refusal([](Problem<2> &) {}, "supg"), "serves 'monotone' and 'sharp'");
  EXPECT_SAYS(refusal([](Problem<2> &p) {
                p.velocity = Vector({1, 0});
              }),
              "Equation/Velocity is set");
  EXPECT_SAYS(refusal([](Problem<2> &p) { p.flow.reset(); }), "Boundary left/Head needs a flow");
  EXPECT_SAYS(refusal([](Problem<2> &p) { p.boundaries[1].inflow = 1.; }),
              "right/Inflow is set beside its Head");
  EXPECT_SAYS(refusal([](Problem<2> &p) { p.flow.value().conductivity = formula("x - 0.6"); }),
              "Flow/Conductivity is negative at");
  EXPECT_SAYS(refusal([](Problem<2> &p) { p.boundaries[0].head = formula("1/y"); }),
              "Boundary left/Head is not finite");
}

} // namespace
} // namespace eave::test
