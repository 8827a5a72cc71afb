#include "problems.h"

#include <deal.II/base/multithread_info.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_matrix.h>

#include <numeric>

namespace eave::test {
namespace {

const std::string sweeps = "GMRES with downwind sweeps";
const std::string aggregation = "FGMRES with aggregation multigrid";
const std::string incomplete_lu = "GMRES with incomplete LU";

} // namespace

// Gauss-Seidel, the smoother of both multigrids, diverges on the central differences of `fe`.
TEST(Linear, EachMatrixEndsWithItsIterativeSolverAndAgreesWithTheDirectOne) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 32, {-1, -1}, {1, 1});
  const std::vector<std::tuple<std::string, double, VectorCoefficient<2>, std::string>> runs = {
      {"monotone", 1e-8, wind("1; -2"), sweeps},       {"monotone", 1, wind("1; -2"), aggregation},
      {"monotone", 1e-8, glazing_wind(), aggregation}, {"eave", 1e-2, glazing_wind(), aggregation},
      {"supg", 1e-8, wind("1; -2"), aggregation},      {"fe", 1e-3, wind("1; -2"), incomplete_lu}};
  for (const auto &[method, diffusion, velocity, name] : runs) {
    Problem<2> problem;
    problem.diffusion = diffusion;
    problem.velocity = velocity;
    problem.boundaries = {all_round(formula("x+y > 0"))};
    const System<2> system(mesh, problem, {method});
    Solution solution = solve(system, {SolverType::iterative});
    EXPECT_EQ(solution.solver.name, name) << method << ' ' << diffusion;
    const Solution direct = solve(system, {SolverType::direct});
    EXPECT_EQ(direct.solver.name, "UMFPACK");
    solution.values -= direct.values;
    EXPECT_LT(solution.values.linfty_norm(), 1e-9) << method << ' ' << diffusion;
  }
}

TEST(Linear, AutomaticChoiceFollowsTheSizeAndTheDiffusion) {
  const std::vector<std::tuple<unsigned int, double, std::string>> runs = {
      {32, 1e-8, sweeps}, {32, 1, "UMFPACK"}, {180, 1e-8, sweeps}, {180, 1, aggregation}};
  for (const auto &[resolution, diffusion, name] : runs) {
    const Mesh<2> mesh = generate_mesh<2>("squares", resolution);
    const Solution solution = solve(mesh, example_1(diffusion));
    EXPECT_EQ(solution.solver.name, name) << resolution << ' ' << diffusion;
    EXPECT_LT(max_error(mesh, solution, example_1_solution(diffusion)), 1e-9) << name;
  }
}

TEST(Linear, ManyStepsPayForFactorsAndGiveWhatIterationsGive) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 32);
  Problem<2> problem;
  problem.diffusion = 0.02;
  problem.velocity = wind("1; 0.5");
  problem.boundaries = {all_round(formula("x < 0.3"))};
  const System<2> system(mesh, problem);
  TimeStepper<2> automatic(system), iterative(system, {SolverType::iterative});
  for (unsigned int step = 0; step < 40; ++step) {
    automatic.advance(0.02);
    iterative.advance(0.02);
    if (step == 0) {
      EXPECT_EQ(automatic.solution().solver.name, sweeps);
    }
  }
  Solution solution = automatic.solution();
  EXPECT_EQ(solution.solver.name, "UMFPACK");
  EXPECT_EQ(iterative.solution().solver.name, sweeps);
  solution.values -= iterative.solution().values;
  EXPECT_LT(solution.values.linfty_norm(), 1e-8);
}

TEST(Linear, EliminationGetsEveryValueInADeepWell) {
  const Mesh<2> mesh = generate_mesh<2>("lloyd", 16);
  const std::string depth = "100*sin(pi*x)*sin(pi*y)";
  Problem<2> problem;
  problem.potential = formula("-" + depth);
  problem.boundaries = {all_round(1.)};
  const Solution solution = solve(mesh, problem);
  EXPECT_EQ(solution.solver.name, "elimination without subtraction");
  const Coefficient<2> equilibrium = formula("exp(" + depth + ")");
  for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    ASSERT_NEAR(solution.values[vertex] / equilibrium(mesh.vertex(vertex)), 1, 1e-11);
}

TEST(Linear, AutomaticChoiceFallsBackToADirectSolve) {
  const Mesh<2> mesh = generate_mesh<2>("squares", 180);
  const Solution solution = solve(mesh, example_1(), {}, {SolverType::automatic, 1e-10, 1});
  EXPECT_EQ(solution.solver.name, "UMFPACK");
  EXPECT_LT(max_error(mesh, solution, example_1_solution()), 1e-12);
}

TEST(Linear, NeitherNumberingNorThreadsMatter) {
  const Mesh<2> mesh = generate_mesh<2>("voronoi", 150);
  std::vector<Index> shuffled(mesh.n_vertices());
  std::iota(shuffled.begin(), shuffled.end(), 0);
  std::shuffle(shuffled.begin(), shuffled.end(), std::mt19937(1));
  MeshDescription<2> description = moved(mesh, [](const Point &p) { return p; });
  for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    description.points[shuffled[vertex]] = mesh.vertex(vertex);
  for (Index &vertex : description.cell_vertices)
    vertex = shuffled[vertex];

  const Solution solution = solve(mesh, example_1(1e-6)),
                 renumbered = solve(Mesh<2>(description), example_1(1e-6));
  for (Index vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    ASSERT_NEAR(solution.values[vertex], renumbered.values[shuffled[vertex]], 1e-9);
  dealii::MultithreadInfo::set_thread_limit(1);
  Solution serial = solve(mesh, example_1(1e-6));
  serial.values -= solution.values;
  EXPECT_LT(serial.values.linfty_norm(), 1e-12);
  dealii::MultithreadInfo::set_thread_limit();
}

TEST(Linear, TheSolutionSatisfiesTheSystemInAUsersMatrix) {
  const Mesh<2> mesh = generate_mesh<2>("nonconvex", 5);
  const System<2> system(mesh, example_1(), {"eave"});
  dealii::DynamicSparsityPattern couplings(system.n_unknowns());
  system.make_sparsity_pattern(couplings);
  dealii::SparsityPattern pattern;
  pattern.copy_from(couplings);
  dealii::SparseMatrix<double> matrix(pattern);
  dealii::Vector<double> right_hand_side(system.n_unknowns()), unknowns(right_hand_side),
      residual(unknowns);
  system.assemble(matrix, right_hand_side);

  const Solution solution = solve(system);
  const std::vector<Index> vertices = system.unknown_vertices();
  solution.values.extract_subvector_to(vertices.begin(), vertices.end(), unknowns.begin());
  EXPECT_LT(matrix.residual(residual, unknowns, right_hand_side),
            1e-13 * right_hand_side.l2_norm());
}

} // namespace eave::test
