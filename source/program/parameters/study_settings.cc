#include "base/words.h"
#include "program/parameters/lists.h"
#include "program/parameters/settings.h"

#include <algorithm>

namespace eave {
namespace {

constexpr std::size_t max_study_entries = 1000;

template <typename Interpret>
auto interpret_entries(const std::vector<std::string> &entries, const Interpret &interpret) {
  if (entries.size() > max_study_entries)
    throw InputError("There are more than " + std::to_string(max_study_entries) + " entries.");
  std::vector<decltype(interpret(""))> values;
  for (const std::string &entry : entries) {
    values.push_back(interpret(entry));
    if (std::count(values.begin(), values.end(), values.back()) > 1)
      throw InputError(in_quotes(entry) + " is listed twice. Remove one of the two.");
  }
  return values;
}

template <typename Interpret>
auto read_study_list(const Section &section, const std::string &key, const Interpret &interpret) {
  return section.parse(key, [&](const std::string &list) {
    return interpret_entries(split_names(list), interpret);
  });
}

/// "0,1, 0,5" and "0,01" would pass as lists of whole numbers.
bool seems_to_have_decimal_commas(const std::string &list) {
  const bool is_spaced = list.find(", ") != std::string::npos;
  const auto is_digit = [&](std::size_t k) {
    return k < list.size() && list[k] >= '0' && list[k] <= '9';
  };
  for (std::size_t k = 1; k < list.size(); ++k)
    if (list[k] == ',' && is_digit(k - 1) && is_digit(k + 1) &&
        (is_spaced || (list[k + 1] == '0' && is_digit(k + 2))))
      return list.find_first_of(".(") == std::string::npos;
  return false;
}

void parse_sweep(const std::string &text, const Constants &constants, StudySettings &study) {
  const std::size_t colon = text.find(':');
  const std::string list = colon == std::string::npos ? "" : text.substr(colon + 1);
  if (split_formulas(list).empty())
    throw InputError("It takes a constant and its values, as in 'eps: 1e-2, 1e-4'.");
  if (seems_to_have_decimal_commas(list))
    throw InputError(in_quotes(text) +
                     " seems to have a decimal comma. Write decimal points, and "
                     "a blank after each comma between values.");
  study.swept_constant = without_outer_blanks(text.substr(0, colon));
  if (constants.count(study.swept_constant) == 0) {
    std::vector<std::string> names;
    for (const auto &constant : constants)
      names.push_back(constant.first);
    throw InputError(unknown_name("constant", study.swept_constant, names) +
                     " The swept name must stand in Constants.");
  }
  study.swept_values = interpret_entries(split_formulas(list), [&](const std::string &formula) {
    return evaluate_number(formula, constants);
  });
}

} // namespace

void declare_study(Section &section) {
  section.describe(
      "`eave study` runs every combination of these lists. One that is left empty "
      "keeps the single value of the file.");
  section.declare("Methods", "", "Values of `Discretization/Method`.");
  section.declare("Generators", "", "Values of `Mesh/Generator`.");
  section.declare("Resolutions", "", "Values of `Mesh/Resolution`, for each generator.");
  section.declare("Mesh files", "",
                  "Relative to the parameter file, and from coarse to fine if orders are wanted.");
  section.declare("Sweep", "", "One of the constants and its values: `eps: 1e-2, 1e-4, 1e-6`.");
}

StudySettings read_study_settings(const Section &section, const Constants &constants) {
  StudySettings study;
  study.methods = read_study_list(section, "Methods", [](const std::string &name) {
    return known_name("method", name, method_names());
  });
  study.generators = read_study_list(section, "Generators", [](const std::string &name) {
    return known_name("generator", name, all_generator_names());
  });
  study.resolutions = read_study_list(section, "Resolutions", [](const std::string &text) {
    return static_cast<unsigned int>(whole_number(text, 1, max_resolution));
  });
  study.mesh_files = read_study_list(section, "Mesh files", [&](const std::string &name) {
    return resolve_file(section, "Mesh files", name);
  });
  if (!section.text("Sweep").empty())
    section.parse("Sweep", [&](const std::string &text) { parse_sweep(text, constants, study); });
  return study;
}

} // namespace eave
