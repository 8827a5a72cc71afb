#pragma once

#include <chrono>

namespace eave {

/// Wall time since construction. dealii::Timer would call MPI, which may not have started.
class Stopwatch {
public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

} // namespace eave
