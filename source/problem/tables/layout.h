#pragma once

#include "problem/tables/cells.h"

namespace eave {

/// Where the data of a table stand. Columns count from 0, as the file has them.
struct CsvLayout {
  CsvText csv;
  /// The lines of the first and the last row of data.
  std::size_t first_line = 0, last_line = 0;
  std::size_t argument_column = 0;
  /// For each column, whether a row of data has something in it.
  std::vector<bool> is_filled;
  /// The fewest cells that a row of data was written with, rows of one cell aside.
  std::size_t fewest_written = max_table_columns;
  /// The last few rows above the data, and those among them that name the columns.
  std::vector<CsvRecord> above, headers;
  /// The columns up to the last that has a header. 0 without a header.
  std::size_t n_headed = 0;

  /// Whether a row begins with a number in the column of the arguments.
  bool has_argument(const CsvRecord &row) const;
};

/// Tells the data from titles, headers and footers. Fails if there are none.
CsvLayout find_layout(const CsvText &csv, const TableReport &report);

/// The column of the values, for TableOptions::column.
std::size_t find_value_column(const CsvLayout &layout, const std::string &wanted,
                              const TableReport &report);

/// Says what a cell that should be a number is, and what to give instead.
[[noreturn]] void refuse_cell(const CsvRecord &row, std::size_t column, const TableReport &report);

} // namespace eave
