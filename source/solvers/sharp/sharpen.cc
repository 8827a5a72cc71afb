#include "solvers/sharp/sharpen.h"

#include "base/parallel.h"
#include "base/words.h"
#include "solvers/sharp/levelling.h"

#include <numeric>

namespace eave {
namespace {

/// A peak may exceed what its source alone would raise by this factor.
constexpr double source_margin = 1.25;
/// A layer along closed streamlines is thinner than a cell once the cell Peclet number exceeds the
/// cells along it. The ratio of the ages is then about this share of the volumes along a line.
constexpr double doubtful_ratio = 0.5;
/// A smaller share of the domain is a point of stagnation, and no eddy.
constexpr double least_eddy = 0.01;
/// While fitting adds less than so many times the true diffusion, the solver of `monotone` takes
/// the target in some tens of iterations.
constexpr double similar_diffusion = 4;
/// The ages need one digit.
constexpr double age_reduction = 1e-3;

/// The steady target and its solver.
class SteadyTarget {
public:
  SteadyTarget(const Target &of_target, LinearSolver &of_monotone, const SolverOptions &options)
      : target(of_target),
        equations(target.equations),
        volumes(target.scheme.volumes),
        matrix(target.matrix(std::numeric_limits<double>::infinity())),
        solver(matrix, target.walls().held, options, MatrixKind::galerkin) {
    if (added_beyond(similar_diffusion) > 0)
      return;
    std::vector<Index> walls;
    for (const Wall &wall : target.walls().unknowns)
      walls.push_back(wall.i);
    solver.start_with(of_monotone, std::move(walls));
  }

  /// Starts from `given`, which holds the Dirichlet values.
  Values solve(const Values &given) {
    Values load = target.spread(equations.source), w = given;
    target.add_boundary_load(given, load);
    solver.solve(load, w);
    return w;
  }

  /// Shaves the peaks of sign * w that neither the boundary nor the sources account for.
  Values level(double sign, Values w, const Values &given) {
    const Graph &graph = volumes.graph;
    for_each_index(w.size(), [&](Index i) { w[i] *= sign; });
    Values levels = flood(graph, w, seeds(sign, given, range_of(volumes.partition, w).lower));

    Values gains(graph.n_rows());
    for_each_index(gains.size(), [&](Index i) {
      gains[i] =
          volumes.fixed[i] != 0 ? 0 : std::max(0., gain_at(equations, i, sign * levels[i], sign));
    });
    if (largest_size(volumes.partition, gains) > 0) {
      Values rise(w.size(), 0.);
      solver.solve(target.spread(gains), rise);
      rise = largest_around(graph, rise);
      for_each_index(gains.size(), [&](Index i) {
        levels[i] += gains[i] > 0 ? source_margin * std::max(rise[i], 0.) : 0;
      });
      levels = flood(graph, w, std::move(levels));
    }
    return sign > 0 ? levels : negated(std::move(levels));
  }

  /// On closed streamlines only diffusion lets matter out. So its age is far greater in the target
  /// than with `monotone`, by about the factor by which fitting adds to the diffusion.
  std::string doubt_of_level(LinearSolver &of_monotone) {
    const Partition &partition = volumes.partition;
    const auto total = [&](Index n, const auto &term) {
      return volumes.communicator().sum(sum_over(n, term));
    };
    const double ratio = doubtful_ratio * volumes.graph.n_across();
    const WaterModel *const water = target.scheme.data.water;
    if (target.scheme.data.traits.velocity == DataTraits::Velocity::uniform ||
        (water != nullptr && !water->may_circulate) || added_beyond(ratio) <= 0)
      return {};

    const Values zero(partition.n_local(), 0.);
    Values age(zero.size()), smeared_age(zero.size());
    of_monotone.correct(volumes.measures, zero, smeared_age, age_reduction);
    solver.correct(target.spread(volumes.measures), zero, age, age_reduction);
    const auto is_enclosed = [&](Index i) {
      return volumes.fixed[i] == 0 && std::abs(age[i]) > ratio * smeared_age[i];
    };
    const double share = total(partition.n_owned(),
                               [&](Index i) { return is_enclosed(i) ? volumes.measures[i] : 0; }) /
                         total(partition.n_owned(), [&](Index i) { return volumes.measures[i]; });
    if (!(share > least_eddy))
      return {};
    const double oldest = volumes.communicator().max(max_over(
        partition.n_owned(), [&](Index i) { return is_enclosed(i) ? smeared_age[i] : 0; }));
    const Index centre =
        partition.first_where([&](Index i) { return is_enclosed(i) && smeared_age[i] >= oldest; })
            .value();
    return "Streamlines close around " + volumes.place_of(centre) + ", over " +
           number(100 * share, 2) +
           " % of the domain, and the layers along them are thinner than the cells. Those layers "
           "set the level inside, so it is in doubt. Refine the mesh along them until it settles.";
  }

