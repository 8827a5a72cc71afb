#include "problem/tables/decimal_mark.h"

#include "base/text_file.h"
#include "base/words.h"
#include "problem/tables/numbers.h"

namespace eave {
namespace {

/// What a number would be with this mark, if the other were simply left out.
std::string reading_with(std::string_view text, char mark) {
  std::string reading;
  for (const char letter : text)
    if (letter == mark)
      reading += '.';
    else if (letter != '.' && letter != ',')
      reading += letter;
  return in_quotes(reading);
}

[[noreturn]] void refuse_as_ambiguous(const CsvNumber &cell, const std::string &cause,
                                      const TableReport &report) {
  report.fail(cell.line, "The number " + in_quotes(cell.text) + " is ambiguous: it is " +
                             reading_with(cell.text, '.') + " with a decimal point, and " +
                             reading_with(cell.text, ',') + " with a decimal comma. " + cause +
                             " set Decimal mark to point or comma.");
}

std::string conflict_of_marks(const CsvNumber &point, const CsvNumber &comma) {
  return "The file has both " + in_quotes(point.text) + " in line " + std::to_string(point.line) +
         " and " + in_quotes(comma.text) + " in line " + std::to_string(comma.line) +
         ". Write all numbers in one way, or";
}

} // namespace

void DecimalEvidence::add(const CsvCell &cell, std::size_t line, bool is_used) {
  if (cell.text.find_first_of(".,") == std::string_view::npos)
    return;
  const bool fits_point = plain_spelling(cell.text, DecimalMark::point).has_value();
  // Where commas separate the cells, a point outside quotes is plainly a decimal point.
  const bool fits_comma = !(fits_point && separator == ',' && !cell.is_quoted) &&
                          plain_spelling(cell.text, DecimalMark::comma).has_value();
  const auto note = [&](CsvNumber &first) {
    if (first.line == 0)
      first = {cell.text, line};
  };
  if (fits_point != fits_comma) {
    note(fits_point ? all.point : all.comma);
    if (is_used)
      note(fits_point ? used.point : used.comma);
  } else if (fits_point && is_used)
    note(doubtful);
}

DecimalMark DecimalEvidence::decide(const TableReport &report) const {
  // The other columns are heard only if the used ones need them.
  const auto &[point, comma] = doubtful.line > 0 ? all : used;
  if (point.line > 0 && comma.line > 0) {
    const CsvNumber &later = point.line > comma.line ? point : comma;
    refuse_as_ambiguous(doubtful.line > 0 ? doubtful : later, conflict_of_marks(point, comma),
                        report);
  }
  if (doubtful.line > 0 && point.line == 0 && comma.line == 0)
    refuse_as_ambiguous(doubtful, "No other number in the file tells which, so", report);
  return comma.line > 0 ? DecimalMark::comma : DecimalMark::point;
}

double read_cell_number(const CsvNumber &cell, DecimalMark mark, const TableReport &report) {
  const std::optional<std::string> plain = plain_spelling(cell.text, mark);
  if (!plain)
    report.fail(cell.line, "The cell " + in_quotes(cell.text) + " is not a number with a decimal " +
                               (mark == DecimalMark::point ? "point" : "comma") +
                               ". Write it with one, or change Decimal mark.");
  const std::optional<double> value = parse_real(*plain);
  if (!value)
    report.fail(cell.line, "The number " + in_quotes(cell.text) +
                               " is out of range. Give one that is smaller than 1e308 in size.");
  return *value;
}

} // namespace eave
