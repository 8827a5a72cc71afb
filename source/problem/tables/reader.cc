#include "problem/tables/reader.h"

#include "base/text_file.h"
#include "base/words.h"
#include "problem/tables/decimal_mark.h"
#include "problem/tables/layout.h"
#include "problem/tables/numbers.h"

#include <algorithm>

namespace eave {
namespace {

/// Lines in a warning, and warnings of one kind: enough to find the cause.
constexpr std::size_t n_listed_lines = 5;

std::string decode_table(std::string bytes, const TableReport &report) {
  // .xlsx and .ods are zip archives, and .xls is a compound file.
  if (bytes.compare(0, 4, "PK\3\4") == 0 || bytes.compare(0, 4, "\xd0\xcf\x11\xe0") == 0)
    report.fail(0,
                "This is a workbook, such as .xlsx, .xls or .ods, or an archive, and not text. "
                "Save the sheet as CSV, and give that file.");
  std::string text;
  try {
    text = decode_text(std::move(bytes));
  } catch (const InputError &error) {
    report.fail(0, error.what());
  }
  if (without_padding(text).empty())
    report.fail(0,
                "The file is empty. Give an argument and a value on each line, such as '0, 1.5'.");
  return text;
}

/// "2, 3, 5, 7, 11 and 4 more".
std::string first_lines(const std::vector<std::size_t> &lines) {
  std::vector<std::string> listed;
  for (std::size_t k = 0; k < std::min(lines.size(), n_listed_lines); ++k)
    listed.push_back(std::to_string(lines[k]));
  const std::size_t n_more = lines.size() - listed.size();
  return (lines.size() == 1 ? "line " : "lines ") + join(listed) +
         (n_more > 0 ? " and " + std::to_string(n_more) + " more" : "");
}

/// Goes through the rows of a table whose layout is known, and takes or refuses each.
class TableRowReader {
public:
  TableRowReader(const CsvLayout &found, const TableOptions &chosen, const TableReport &messages)
      : layout(found),
        options(chosen),
        report(messages),
        left(found.argument_column),
        column(find_value_column(found, chosen.column, messages)),
        separator(found.csv.separator),
        evidence(separator) {}

  DataTable read() {
    CsvSplitter splitter(layout.csv);
    bool follows_data = false;
    for (CsvRecord row; splitter.next(row);) {
      const bool is_inside = row.line >= layout.first_line && row.line <= layout.last_line;
      const bool precedes_data = !layout.above.empty() && row.line == layout.above.back().line;
      if (!is_inside)
        skip(row, precedes_data || follows_data);
      else if (layout.has_argument(row))
        take(row);
      else if (!repeats_header(row))
        refuse_amid_data(row);
      check_quotes(row);
      follows_data = is_inside;
    }
    if (arguments.empty())
      report.fail(0, "Column " + std::to_string(column - left + 1) +
                         " has no values. Fill it in, or choose another column.");
    check_whole_numbers();
    DataTable table = convert();
    check_row_numbers(table.arguments());
    if (n_doubts > n_listed_lines)
      report.warn(0, "Another " + counted(n_doubts - n_listed_lines, "row") +
                         " may have been meant as data too. Check the lines around the data.");
    if (!without_value.empty())
      report.warn(0, "Left out " + counted(without_value.size(), "row") + " with an empty value: " +
                         first_lines(without_value) + ". Fill in the values, or remove the rows.");
    return table;
  }

private:
  void doubt(std::size_t line, const std::string &message) {
    if (++n_doubts <= n_listed_lines)
      report.warn(line, message);
  }

  /// A title, a header or a footer.
  void skip(const CsvRecord &row, bool touches_data) {
    const bool has_value = spells_number(row[column]);
    if (touches_data && has_value && !known_non_number(row[left]).empty())
      refuse_cell(row, left, report);
    const bool is_chosen_header = row.line < layout.first_line && !layout.headers.empty() &&
                                  row[column] == without_padding(options.column);
    const bool begins_as_data =
        spells_number(row[left]) || (touches_data && begins_as_number(row[left]));
    if (begins_as_data || (has_value && !is_chosen_header))
      doubt(row.line, "The row " + in_quotes(row.text) + " was left out as a " +
                          (row.line < layout.first_line ? "title or header" : "footer") +
                          ", though it has a number. If it is data, mend it. If not, put a # "
                          "before it.");
  }

