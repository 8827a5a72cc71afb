#include <eave/diagnostics/errors.h>

#include "base/words.h"
#include "program/commands/commands.h"
#include "program/commands/measure.h"
#include "program/commands/study_report.h"
#include "program/commands/time_loop.h"

#include <algorithm>
#include <set>

namespace eave {
namespace {

/// The lists multiply, so a slip in one of them could otherwise start a study of days.
constexpr std::size_t max_study_runs = 10'000;

template <typename Value>
std::vector<Value> or_else(const std::vector<Value> &listed, const Value &single) {
  return listed.empty() ? std::vector<Value>{single} : listed;
}

/// The generators at each resolution, then the files.
std::vector<MeshSettings> meshes_of_study(const Job &job) {
  const StudySettings &study = job.settings.study;
  MeshSettings mesh = job.settings.mesh;
  const bool generates =
      !study.generators.empty() || (study.mesh_files.empty() && mesh.file.empty());
  if (!generates && !study.resolutions.empty())
    job.parameters.section("Study").fail(
        "Resolutions", "A mesh file has no resolution. List Generators too, or leave this empty.");
  if (!generates && study.mesh_files.empty())
    return {mesh};

  std::vector<MeshSettings> meshes;
  mesh.file.clear();
  if (generates)
    for (const std::string &generator : or_else(study.generators, mesh.generator))
      for (const unsigned int resolution : or_else(study.resolutions, mesh.resolution)) {
        meshes.push_back(mesh);
        meshes.back().generator = generator;
        meshes.back().resolution = resolution;
      }
  for (const std::filesystem::path &file : study.mesh_files) {
    meshes.push_back(mesh);
    meshes.back().file = file;
  }
  return meshes;
}

class Study {
public:
  explicit Study(Job &owner)
      : job(owner),
        lists(owner.settings.study),
        methods(or_else(lists.methods, owner.settings.discretization.method)),
        values(or_else(lists.swept_values, StudyRow::none)),
        meshes(meshes_of_study(owner)) {
    const std::size_t n_runs = methods.size() * values.size() * meshes.size();
    if (n_runs > max_study_runs)
      throw InputError(job.parameters.with_origin(
          "The study has " + std::to_string(n_runs) + " runs, and the limit is " +
          std::to_string(max_study_runs) + ". Shorten its lists."));
    rows.resize(n_runs);
  }

  /// The rows by method, then by swept value, then by mesh.
  std::vector<StudyRow> execute() {
    for (std::size_t m = 0; m < meshes.size(); ++m) {
      mesh.reset();
      for (std::size_t v = 0; v < values.size(); ++v)
        for (std::size_t k = 0; k < methods.size(); ++k) {
          StudyRow &row = rows[(k * values.size() + v) * meshes.size() + m];
          row.method = methods[k];
          row.sweep = values[v];
          attempt(row, meshes[m]);
        }
    }
    compute_orders(rows);
    return rows;
  }

private:
  void attempt(StudyRow &row, const MeshSettings &source) {
    const bool is_file = !source.file.empty();
    row.mesh = is_file ? source.file.string() : source.generator;
    row.family = is_file ? "mesh files" : source.generator;
    row.resolution = is_file ? StudyRow::none : source.resolution;
    const std::string label =
        row.method + " on " + source.label() +
        (std::isnan(row.sweep) ? "" : ", " + lists.swept_constant + " = " + number(row.sweep));
    job.log.say(std::to_string(++n_started) + " of " + std::to_string(rows.size()), label);
    try {
      measure(row, source, label);
    } catch (const Error &) {
      record_failure(row, label);
    } catch (const std::exception &) {
      // Only the library's own errors are known to reach all ranks.
      if (job.communicator.size() > 1)
        throw;
      record_failure(row, label);
    }
  }

  void record_failure(StudyRow &row, const std::string &label) const {
    row.failure = describe_failure(std::current_exception());
    job.log.warn(label + " failed: " + row.failure->message);
  }

