#include "mesh/sites.h"

#include "descriptions.h"

namespace eave::test::described {
namespace {

double largest_miss_of_sites(const std::vector<Point> &found, const std::vector<Point> &sites) {
  double largest = 0;
  for (Index cell = 0; cell < sites.size(); ++cell)
    largest = std::max(largest, found.at(cell).distance(sites[cell]));
  return largest;
}

Mesh<2> columns_between(const std::vector<double> &lines) {
  MeshDescription<2> description;
  for (const double y : {0., 1.})
    for (Index k = 0; k + 1 < lines.size(); ++k)
      add_polygon(description, rectangle(lines[k], y, lines[k + 1], y + 1));
  return Mesh<2>(description);
}

std::string refusal_of_sites(const Mesh<2> &mesh) {
  return message_of<InputError>([&] { voronoi_sites(mesh); });
}

} // namespace

TEST(Sites, AreRecoveredWithoutBias) {
  for (const char *name : {"squares", "hexagons", "acute", "voronoi", "lloyd"})
    for (const double scale : {1., 1e-9}) {
      const Mesh<2> mesh = generate_mesh<2>(name, 12, {0., 0.}, {scale, scale});
      EXPECT_LT(largest_miss_of_sites(voronoi_sites(Mesh<2>(pieces({mesh}))), mesh.sites()),
                1e-11 * scale)
          << name;
    }
}

TEST(Sites, SurviveRounding) {
  for (const char *name : {"squares", "voronoi", "lloyd"})
    for (const int digits : {6, 7, 8}) {
      const Mesh<2> mesh = generate_mesh<2>(name, 14);
      const Mesh<2> saved(
          moved(pieces({mesh}), [&](const Point &p) { return with_digits(p, digits); }));
      EXPECT_LT(largest_miss_of_sites(voronoi_sites(saved), mesh.sites()),
                std::pow(10., 2 - digits))
          << name;
    }
}

TEST(Sites, OfGradedRectanglesLieInTheirCells) {
  const std::vector<double> lines = {0, 0.01, 0.04, 0.13, 0.4, 1.2, 3.6};
  const std::vector<Point> sites = voronoi_sites(columns_between(lines));
  for (Index k = 0; k + 1 < lines.size(); ++k) {
    EXPECT_GT(sites[k][0], lines[k]);
    EXPECT_LT(sites[k][0], lines[k + 1]);
    EXPECT_NEAR(sites[k][1], 0.5, 1e-6);
  }
}

TEST(Sites, OtherMeshesAreRefused) {
  EXPECT_SAYS(refusal_of_sites(generate_mesh<2>("nonconvex", 4)), "Use the method monotone");
  EXPECT_SAYS(refusal_of_sites(generate_mesh<2>("triangles", 4)), "coincide or change sides");
  EXPECT_SAYS(refusal_of_sites(columns_between({0, 1, 1.1, 2.1, 2.2, 3.2})), "change sides");

  MeshDescription<2> bent = pieces({generate_mesh<2>("squares", 8)});
  bent.points[40] += Point(1e-4, 0);
  bent.points[31] += Point(0, 1e-4);
  bent.points[41] += Point(0, 1e-4);
  EXPECT_SAYS(refusal_of_sites(Mesh<2>(bent)), "the best fit misses");
}

} // namespace eave::test::described
