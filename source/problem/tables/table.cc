#include <eave/base/errors.h>
#include <eave/problem/table.h>

#include "base/words.h"
#include "problem/tables/numbers.h"

#include <algorithm>
#include <cmath>

namespace eave {

DataTable::DataTable(std::vector<double> arguments, std::vector<double> values,
                     Interpolation interpolation)
    : first(std::move(arguments)), second(std::move(values)), between(interpolation) {
  if (first.size() != second.size())
    throw InputError("The table has " + counted(first.size(), "argument") + " but " +
                     counted(second.size(), "value") + ". Give one value for each argument.");
  if (first.empty())
    throw InputError("The table has no rows. Give at least one argument and its value.");
  for (std::size_t k = 0; k < first.size(); ++k) {
    const auto row = [&] { return "Row " + std::to_string(k + 1) + " of the table"; };
    if (!std::isfinite(first[k]) || !std::isfinite(second[k]))
      throw InputError(row() + " has the argument " + number(first[k]) + " and the value " +
                       number(second[k]) + ". Give finite numbers.");
    if (k > 0 && first[k] <= first[k - 1])
      throw InputError(row() + ": " + why_not_rising(first[k - 1], first[k], "the row before"));
  }
}

double DataTable::operator()(double argument) const {
  if (std::isnan(argument))
    return argument;
  const std::size_t k = std::upper_bound(first.begin(), first.end(), argument) - first.begin();
  if (k == 0)
    return second.front();
  if (k == first.size() || between == Interpolation::step)
    return second[k - 1];

  // y = y0 + w (y1 - y0), with w = (x - x0) / (x1 - x0), is exact at x0 and where y1 = y0. Each
  // has another form for a difference that overflows. Rounding alone could take y past y1.
  const double x0 = first[k - 1], x1 = first[k], y0 = second[k - 1], y1 = second[k];
  const double w = std::isfinite(x1 - x0) ? (argument - x0) / (x1 - x0)
                                          : (argument / 2 - x0 / 2) / (x1 / 2 - x0 / 2);
  const double y = std::isfinite(y1 - y0) ? y0 + w * (y1 - y0) : (1 - w) * y0 + w * y1;
  return std::clamp(y, std::min(y0, y1), std::max(y0, y1));
}

} // namespace eave
