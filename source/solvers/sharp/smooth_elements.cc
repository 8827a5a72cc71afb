#include "solvers/sharp/smooth_elements.h"

#include "base/parallel.h"
#include "solvers/bounds.h"
#include "solvers/linear/linear_solver.h"

namespace eave {
namespace {

/// A source or a reaction jumps if it changes by this share of its largest size within an element.
/// A step on a mesh line changes by a half on each side of it, and a sine by this much only with
/// fewer than sixteen cells to a period.
constexpr double least_relative_jump = 0.4;
/// The storage and the diffusion jump if they change by these factors.
constexpr double storage_contrast = 2, diffusion_contrast = 4;
/// Below this share of a volume's flows, a jump in its reaction or diffusion does no harm.
constexpr double weak_term = 0.05;

/// Of the links of each local volume.
Values summed_flows(const Operator &transport) {
  const Graph &graph = *transport.graph;
  Values flows(graph.partition->n_local(), 0.);
  for_each_index(graph.n_rows(), [&](Index i) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      flows[i] += std::abs(transport.flow[link]);
  });
  graph.partition->update_ghosts(flows);
  return flows;
}

/// The mean eigenvalues in the elements at an owned volume, or else the diffusion of its links.
Bounds diffusion_around(const Equations &equations, const ElementTable &table, Index i) {
  const Graph &graph = *equations.transport.graph;
  Bounds range;
  const auto note = [&](double value) { range.include({value, value}); };
  if (equations.tensors.numbers.empty()) {
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
      if (graph.weights[link] > 0)
        note(equations.conductances[link] / graph.weights[link]);
    return range;
  }
  for (const Index corner : table.corners_at[i]) {
    const std::size_t row = std::size_t{3} * table.span_of(corner).element;
    note((equations.tensors[row][0] + equations.tensors[row + 1][1] +
          equations.tensors[row + 2][2]) /
         (graph.is_solid ? 3 : 2));
  }
  return range;
}

/// Is 1 at the local volumes that no element of the target may touch.
Values find_plain_volumes(const Scheme &scheme, const Equations &equations,
                          const ElementTable &table, const Values &flows) {
  const ControlVolumes &volumes = scheme.volumes;
  const Graph &graph = volumes.graph;
  // The drift through a side of type dirichlet or flux is not known.
  const bool has_drift = scheme.data.traits.has_potential;
  Values is_plain(volumes.partition.n_local());
  for_each_index(graph.n_rows(), [&](Index i) {
    const auto [least, largest] = diffusion_around(equations, table, i);
    const bool has_jump = largest > diffusion_contrast * least &&
                          largest * volumes.unit_weight(i) > weak_term * flows[i];
    is_plain[i] = has_jump || (volumes.fixed[i] != 0 && has_drift) ? 1 : 0;
  });
  for_each_owned(volumes.partition, equations.boundary, [&](Index i, const BoundaryFlux &piece) {
    if (volumes.is_of_well(piece) ? std::abs(piece.flow) > weak_term * flows[i]
                                  : volumes.type_of(piece) == BoundaryType::flux &&
                                        (has_drift || piece.flow > weak_term * flows[i]))
      is_plain[i] = 1;
  });
  volumes.partition.update_ghosts(is_plain);
  return is_plain;
}

} // namespace

Values densities_of(const ControlVolumes &volumes, const Values &integrals) {
  Values densities(volumes.partition.n_local());
  for_each_index(volumes.partition.n_owned(),
                 [&](Index i) { densities[i] = integrals[i] / volumes.measures[i]; });
  volumes.partition.update_ghosts(densities);
  return densities;
}

Values diffusion_at_volumes(const ControlVolumes &volumes, const Equations &equations) {
  const Graph &graph = volumes.graph;
  Values diffusion(volumes.partition.n_local());
  for_each_index(graph.n_rows(), [&](Index i) {
    double conductance = 0, weight = 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      conductance += std::abs(equations.conductances[link]);
      weight += std::abs(graph.weights[link]);
    }
    diffusion[i] = weight > 0 ? conductance / weight : 0;
  });
  volumes.partition.update_ghosts(diffusion);
  return diffusion;
}

std::vector<char> find_smooth_elements(const Scheme &scheme, const Equations &equations,
                                       const Values *capacities, const ElementTable &table) {
  const ControlVolumes &volumes = scheme.volumes;
  const Partition &partition = volumes.partition;
  const Values flows = summed_flows(equations.transport),
               is_plain = find_plain_volumes(scheme, equations, table, flows);
  Values losses(partition.n_owned());
  for_each_index(losses.size(),
                 [&](Index i) { losses[i] = equations.reaction[i] + equations.divergence[i]; });
  const Values renewals = densities_of(volumes, flows);
  const Values source = densities_of(volumes, equations.source),
               decay = densities_of(volumes, losses),
               storage = capacities != nullptr ? densities_of(volumes, *capacities) : Values();
  const double source_jump = least_relative_jump * largest_size(partition, source),
               decay_jump = least_relative_jump * largest_size(partition, decay);

  std::vector<char> is_smooth(volumes.n_elements);
  for_each_index(volumes.n_elements, [&](Index k) {
    const auto range = [&](const Values &values) {
      const Index *const first = &table.corners[table[k].first];
      const auto [low, high] = std::minmax_element(
          first, first + table[k].n, [&](Index a, Index b) { return values[a] < values[b]; });
      return Bounds{values[*low], values[*high]};
    };
    const bool is_rough =
        equations.velocities[k].norm_square() == 0 || range(is_plain).upper > 0 ||
        (!scheme.data.traits.has_hat_loads && range(source).width() > source_jump) ||
        range(decay).width() > std::max(decay_jump, weak_term * range(renewals).lower) ||
        (!storage.empty() && range(storage).upper > storage_contrast * range(storage).lower);
    is_smooth[k] = is_rough ? 0 : 1;
  });
  return is_smooth;
}

} // namespace eave
