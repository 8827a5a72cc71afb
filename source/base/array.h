#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace eave {

/// Leaves numbers uninitialised where std::allocator would zero them.
template <typename Type>
struct UninitializedAllocator : std::allocator<Type> {
  template <typename Other>
  struct rebind {
    using other = UninitializedAllocator<Other>;
  };

  UninitializedAllocator() = default;
  template <typename Other>
  UninitializedAllocator(const UninitializedAllocator<Other> &) {}

  template <typename Other, typename... Arguments>
  void construct(Other *place, Arguments &&...arguments) {
    if constexpr (sizeof...(Arguments) == 0)
      ::new (static_cast<void *>(place)) Other;
    else
      ::new (static_cast<void *>(place)) Other(std::forward<Arguments>(arguments)...);
  }
};

/// A vector whose `resize(n)` and `Array(n)` write nothing. The first touch of fresh memory costs
/// more than most loops here, and this way the threads that fill the array share that cost.
template <typename Type>
using Array = std::vector<Type, UninitializedAllocator<Type>>;

} // namespace eave
