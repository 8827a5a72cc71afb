#include "solvers/repair.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/bounds.h"
#include "solvers/linear/downwind_order.h"
#include "solvers/linear/patched_solve.h"

#include <numeric>

namespace eave {
namespace {

/// A volume's limited fluxes change so many times as quickly with its value as those of the matrix.
/// More sharpens a front little, and slows the solve.
constexpr double steepness = 16;
/// The same for an exchange, which must hold a value close to its bound.
constexpr double exchange_steepness = 1000;
/// A smaller move, as a share of the spread of the values, is not counted.
constexpr double least_move = 1e-8;
/// E is at least this share of the spread of the values, so that the noise on a plateau has no
/// slope, and this share of their size, which is some hundred units of round-off.
constexpr double least_ramp = 1e-8, ramp_round_off = 1e-13;
/// A smaller change, as such a share, calls for no more sweeps. It is above the noise of a row.
/// Where sweeps alone settle a step, they converge so quickly that the second share of the
/// tolerance will do.
constexpr double quiet_change = 1e-15, quiet_share_of_tolerance = 0.1;
/// Sweeps alone mostly settle a short time step. Elsewhere a few prepare each of Newton's steps.
constexpr unsigned int n_sweeps_alone = 40, n_sweeps_between = 8;
/// They do so while the entries beside the diagonal sum to less than this share of it.
constexpr double largest_ratio_for_sweeps = 0.8;
/// If conductances make up this share of those, the downwind order gains less than it loses by
/// jumping about in memory.
constexpr double diffusive_share = 0.5;
/// The reduction of the residual in one of Newton's linear solves.
constexpr double newton_reduction = 1e-3;
/// That estimate of the error is rough, so it must be below this share of the tolerance.
constexpr double settled_share = 1e-2;
/// A limit acts where it raises the diagonal by this factor.
constexpr double acting_limit = 1.1;
/// A relative residual that is all round-off.
constexpr double residual_round_off = 2e-14;
/// A flux that both ends hold below this share has no slope, since neither can open it alone.
constexpr double shut_share = 1e-6;
/// Cells count as thin from this thinness_at().
constexpr double least_thinness = 10;
/// In a body, a direct solve near the limits is quick for so many rows; in one of thin cells, which
/// is all but plane, for the second number.
constexpr double most_patched_rows = 200, most_patched_rows_if_thin = 20000;
/// Sweeps cannot mend what a step does to a column of thin cells, so the norm says little there.
/// Whole steps are taken until so many have not lowered it.
constexpr unsigned int n_bold_steps = 8;
/// Each time that so many steps have not solved a repair with an exchange, it is eased: the
/// exchange goes, and from then on the narrowest E grows by this factor.
constexpr unsigned int steps_before_easing = 30;
constexpr double easing_factor = 30;
/// Ten times what hard problems take.
constexpr unsigned int most_newton_steps = 200;
/// Bisection alone would have reached round-off by then.
constexpr unsigned int most_scalar_steps = 200, steps_between_bisections = 4;

} // namespace

void add_exchange(const ControlVolumes &volumes, const Equations &equations,
                  const Values &unrepaired, const LocalBounds &bounds, FrozenFluxes &fluxes) {
  if (!equations.has_counter)
    return;
  const Graph &graph = volumes.graph;
  const Operator &transport = equations.transport;
  Values excess(volumes.partition.n_local()), rivals(excess.size());
  for_each_index(graph.n_rows(), [&](Index i) {
    excess[i] =
        volumes.fixed[i] != 0
            ? 0
            : std::max({bounds.lower[i] - unrepaired[i], unrepaired[i] - bounds.upper[i], 0.});
    rivals[i] = equations.counter_sums[i];
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      rivals[i] += std::abs(transport.flow[link]) / 2;
  });
  volumes.partition.update_ghosts(excess);
  volumes.partition.update_ghosts(rivals);
  fluxes.excess = std::move(excess);
  fluxes.rivals = std::move(rivals);
}

double thinness_at(const Operator &matrix, Index i) {
  std::array<double, 2> strongest = {0, 0};
  for (Index link = matrix.graph->offsets[i]; link < matrix.graph->offsets[i + 1]; ++link)
    if (const double conductance = matrix.conductance[link]; conductance > strongest[1])
      strongest = {std::max(strongest[0], conductance), std::min(strongest[0], conductance)};
  const double diagonal = matrix.diagonal_entry(i),
               rest = std::max(diagonal - strongest[0] - strongest[1],
                               Operator::negligible_share * diagonal);
  return diagonal > 0 ? diagonal / (rest + std::min(strongest[0], 2 * rest) +
                                    std::min(strongest[1], 2 * rest))
                      : 1;
}

void report_repair(const ControlVolumes &volumes, const Values &unrepaired, const Values &u,
                   SolverReport &report) {
  const Index n = volumes.partition.n_owned();
  const double least = std::max(least_move * range_of(volumes.partition, u).width(),
                                ramp_round_off * largest_size(volumes.partition, u));
  const auto move = [&](Index i) {
    return volumes.fixed[i] == 0 && std::abs(u[i] - unrepaired[i]) > least
               ? std::abs(u[i] - unrepaired[i])
               : 0;
  };
  const double n_moved =
      volumes.communicator().sum(sum_over(n, [&](Index i) { return move(i) > 0 ? 1. : 0.; }));
  report.n_repaired = std::max(report.n_repaired, static_cast<Index>(n_moved));
  report.largest_repair =
      std::max(report.largest_repair, volumes.communicator().max(max_over(n, move)));
}

void warn_of_easing(Solution &solution) {
  if (solution.solver.has_eased_repair)
    solution.warnings.emplace_back(
        "The repair did not settle, as can happen in thin cells or under a thin tensor, and was "
        "made with gentler limits. The bounds and the balance hold, but it may have added "
        "diffusion. Compare with a finer mesh, or with fewer layers.");
}

Repair::Repair(const Scheme &scheme, const Operator &of_matrix, LinearSolver &its_solver,
               const SolverOptions &choices)
    : method(scheme.method),
      matrix(of_matrix),
      solver(its_solver),
      graph(*matrix.graph),
      fixed(scheme.volumes.fixed),
      options(choices) {
  FreeMatrix free(matrix, fixed);
  if (free.off_diagonal_ratio < largest_ratio_for_sweeps &&
      free.diffusion_ratio > diffusive_share * free.off_diagonal_ratio) {
    order.resize(graph.n_rows());
    std::iota(order.begin(), order.end(), 0);
  } else {
    order = downwind_order(free).rows;
  }
  order.erase(std::remove_if(order.begin(), order.end(), [&](Index i) { return fixed[i] != 0; }),
              order.end());
  diagonal = std::move(free.diagonal);
  n_first_sweeps =
      free.off_diagonal_ratio < largest_ratio_for_sweeps ? n_sweeps_alone : n_sweeps_between;
  quiet_share = n_first_sweeps == n_sweeps_alone
                    ? std::max(quiet_change, quiet_share_of_tolerance * options.tolerance)
                    : quiet_change;
  is_thin = graph.is_solid && 2 * free.communicator().sum(sum_over(graph.n_rows(), [&](Index i) {
    return thinness_at(matrix, i) > least_thinness ? 1. : 0.;
  })) > graph.partition->n_global();
}

inline double Repair::exchange(Index i, Index link) const {
  if (frozen.excess.empty())
    return 0;
  const Index j = graph.neighbors[link];
  const double coupling = positive_part(matrix.conductance[link]);
  return coupling * std::max(frozen.excess[i], frozen.excess[j]) *
         std::min(exchange_steepness,
                  coupling / (frozen.rivals[i] + frozen.rivals[j] + smallest_scale));
}

inline Repair::TwoWays Repair::fluxes_of(Index i, Index link) const {
  const double flux = frozen.along_links[link], out = positive_part(flux),
               both_ways = exchange(i, link);
  return {out + both_ways, (out - flux) + both_ways};
}

inline double Repair::passing(Index i, Index link, const TwoWays &fluxes) const {
  const Index j = graph.neighbors[link];
  return fluxes.out * std::min(gives[i], takes[j]) - fluxes.in * std::min(takes[i], gives[j]);
}

void Repair::find_slopes(double narrowest) {
  const Partition &partition = *graph.partition;
  for (Values *values : {&give_slopes, &take_slopes, &gives, &takes, &bounds.lower, &bounds.upper})
    values->resize(partition.n_local());
  for_each_index(graph.n_rows(), [&](Index i) {
    const double own = frozen.own.empty() ? 0 : frozen.own[i];
    double given = std::max(own, 0.), taken = std::max(-own, 0.);
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      const double flux = frozen.along_links[link], out = positive_part(flux),
                   both_ways = steepness / exchange_steepness * exchange(i, link);
      given += out + both_ways;
      taken += (out - flux) + both_ways;
    }
    give_slopes[i] = 1 / std::max(given / (steepness * diagonal[i]), narrowest);
    take_slopes[i] = 1 / std::max(taken / (steepness * diagonal[i]), narrowest);
    if (fixed[i] != 0) {
      bounds.upper[i] = std::numeric_limits<double>::infinity();
      bounds.lower[i] = -bounds.upper[i];
    }
  });
  for (Values *values : {&give_slopes, &take_slopes, &bounds.lower, &bounds.upper})
    partition.update_ghosts(*values);

