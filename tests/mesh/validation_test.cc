#include "descriptions.h"

#include <random>

namespace eave::test::described {
namespace {

std::vector<Point> star_outline(Index n) {
  std::vector<Point> corners;
  for (Index k = 0; k < n; ++k) {
    const double angle = 2 * dealii::numbers::PI * k / n, radius = k % 2 == 0 ? 1 : 0.9;
    corners.emplace_back(radius * std::cos(angle), radius * std::sin(angle));
  }
  return corners;
}

} // namespace

TEST(MeshGeometry, CentroidOutsideItsCellAnywhereOnTheMap) {
  for (const Point &origin : {Point(0, 0), Point(512345.678, 5412345.678)}) {
    const Mesh<2> mesh(
        moved(polygons({{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}}}),
              [&](const Point &p) { return p + origin; }));
    EXPECT_DOUBLE_EQ(mesh.area(), 7);
    EXPECT_LT(mesh.centroid(0).distance(origin + Point(1.5, 19. / 14)), 1e-9);
    EXPECT_DOUBLE_EQ(mesh.diameter(0), std::sqrt(18.));
    EXPECT_TRUE(mesh.notes().empty());
  }
}

TEST(MeshGeometry, DiameterOfALargeCell) {
  const Mesh<2> mesh(moved(polygons({star_outline(202)}),
                           [](const Point &p) { return turned(Point(3 * p[0] + p[1], p[1])); }));
  double largest = 0;
  for (const Point &p : mesh.vertices())
    for (const Point &q : mesh.vertices())
      largest = std::max(largest, p.distance(q));
  EXPECT_DOUBLE_EQ(mesh.diameter(0), largest);
}

TEST(MeshValidation, BrokenLists) {
  const MeshDescription<2> good = polygons({rectangle(0, 0, 1, 1)});
  const auto after = [&](const auto &change) {
    MeshDescription<2> description = good;
    description.cell_numbers = {70};
    change(description);
    return refusal(description);
  };
  EXPECT_SAYS(refusal({}), "no cells");
  EXPECT_SAYS(refusal(cells(good.points, {{0, 1}})), "Cell 0 has 2 vertices");
  EXPECT_SAYS(after([](auto &d) { d.cell_vertices[2] = 4; }), "Cell 70 uses point 4");
  EXPECT_SAYS(after([](auto &d) { d.points[1][0] = std::nan(""); }), "must be finite");
  EXPECT_SAYS(after([](auto &d) { d.cell_offsets[1] = 9; }), "offsets");
  EXPECT_SAYS(after([](auto &d) { d.sites.resize(2); }), "sites has 2 values");
  EXPECT_SAYS(after([](auto &d) { d.point_arrays = {{"v", 2, {1, 2}}}; }), "'v' has 2 values");
  EXPECT_SAYS(after([](auto &d) { d.cell_arrays = {{"v", 0, {}}}; }), "no components");
  EXPECT_SAYS(after([](auto &d) { d.regions = {{"", 3, {1}}}; }), "region 3 uses cell 1");
  EXPECT_SAYS(after([](auto &d) { d.parts = {{"in", {}, {{{0, 8}}}}}; }), "'in' uses point 8");
}

TEST(MeshValidation, CellsThatAreNoSimplePolygons) {
  EXPECT_SAYS(refusal(polygons({rectangle(2, 0, 3, 1), {{0, 0}, {1, 1}, {1, 0}, {0, 1}}})),
              "Cell 1 crosses or touches itself at (0.5, 0.5)");
  const std::vector<std::vector<Point>> shapes = {
      {{0, 0}, {2, 0}, {2, 2}, {1, 0}, {0, 2}},         // a vertex on an edge
      {{0, 0}, {1, 1}, {2, 0}, {2, 2}, {1, 1}, {0, 2}}, // a vertex passed twice
      {{0, 0}, {2, 0}, {1, 0}, {1, 1}},                 // a spike
      {{0, 3}, {-2, -3}, {3, 1}, {-3, 1}, {2, -3}}};    // a pentagram
  for (const std::vector<Point> &shape : shapes)
    EXPECT_SAYS(refusal(polygons({shape})), "crosses or touches itself");
}

