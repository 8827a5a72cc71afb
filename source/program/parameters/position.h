#pragma once

#include "base/words.h"
#include "problem/formula/formula.h"

#include <deal.II/base/point.h>

namespace eave {

/// A point of a parameter file, with two or three coordinates. Only the mesh may tell which it
/// should be.
using Position = std::vector<double>;

template <int dim>
dealii::Point<dim> to_point(const Position &position) {
  AssertDimension(position.size(), dim);
  dealii::Point<dim> point;
  for (unsigned int d = 0; d < dim; ++d)
    point[d] = position[d];
  return point;
}

inline std::string place(const Position &position) {
  return position.size() == 2 ? place(to_point<2>(position)) : place(to_point<3>(position));
}

/// Points with `;` between them. Throws an InputError.
std::vector<Position> parse_points(const std::string &list, const Constants &constants);

/// Throws an InputError unless all have so many coordinates.
void require_coordinates(const std::vector<Position> &points, unsigned int dimension);

} // namespace eave
