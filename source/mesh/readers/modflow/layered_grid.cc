#include "mesh/readers/modflow/layered_grid.h"

#include <eave/base/errors.h>

#include "base/words.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace eave::readers::modflow {
namespace {

class PrismMaker {
public:
  PrismMaker(const LayeredGrid &layers, std::size_t n_parts, DescriptionBuilder &target)
      : grid(layers), n_sublayers(n_parts), builder(target), n_vertices(grid.vertices.size() / 2) {}

  void make() {
    check_active_cells();
    average_heights();
    builder.begin_volume();
    add_points();
    add_cells();
    if (has_steps)
      builder.mesh.notes.emplace_back(
          "The cells of MODFLOW are level and meet in steps. Each vertex takes the mean height of "
          "the columns round it, so that they fit together.");
    const auto &domain = grid.domain;
    if (const std::size_t n = std::count(domain.begin(), domain.end(), 0.))
      builder.leave_out(counted(n, "inactive cell"));
    if (const std::size_t n =
            std::count_if(domain.begin(), domain.end(), [](double code) { return code < 0; }))
      builder.leave_out(counted(n, "cell") +
                        " of vertical pass-through, so that those above and below do not touch");
  }

private:
  bool is_active(std::size_t layer, std::size_t column) const {
    return grid.domain.empty() || grid.domain[layer * grid.n_columns + column] > 0;
  }

  /// Surface k lies above layer k, counted from 0.
  double height(std::size_t surface, std::size_t column) const {
    return surface == 0 ? grid.top[column] : grid.bottoms[(surface - 1) * grid.n_columns + column];
  }

  void check_active_cells() {
    double n_corners = 0;
    for (std::size_t layer = 0; layer < grid.n_layers; ++layer)
      for (std::size_t column = 0; column < grid.n_columns; ++column) {
        if (!is_active(layer, column))
          continue;
        const double top = height(layer, column), bottom = height(layer + 1, column);
        if (!(top > bottom) || !std::isfinite(top - bottom))
          throw InputError("Cell " + std::to_string(layer * grid.n_columns + column + 1) +
                           ", in layer " + std::to_string(layer + 1) + ", has its top at " +
                           number(top) + " and its bottom at " + number(bottom) +
                           ". Give it a thickness, or remove it by IDOMAIN.");
        lowest = std::min(lowest, bottom);
        highest = std::max(highest, top);
        n_corners += 2. * static_cast<double>(n_sublayers * grid.polygons[column].size());
      }
    if (n_corners == 0)
      throw InputError("The grid has no active cell: IDOMAIN is nowhere above 0.");
    if (n_corners > max_corners || (grid.n_layers * n_sublayers + 1) * n_vertices > max_points)
      throw InputError("The grid is past the limit of " + counted(max_points, "point") + " and " +
                       counted(max_corners, "corner") + ".");
  }

  /// The heights of the surfaces in a column, which fall, or none if it has no active cell. Those
  /// that only inactive cells have may be anything, such as -9999 for no data.
  std::vector<double> heights_of_column(std::size_t column) const {
    const std::size_t n = grid.n_layers;
    const auto is_used = [&](std::size_t k) {
      return (k < n && is_active(k, column)) || (k > 0 && is_active(k - 1, column));
    };
    // The highest of the used heights from each surface down.
    std::vector<double> floors(n + 2, -HUGE_VAL);
    for (std::size_t k = n + 1; k-- > 0;)
      floors[k] = std::max(floors[k + 1], is_used(k) ? height(k, column) : -HUGE_VAL);
    std::vector<double> heights;
    for (std::size_t k = 0; k <= n && floors[0] > -HUGE_VAL; ++k) {
      const double given = height(k, column), span = highest - lowest;
      const double ceiling = k > 0 ? heights.back() : HUGE_VAL;
      if (is_used(k))
        heights.push_back(given);
      else if (given >= lowest - span && given <= highest + span)
        heights.push_back(std::max(floors[k], std::min(given, ceiling)));
      else
        heights.push_back(k > 0 ? ceiling : floors[k]);
    }
    return heights;
  }

  /// A running mean, which keeps a level surface level to the last bit.
  void average_heights() {
    means.resize((grid.n_layers + 1) * n_vertices);
    std::vector<Index> n_columns(n_vertices);
    for (std::size_t column = 0; column < grid.n_columns; ++column)
      if (const std::vector<double> heights = heights_of_column(column); !heights.empty())
        for (const Index vertex : grid.polygons[column]) {
          const Index n = ++n_columns[vertex];
          for (std::size_t k = 0; k < heights.size(); ++k) {
            double &mean = means[k * n_vertices + vertex];
            has_steps = has_steps || (n > 1 && heights[k] != mean);
            mean += (heights[k] - mean) / n;
          }
        }
  }

  /// Of a surface between the sublayers.
  double mean_height(std::size_t surface, std::size_t vertex) const {
    const double *const above = &means[surface / n_sublayers * n_vertices + vertex];
    const std::size_t n_down = surface % n_sublayers;
    return n_down == 0 ? *above : *above + (above[n_vertices] - *above) * n_down / n_sublayers;
  }