TEST(MeshValidation, CellsWithNoArea) {
  EXPECT_SAYS(refusal(polygons({{{0.1, 0.2}, {0.2, 0.5}, {0.3, 0.8}}})), "no area");
  EXPECT_SAYS(refusal(polygons({{{0, 0}, {1, 0}, {2, 0}, {3, 0}}})), "no area");
  EXPECT_SAYS(refusal(cells({{0, 0}, {1, 0}}, {{0, 1, 1}})), "no area");
  EXPECT_SAYS(refusal(cells({{0, 0}}, {{0, 0, 0}})), "no area");
  EXPECT_EQ(Mesh<2>(polygons({rectangle(0, 0, 1, 1e-20)})).area(), 1e-20);
}

TEST(MeshValidation, LargeCellsAndVertices) {
  constexpr Index n = 20000;
  std::vector<Point> outline = star_outline(n);
  MeshDescription<2> fan = cells(outline, {});
  fan.points.emplace_back(0, 0);
  for (Index k = 0; k < n; ++k)
    fan.add_cell({n, k, (k + 1) % n});
  EXPECT_NEAR(Mesh<2>(fan).area(), Mesh<2>(polygons({outline})).area(), 1e-11);

  fan.add_cell({n, 5, 7});
  EXPECT_SAYS(refusal(fan), "more than two cells");
  std::swap(outline[100], outline[104]);
  EXPECT_SAYS(refusal(polygons({outline})), "crosses or touches itself");
  std::swap(outline[100], outline[104]);
  outline[101] = outline[103];
  EXPECT_SAYS(refusal(polygons({outline})), "crosses or touches itself");
}

TEST(MeshValidation, CellsOnOneSideOfAnEdge) {
  const std::vector<Point> points = {{0, 0}, {1, 0}, {0.5, 1}, {0.5, -1}, {0.5, 0.5}};
  EXPECT_SAYS(refusal(cells(points, {{0, 1, 2}, {2, 1, 0}})), "Cells 0 and 1 are the same cell");
  EXPECT_SAYS(refusal(cells(points, {{0, 1, 2}, {1, 0, 4}})), "Cells 0 and 1 overlap");
  EXPECT_SAYS(refusal(cells(points, {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}})), "more than two cells");
}

// Small whole numbers give every way of touching: crossing, nested, equal, flush, corner to corner.
TEST(MeshValidation, RectanglesAreRefusedExactlyIfTheyOverlap) {
  std::mt19937 engine(1);
  for (unsigned int trial = 0; trial < 3000; ++trial) {
    MeshDescription<2> description;
    std::array<std::array<int, 10>, 10> cover{};
    for (unsigned int k = 0; k < 2 + trial % 4; ++k) {
      const Index x = 1 + engine() % 5, y = 1 + engine() % 5;
      const Index width = 1 + engine() % 3, height = 1 + engine() % 3;
      add_polygon(description, rectangle(x, y, x + width, y + height));
      for (Index i = 0; i < width * height; ++i)
        ++cover[x + i % width][y + i / width];
    }
    int deepest = 0, perimeter = 0;
    for (Index i = 1; i < 10; ++i)
      for (Index j = 1; j < 10; ++j) {
        deepest = std::max(deepest, cover[i][j]);
        perimeter += (cover[i][j] != cover[i - 1][j]) + (cover[i][j] != cover[i][j - 1]);
      }
    if (trial % 3 == 0)
      description = moved(description, turned);
    SCOPED_TRACE(trial);
    if (deepest > 1)
      EXPECT_SAYS(refusal(description), "overlap");
    else
      EXPECT_NEAR(length(Mesh<2>(description)), perimeter, 1e-12);
  }
}

TEST(MeshValidation, AnIslandMayLieInAHole) {
  MeshDescription<2> frame = polygons(
      {rectangle(0, 0, 5, 1), rectangle(0, 1, 1, 4), rectangle(4, 1, 5, 4), rectangle(0, 4, 5, 5)});
  add_polygon(frame, rectangle(2, 2, 3, 3));
  EXPECT_DOUBLE_EQ(Mesh<2>(frame).area(), 17);
  add_polygon(frame, rectangle(2.2, 2.2, 2.8, 2.8));
  EXPECT_SAYS(refusal(frame), "cells 4 and 5");
}

} // namespace eave::test::described
