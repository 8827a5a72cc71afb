#include "program/commands/report.h"

#include "base/words.h"
#include "program/commands/measure.h"
#include "solvers/budget.h"

namespace eave {
namespace {

constexpr std::size_t most_probes_listed = 20;

std::string solver_phrase(const SolverReport &solver) {
  std::vector<std::string> parts = {solver.name};
  if (solver.steps > 0)
    parts.push_back(counted(solver.steps, "time step"));
  if (solver.nonlinear_iterations > 0)
    parts.push_back(counted(solver.nonlinear_iterations, "nonlinear iteration"));
  if (solver.iterations > 0)
    parts.push_back(counted(solver.iterations, "iteration"));
  parts.push_back("residual " + number(solver.residual, 2));
  return join(parts);
}

std::string repair_phrase(const SolverReport &solver) {
  if (solver.n_repaired == 0)
    return "moved no vertex: the values kept their bounds";
  const std::string vertices = counted(solver.n_repaired, "vertex", "vertices");
  return "moved the values at " +
         (solver.steps > 0 ? "up to " + vertices + " in a step" : vertices) + ", by at most " +
         number(solver.largest_repair, 3);
}

/// `others` are left out where they are 0, and so are the sections unless `with_zeros`.
std::vector<std::string> balance_lines(const NamedTerms &outflow, const NamedTerms &wells,
                                       const NamedTerms &others, double imbalance,
                                       bool with_zeros) {
  std::vector<std::vector<std::string>> rows;
  for (const auto &[name, flow] : outflow)
    if (with_zeros || flow != 0)
      rows.push_back(
          {(flow < 0 ? "in through " : "out through ") + name, number(std::abs(flow), 7)});
  for (const auto &[name, flow] : wells)
    if (with_zeros || flow != 0)
      rows.push_back(
          {(flow < 0 ? "out at Well " : "in at Well ") + name, number(std::abs(flow), 7)});
  for (const auto &[name, term] : others)
    if (term != 0)
      rows.push_back({name, number(term, 7)});
  rows.push_back({"relative imbalance", number(imbalance, 2)});
  return aligned(rows);
}

void report_flow(const Log &log, const FlowSolution &flow) {
  if (flow.head.size() > 0) {
    const auto [low, high] = std::minmax_element(flow.head.begin(), flow.head.end());
    log.say("Head", "from " + number(*low) + " to " + number(*high));
  }
  const WaterBalance &water = flow.balance;
  log.say_all("Water",
              balance_lines(water.outflow, water.wells,
                            {{"from the recharge", water.recharge}, {"stored", water.storage}},
                            water.imbalance, false));
}

std::vector<std::string> probe_lines(const std::vector<Position> &points,
                                     const std::vector<double> &values,
                                     const std::vector<double> &heads) {
  std::vector<std::string> lines;
  for (std::size_t k = 0; k < std::min(values.size(), most_probes_listed); ++k)
    lines.push_back("u" + place(points[k]) + " = " + number(values[k], 7) +
                    (heads.empty() ? "" : ", head " + number(heads[k], 7)));
  if (values.size() > lines.size())
    lines.push_back("and " + std::to_string(values.size() - lines.size()) +
                    " more in summary.json");
  return lines;
}

} // namespace

template <int dim>
void report_mesh(const Log &log, const std::string &label, const Mesh<dim> &mesh) {
  log.say("Mesh",
          label + ": " + counted(mesh.n_cells(), "cell") + ", " +
              counted(mesh.n_vertices(), "vertex", "vertices") + ", " +
              counted(mesh.boundary_faces().size(), std::string("boundary ") + face_name<dim>) +
              ", " + measure_name<dim> + " " + number(measure_of(mesh)));
  log.say_all("", mesh.notes());
}

template <int dim>
void report_system(const Log &log, const System<dim> &system) {
  log.say("Method",
          system.discretization().method + ", " + counted(system.n_unknowns(), "unknown"));
  log.say_all("", system.notes());
  log.warn_all(system.warnings());
}

template <int dim>
std::string verdict(const Monotonicity<dim> &monotonicity) {
  if (!monotonicity.m_matrix && monotonicity.positive_off_diagonals == 0)
    return "no: not an M-matrix, for its diagonal is too weak";
  if (!monotonicity.m_matrix)
    return "no: not an M-matrix, with " + counted(monotonicity.positive_off_diagonals,
                                                  "positive off-diagonal entry",
                                                  "positive off-diagonal entries");
  if (monotonicity.maximum_principle)
    return "yes: an M-matrix, and the maximum principle holds";
  std::vector<std::string> causes;
  if (const std::size_t n = monotonicity.positive_dirichlet_couplings; n > 0)
    causes.push_back(counted(n, "positive coupling") + " to Dirichlet values");
  if (const std::size_t n = monotonicity.negative_row_sums; n > 0)
    causes.push_back(counted(n, "negative row sum"));
  if (causes.empty())
    causes.emplace_back("the mass matrix is not lumped");
  return "an M-matrix, but no maximum principle: " + join(causes, " and ");
}

void report_outcome(const Log &log, const Outcome &outcome, const Settings &settings,
                    bool has_repair) {
  const Solution &solution = outcome.solution;
  log.say("Solver", solver_phrase(solution.solver));
  if (has_repair || solution.solver.n_repaired > 0)
    log.say("Repair", repair_phrase(solution.solver));
  log.say("Solution", "from " + number(solution.min) + " to " + number(solution.max) +
                          (settings.time.is_transient() ? " over all steps, last" : ",") +
                          " integral " + number(solution.integral));
  if (const std::optional<Errors> &errors = outcome.errors)
    log.say("Errors", "maximum " + number(errors->max, 4) + ", A-norm " +
                          number(errors->a_norm, 4) + ", L2 " + number(errors->l2, 4));
  if (solution.flow)
    report_flow(log, *solution.flow);
  const Balance &balance = solution.balance;
  log.say_all("Balance", balance_lines(balance.outflow, balance.wells,
                                       {{"from the source", balance.source},
                                        {"lost by reaction", balance.reaction},
                                        {"stored", balance.storage}},
                                       balance.imbalance, true));
  std::vector<std::string> pumped;
  for (const WellState &well : solution.wells)
    if (well.pumping > 0)
      pumped.push_back("u = " + number(well.value, 7) + " at Well " + well.name + ", at the rate " +
                       number(well.pumping, 7));
  log.say_all("Pumped", pumped);
  log.say_all("Probes",
              probe_lines(settings.output.probes, outcome.probe_values, outcome.probe_heads));
  log.warn_all(solution.warnings);
}

template void report_mesh(const Log &, const std::string &, const Mesh<2> &);
template void report_mesh(const Log &, const std::string &, const Mesh<3> &);
template void report_system(const Log &, const System<2> &);
template void report_system(const Log &, const System<3> &);
template std::string verdict(const Monotonicity<2> &);
template std::string verdict(const Monotonicity<3> &);

} // namespace eave