  /// Only those of active cells.
  void add_points() {
    point_of.assign((grid.n_layers * n_sublayers + 1) * n_vertices, invalid_index);
    for (std::size_t layer = 0; layer < grid.n_layers; ++layer)
      for (std::size_t column = 0; column < grid.n_columns; ++column)
        if (is_active(layer, column))
          for (const Index vertex : grid.polygons[column])
            for (std::size_t k = 0; k <= n_sublayers; ++k)
              point_of[(layer * n_sublayers + k) * n_vertices + vertex] = 0;
    const double angle = grid.rotation * dealii::numbers::PI / 180;
    const double cosine = std::cos(angle), sine = std::sin(angle);
    for (std::size_t k = 0; k < point_of.size(); ++k)
      if (point_of[k] != invalid_index) {
        point_of[k] = builder.n_points();
        const double x = grid.vertices[2 * (k % n_vertices)];
        const double y = grid.vertices[2 * (k % n_vertices) + 1];
        builder.add_point(grid.origin[0] + (cosine * x - sine * y),
                          grid.origin[1] + (sine * x + cosine * y),
                          mean_height(k / n_vertices, k % n_vertices));
      }
  }

  Face ring_at(std::size_t surface, std::size_t column) const {
    Face ring = grid.polygons[column];
    for (Index &vertex : ring)
      vertex = point_of[surface * n_vertices + vertex];
    return ring;
  }

  void add_cells() {
    std::vector<DataArray> &arrays = builder.mesh.cell_arrays;
    arrays = {{"modflow_cell", 1, {}}, {"modflow_top", 1, {}}, {"modflow_bottom", 1, {}}};
    Group<Face> top{"top", {}, {}}, bottom{"bottom", {}, {}};
    std::vector<Index> last_layer(grid.n_columns, invalid_index);
    for (Index layer = 0; layer < grid.n_layers; ++layer)
      for (std::size_t column = 0; column < grid.n_columns; ++column) {
        if (!is_active(layer, column))
          continue;
        if (std::exchange(last_layer[column], layer) == invalid_index)
          top.members.push_back(ring_at(layer * n_sublayers, column));
        const auto cell_number = static_cast<long>(layer * grid.n_columns + column + 1);
        for (std::size_t surface = layer * n_sublayers; surface < (layer + 1) * n_sublayers;
             ++surface) {
          // MODFLOW's polygons run clockwise from above.
          Face rings = ring_at(surface, column);
          const Face lower = ring_at(surface + 1, column);
          rings.insert(rings.end(), lower.begin(), lower.end());
          builder.regions.add(layer + 1,
                              builder.add_prism(rings.data(), lower.size(), cell_number));
          arrays[0].values.push_back(static_cast<double>(cell_number));
          arrays[1].values.push_back(height(layer, column));
          arrays[2].values.push_back(height(layer + 1, column));
        }
      }
    for (std::size_t column = 0; column < grid.n_columns; ++column)
      if (last_layer[column] != invalid_index)
        bottom.members.push_back(ring_at((last_layer[column] + 1) * n_sublayers, column));
    builder.mesh.parts.push_back(std::move(top));
    builder.mesh.parts.push_back(std::move(bottom));
  }

  const LayeredGrid &grid;
  std::size_t n_sublayers;
  DescriptionBuilder &builder;
  std::size_t n_vertices;
  /// Of the active cells.
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  /// For each vertex of the plan: on each surface of the layers, and on each of the sublayers.
  std::vector<double> means;
  std::vector<Index> point_of;
  bool has_steps = false;
};

} // namespace

void LayeredGrid::set_size(std::size_t layers, std::size_t columns) {
  if (layers == 0 || columns == 0)
    throw InputError("The grid has no cells: one of its dimensions is 0 or missing.");
  if (columns > max_grid_cells / layers)
    throw InputError("The grid has " + counted(layers, "layer") + " of " +
                     counted(columns, "cell") + ", above the limit of " +
                     counted(max_grid_cells, "cell") + ".");
  n_layers = layers;
  n_columns = columns;
}

void LayeredGrid::set_rectangles(const std::vector<double> &widths,
                                 const std::vector<double> &heights) {
  for (const auto &[name, sizes] : {std::pair("DELR", &widths), std::pair("DELC", &heights)})
    for (const double size : *sizes)
      if (!(size > 0))
        throw InputError(name + (" has the entry " + number(size)) + ", but all must be above 0.");
  std::vector<double> x(widths.size() + 1), y(heights.size() + 1);
  std::partial_sum(widths.begin(), widths.end(), x.begin() + 1);
  std::partial_sum(heights.rbegin(), heights.rend(), y.rbegin() + 1);
  const Index n = x.size();
  for (Index row = 0; row < y.size(); ++row)
    for (Index k = 0; k < n; ++k) {
      vertices.insert(vertices.end(), {x[k], y[row]});
      if (const Index v = row * n + k; k + 1 < n && row + 1 < y.size())
        polygons.push_back({v, v + 1, v + n + 1, v + n});
    }
}

void LayeredGrid::add_polygon(std::vector<Index> ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back())
    ring.pop_back();
  if (ring.size() < 3)
    throw InputError("A cell of the plan has fewer than 3 vertices.");
  polygons.push_back(std::move(ring));
}

Description describe(const LayeredGrid &grid, std::size_t n_sublayers,
                     DescriptionBuilder &builder) {
  if (n_sublayers == 0 || n_sublayers > max_grid_cells / grid.n_cells())
    throw InputError("The grid cannot have " + counted(n_sublayers, "sublayer") +
                     ": it needs one, and may have " + counted(max_grid_cells, "cell") +
                     " in all.");
  AssertDimension(grid.polygons.size(), grid.n_columns);
  AssertDimension(grid.top.size(), grid.n_columns);
  AssertDimension(grid.bottoms.size(), grid.n_cells());
  PrismMaker(grid, n_sublayers, builder).make();
  return builder.finish();
}

} // namespace eave::readers::modflow
