// Runs the turning wind, whose data lie in [0, 1], on the mesh files given as arguments, and prints
// the table of doc/guarantee.md. Exits 1 if `monotone` or `sharp` fails, leaves that range, loses
// matter or is not confirmed by the check, or if `monotone` misses the patch test.

#include <eave/diagnostics/errors.h>
#include <eave/diagnostics/monotonicity.h>
#include <eave/mesh/read.h>
#include <eave/solvers/solve.h>

#include <iostream>

namespace {

using Point = dealii::Point<2>;
using Vector = dealii::Tensor<1, 2>;

double longer_side(const eave::Mesh<2> &mesh) {
  const Vector sides = mesh.bounding_box().second - mesh.bounding_box().first;
  return std::max(sides[0], sides[1]);
}

Vector scaled(const eave::Mesh<2> &mesh, const Point &point) {
  return (point - mesh.bounding_box().first) / longer_side(mesh);
}

eave::Problem<2> turning_wind(const eave::Mesh<2> &mesh, double eps) {
  const auto wind = [&mesh](const Point &p) {
    return Vector({1 + scaled(mesh, p)[1], scaled(mesh, p)[0] - 0.3});
  };
  const double middle = (mesh.bounding_box().first[1] + mesh.bounding_box().second[1]) / 2;
  eave::Boundary<2> inlet{"inlet"};
  inlet.where = [=](const Point &p, const Vector &normal) { return wind(p) * normal < 0; };
  inlet.value = [=](const Point &p) { return p[1] > middle ? 1. : 0.; };
  eave::Problem<2> problem;
  problem.diffusion = eps * longer_side(mesh);
  problem.velocity = wind;
  problem.boundaries = {inlet};
  return problem;
}

double patch_test_error(const eave::Mesh<2> &mesh) {
  const auto linear = [&](const Point &p) { return scaled(mesh, p) * Vector({1, 2}); };
  eave::Problem<2> problem;
  problem.boundaries = {{"all", eave::BoundaryType::dirichlet, linear}};
  const eave::System<2> system(mesh, problem);
  return compute_errors(system, solve(system), linear).max;
}

/// The worst over eps = 1, 1e-1, ..., 1e-8.
struct Outcome {
  double min = 0, max = 1, imbalance = 0;
  unsigned int nonlinear_iterations = 0;
  bool confirmed = true, solved = true;

  double excess() const { return std::max(0 - min, max - 1); }
};

Outcome outcome_of(const eave::Mesh<2> &mesh, const char *method) {
  Outcome worst;
  for (int power = 0; power <= 8; ++power)
    try {
      const eave::System<2> system(mesh, turning_wind(mesh, std::pow(0.1, power)), {method});
      const eave::Solution solution = solve(system);
      worst.min = std::min(worst.min, solution.min);
      worst.max = std::max(worst.max, solution.max);
      worst.imbalance = std::max(worst.imbalance, solution.balance.imbalance);
      worst.nonlinear_iterations =
          std::max(worst.nonlinear_iterations, solution.solver.nonlinear_iterations);
      worst.confirmed = worst.confirmed && check_monotonicity(system).maximum_principle;
    } catch (const eave::SolveError &error) {
      std::cerr << method << ", eps = 1e-" << power << ": " << error.what() << '\n';
      worst.solved = false;
    }
  return worst;
}

bool print_row(const std::filesystem::path &file) {
  const eave::Mesh<2> mesh = eave::read_mesh<2>(file);
  const double patch_error = patch_test_error(mesh);
  bool passed = patch_error < 1e-8;
  std::cout << "| " << file.filename().string() << " | " << mesh.n_cells() << " | " << patch_error;
  for (const char *method : {"monotone", "sharp"}) {
    const Outcome outcome = outcome_of(mesh, method);
    passed = passed && outcome.solved && outcome.confirmed && outcome.excess() < 1e-8 &&
             outcome.imbalance < 1e-8;
    std::cout << " | " << outcome.excess() << " | " << outcome.imbalance;
    if (method == std::string("sharp"))
      std::cout << " | " << outcome.nonlinear_iterations;
  }
  for (const char *method : {"eave", "supg"}) {
    const Outcome outcome = outcome_of(mesh, method);
    std::cout << " | " << outcome.min << " to " << outcome.max
              << (outcome.solved ? "" : ", or fails");
  }
  std::cout << (passed ? " |" : " | FAILED") << std::endl;
  return passed;
}

} // namespace

int main(int argc, char **argv) {
  try {
    std::cout.precision(3);
    std::cout << "| Mesh | Cells | Patch test | `monotone`: excess | imbalance | `sharp`: excess | "
                 "imbalance "
                 "| iterations | `eave` | `supg` |\n|---|---|---|---|---|---|---|---|---|---|\n";
    bool passed = true;
    for (int k = 1; k < argc; ++k)
      passed = print_row(argv[k]) && passed;
    return passed ? 0 : 1;
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
