#include "base/text_file.h"
#include "base/words.h"
#include "problem/tables/layout.h"

#include <algorithm>
#include <set>

namespace eave {
namespace {

/// The text of a header as a spreadsheet shows it, on one line.
std::string header_name(const CsvCell &cell) {
  std::string name;
  for (std::size_t k = 0; k < cell.text.size(); ++k) {
    name += cell.text[k] == '\n' ? ' ' : cell.text[k];
    if (cell.is_quoted && cell.text[k] == '"')
      ++k;
  }
  return name;
}

/// The columns that have this header exactly or, if none has, apart from case and padding.
std::set<std::size_t> columns_headed(const CsvLayout &layout, const std::string &wanted) {
  const std::string loose = lower_case(without_padding(wanted));
  std::set<std::size_t> exact, similar;
  for (const CsvRecord &row : layout.headers)
    for (std::size_t k = layout.argument_column; k < row.cells.size(); ++k) {
      const std::string name = header_name(row.cells[k]);
      if (name == wanted)
        exact.insert(k);
      if (lower_case(name) == loose)
        similar.insert(k);
    }
  return exact.empty() ? similar : exact;
}

/// Passes over columns that have neither data nor a header.
std::size_t second_column(const CsvLayout &layout) {
  std::size_t column = layout.argument_column + 1;
  const auto names_it = [&](const CsvRecord &row) { return !row[column].empty(); };
  while (!layout.is_filled[column] &&
         std::none_of(layout.headers.begin(), layout.headers.end(), names_it))
    ++column;
  return column;
}

[[noreturn]] void refuse_unknown_column(const CsvLayout &layout, const std::string &wanted,
                                        const std::string &choice, const TableReport &report) {
  if (layout.headers.empty())
    report.fail(0, "Unknown column " + in_quotes(wanted) +
                       ". The table has no header with a cell for each column. Give " + choice +
                       ".");
  std::vector<std::string> names;
  std::set<std::string> seen = {""};
  for (const CsvRecord &row : layout.headers)
    for (const CsvCell &cell : row.cells)
      if (seen.insert(header_name(cell)).second)
        names.push_back(header_name(cell));
  report.fail(layout.headers.front().line,
              unknown_name("column", wanted, names) + " Give one of these, or " + choice + ".");
}

} // namespace

std::size_t find_value_column(const CsvLayout &layout, const std::string &wanted,
                              const TableReport &report) {
  if (without_padding(wanted).empty())
    return second_column(layout);

  const std::size_t left = layout.argument_column;
  const long n_columns = std::max(layout.is_filled.size(), layout.n_headed) - left;
  const auto shown = [&](std::size_t column) { return std::to_string(column - left + 1); };
  const std::string choice =
      n_columns == 2 ? "the number 2" : "a number from 2 to " + std::to_string(n_columns);
  const std::size_t line = layout.headers.empty() ? 0 : layout.headers.front().line;

  const long position = parse_integer(without_padding(wanted)).value_or(0);
  const bool is_position = position >= 2 && position <= n_columns;
  const std::set<std::size_t> named = columns_headed(layout, wanted);
  if (named.size() > 1)
    report.fail(line, "The header " + in_quotes(wanted) + " fits both column " +
                          shown(*named.begin()) + " and column " + shown(*named.rbegin()) +
                          ". Give the number of the column, or rename one of them.");
  if (named.empty() && is_position)
    return left + position - 1;
  if (named.empty() && position != 1)
    refuse_unknown_column(layout, wanted, choice, report);

  const std::size_t column = named.empty() ? left : *named.begin();
  if (is_position && column != left + position - 1)
    report.fail(line, "The column " + in_quotes(wanted) +
                          " is ambiguous: it is the header of column " + shown(column) +
                          ", and the number of another. Put a letter in the header of the one "
                          "that is meant, and give that.");
  if (column == left)
    report.fail(line, "The column " + in_quotes(wanted) +
                          " is the first, which holds the arguments. For the values, give another "
                          "header, or " +
                          choice + ".");
  return column;
}

} // namespace eave
