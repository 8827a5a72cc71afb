#include <eave/diagnostics/errors.h>

#include "problems.h"

namespace eave::test {
namespace {

Errors errors_of(const char *method, const Mesh<2> &mesh, const Problem<2> &problem,
                 const Coefficient<2> &exact) {
  const System<2> system(mesh, problem, {method});
  return compute_errors(system, solve(system), exact);
}

} // namespace

TEST(Sharp, ResolvesAFrontBetterThanSupg) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 64);
  Problem<2> problem;
  problem.diffusion = 1e-8;
  problem.velocity = wind("cos(-pi/3); sin(-pi/3)");
  problem.boundaries = {all_round(formula("(y == 1 & x < 1) | (x == 0 & y > 0.7)"))};
  const auto limit = formula("y > 0.7 - sqrt(3)*x & x < 1 & y > 0");
  EXPECT_LT(errors_of("sharp", mesh, problem, limit).values.l1_norm(),
            0.8 * errors_of("supg", mesh, problem, limit).values.l1_norm());
}

TEST(Sharp, IsMuchMoreAccurateThanMonotoneOnASmoothSolution) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 64);
  Problem<2> problem;
  problem.diffusion = 1e-6;
  problem.velocity = Vector({2, 1});
  problem.source =
      formula("2e-6*pi^2*sin(pi*x)*sin(pi*y) + 2*pi*cos(pi*x)*sin(pi*y) + pi*sin(pi*x)*cos(pi*y)");
  problem.boundaries = {all_round(0.)};
  const auto exact = formula("sin(pi*x)*sin(pi*y)");
  EXPECT_LT(errors_of("sharp", mesh, problem, exact).l2,
            0.2 * errors_of("monotone", mesh, problem, exact).l2);
}

TEST(Sharp, StaysBoundedAndConservativeWhereItHasToFreezeItsCorrection) {
  const Mesh<2> mesh = generate_mesh<2>("triangles", 60, {-1, -1}, {1, 1});
  Problem<2> problem;
  problem.diffusion = 1e-8;
  problem.velocity = glazing_wind();
  problem.boundaries = {all_round(formula("x == 1"))};
  const Solution solution = solve(mesh, problem, {"sharp"});
  EXPECT_SAYS(solution.warnings.at(0), "froze its correction");
  EXPECT_GE(solution.min, -1e-9);
  EXPECT_LE(solution.max, 1 + 1e-9);
  EXPECT_LT(solution.balance.imbalance, 1e-12);
}

TEST(Sharp, DoesNotSpoilABoundaryLayer) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 64);
  for (const double eps : {1e-2, 1e-6})
    EXPECT_LE(errors_of("sharp", mesh, example_1(eps), example_1_solution(eps)).max,
              errors_of("monotone", mesh, example_1(eps), example_1_solution(eps)).max)
        << eps;
}

} // namespace eave::test
