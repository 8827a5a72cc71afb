#include <eave/diagnostics/fields.h>

#include "base/words.h"
#include "program/commands/breakthrough.h"
#include "program/commands/commands.h"
#include "program/commands/picture_tasks.h"
#include "program/commands/report.h"
#include "program/commands/samples.h"
#include "program/commands/time_loop.h"
#include "program/results/result_files.h"

#include <algorithm>

namespace eave {
namespace {

/// A long run shows that it is alive, and its snapshots fill no more than a screen of the log.
constexpr double seconds_between_progress = 2;
constexpr unsigned int most_snapshots_logged = 20;

/// Finds out before the solve whether a result could not take its place.
void require_free_names(Job &job) {
  const OutputSettings &output = job.settings.output;
  const bool has_line = !output.line.empty(), is_transient = job.settings.time.is_transient();
  const bool has_curves =
      is_transient && (!output.probes.empty() || !job.parameters.sections("Well").empty() ||
                       !job.parameters.section("Flow").text("MODFLOW budget").empty());
  const bool has_head = !job.parameters.section("Flow").text("Conductivity").empty();
  std::vector<std::pair<std::string, bool>> names = {
      {"summary.json", true},        {"solution.csv", output.csv},
      {"solution.png", output.png},  {"surface.png", output.png},
      {"matrix.mtx", output.mtx},    {"rhs.mtx", output.mtx},
      {"line.csv", has_line},        {"line.png", has_line && output.png},
      {"history.csv", is_transient}, {"head.png", has_head && output.png},
      {"probes.csv", has_curves},    {"probes.png", has_curves && output.png}};
  for (const std::string &name : grid_names("solution", job.communicator.size()))
    names.emplace_back(name, output.vtu);
  job.on_first_rank([&] {
    for (const auto &[name, is_wanted] : names)
      if (is_wanted)
        job.results.require_free(name);
  });
}

/// Whether the method keeps its bounds by a repair, and not by its matrix alone.
template <int dim>
bool repairs_solution(const System<dim> &system) {
  const auto has_tensor = [](const auto &data) {
    return data.diffusion_tensor || data.dispersivity;
  };
  const Problem<dim> &problem = system.problem();
  const std::string &method = system.discretization().method;
  return (method == "monotone" || method == "sharp") &&
         (dim == 3 || problem.flow || has_tensor(problem) ||
          std::any_of(problem.regions.begin(), problem.regions.end(), has_tensor));
}

template <int dim>
bool may_pump(const Problem<dim> &problem) {
  return (problem.flow && problem.flow->modflow) ||
         std::any_of(problem.wells.begin(), problem.wells.end(),
                     [](const Well<dim> &well) { return well.rate.constant().value_or(-1) < 0; });
}

/// One solve, from the assembled system to the staged results.
template <int dim>
class Run {
public:
  Run(Job &owner, const System<dim> &assembled, const Samples<dim> &places,
      std::optional<Coefficient<dim>> exact_solution)
      : job(owner),
        settings(owner.settings),
        system(assembled),
        samples(places),
        exact(std::move(exact_solution)) {}

  void execute() {
    monotonicity = timed(job.seconds.diagnostics,
                         [&] { return check_monotonicity(system, settings.time.is_transient()); });
    job.log.say("Monotone", verdict(monotonicity));
    if (!monotonicity.m_matrix)
      job.log.say("", "The solution may wiggle. 'eave check' shows where, and what to do.");

    Outcome outcome;
    job.with_parameter_origin([&] {
      outcome.solution = compute_solution();
      outcome.errors = errors_of(outcome.solution);
    });
    outcome.probe_values = samples.at_probes(outcome.solution.values);
    outcome.probe_heads = samples.at_probes(head_of(outcome.solution));
    report_outcome(job.log, outcome, settings, repairs_solution(system));

    timed(job.seconds.output, [&] { stage_results(outcome); });
    job.write("summary.json", [&] { return summary_text(job, system, monotonicity, &outcome); });
  }

private:
  Solution compute_solution() {
    if (settings.time.is_transient() && settings.output.vtu)
      job.communicator.collectively(
          [&] { snapshots.emplace(job.results, settings.time.n_outputs + 1); });
    double last_logged = job.clock.seconds();
    const auto on_snapshot = [&](const Solution &state) {
      take_snapshot(state);
      last_logged = job.clock.seconds();
    };
    const auto on_step = [&](double time, std::size_t n_steps) {
      n_steps_taken = n_steps;
      if (job.clock.seconds() < last_logged + seconds_between_progress)
        return;
      job.log.say("", progress_phrase(time));
      last_logged = job.clock.seconds();
    };

    TimeObserver observer = {on_snapshot, on_step};
    if (!settings.output.probes.empty() || may_pump(system.problem()))
      observer.step = [&](const Solution &state) {
        breakthrough.record(state, samples.at_probes(state.values),
                            samples.at_probes(head_of(state)));
      };

    // Snapshots are timed as output and diagnostics, not as part of the solve.
    const double other_stages = job.seconds.output + job.seconds.diagnostics;
    Solution solution =
        timed(job.seconds.solve, [&] { return simulate(system, settings, observer); });
    job.seconds.solve -= job.seconds.output + job.seconds.diagnostics - other_stages;
    return solution;
  }

  std::string progress_phrase(double time) const {
    const double share = (time - settings.time.start) / (settings.time.end - settings.time.start);
    return "t = " + number(time) + " (" + number(std::round(100 * share)) + " %)" +
           (share > 0 ? ", step " + std::to_string(n_steps_taken) : "");
  }

