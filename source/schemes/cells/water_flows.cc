#include "schemes/cells/water_flows.h"

#include "schemes/cells/cell_flows.h"
#include "schemes/cells/local_weights.h"

namespace eave {
namespace {

/// A difference of potentials loses as many digits as the weights differ by, which is twelve at
/// most. So what is left is routed again, until it is below this share of the gains.
constexpr double routed_share = 1e-15;
constexpr unsigned int most_routings = 5;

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
