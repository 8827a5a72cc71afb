#pragma once

#include "problem/tables/report.h"

#include <string_view>

/// From the text of a table to its rows and cells.
namespace eave {

/// That of spreadsheets. It bounds the memory that a row takes.
constexpr std::size_t max_table_columns = 16'384;

struct CsvCell {
  /// Without padding and outer quotes. Inner quotes are still doubled.
  std::string_view text;
  bool is_quoted = false;
};

/// A row that has something in it.
struct CsvRecord {
  std::size_t line = 0;
  /// As the file has it.
  std::string_view text;
  /// The last comment line since the row before, without its #.
  std::string_view comment;
  /// Whether an empty row or a comment lies between it and the row before.
  bool follows_gap = false;
  /// Up to the last that is not empty.
  std::vector<CsvCell> cells;
  /// With the empty ones at the end.
  std::size_t n_written = 0;
  /// Those that are not empty, and the place of the first of them.
  std::size_t n_filled = 0, first_filled = 0;

  /// The text of a cell, which is empty beyond the last.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column].text : std::string_view();
  }
  bool has_number_after(std::size_t column) const;
  /// Whether it begins with a number and has another.
  bool has_two_numbers() const;
};

/// A decoded text, and how to split it.
struct CsvText {
  std::string_view text;
  /// A blank stands for any run of blanks and tabs.
  char separator = ',';
  /// Whether several tabs in a row are one separator.
  bool merges_tabs = false;
};

/// Gives the rows one at a time, without comments and empty ones.
class CsvSplitter {
public:
  explicit CsvSplitter(const CsvText &source) : csv(source) {}

  /// Returns false at the end. Of a row that is too wide, only `n_written` tells the width.
  bool next(CsvRecord &row);

private:
  bool is_padding(char letter) const;
  bool separates(char letter) const;
  void skip_padding();
  bool at_comment() const;
  std::string_view take_rest_of_line();
  bool take_quoted(CsvCell &cell);
  CsvCell take_cell();

  CsvText csv;
  std::size_t line = 1, position = 0;
};

/// Takes the separator from Excel's line "sep=;", or else from the rows of numbers.
CsvText find_separator(std::string_view text, const TableReport &report);

/// Without blanks, tabs and line breaks at its ends.
std::string_view without_padding(std::string_view text);

} // namespace eave
