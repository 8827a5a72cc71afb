#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace eave {

/// Reserves room for `n` items in a vector or string, and asks the system to back it with large
/// pages. Touching fresh memory in small pages can cost as much as parsing what goes into it.
template <typename Container>
void reserve_in_large_pages(Container &items, std::size_t n) {
  items.reserve(n);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 2 << 20;
  void *start = items.data();
  std::size_t n_bytes = n * sizeof(typename Container::value_type);
  if (std::align(page, page, start, n_bytes) != nullptr)
    madvise(start, n_bytes / page * page, MADV_HUGEPAGE);
#endif
}

/// A vector or string of `n` zeros, in such memory.
template <typename Container>
Container zeros_in_large_pages(std::size_t n) {
  Container items;
  reserve_in_large_pages(items, n);
  items.resize(n);
  return items;
}

} // namespace eave
