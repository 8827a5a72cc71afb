#pragma once

#include "schemes/cells/element_weights.h"
#include "schemes/posed/vertex_volumes.h"

#include <mutex>

namespace eave {

/// Links the corners of each element. For `monotone` and `sharp`, the weight of a link is the sum
/// of the positive ones that elements give it at the start; for the others it is the sum of all.
class CellGraph : public VertexGraph {
public:
  /// Refers to the domain. Collective.
  explicit CellGraph(const CellDomain &of_domain);

  const CellDomain &domain;
  /// Whether the weights may change in time.
  const bool weights_vary;

  /// Collective. Threads may ask at once.
  std::shared_ptr<const ElementWeights> weights_at(const Instant &instant) const;

  /// Gives back the memory of the last weights. They are worked out anew if they are asked for.
  void forget_weights() const;

  /// At the centroid of an element.
  double depth_of(Index k) const { return depths.empty() ? 1 : depths[k]; }
  /// The integral of a corner's hat function.
  double mass_of(Index k, unsigned int corner) const;

  /// Calls `visit(k, corner)` for the elements at an owned vertex.
  template <typename Visit>
  void for_each_corner(Index i, const Visit &visit) const {
    for (const Index k : elements_at[i])
      visit(k, corner_of(domain.elements.vertices[k], i));
  }

  /// Calls `visit(link, k, a, b, weight)` on threads, for the weights that are not 0. The link is
  /// in the row of corner a of element k. Both rows of an edge get its terms in the same order.
  template <typename Visit>
  void for_each_weight(const ElementWeights &weights, const Visit &visit) const {
    for_chunks(graph.n_rows(), [&](Index begin, Index end) {
      Index *const link_to = scratch();
      for (Index i = begin; i < end; ++i) {
        for (Index link = graph.offsets[i]; link < graph.offsets[i + 1]; ++link)
          link_to[graph.neighbors[link]] = link;
        for_each_corner(i, [&](Index k, unsigned int a) {
          const auto corners = domain.elements.vertices[k];
          const double *const of_pairs = weights[k];
          for (unsigned int b = 0; b < corners.size(); ++b)
            if (b != a && of_pairs[pair_slot(a, b)] != 0)
              visit(link_to[corners[b]], k, a, b, of_pairs[pair_slot(a, b)]);
        });
      }
    });
  }

  /// A 0 for each link.
  Array<double> zeros() const;

private:
  /// This thread's own number for each local vertex, with any values.
  Index *scratch() const;
  void find_links(const ElementWeights &at_start);

  std::shared_ptr<const ElementNumbers> masses;
  /// Empty unless the domain is axisymmetric.
  Array<double> depths;
  mutable std::mutex guard;
  mutable std::shared_ptr<const ElementWeights> latest;
};

} // namespace eave
