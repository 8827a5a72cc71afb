#include <eave/base/errors.h>
#include <eave/problem/table.h>

#include "problem/tables/reader.h"
#include "support.h"

#include <cmath>
#include <limits>
#include <random>

namespace eave {
namespace {

using TableColumn = std::vector<double>;

const TableOptions with_point = {"", Interpolation::linear, DecimalMark::point};
const TableOptions with_comma = {"", Interpolation::linear, DecimalMark::comma};

/// Expects these columns, and returns the warnings, one a line.
std::string warnings_of(const std::string &text, const TableColumn &arguments,
                        const TableColumn &values, const TableOptions &options = {}) {
  std::vector<std::string> warnings;
  try {
    const DataTable table = read_table_bytes(text, "a.csv", options, &warnings);
    EXPECT_EQ(table.arguments(), arguments) << text;
    EXPECT_EQ(table.values(), values) << text;
  } catch (const InputError &error) {
    ADD_FAILURE() << text << "\n" << error.what();
  }
  std::string lines;
  for (const std::string &warning : warnings)
    lines += warning + "\n";
  return lines;
}

void expect_table(const std::string &text, const TableColumn &arguments, const TableColumn &values,
                  const TableOptions &options = {}) {
  EXPECT_EQ(warnings_of(text, arguments, values, options), "") << text;
}

void expect_refusal(const std::string &text, std::initializer_list<const char *> words,
                    const TableOptions &options = {}) {
  SCOPED_TRACE(text.substr(0, 100));
  const std::string message =
      test::message_of<InputError>([&] { read_table_bytes(text, "a.csv", options); });
  EXPECT_SAYS(message, "a.csv");
  for (const char *word : words)
    EXPECT_SAYS(message, word);
}

TEST(DataTable, InterpolatesAndHoldsItsEnds) {
  const double infinity = std::numeric_limits<double>::infinity();
  const DataTable linear({0, 2, 3}, {1, 5, -1}), step({0, 2, 3}, {1, 5, -1}, Interpolation::step);
  const TableColumn at = {-infinity, -1, 0, 0.5, 2, 2.5, 3, infinity};
  const TableColumn on_line = {1, 1, 1, 2, 5, 2, -1, -1}, on_step = {1, 1, 1, 1, 5, 5, -1, -1};
  for (std::size_t k = 0; k < at.size(); ++k) {
    EXPECT_EQ(linear(at[k]), on_line[k]);
    EXPECT_EQ(step(at[k]), on_step[k]);
  }
  EXPECT_TRUE(std::isnan(linear(std::nan(""))));
  EXPECT_TRUE(std::isnan(step(std::nan(""))));
  EXPECT_EQ(DataTable({4}, {7})(9), 7);
  EXPECT_EQ(DataTable({-1e308, 1e308}, {-1.5e308, 1.5e308})(0), 0);
}

TEST(DataTable, StaysWithinItsRows) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share(0, 1);
  for (int k = 0; k < 2000; ++k) {
    const double low = -share(random), high = 1e-9 * share(random);
    const DataTable table({-7, 0.1, 0.7}, {low, high, high});
    EXPECT_LE(table(std::nextafter(0.1, 0)), high);
    EXPECT_GE(table(std::nextafter(-7, 0)), low);
    EXPECT_EQ(table(0.1 + 0.6 * share(random)), high);
  }
}

TEST(DataTable, RefusesBadRows) {
  const auto error = [](const TableColumn &arguments, const TableColumn &values) {
    return test::message_of<InputError>([&] { return DataTable(arguments, values); });
  };
  EXPECT_SAYS(error({}, {}), "no rows");
  EXPECT_SAYS(error({1, 2}, {1}), "2 arguments but 1 value");
  EXPECT_SAYS(error({1, 2}, {1, std::nan("")}), "Row 2");
  EXPECT_SAYS(error({2, 1}, {1, 1}), "sorted so that the arguments rise");
}

TEST(ReadTable, TakesTheSameTableInManyForms) {
  for (const char *text : {
           "0,1.5\n2.5,-3",
           "t;v\r\n0;1,5\r\n2,5;-3\r\n",
           "t\tv\n0\t1,5\n2,5\t-3\n",
           "| t | v |\n|---|---|\n| 0 | 1.5 |\n| 2.5 | -3 |\n",
           "  0   1.5 # start\n  2.5\t-3  \n",
           "t v\n0 1,5\n2,5 -3,0\n",
           "0 , 1.5\n2.5 , -3\n",
           "0\t,\t1.5\n2.5\t,\t-3\n",
           "t\tv\n0\t\t1.5\n2.500000\t-3\n",
           "sep=;\nt;v\n0;1,5\n2,5;-3\n",
           "\xef\xbb\xbfsep=:\n0:1.5\n2.5:-3\n",
           "\"t\",\"the \"\"v\"\",\nin m\"\n\"0\",\"1,5\"\n \"2,5\" ,\"-3\"\n",
           ";;t;v;;\n;;0;1,5;;\n;;;;;\n\n;;2,5;-3;;\n",
           "t,,v\n0,,1.5\n2.5,,-3\n",
           "# a \"comment; 1;2\n0,1.5\n  # 1,7\n2.5,-3\n",
           "Test; well; pump; a\n\nt,v\ns,m\n0,1.5\n2.5,-3\n\nMeasured by us, twice\n",
           "Test, of a, well\nt;v\n0;1,5\nt;v\n2,5;-3\n",
           "t,v\n0,1.5,start\n2.5,-3,5\" pipe\n",
           "t;\xb0\x43\n+0;15E-01\n0,25e+1;-3\n",
           "0;1.5D0\n2.5;\u22123.\n",
       })
    expect_table(text, {0, 2.5}, {1.5, -3});
}

TEST(ReadTable, TakesThousandsSeparators) {
  for (const char *text :
       {"1.000;1.234,5\n2.000;1.000.000", "1,000\t1,234.5\n2,000\t1,000,000",
        "1 000;1\u00a0234,5\n2\u202f000;1 000 000", "1'000;1'234.5\n2\u2019000;1'000'000",
        "\"1,000\",\"1,234.5\"\n2000,\"1,000,000\"", "t,v\n1 000,1 234.5\n2 000,1 000 000"})
    expect_table(text, {1000, 2000}, {1234.5, 1e6});
}

TEST(ReadTable, DecidesTheDecimalMarkFromEvidence) {
  expect_table("1,1.234", {1}, {1.234});
  expect_table("1;1,234\n2;0,125", {1, 2}, {1.234, 0.125});
  expect_table("1;1,234;0.5", {1}, {1234});
  expect_table("1;1,234E3", {1}, {1234});
  expect_table("1;1,5;2.1", {1}, {1.5});
  expect_table("1;1,234", {1}, {1234}, with_point);
  expect_table("1;1,234", {1}, {1.234}, with_comma);
  expect_table("\"0,5\",1.234", {0.5}, {1234}, with_comma);
}

TEST(ReadTable, RefusesAmbiguousNumbers) {
  for (const char *text :
       {"0;1\n1;1,234", "0\t1\n1\t1.234", "0,1\n1,\"1,234\"", "0;1;0.5\n1;1,234;0,5"})
    expect_refusal(text,
                   {"line 2", "ambiguous", "'1.234'", "'1234'", "Decimal mark to point or comma"});
  expect_refusal("0;1,5\n1;2.5", {"line 2", "ambiguous", "'1,5' in line 1", "'25'"});
  expect_refusal("0;1,5", {"'1,5'", "decimal point"}, with_point);
  expect_refusal("1 100,5\n2 200,5", {"ambiguous", "commas or by blanks"});
  expect_table("t v\n1 100,5\n2 200,5", {1, 2}, {100.5, 200.5});
}

TEST(ReadTable, RefusesNumbersCutByTheSeparator) {
  expect_refusal("t,v\n0,5,1,25\n1,5,2,75", {"line 2", "4 cells", "header has 2", "decimal comma"});
  expect_refusal("a, b, c, d\nt,v\n0,5,1,25", {"line 3", "header has 2"});
  expect_refusal("t,v,,\n0,5,1,25", {"header has 2"});
  expect_refusal("0,1\n1,2,5", {"line 2", "another has 2"});
  expect_refusal("t,v,note\n0,1,\n1,2,5,", {"line 3"});
  expect_refusal("t,v\n0,1,234.5", {"header has 2"});
  expect_refusal("t v\n0 1 234", {"header has 2"});
  expect_refusal("0 1 2\n1 3", {"line 1", "another has 2"});
  expect_refusal("0,5,1,25", {"semicolons"}, with_comma);
  EXPECT_SAYS(warnings_of("0,5,1,25", {0}, {5}), "4 columns of whole numbers");
  expect_table("0,5,1,25", {0}, {5}, with_point);
}

TEST(ReadTable, SaysWhatACellIsInsteadOfANumber) {
  for (const auto &[cell, words] :
       std::vector<std::pair<std::string, const char *>>{{"2024-03-01", "date"},
                                                         {"01.03.2024", "date"},
                                                         {"1/3/24", "date"},
                                                         {"1 Mar 2024", "date"},
                                                         {"12:30", "clock time"},
                                                         {"5%", "percentage"},
                                                         {"5 m", "unit"},
                                                         {"n/a", "missing"},
                                                         {"NaN", "missing"},
                                                         {"-inf", "finite"},
                                                         {"<0.01", "bound"},
                                                         {"#DIV/0!", "formula"},
                                                         {"(5)", "brackets"},
                                                         {"5-", "minus"},
                                                         {"1e999", "out of range"}}) {
    const std::string quoted = "'" + cell + "'";
    for (const std::string &rows :
         {"0;" + cell, "0;" + cell + "\n9;1", cell + ";1", cell + ";1\n9;1"})
      expect_refusal("t;v\n" + rows, {"line 2", quoted.c_str(), words});
    for (const std::string &rows : {"0;" + cell, cell + ";1", cell + ";1\n9;1"})
      expect_refusal("-1;1\n" + rows, {"line 2", quoted.c_str(), words});
  }
  expect_refusal("0,1\n1,\"2\n2,3", {"line 2", "not closed"});
  expect_refusal("0;1\n1;12,34,5", {"line 2", "not a number"});
  expect_table("0,1.5,2024-03-01 12:00,n/a", {0}, {1.5});
}

TEST(ReadTable, WarnsOfWhatItLeavesOut) {
  EXPECT_SAYS(warnings_of("t,v\nO,1\n1,2", {1}, {2}), "a.csv, line 2: The row 'O,1' was left out");
  EXPECT_SAYS(warnings_of("2024\nt,v\n1,2", {1}, {2}), "line 1");
  EXPECT_SAYS(warnings_of("t,v\n1,2\nTotal,2", {1}, {2}), "line 3");
  EXPECT_SAYS(warnings_of("t,v\n1,2\n,2", {1}, {2}), "footer");
  EXPECT_SAYS(warnings_of("t;v\n1;2\n2,3", {1}, {2}), "line 3");
  EXPECT_SAYS(warnings_of("0,1.5,\"\n1,2,\"\n2,3,", {0, 2}, {1.5, 3}),
              "line 2: The line looks like data");
  EXPECT_SAYS(warnings_of(",t,v\n0,5,1\n1,6,2", {0, 1}, {5, 6}), "count the rows");
  EXPECT_SAYS(warnings_of("t,v\n0,\n1,2\n2,\n3\n4,\n5,\n6,\n7,", {1}, {2}),
              "7 rows with an empty value: lines 2, 4, 5, 6, 7 and 2 more");
  EXPECT_SAYS(warnings_of("t\ta\tb\n0\t\t5\n1\t2", {1}, {2}), "empty value: line 2");
}

TEST(ReadTable, RefusesTextAmidTheDataAndArgumentsThatDoNotRise) {
  expect_refusal("\"t\nin s\",v\n0,1\npump off\n1,2", {"line 4", "'pump off'", "amid the data"});
  expect_refusal("0,1\n,2\n3,4", {"line 2", "no argument"});
  expect_refusal("0,1\n2.5,1\n\n1.5,1",
                 {"line 4", "1.5 is below the 2.5 of line 2", "sorted", "rise"});
  expect_refusal("0,1\n0,2", {"line 2", "sorted", "rise", "Interpolation = step"});
}

TEST(ReadTable, ChoosesTheColumn) {
  const std::string text = "Well,B\nt,Head,head,\"Q \"\"in\"\"\",none\ns,m,cm,l/s,\n0,1,2,3,\n";
  expect_table(text, {0}, {1}, {"Head"});
  expect_table(text, {0}, {2}, {"head"});
  expect_table(text, {0}, {3}, {" q \"IN\" "});
  expect_table(text, {0}, {3}, {"4"});
  expect_refusal(text, {"column 2 and column 3"}, {"HEAD"});
  expect_refusal(text, {"Unknown column 'B'", "Known: t, Head, head", "2 to 5"}, {"B"});
  expect_refusal(text, {"Unknown column '6'"}, {"6"});
  expect_refusal(text, {"holds the arguments"}, {"1"});
  expect_refusal(text, {"holds the arguments"}, {"t"});
  expect_refusal(text, {"Column 5 has no values"}, {"none"});
  expect_refusal("0,1", {"no header"}, {"v"});

  expect_table(";t;a;b\n;0;1;2", {0}, {2}, {"3"});
  expect_table("# t a b\n0 1 2", {0}, {2}, {"b"});
  expect_table("t (s)  a (m)  b (m)\n0 1 2", {0}, {2}, {"b (m)"});
  expect_table("t\t\ta\tb\n0\t\t1\t2\n10000000\t3\t4", {0, 1e7}, {2, 4}, {"3"});

  expect_table("t,10,20\n0,1,2", {0}, {2}, {"20"});
  expect_table("t,2,3\n0,1,2", {0}, {2}, {"3"});
  expect_refusal("t,1,2\n0,1,2", {"ambiguous", "header of column 3"}, {"2"});
}

TEST(ReadTable, RefusesWhatIsNoTable) {
  expect_refusal("", {"empty"});
  expect_refusal("# nothing\n", {"no rows"});
  expect_refusal("t,v\n", {"no rows"});
  expect_refusal("v\n1.5\n2.5\n", {"only one column"});
  expect_refusal("t,a,b\n,1,2\n,3,4", {"line 1", "'t'", "holds no numbers"});
  expect_refusal("PK\3\4", {".xlsx", "as CSV"});
  expect_refusal(std::string("\x89PNG\r\n\x1a\n\0", 9), {"no text"});
}

TEST(ReadTable, KeepsToItsLimits) {
  std::string rows;
  for (std::size_t k = 0; k <= max_table_rows; ++k)
    rows += "1;1\n";
  expect_refusal(rows, {"line 1000001", "limit of 1000000 rows"});
  expect_refusal("1;1" + std::string(20'000, ';'), {"limit of 16384 columns"});

  const test::Scratch scratch;
  const std::filesystem::path file = scratch.write("a.csv", "t,v\n0,1\n2,3\n");
  EXPECT_EQ(read_table(file)(1), 2);
  EXPECT_EQ(read_table(file, {"v", Interpolation::step})(1), 1);
  std::filesystem::resize_file(file, max_table_bytes + 1);
  EXPECT_SAYS(test::message_of<InputError>([&] { read_table(file); }), "limit");
}

} // namespace
} // namespace eave
