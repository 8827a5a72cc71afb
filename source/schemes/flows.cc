#include "schemes/flows.h"

#include "base/parallel.h"

namespace eave {
namespace {

/// Some thousand units of round-off, for flows that were summed and scaled.
constexpr double round_off_share = 1e-12;

double top_normal_speed(const std::vector<BoundaryFlux> &boundary) {
  double top = 0;
  for (const BoundaryFlux &piece : boundary)
    if (piece.area > 0)
      top = std::max(top, std::abs(piece.flow + piece.drift) / piece.area);
  return top;
}

} // namespace

Divergence::Divergence(const Graph &graph, const Flows &flows)
    : net(graph.n_rows()), size(graph.n_rows()) {
  AssertDimension(flows.along_links.size(), graph.n_links());
  for_each_index(graph.n_rows(), [&](Index i) {
    double sum = 0, sizes = 0;
    for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link) {
      sum += flows.along_links[link];
      sizes += std::abs(flows.along_links[link]);
    }
    for (const Values *brought : {&flows.recharge, &flows.released})
      if (!brought->empty()) {
        sum -= (*brought)[i];
        sizes += std::abs((*brought)[i]);
      }
    net[i] = sum;
    size[i] = sizes;
  });
  for_each_owned(*graph.partition, flows.boundary, [&](Index i, const BoundaryFlux &piece) {
    net[i] += piece.flow;
    size[i] += std::abs(piece.flow);
  });
}

bool Divergence::is_below(const Communicator &communicator, double part) const {
  const auto excess = [&](Index i) { return std::abs(net[i]) - part * size[i]; };
  return communicator.max(max_over(net.size(), excess)) == 0;
}

double Divergence::overall(const Communicator &communicator) const {
  const auto total = [&](const Values &values) {
    return communicator.sum(sum_over(values.size(), [&](Index i) { return std::abs(values[i]); }));
  };
  const double missing = total(net);
  return missing > 0 ? missing / total(size) : 0;
}

double grazing_speed(const std::vector<BoundaryFlux> &boundary) {
  return grazing_share * top_normal_speed(boundary);
}

double round_off_speed(const std::vector<BoundaryFlux> &boundary) {
  return round_off_share * top_normal_speed(boundary);
}

} // namespace eave
