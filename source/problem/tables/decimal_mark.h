#pragma once

#include <eave/problem/table.h>

#include "problem/tables/cells.h"

namespace eave {

/// A cell that is a number with at least one of the marks. Line 0 stands for none.
struct CsvNumber {
  std::string_view text;
  std::size_t line = 0;
};

/// Gathers what the numbers of a table show of its decimal mark.
class DecimalEvidence {
public:
  explicit DecimalEvidence(char cell_separator) : separator(cell_separator) {}

  /// Takes any cell of the data. It `is_used` if it is an argument or a value.
  void add(const CsvCell &cell, std::size_t line, bool is_used);

  /// The mark with which to read the used cells. Fails if that is in doubt.
  DecimalMark decide(const TableReport &report) const;

private:
  /// The first numbers that can only have a decimal point, and only a decimal comma.
  struct Witnesses {
    CsvNumber point, comma;
  };

  char separator;
  Witnesses used, all;
  /// The first used number that has another value with either mark.
  CsvNumber doubtful;
};

/// Fails if the number does not go with the mark, or is too large.
double read_cell_number(const CsvNumber &cell, DecimalMark mark, const TableReport &report);

} // namespace eave
