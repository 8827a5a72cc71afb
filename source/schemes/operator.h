#pragma once

#include "schemes/graph.h"

#include <cmath>

namespace eave {

/// Of std::max(value, 0.) a compiler makes a branch, which the signs of flows and fluxes defeat.
inline double positive_part(double value) {
  return value / 2 + std::abs(value) / 2;
}

/// A matrix, kept as the fluxes along the links of a graph. From i to j passes
///
///     conductance (u_i - u_j) + flow u_upwind,
///
/// and row i is the sum of these plus `diagonal` u_i. The conductance is the same from both ends
/// and the flow changes sign, so the columns sum to `diagonal`: nothing is lost on the way. Any
/// matrix with a symmetric pattern has this form, those of finite elements too.
///
/// Summing a row flux by flux loses nothing where a tiny edge has a conductance of 1e11, whereas
/// the product with the matrix entries would lose eleven digits.
struct Operator {
  /// Some thousand units of round-off, which the cotangents of a flat triangle can carry.
  static constexpr double negligible_share = 1e-12;

  const Graph *graph = nullptr;
  /// For each link. Both are empty for a diagonal matrix.
  Array<double> conductance, flow;
  Values diagonal;

  Index n_rows() const { return graph->n_rows(); }
  const Partition &partition() const { return *graph->partition; }
  bool is_diagonal() const { return flow.empty(); }

  /// What the flux along a link takes of u_i, and what it brings back of u_j.
  double sends(Index link) const { return conductance[link] + positive_part(flow[link]); }
  double receives(Index link) const { return conductance[link] + positive_part(-flow[link]); }
  void set_link(Index link, double sent, double received) {
    conductance[link] = std::min(sent, received);
    flow[link] = sent - received;
  }

  double flux(Index link, double u_i, double u_j) const {
    const double out = positive_part(flow[link]);
    return conductance[link] * (u_i - u_j) + (out * u_i + (flow[link] - out) * u_j);
  }

  /// Row i of the product with `u`, whose ghosts must be up to date.
  double apply(Index i, const Values &u) const { return sent(i, u) + diagonal[i] * u[i]; }

  /// The fluxes of that row.
  double sent(Index i, const Values &u) const {
    double sum = 0;
    if (!is_diagonal())
      for (Index link = graph->offsets[i]; link < graph->offsets[i + 1]; ++link)
        sum += flux(link, u[i], u[graph->neighbors[link]]);
    return sum;
  }

  double row_sum(Index i) const {
    double sum = diagonal[i];
    for (Index link = graph->offsets[i]; link < graph->offsets[i + 1]; ++link)
      sum += flow[link];
    return sum;
  }

  double diagonal_entry(Index i) const {
    double sum = diagonal[i];
    for (Index link = graph->offsets[i]; link < graph->offsets[i + 1]; ++link)
      sum += sends(link);
    return sum;
  }

  /// Calls `visit(j, entry)` for the entries of row i beside the diagonal.
  template <typename Visit>
  void for_each_coupling(Index i, const Visit &visit) const {
    for (Index link = graph->offsets[i], end = graph->offsets[i + 1]; link < end;) {
      const Index j = graph->neighbors[link];
      double entry = 0;
      for (; link < end && graph->neighbors[link] == j; ++link)
        entry -= receives(link);
      visit(j, entry);
    }
  }

  double absolute_row_sum(Index i) const {
    double sum = std::abs(diagonal_entry(i));
    for_each_coupling(i, [&](Index, double entry) { sum += std::abs(entry); });
    return sum;
  }

  /// The size below which an entry or the sum of row i counts as zero.
  double negligible(Index i) const { return negligible_share * absolute_row_sum(i); }
};

} // namespace eave
