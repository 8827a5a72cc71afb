#include <eave/mesh/read.h>

#include "mesh/readers/budget_samples.h"
#include "solvers/groundwater/aquifers.h"

namespace eave::test {
namespace {

/// Water goes from cell 2 by way of 4 to 8: 3 from a well until t = 1, and then 1 each from the
/// rain and the store until t = 11.
class ModflowFlows : public testing::Test {
protected:
  ModflowFlows() {
    problem.diffusion = 1e-3;
    problem.flow.emplace().modflow = {grid, scratch.write("a.cbc", budget_sample())};
  }

  Mesh<3> mesh_with(unsigned int n_sublayers) const {
    return read_mesh<3>(grid, {}, {false, n_sublayers});
  }

  const Scratch scratch;
  const std::filesystem::path grid = scratch.write("a.grb", connected_grb_sample());
  Problem<3> problem;
};

TEST_F(ModflowFlows, KeepAConstantAndMakeAWellOfEachPackage) {
  problem.wells = {{"wel", {}, 0., 5.}, {"RAIN", {}, 0., 5.}};
  problem.initial_value = 5.;
  for (const unsigned int n_sublayers : {1, 3})
    for (const std::string &method : bounded_methods) {
      const Solution solution = run_until(11, 3, mesh_with(n_sublayers), problem, method);
      expect_constant(solution, 5, method);
      const WaterBalance &water = solution.flow.value().balance;
      EXPECT_NEAR(term(water.wells, "wel"), 3, 1e-12);
      EXPECT_NEAR(term(water.wells, "RAIN"), 10, 1e-12);
      EXPECT_NEAR(term(water.wells, "CHD"), -23, 1e-12);
      EXPECT_NEAR(water.storage, -10, 1e-12);
      EXPECT_NEAR(term(solution.balance.wells, "CHD"), -5 * 23, 1e-9);
    }
}

TEST_F(ModflowFlows, ASteadyRunTakesThoseOfItsStart) {
  problem.wells = {{"WEL", {}, 0., 2.}};
  const Solution first = solve(mesh_with(2), problem);
  expect_constant(first, 2, "the well");
  // Cell 2 is 4 wide and 1 thick, and sends 3 southward from a wall.
  for (const Index sublayer : {0, 1})
    EXPECT_LT((first.flow.value().velocity[sublayer] - Point3(0, -0.375, 0)).norm(), 1e-12);
  problem.start_time = 1;
  EXPECT_NEAR(term(solve(mesh_with(1), problem).flow.value().balance.wells, "CHD"), -2, 1e-12);
}

TEST_F(ModflowFlows, ADrainedCellHoldsLess) {
  // The budget has cell 2, of volume 4, half full from t = 1.
  problem.start_time = 1;
  problem.source = 1.;
  problem.flow.value().modflow.value().budget = scratch.write(
      "b.cbc",
      BudgetWriter().path(0) +
          BudgetWriter().list(
              "DATA-SAT", "NPF",
              {{2, 0, 0.5}, {3, 0, 1}, {4, 0, 1}, {5, 0, 1}, {6, 0, 1}, {7, 0, 1}, {8, 0, 1}},
              {"sat"}));
  const Mesh<3> mesh = mesh_with(2);
  const Solution solution = run_until(2, 1, mesh, problem);
  EXPECT_NEAR(solution.balance.storage, mesh.volume() - 2, 1e-10);
  EXPECT_NEAR(solution.max, 1, 1e-12);
}

TEST_F(ModflowFlows, MessagesNameTheCause) {
  const auto refusal = [&](const Mesh<3> &mesh) {
    return message_of<InputError>([&] { solve(mesh, problem); });
  };
  EXPECT_SAYS(refusal(generate_mesh<3>("cubes", 2)), "belongs to another grid");
  EXPECT_SAYS(refusal(read_mesh<3>(scratch.write("b.grb", grb_sample(false)))),
              "belongs to another grid");
  problem.wells = {{"WELL", {}, 0., 1.}};
  EXPECT_SAYS(refusal(mesh_with(1)), "Did you mean 'WEL'");
  problem.wells = {{"WEL", {}, 2.}};
  EXPECT_SAYS(refusal(mesh_with(1)), "cannot change the flows");

  problem.wells.clear();
  EXPECT_SAYS(run_until(12, 1, mesh_with(1), problem).warnings.at(0), "ends at t = 11");
  problem.flow.value().modflow.value().budget = scratch.write("c.cbc", BudgetWriter().path(3));
  const Mesh<3> mesh = mesh_with(1);
  EXPECT_SAYS(System<3>(mesh, problem).warnings().at(0), "SAVE_FLOWS");
}

} // namespace
} // namespace eave::test
