// eave inside a deal.II program: adaptive refinement of a skew front, beside the program's own
// SUPG.

#include <eave/eave.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <cstdio>
#include <fstream>

using namespace dealii;

// 1. The wind carries a jump in the inflow values across the square. With so little diffusion, the
//    solution is nearly that jump. Boundary ids 0 and 3 are the left side and the top.
constexpr double diffusion = 1e-8;
const Point<2> wind(0.5, -std::sqrt(0.75));
const ScalarFunctionFromFunctionObject<2> front([](const Point<2> &p) {
  return p[1] > 0.7 - std::sqrt(3.) * p[0] ? 1. : 0.;
});

// 2. SUPG with bilinear elements, as any deal.II program would write it.
Vector<double> solve_by_supg(const DoFHandler<2> &dofs) {
  AffineConstraints<double> constraints;
  DoFTools::make_hanging_node_constraints(dofs, constraints);
  VectorTools::interpolate_boundary_values(dofs, {{0, &front}, {3, &front}}, constraints);
  constraints.close();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  DoFTools::make_sparsity_pattern(dofs, couplings, constraints);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> matrix(pattern);
  Vector<double> u(dofs.n_dofs());

  FEValues<2> fe(dofs.get_fe(), QGauss<2>(2), update_values | update_gradients | update_JxW_values);
  std::vector<types::global_dof_index> indices(4);
  for (const auto &cell : dofs.active_cell_iterators()) {
    fe.reinit(cell);
    const double tau = std::sqrt(cell->measure()) / (2 * std::abs(wind[1]));
    FullMatrix<double> local(4, 4);
    for (const unsigned int q : fe.quadrature_point_indices())
      for (const unsigned int i : fe.dof_indices())
        for (const unsigned int j : fe.dof_indices()) {
          const Tensor<1, 2> test = fe.shape_grad(i, q), trial = fe.shape_grad(j, q);
          const double upwinded = fe.shape_value(i, q) + tau * (wind * test);
          local(i, j) += (diffusion * (test * trial) + upwinded * (wind * trial)) * fe.JxW(q);
        }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(local, Vector<double>(4), indices, matrix, u);
  }
  SparseDirectUMFPACK().solve(matrix, u);
  constraints.distribute(u);
  return u;
}

// 3. Prints the range and the L1 error of either solution, and returns the error.
double report(const DoFHandler<2> &dofs, const Vector<double> &u) {
  Vector<float> errors;
  VectorTools::integrate_difference(dofs, u, front, errors, QGauss<2>(4), VectorTools::L1_norm);
  const auto [min, max] = std::minmax_element(u.begin(), u.end());
  std::printf(" | %6.3f %6.3f %8.5f", *min, *max, errors.l1_norm());
  return errors.l1_norm();
}

int main() try {
  Triangulation<2> triangulation;
  GridGenerator::hyper_cube(triangulation, 0, 1, true);
  triangulation.refine_global(4);
  DoFHandler<2> dofs(triangulation);

  // 4. The same problem for eave. Boundary ids name the parts; the other sides are outflow.
  eave::Problem<2> problem;
  problem.diffusion = diffusion;
  problem.velocity = wind;
  problem.boundaries = {{"inflow", eave::BoundaryType::dirichlet, front, {"0", "3"}}};

  std::printf(" cells | eave: min, max, error  | SUPG: min, max, error\n");
  for (double last_error = 1;;) {
    // 5. To eave and back. A cell with a hanging node is just a pentagon, so it needs no
    // constraint.
    const eave::Mesh<2> mesh = eave::mesh_from_triangulation(triangulation);
    const eave::Solution solution = eave::solve(mesh, problem, {"sharp"});
    dofs.distribute_dofs(FE_Q<2>(1));
    const Vector<double> u = eave::to_dof_vector(mesh, solution.values, dofs);
    const Vector<double> supg = solve_by_supg(dofs);

    std::printf("%6u", mesh.n_cells());
    const double error = report(dofs, u);
    report(dofs, supg);
    std::printf("\n");
    if (!(solution.min > -1e-8 && solution.max < 1 + 1e-8 && error < last_error))
      throw std::runtime_error("The solution left its bounds, or refinement did not improve it.");
    last_error = error;

    // 6. From here on it is a deal.II vector like any other: for DataOut, and for an estimator.
    if (triangulation.n_levels() == 8) {
      DataOut<2> out;
      out.add_data_vector(dofs, u, "eave");
      out.add_data_vector(dofs, supg, "supg");
      out.build_patches();
      std::ofstream file("solution.vtu");
      out.write_vtu(file);
      eave::write_picture("solution.png", mesh, solution, "A skew front on hanging nodes");
      return 0;
    }
    Vector<float> estimates(triangulation.n_active_cells());
    KellyErrorEstimator<2>::estimate(dofs, QGauss<1>(2), {}, u, estimates);
    GridRefinement::refine_and_coarsen_fixed_number(triangulation, estimates, 0.3, 0);
    triangulation.execute_coarsening_and_refinement();
  }
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  // Without gnuplot there is no picture, but nothing else is amiss.
  return dynamic_cast<const eave::PictureError *>(&error) != nullptr ? 0 : 1;
}