  const Target &target;
  const Equations &equations;
  const ControlVolumes &volumes;
  const Operator matrix;
  LinearSolver solver;

private:
  /// The diffusion that fitting adds to all links, less so many times the true one.
  double added_beyond(double times) const {
    return volumes.communicator().sum(sum_over(volumes.graph.n_links(), [&](Index link) {
      return target.added_diffusion(link) - times * equations.conductances[link];
    }));
  }

  /// The values that the boundary brings in.
  Values seeds(double sign, const Values &given, double lowest) const {
    Values values(volumes.graph.n_rows());
    for_each_index(values.size(), [&](Index i) {
      values[i] = target.walls().held[i] != 0 ? sign * given[i] : lowest;
    });
    for (const Wall &wall : target.walls().unknowns)
      if (wall.penalty > 0)
        values[wall.i] = std::max(lowest, sign * given[wall.i]);
    const double noise = round_off_speed(equations.boundary);
    for_each_owned(volumes.partition, equations.boundary, [&](Index i, const BoundaryFlux &piece) {
      if (const double decay = piece.coefficient - piece.flow - piece.drift;
          volumes.type_of(piece) != BoundaryType::dirichlet && decay > noise * piece.area)
        values[i] = std::max(values[i], sign * piece.supply / decay);
    });
    return values;
  }
};

/// The limited fluxes, the bounds and the start of the repair. Its load lacks `sent_by_walls`.
struct Frozen {
  FrozenFluxes fluxes;
  LocalBounds bounds;
  Values sent_by_walls;
  /// The solution with all of the fluxes.
  Values unrepaired = {};
};

Frozen freeze_fluxes(const Target &target, const Values &w, const Values &levelled,
                     const Bounds &allowed, LinearSolver &solver, Values &u) {
  const ControlVolumes &volumes = target.scheme.volumes;
  const Graph &graph = volumes.graph;
  const Equations &equations = target.equations;
  const Values outer = cut_to(allowed, levelled);
  Frozen frozen{{target.corrections(w, {}, w, outer, u)}, {}, target.sent_by_walls(outer, u)};
  Array<double> &fluxes = frozen.fluxes.along_links;

  // The layers that the target has left out come back with the Dirichlet values.
  Values load(graph.n_rows());
  for_each_index(graph.n_rows(), [&](Index i) {
    load[i] = equations.load[i] - std::accumulate(fluxes.begin() + graph.offsets[i],
                                                  fluxes.begin() + graph.offsets[i + 1],
                                                  frozen.sent_by_walls[i]);
    u[i] = volumes.fixed[i] != 0 ? u[i] : w[i];
  });
  solver.solve(load, u);
  frozen.unrepaired = u;
  for_each_index(u.size(), [&](Index i) {
    if (volumes.fixed[i] == 0)
      u[i] = allowed.nearest(u[i] + (levelled[i] - w[i]));
  });
  steepen_fronts(target, w, levelled, fluxes);

  // A source makes an extreme that its neighbours cannot foretell.
  frozen.bounds = bounds_around(target, equations.transport, u, outer);
  for_each_index(graph.n_rows(), [&](Index i) {
    if (volumes.fixed[i] != 0)
      return;
    const double rise = 2 * gain_at(equations, i, u[i], 1) / equations.transport.diagonal_entry(i);
    frozen.bounds.lower[i] = allowed.nearest(frozen.bounds.lower[i] + std::min(rise, 0.));
    frozen.bounds.upper[i] = allowed.nearest(frozen.bounds.upper[i] + std::max(rise, 0.));
  });
  add_exchange(volumes, equations, frozen.unrepaired, frozen.bounds, frozen.fluxes);
  return frozen;
}

} // namespace

Sharpened sharpen(const Scheme &scheme, const Equations &equations, const Bounds &allowed,
                  const SolverOptions &options, LinearSolver &solver, Values &u) {
  const ControlVolumes &volumes = scheme.volumes;
  Sharpened result;
  Frozen frozen;
  {
    const Target target(scheme, equations, nullptr);
    SteadyTarget steady(target, solver, options);
    const Values w = steady.solve(u);
    const Values levelled = steady.level(-1, steady.level(1, w, u), u);
    result.warning = steady.doubt_of_level(solver);
    result.report.name = steady.solver.name();
    result.report.iterations = steady.solver.take_iterations();
    frozen = freeze_fluxes(target, w, levelled, allowed, solver, u);
  }

  Values load(volumes.graph.n_rows());
  for_each_index(load.size(),
                 [&](Index i) { load[i] = equations.load[i] - frozen.sent_by_walls[i]; });
  Repair repair(scheme, equations.transport, solver, options);
  repair.solve(load, std::move(frozen.fluxes), std::move(frozen.bounds), u, result.report);
  report_repair(volumes, frozen.unrepaired, u, result.report);
  result.sent = std::move(frozen.sent_by_walls);
  for_each_index(load.size(), [&](Index i) { result.sent[i] += repair.sent(i); });
  return result;
}

} // namespace eave
