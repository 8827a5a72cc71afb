#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace eave {

/// What a DataTable gives between two rows. Beyond its ends, the end values hold.
enum class Interpolation {
  linear, ///< the straight line through them
  step    ///< the value of the earlier one
};

/// A function of one argument, given by rows.
class DataTable {
public:
  /// Throws an InputError unless there is a value for each argument, and at least one, all are
  /// finite, and the arguments rise.
  DataTable(std::vector<double> arguments, std::vector<double> values,
            Interpolation interpolation = Interpolation::linear);

  /// The value at an argument. At that of a row, it is the row's.
  double operator()(double argument) const;

  /// The first column.
  const std::vector<double> &arguments() const { return first; }
  /// The second column.
  const std::vector<double> &values() const { return second; }
  /// What it gives between the rows.
  Interpolation interpolation() const { return between; }

private:
  std::vector<double> first, second;
  Interpolation between;
};

/// How a file writes one and a half.
enum class DecimalMark {
  automatic, ///< as its numbers show. One that could be read in two ways is refused
  point,     ///< 1.5
  comma      ///< 1,5
};

/// How read_table() goes about reading.
struct TableOptions {
  /// That of the values: a header, or a number from 1. Empty takes the second.
  std::string column = {};
  /// What the table gives between its rows.
  Interpolation interpolation = Interpolation::linear;
  /// Needed only where the numbers leave it in doubt.
  DecimalMark decimal_mark = DecimalMark::automatic;
};

/// Reads a CSV file as spreadsheets save it. Its first column is the argument. Throws an InputError
/// that names the file, the line and the cause. Adds to `warnings` what it left out that may have
/// been meant as data.
DataTable read_table(const std::filesystem::path &file, const TableOptions &options = {},
                     std::vector<std::string> *warnings = nullptr);

} // namespace eave
