#include "schemes/scheme.h"

#include "base/parallel.h"
#include "schemes/fitted_flux.h"

#include <numeric>

namespace eave {
namespace {

/// The values of the interior, plus a term of each piece of boundary.
Values with_boundary(const Partition &partition, const Values &interior,
                     const std::vector<BoundaryFlux> &boundary, double BoundaryFlux::*term) {
  AssertDimension(interior.size(), partition.n_owned());
  Values sum(interior.size());
  for_each_index(sum.size(), [&](Index i) { sum[i] = interior[i]; });
  for_each_owned(partition, boundary,
                 [&](Index i, const BoundaryFlux &piece) { sum[i] += piece.*term; });
  return sum;
}

Values row_sums(const Graph &graph, const Array<double> &of_links) {
  Values sums(graph.n_rows());
  for_each_index(graph.n_rows(), [&](Index i) {
    sums[i] = std::accumulate(of_links.begin() + graph.offsets[i],
                              of_links.begin() + graph.offsets[i + 1], 0.);
  });
  return sums;
}

/// What the velocity and the drift take out of each owned volume.
Values net_flows(const Operator &fluxes, const std::vector<BoundaryFlux> &boundary) {
  const Graph &graph = *fluxes.graph;
  Values net = row_sums(graph, fluxes.flow);
  for_each_owned(*graph.partition, boundary,
                 [&](Index i, const BoundaryFlux &piece) { net[i] += piece.flow + piece.drift; });
  return net;
}

/// What leaves through a piece for each unit of u.
double boundary_coefficient(BoundaryType type, const BoundaryFlux &piece) {
  const double carried = piece.flow + piece.drift;
  switch (type) {
    case BoundaryType::neumann:
    case BoundaryType::robin:
      return carried + piece.transfer;
    case BoundaryType::outflow:
    case BoundaryType::open:
      // An area of m-eave can be negative, and its flow with it.
      return carried * piece.area > 0 ? carried : 0;
    default:
      return 0;
  }
}

/// Sets the dilution and the surplus. Returns the water that each owned volume gains with its own
/// value, or nothing.
Values account_for_water(const Scheme &scheme, const Flows &flows, Equations &equations) {
  const bool advective = scheme.data.traits.form == Form::advective,
             has_water = scheme.data.water != nullptr;
  equations.dilution = advective ? Values() : flows.recharge;
  equations.stores_water = !flows.released.empty();
  if (!advective && !has_water)
    return {};
  Values gained = Divergence(scheme.volumes.graph, flows).net;
  for_each_index(flows.released.size(), [&](Index i) { gained[i] += flows.released[i]; });
  equations.surplus = has_water ? gained : Values();
  for_each_index(advective ? flows.recharge.size() : 0,
                 [&](Index i) { gained[i] += flows.recharge[i]; });
  return gained;
}

} // namespace

Operator bounded_part(Operator transport) {
  for_each_index(transport.conductance.size(), [&](Index link) {
    transport.conductance[link] = std::max(transport.conductance[link], 0.);
  });
  return transport;
}

bool Scheme::needs_repair(const Equations &equations) const {
  const Array<double> &conductances = equations.transport.conductance;
  return equations.has_counter &&
         volumes.communicator().any(
             max_over(conductances.size(), [&](Index link) { return -conductances[link]; }) > 0);
}

void Scheme::assemble_transport(Flows flows, const Moment &moment, Equations &equations) const {
  const Graph &graph = volumes.graph;
  const bool advective = data.traits.form == Form::advective;
  equations.time = moment.time;
  const bool evaporates = volumes.communicator().max(max_over(flows.recharge.size(), [&](Index i) {
    return -flows.recharge[i];
  })) > 0;
  equations.keeps_constants =
      (advective || !(flows.has_divergence || evaporates)) && !data.traits.has_potential;
  data.set_drifts_and_transfers(moment, flows.boundary);
  for (BoundaryFlux &piece : flows.boundary)
    piece.coefficient = boundary_coefficient(volumes.type_of(piece), piece);

  Values divergence;
  if (const GalerkinForms *forms = data.galerkin_forms()) {
    GalerkinForms::Transport assembled;
    volumes.communicator().collectively(
        [&] { assembled = forms->transport(flows.boundary, !flows.has_divergence, moment.time); });
    equations.transport = std::move(assembled.matrix);
    equations.reaction = std::move(equations.transport.diagonal);
    equations.lumped_reaction = data.integrate(VolumeTerm::reaction, moment);
    if (advective)
      divergence =
          with_boundary(volumes.partition, assembled.net_flow, flows.boundary, &BoundaryFlux::flow);
  } else {
    divergence = account_for_water(*this, flows, equations);
    LinkDiffusion diffusion = data.link_diffusion(moment);
    if (has_target()) {
      equations.conductances = diffusion.conductance;
      for_each_index(diffusion.counter.size(),
                     [&](Index link) { equations.conductances[link] -= diffusion.counter[link]; });
      equations.element_flows = std::move(flows.within_elements);
      equations.tensors = std::move(diffusion.in_elements);
      equations.velocities = std::move(flows.in_elements);
    }
    equations.has_counter = diffusion.has_counter;
    equations.counter_sums = diffusion.has_counter ? row_sums(graph, diffusion.counter) : Values();
    equations.transport = fit_fluxes(graph, std::move(diffusion), std::move(flows.along_links));
    if (has_target() && equations.has_counter) {
      equations.raised.resize(graph.n_links());
      for_each_index(graph.n_links(), [&](Index link) {
        equations.raised[link] = std::max(-equations.transport.conductance[link], 0.);
      });
      equations.transport = bounded_part(std::move(equations.transport));
    }
    if (has_target())
      equations.divergence = flows.has_divergence || data.traits.has_potential ||
                                     data.water != nullptr || !flows.recharge.empty()
                                 ? net_flows(equations.transport, flows.boundary)
                                 : Values(graph.n_rows(), 0.);
    equations.reaction = data.integrate(VolumeTerm::reaction, moment);
    equations.lumped_reaction = divergence.empty() ? Values() : equations.reaction;
  }
  for_each_index(divergence.size(), [&](Index i) { equations.reaction[i] -= divergence[i]; });
  equations.boundary = std::move(flows.boundary);
  equations.transport.diagonal = with_boundary(volumes.partition, equations.reaction,
                                               equations.boundary, &BoundaryFlux::coefficient);
}

void Scheme::assemble_load(const Moment &moment, Equations &equations) const {
  equations.source = data.integrate(VolumeTerm::source, moment);
  if (const GalerkinForms *forms = data.galerkin_forms())
    volumes.communicator().collectively([&] {
      equations.lumped_source = std::exchange(equations.source, forms->source(moment.time));
    });

  data.set_supplies(moment, equations.boundary);
  for (BoundaryFlux &piece : equations.boundary)
    if (volumes.type_of(piece) == BoundaryType::open && piece.area != 0)
      piece.supply *= std::max(0., -(piece.flow + piece.drift) / piece.area);
  equations.load =
      with_boundary(volumes.partition, equations.source, equations.boundary, &BoundaryFlux::supply);
}

Operator Scheme::storage(const Moment &moment) const {
  // Finite elements do not need the integrals, but their user needs the warnings.
  Operator result{&volumes.graph, {}, {}, data.integrate(VolumeTerm::storage, moment)};
  if (const GalerkinForms *forms = data.galerkin_forms())
    volumes.communicator().collectively([&] { result = forms->storage(moment.time); });
  return result;
}

void Scheme::set_dirichlet_values(const std::vector<double> &values, Values &u) const {
  AssertDimension(values.size(), volumes.dirichlet.size());
  AssertDimension(u.size(), volumes.partition.n_local());
  for (std::size_t k = 0; k < values.size(); ++k)
    if (const Index i = volumes.partition.local(volumes.dirichlet[k].volume); i != invalid_index)
      u[i] = values[k];
}

} // namespace eave
