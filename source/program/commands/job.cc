#include "program/commands/job.h"

#include "base/text_file.h"
#include "base/words.h"
#include "mesh/readers/formats.h"
#include "program/ranks.h"

#include <algorithm>
#include <fstream>

namespace eave {
namespace {

constexpr std::size_t most_files_listed = 12;

template <typename Work>
auto made_on_every_rank(const Communicator &communicator, const Work &work) {
  std::optional<decltype(work())> result;
  communicator.collectively([&] { result.emplace(work()); });
  return std::move(*result);
}

/// For a file that cannot be read as parameters. A parameter file may have any ending, too.
bool is_mesh_after_all(const std::filesystem::path &file) {
  std::error_code ignored;
  if (lower_case(file.extension().string()) == ".prm" || !is_regular_file(file, ignored))
    return false;
  constexpr std::size_t n_bytes = 4096; // reaches past the usual opening comments
  std::string start(n_bytes, 0);
  start.resize(std::ifstream(file, std::ios::binary).read(start.data(), n_bytes).gcount());
  return lower_case(start).find("subsection") == std::string::npos && resembles_mesh(file, start);
}

/// Returns false, with the parameters as they were, if the file is a mesh.
bool read_unless_mesh(const std::filesystem::path &file, Parameters &parameters) {
  if (has_mesh_ending(file))
    return false;
  try {
    read_parameter_file(file, parameters);
    return true;
  } catch (const InputError &) {
    if (!is_mesh_after_all(file))
      throw;
    parameters = default_parameters(file);
    return false;
  }
}

Parameters load_parameters(const CommandLine &line) {
  Parameters parameters = default_parameters(line.file);
  if (read_unless_mesh(line.file, parameters)) {
    if (parameters.n_statements == 0 && line.assignments.empty())
      throw InputError(
          line.file.string() +
          " is empty, or holds only comments. 'eave parameters' prints a file to start from.");
  } else if (line.command == "check") {
    parameters.open("Mesh", {}).set("File", line.file.filename(), {line.file});
    parameters.open("Boundary all", {line.file});
  } else {
    throw InputError(
        line.file.string() + " is named like a mesh file, and 'eave " + line.command +
        "' takes a parameter file. Name the mesh in its Mesh/File, or use 'eave check'.");
  }
  for (const std::string &assignment : line.assignments)
    parameters.assign(assignment);
  return parameters;
}

std::vector<std::filesystem::path> input_files(const Parameters &parameters,
                                               const Settings &settings) {
  std::vector<std::filesystem::path> files = parameters.files;
  std::vector<std::filesystem::path> meshes = settings.study.mesh_files;
  if (!settings.mesh.file.empty())
    meshes.push_back(settings.mesh.file);
  for (const std::filesystem::path &mesh : meshes)
    for (const std::filesystem::path &file : files_of_mesh(mesh))
      files.push_back(file);
  for (const auto &[key, file] : data_files(parameters))
    files.push_back(file);
  return files;
}

/// Fails only if a path or a value from the command line has what no parameter file can hold.
bool reads_back(const std::string &text, const Settings &settings) {
  const std::string paths = std::filesystem::current_path().string() + settings.mesh.file.string();
  try {
    return paths.find_first_of("\t\n\r") == std::string::npos && decode_text(text) == text;
  } catch (const InputError &) {
    return false;
  }
}

std::string short_list(std::vector<std::string> names) {
  if (names.size() > most_files_listed) {
    const std::size_t n_more = names.size() - (most_files_listed - 1);
    names.resize(most_files_listed);
    names.back() = "and " + std::to_string(n_more) + " more";
  }
  return join(names);
}

} // namespace

Job::Job(const CommandLine &line, const Communicator &ranks)
    : communicator(ranks),
      log(communicator.rank() == 0, line.quiet),
      parameters(made_on_every_rank(communicator, [&] { return load_parameters(line); })),
      tables(made_on_every_rank(communicator, [&] { return read_tables(parameters); })),
      settings(
          made_on_every_rank(communicator, [&] { return read_settings(parameters, {}, tables); })),
      results(settings.output.directory, input_files(parameters, settings), communicator) {
  limit_threads(settings.n_threads, communicator);
  log.say("eave " + std::string(version()),
          line.command + " " + line.file.string() +
              (communicator.size() > 1 ? " on " + counted(communicator.size(), "rank") : ""));
  log.warn_all(parameters.warnings);
  log.warn_all(tables.warnings);
  log.warn_all(settings.warnings);
  if (!reads_back(repeatable_text(parameters, settings), settings))
    log.warn(
        "parameters.prm will not repeat this run as it is: a path or value has a character that a "
        "parameter file cannot hold.");
}

AnyMesh Job::read_or_generate(const MeshSettings &mesh) const {
  try {
    return made_on_every_rank(communicator, [&] { return mesh.build(); });
  } catch (const InputError &error) {
    // An error within a mesh file names its own place.
    const Section &section = parameters.section("Mesh");
    std::error_code ignored;
    if (mesh.file.empty())
      throw InputError(parameters.with_origin(error.what()));
    if (mesh.file == settings.mesh.file && !parameters.files.empty() &&
        !std::filesystem::exists(mesh.file, ignored))
      section.fail("File", error.what());
    throw;
  }
}

AnyMesh Job::build_mesh(const MeshSettings &mesh) {
  return timed(seconds.mesh, [&]() -> AnyMesh {
    AnyMesh plan = read_or_generate(mesh);
    if (!mesh.layers)
      return plan;
    const LayerSettings &layers = *mesh.layers;
    return with_parameter_origin([&] {
      return made_on_every_rank(communicator, [&] { return layers.build(plan, tables); });
    });
  });
}

template <int dim>
ProblemSettings<dim> Job::pose_problem(const Mesh<dim> &mesh, const Constants &constants) {
  const auto pose = [&] {
    ProblemSettings<dim> physics =
        read_problem_settings<dim>(parameters, constants, FieldData(mesh, tables.by_name));
    parameters.section("Equation").parse("Velocity field", [&](const std::string &name) {
      if (!name.empty())
        set_velocity_field(mesh, name, physics.problem);
    });
    return physics;
  };
  return timed(seconds.assembly, [&] { return made_on_every_rank(communicator, pose); });
}

template <int dim>
System<dim> Job::assemble(const Mesh<dim> &mesh, const Problem<dim> &problem,
                          const Discretization &discretization) {
  const Stopwatch watch;
  System<dim> system = with_parameter_origin(
      [&] { return System<dim>(mesh, problem, discretization, communicator.mpi()); });
  seconds.preparation += system.preparation_seconds();
  seconds.assembly += watch.seconds() - system.preparation_seconds();
  return system;
}

void Job::on_first_rank(const std::function<void()> &work) const {
  communicator.collectively([&] {
    if (communicator.rank() == 0)
      work();
  });
}

void Job::write_with(const std::string &name, const FileWriter &writer) {
  on_first_rank([&] { results.write_with(name, writer); });
  written.push_back(name);
}

void Job::write(const std::string &name, const std::function<std::string()> &text) {
  on_first_rank([&] { results.write(name, text()); });
  written.push_back(name);
}

void Job::finish() {
  on_first_rank([&] {
    written.push_back(
        results.write_beside_input("parameters.prm", repeatable_text(parameters, settings)));
  });
  for (const std::string &name : results.commit())
    removed.push_back(name);
  // The first snapshot of a transient run displaces files that its end writes anew.
  const auto is_written = [&](const std::string &name) {
    std::error_code ignored;
    return std::filesystem::exists(results.path() / name, ignored);
  };
  removed.erase(std::remove_if(removed.begin(), removed.end(), is_written), removed.end());

  log.say("Written", "in " + settings.output.directory.string() + ": " + short_list(written));
  if (!removed.empty())
    log.say("Removed", "of an earlier run: " + short_list(removed));
  log.say("Time", number(clock.seconds(), 3) + " s");
}

template ProblemSettings<2> Job::pose_problem(const Mesh<2> &, const Constants &);
template ProblemSettings<3> Job::pose_problem(const Mesh<3> &, const Constants &);
template System<2> Job::assemble(const Mesh<2> &, const Problem<2> &, const Discretization &);
template System<3> Job::assemble(const Mesh<3> &, const Problem<3> &, const Discretization &);

} // namespace eave
