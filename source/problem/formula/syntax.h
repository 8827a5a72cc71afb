#pragma once

#include "problem/formula/lookups.h"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

/// The words of the language of formulas, and the checks that explain a mistake better than
/// muparser can.
namespace eave {

template <typename Names>
bool lists_name(const Names &names, const std::string &name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

const std::map<std::string, double (*)(double)> &unary_functions();
const std::map<std::string, double (*)(double, double)> &binary_functions();
/// Functions of any number of arguments, which fold them from the left. `avg` then divides.
const std::map<std::string, double (*)(double, double)> &folding_functions();

/// All of the above, and `if`.
const std::vector<std::string> &function_names();

bool is_identifier(std::string_view text);

/// A formula that muparser can be given.
struct ScannedFormula {
  /// Has functions in lower case, and exponents that start with `e`.
  std::string text;
  /// The constants that it uses, `pi` among them.
  std::map<std::string, double> constants;
  std::map<std::string, const DataTable *> tables;
  std::map<std::string, const SpatialArray *> arrays;
};

/// Checks length, characters, names, numbers, brackets and commas. Throws an InputError.
ScannedFormula scan_formula(const std::string &text, const std::vector<std::string> &variables,
                            const std::map<std::string, double> &constants, const Lookups &lookups);

} // namespace eave
