#include "base/words.h"
#include "problem/tables/cells.h"
#include "problem/tables/numbers.h"

#include <algorithm>
#include <array>

namespace eave {
namespace {

/// Far more than any title has.
constexpr std::size_t n_sampled_rows = 2000;

/// Each may turn up within the cells of those before it: as padding, or in a number.
constexpr std::array<char, 5> table_separators = {';', '|', '\t', ',', ' '};

/// What the first rows look like with one separator.
struct SeparatorTrial {
  /// The rows that look like data, and those that at least have a digit and several cells.
  std::size_t n_good = 0, n_split = 0;
  /// The line of the first good row, and the cells in the row before it.
  std::size_t line = 0, n_headers = 0;
};

/// Whether a row shows the remains of another separator, as "0 , 5" does when split at blanks, and
/// "0,5 1,25" when split at commas.
bool is_split_wrongly(const CsvRecord &row, char separator) {
  const CsvCell &second = row.cells[row.first_filled + 1];
  if (second.is_quoted || second.text.empty())
    return false;
  const std::size_t blank = second.text.find_last_of(" \t;|");
  return second.text.find_first_of(",;|") == 0 ||
         (separator == ',' && blank != std::string_view::npos && !spells_number(second.text) &&
          begins_as_number(second.text) && spells_number(second.text.substr(blank + 1)));
}

SeparatorTrial try_separator(std::string_view text, char separator) {
  SeparatorTrial trial;
  CsvSplitter splitter({text, separator});
  CsvRecord row;
  for (std::size_t k = 0; k < n_sampled_rows && splitter.next(row); ++k) {
    if (row.n_written > 1 && row.text.find_first_of("0123456789") != std::string_view::npos)
      ++trial.n_split;
    if (row.has_two_numbers() && !is_split_wrongly(row, separator) && trial.n_good++ == 0)
      trial.line = row.line;
    if (trial.n_good == 0)
      trial.n_headers = row.n_filled;
  }
  return trial;
}

} // namespace

CsvText find_separator(std::string_view text, const TableReport &report) {
  const std::string_view first_line = text.substr(0, text.find('\n'));
  const std::string_view hint = first_line.substr(first_line.substr(0, 1) == "\"" ? 1 : 0);
  constexpr std::string_view key = "sep=";
  if (hint.size() > key.size() && lower_case(hint.substr(0, key.size())) == key &&
      hint.find_first_not_of("\",;| \t", key.size() + 1) == std::string_view::npos)
    return {text.substr(first_line.size()), hint[key.size()]};

  std::array<SeparatorTrial, table_separators.size()> trials;
  std::size_t most_good = 0, most_split = 0;
  for (std::size_t k = 0; k < trials.size(); ++k) {
    trials[k] = try_separator(text, table_separators[k]);
    most_good = std::max(most_good, trials[k].n_good);
    most_split = std::max(most_split, trials[k].n_split);
  }

  // The first wins that suits most of the rows that any suits. If there are no rows of numbers,
  // the choice only serves the message.
  for (std::size_t k = 0; k < trials.size(); ++k) {
    const SeparatorTrial &trial = trials[k], &blanks = trials.back();
    if (most_good > 0 ? 2 * trial.n_good <= most_good : 2 * trial.n_split <= most_split)
      continue;
    if (table_separators[k] != ',' || most_good == 0 || trial.n_good > blanks.n_good)
      return {text, table_separators[k]};
    // "1 100,5" is 1100 and 5, or 1 and 100.5. Only other rows or a header can tell.
    if (trial.n_good < blanks.n_good || (trial.n_headers < 2 && blanks.n_headers >= 2))
      return {text, ' '};
    if (trial.n_headers < 2 || blanks.n_headers > trial.n_headers)
      report.fail(trial.line,
                  "The row is ambiguous: its cells may be separated by commas or by blanks. Save "
                  "the table with semicolons between the cells, or begin it with the line 'sep=,' "
                  "if commas are meant.");
    return {text, ','};
  }
  return {text, ','};
}

} // namespace eave
