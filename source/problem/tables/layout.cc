#include "problem/tables/layout.h"

#include "base/words.h"
#include "problem/tables/numbers.h"

#include <algorithm>
#include <deque>

namespace eave {
namespace {

/// More than a header has, and few enough to compare a row with each.
constexpr std::size_t n_rows_kept_above = 16;

/// For a text in which no row has two numbers, finds the likeliest cause.
[[noreturn]] void refuse_without_data(const CsvText &csv, const TableReport &report) {
  CsvSplitter splitter(csv);
  // The first row with a date or the like before a number, or else the last with a word there.
  CsvRecord labelled;
  bool has_digit = false;
  std::size_t lone_number = 0, n_rows = 0;
  for (CsvRecord row; splitter.next(row); ++n_rows) {
    const std::string_view first = row[row.first_filled];
    if (spells_number(first) && row.n_filled > 1) {
      std::size_t second = row.first_filled + 1;
      while (row[second].empty())
        ++second;
      refuse_cell(row, second, report);
    } else if (spells_number(first) && lone_number == 0)
      lone_number = row.line;
    else if (!has_digit && row.has_number_after(row.first_filled)) {
      labelled = row;
      has_digit = begins_as_number(first);
    }
  }
  if (lone_number > 0)
    report.fail(lone_number,
                "The table has only one column of numbers. Give the argument in the first and the "
                "value in the second, with a comma, a semicolon or a tab between them.");
  if (labelled.line > 0)
    refuse_cell(labelled, labelled.first_filled, report);
  report.fail(
      0, std::string(n_rows == 0 ? "The file has no rows" : "The file has no rows of numbers") +
             ". Give an argument and a value on each line, such as '0, 1.5'.");
}

std::size_t find_argument_column(const CsvText &csv, const TableReport &report) {
  std::size_t column = max_table_columns;
  CsvSplitter splitter(csv);
  for (CsvRecord row; splitter.next(row);) {
    if (row.n_written > max_table_columns)
      report.fail(row.line, "The row has more than the limit of " +
                                counted(max_table_columns, "column") +
                                ". Give each argument a row of its own.");
    if (row.first_filled < column && row.has_two_numbers())
      column = row.first_filled;
  }
  if (column == max_table_columns)
    refuse_without_data(csv, report);
  return column;
}

/// The data reach from the first row with two numbers to the last, and over the rows next to these
/// that have an argument. So "0, n/a" is data, but a year alone above the header is not.
void find_data_lines(CsvLayout &layout) {
  std::size_t start_of_run = 0;
  bool run_has_data = false;
  CsvSplitter splitter(layout.csv);
  for (CsvRecord row; splitter.next(row);) {
    if (!layout.has_argument(row)) {
      start_of_run = 0;
      run_has_data = false;
      continue;
    }
    if (start_of_run == 0)
      start_of_run = row.line;
    run_has_data = run_has_data || row.has_number_after(layout.argument_column);
    if (run_has_data) {
      layout.first_line = layout.first_line > 0 ? layout.first_line : start_of_run;
      layout.last_line = row.line;
    }
  }
}

/// Between blanks, "time (s)" is one header.
void attach_units(CsvRecord &row) {
  const auto is_unit = [](const CsvCell &cell) { return cell.text.find_first_of("([") == 0; };
  std::vector<CsvCell> cells;
  for (const CsvCell &cell : row.cells)
    if (!cells.empty() && is_unit(cell) && !is_unit(cells.back()) && !cell.is_quoted &&
        !cells.back().is_quoted) {
      const char *const start = cells.back().text.data();
      cells.back().text = {start, std::size_t(cell.text.data() + cell.text.size() - start)};
    } else
      cells.push_back(cell);
  row.cells = std::move(cells);
}

/// The headers are the rows of several cells just above the data, or else a comment there.
void find_headers(CsvLayout &layout, std::string_view comment) {
  const std::size_t width = layout.is_filled.size();
  const bool has_blanks = layout.csv.separator == ' ';
  std::vector<CsvRecord> block;
  for (auto row = layout.above.rbegin(); row != layout.above.rend(); ++row) {
    if (row->cells.size() > layout.argument_column + 1) {
      block.insert(block.begin(), *row);
      if (has_blanks)
        attach_units(block.front());
    }
    if (row->follows_gap && !block.empty())
      break;
  }

  // A row of units may end early, but then a spreadsheet has filled it up with separators.
  for (const CsvRecord &row : block)
    if (row.cells.size() <= block.back().n_written)
      layout.n_headed = std::max(layout.n_headed, row.cells.size());
  std::size_t widest = 0;
  for (const CsvRecord &row : block)
    widest = std::max(widest, std::min(row.cells.size(), width));
  // A narrower row further up is a note such as "Well, B". Words must be as many as the columns.
  for (const CsvRecord &row : block)
    if (has_blanks ? row.cells.size() == width
                   : row.cells.size() >= widest || &row == &block.back())
      layout.headers.push_back(row);

  // NumPy and gnuplot put a # before the header.
  if (CsvRecord row; block.empty() && CsvSplitter({comment, layout.csv.separator}).next(row)) {
    if (has_blanks)
      attach_units(row);
    if (row.cells.size() == width) {
      layout.headers.push_back(row);
      layout.n_headed = width;
    }
  }
}

/// Fills in the rest of the layout. Returns whether the cells are lined up by runs of tabs: all
/// rows, and the header, have as many cells with something in them, but in different places.
bool survey_columns(CsvLayout &layout) {
  std::deque<CsvRecord> above;
  CsvRecord first;
  bool are_as_many = true, are_shifted = false;
  const auto compare = [&](const CsvRecord &row) {
    are_as_many = are_as_many && row.n_filled == first.n_filled;
    are_shifted =
        are_shifted || (row.cells.size() != first.cells.size() && row.n_written != first.n_written);
  };
  CsvSplitter splitter(layout.csv);
  for (CsvRecord row; splitter.next(row) && row.line <= layout.last_line;)
    if (row.line < layout.first_line) {
      above.push_back(row);
      if (above.size() > n_rows_kept_above)
        above.pop_front();
    } else if (layout.has_argument(row)) {
      if (row.line == layout.first_line)
        first = row;
      layout.is_filled.resize(std::max(layout.is_filled.size(), row.cells.size()));
      for (std::size_t k = 0; k < row.cells.size(); ++k)
        if (!row[k].empty())
          layout.is_filled[k] = true;
      if (row.n_filled > 1) {
        layout.fewest_written = std::min(layout.fewest_written, row.n_written);
        compare(row);
      }
    }
  layout.above.assign(above.begin(), above.end());
  find_headers(layout, first.comment);
  if (!layout.headers.empty())
    compare(layout.headers.front());
  return layout.csv.separator == '\t' && are_as_many && are_shifted;
}

} // namespace

bool CsvLayout::has_argument(const CsvRecord &row) const {
  return row.first_filled == argument_column && spells_number(row[argument_column]);
}

CsvLayout find_layout(const CsvText &csv, const TableReport &report) {
  CsvLayout layout;
  layout.csv = csv;
  layout.argument_column = find_argument_column(csv, report);
  find_data_lines(layout);
  if (survey_columns(layout) && !csv.merges_tabs)
    return find_layout({csv.text, csv.separator, true}, report);
  if (!layout.headers.empty() && layout.headers.back().first_filled < layout.argument_column) {
    const CsvRecord &header = layout.headers.back();
    report.fail(header.line,
                "The first column, " + in_quotes(header[header.first_filled]) +
                    ", holds no numbers. Fill in the arguments, or remove the column.");
  }
  return layout;
}

void refuse_cell(const CsvRecord &row, std::size_t column, const TableReport &report) {
  const std::string_view text = row[column];
  std::string cause = known_non_number(text);
  if (text.substr(0, 1) == "\"" && !row.cells[column].is_quoted)
    cause = "opens a quote that is not closed at its end. Close it, or remove it.";
  else if (cause.empty())
    cause = "is not a number. Give a plain number such as 1.5 or 2e-3, with no unit.";
  report.fail(row.line, "The cell " + in_quotes(text) + " " + cause);
}

} // namespace eave
