#include <eave/diagnostics/monotonicity.h>

#include "problems.h"

namespace eave::test {
namespace {

Problem<2> poisson() {
  Problem<2> problem;
  problem.boundaries = {all_round(0.)};
  return problem;
}

Problem<2> windy() {
  Problem<2> problem = poisson();
  problem.diffusion = formula("1e-3*(1+x)");
  problem.velocity = wind("sin(5*y) - x; cos(3*x)");
  return problem;
}

Monotonicity<2> verdict(const Mesh<2> &mesh, const Problem<2> &problem, const char *method) {
  return check_monotonicity(System<2>(mesh, problem, {method}));
}

} // namespace

TEST(Monotonicity, AnEdgeBetweenObtuseAnglesIsNamed) {
  const Mesh<2> mesh = obtuse_diamond();
  const Monotonicity<2> report = verdict(mesh, poisson(), "eafe");
  EXPECT_FALSE(report.m_matrix);
  EXPECT_EQ(report.positive_off_diagonals, 2);
  EXPECT_EQ(report.edges.at(0).vertices, (std::array<Index, 2>{0, 1}));
  EXPECT_NEAR(report.edges[0].entry, 1.875, 1e-14);
  EXPECT_TRUE(report.not_monotone[0]);
  EXPECT_LT(report.cells.at(0).index, 2);
  EXPECT_SAYS(report.advice.at(0), "Method to monotone");
  EXPECT_TRUE(verdict(mesh, poisson(), "monotone").maximum_principle);
}

TEST(Monotonicity, MEaveGivesAnMMatrixOnVoronoiMeshes) {
  for (const std::string generator : {"acute", "hexagons", "voronoi"}) {
    const Mesh<2> mesh = generate_mesh<2>(generator, 10);
    EXPECT_TRUE(verdict(mesh, poisson(), "m-eave").maximum_principle);
    const Monotonicity<2> report = verdict(mesh, windy(), "m-eave");
    EXPECT_TRUE(report.m_matrix);
    EXPECT_EQ(report.obtuse_dual_triangles.value() > 0, generator == "voronoi");
  }
}

TEST(Monotonicity, EaveGivesAnMMatrixExactlyIfItsPoissonMatrixIsOne) {
  for (const auto &[generator, expected] :
       {std::pair("squares", true), {"triangles", true}, {"nonconvex", false}}) {
    const Mesh<2> mesh = generate_mesh<2>(generator, 8);
    EXPECT_EQ(verdict(mesh, poisson(), "eave").m_matrix, expected) << generator;
    EXPECT_EQ(verdict(mesh, windy(), "eave").m_matrix, expected) << generator;
  }
}

TEST(Monotonicity, AnMMatrixIsNotYetAMaximumPrinciple) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 10, {-1, -1}, {1, 1});
  Problem<2> problem = poisson();
  problem.velocity = glazing_wind();
  const Monotonicity<2> report = verdict(mesh, problem, "m-eave");
  EXPECT_TRUE(report.m_matrix);
  EXPECT_FALSE(report.maximum_principle);
  EXPECT_SAYS(report.advice.at(0), "Incompressible to true");
  problem.incompressible = Incompressible::yes;
  EXPECT_TRUE(verdict(mesh, problem, "m-eave").maximum_principle);
}

TEST(Monotonicity, GrowthEndsTheMMatrixAtTheFirstEigenvalue) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 16);
  Problem<2> problem = poisson();
  problem.reaction = -19.; // the eigenvalue is close to 2 pi^2
  EXPECT_TRUE(verdict(mesh, problem, "monotone").m_matrix);
  problem.reaction = -20.;
  EXPECT_FALSE(verdict(mesh, problem, "monotone").m_matrix);
}

} // namespace eave::test