  // Between bounds that are nearer than E, a volume could never pass all that it gives or takes.
  for_each_index(partition.n_local(), [&](Index i) {
    gives[i] = std::min(1., (bounds.upper[i] - bounds.lower[i]) * give_slopes[i]);
    takes[i] = std::min(1., (bounds.upper[i] - bounds.lower[i]) * take_slopes[i]);
  });
  for_each_index(graph.n_rows(), [&](Index i) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      double &flux = frozen.along_links[link];
      flux = passing(i, link, {positive_part(flux), positive_part(-flux)});
    }
  });
}

inline void Repair::set_shares(Index i, double value) {
  gives[i] = std::clamp((value - bounds.lower[i]) * give_slopes[i], 0., 1.);
  takes[i] = std::clamp((bounds.upper[i] - value) * take_slopes[i], 0., 1.);
}

void Repair::set_all_shares(Values &u) {
  graph.partition->update_ghosts(u);
  for_each_index(u.size(), [&](Index i) { set_shares(i, u[i]); });
}

// The row rises with the value, and is linear between kinks. Newton's method finds its root, and
// bisection keeps that from cycling.
double Repair::settle(Index i, const Values &u) {
  const Index first = graph.offsets[i], n_links = graph.offsets[i + 1] - first;
  if (terms.size() <= n_links)
    terms.resize(n_links + 1);
  const double own = frozen.own.empty() ? 0 : frozen.own[i];
  terms[n_links] = {{positive_part(own), positive_part(-own)}, {1, 1}};
  double rest = matrix.diagonal[i] * u[i] - (*load)[i];
  TwoWays most = terms[n_links].fluxes, whole = most;
  for (Index k = 0; k < n_links; ++k) {
    const Index j = graph.neighbors[first + k];
    const Term term = {fluxes_of(i, first + k), {takes[j], gives[j]}};
    terms[k] = term;
    rest += matrix.flux(first + k, u[i], u[j]);
    most.out += term.fluxes.out * term.allowed.out;
    most.in += term.fluxes.in * term.allowed.in;
    whole.out += term.fluxes.out;
    whole.in += term.fluxes.in;
  }

  // What passes one way if the volume allows this share, and the slope of that.
  const auto limited = [&](double TwoWays::*way, double share) -> std::array<double, 2> {
    if (share >= 1 || share < 0)
      return {share < 0 ? 0 : most.*way, 0};
    if (most.*way == whole.*way)
      return {share * (whole.*way), whole.*way};
    double sum = 0, slope = 0;
    for (Index k = 0; k <= n_links; ++k) {
      const double flux = terms[k].fluxes.*way, allowed = terms[k].allowed.*way;
      sum += flux * std::min(share, allowed);
      slope += flux * (0.5 - std::copysign(0.5, share - allowed));
    }
    return {sum, slope};
  };
  const double above = u[i] - bounds.lower[i], below = bounds.upper[i] - u[i],
               precision = quiet_change * scale / 16;
  double left = -(rest + most.out) / diagonal[i], right = -(rest - most.in) / diagonal[i];
  double change = std::clamp(0., left, right);
  for (unsigned int step = 1; step < most_scalar_steps && right - left > precision; ++step) {
    const auto [given, give_slope] = limited(&TwoWays::out, (above + change) * give_slopes[i]);
    const auto [taken, take_slope] = limited(&TwoWays::in, (below - change) * take_slopes[i]);
    const double row = rest + diagonal[i] * change + given - taken,
                 slope = diagonal[i] + give_slope * give_slopes[i] + take_slope * take_slopes[i];
    if (std::abs(row) <= precision * diagonal[i])
      break;
    (row > 0 ? right : left) = change;
    change -= row / slope;
    if (change < left || change > right || step % steps_between_bisections == 0)
      change = (left + right) / 2;
  }
  return u[i] + change;
}

