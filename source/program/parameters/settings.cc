#include "program/parameters/settings.h"

#include "base/words.h"
#include "program/parameters/flow_settings.h"
#include "program/parameters/lists.h"

namespace eave {
namespace {

constexpr std::size_t max_constants = 1000;
constexpr std::size_t max_stops = 100'000;
constexpr double max_time_steps = 1e9;

void declare_constants(Section &section) {
  section.declare("Constants", "",
                  "Names that every formula may use, as in `eps=1e-2, k=3*eps`. Each may use those "
                  "before it.");
}

Constants parse_constants(const std::string &list, const Constants &overrides) {
  Constants constants;
  for (const std::string &entry : split_formulas(list)) {
    const std::size_t equals = entry.find('=');
    if (equals == std::string::npos)
      throw InputError(in_quotes(entry) +
                       " is not of the form name=value. Commas separate the "
                       "constants, so a decimal comma must be a point.");
    const std::string name = without_outer_blanks(entry.substr(0, equals));
    require_constant_name(name, {"x", "y", "t", "nx", "ny"});
    const double value = overrides.count(name) > 0
                             ? overrides.at(name)
                             : evaluate_number(entry.substr(equals + 1), constants);
    if (!constants.emplace(name, value).second)
      throw InputError(in_quotes(name) + " is defined twice. Remove one of the two.");
    if (constants.size() > max_constants)
      throw InputError("There are more than " + std::to_string(max_constants) + " constants.");
  }
  return constants;
}

void declare_discretization(Section &section) {
  section.describe("The scheme.");
  section.declare_choice("Method", Discretization().method, method_names(),
                         "`monotone` and `sharp` keep the bounds of the data on every mesh.");
  section.declare_choice("Stabilization", "vertex", {"vertex", "edge"},
                         "Of the virtual element form, in `eave` and in the A-norm of errors.");
  section.declare_choice("SUPG parameter", "optimal", {"optimal", "paper"},
                         "The factor of the streamline term in `supg`.");
}

Discretization read_discretization(const Section &section) {
  return {section.text("Method"), section.choice<Stabilization>("Stabilization"),
          section.choice<SupgParameter>("SUPG parameter")};
}

void declare_time(Section &section) {
  section.describe("Time stepping.");
  section.declare("Start", "0", "The first time, and the t of a steady problem.");
  section.declare("End", "0",
                  "The last time. 0 solves the steady problem, unless `Start` is negative.");
  section.declare(
      "Step", "0",
      "The size of each step; one is shortened to land on a stop or on `End`. With 0 the program "
      "chooses steps for accuracy.");
  section.declare("Stops", "",
                  "Times that steps land on, with commas. The jumps of a formula and the rows of a "
                  "table need none.");
  section.declare("Initial value", "0", "The solution at `Start`.");
  section.declare_integer("Outputs", 10, 0, 9999,
                          "The number of evenly spaced snapshots after the initial one.");
}

TimeSettings read_time_settings(const Section &section, const Constants &constants) {
  TimeSettings time = {section.real("End", constants), section.real("Step", constants),
                       static_cast<unsigned int>(section.integer("Outputs")),
                       section.real("Start", constants)};
  if (time.end != 0 && !time.is_transient())
    section.fail("End",
                 (time.start == 0 ? "It is negative"
                                  : "It does not lie after Time/Start, " + number(time.start)) +
                     ". Give a later time, or 0 for the steady problem.");
  section.parse("Stops", [&](const std::string &list) {
    const std::vector<std::string> entries = split_formulas(list);
    if (entries.size() > max_stops)
      throw InputError("There are more than " + std::to_string(max_stops) + " stops.");
    for (const std::string &entry : entries)
      if (const double stop = evaluate_number(entry, constants);
          stop > time.start && stop < time.end)
        time.stops.push_back(stop);
  });
  std::sort(time.stops.begin(), time.stops.end());
  if (time.step < 0)
    section.fail("Step", "It is negative. Give a positive step, or 0 to let the program choose.");
  if (time.step > 0 && (time.end - time.start) / time.step > max_time_steps)
    section.fail("Step", "It would take " + number((time.end - time.start) / time.step, 3) +
                             " steps, and the limit is 1e9. Give a larger step, or 0.");
  return time;
}

void declare_solver(Section &section) {
  section.describe("How the equations are solved.");
  section.declare_choice("Type", "auto", {"auto", "direct", "iterative"},
                         "`auto` picks a solver from the matrix, and falls back as far as a direct "
                         "solve.");
  section.declare("Tolerance", number(SolverOptions().tolerance),
                  "The error that iterations may leave, relative to the largest value of the "
                  "solution.");
  section.declare_integer(
      "Maximum iterations", SolverOptions().max_iterations, 1, 1'000'000'000,
      "The limit for each linear solve, and for the nonlinear solve of `sharp`.");
  section.declare_integer("Threads", 0, 0, 4096,
                          "0 takes all cores, or under `mpirun` those that fall to each rank.");
}

SolverOptions read_solver_options(const Section &section, const Constants &constants) {
  const double tolerance = section.real("Tolerance", constants);
  if (tolerance <= 0 || tolerance >= 1)
    section.fail("Tolerance", "It must lie between 0 and 1, and is " + number(tolerance) + ".");
  return {section.choice<SolverType>("Type"), tolerance,
          static_cast<unsigned int>(section.integer("Maximum iterations"))};
}

/// Keeps the last name, which may be a link whose ending tells the format.
std::string from_anywhere(const std::filesystem::path &file) {
  if (file.empty())
    return {};
  const std::filesystem::path whole = std::filesystem::absolute(file);
  std::error_code failure;
  const std::filesystem::path parent =
      std::filesystem::weakly_canonical(whole.parent_path(), failure);
  return failure ? whole : parent / whole.filename();
}

} // namespace

Parameters default_parameters(const std::filesystem::path &file) {
  return {{{"", declare_constants},
           {"Mesh", declare_mesh},
           {"Equation", declare_equation},
           {"Flow", declare_flow},
           {"Boundary", declare_boundary, true},
           {"Region", declare_region, true},
           {"Well", declare_well, true},
           {"Table", declare_table, true},
           {"Discretization", declare_discretization},
           {"Time", declare_time},
           {"Solver", declare_solver},
           {"Output", declare_output},
           {"Study", declare_study}},
          file};
}

Settings read_settings(const Parameters &parameters, const Constants &overrides,
                       const Tables &tables) {
  Settings settings;
  settings.constants = parameters.section("").parse(
      "Constants", [&](const std::string &list) { return parse_constants(list, overrides); });
  const Constants &constants = settings.constants;
  settings.study = read_study_settings(parameters.section("Study"), constants);
  const bool reads_files =
      !parameters.section("Mesh").text("File").empty() || !settings.study.mesh_files.empty();
  const FieldData data = tables.before_mesh(reads_files);
  settings.mesh =
      read_mesh_settings(parameters.section("Mesh"), constants, data, settings.warnings);
  std::optional<unsigned int> dimension;
  if (settings.mesh.layers || !reads_files)
    dimension = settings.mesh.layers ? 3 : settings.mesh.lower.size();

  for (const std::string &warning : check_problem_settings(parameters, constants, data, dimension))
    settings.warnings.push_back(warning);
  settings.discretization = read_discretization(parameters.section("Discretization"));
  settings.time = read_time_settings(parameters.section("Time"), constants);
  settings.solver = read_solver_options(parameters.section("Solver"), constants);
  settings.n_threads = parameters.section("Solver").integer("Threads");
  settings.output = read_output_settings(parameters.section("Output"), constants);
  if (dimension)
    require_dimension(settings.output, parameters.section("Output"), *dimension);
  if (const Section &equation = parameters.section("Equation");
      !equation.text("Velocity field").empty() && !reads_files)
    equation.fail("Velocity field",
                  "A generated mesh has no arrays. Set Mesh/File, or give a Velocity.");
  return settings;
}

std::map<std::string, std::filesystem::path> data_files(const Parameters &parameters) {
  std::map<std::string, std::filesystem::path> files;
  for (const auto &[kind, key] : {std::pair("Table", "File"), std::pair("Flow", "MODFLOW budget"),
                                  std::pair("Flow", "MODFLOW grid")})
    for (const Section *section : parameters.sections(kind))
      if (!section->text(key).empty())
        files[section->path(key)] = resolve_file(*section, key, section->text(key));
  return files;
}

std::string repeatable_text(const Parameters &parameters, const Settings &settings) {
  std::vector<std::string> mesh_files;
  mesh_files.reserve(settings.study.mesh_files.size());
  for (const std::filesystem::path &file : settings.study.mesh_files)
    mesh_files.push_back(from_anywhere(file));
  std::map<std::string, std::string> replacements = {
      {"Mesh/File", from_anywhere(settings.mesh.file)},
      {"Output/Directory", automatic_directory},
      {"Study/Mesh files", join_names(mesh_files)}};
  for (const auto &[key, file] : data_files(parameters))
    replacements[key] = from_anywhere(file);
  return "# Every value that eave " + std::string(version()) + " used.\n" +
         parameters.to_text(false, replacements);
}

} // namespace eave
