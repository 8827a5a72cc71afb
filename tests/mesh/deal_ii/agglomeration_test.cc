#include <eave/base/errors.h>
#include <eave/mesh/deal_ii.h>
#include <eave/mesh/generators.h>

#include "support.h"

#include <random>

namespace eave::agglomeration_test {

template <typename Label>
std::vector<Index> labels_by_place(const Mesh<2> &mesh, const Label &label) {
  std::vector<Index> labels(mesh.n_cells());
  for (Index cell = 0; cell < mesh.n_cells(); ++cell)
    labels[cell] = label(mesh.centroid(cell)[0], mesh.centroid(cell)[1]);
  return labels;
}

void expect_unions_of_cells(const Mesh<2> &fine, const Agglomeration<2> &coarse) {
  std::vector<double> areas(coarse.mesh.n_cells(), 0.);
  for (Index cell = 0; cell < fine.n_cells(); ++cell)
    areas.at(coarse.polygon_of_cell[cell]) += fine.area(cell);
  for (Index polygon = 0; polygon < areas.size(); ++polygon)
    EXPECT_NEAR(coarse.mesh.area(polygon), areas[polygon], 1e-13);
  EXPECT_EQ(coarse.mesh.boundary_faces().size(), fine.boundary_faces().size());
}

TEST(Agglomerate, SimpleGroupsStayWhole) {
  const Mesh<2> fine = generate_mesh<2>("squares", 4);
  const auto corner = [](double x, double y) { return x > 0.5 && y > 0.5 ? 7 : 70; };
  const Agglomeration<2> coarse = agglomerate(fine, labels_by_place(fine, corner));
  expect_unions_of_cells(fine, coarse);
  EXPECT_EQ(coarse.mesh.n_cells(), 2U);
  EXPECT_EQ(coarse.mesh.n_vertices(), 19U);
  EXPECT_TRUE(coarse.mesh.notes().empty());
}

TEST(Agglomerate, ARingIsSplitWithANote) {
  const Mesh<2> fine = generate_mesh<2>("squares", 3);
  const auto ring = [](double x, double y) { return std::hypot(x - 0.5, y - 0.5) > 0.1 ? 5 : 0; };
  const Agglomeration<2> coarse = agglomerate(fine, labels_by_place(fine, ring));
  expect_unions_of_cells(fine, coarse);
  EXPECT_EQ(coarse.mesh.n_cells(), 3U);
  EXPECT_SAYS(coarse.mesh.notes().at(0), "Split 1 group of cells");
  EXPECT_SAYS(coarse.mesh.notes().at(0), "label 5");
}

TEST(Agglomerate, RandomLabelsGiveSimplePolygons) {
  std::mt19937 random(1);
  for (const std::string &generator : generator_names()) {
    const Mesh<2> fine = generate_mesh<2>(generator, 14);
    const auto labels = labels_by_place(fine, [&](double, double) { return random() % 4 == 0; });
    const Agglomeration<2> coarse = agglomerate(fine, labels);
    expect_unions_of_cells(fine, coarse);
    std::vector<Index> label_of_polygon(coarse.mesh.n_cells());
    for (Index cell = 0; cell < fine.n_cells(); ++cell)
      label_of_polygon[coarse.polygon_of_cell[cell]] = labels[cell];
    for (Index cell = 0; cell < fine.n_cells(); ++cell)
      EXPECT_EQ(label_of_polygon[coarse.polygon_of_cell[cell]], labels[cell]);
  }
}

TEST(Agglomerate, BySizeComesNearTheSize) {
  for (const std::string &generator : generator_names()) {
    const Mesh<2> fine = generate_mesh<2>(generator, 24);
    const Agglomeration<2> coarse = agglomerate_by_size(fine, 10);
    expect_unions_of_cells(fine, coarse);
    EXPECT_NEAR(1. * fine.n_cells() / coarse.mesh.n_cells(), 10, 2.5) << generator;
    EXPECT_EQ(agglomerate_by_size(fine, 1).mesh.n_cells(), fine.n_cells());
    EXPECT_EQ(agglomerate_by_size(fine, 100000).mesh.n_cells(), 1U);
  }
}

TEST(Agglomerate, KeepsArrays) {
  MeshDescription<2> description;
  description.points = {{1, 1}, {0, 0}, {4, 0}, {0, 4}};
  description.cell_offsets = {0, 3, 6, 9};
  description.cell_vertices = {0, 1, 2, 0, 2, 3, 0, 3, 1};
  description.point_arrays = {{"p", 2, {0, 1, 2, 3, 4, 5, 6, 7}}};
  description.cell_arrays = {{"c", 1, {4, 8, 0}}};
  const Mesh<2> coarse = agglomerate_by_size(Mesh<2>(description), 3).mesh;
  EXPECT_EQ(coarse.point_arrays().at(0).values, std::vector<double>({2, 3, 4, 5, 6, 7}));
  EXPECT_EQ(coarse.cell_arrays().at(0).values, std::vector<double>({5}));
}

TEST(Agglomerate, RefusesWhatDoesNotFit) {
  const Mesh<2> fine = generate_mesh<2>("squares", 2);
  EXPECT_SAYS(test::message_of<InputError>([&] {
                agglomerate(fine, {0, 0});
              }),
              "4 cells, but got 2");
  EXPECT_SAYS(test::message_of<InputError>([&] { agglomerate_by_size(fine, 0); }), "at least 1");
}

} // namespace eave::agglomeration_test
