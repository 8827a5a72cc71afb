#include "base/words.h"
#include "program/parameters/lists.h"
#include "program/parameters/settings.h"
#include "program/results/manifest.h"

#include <algorithm>

namespace eave {
namespace {

/// Whether a file is the record of a run, in its place among the results.
bool is_among_its_results(const std::filesystem::path &file, const std::filesystem::path &folder) {
  std::error_code ignored;
  if (file.filename() == "parameters.prm")
    return exists(folder / manifest_name, ignored);
  const std::vector<std::string> results = unchanged_results(folder);
  return std::find(results.begin(), results.end(), file.filename().string()) != results.end();
}

std::filesystem::path choose_directory(const std::filesystem::path &file) {
  if (std::filesystem::path folder = file.has_parent_path() ? file.parent_path() : ".";
      is_among_its_results(file, folder))
    return folder;
  std::filesystem::path directory = "output";
  std::error_code ignored;
  for (unsigned long k = 2; exists(directory, ignored); ++k)
    directory = "output-" + std::to_string(k);
  return directory;
}

} // namespace

void declare_output(Section &section) {
  section.describe("What is written beside `summary.json` and `parameters.prm`.");
  section.declare(
      "Directory", "output",
      "Relative to the working directory. `<auto>` is the directory of a `parameters.prm` "
      "that is run in its place among the results, and for any other file the first of "
      "`output`, `output-2`, ... that does not exist.");
  section.declare("Formats", "vtu, png", "Any of `vtu`, `csv`, `png` and `mtx`, or none.");
  section.declare(
      "Probes", "",
      "Points at which the solution is reported: `x, y; x, y; ...`, in 3D each with `z`.");
  section.declare("Line", "",
                  "The ends of a cross section: `x0, y0; x1, y1`, in 3D each with `z`.");
}

OutputSettings read_output_settings(const Section &section, const Constants &constants) {
  OutputSettings output;
  output.directory = section.text("Directory");
  if (output.directory.empty())
    section.fail("Directory", "It is empty. Name a directory, or '.' for the working directory.");
  if (output.directory == automatic_directory)
    output.directory = choose_directory(section.opened.file);
  section.parse("Formats", [&](const std::string &list) {
    const std::map<std::string, bool *> wanted = {
        {"vtu", &output.vtu}, {"csv", &output.csv}, {"png", &output.png}, {"mtx", &output.mtx}};
    for (const std::string &name : split_names(list))
      *wanted.at(known_name("format", name, {"vtu", "csv", "png", "mtx"})) = true;
  });
  const auto points = [&](const std::string &list) { return parse_points(list, constants); };
  output.probes = section.parse("Probes", points);
  output.line = section.parse("Line", points);
  if (!output.line.empty() && (output.line.size() != 2 || output.line[0] == output.line[1]))
    section.fail("Line", "It takes two different points, with ';' between them.");
  return output;
}

void require_dimension(const OutputSettings &output, const Section &section,
                       unsigned int dimension) {
  section.parse("Probes",
                [&](const std::string &) { require_coordinates(output.probes, dimension); });
  section.parse("Line", [&](const std::string &) { require_coordinates(output.line, dimension); });
}

} // namespace eave
