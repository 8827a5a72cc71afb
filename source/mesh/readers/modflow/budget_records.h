#pragma once

#include "mesh/readers/binary.h"
#include "mesh/readers/scanner.h"

#include <cstdint>

/// The syntax of MODFLOW 6's budget files.
namespace eave::readers::modflow {

inline constexpr std::string_view face_flow_record = "FLOW-JA-FACE";

/// An array with a number for each cell or connection, or a list of cells with several numbers
/// each. It points into the bytes of the file. Its names are in capitals.
struct BudgetRecord {
  /// A list's entry starts with the numbers of its cell and of that cell's partner.
  static constexpr std::size_t entry_start = 2 * sizeof(std::int32_t);

  std::size_t entry_bytes() const {
    return (is_list ? entry_start : 0) + (1 + auxiliaries.size()) * sizeof(double);
  }
  std::size_t size() const { return data.size() / entry_bytes(); }
  /// Of an entry, from 1. In a list it is not checked.
  long cell_number(std::size_t k) const {
    return is_list ? load<std::int32_t>(&data[k * entry_bytes()], host_is_big_endian)
                   : static_cast<long>(k + 1);
  }
  /// The flow is in column 0, and the auxiliary variables follow.
  double value(std::size_t k, std::size_t column = 0) const {
    const std::size_t start = k * entry_bytes() + (is_list ? entry_start : 0);
    return load<double>(&data[start + column * sizeof(double)], host_is_big_endian);
  }

  /// The stress period, and the time step within it.
  std::array<long, 2> step{};
  double time = 0, length = 0;
  std::string name;
  /// As Connections::shape. For the array of face flows it is 1, 1 and NJA.
  std::array<std::size_t, 3> shape{};
  bool is_list = false;
  /// Of a list: the two models that it joins, and the package in the second.
  std::string model, other_model, package;
  std::vector<std::string> auxiliaries;
  std::string_view data;
};

/// Takes the next record. Throws an InputError if it is damaged, or is not one of a model's budget
/// in MODFLOW 6.
BudgetRecord read_budget_record(Scanner &in);

/// Throws an InputError if a file is empty or starts as another of MODFLOW's results does.
void refuse_other_results(std::string_view bytes);

} // namespace eave::readers::modflow
