#include "solvers/bounds.h"

#include <eave/base/errors.h>

#include "base/parallel.h"
#include "base/words.h"

namespace eave {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A method that promises bounds gives no answer with fewer than four right digits.
constexpr double largest_uncertainty = 1e-4;
/// A hundred times the solver's usual tolerance. An excess below it is the solver's, not the
/// scheme's.
constexpr double bounds_slack = 1e-8;

Bounds united(Bounds first, const Bounds &second) {
  first.include(second);
  return first;
}

Bounds over_ranks(const Communicator &communicator, const Bounds &bounds) {
  return {communicator.min(bounds.lower), communicator.max(bounds.upper)};
}

/// The values that u tends to under the term `supply` - `decay` u alone.
Bounds equilibrium_of(double decay, double supply) {
  if (decay > 0)
    return {supply / decay, supply / decay};
  if (decay < 0)
    return {-unbounded, unbounded};
  return {supply < 0 ? -unbounded : unbounded, supply > 0 ? unbounded : -unbounded};
}

} // namespace

Bounds range_of(const Partition &partition, const Values &u) {
  const auto point = [&](Index i) { return Bounds{u[i], u[i]}; };
  return over_ranks(partition.communicator(), reduce(partition.n_owned(), Bounds(), point, united));
}

Bounds data_bounds(const Scheme &scheme, const Equations &equations, const Values &u,
                   Bounds known) {
  const ControlVolumes &volumes = scheme.volumes;
  const Form form = scheme.data.traits.form;
  const Values &reaction = equations.decay(), &source = equations.production();
  const auto of_volume = [&](Index i) {
    return volumes.fixed[i] != 0
               ? Bounds{u[i], u[i]}
               : equilibrium_of(reaction[i] + std::max(equations.dilution_at(i), 0.), source[i]);
  };
  known.include(over_ranks(volumes.communicator(),
                           reduce(volumes.partition.n_owned(), Bounds(), of_volume, united)));

  bool keeps_constants = equations.keeps_constants, gains_at_boundary = false;
  const double noise = round_off_speed(equations.boundary);
  for (const BoundaryFlux &piece : equations.boundary) {
    const BoundaryType type = volumes.type_of(piece);
    if (type == BoundaryType::dirichlet || piece.area <= 0)
      continue;
    double decay = piece.coefficient - piece.flow - piece.drift;
    if (type != BoundaryType::robin && std::abs(decay) <= noise * piece.area) {
      if (type == BoundaryType::open)
        continue;
      decay = 0;
    }
    // A flow into a sealed side heaps matter up, but keeps its sign.
    const bool accumulates = type == BoundaryType::flux && decay < 0;
    keeps_constants = keeps_constants && !accumulates;
    gains_at_boundary =
        gains_at_boundary || piece.coefficient < 0 || (accumulates && form == Form::advective);
    known.include(equilibrium_of(accumulates ? 0 : decay, piece.supply));
  }

  if (keeps_constants)
    return known;
  return {known.lower >= 0 && !gains_at_boundary ? 0 : -unbounded,
          known.upper <= 0 && !gains_at_boundary ? 0 : unbounded};
}

double gain_at(const Equations &equations, Index i, double value, double sign) {
  const Operator &transport = equations.transport;
  const double gain = sign * (equations.load[i] - transport.row_sum(i) * value);
  return std::abs(gain) > Operator::negligible_share * std::abs(transport.diagonal_entry(i) * value)
             ? gain
             : 0;
}

void require_accuracy(const Method &method, double uncertainty) {
  if (method.guaranteed() && uncertainty > largest_uncertainty)
    throw SolveError(
        "The system is too close to singular: round-off leaves a relative error of about " +
        number(uncertainty, 1) +
        ". Somewhere matter is all but trapped. Let it leave or decay there, take shorter time "
        "steps, or run "
        "on one rank with Solver/Type = auto.");
}

void report_bounds(const Bounds &bounds, const Method &method, Solution &solution) {
  if (bounds.is_empty())
    return;
  solution.lower_bound = bounds.lower;
  solution.upper_bound = bounds.upper;
  const double slack = bounds_slack * std::max(std::abs(solution.min), std::abs(solution.max));
  std::vector<std::string> faults;
  if (solution.min < bounds.lower - slack)
    faults.push_back("an undershoot of " + number(bounds.lower - solution.min, 3) + " below " +
                     number(bounds.lower));
  if (solution.max > bounds.upper + slack)
    faults.push_back("an overshoot of " + number(solution.max - bounds.upper, 3) + " above " +
                     number(bounds.upper));
  if (faults.empty())
    return;
  solution.warnings.push_back(
      "The solution leaves the range of its data, with " + join(faults, " and ") + ". " +
      (method.guaranteed()
           ? "That needs Equation/Incompressible = false, a loose Solver/Tolerance or a nearly "
             "singular system."
           : in_quotes(method.name) +
                 " has no maximum principle here: 'eave check' shows where, and the methods "
                 "'monotone' and 'sharp' stay within the range."));
}

} // namespace eave
