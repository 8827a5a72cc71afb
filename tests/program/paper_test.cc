#include "program/fixture.h"

namespace eave::test {
namespace {

class Paper : public ProgramTest {
protected:
  /// Runs part of a table, and expects these errors of each row to be within a factor of the
  /// paper's.
  void expect_published(const std::string &table, Words assignments, const Words &errors,
                        double factor) {
    assignments.emplace_back("Output/Formats=");
    ASSERT_EQ(eave({"study", folder + table}, assignments), 0) << err;
    std::size_t n_compared = 0;
    const std::vector<CsvRow> rows = csv_rows("output/study.csv");
    for (const CsvRow &theirs : csv_rows(folder + "published.csv"))
      for (const CsvRow &ours : rows) {
        const auto same = [&](const char *column) { return ours.at(column) == theirs.at(column); };
        if (!same("method") || !same("mesh") || !same("resolution"))
          continue;
        ++n_compared;
        for (const std::string &error : errors)
          EXPECT_LE(std::stod(ours.at(error)), factor * std::stod(theirs.at(error))) << error;
      }
    EXPECT_EQ(n_compared, rows.size());
  }

  const std::string folder = EAVE_PROGRAM_TESTS "/../../examples/paper/";
};

TEST_F(Paper, HexagonsAreNoWorseThanPublished) {
  expect_published("table1.prm", {"Study/Generators=hexagons", "Study/Resolutions=64"},
                   {"error_a", "error_max"}, 1);
}

TEST_F(Paper, LloydMeshesAreNearThePublishedErrors) {
  for (const std::string seed : {"1", "2", "3"})
    expect_published("table2.prm",
                     {"Study/Generators=lloyd", "Study/Resolutions=16, 32", "Mesh/Seed=" + seed},
                     {"error_a"}, 1.25);
}

TEST_F(Paper, EveryFileRuns) {
  for (const std::string name : {"against_eps", "against_h", "generators", "poisson"}) {
    ASSERT_EQ(eave({"study", folder + name + ".prm"}, {"Study/Resolutions=4", "Output/Formats="}),
              0)
        << err;
    for (const CsvRow &row : csv_rows("output/study.csv"))
      EXPECT_EQ(row.at("status"), "ok") << name;
  }
}

} // namespace
} // namespace eave::test
