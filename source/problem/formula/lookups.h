#pragma once

#include <eave/problem/table.h>

#include "problem/formula/shapes.h"

#include <functional>
#include <map>
#include <optional>

namespace eave {

/// Numbers at the vertices or in the cells of a mesh, as a function of the place.
struct SpatialArray {
  /// Takes x, y and z. It gives no number far from the mesh.
  std::function<double(const double *)> at;
  /// Holds all values.
  Interval range;
  bool is_by_cells;
};

/// What formulas may name beside variables and constants.
struct Lookups {
  std::map<std::string, DataTable> tables;
  std::map<std::string, SpatialArray> arrays;
  /// The names that cannot be used, each with the reason in a sentence.
  std::map<std::string, std::string> refusals;
  /// If given, any other name stands for it. That serves to check formulas before there is a mesh.
  std::optional<SpatialArray> stand_in;

  /// Null for an unknown name.
  const SpatialArray *array(const std::string &name) const {
    const auto found = arrays.find(name);
    return found != arrays.end() ? &found->second : stand_in ? &*stand_in : nullptr;
  }
};

} // namespace eave
