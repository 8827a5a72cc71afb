#include "schemes/cells/cell_graph.h"

namespace eave {

CellGraph::CellGraph(const CellDomain &of_domain)
    : VertexGraph(of_domain),
      domain(of_domain),
      weights_vary((!domain.fields.is_isotropic() && domain.fields.diffusion_depends_on_time()) ||
                   (!domain.fields.dispersivity.empty() && domain.water_varies())) {
  const std::shared_ptr<const ElementWeights> at_start = weights_at({domain.start_time, nullptr});
  masses = at_start->masses;
  depths.resize(domain.is_axisymmetric() ? domain.elements.size() : 0);
  for_each_index(depths.size(), [&](Index k) {
    const auto corners = domain.elements.vertices[k];

    double moment = 0, area = 0;
    for (unsigned int a = 0; a < corners.size(); ++a) {
      moment += (*masses)[k][a] * domain.depth(domain.points[corners[a]]);
      area += (*masses)[k][a];
    }
    depths[k] = moment / area;
  });

  find_links(*at_start);
  graph.weights = zeros();
  const bool is_signed = !domain.method.guaranteed();
  for_each_weight(*at_start, [&](Index link, Index k, unsigned int, unsigned int, double weight) {
    graph.weights[link] += (is_signed || weight > 0 ? weight : 0) * depth_of(k);
  });
  measures.resize(graph.n_rows());
  for_each_index(graph.n_rows(), [&](Index i) {
    measures[i] = 0;
    for_each_corner(i, [&](Index k, unsigned int a) { measures[i] += mass_of(k, a); });
  });
}

// On a triangle, the centroid of a hat function lies a quarter of the way to its corner.
double CellGraph::mass_of(Index k, unsigned int corner) const {
  const double mass = (*masses)[k][corner];
  return depths.empty() ? mass
                        : mass *
                              (3 * depths[k] +
                               domain.depth(domain.points[domain.elements.vertices[k][corner]])) /
                              4;
}

Index *CellGraph::scratch() const {
  thread_local std::vector<Index> numbers;
  numbers.resize(std::max<std::size_t>(numbers.size(), domain.partition.n_local()));
  return numbers.data();
}

Array<double> CellGraph::zeros() const {
  Array<double> values(graph.n_links());
  for_chunks(graph.n_rows(), [&](Index begin, Index end) {
    std::fill(values.begin() + graph.offsets[begin], values.begin() + graph.offsets[end], 0.);
  });
  return values;
}

void CellGraph::find_links(const ElementWeights &at_start) {
  // Finite elements and the target of `sharp` need all pairs.
  const bool takes_all = weights_vary || !domain.method.is_edge_method() ||
                         (domain.method.limited() && domain.has_velocity());
  const Index n = domain.partition.n_owned();
  graph.partition = &domain.partition;
  graph.is_solid = domain.view.dimension == 3;
  graph.offsets.resize(n + 1);
  auto chunks = map_chunks(n, [&](Index begin, Index end) {
    std::vector<Index> neighbors;
    Index *const place_of = scratch();
    for (Index i = begin; i < end; ++i) {
      const Index start = graph.offsets[i] = neighbors.size();
      for_each_corner(i, [&](Index k, unsigned int a) {
        const auto corners = domain.elements.vertices[k];
        const double *const weights = at_start[k];
        for (unsigned int b = 0; b < corners.size(); ++b) {
          if (b == a || (!takes_all && weights[pair_slot(a, b)] == 0))
            continue;
          if (Index &place = place_of[corners[b]];
              place < start || place >= neighbors.size() || neighbors[place] != corners[b]) {
            place = neighbors.size();
            neighbors.push_back(corners[b]);
          }
        }
      });
      std::sort(neighbors.begin() + start, neighbors.end());
    }
    return neighbors;
  });

  std::vector<Index> starts = {0};
  for (const std::vector<Index> &neighbors : chunks)
    starts.push_back(starts.back() + neighbors.size());
  graph.offsets[n] = starts.back();
  graph.neighbors.resize(starts.back());
  for_chunks(n, [&](Index begin, Index end) {
    const Index chunk = begin / default_chunk_size;
    for (Index i = begin; i < end; ++i)
      graph.offsets[i] += starts[chunk];
    const std::vector<Index> neighbors = std::move(chunks[chunk]);
    std::copy(neighbors.begin(), neighbors.end(), graph.neighbors.begin() + starts[chunk]);
  });
}

// The flows and the conductances of one moment ask in turn, so the last weights are kept.
std::shared_ptr<const ElementWeights> CellGraph::weights_at(const Instant &instant) const {
  const auto kept = [&] {
    const std::lock_guard alone(guard);
    return latest;
  };
  std::shared_ptr<const ElementWeights> weights = kept();
  domain.communicator().collectively([&] {
    if (!weights || (weights_vary && (weights->instant.time != instant.time ||
                                      weights->instant.water != instant.water)))
      weights = std::make_shared<ElementWeights>(domain, instant);
  });
  const std::lock_guard alone(guard);
  return latest = weights;
}

void CellGraph::forget_weights() const {
  const std::lock_guard alone(guard);
  latest.reset();
}

} // namespace eave