  /// Builds the mesh unless it is there. A swept constant may change the box, and the surfaces of
  /// layers.
  const AnyMesh &provide_mesh(MeshSettings source, const MeshSettings &swept, double value) {
    const bool has_same_box = !source.file.empty() || box == std::pair(swept.lower, swept.upper);
    if (mesh && has_same_box && (!source.layers || std::isnan(value) || value == value_of_mesh))
      return *mesh;
    mesh.reset();
    box = {swept.lower, swept.upper};
    value_of_mesh = value;
    std::tie(source.lower, source.upper) = box;
    source.layers = swept.layers;
    const AnyMesh &built = mesh.emplace(job.build_mesh(source));
    std::visit([&](const auto &cells) { job.log.say_all("", cells.notes()); }, built);
    return built;
  }

  void measure(StudyRow &row, const MeshSettings &source, const std::string &label) {
    Settings settings =
        read_settings(job.parameters, {{lists.swept_constant, row.sweep}}, job.tables);
    settings.discretization.method = row.method;
    std::visit(
        [&](const auto &cells) {
          row.h = cell_width(cells, source);
          solve_on(cells, settings, row, label);
        },
        provide_mesh(source, settings.mesh, row.sweep));
  }

  template <int dim>
  double cell_width(const Mesh<dim> &cells, const MeshSettings &source) const {
    if (!source.file.empty()) {
      const double mean = measure_of(cells) / cells.n_cells();
      return dim == 2 ? std::sqrt(mean) : std::cbrt(mean);
    }
    double shortest_side = std::numeric_limits<double>::infinity();
    for (std::size_t d = 0; d < box.first.size(); ++d)
      shortest_side = std::min(shortest_side, box.second[d] - box.first[d]);
    return shortest_side / source.resolution;
  }

  template <int dim>
  void solve_on(const Mesh<dim> &cells, const Settings &settings, StudyRow &row,
                const std::string &label) {
    const Stopwatch watch;
    const ProblemSettings<dim> physics = job.pose_problem(cells, settings.constants);
    const System<dim> system = job.assemble(cells, physics.problem, settings.discretization);
    row.unknowns = system.n_unknowns();
    const Solution solution = job.with_parameter_origin([&] { return simulate(system, settings); });
    row.seconds = watch.seconds();
    if (physics.exact) {
      const Coefficient<dim> &exact = *physics.exact;
      const Errors errors =
          job.with_parameter_origin([&] { return compute_errors(system, solution, exact); });
      row.errors = {errors.max, errors.a_norm, errors.l2};
    }
    row.min = solution.min;
    row.max = solution.max;
    row.imbalance = solution.balance.imbalance;
    warn_once(label, system.warnings());
    warn_once(label, solution.warnings);
  }

  /// Gives the warnings that no earlier run gave in the same words.
  void warn_once(const std::string &label, const std::vector<std::string> &warnings) {
    for (const std::string &warning : warnings)
      if (given.insert(warning).second)
        job.log.warn(join({label, warning}, ": "));
  }

  Job &job;
  const StudySettings &lists;
  const std::vector<std::string> methods;
  const std::vector<double> values;
  const std::vector<MeshSettings> meshes;
  std::vector<StudyRow> rows;
  std::size_t n_started = 0;
  /// The last mesh, and the box and the swept value with which it was built.
  std::optional<AnyMesh> mesh;
  std::pair<Position, Position> box;
  double value_of_mesh = StudyRow::none;
  std::set<std::string> given;
};

} // namespace

ExitStatus study_command(Job &job) {
  job.on_first_rank([&] { job.results.require_free("study.csv"); });
  const std::vector<StudyRow> rows = Study(job).execute();
  const auto has_failed = [](const StudyRow &row) { return row.failure.has_value(); };
  if (std::all_of(rows.begin(), rows.end(), has_failed)) {
    const std::string message = "No run of the study succeeded; the warnings above say why.";
    if (rows[0].failure->status == exit_bad_input)
      throw InputError(message);
    throw SolveError(message);
  }

  const std::string &constant = job.settings.study.swept_constant;
  report_study(job.log, rows, constant);
  if (job.parameters.section("Equation").text("Exact solution").empty())
    job.log.say("Errors",
                "none are known, and so no orders or plots: give Equation/Exact solution");
  job.write("study.csv", [&] { return to_csv(study_table(rows)); });
  PictureTasks pictures(job);
  draw_study(pictures, rows, constant);
  pictures.finish();
  job.finish();
  return exit_done;
}

} // namespace eave