bool Repair::relax(Values &u, unsigned int n_sweeps) {
  const Partition &partition = *graph.partition;
  set_all_shares(u);
  find_residual(u);
  std::vector<char> is_due(u.size());
  for_each_index(graph.n_rows(), [&](Index i) {
    is_due[i] = std::abs(residual[i]) > quiet_share * scale * diagonal[i] ? 1 : 0;
  });
  for (unsigned int sweep = 0; sweep < n_sweeps; ++sweep) {
    bool has_changed = false;
    for (const Index i : order) {
      if (std::exchange(is_due[i], 0) == 0)
        continue;
      const double before = std::exchange(u[i], settle(i, u));
      set_shares(i, u[i]);
      if (std::abs(u[i] - before) <= quiet_share * scale)
        continue;
      has_changed = true;
      for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
        is_due[graph.neighbors[link]] = 1;
    }
    if (partition.communicator().size() > 1) {
      set_all_shares(u);
      for (const Index i : order)
        if (graph.neighbors[graph.offsets[i + 1] - 1] >= graph.n_rows())
          is_due[i] = 1;
    }
    if (!partition.communicator().any(has_changed))
      return true;
  }
  return false;
}

double Repair::find_residual(const Values &u) {
  residual.resize(graph.n_rows());
  passed.resize(graph.n_rows());
  return graph.partition->communicator().sum(sum_over(graph.n_rows(), [&](Index i) {
    double sum = 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      sum += passing(i, link, fluxes_of(i, link));
    passed[i] = sum;
    residual[i] = fixed[i] != 0 ? 0
                                : (*load)[i] - matrix.apply(i, u) - sum -
                                      (frozen.own.empty() ? 0 : frozen.own[i] * own_share(i));
    return std::abs(residual[i]);
  }));
}

