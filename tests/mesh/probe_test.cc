#include <eave/mesh/generators.h>
#include <eave/mesh/probe.h>

#include "support.h"

#include <random>

namespace eave::probe_test {

using Point = dealii::Point<2>;

TEST(Locate, WeightsAreConvexAndGiveThePointBack) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share;
  for (const std::string &generator : generator_names())
    for (const double scale : {1e-9, 1., 1e9}) {
      const Mesh<2> mesh = generate_mesh<2>(generator, 6, Point(0, 0), Point(scale, scale));
      std::vector<Point> points = mesh.vertices();
      for (unsigned int k = 0; k < 100; ++k) {
        const double x = scale * share(random), y = scale * share(random);
        points.insert(points.end(), {{x, y}, {x, 0}, {scale, y}});
      }
      const auto probes = locate(mesh, points);
      for (Index k = 0; k < points.size(); ++k) {
        ASSERT_TRUE(probes[k]) << generator << ' ' << points[k];
        const auto &[vertices, weights, cell] = *probes[k];
        Point sum;
        for (unsigned int c = 0; c < 3; ++c) {
          EXPECT_GE(weights[c], 0);
          EXPECT_EQ(std::count(mesh.cell(cell).begin(), mesh.cell(cell).end(), vertices[c]), 1);
          sum += weights[c] * mesh.vertex(vertices[c]);
        }
        EXPECT_LT(sum.distance(points[k]), 1e-12 * scale);
      }
    }
}

TEST(Locate, ForgivesRoundedSidesAndNothingElse) {
  MeshDescription<2> horseshoe;
  horseshoe.points = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
  horseshoe.add_cell({0, 1, 2, 3, 4, 5, 6, 7});
  const auto probes = locate(Mesh<2>(horseshoe),
                             {{3 + 15e-10, 1.5}, {3 + 1e-7, 1}, {1.5, 2}, {NAN, 1}, {1e308, 0}});
  ASSERT_TRUE(probes[0]);
  EXPECT_DOUBLE_EQ(probes[0]->value(std::vector<double>{9, 0, 1, 9, 9, 9, 9, 9}), 0.5);
  EXPECT_EQ(std::count(probes.begin(), probes.end(), std::nullopt), 4);
}

} // namespace eave::probe_test
