#include "solvers/time/step_equations.h"

#include "base/parallel.h"
#include "solvers/warnings.h"

namespace eave {
namespace {

/// The Gauss points lie this share of a step before and after its middle.
constexpr double gauss_offset = 0.28867513459481287;
/// A limit is taken this share of a step inside it, or this share of the time if that is more: past
/// a break that was too near the end to get a step of its own.
constexpr double limit_inset = 1e-7, least_inset = 2e-13;
/// A jump changes a value by so many times as much as the next, equal move does.
constexpr double jump_factor = 10;

/// An empty array stands for zeros.
void average(Array<double> &values, const Array<double> &others) {
  if (values.empty())
    values.assign(others.size(), 0.);
  for_each_index(values.size(),
                 [&](Index k) { values[k] = (values[k] + (others.empty() ? 0 : others[k])) / 2; });
}

/// A flow that turns round mixes the two ends, as a conductance does.
void average(Operator &matrix, const Operator &other) {
  for_each_index(matrix.flow.size(), [&](Index link) {
    const double a = matrix.flow[link], b = other.flow[link];
    matrix.conductance[link] = (matrix.conductance[link] + other.conductance[link]) / 2 +
                               (a * b < 0 ? std::min(std::abs(a), std::abs(b)) / 2 : 0);
    matrix.flow[link] = (a + b) / 2;
  });
  average(matrix.diagonal, other.diagonal);
}

void average(Equations &equations, const Equations &other, bool with_transport) {
  for (const auto member : {&Equations::load, &Equations::source, &Equations::lumped_source})
    average(equations.*member, other.*member);
  for (std::size_t k = 0; k < equations.boundary.size(); ++k)
    for (const auto term : {&BoundaryFlux::flow, &BoundaryFlux::drift, &BoundaryFlux::transfer,
                            &BoundaryFlux::coefficient, &BoundaryFlux::supply})
      equations.boundary[k].*term = (equations.boundary[k].*term + other.boundary[k].*term) / 2;
  if (!with_transport)
    return;
  average(equations.transport, other.transport);
  for (const auto member :
       {&Equations::reaction, &Equations::lumped_reaction, &Equations::conductances,
        &Equations::divergence, &Equations::element_flows, &Equations::counter_sums,
        &Equations::raised, &Equations::dilution, &Equations::surplus})
    average(equations.*member, other.*member);
  average(equations.velocities.numbers, other.velocities.numbers);
  average(equations.tensors.numbers, other.tensors.numbers);
  equations.keeps_constants = equations.keeps_constants && other.keeps_constants;
  equations.time = (equations.time + other.time) / 2;
}

bool operator==(const Operator &a, const Operator &b) {
  return a.diagonal == b.diagonal && a.flow == b.flow && a.conductance == b.conductance;
}

} // namespace

StepEquations::StepEquations(const DiscreteSystem &system, WarningList &warnings)
    : equations(system.equations),
      storage(system.scheme.storage({system.scheme.data.traits.start_time, warnings})),
      scheme(system.scheme),
      assembler(scheme),
      last_water(scheme.data.water != nullptr ? scheme.data.water->first : nullptr) {}

bool StepEquations::assemble(double start, double step, const std::shared_ptr<const Water> &water,
                             const Values &before, const Values &after, Bounds &allowed,
                             WarningList &warnings) {
  const DataTraits &traits = scheme.data.traits;
  const std::array<double, 2> times = gauss_times(start, step);
  const std::array<Moment, 2> moments = {
      {{times[0], warnings, water}, {times[1], warnings, water}}};
  const bool has_new_water = std::exchange(last_water, water) != water;
  bool has_changed = false;
  // The test functions of SUPG, and so its storage and load, follow the velocity.
  if (traits.storage_varies || (has_new_water && !water->wet_volumes.empty()) ||
      (traits.transport_varies && !scheme.method.is_edge_method())) {
    Operator mean = scheme.storage(moments[0]);
    average(mean, scheme.storage(moments[1]));
    has_changed = !(mean == storage);
    storage = std::move(mean);
  }
  if (has_new_water && !traits.transport_varies) {
    const Moment middle{start + step / 2, warnings, water};
    assembler.assemble_transport(middle, equations);
    warn_of_equations(scheme, equations, warnings);
    scheme.assemble_load(middle, equations);
    has_changed = true;
  }
  if (traits.dirichlet_varies && !traits.transport_varies)
    scheme.data.check(moments[0]);
  if (!traits.transport_varies && !traits.load_varies) {
    allowed.include(data_bounds(scheme, equations, after, allowed));
    return scheme.volumes.communicator().any(has_changed);
  }

  // The water is a mean over the step, so the matter that it carries must be one too.
  const Operator last_transport =
      traits.transport_varies ? std::move(equations.transport) : Operator();
  Equations first;
  for (const Moment &moment : moments) {
    if (traits.transport_varies) {
      assembler.assemble_transport(moment, equations);
      warn_of_equations(scheme, equations, warnings);
    }
    scheme.assemble_load(moment, equations);
    if (!has_new_water)
      allowed.include(data_bounds(scheme, equations, after, allowed));
    if (&moment == moments.data())
      first = traits.transport_varies
                  ? std::move(equations)
                  : Equations{{}, equations.load,         {}, equations.source, equations.boundary,
                              {}, equations.lumped_source};
  }
  rise.resize(has_new_water ? 0 : equations.load.size());
  for_each_index(rise.size(), [&](Index i) {
    const double moved = traits.transport_varies ? equations.transport.apply(i, before) -
                                                       first.transport.apply(i, before)
                                                 : 0;
    rise[i] = (equations.load[i] - first.load[i] - moved) / (2 * gauss_offset);
  });
  average(equations, first, traits.transport_varies);
  if (has_new_water)
    allowed.include(data_bounds(scheme, equations, after, allowed));
  return scheme.volumes.communicator().any(
      has_changed || (traits.transport_varies && !(last_transport == equations.transport)));
}

std::array<double, 2> gauss_times(double start, double step) {
  return {start + (0.5 - gauss_offset) * step, start + (0.5 + gauss_offset) * step};
}

std::vector<double> dirichlet_limits(const DiscreteData &data, double time, double inside) {
  const double way = std::abs(inside - time);
  const double inset = std::copysign(
      std::min(way / 4, std::max(limit_inset * way, least_inset * std::abs(time))), inside - time);
  std::vector<double> values = data.dirichlet_values(time);
  const std::vector<double> near = data.dirichlet_values(time + inset),
                            far = data.dirichlet_values(time + 2 * inset);
  for (std::size_t k = 0; k < values.size(); ++k)
    if (std::abs(values[k] - near[k]) > jump_factor * std::abs(near[k] - far[k]))
      values[k] = near[k];
  return values;
}

} // namespace eave
