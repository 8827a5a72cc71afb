// A scheme of one's own: edge weights under a new name, and what the diagnostics say of them.

#include <eave/eave.h>

#include <cstdio>

using Point = dealii::Point<2>;

// 1. The scheme. It cuts a convex cell into a fan of triangles around its first corner, and gives
//    each side of a triangle half the cotangent of the opposite angle. eave adds the fitted flux,
//    the boundary conditions and the solvers.
void fan_weights(const eave::Mesh<2> &mesh, eave::Index cell, const eave::AddWeight &add) {
  const dealii::ArrayView<const eave::Index> vertices = mesh.cell(cell);
  const auto add_side = [&](unsigned int i, unsigned int j, unsigned int apex) {
    const dealii::Tensor<1, 2> a = mesh.vertex(vertices[i]) - mesh.vertex(vertices[apex]);
    const dealii::Tensor<1, 2> b = mesh.vertex(vertices[j]) - mesh.vertex(vertices[apex]);
    const double twice_area = a[0] * b[1] - a[1] * b[0];
    if (twice_area <= 0)
      throw eave::InputError("The method 'fan' needs strictly convex cells, and cell " +
                             std::to_string(cell) + " is not. Use 'monotone' on this mesh.");
    add(i, j, a * b / (2 * twice_area));
  };
  for (unsigned int k = 1; k + 1 < vertices.size(); ++k) {
    add_side(0, k, k + 1);
    add_side(k, k + 1, 0);
    add_side(k + 1, 0, k);
  }
}

// 2. The patch test: without a wind, a consistent scheme gives a linear solution exactly.
bool is_consistent(const eave::Mesh<2> &mesh, const std::string &method) {
  const auto linear = [](const Point &p) { return p[0] + 2 * p[1]; };
  eave::Problem<2> problem;
  problem.boundaries = {{"all", eave::BoundaryType::dirichlet, linear}};
  const eave::System<2> system(mesh, problem, {method});
  return eave::compute_errors(system, eave::solve(system), linear).max < 1e-8;
}

// 3. A hard problem: a jump from 0 to 1 that a skew wind carries across the square.
eave::Problem<2> skew_inflow() {
  const auto jump = [](const Point &p) { return p[1] > 0.7 - std::sqrt(3.) * p[0] ? 1. : 0.; };
  eave::Problem<2> problem;
  problem.diffusion = 1e-3;
  problem.velocity = Point(0.5, -std::sqrt(0.75));
  problem.boundaries = {{"inflow", eave::BoundaryType::dirichlet, jump, {"left", "top"}}};
  return problem;
}

// 4. The verdict comes from the matrix alone, before any solve. Returns whether it is the expected
//    one and the solution bears it out.
bool examine(const std::string &generator, const std::string &method, bool expect_monotone) {
  const eave::Mesh<2> mesh = eave::generate_mesh<2>(generator, 24);
  const eave::System<2> system(mesh, skew_inflow(), {method});
  const eave::Monotonicity<2> verdict = eave::check_monotonicity(system);
  const eave::Solution solution = eave::solve(system);
  std::printf("%s on %s: %zu positive couplings, u from %.3f to %.3f\n", method.c_str(),
              generator.c_str(), verdict.positive_off_diagonals, solution.min, solution.max);

  // 5. A failure comes with its places, the worst first. The picture marks the overshoot.
  if (!verdict.edges.empty()) {
    const Point &worst = verdict.edges.front().ends[0];
    std::printf("  the worst edge starts at (%.3f, %.3f)\n", worst[0], worst[1]);
    try {
      eave::write_picture("solution.png", mesh, solution, method + " on " + generator);
    } catch (const eave::PictureError &error) {
      std::fprintf(stderr, "%s\n", error.what());
    }
  }
  const bool is_bounded = solution.min > -1e-8 && solution.max < 1 + 1e-8;
  return is_consistent(mesh, method) && verdict.m_matrix == expect_monotone &&
         is_bounded == expect_monotone;
}

int main(int argc, char **argv) try {
  // 6. From here on, "fan" serves wherever a method is chosen.
  eave::register_method<2>("fan", fan_weights);

  // 7. With arguments, this is the program eave with one more method: run, check and study.
  if (argc > 1)
    return eave::run_program(argc, argv);

  // 8. A fan in a square has no obtuse angle. In a Voronoi cell it has, and consistency alone does
  //    not stop the wiggles.
  if (examine("squares", "fan", true) && examine("lloyd", "fan", false) &&
      examine("lloyd", "monotone", true))
    return 0;
  std::fprintf(stderr, "The result is wrong.\n");
  return 1;
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
