#pragma once

#include <eave/program/program.h>

#include "support.h"

#include <nlohmann/json.hpp>

#include <iostream>
#include <map>
#include <set>
#include <vector>

namespace eave::test {

/// With a = 0.05 and b = (1, 0), u = (exp(20 x) - 1) / (exp(20) - 1) at the vertices of squares.
inline const std::string layer_problem = R"(set Constants = a=0.05
subsection Mesh
  set Generator  = squares
  set Resolution = 4
end
subsection Equation
  set Diffusion      = a
  set Velocity       = 1; 0
  set Exact solution = expm1(x/a) / expm1(1/a)
end
subsection Boundary walls
  set Type = flux
end
subsection Boundary inlet
  set Parts = left
end
subsection Boundary outlet
  set Parts = right
  set Value = 1
end
subsection Output
  set Formats = csv
  set Probes  = 0.5, 0.5; 0.75, 0.5
end
)";
inline constexpr double layer_at_middle = 4.539787e-5;

inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  EXPECT_SAYS(text, from);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

/// Runs the program within this process, in a working directory that holds `p.prm`.
class ProgramTest : public testing::Test {
protected:
  using Words = std::vector<std::string>;
  using CsvRow = std::map<std::string, std::string>;

  void SetUp() override {
    std::filesystem::current_path(scratch.path);
    scratch.write("p.prm", layer_problem);
  }
  void TearDown() override { std::filesystem::current_path(home); }

  /// Returns the exit status, and leaves what was printed in `out` and `err`.
  int eave(Words arguments, const Words &assignments = {}) {
    arguments.insert(arguments.begin(), "eave");
    for (const std::string &assignment : assignments)
      arguments.insert(arguments.end(), {"--set", assignment});
    std::vector<char *> pointers;
    for (std::string &argument : arguments)
      pointers.push_back(argument.data());
    std::ostringstream output, errors;
    std::streambuf *usual_output = std::cout.rdbuf(output.rdbuf());
    std::streambuf *usual_errors = std::cerr.rdbuf(errors.rdbuf());
    const int status = run_program(static_cast<int>(pointers.size()), pointers.data());
    std::cout.rdbuf(usual_output);
    std::cerr.rdbuf(usual_errors);
    out = output.str();
    err = errors.str();
    return status;
  }

  int run(const Words &assignments = {}) { return eave({"run", "p.prm"}, assignments); }

  int run_text(const std::string &text, const Words &assignments = {}) {
    scratch.write("p.prm", text);
    return run(assignments);
  }

  /// Expects a refusal with one message that holds all these words.
  void expect_refusal(int status, const Words &words) const {
    EXPECT_EQ(status, 2) << words[0] << "\n" << err;
    EXPECT_EQ(std::count(err.begin(), err.end(), '\n'), 1) << err;
    for (const std::string &word : words)
      EXPECT_SAYS(err, word);
  }

  static nlohmann::ordered_json summary(const std::string &directory = "output") {
    return nlohmann::ordered_json::parse(content_of(directory + "/summary.json"));
  }
  static double measured(const std::string &pointer) {
    return summary().at(nlohmann::ordered_json::json_pointer(pointer));
  }

  /// The names in the output directory, but for hidden ones.
  static std::set<std::string> results() {
    std::set<std::string> names;
    std::error_code absent;
    for (const auto &entry : std::filesystem::directory_iterator("output", absent))
      if (entry.path().filename().string()[0] != '.')
        names.insert(entry.path().filename());
    return names;
  }

  static std::vector<CsvRow> csv_rows(const std::string &file) {
    std::vector<Words> lines;
    std::istringstream text(content_of(file));
    for (std::string line; std::getline(text, line);) {
      Words &entries = lines.emplace_back(1);
      bool is_quoted = false;
      for (const char letter : line)
        if (letter == '"')
          is_quoted = !is_quoted;
        else if (letter == ',' && !is_quoted)
          entries.emplace_back();
        else if (letter != '\r')
          entries.back() += letter;
    }
    std::vector<CsvRow> rows;
    for (std::size_t k = 1; k < lines.size(); ++k) {
      EXPECT_EQ(lines[k].size(), lines[0].size());
      rows.emplace_back();
      for (std::size_t column = 0; column < lines[0].size(); ++column)
        rows.back()[lines[0][column]] = lines[k].at(column);
    }
    return rows;
  }

  const std::filesystem::path home = std::filesystem::current_path();
  const Scratch scratch;
  std::string out, err;
};

} // namespace eave::test
