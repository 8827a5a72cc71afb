#include "solvers/groundwater/aquifers.h"

namespace eave::test {
namespace {

/// Two rows of `n` cells over the unit square, whose inner vertices are shifted along x.
Mesh<2> strip_with_arrays(Index n, const std::vector<DataArray> &on_cells,
                          const std::vector<DataArray> &on_points = {}) {
  MeshDescription<2> description;
  for (Index row = 0; row < 3; ++row)
    for (Index k = 0; k <= n; ++k)
      description.points.emplace_back(double(k) / n, row == 1 ? 0.4 + 0.2 * (k % 2) : row / 2.);
  for (Index row = 0; row < 2; ++row)
    for (Index k = row * (n + 1); k < row * (n + 1) + n; ++k)
      description.add_cell({k, k + 1, k + n + 2, k + n + 1});
  description.cell_arrays = on_cells;
  description.point_arrays = on_points;
  return Mesh<2>(description);
}

TEST(FieldData, ACellArrayIsConstantInEachCell) {
  const Mesh<2> plan = strip_with_arrays(4, {{"log K (m/s)", 1, {0, -6, 2, 1, 0, -6, 2, 1}}});
  const double discharge = 4 / (1 + 1e6 + 0.01 + 0.1);
  const Problem<2> flat = aquifer<2>(Expression<2>("10^log_K__m_s_", 1, {}, FieldData(plan)));
  EXPECT_NEAR(term(solve(plan, flat).flow.value().balance.outflow, "right") / discharge, 1, 1e-9);

  const Mesh<3> body = extrude_mesh(
      plan, 2, [](const Point &) { return 0.; }, [](const Point &) { return 1.; });
  const FieldData data(body);
  Problem<3> problem = across_x();
  problem.diffusion = Expression<3>("10^log_K__m_s_", 1, {}, data);
  // The contrast takes eight of the digits.
  EXPECT_NEAR(leaving(solve(body, problem), "right") / discharge, 1, 1e-7);
  problem.source = Expression<3>("(log_K__m_s_ > 0) * z", 1, {}, data);
  EXPECT_NEAR(solve(body, problem).balance.source, 0.25, 1e-12);
}

TEST(FieldData, ACellThatIsNotConvexHasItsOwnValue) {
  MeshDescription<2> description;
  description.points = {{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
  description.add_cell({0, 1, 2, 3, 4, 5, 6, 7});
  description.add_cell({5, 4, 3, 6});
  description.cell_arrays = {{"f", 1, {1, 100}}};
  const Mesh<2> mesh(description);
  Problem<2> problem;
  problem.reaction = 1.;
  problem.source = Expression<2>("f", 1, {}, FieldData(mesh));
  EXPECT_NEAR(solve(mesh, problem).balance.source, 7 + 200, 1e-10);
}

TEST(FieldData, APointArrayStartsARunAsItIs) {
  const std::vector<double> values = {0, 9, 0, 1, 0, 0, 0, 5, 2};
  const Mesh<2> mesh = strip_with_arrays(2, {}, {{"u", 1, values}});
  const Expression<2> earlier("mesh_u", 1, {}, FieldData(mesh));
  EXPECT_DOUBLE_EQ(earlier.value({0.25, 0}), 4.5);
  for (const bool has_tensor : {false, true}) {
    Problem<2> problem;
    problem.initial_value = earlier;
    if (has_tensor)
      problem.diffusion_tensor = skew_tensor<2>(2);
    const Solution start = TimeStepper<2>(System<2>(mesh, problem)).solution();
    EXPECT_EQ(std::vector<double>(start.values.begin(), start.values.end()), values);
  }
}

TEST(FieldData, ATableOfThePlaceIsIntegrated) {
  const FieldData data(
      {{"layer", DataTable({0, 0.31, 0.312, 0.5}, {1, 1e-4, 1, 2}, Interpolation::step)},
       {"spike", DataTable({0.7, 0.701, 0.703}, {0, 1000, 0})}});
  Problem<2> problem = layer_at_right(1, 0);
  problem.diffusion = Expression<2>("layer(x)", 1, {}, data);
  const Mesh<2> mesh = generate_mesh<2>("squares", 4);
  EXPECT_NEAR(leaving(solve(mesh, problem), "left") * (0.498 + 20 + 0.25), 1, 1e-8);
  problem.source = Expression<2>("spike(y)", 1, {}, data);
  EXPECT_NEAR(solve(mesh, problem).balance.source, 1.5, 1e-6);
}

TEST(FieldData, StepsLandOnTheRowsOfATableOfTime) {
  const FieldData data({{"rain", DataTable({1, 2, 5, 6}, {0, 4, 4, 0})}});
  Problem<2> problem = channel(1, 0, {});
  problem.source = Expression<2>("x * rain(t / 60 + 1)", 1, {}, data);
  const Mesh<2> mesh = generate_mesh<2>("squares", 2);
  TimeStepper<2> stepper(System<2>(mesh, problem, {}));
  const std::vector<double> rows = {0, 60, 240, 300};
  ASSERT_EQ(stepper.stops().size(), rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k)
    EXPECT_NEAR(stepper.stops()[k], rows[k], 1e-12);
  stepper.advance(1000);
  EXPECT_NEAR(stepper.solution().balance.source, 16 * 60 / 2., 1e-9);
}

TEST(FieldData, MessagesNameTheCause) {
  const std::vector<double> four = {1, 2, 3, std::nan("")};
  const Mesh<2> mesh = strip_with_arrays(
      2, {{"a b", 1, four}, {"a-b", 1, four}, {"k", 1, four}, {"v", 2, std::vector<double>(8)}});
  const FieldData data(mesh, {{"rain", DataTable({0}, {1})}});
  const auto refusal = [&](const std::string &text) {
    return message_of<InputError>([&] { return Expression<2>(text, 1, {}, data); });
  };
  EXPECT_SAYS(refusal("a_b"), "could be the cell array 'a b' or the cell array 'a-b'");
  EXPECT_SAYS(refusal("v"), "has 2 components");
  EXPECT_SAYS(refusal("rain"), "has no argument");
  EXPECT_SAYS(refusal("rein(t)"), "Did you mean 'rain'");
  EXPECT_SAYS(refusal("head"), "cannot use the head");
  EXPECT_SAYS(message_of<InputError>([] {
                return FieldData({{"sin", DataTable({0}, {1})}});
              }),
              "cannot name a table");
  EXPECT_EQ(Expression<2>("k", 1, {{"k", 7}}, data).value({0.1, 0.1}), 7);
  EXPECT_SAYS(
      message_of<InputError>([&] { solve(mesh, aquifer<2>(Expression<2>("k", 1, {}, data))); }),
      "an array of the mesh has no value");
}

} // namespace
} // namespace eave::test
