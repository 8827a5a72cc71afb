#include "schemes/cells/water_flows.h"

#include "base/words.h"
#include "schemes/cells/cell_flows.h"
#include "schemes/cells/local_weights.h"

namespace eave {
namespace {

/// A difference of potentials loses as many digits as the weights differ by, which is twelve at
/// most. So what is left is routed again, until it is below this share of the gains.
constexpr double routed_share = 1e-15;
constexpr unsigned int most_routings = 5;
/// An aquifer of three cells between aquitards of as thick ones loses this share of its speed.
constexpr double largest_slowing = 0.16;

/// Sets what flows from the higher corner of each pair_slot() to the lower.
void route(unsigned int n, const double *weights, const double *gains, double *flows) {
  Element::ByCorner<double> left(gains, gains + n);
  const auto size = [&] {
    double sum = 0;
    for (unsigned int a = 1; a < n; ++a)
      sum += std::abs(left[a]);
    return sum;
  };
  std::fill_n(flows, pair_slot(n, 0), 0.);
  const double enough = routed_share * size();
  for (unsigned int pass = 0; pass < most_routings && size() > enough; ++pass) {
    Element::ByCorner<double> potentials = left;
    solve_network(n, weights, potentials.data());
    for (unsigned int a = 1; a < n; ++a)
      for (unsigned int b = 0; b < a; ++b) {
        const double flow =
            std::max(weights[pair_slot(a, b)], 0.) * (potentials[b] - potentials[a]);
        flows[pair_slot(a, b)] += flow;
        left[a] += flow;
        left[b] -= flow;
      }
  }
}

} // namespace

Values owned_part(const Partition &partition, const std::vector<double> &of_volumes) {
  Values part(of_volumes.empty() ? 0 : partition.n_owned());
  for_each_index(part.size(), [&](Index i) { part[i] = of_volumes[partition.global(i)]; });
  return part;
}

// The matter at a vertex moves with the mean speed by volume, and should with that by flow.
void warn_of_thin_aquifers(const CellGraph &cells, const Moment &moment) {
  const CellDomain &domain = cells.domain;
  const Water &water = *domain.water_at(moment.instant());
  Values flows(domain.partition.n_owned()), lost(flows.size());
  for_each_index(flows.size(), [&](Index i) {
    double volume = 0, flow = 0, weighted = 0;
    cells.for_each_corner(i, [&](Index k, unsigned int a) {
      const Index number = domain.elements.number(k);
      const double wet = water.wet_elements.empty() ? 1 : water.wet_elements[number],
                   speed = water.velocities[number].norm() / wet, mass = cells.mass_of(k, a) * wet;
      volume += mass;
      flow += mass * speed;
      weighted += mass * speed * speed;
    });
    flows[i] = flow;
    lost[i] = weighted > 0 ? flow * (1 - flow / volume * (flow / weighted)) : 0;
  });
  const Communicator &communicator = domain.communicator();
  const auto total = [&](const Values &values) {
    return communicator.sum(sum_over(values.size(), [&](Index i) { return values[i]; }));
  };
  const double share = total(lost) / total(flows),
               most = communicator.max(max_over(lost.size(), [&](Index i) { return lost[i]; }));
  if (!(share > largest_slowing))
    return;
  const Index vertex =
      domain.partition.first_where([&](Index i) { return lost[i] == most; }).value();
  moment.warnings.add("thin aquifer",
                      "The water runs through bodies that are only a cell or two thick, as at " +
                          domain.view.place(domain.position(vertex)) +
                          ". Their vertices share the pore space of the slow cells beside them, "
                          "which delays the matter by about " +
                          number(100 * share, 2) +
                          " % and mixes it into those. Refine the mesh across the flow; for a "
                          "MODFLOW grid, set Mesh/Sublayers.");
}

Flows flows_of_water(const CellVolumes &volumes, const Instant &instant) {
  const CellGraph &cells = volumes.cells;
  const CellDomain &domain = cells.domain;
  const Water &water = *domain.water_at(instant);
  const std::shared_ptr<const ElementWeights> weights = cells.weights_at(instant);

  ElementNumbers within(domain.elements.size());
  for_chunks(
      domain.elements.size(),
      [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) {
          const unsigned int n = domain.elements.vertices[k].size();
          route(n, (*weights)[k], &water.gains[water.corners->start(domain.elements.number(k))],
                within.append(k, pair_slot(n, 0)));
        }
      },
      ElementNumbers::batch_size);

  Flows flows{cells.zeros(), {}};
  cells.for_each_weight(*weights, [&](Index link, Index k, unsigned int a, unsigned int b, double) {
    flows.along_links[link] += (a > b ? 1 : -1) * within[k][pair_slot(a, b)];
  });
  flows.along_links = volumes.join.sum_links(std::move(flows.along_links));
  for (std::size_t k = 0; k < volumes.n_facet_pieces(); ++k) {
    BoundaryFlux &piece = flows.boundary.emplace_back(BoundaryFlux{volumes.boundary[k]});
    piece.flow = water.through_faces.empty() ? 0 : water.through_faces[k];
    piece.is_sealed = piece.flow == 0;
  }
  flows.released = owned_part(volumes.partition, water.released);
  if (domain.method.limited())
    domain.communicator().collectively([&] { set_element_flows(cells, *weights, instant, flows); });
  return flows;
}

} // namespace eave
