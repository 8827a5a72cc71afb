#include <eave/base/errors.h>
#include <eave/mesh/deal_ii.h>
#include <eave/mesh/generators.h>

#include "support.h"

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/vector.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

namespace eave::exchange_test {

using Point = dealii::Point<2>;
using Field = std::function<double(const Point &)>;

/// The unit square, refined twice at one corner, with material 4 on its left half.
class GradedSquare : public testing::TestWithParam<bool> {
protected:
  GradedSquare() {
    if (has_triangles())
      dealii::GridGenerator::subdivided_hyper_cube_with_simplices(triangulation, 4);
    else
      dealii::GridGenerator::subdivided_hyper_cube(triangulation, 4);
    for (const auto &cell : triangulation.active_cell_iterators()) {
      cell->set_material_id(cell->center()[0] < 0.5 ? 4 : 0);
      for (const auto &face : cell->face_iterators())
        if (face->center()[1] == 0)
          face->set_boundary_id(7);
    }
    for (int level = 0; level < 2; ++level) {
      triangulation.begin_active(level)->set_refine_flag();
      triangulation.execute_coarsening_and_refinement();
    }
  }

  static bool has_triangles() { return GetParam(); }
  static std::unique_ptr<dealii::FiniteElement<2>> element(unsigned int degree) {
    return has_triangles() ? dealii::FE_SimplexP<2>(degree).clone()
                           : dealii::FE_Q<2>(degree).clone();
  }