  bool repeats_header(const CsvRecord &row) const {
    const auto are_equal = [](const CsvCell &a, const CsvCell &b) { return a.text == b.text; };
    return std::any_of(layout.above.begin(), layout.above.end(), [&](const CsvRecord &header) {
      return std::equal(row.cells.begin(), row.cells.end(), header.cells.begin(),
                        header.cells.end(), are_equal);
    });
  }

  [[noreturn]] void refuse_amid_data(const CsvRecord &row) const {
    if (row.first_filled > left && spells_number(row[column]))
      report.fail(row.line,
                  "The row " + in_quotes(row.text) +
                      " has a value but no argument. Fill in its first cell, or remove it.");
    if (row.first_filled == left && (spells_number(row[column]) || begins_as_number(row[left])))
      refuse_cell(row, left, report);
    report.fail(row.line, "The text " + in_quotes(row.text) +
                              " stands amid the data. Remove it, or put a # before it. A second "
                              "table needs a file of its own.");
  }

  /// Two stray quotes, such as ditto marks, make one cell of all the lines between them.
  void check_quotes(const CsvRecord &row) {
    std::size_t line = row.line;
    for (std::size_t end = row.text.find('\n'); end != std::string_view::npos;) {
      const std::size_t start = end + 1;
      end = row.text.find('\n', start);
      ++line;
      CsvRecord inner;
      if (CsvSplitter({row.text.substr(start, end - start), separator}).next(inner) &&
          inner.has_two_numbers())
        return doubt(line,
                     "The line looks like data, but is part of a quoted cell that begins in "
                     "the row of line " +
                         std::to_string(row.line) + ". If it is data, remove the quotes.");
    }
  }

  /// Whether two cells up to the value could be one number that the separator has cut.
  bool may_be_cut(const CsvRecord &row) const {
    for (std::size_t k = left; k <= column && k + 1 < row.cells.size(); ++k) {
      const CsvCell &a = row.cells[k], &b = row.cells[k + 1];
      if (!a.is_quoted && !b.is_quoted && !a.text.empty() && !b.text.empty() &&
          spells_number(
              {a.text.data(), std::size_t(b.text.data() + b.text.size() - a.text.data())}))
        return true;
    }
    return false;
  }

  /// Commas and blanks also turn up within numbers, and blanks cannot show an empty cell.
  void check_width(const CsvRecord &row) const {
    if (separator != ',' && separator != ' ')
      return;
    const bool is_uneven = row.n_filled > 1 && row.n_written > layout.fewest_written;
    const bool exceeds_header = layout.n_headed > 0 && row.cells.size() > layout.n_headed;
    if (!is_uneven && !exceeds_header)
      return;
    if (!(separator == ' ' && is_uneven) && !(row.has_number_after(column) && may_be_cut(row)))
      return;
    const std::string others = exceeds_header
                                   ? "the header has " + std::to_string(layout.n_headed - left)
                                   : "another has " + std::to_string(layout.fewest_written - left);
    const std::size_t n_cells = (exceeds_header ? row.cells.size() : row.n_written) - left;
    report.fail(
        row.line,
        "The row " + in_quotes(row.text) + " has " + counted(n_cells, "cell") + ", but " + others +
            (separator == ','
                 ? ". A decimal comma, or one between thousands, may have cut a number in two"
                 : ". With blanks between the cells, it is not clear which belong together") +
            ". Save the table with semicolons between the cells, or give every row and "
            "the header the same number of cells.");
  }

