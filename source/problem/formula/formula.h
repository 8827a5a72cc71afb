#pragma once

#include "problem/formula/lookups.h"

#include <bitset>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace eave {

using Constants = std::map<std::string, double>;

/// Far above what anyone writes. They bound the recursion that evaluates a formula.
inline constexpr std::size_t max_formula_length = 10'000;
inline constexpr std::size_t max_formula_depth = 100;
/// Ample for the coordinates, the time and some fields.
inline constexpr std::size_t max_formula_variables = 32;

/// A scalar formula in named variables, `pi` and constants. Parts that hold no variable are
/// computed once, and nothing else is rearranged, so a formula rounds as it is written. Threads may
/// share it.
class Formula {
public:
  /// Takes at most `max_formula_variables` variables, of which one with no name only keeps a place.
  /// If `names` has arrays, the first three must be x, y and z. Throws an InputError that names the
  /// cause if the text is not valid.
  Formula(const std::string &text, const std::vector<std::string> &variables,
          const Constants &constants = {}, std::shared_ptr<const Lookups> names = {});

  /// `values` holds one for each variable, in their order.
  double operator()(const double *values) const {
    return root.kind == Kind::number ? root.number : compute(root, values);
  }

  bool depends_on(unsigned int variable) const { return root.variables.test(variable); }

  /// The largest parts of it that depend on this variable and on no other.
  std::vector<Formula> parts_in(unsigned int variable) const;
  /// Whether it is more than sums and products of parts in this variable and parts in the others.
  bool entangles(unsigned int variable) const;
  /// The values of this variable at which the tables that take it, moved or scaled, have their
  /// rows.
  std::vector<double> table_rows(unsigned int variable) const;

  /// How the place enters.
  struct SpatialInputs {
    bool coordinates = false, point_arrays = false, cell_arrays = false;
  };
  SpatialInputs spatial_inputs() const;

  using VariableSet = std::bitset<max_formula_variables>;

  enum class Kind {
    number,
    variable,
    array,
    add,
    subtract,
    multiply,
    divide,
    square,
    unary,
    table,
    binary,
    choice
  };

  struct Node {
    Kind kind = Kind::number;
    /// Indices of `nodes`; for a variable, `a` is its number.
    unsigned int a = 0, b = 0, c = 0;
    /// Those on which the value depends.
    VariableSet variables = {};
    double number = 0;
    double (*unary)(double) = nullptr;
    double (*binary)(double, double) = nullptr;
    /// Of `unary` or `binary`.
    Shape shape = Shape::linear;
    const DataTable *table = nullptr;
    const SpatialArray *array = nullptr;

    unsigned int n_operands() const;
  };

  /// Each follows its operands, and the last gives the value.
  const std::vector<Node> &operations() const { return nodes; }

private:
  class Builder;

  /// Drops the operations that the one at `last` does not need, and makes it the root.
  void end_at(unsigned int last);

  double compute(const Node &node, const double *values) const;

  std::vector<Node> nodes;
  Node root;
  /// Keeps the tables and arrays of the nodes.
  std::shared_ptr<const Lookups> lookups;
};

/// Throws an InputError unless a constant, or another `thing`, can have this name beside these
/// variables.
void require_constant_name(const std::string &name, const std::vector<std::string> &variables,
                           const std::string &thing = "constant");

} // namespace eave
