#include "problem/tables/cells.h"

#include "problem/tables/numbers.h"

#include <algorithm>

namespace eave {

std::string_view without_padding(std::string_view text) {
  const auto pads = [](char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; };
  while (!text.empty() && pads(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && pads(text.back()))
    text.remove_suffix(1);
  return text;
}

bool CsvRecord::has_number_after(std::size_t column) const {
  for (std::size_t k = column + 1; k < cells.size(); ++k)
    if (spells_number(cells[k].text))
      return true;
  return false;
}

bool CsvRecord::has_two_numbers() const {
  return spells_number((*this)[first_filled]) && has_number_after(first_filled);
}

bool CsvSplitter::is_padding(char letter) const {
  return letter == ' ' || (letter == '\t' && (csv.separator != '\t' || csv.merges_tabs));
}

bool CsvSplitter::separates(char letter) const {
  return letter == csv.separator || letter == '\n' || (letter == '\t' && csv.separator == ' ');
}

void CsvSplitter::skip_padding() {
  while (position < csv.text.size() && is_padding(csv.text[position]))
    ++position;
}

bool CsvSplitter::at_comment() const {
  const std::string_view rest = csv.text.substr(position);
  if (rest.empty() || rest[0] != '#')
    return false;
  // A formula that failed leaves #N/A, #DIV/0! or the like, in the language of the spreadsheet.
  const std::string_view word =
      rest.substr(0, rest.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?", 1));
  const std::string_view after = rest.substr(word.size(), 1);
  const bool is_error =
      word.back() == '!' || word.back() == '?' || word.substr(0, 3) == "#N/" || word == "#NV";
  return !is_error || word.size() < 3 || after != std::string_view(&csv.separator, 1);
}

std::string_view CsvSplitter::take_rest_of_line() {
  const std::size_t start = position;
  position = std::min(csv.text.find('\n', start), csv.text.size());
  return csv.text.substr(start, position - start);
}

// A search that fails ends at the next odd run of quotes, and only such a run starts another that
// goes beyond itself. So the work stays linear.
bool CsvSplitter::take_quoted(CsvCell &cell) {
  const std::string_view text = csv.text;
  if (text.substr(position, 1) != "\"")
    return false;
  std::size_t close = text.find('"', position + 1);
  while (close != std::string_view::npos && text.substr(close + 1, 1) == "\"")
    close = text.find('"', close + 2);
  if (close == std::string_view::npos)
    return false;

  std::size_t end = close + 1;
  while (end < text.size() && !separates(text[end]) && is_padding(text[end]))
    ++end;
  if (end < text.size() && !separates(text[end]))
    return false;

  const std::string_view inside = text.substr(position + 1, close - position - 1);
  line += std::count(inside.begin(), inside.end(), '\n');
  cell = {without_padding(inside), true};
  position = end;
  return true;
}

// Quotes that do not enclose the cell are part of its text.
CsvCell CsvSplitter::take_cell() {
  if (CsvCell cell; take_quoted(cell))
    return cell;
  const std::size_t start = position;
  while (position < csv.text.size() && !separates(csv.text[position]))
    ++position;
  return {without_padding(csv.text.substr(start, position - start)), false};
}

bool CsvSplitter::next(CsvRecord &row) {
  const auto at_line_end = [&] {
    return position == csv.text.size() || csv.text[position] == '\n';
  };
  row.comment = {};
  row.follows_gap = false;
  for (; position < csv.text.size(); row.follows_gap = true) {
    row.line = line;
    row.cells.clear();
    row.n_written = row.n_filled = 0;
    const std::size_t start = position;
    skip_padding();
    if (at_comment())
      row.comment = take_rest_of_line().substr(1);
    else
      for (bool has_more = true; has_more;) {
        const CsvCell cell = take_cell();
        if (!cell.text.empty() && row.n_written < max_table_columns) {
          if (row.n_filled++ == 0)
            row.first_filled = row.n_written;
          row.cells.resize(row.n_written);
          row.cells.push_back(cell);
        }
        ++row.n_written;
        has_more = !at_line_end();
        position += has_more ? 1 : 0;
        skip_padding();
        if (csv.separator == ' ' && csv.text.substr(position, 2) == "# ")
          take_rest_of_line();
        if (csv.separator == ' ' && at_line_end())
          has_more = false;
      }
    row.text = csv.text.substr(start, position - start);
    position = std::min(position + 1, csv.text.size());
    ++line;
    if (row.n_filled > 0)
      return true;
  }
  return false;
}

} // namespace eave
