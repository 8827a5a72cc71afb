#pragma once

#include "mesh/readers/description_builder.h"

/// The grids DIS and DISV of MODFLOW 6.
namespace eave::readers::modflow {

/// A few lines can ask for any number of cells. This many take several gigabytes.
inline constexpr std::size_t max_grid_cells = 20'000'000;

/// Columns over the polygons of a plan, cut into layers.
struct LayeredGrid {
  /// Throws an InputError unless there are cells, and no more than the limit.
  void set_size(std::size_t layers, std::size_t columns);
  /// Makes the plan of a DIS grid: rows from north to south, each from west to east.
  void set_rectangles(const std::vector<double> &widths, const std::vector<double> &heights);
  /// Adds a polygon to the plan. It may end in its first vertex again.
  void add_polygon(std::vector<Index> ring);

  std::size_t n_cells() const { return n_layers * n_columns; }

  std::size_t n_layers = 0;
  std::size_t n_columns = 0;

  /// The x and y of each vertex of the plan, in the model's own coordinates.
  std::vector<double> vertices;
  std::vector<std::vector<Index>> polygons;

  /// Of each column.
  std::vector<double> top;
  /// Of each cell, layer by layer from above.
  std::vector<double> bottoms;
  /// IDOMAIN, which is above 0 for the cells that exist. Empty if all do.
  std::vector<double> domain;

  /// Where the model's origin lies, and by how many degrees the model is turned counterclockwise.
  std::array<double, 2> origin{};
  double rotation = 0;
};

/// The active cells as prisms that fit together, in MODFLOW's order and with its numbers. Each
/// becomes `n_sublayers`, which follow each other from the top.
Description describe(const LayeredGrid &grid, std::size_t n_sublayers, DescriptionBuilder &builder);

} // namespace eave::readers::modflow
