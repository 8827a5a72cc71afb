#include <eave/schemes/virtual_element.h>

#include "problems.h"

namespace eave::test {
namespace {

/// Calls `check(element, mesh, cell, random nodal values)` on convex and non-convex cells.
template <typename Check>
void on_many_cells(const Check &check) {
  std::mt19937 random(5);
  for (const char *generator : {"voronoi", "nonconvex", "triangles"})
    for (const Stabilization kind : {Stabilization::vertex, Stabilization::edge}) {
      const Mesh<2> mesh = generate_mesh<2>(generator, 3);
      VirtualElement<2> element(kind);
      for (Index cell = 0; cell < mesh.n_cells(); ++cell) {
        element.reinit(mesh, cell);
        std::vector<double> nodal(element.n_corners());
        for (double &value : nodal)
          value = uniform(random, -1, 1);
        check(element, mesh, cell, nodal);
      }
    }
}

} // namespace

TEST(VirtualElement, EdgeValuesOfAGradientHaveNoRotAndProjectToTheGradient) {
  on_many_cells([](const auto &element, const Mesh<2> &, Index, const std::vector<double> &nodal) {
    std::vector<double> edge(nodal.size());
    for (std::size_t k = 0; k < nodal.size(); ++k)
      edge[k] = nodal[(k + 1) % nodal.size()] - nodal[k];
    EXPECT_NEAR(element.rot(edge), 0, 1e-12);
    EXPECT_LT((element.project(edge) - element.gradient(nodal)).norm(), 1e-12);
  });
}

TEST(VirtualElement, ARigidMotionHasItsRotAndProjectsToItsMean) {
  const auto field = [](const Point &p) { return Vector({1 - 3 * p[1], 2 + 3 * p[0]}); };
  on_many_cells(
      [&](const auto &element, const Mesh<2> &mesh, Index cell, std::vector<double> edge) {
        for (std::size_t k = 0; k < edge.size(); ++k) {
          const Point from = mesh.vertex(mesh.cell(cell)[k]),
                      to = mesh.vertex(mesh.cell(cell)[(k + 1) % edge.size()]);
          edge[k] = field((from + to) / 2) * (to - from);
        }
        EXPECT_NEAR(element.rot(edge), 6, 1e-12);
        EXPECT_LT((element.project(edge) - field(mesh.centroid(cell))).norm(), 1e-12);
      });
}

TEST(VirtualElement, MatrixGivesTheEnergyAndIsExactForLinearFunctions) {
  on_many_cells(
      [](const auto &element, const Mesh<2> &mesh, Index cell, const std::vector<double> &nodal) {
        const Vector slope({2, -1});
        double energy = 0, with_linear = 0;
        for (unsigned int i = 0; i < nodal.size(); ++i)
          for (unsigned int j = 0; j < nodal.size(); ++j) {
            energy += nodal[i] * element.stiffness(i, j) * nodal[j];
            with_linear +=
                nodal[i] * element.stiffness(i, j) * (5 + slope * mesh.vertex(mesh.cell(cell)[j]));
          }
        EXPECT_NEAR(energy, element.energy(nodal), 1e-12);
        EXPECT_NEAR(with_linear, mesh.area(cell) * slope * element.gradient(nodal), 1e-12);
      });
}

} // namespace eave::test