  void take_snapshot(const Solution &state) {
    const std::size_t index = history.table().rows.size();
    history.record(state, samples.at_probes(state.values));
    if (snapshots) {
      const std::optional<Errors> errors = errors_of(state);
      timed(job.seconds.output, [&] {
        with_fields(state, errors, [&](const GridFields &fields) {
          for (const std::string &name : snapshots->publish(state.time, system.mesh(), fields))
            job.removed.push_back(name);
        });
      });
    }
    if (index % (settings.time.n_outputs / most_snapshots_logged + 1) == 0 ||
        index == settings.time.n_outputs)
      job.log.say(index == 0 ? "Progress" : "", progress_phrase(state.time));
  }

  std::optional<Errors> errors_of(const Solution &solution) {
    if (!exact)
      return std::nullopt;
    const Coefficient<dim> &truth = *exact;
    return timed(job.seconds.diagnostics, [&] { return compute_errors(system, solution, truth); });
  }

  void with_fields(const Solution &solution, const std::optional<Errors> &errors,
                   const std::function<void(const GridFields &)> &write) const {
    const std::vector<dealii::Tensor<1, dim>> flux = compute_flux(system, solution);
    const std::vector<double> peclet = compute_peclet_numbers(system, solution);
    GridFields fields{{scalar_field("u", solution.values)},
                      {vector_field("flux", flux), scalar_field("peclet", peclet)},
                      monotonicity.not_monotone,
                      true};
    if (errors)
      fields.on_vertices.push_back(scalar_field("error", errors->values));
    if (head_of(solution).size() > 0)
      fields.on_vertices.push_back(scalar_field("head", head_of(solution)));
    if (solution.flow)
      fields.on_cells.push_back(vector_field("velocity", solution.flow->velocity));
    write(fields);
  }

  void start_pictures(const Solution &solution, PictureTasks &pictures) const {
    const std::string where =
        " on " + settings.mesh.short_label() +
        (settings.time.is_transient() ? ", t = " + number(solution.time) : "");
    PictureOptions options = {settings.discretization.method + where, "u", solution.lower_bound,
                              solution.upper_bound};
    if constexpr (dim == 2)
      for (const Well<2> &well : system.problem().wells)
        options.marks.emplace_back(well.name, (well.position.front() + well.position.back()) / 2);
    pictures.add("solution.png", [this, &solution, options](const std::filesystem::path &file) {
      draw_solution(file, system.mesh(), solution.values, options);
    });
    pictures.add("surface.png", [this, &solution, options](const std::filesystem::path &file) {
      draw_surface(file, system.mesh(), solution.values, options);
    });
    if (head_of(solution).size() > 0)
      pictures.add("head.png", [this, &solution, where,
                                marks = options.marks](const std::filesystem::path &file) {
        PictureOptions of_head = {"The head" + where, "head"};
        of_head.marks = marks;
        draw_solution(file, system.mesh(), head_of(solution), of_head);
      });
    if (breakthrough.has_curves())
      pictures.add("probes.png", breakthrough.plot(settings.output.probes));
    if (!settings.output.line.empty())
      pictures.add("line.png", samples.line_plot(solution, exact));
    if (settings.time.is_transient() && !settings.output.probes.empty())
      pictures.add("history.png", history.plot(settings.output.probes));
  }

  void stage_results(const Outcome &outcome) {
    const Solution &solution = outcome.solution;
    const OutputSettings &output = settings.output;
    PictureTasks pictures(job);
    if (output.png)
      start_pictures(solution, pictures);
    if (output.vtu)
      with_fields(solution, outcome.errors, [&](const GridFields &fields) {
        job.written.push_back(stage_grid(job.results, "solution", system.mesh(), fields));
      });
    if (snapshots)
      job.written.push_back("solution.pvd with " +
                            counted(history.table().rows.size(), "snapshot"));
    if (output.csv)
      job.write_with("solution.csv", [&](const std::filesystem::path &file) {
        write_solution_csv(file, system.mesh(), solution.values, head_of(solution));
      });
    if (output.mtx) {
      stage_matrix_market(job.results, system);
      job.written.insert(job.written.end(), {"matrix.mtx", "rhs.mtx"});
    }
    if (!output.line.empty())
      job.write("line.csv", [&] { return to_csv(samples.line_table(solution, exact)); });
    if (settings.time.is_transient())
      job.write("history.csv", [&] { return to_csv(history.table()); });
    if (breakthrough.has_curves())
      job.write("probes.csv", [&] { return to_csv(breakthrough.table()); });
    pictures.finish();
  }

  Job &job;
  const Settings &settings;
  const System<dim> &system;
  const Samples<dim> &samples;
  const std::optional<Coefficient<dim>> exact;
  Monotonicity<dim> monotonicity;
  std::optional<Snapshots> snapshots;
  History history;
  Breakthrough breakthrough;
  std::size_t n_steps_taken = 0;
};

template <int dim>
void run_on_mesh(Job &job, const Mesh<dim> &mesh) {
  const Settings &settings = job.settings;
  report_mesh(job.log, settings.mesh.label(), mesh);
  const ProblemSettings<dim> physics = job.pose_problem(mesh, settings.constants);
  const Samples<dim> samples(mesh, settings.output, job.parameters.section("Output"));
  const System<dim> system = job.assemble(mesh, physics.problem, settings.discretization);
  report_system(job.log, system);
  Run<dim>(job, system, samples, physics.exact).execute();
}

} // namespace

ExitStatus run_command(Job &job) {
  require_free_names(job);
  std::visit([&](const auto &mesh) { run_on_mesh(job, mesh); }, job.build_mesh(job.settings.mesh));
  job.finish();
  return exit_done;
}

} // namespace eave
