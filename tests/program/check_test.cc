#include "program/fixture.h"

#include <regex>

namespace eave::test {
namespace {

class CheckCommand : public ProgramTest {
protected:
  /// The edge between the first two vertices faces two obtuse angles.
  const std::filesystem::path kite = scratch.write(
      "kite.off",
      "OFF\n8 10 0\n0 0 0\n2 0 0\n1 0.25 0\n1 -0.25 0\n-1 0 0\n1 2 0\n3 0 0\n1 -2 0\n3 0 1 2\n"
      "3 0 3 1\n3 0 2 5\n3 2 1 5\n3 4 0 5\n3 1 6 5\n3 0 7 3\n3 3 7 1\n3 4 7 0\n3 1 7 6\n");

  /// The verdict in the table of methods.
  std::string verdict_of(const std::string &method) const {
    std::smatch match;
    std::regex_search(out, match, std::regex("  " + method + "  +(.*)"));
    return match[1];
  }
};

TEST_F(CheckCommand, NamesTheOffendingEdgeAndStillWrites) {
  EXPECT_EQ(eave({"check", "kite.off"}, {"Discretization/Method=eafe"}), 3) << err;
  EXPECT_SAYS(out, "vertices 0 and 1, (0, 0) to (2, 0): entry +1.875");
  EXPECT_SAYS(out, "Advice");
  EXPECT_EQ(results(),
            std::set<std::string>({"mesh.png", "mesh.vtu", "parameters.prm", "summary.json"}));
  EXPECT_EQ(summary()["monotonicity"]["m_matrix"], false);
  EXPECT_EQ(measured("/monotonicity/positive_off_diagonals"), 2);
  EXPECT_FALSE(summary().contains("solution") || summary()["seconds"].contains("solve"));
  EXPECT_EQ(eave({"check", "output/parameters.prm", "--quiet"}, {"Output/Formats="}), 3) << err;
  EXPECT_EQ(out, "");
}

TEST_F(CheckCommand, JudgesEachEdgeMethodOnAMeshFile) {
  EXPECT_EQ(eave({"check", "kite.off"}, {"Output/Formats="}), 0) << err;
  EXPECT_SAYS(out, "10 cells, 8 vertices, 4 boundary edges, area 8");
  EXPECT_SAYS(out, "3 vertices each, 0 not convex");
  EXPECT_SAYS(out, "smallest angle, in degrees  14 ");
  EXPECT_SAYS(verdict_of("monotone"), "yes");
  EXPECT_SAYS(verdict_of("sharp"), "yes");
  EXPECT_SAYS(verdict_of("eave"), "not an M-matrix");
  EXPECT_SAYS(verdict_of("eafe"), "not an M-matrix");
  EXPECT_EQ(verdict_of("supg"), "");
  EXPECT_EQ(measured("/unknowns"), 4);
}

TEST_F(CheckCommand, SaysWhyAMethodDoesNotApply) {
  EXPECT_EQ(eave({"check", "p.prm"}, {"Mesh/Generator=nonconvex"}), 0) << err;
  EXPECT_SAYS(verdict_of("m-eave"), "does not apply: The mesh is no Voronoi diagram");
  expect_refusal(
      eave({"check", "p.prm"}, {"Mesh/Generator=nonconvex", "Discretization/Method=m-eave"}),
      {"Voronoi"});
}

TEST_F(CheckCommand, ReportsPecletNumbersAndDualTriangles) {
  ASSERT_EQ(eave({"check", "p.prm"}), 0) << err;
  EXPECT_SAYS(out, "largest 3.54, above 1 in 16 of 16 cells"); // sqrt(2) / 4 / (2 * 0.05)
  ASSERT_EQ(eave({"check", "p.prm"},
                 {"Mesh/Generator=voronoi", "Mesh/Resolution=8", "Discretization/Method=m-eave"}),
            0)
      << err;
  EXPECT_GT(measured("/monotonicity/obtuse_dual_triangles"), 0);
  EXPECT_SAYS(verdict_of("m-eave"), "obtuse dual triangles");
}

TEST_F(CheckCommand, KeepsTheMeshThatItWroteAndThenChecks) {
  ASSERT_EQ(eave({"check", "kite.off"}, {"Output/Formats=vtu"}), 0) << err;
  const std::string written = content_of("output/mesh.vtu");
  ASSERT_EQ(eave({"check", "output/mesh.vtu"}, {"Output/Formats=vtu"}), 0) << err;
  EXPECT_SAYS(out, "'peclet'");
  EXPECT_EQ(content_of("output/mesh.vtu"), written);
}

TEST_F(CheckCommand, RefusesABrokenMeshByItsCell) {
  scratch.write("tie.off", "OFF\n4 1 0\n0 0 0\n1 1 0\n1 0 0\n0 1 0\n4 0 1 2 3\n");
  expect_refusal(eave({"check", "tie.off"}), {"tie.off", "ell 0"});
  EXPECT_FALSE(std::filesystem::exists("output"));
}

} // namespace
} // namespace eave::test
