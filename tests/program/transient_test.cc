#include "program/fixture.h"

namespace eave::test {
namespace {

/// In a sealed box with Source 1, u = t everywhere.
class TransientRun : public ProgramTest {
protected:
  int fill(Words assignments) {
    assignments.insert(assignments.begin(), {"Mesh/Generator=squares", "Mesh/Resolution=2",
                                             "Equation/Source=1", "Boundary walls/Type=flux",
                                             "Output/Formats=vtu, csv", "Output/Probes=0.3, 0.3"});
    return run_text("", assignments);
  }
};

TEST_F(TransientRun, TakesTheUsersStepsAndNoSliver) {
  for (const auto &[end, step, n_steps] : {std::tuple(1., "0.1", 10),
                                           {1., "0.3", 4},
                                           {2.1, "0.3", 7},
                                           {1., "0.333333333", 3},
                                           {1., "5", 1},
                                           {1., "1e-3", 1000}}) {
    ASSERT_EQ(fill({"Time/End=" + std::to_string(end), std::string("Time/Step=") + step,
                    "Time/Outputs=1"}),
              0)
        << err;
    EXPECT_EQ(measured("/solver/steps"), n_steps) << step;
    EXPECT_NEAR(measured("/probes/0/u"), end, 1e-9);
  }
  expect_refusal(fill({"Time/End=1", "Time/Step=1e-12"}), {"Time/Step", "limit"});
}

TEST_F(TransientRun, StartsAnywhereAndLandsOnStops) {
  for (const std::string step : {"0", "1"}) {
    ASSERT_EQ(fill({"Time/Start=-2", "Time/Step=" + step, "Time/Stops=-0.5, 7, -pi/2, -1",
                    "Time/Outputs=2"}),
              0)
        << err;
    EXPECT_NEAR(measured("/probes/0/u"), 2, 1e-9);
    const std::vector<CsvRow> rows = csv_rows("output/history.csv");
    ASSERT_EQ(rows.size(), 3);
    EXPECT_EQ(rows[0].at("t"), "-2");
    EXPECT_EQ(rows[1].at("t"), "-1");
  }
  EXPECT_EQ(measured("/solver/steps"), 4);
  expect_refusal(fill({"Time/Start=3", "Time/End=2"}), {"Time/End", "after Time/Start"});
  expect_refusal(fill({"Time/End=2", "Time/Stops=1, soon"}), {"Time/Stops", "soon"});
}

TEST_F(TransientRun, RegionsTakeAVelocityAnInitialValueAndAValue) {
  ASSERT_EQ(fill({"Time/End=1", "Region a/Where=x<0.5", "Region a/Initial value=4"}), 0) << err;
  EXPECT_NEAR(measured("/solution/integral"), 3, 1e-9);
  ASSERT_EQ(fill({"Region a/Where=x<0.5", "Region a/Value=4"}), 0) << err;
  EXPECT_NEAR(measured("/balance/outflow/a"), 1, 1e-9);
  ASSERT_EQ(
      fill({"Region a/Where=y<0.5", "Region a/Velocity=4; 0", "Boundary ends/Parts=left, right",
            "Boundary ends/Type=open", "Boundary ends/Value=3", "Equation/Source=0"}),
      0)
      << err;
  EXPECT_NEAR(measured("/probes/0/u"), 3, 1e-9);
}

TEST_F(TransientRun, TheSummaryListsTheWarningsOfAllTimes) {
  ASSERT_EQ(fill({"Time/End=1"}), 0) << err;
  EXPECT_EQ(summary().at("warnings"), nlohmann::ordered_json::array());
  ASSERT_EQ(fill({"Time/End=1", "Equation/Reaction=-(t>0.5)", "Region \"none\"/Where=x>2"}), 0)
      << err;
  const std::vector<std::string> warnings = summary().at("warnings");
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_SAYS(warnings[0], "Region \"none\" applies to no cell");
  EXPECT_SAYS(warnings[1], "Reaction is negative");
  EXPECT_SAYS(err, warnings[1]);
}

TEST_F(TransientRun, SnapshotsFallOnTheirTimesWhateverTheStep) {
  for (const std::string step : {"0", "0.7", "0.1"}) {
    ASSERT_EQ(fill({"Time/End=2", "Time/Step=" + step, "Time/Outputs=4"}), 0) << err;
    const std::vector<CsvRow> rows = csv_rows("output/history.csv");
    ASSERT_EQ(rows.size(), 5);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (const char *column : {"t", "probe_1", "integral", "source", "storage", "min", "max"})
        EXPECT_NEAR(std::stod(rows[k].at(column)), 0.5 * k, 1e-9) << column << " with " << step;
      EXPECT_EQ(results().count("solution_000" + std::to_string(k) + ".vtu"), 1);
    }
    EXPECT_SAYS(content_of("output/solution.pvd"), "timestep=\"1.5\"");
    EXPECT_NEAR(std::stod(csv_rows("output/solution.csv")[0].at("u")), 2, 1e-9);
    EXPECT_SAYS(out, "t = 1 (50 %)");
  }
  ASSERT_EQ(fill({"Time/End=2", "Output/Formats="}), 0);
  EXPECT_EQ(results(),
            std::set<std::string>({"history.csv", "parameters.prm", "probes.csv", "summary.json"}));
}

TEST_F(TransientRun, FailureKeepsTheFinishedSnapshotsAlone) {
  ASSERT_EQ(run(), 0);
  const std::set<std::string> earlier = results();
  expect_refusal(fill({"Time/End=1", "Time/Step=0.25", "Equation/Source=sqrt(-t)"}),
                 {"Equation/Source"});
  EXPECT_EQ(results(), earlier);
  expect_refusal(
      fill({"Time/End=1", "Time/Step=0.25", "Time/Outputs=4", "Equation/Source=sqrt(0.55-t)"}),
      {"Equation/Source", "not finite"});
  EXPECT_EQ(results(), std::set<std::string>({"solution.pvd", "solution_0000.vtu",
                                              "solution_0001.vtu", "solution_0002.vtu"}));
}

} // namespace
} // namespace eave::test
