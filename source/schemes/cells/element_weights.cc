#include "schemes/cells/element_weights.h"

#include "schemes/cells/local_weights.h"

#include <string_view>

namespace eave {
namespace {

/// Finds the elements of a batch that have the same offsets, faces and tensor to the last bit.
/// Their weights then do not depend on how elements are shared among ranks.
class Likeness {
public:
  Likeness() : table(2 * ElementNumbers::batch_size, {0, 0, 0, invalid_index}) {}

  /// The first element that was like this one.
  Index original_of(Index k, const ElementShape &shape, const SpaceTensor *tensor) {
    const std::size_t start = keys.size();
    keys.resize(start + 3 * shape.offsets.size());
    for (std::size_t a = 0; a < shape.offsets.size(); ++a)
      for (unsigned int d = 0; d < 3; ++d)
        keys[start + 3 * a + d] = shape.offsets[a][d];
    for (unsigned int a = 0; a < 3 && tensor != nullptr; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        keys.push_back((*tensor)[a][b]);
    if (!shape.is_standard) {
      keys.insert(keys.end(), shape.ring_corners.begin(), shape.ring_corners.end());
      for (const ElementShape::Ring &ring : shape.rings)
        keys.push_back(ring.size);
    }
    const auto bytes = [&](std::size_t first, std::size_t n) {
      return std::string_view(reinterpret_cast<const char *>(&keys[first]), n * sizeof(double));
    };
    const std::size_t size = keys.size() - start,
                      hash = std::hash<std::string_view>()(bytes(start, size));
    for (std::size_t slot = hash;; ++slot)
      if (Entry &entry = table[slot % (2 * ElementNumbers::batch_size)];
          entry.element == invalid_index) {
        entry = {hash, start, size, k};
        return k;
      } else if (entry.hash == hash && bytes(entry.start, entry.size) == bytes(start, size)) {
        keys.resize(start);
        return entry.element;
      }
  }

private:
  struct Entry {
    std::size_t hash, start, size;
    Index element;
  };
  std::vector<Entry> table;
  Array<double> keys;
};

} // namespace

ElementWeights::ElementWeights(const CellDomain &domain, Instant of_data)
    : instant(std::move(of_data)),
      originals(domain.elements.size()),
      masses(std::make_shared<ElementNumbers>(domain.elements.size())),
      numbers(domain.elements.size()) {
  for_chunks(
      originals.size(), [&](Index begin, Index end) { weigh_batch(domain, begin, end); },
      ElementNumbers::batch_size);
  has_negative =
      max_over(originals.size(), [&](Index k) {
        return originals[k] != k
                   ? 0
                   : -*std::min_element(
                         numbers[k], numbers[k] + pair_slot(domain.elements.vertices[k].size(), 0));
      }) > 0;
}

void ElementWeights::weigh_batch(const CellDomain &domain, Index begin, Index end) {
  const Method &method = domain.method;
  const CellWeights<3> registered =
      domain.view.solid != nullptr ? registered_weights<3>(method.name) : nullptr;
  const bool is_isotropic = domain.fields.is_isotropic() || !method.is_edge_method();
  UnitTensor tensor({}, domain.view.dimension);
  ElementShape shape;
  LocalWeights local;
  Likeness likeness;
  for (Index k = begin; k < end; ++k) {
    shape.locate(domain, k);
    if (!is_isotropic)
      tensor = UnitTensor(domain.element_diffusion(k, shape.centre, instant), shape.dimension);
    originals[k] =
        registered ? k : likeness.original_of(k, shape, is_isotropic ? nullptr : &tensor.entries);
    if (originals[k] != k) {
      numbers.share(k, originals[k]);
      masses->share(k, originals[k]);
      continue;
    }
    shape.measure();
    const std::size_t n_pairs = pair_slot(shape.n_corners(), 0);
    double *const weights = numbers.append(k, n_pairs);
    std::copy(shape.masses.begin(), shape.masses.end(), masses->append(k, shape.n_corners()));
    if (registered)
      ask_for_weights(registered, method, *domain.view.solid, domain.elements.number(k), weights);
    else if (method.guaranteed())
      local.optimized(shape, tensor, weights);
    else if (method.is_edge_method())
      local.virtual_element(shape, tensor, domain.discretization.stabilization, weights);
    else
      std::fill_n(weights, n_pairs, 0.);
  }
  numbers.trim(begin);
  masses->trim(begin);
}

} // namespace eave
