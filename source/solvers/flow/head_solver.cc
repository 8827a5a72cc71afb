#include "solvers/flow/head_solver.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/time/target_course.h"

namespace eave {
namespace {

/// The share of the flows that the head may leave unbalanced: some tens of units of round-off.
constexpr double closed_balance = 1e-14;
/// Each correction gains several digits, and an iterative one at most those of the second number.
constexpr unsigned int most_corrections = 3;
constexpr double strongest_correction = 1e-8, weakest_correction = 1e-2;
/// A store that releases less than this share of the flows has come to rest.
constexpr double resting_share = 1e-13;
/// Automatic steps go to and fro between two sizes, and each has two kinds of stage.
constexpr std::size_t most_stages = 3;
/// Times that differ by less than this share give the same matrix, for all that a head can tell.
constexpr double same_stage = 1e-9;
/// A head may leave the range of its data by this share of its own without a word.
constexpr double visible_excess = 1e-2;
/// The data at the end of a step are taken this share of it earlier, or this share of the time,
/// since they may jump there.
constexpr double end_inset = 1e-9, least_end_inset = 2e-13;

constexpr double forever = std::numeric_limits<double>::infinity();

double total_size(const ControlVolumes &volumes, const Values &values) {
  return volumes.communicator().sum(
      sum_over(values.size(), [&](Index i) { return std::abs(values[i]); }));
}

/// The sizes of the flows along all links.
double total_flow(const ControlVolumes &volumes, const Operator &matrix, const Values &head) {
  const Graph &graph = volumes.graph;
  return volumes.communicator().sum(sum_over(graph.n_rows(), [&](Index i) {
    double sum = 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      sum += std::abs(matrix.flux(link, head[i], head[graph.neighbors[link]]));
    return sum;
  }));
}

/// One of the held heads at the start, or 0.
double held_level(const DiscreteSystem &system) {
  const std::vector<double> values = system.scheme.data.dirichlet_values(system.equations.time);
  return values.empty() ? 0 : values[0];
}

} // namespace

HeadSolver::HeadSolver(const DiscreteSystem &of_system, WarningList &warnings)
    : system(of_system),
      volumes(system.scheme.volumes),
      data(system, warnings),
      initial_head(system.start) {
  const DiscreteData &given = system.scheme.data;
  has_storage = given.traits.storage_varies || total_size(volumes, data.storage.diagonal) > 0;
  const Values values = given.initial_values({given.traits.start_time, warnings});
  // Without a store it serves only where no water moves, and 0 would spoil the range there.
  const bool is_unset = !has_storage && total_size(volumes, values) == 0;
  const double level = held_level(system);
  for_each_index(values.size(), [&](Index i) {
    if (volumes.fixed[i] == 0)
      initial_head[i] = is_unset ? level : values[i];
  });
  volumes.partition.update_ghosts(initial_head);
}

void HeadSolver::find_basins(bool with_storage) {
  stages.clear();
  basins.emplace(volumes, data.equations.transport,
                 with_storage ? data.storage.diagonal : Values());
}

HeadSolver::Stage &HeadSolver::stage_for(double time) {
  const auto same = std::find_if(stages.begin(), stages.end(), [&](const Stage &stage) {
    return stage.time == time || std::abs(stage.time / time - 1) <= same_stage;
  });
  if (same != stages.end()) {
    stages.splice(stages.begin(), stages, same);
    return stages.front();
  }
  if (stages.size() == most_stages)
    stages.pop_back();
  Operator matrix = data.equations.transport;
  for_each_index(matrix.n_rows(),
                 [&](Index i) { matrix.diagonal[i] += data.storage.diagonal[i] / time; });
  return stages.emplace_front(std::move(matrix), basins.value().held, time);
}

// It solves for the change, so that the solver's tolerance is relative to that.
Values HeadSolver::solve_stage(Stage &stage, const Equations &equations, double n_rises,
                               const Values &anchor, const Values &given) {
  Values load(volumes.partition.n_owned()), head(anchor.size());
  for_each_index(head.size(), [&](Index i) {
    head[i] = volumes.fixed[i] != 0 ? given[i] - anchor[i] : 0;
    if (i < load.size())
      load[i] = equations.load[i] + (data.rise.empty() ? 0 : n_rises * data.rise[i]) -
                equations.transport.apply(i, anchor);
  });
  stage.solver.solve(load, head);
  for_each_index(head.size(), [&](Index i) {
    head[i] = volumes.fixed[i] != 0 ? given[i] : anchor[i] + head[i];
  });
  basins.value().level(initial_head, head);
  return head;
}

Values HeadSolver::head_at(const Moment &moment, const Values &anchor, const Values &given) {
  const Scheme &scheme = system.scheme;
  Equations equations = data.equations;
  std::optional<Stage> own;
  if (scheme.data.traits.transport_varies) {
    Assembler(scheme).assemble_transport(moment, equations);
    own.emplace(equations.transport, basins.value().held, forever);
  }
  scheme.assemble_load(moment, equations);
  basins.value().balance(equations, moment.warnings);
  return solve_stage(own ? *own : stage_for(forever), equations, 0, anchor, given);
}

void HeadSolver::warn_of_extremes(const Values &head, WarningList &warnings) const {
  const Bounds allowed = data_bounds(system.scheme, data.equations, head),
               range = range_of(volumes.partition, head);
  const double excess =
      allowed.is_empty() ? 0 : std::max(allowed.lower - range.lower, range.upper - allowed.upper);
  if (excess > visible_excess * range.width())
    warnings.add("head", "The head leaves the range that its data allow by " + number(excess, 3) +
                             ". The cells are coarse for a conductivity that is askew to them. The "
                             "water balances, and u keeps "
                             "its bounds, but refine the mesh where the head matters.");
}

void HeadSolver::close_balance(Stage &stage, Heads &heads) {
  const Operator &matrix = data.equations.transport;
  const Index n = matrix.n_rows();
  const Values zero(heads.mean.size(), 0.);
  const double passing =
      total_flow(volumes, matrix, heads.mean) + total_size(volumes, heads.released);
  heads.digits = zero;
  heads.leaving.resize(n);
  Values residual(n), change(zero.size());
  for (unsigned int pass = 0;; ++pass) {
    for_each_index(n, [&](Index i) {
      const double rest = data.equations.load[i] +
                          (heads.released.empty() ? 0 : heads.released[i]) -
                          matrix.apply(i, heads.mean) - matrix.apply(i, heads.digits);
      heads.leaving[i] = volumes.fixed[i] != 0 ? rest : 0;
      residual[i] = basins.value().held[i] != 0 ? 0 : rest;
    });
    const double missing = total_size(volumes, residual);
    if (missing <= closed_balance * passing || pass == most_corrections)
      return;
    stage.solver.correct(residual, zero, change,
                         std::clamp(closed_balance * passing / missing / 10, strongest_correction,
                                    weakest_correction));
    for_each_index(n, [&](Index i) {
      heads.digits[i] += change[i];
      if (!heads.released.empty())
        heads.released[i] -= data.storage.diagonal[i] / stage.time * change[i];
    });
    volumes.partition.update_ghosts(heads.digits);
  }
}

Heads HeadSolver::steady(WarningList &warnings) {
  find_basins(false);
  basins.value().balance(data.equations, warnings);
  // A head that is held at one level all round then has no flows, not even of round-off.
  Heads heads;
  heads.mean = solve_stage(stage_for(forever), data.equations, 0,
                           Values(initial_head.size(), held_level(system)), system.start);
  close_balance(stages.front(), heads);
  heads.last = heads.mean;
  for_each_index(heads.last.size(), [&](Index i) { heads.last[i] += heads.digits[i]; });
  warn_of_extremes(heads.last, warnings);
  return heads;
}

Heads HeadSolver::initial() {
  const Index n = volumes.partition.n_owned();
  Heads heads{initial_head, Values(initial_head.size(), 0.), initial_head, Values(n), Values(n)};
  for_each_index(n, [&](Index i) {
    const double rest = data.equations.load[i] - data.equations.transport.apply(i, initial_head);
    heads.leaving[i] = volumes.fixed[i] != 0 ? rest : 0;
    heads.released[i] = heads.leaving[i] - rest;
  });
  basins.reset();
  return heads;
}

std::optional<Heads> HeadSolver::step(Values before, bool is_last, double start, double size,
                                      WarningList &warnings) {
  const Scheme &scheme = system.scheme;
  const Values old = before;
  Values after(before.size(), 0.);
  scheme.set_dirichlet_values(dirichlet_limits(scheme.data, start, start + size), before);
  scheme.set_dirichlet_values(dirichlet_limits(scheme.data, start + size, start), after);
  Bounds unused;
  if (data.assemble(start, size, nullptr, before, after, unused, warnings) || !basins) {
    find_basins(true);
    lasting.reset();
  }
  const bool is_steady = !is_driven(volumes, data, before, after);
  std::pair inputs(data.equations.load, after);
  if (is_steady && (is_last || !has_storage) && !volumes.communicator().any(lasting != inputs))
    return std::nullopt;
  lasting.reset();
  basins.value().balance(data.equations, warnings);

  const auto stage = [&](double share, double end, const Values &anchor) {
    Values given(before.size());
    for_each_index(given.size(),
                   [&](Index i) { given[i] = before[i] + end * (after[i] - before[i]); });
    return solve_stage(stage_for(has_storage ? share * size : forever), data.equations,
                       share == 1 ? 0 : end - 0.5, anchor, given);
  };
  Heads heads;
  if (!has_storage) {
    heads.mean = stage(1, 0.5, before);
    const double end = start + size,
                 inset = std::max(end_inset * size, least_end_inset * std::abs(end));
    heads.last = is_steady && !scheme.data.traits.transport_varies
                     ? heads.mean
                     : head_at({end - inset, warnings}, heads.mean, after);
  } else {
    Course course = advance_target(volumes, data, true, stage, before, before, after);
    heads.mean = std::move(course.mean);
    heads.last = std::move(course.last);
  }
  heads.released.resize(has_storage ? volumes.partition.n_owned() : 0);
  for_each_index(heads.released.size(), [&](Index i) {
    heads.released[i] = data.storage.diagonal[i] * (old[i] - heads.last[i]) / size;
  });
  close_balance(stages.front(), heads);
  if (is_steady && total_size(volumes, heads.released) <=
                       resting_share * total_flow(volumes, data.equations.transport, heads.mean))
    lasting = std::move(inputs);
  return heads;
}

} // namespace eave
