#include <eave/diagnostics/errors.h>
#include <eave/mesh/read.h>

#include "problems.h"

namespace eave::test {

// reference/ holds two meshes and the results of an independent implementation on them.
TEST(Reference, AnIndependentImplementationAgrees) {
  const std::filesystem::path folder = "solvers/reference";
  Problem<2> varying;
  varying.diffusion = formula("0.05*(1+x)");
  varying.velocity = wind("1+y; x-0.3");
  varying.source = formula("1+x*y");
  varying.boundaries = {all_round(formula("x-y"))};

  std::istringstream table(content_of(folder / "values.tsv"));
  table.ignore(200, '\n');
  int n_rows = 0;
  for (std::string file, name, method, option; table >> file >> name >> method >> option;
       ++n_rows) {
    const Mesh<2> mesh = read_mesh<2>(folder / file);
    const System<2> system(mesh, name == "layer" ? example_1() : varying,
                           {method, option == "edge" ? Stabilization::edge : Stabilization::vertex,
                            option == "paper" ? SupgParameter::paper : SupgParameter::optimal});
    const Solution solution = solve(system);
    const Errors errors = compute_errors(system, solution, example_1_solution());
    for (const double found :
         {solution.min, solution.max, solution.values.mean_value(), errors.max, errors.a_norm}) {
      std::string expected;
      table >> expected;
      if (expected != "-") {
        EXPECT_NEAR(found, std::stod(expected), 1e-7 * std::abs(std::stod(expected)))
            << name << ' ' << method << ' ' << option;
      }
    }
  }
  EXPECT_EQ(n_rows, 11);
}

} // namespace eave::test
