#include "program/parameters/position.h"

#include <eave/base/errors.h>

#include "program/parameters/lists.h"

namespace eave {
namespace {

constexpr std::size_t max_points_in_list = 10'000;

} // namespace

std::vector<Position> parse_points(const std::string &list, const Constants &constants) {
  const std::vector<std::string> entries = split_formulas(list, ';');
  if (entries.size() > max_points_in_list)
    throw InputError("There are more than " + std::to_string(max_points_in_list) + " points.");
  std::vector<Position> points;
  for (const std::string &entry : entries) {
    const std::vector<std::string> coordinates = split_formulas(entry);
    if (coordinates.size() != 2 && coordinates.size() != 3)
      throw InputError(in_quotes(entry) +
                       " is no point. Write 'x, y' or 'x, y, z', with decimal points, and ';' "
                       "between points.");
    Position &point = points.emplace_back();
    for (const std::string &coordinate : coordinates)
      point.push_back(evaluate_number(coordinate, constants));
  }
  return points;
}

void require_coordinates(const std::vector<Position> &points, unsigned int dimension) {
  for (const Position &point : points)
    if (point.size() != dimension)
      throw InputError(place(point) + " is no point of a mesh in " + std::to_string(dimension) +
                       "D. Write " + (dimension == 2 ? "'x, y'" : "'x, y, z'") +
                       ", with decimal points, and ';' between points.");
}

} // namespace eave