// A limited flux follows the end that limits it, and adds to what that end sends.
void Repair::add_slopes(const Values &u, Operator &result) const {
  const auto give_slope = [&](Index i) {
    return gives[i] < 1 && u[i] >= bounds.lower[i] ? give_slopes[i] : 0;
  };
  const auto take_slope = [&](Index i) {
    return takes[i] < 1 && u[i] <= bounds.upper[i] ? take_slopes[i] : 0;
  };

  for_each_index(graph.n_rows(), [&](Index i) {
    if (!frozen.own.empty())
      result.diagonal[i] +=
          frozen.own[i] > 0 ? frozen.own[i] * give_slope(i) : -frozen.own[i] * take_slope(i);
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      const TwoWays fluxes = fluxes_of(i, link);
      for (const double flux : {fluxes.out, -fluxes.in}) {
        const Index j = graph.neighbors[link], giver = flux > 0 ? i : j, taker = flux > 0 ? j : i;
        const bool by_giver = gives[giver] <= takes[taker];
        const double slope = std::abs(flux) * (by_giver ? give_slope(giver) : take_slope(taker));
        const bool is_own = (by_giver ? giver : taker) == i;
        if (slope > 0 && std::max(gives[giver], takes[taker]) >= shut_share)
          result.set_link(link, result.sends(link) + (is_own ? slope : 0),
                          result.receives(link) + (is_own ? 0 : slope));
      }
    }
  });
}

std::vector<Index> Repair::rows_at_limits(const Operator &slopes) const {
  std::vector<char> is_taken(graph.n_rows());
  for_each_index(graph.n_rows(), [&](Index i) {
    is_taken[i] = fixed[i] == 0 && slopes.diagonal_entry(i) > acting_limit * diagonal[i] ? 1 : 0;
  });
  std::vector<Index> rows;
  for (Index i = 0; i < graph.n_rows(); ++i)
    if (is_taken[i] != 0)
      rows.push_back(i);
  return rows;
}

