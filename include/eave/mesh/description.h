#pragma once

#include <eave/base/types.h>

#include <deal.II/base/point.h>

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

namespace eave {

/// A set of boundary faces or of cells that a mesh file names, numbers, or both. Sets may overlap.
template <typename Member>
struct Group {
  std::string name;
  std::optional<long> id;
  std::vector<Member> members;
};

/// Numbers attached to each vertex or to each cell, with the components of one item side by side.
struct DataArray {
  std::string name;
  unsigned int n_components = 1;
  std::vector<double> values;
};

/// A mesh as a file or a program gives it, before it is checked and repaired. Only `points` and the
/// cells are needed.
template <int dim>
struct MeshDescription {
  std::vector<dealii::Point<dim>> points;

  /// Cell c runs, in either direction, through the points that `cell_vertices` lists from
  /// `cell_offsets[c]` up to `cell_offsets[c + 1]`.
  std::vector<Index> cell_offsets = {0};
  std::vector<Index> cell_vertices;

  /// Boundary parts, as pairs of points in any order. Pairs inside the domain are ignored.
  std::vector<Group<std::array<Index, dim>>> parts;
  /// Regions, as cells.
  std::vector<Group<Index>> regions;

  std::vector<DataArray> point_arrays;
  std::vector<DataArray> cell_arrays;

  /// For a Voronoi diagram, the site of each cell, if it is known.
  std::vector<dealii::Point<dim>> sites;

  /// The number by which the file knows each cell, for messages. Empty means 0, 1, 2, ...
  std::vector<long> cell_numbers;
  /// What was already repaired or left out, in sentences for the user.
  std::vector<std::string> notes;

  template <typename Range = std::initializer_list<Index>>
  void add_cell(const Range &vertices) {
    cell_vertices.insert(cell_vertices.end(), vertices.begin(), vertices.end());
    cell_offsets.push_back(static_cast<Index>(cell_vertices.size()));
  }
};

} // namespace eave
