#include <eave/diagnostics/errors.h>
#include <eave/diagnostics/fields.h>

#include "problems.h"

namespace eave::test {

TEST(Fields, TheFluxOfALayerIsTheSameEverywhere) {
  const Mesh<2> mesh = generate_mesh<2>("nonconvex", 4);
  Problem<2> problem = layer_at_right(0.25);
  problem.boundaries = {all_round(formula("2+exp(4*x)"))};
  const System<2> system(mesh, problem);
  for (const Vector &flux : compute_flux(system, solve(system)))
    EXPECT_LT((flux - Vector({2, 0})).norm(), 1e-11);
}

TEST(Fields, PecletNumbersCountTheDriftOfAPotential) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 4);
  Problem<2> problem = layer_at_right(0.5, 3);
  problem.potential = formula("8*y");
  EXPECT_NEAR(compute_peclet_numbers(System<2>(mesh, problem)).at(5), 5 * std::sqrt(2) / 4, 1e-14);
}

TEST(Errors, OfAKnownDifferenceAreItsNorms) {
  const Mesh<2> mesh = generate_mesh<2>("voronoi", 8);
  Problem<2> problem;
  problem.boundaries = {all_round(1.)};
  for (const std::string &method : all_methods) {
    const System<2> system(mesh, problem, {method});
    const Solution solution = solve(system);
    const Errors tilted = compute_errors(system, solution, formula("1+3*x+4*y"));
    EXPECT_NEAR(tilted.max, 7, 1e-13);
    EXPECT_NEAR(tilted.a_norm, 5, 1e-13);
    EXPECT_NEAR(compute_errors(system, solution, 3.).l2, 2, 1e-13) << method;
  }
}

TEST(Errors, OfExample1FallAtFirstOrder) {
  for (const char *generator : {"lloyd", "nonconvex"})
    for (const char *method : {"monotone", "eave"}) {
      std::vector<double> errors;
      for (const unsigned int n : {64, 128}) {
        const Mesh<2> mesh = generate_mesh<2>(generator, n);
        const System<2> system(mesh, example_1(), {method});
        errors.push_back(compute_errors(system, solve(system), example_1_solution()).a_norm);
      }
      EXPECT_GT(std::log2(errors[0] / errors[1]), 0.8) << generator << ' ' << method;
    }
}

} // namespace eave::test
