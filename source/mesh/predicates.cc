#include "mesh/predicates.h"

#include <array>

namespace eave {

// The six products of coordinates, each split into its rounded value and its rounding error, are
// added into a nonoverlapping expansion (Shewchuk, 1997).
double exact_orientation(const dealii::Point<2> &a, const dealii::Point<2> &b,
                         const dealii::Point<2> &c) {
  std::array<double, 12> parts{};
  unsigned int n_parts = 0;
  const auto add = [&](double term) {
    unsigned int kept = 0;
    for (unsigned int k = 0; k < n_parts; ++k) {
      const double sum = term + parts[k];
      const double taken = sum - term;
      const double error = (term - (sum - taken)) + (parts[k] - taken);
      if (error != 0)
        parts[kept++] = error;
      term = sum;
    }
    parts[kept] = term;
    n_parts = kept + 1;
  };
  const auto add_product = [&](double x, double y) {
    add(std::fma(x, y, -(x * y)));
    add(x * y);
  };
  for (const auto &[p, q] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
    add_product(p[0], q[1]);
    add_product(-p[1], q[0]);
  }
  double total = 0;
  for (unsigned int k = 0; k < n_parts; ++k)
    total += parts[k];
  return total;
}

} // namespace eave
