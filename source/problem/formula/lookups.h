#pragma once

#include <eave/problem/table.h>

#include "problem/formula/shapes.h"

#include <functional>
#include <map>
#include <optional>

namespace eave {

/// What formulas mean by themselves, or of the solution. No table or array has such a name.
inline const std::vector<std::string> own_names = {"x",  "y",  "z",   "t",  "nx", "ny",
                                                   "nz", "pi", "_pi", "_e", "u",  "head"};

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
    if (found != arrays.end())
      return &found->second;
    return stand_in && std::count(own_names.begin(), own_names.end(), name) == 0 ? &*stand_in
                                                                                 : nullptr;
  }
};

} // namespace eave