  void take(const CsvRecord &row) {
    if (arguments.size() + without_value.size() == max_table_rows)
      report.fail(row.line, "The table has more than the limit of " +
                                counted(max_table_rows, "row") + ". Thin it out.");
    if (!row[column].empty() && !spells_number(row[column]))
      refuse_cell(row, column, report);
    check_width(row);
    for (std::size_t k = left; k < row.cells.size(); ++k)
      evidence.add(row.cells[k], row.line, !row[column].empty() && (k == left || k == column));
    if (row[column].empty())
      return without_value.push_back(row.line);
    arguments.push_back({row[left], row.line});
    values.push_back({row[column], row.line});
    are_whole = are_whole && row.text.find_first_of(".\"") == std::string_view::npos;
    any_may_be_cut = any_may_be_cut || may_be_cut(row);
  }

  /// With no header and no decimal point, nothing tells "0,5,1,25" from four whole numbers.
  void check_whole_numbers() const {
    if (separator != ',' || layout.n_headed > 0 || !are_whole || !any_may_be_cut ||
        options.decimal_mark == DecimalMark::point)
      return;
    if (options.decimal_mark == DecimalMark::comma)
      report.fail(layout.first_line,
                  "Decimal mark is comma, but commas also separate the cells, and no header tells "
                  "how many there are. Save the table with semicolons between the cells.");
    const std::size_t n_columns = layout.is_filled.size() - left;
    if (options.column.empty() && (n_columns > 2 || !layout.above.empty()))
      report.warn(layout.first_line,
                  "The rows were read as " + counted(n_columns, "column") +
                      " of whole numbers, though no header names as many. If some commas are "
                      "decimal commas, save the table with semicolons between the cells. If not, "
                      "set Decimal mark to point.");
  }

  /// pandas and R write the numbers of the rows first, with no header.
  void check_row_numbers(const std::vector<double> &numbers) const {
    const std::size_t width = layout.is_filled.size();
    const auto names_first = [&](const CsvRecord &row) { return !row[left].empty(); };
    const bool has_no_name =
        layout.n_headed + 1 == width ||
        std::none_of(layout.headers.begin(), layout.headers.end(), names_first);
    const auto skips = [](double a, double b) { return b != a + 1; };
    if (layout.n_headed > 0 && has_no_name && width > left + 2 &&
        (numbers[0] == 0 || numbers[0] == 1) &&
        std::adjacent_find(numbers.begin(), numbers.end(), skips) == numbers.end())
      report.warn(layout.first_line,
                  "The first column was taken for the arguments, but it has no header and seems "
                  "only to count the rows. If so, remove it. If not, give it a header.");
  }

  DataTable convert() const {
    const DecimalMark mark = options.decimal_mark == DecimalMark::automatic
                                 ? evidence.decide(report)
                                 : options.decimal_mark;
    std::vector<double> x(arguments.size()), y(arguments.size());
    for (std::size_t k = 0; k < x.size(); ++k) {
      x[k] = read_cell_number(arguments[k], mark, report);
      y[k] = read_cell_number(values[k], mark, report);
      if (k > 0 && x[k] <= x[k - 1])
        report.fail(
            arguments[k].line,
            why_not_rising(x[k - 1], x[k], "line " + std::to_string(arguments[k - 1].line)));
    }
    return {std::move(x), std::move(y), options.interpolation};
  }

  const CsvLayout &layout;
  const TableOptions &options;
  const TableReport &report;
  /// The columns of the arguments and of the values.
  const std::size_t left, column;
  const char separator;

  DecimalEvidence evidence;
  std::vector<CsvNumber> arguments, values;
  std::vector<std::size_t> without_value;
  std::size_t n_doubts = 0;
  bool are_whole = true, any_may_be_cut = false;
};

} // namespace

DataTable read_table_bytes(std::string bytes, const std::string &name, const TableOptions &options,
                           std::vector<std::string> *warnings) {
  const TableReport report{name, warnings};
  const std::string text = decode_table(std::move(bytes), report);
  const CsvLayout layout = find_layout(find_separator(text, report), report);
  return TableRowReader(layout, options, report).read();
}

DataTable read_table(const std::filesystem::path &file, const TableOptions &options,
                     std::vector<std::string> *warnings) {
  return read_table_bytes(read_bytes(file, max_table_bytes), file.string(), options, warnings);
}

} // namespace eave
