// A libFuzzer target for parameter files, --set, formulas and tables. scripts/fuzz builds and runs
// it. An input is tried as each of the four.

#include "base/text_file.h"
#include "base/words.h"
#include "problem/formula/survey.h"
#include "problem/tables/reader.h"
#include "program/parameters/settings.h"

#include <cstdlib>
#include <fstream>

namespace {

template <typename Work>
bool is_accepted(const Work &work) {
  try {
    work();
    return true;
  } catch (const eave::InputError &) {
    return false;
  }
}

std::string rewritten(const std::string &bytes) {
  // The fuzzer reads no file of the machine on which it runs.
  if (eave::lower_case(eave::decode_text(bytes)).find("include") != std::string::npos)
    throw eave::InputError("skipped");
  eave::Parameters parameters = eave::default_parameters("input.prm");
  eave::read_parameter_text(bytes, "input.prm", parameters);
  is_accepted([&] { eave::read_settings(parameters); });
  return parameters.to_text(false);
}

/// Whatever is accepted as a table must give the value of each row at its argument.
void read_as_table(const std::string &bytes, const eave::TableOptions &options) {
  std::vector<std::string> warnings;
  const eave::DataTable table = eave::read_table_bytes(bytes, "input.csv", options, &warnings);
  for (std::size_t k = 0; k < table.arguments().size(); ++k)
    if (table(table.arguments()[k]) != table.values()[k])
      std::abort();
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int *, char ***arguments) {
  const auto corpus = std::filesystem::path((*arguments)[0]).parent_path() / "corpus";
  std::filesystem::create_directories(corpus);
  unsigned int n_seeds = 0;
  for (const char *seed :
       {"if(x<k & y>=0 | t!=1, -x^2, max(1.0D-3, sin (pi*y), avg(x,2))); x>0&&y?atan2(y,x):_e",
        "floor(3*x) * exp(-((t-k)/y)^2)", "Time/Stops=1, max(2, 3)", "Boundary a/Where=nx>0",
        "Study/Sweep=a: 1, 2", "Output/Line=0, 1; 2, max(3, 4)",
        "set Constants = a=1, b=2*\\\n a # c\nsubsection Region \\#\nset Parts = a\\, b, 3\nend\n",
        "subsection Flow\nset Conductivity = 1; 2\nend\n",
        "subsection Well w\nset Position = 0, 1\nset Rate = -1\nend\n",
        "subsection Table q\nset Decimal mark = comma\nset Column = 3\nend\n",
        "subsection Mesh\r\nset Box = 0, 0, 1, 2\r\nset Seed = 4\r\nset Join seams = no\r\nend"})
    std::ofstream(corpus / std::to_string(++n_seeds)) << seed;
  for (const char *seed :
       {"Title\n\nt,a,\"v\"\ns,m,\"\"\"\nm\"\n0,1.5,\"1,234\"\n# c\n2e3,,-3\nTotal,1.5,\n",
        "sep=;\r\n;t;v;\r\n;0,5;1.234,5;\r\n;1 000;+1,5E-03;\r\n", "# t (s) v\n0 1,5 # c\n1 2\n",
        "t\t3\tv\n0\t\t1'000\t2\n1\t5%\t1/3/24\n"})
    std::ofstream(corpus / std::to_string(++n_seeds)) << seed;
  std::error_code absent;
  std::filesystem::copy("tests/program/every_key_0.1.prm", corpus, absent);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char *data, std::size_t size) {
  const std::string input(data, size);
  const unsigned int n_parts = input.find(';') == std::string::npos ? 1 : 2;
  is_accepted([&] { eave::Expression<2>(input, n_parts, {{"k", 2}}).value({0.5, -1}); });
  is_accepted([&] {
    const eave::Formula formula(input, {"x", "y", "t"}, {{"k", 2}});
    eave::survey(formula, {-1, 0, 0}, {2, 1e-3, 5});
    eave::survey(formula, {3,
                           {eave::at_time(eave::SpacePoint(0, 0, 1), 0),
                            eave::at_time(eave::SpacePoint(1, 0, 1), 0),
                            eave::at_time(eave::SpacePoint(-1, 2, 1), 0)}});
    formula.parts_in(2);
  });

  is_accepted([&] { read_as_table(input, {}); });
  is_accepted([&] {
    read_as_table(input, {input.find('v') == std::string::npos ? "3" : "v",
                          eave::Interpolation::step, eave::DecimalMark::comma});
  });

  if (input.find('\n') == std::string::npos && input.find('/') < input.find('='))
    is_accepted([&] {
      eave::Parameters parameters = eave::default_parameters("input.prm");
      parameters.assign(input);
      eave::read_settings(parameters);
    });

  // Declaring all parameters takes far longer than a formula, so it is kept for what may be a file.
  if (input.find('\n') == std::string::npos)
    return 0;

  // What is written of a file must read back as itself.
  std::string first;
  if (is_accepted([&] { first = rewritten(input); }) && rewritten(first) != first)
    std::abort();
  return 0;
}
