#pragma once

#include <deal.II/base/point.h>

#include <cmath>

namespace eave {

/// Twice the signed area of the triangle abc, by exact arithmetic, rounded once at the end.
double exact_orientation(const dealii::Point<2> &a, const dealii::Point<2> &b,
                         const dealii::Point<2> &c);

/// Twice the signed area of the triangle abc: positive if it runs counterclockwise. The sign is
/// exact, and the value has twelve good digits even for a sliver.
inline double orientation(const dealii::Point<2> &a, const dealii::Point<2> &b,
                          const dealii::Point<2> &c) {
  const double left = (b[0] - a[0]) * (c[1] - a[1]);
  const double right = (b[1] - a[1]) * (c[0] - a[0]);
  const double size = std::abs(left) + std::abs(right);
  return std::abs(left - right) >= 1e-3 * size ? left - right : exact_orientation(a, b, c);
}

} // namespace eave