  dealii::Triangulation<2> triangulation;
};

INSTANTIATE_TEST_SUITE_P(QuadrilateralsAndTriangles, GradedSquare, testing::Bool());

dealii::Vector<double> interpolant(const dealii::DoFHandler<2> &dofs,
                                   const std::vector<Field> &components) {
  dealii::Vector<double> result(dofs.n_dofs());
  dealii::VectorTools::interpolate(
      dofs.get_fe().reference_cell().get_default_linear_mapping<2, 2>(), dofs,
      dealii::FunctionFromFunctionObjects<2>(components), result);
  return result;
}

dealii::Vector<double> at_vertices(const Mesh<2> &mesh, const Field &field) {
  dealii::Vector<double> values(mesh.n_vertices());
  std::transform(mesh.vertices().begin(), mesh.vertices().end(), values.begin(), field);
  return values;
}

double boundary_length(const Mesh<2> &mesh, const std::string &part) {
  double length = 0;
  for (const Index face : mesh.faces_of_part(part)) {
    const auto [from, to] = mesh.boundary_faces()[face].vertices;
    length += mesh.vertex(from).distance(mesh.vertex(to));
  }
  return length;
}

TEST_P(GradedSquare, HangingNodesAndIdsComeAlong) {
  const Mesh<2> fine = mesh_from_triangulation(triangulation);
  EXPECT_EQ(fine.vertices(), triangulation.get_vertices());
  for (const auto &cell : triangulation.active_cell_iterators())
    EXPECT_LT(fine.centroid(cell->active_cell_index()).distance(cell->center()), 1e-14);
  EXPECT_TRUE(fine.notes().empty());

  const std::vector<Index> one_label(fine.n_cells(), 0);
  for (const Mesh<2> &mesh :
       {fine, agglomerate_by_size(fine, 3).mesh, agglomerate(fine, one_label).mesh}) {
    EXPECT_DOUBLE_EQ(boundary_length(mesh, "all"), 4);
    EXPECT_DOUBLE_EQ(boundary_length(mesh, "7"), 1);
    double area = 0;
    for (const Index cell : mesh.cells_of_region("4"))
      area += mesh.area(cell);
    EXPECT_NEAR(area, 0.5, 1e-14);
  }
}

TEST_P(GradedSquare, ValuesGoBackToDofs) {
  const Mesh<2> fine = mesh_from_triangulation(triangulation);
  const auto error = [&](const Mesh<2> &mesh, unsigned int degree, const Field &field) {
    dealii::DoFHandler<2> dofs(triangulation);
    dofs.distribute_dofs(*element(degree));
    dealii::Vector<double> difference = to_dof_vector(mesh, at_vertices(mesh, field), dofs);
    difference -= interpolant(dofs, {field});
    return difference.linfty_norm();
  };
  const Field linear = [](const Point &p) { return 1 + 2 * p[0] - 3 * p[1]; };
  EXPECT_LT(error(fine, 1, [](const Point &p) { return std::sin(9 * p[0] * p[1]); }), 1e-14);
  EXPECT_LT(error(agglomerate_by_size(fine, 8).mesh, 2, linear), 1e-14);
  EXPECT_LT(error(generate_mesh<2>("nonconvex", 3), 1, linear), 1e-14);
}

TEST_P(GradedSquare, AQuadraticVelocityIsSampledExactly) {
  const Field pressure = [](const Point &) { return 9.; };
  const Field u = [](const Point &p) { return p[1] * (1 - p[1]); };
  const Field v = [](const Point &p) { return p[0] * p[1]; };
  dealii::DoFHandler<2> dofs(triangulation);
  dofs.distribute_dofs(dealii::FESystem<2>(*element(1), 1, *element(2), 2));
  const dealii::Vector<double> flow = interpolant(dofs, {pressure, u, v});
  for (const Mesh<2> &mesh :
       {mesh_from_triangulation(triangulation), generate_mesh<2>("lloyd", 9)}) {
    const auto velocity = sample_velocity(mesh, dofs, flow, 1);
    for (Index k = 0; k < mesh.n_vertices(); ++k)
      EXPECT_LT((velocity[k] - Point(u(mesh.vertex(k)), v(mesh.vertex(k)))).norm(), 1e-11);
  }
}

TEST_P(GradedSquare, MisfitsAreNamed) {
  const Mesh<2> half = generate_mesh<2>("squares", 1, Point(0.5, 0), Point(1.5, 1));
  dealii::DoFHandler<2> dofs(triangulation);
  const auto back = [&](unsigned int size) {
    return test::message_of<InputError>(
        [&] { to_dof_vector(half, dealii::Vector<double>(size), dofs); });
  };
  const auto sample = [&](unsigned int size) {
    return test::message_of<InputError>(
        [&] { sample_velocity(half, dofs, dealii::Vector<double>(size)); });
  };
  EXPECT_SAYS(back(4), "distribute_dofs()");
  dofs.distribute_dofs(*element(1));
  EXPECT_SAYS(back(3), "4 vertices, but the vector has 3 values");
  EXPECT_SAYS(back(4), "lies outside the mesh");
  EXPECT_SAYS(sample(dofs.n_dofs()), "needs 2 components");
  dofs.distribute_dofs(dealii::FESystem<2>(*element(1), 2));
  EXPECT_SAYS(back(4), "Use a scalar one");
  EXPECT_SAYS(sample(3), "The field has 3 values");
  EXPECT_SAYS(sample(dofs.n_dofs()), "(1.5, 0) lies outside the triangulation");
}

TEST(DealIIMesh, CurvedCoarsenedAndAnisotropicCellsLeaveNoGaps) {
  dealii::Triangulation<2> ring;
  dealii::GridGenerator::hyper_shell(ring, Point(), 1, 2, 8, true);
  ring.refine_global(2);
  for (const auto &cell : ring.active_cell_iterators())
    if (cell->center()[0] < 0)
      cell->set_coarsen_flag();
    else if (cell->active_cell_index() % 3 == 0)
      cell->set_refine_flag(dealii::RefinementCase<2>::cut_axis(cell->active_cell_index() % 2));
  ring.execute_coarsening_and_refinement();
  const Mesh<2> mesh = mesh_from_triangulation(ring);
  EXPECT_EQ(mesh.n_vertices(), ring.n_used_vertices());
  EXPECT_EQ(mesh.faces_of_part("0").size() + mesh.faces_of_part("1").size(),
            mesh.boundary_faces().size());
  EXPECT_NEAR(mesh.area(), 3 * M_PI, 0.2);
}

TEST(DealIIMesh, EachSideOfASlitKeepsItsValues) {
  dealii::Triangulation<2> slit;
  dealii::GridGenerator::hyper_cube_slit(slit, -1, 1);
  slit.refine_global(2);
  const Mesh<2> fine = mesh_from_triangulation(slit);
  EXPECT_DOUBLE_EQ(boundary_length(agglomerate_by_size(fine, 1000).mesh, "all"), 10);

  dealii::Vector<double> numbers(fine.n_vertices());
  std::iota(numbers.begin(), numbers.end(), 0);
  dealii::DoFHandler<2> scalar(slit), vector(slit);
  scalar.distribute_dofs(dealii::FE_Q<2>(1));
  vector.distribute_dofs(dealii::FESystem<2>(dealii::FE_Q<2>(1), 2));
  dealii::Vector<double> flow(vector.n_dofs());
  std::iota(flow.begin(), flow.end(), 0);
  const dealii::Vector<double> values = to_dof_vector(fine, numbers, scalar);
  const auto velocity = sample_velocity(fine, vector, flow);
  for (const auto &cell : scalar.active_cell_iterators())
    for (const unsigned int k : cell->vertex_indices())
      EXPECT_EQ(values[cell->vertex_dof_index(k, 0)], cell->vertex_index(k));
  for (const auto &cell : vector.active_cell_iterators())
    for (const unsigned int k : cell->vertex_indices())
      EXPECT_NEAR(velocity[cell->vertex_index(k)][1], cell->vertex_dof_index(k, 1), 1e-12);
}

} // namespace eave::exchange_test
