#pragma once

#include "base/parallel.h"
#include "schemes/cells/cell_domain.h"
#include "schemes/control_volumes.h"

namespace eave {

/// Some numbers for each element. Elements of one batch may share theirs.
class ElementNumbers {
public:
  /// Large enough for few cells to be the first of their kind, and small enough to occupy the
  /// threads.
  static constexpr Index batch_size = 1024;

  explicit ElementNumbers(Index n_elements)
      : pools((n_elements + batch_size - 1) / batch_size), starts(n_elements) {}

  const double *operator[](Index k) const { return pools[k / batch_size].data() + starts[k]; }
  /// Makes room for an element's numbers. The place lasts until the next call for its batch.
  double *append(Index k, std::size_t n) {
    Array<double> &pool = pools[k / batch_size];
    starts[k] = pool.size();
    pool.resize(pool.size() + n);
    return pool.data() + starts[k];
  }
  void share(Index k, Index earlier) { starts[k] = starts[earlier]; }
  /// Call it when the batch of an element is complete.
  void trim(Index k) { pools[k / batch_size].shrink_to_fit(); }

private:
  std::vector<Array<double>> pools;
  Array<Index> starts;
};

/// The weights of the pairs of each element's corners, and the masses of the corners, at one time.
/// The weights are those of the UnitTensor, and neither has the depth.
class ElementWeights {
public:
  /// Throws an InputError if the diffusion, or a registered weight, is unusable.
  ElementWeights(const CellDomain &domain, Instant of_data);

  const Instant instant;
  /// For each element, the first of its batch that is a moved copy with the same tensor.
  Array<Index> originals;
  bool has_negative = false;

  /// In the order of pair_slot(). Those of finite elements are 0.
  const double *operator[](Index k) const { return numbers[k]; }
  /// They outlive the weights, and do not change in time.
  const std::shared_ptr<ElementNumbers> masses;

private:
  void weigh_batch(const CellDomain &domain, Index begin, Index end);

  ElementNumbers numbers;
};

} // namespace eave
