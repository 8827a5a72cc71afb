#include "program/commands/summary.h"

#include "program/commands/measure.h"

#include <nlohmann/json.hpp>

namespace eave {
namespace {

using Json = nlohmann::ordered_json;

Json by_name(const std::vector<std::pair<std::string, double>> &terms) {
  Json object = Json::object();
  for (const auto &[name, term] : terms)
    object[name] = term;
  return object;
}

Json balance_summary(const Balance &balance) {
  Json summary = {{"source", balance.source},
                  {"reaction", balance.reaction},
                  {"storage", balance.storage},
                  {"outflow", by_name(balance.outflow)}};
  if (!balance.wells.empty())
    summary["wells"] = by_name(balance.wells);
  summary["imbalance"] = balance.imbalance;
  return summary;
}

Json water_summary(const WaterBalance &balance) {
  return {{"recharge", balance.recharge},
          {"storage", balance.storage},
          {"outflow", by_name(balance.outflow)},
          {"wells", by_name(balance.wells)},
          {"imbalance", balance.imbalance}};
}

void add_outcome(const Outcome &outcome, const Settings &settings, Json &summary) {
  const Solution &solution = outcome.solution;
  summary["solution"] = {
      {"min", solution.min}, {"max", solution.max}, {"integral", solution.integral}};
  if (const std::optional<Errors> &errors = outcome.errors)
    summary["errors"] = {{"max", errors->max}, {"a_norm", errors->a_norm}, {"l2", errors->l2}};
  summary["balance"] = balance_summary(solution.balance);
  if (solution.flow) {
    summary["flow"] = water_summary(solution.flow->balance);
    if (settings.time.is_transient())
      summary["flow"]["rates"] = water_summary(solution.flow->rates);
  }
  for (const WellState &well : solution.wells)
    if (well.pumping > 0)
      summary["pumped"][well.name] = well.value;
  for (std::size_t k = 0; k < outcome.probe_values.size(); ++k) {
    const Position &point = settings.output.probes[k];
    Json probe;
    for (std::size_t d = 0; d < point.size(); ++d)
      probe[std::string(1, "xyz"[d])] = point[d];
    probe["u"] = outcome.probe_values[k];
    if (!outcome.probe_heads.empty())
      probe["head"] = outcome.probe_heads[k];
    summary["probes"].push_back(probe);
  }
  const SolverReport &solver = solution.solver;
  summary["solver"] = {{"name", solver.name},
                       {"iterations", solver.iterations},
                       {"nonlinear_iterations", solver.nonlinear_iterations},
                       {"steps", solver.steps},
                       {"residual", solver.residual},
                       {"repaired_vertices", solver.n_repaired},
                       {"largest_repair", solver.largest_repair}};
}

} // namespace

template <int dim>
std::string summary_text(const Job &job, const System<dim> &system,
                         const Monotonicity<dim> &monotonicity, const Outcome *outcome) {
  const Mesh<dim> &mesh = system.mesh();
  Json summary = {{"version", version()},
                  {"method", system.discretization().method},
                  {"unknowns", system.n_unknowns()}};
  summary["mesh"] = {{"dimension", dim},
                     {"vertices", mesh.n_vertices()},
                     {"cells", mesh.n_cells()},
                     {dim == 2 ? "boundary_edges" : "boundary_faces", mesh.boundary_faces().size()},
                     {measure_name<dim>, measure_of(mesh)},
                     {"added_vertices", system.n_added_vertices()}};
  summary["monotonicity"] = {{"m_matrix", monotonicity.m_matrix},
                             {"positive_off_diagonals", monotonicity.positive_off_diagonals},
                             {"maximum_principle", monotonicity.maximum_principle}};
  if (monotonicity.obtuse_dual_triangles)
    summary["monotonicity"]["obtuse_dual_triangles"] = *monotonicity.obtuse_dual_triangles;
  if (outcome != nullptr)
    add_outcome(*outcome, job.settings, summary);

  summary["warnings"] = job.log.warnings();

  const Seconds &seconds = job.seconds;
  summary["seconds"] = {{"mesh", seconds.mesh},
                        {"preparation", seconds.preparation},
                        {"assembly", seconds.assembly},
                        {"solve", seconds.solve},
                        {"diagnostics", seconds.diagnostics},
                        {"output", seconds.output},
                        {"total", job.clock.seconds()}};
  if (outcome == nullptr)
    summary["seconds"].erase("solve");
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

template std::string summary_text(const Job &, const System<2> &, const Monotonicity<2> &,
                                  const Outcome *);
template std::string summary_text(const Job &, const System<3> &, const Monotonicity<3> &,
                                  const Outcome *);

} // namespace eave