Values Repair::newton_step(const Values &u, SolverReport &report) {
  Operator copy = writable != nullptr ? Operator() : matrix;
  Operator &jacobian = writable != nullptr ? *writable : copy;
  add_slopes(u, jacobian);
  const std::vector<Index> rows = rows_at_limits(jacobian);
  Values change(u.size(), 0.);
  if (writable != nullptr ||
      (graph.is_solid && graph.partition->communicator().sum(rows.size()) >
                             (is_thin ? most_patched_rows_if_thin : most_patched_rows))) {
    LinearSolver own(jacobian, fixed, options);
    own.correct(residual, Values(u.size(), 0.), change, newton_reduction);
    report.iterations += own.take_iterations();
  } else {
    report.iterations += solve_patched(FreeMatrix(jacobian, fixed), solver, rows, residual,
                                       newton_reduction, options, change);
  }
  if (writable != nullptr) {
    *writable = *target;
    *writable = bounded_part(std::move(*writable));
  }
  return change;
}

double Repair::stop_in_ramps(Index i, double from, double to) const {
  for (const auto &[start, width] :
       {std::pair(bounds.lower[i], 1 / give_slopes[i]),
        std::pair(bounds.upper[i] - 1 / take_slopes[i], 1 / take_slopes[i])})
    to = from > start + width ? std::max(to, start + width / 2)
         : from < start       ? std::min(to, start + width / 2)
                              : to;
  return to;
}

// Sweeps alone, at the length 0, always make progress.
bool Repair::search_along(const Values &change, bool is_bold, Values &u, double &norm) {
  const Values start = u;
  const double before = norm;
  for (const double length : {1., 0.5, 0.25, 0.125, 0.}) {
    for_each_index(graph.n_rows(), [&](Index i) {
      const double goal = start[i] + length * change[i];
      u[i] = steps_boldly ? stop_in_ramps(i, start[i], goal) : goal;
    });
    const bool is_settled = relax(u, n_sweeps_between);
    norm = find_residual(u);
    if (is_settled || is_bold || norm < before)
      return is_settled;
  }
  return false;
}

void Repair::solve(const Values &of_load, FrozenFluxes of_fluxes, LocalBounds of_bounds, Values &u,
                   SolverReport &report) {
  const Partition &partition = *graph.partition;
  const Communicator &communicator = partition.communicator();
  load = &of_load;
  frozen = std::move(of_fluxes);
  bounds = std::move(of_bounds);
  scale = std::max(largest_size(partition, u), smallest_scale);
  double narrowest = std::max(least_ramp * range_of(partition, u).width(), ramp_round_off * scale);
  find_slopes(narrowest);
  const bool may_ease = communicator.any(!frozen.excess.empty());
  steps_boldly = may_ease || graph.is_solid;

  bool is_settled = relax(u, n_first_sweeps);
  double norm = find_residual(u);
  double least_norm = norm;
  for (unsigned int n_steps = 0, n_idle = 0;; ++n_steps) {
    report.residual = communicator.max(max_over(graph.n_rows(), [&](Index i) {
      return std::abs(residual[i]) / diagonal[i];
    })) / scale;
    if (is_settled || report.residual <= residual_round_off)
      return;
    if (n_steps == std::min(most_newton_steps, options.max_iterations) || !std::isfinite(norm))
      throw SolveError("The nonlinear solve of " + in_quotes(method.name) +
                       " did not converge: after " + counted(n_steps, "step") +
                       ", the relative residual was still " + number(report.residual, 3) +
                       ". Raise Solver/Tolerance or Solver/Maximum iterations.");
    ++report.nonlinear_iterations;
    if (may_ease && n_steps > 0 && n_steps % steps_before_easing == 0) {
      report.has_eased_repair = true;
      narrowest *= n_steps > steps_before_easing ? easing_factor : 1;
      frozen.excess.clear();
      find_slopes(narrowest);
      relax(u, n_sweeps_between);
      least_norm = norm = find_residual(u);
      n_idle = 0;
    }

    const Values change = newton_step(u, report);

    // The next change would be smaller by as much as the residual is.
    const double size = largest_size(partition, change) / scale, before = norm;
    is_settled =
        search_along(change, steps_boldly && n_idle % (2 * n_bold_steps) < n_bold_steps, u, norm);
    n_idle = norm < least_norm ? 0 : n_idle + 1;
    least_norm = std::min(least_norm, norm);
    is_settled =
        is_settled || size * std::min(1., norm / before / settled_share) <= options.tolerance;
  }
}

} // namespace eave
