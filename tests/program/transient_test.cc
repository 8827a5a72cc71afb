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
  EXPECT_EQ(results(), std::set<std::string>({"history.csv", "parameters.prm", "summary.json"}));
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
