#pragma once

#include <eave/base/errors.h>
#include <eave/mesh/generators.h>

#include "base/words.h"
#include "support.h"

/// Small meshes to check and repair.
namespace eave::test::described {

using Point = dealii::Point<2>;

inline MeshDescription<2> cells(const std::vector<Point> &points,
                                const std::vector<std::vector<Index>> &lists) {
  MeshDescription<2> description;
  description.points = points;
  for (const std::vector<Index> &list : lists)
    description.add_cell(list);
  return description;
}

/// Adds a cell with points of its own.
inline void add_polygon(MeshDescription<2> &description, const std::vector<Point> &corners) {
  std::vector<Index> list;
  for (const Point &corner : corners) {
    list.push_back(description.points.size());
    description.points.push_back(corner);
  }
  description.add_cell(list);
}

inline MeshDescription<2> polygons(const std::vector<std::vector<Point>> &lists) {
  MeshDescription<2> description;
  for (const std::vector<Point> &corners : lists)
    add_polygon(description, corners);
  return description;
}

inline std::vector<Point> rectangle(double x0, double y0, double x1, double y1) {
  return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
}

/// The points and cells of meshes, one after the other.
inline MeshDescription<2> pieces(const std::vector<Mesh<2>> &meshes) {
  MeshDescription<2> description;
  for (const Mesh<2> &mesh : meshes) {
    const Index first = description.points.size();
    description.points.insert(description.points.end(), mesh.vertices().begin(),
                              mesh.vertices().end());
    for (Index cell = 0; cell < mesh.n_cells(); ++cell) {
      std::vector<Index> list;
      for (const Index vertex : mesh.cell(cell))
        list.push_back(first + vertex);
      description.add_cell(list);
    }
  }
  return description;
}

template <typename Map>
MeshDescription<2> moved(MeshDescription<2> description, const Map &map) {
  for (Point &point : description.points)
    point = map(point);
  return description;
}

inline Point turned(const Point &p) {
  return {p[0] * std::cos(0.3) - p[1] * std::sin(0.3), p[0] * std::sin(0.3) + p[1] * std::cos(0.3)};
}

inline Point with_digits(const Point &p, int digits) {
  return {std::stod(number(p[0], digits)), std::stod(number(p[1], digits))};
}

inline Point in_single_precision(const Point &p) {
  return {static_cast<float>(p[0]), static_cast<float>(p[1])};
}

inline std::string refusal(const MeshDescription<2> &description) {
  return message_of<InputError>([&] { Mesh<2>{description}; });
}

inline double length(const Mesh<2> &mesh, const std::string &part = "all") {
  double sum = 0;
  for (const Index face : mesh.faces_of_part(part)) {
    const auto [a, b] = mesh.boundary_faces()[face].vertices;
    sum += mesh.vertex(a).distance(mesh.vertex(b));
  }
  return sum;
}

} // namespace eave::test::described
