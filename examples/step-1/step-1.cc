// A first solve: heat in a cavity with one hot wall, carried round by a recirculating wind.

#include <eave/eave.h>

#include <iostream>

using Point = dealii::Point<2>;

int main() try {
  // 1. A mesh of 128^2 Voronoi cells on (-1, 1)^2. eave::read_mesh<2>(file) opens your own.
  const eave::Mesh<2> mesh = eave::generate_mesh<2>("lloyd", 128, Point(-1, -1), Point(1, 1));
  std::cout << mesh.n_cells() << " cells, " << mesh.n_vertices() << " vertices\n";

  // 2. The equation -div(diffusion grad u - velocity u) = 0. A coefficient is a constant, a lambda
  //    or a dealii::Function.
  eave::Problem<2> problem;
  problem.diffusion = 0.005;
  problem.velocity = [](const Point &p) {
    return Point(2 * p[1] * (1 - p[0] * p[0]), -2 * p[0] * (1 - p[1] * p[1]));
  };

  // 3. The boundary: cold all round, but for the right wall. Where two overlap, the later wins.
  problem.boundaries = {{"cold", eave::BoundaryType::dirichlet, 0.},
                        {"hot", eave::BoundaryType::dirichlet, 1., {"right"}}};

  // 4. Solve with the default method, `monotone`. It has no parameter to tune.
  const eave::Solution solution = eave::solve(mesh, problem);
  for (const std::string &warning : solution.warnings)
    std::cerr << "Warning: " << warning << '\n';
  std::cout << "u lies between " << solution.min << " and " << solution.max << '\n';

  // 5. The balance comes from the scheme's own fluxes: what the hot wall gives, the cold ones take.
  for (const auto &[name, amount] : solution.balance.outflow)
    std::cout << "outflow through " << name << ": " << amount << '\n';

  // 6. The value at a point. The four rotations of this problem add up to u = 1, so it is 1/4.
  const std::optional<eave::Probe<2>> probe = eave::locate(mesh, {Point(0, 0)}).front();
  const double centre = probe ? probe->value(solution.values) : NAN;
  std::cout << "u(0, 0) = " << centre << '\n';

  // 7. A file for ParaView, and a picture if gnuplot is installed.
  eave::write_vtu("solution.vtu", mesh, solution);
  try {
    eave::write_picture("solution.png", mesh, solution, "Double glazing");
  } catch (const eave::PictureError &error) {
    std::cerr << error.what() << '\n';
  }

  // 8. Hold the result to what the mathematics says.
  const bool is_bounded = solution.min > -1e-8 && solution.max < 1 + 1e-8;
  if (is_bounded && solution.balance.imbalance < 1e-8 && std::abs(centre - 0.25) < 0.01)
    return 0;
  std::cerr << "The solution is wrong.\n";
  return 1;
} catch (const std::exception &error) {
  // What eave throws names the place and the cause, so it can be shown as it is.
  std::cerr << error.what() << '\n';
  return 1;
}
