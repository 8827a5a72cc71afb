#pragma once

#include "schemes/posed/posed_problem.h"

namespace eave {

/// A plane mesh and a problem whose diffusion is a scalar, triangulated if the method needs that.
class Domain : public PosedProblem {
public:
  /// Collective.
  Domain(const Mesh<2> &given_mesh, const Problem<2> &problem, Discretization choice,
         Hydraulics of_water, const Communicator &communicator);

  const Mesh<2> &mesh;

  // Every rank holds all of these.
  /// Empty unless data are integrated over Voronoi cells.
  std::vector<BlindTriangle> blind;
  /// Of the faces that take a condition, and of those on the axis.
  std::vector<BoundarySegment> segments, axis_segments;
  /// Of the cells, for `m-eave` alone.
  std::vector<dealii::Point<2>> sites;

  /// Of the local vertices.
  dealii::ArrayView<const dealii::Point<2>> points;

  const dealii::Point<2> &point_of(Index vertex) const {
    return vertex < mesh.n_vertices() ? mesh.vertex(vertex)
                                      : added[vertex - mesh.n_vertices()].point;
  }
  /// The marked_face().
  BoundaryFace<2> face(Index number) const {
    const Index n = mesh.boundary_faces().size();
    if (number < n)
      return mesh.boundary_faces()[number];
    const MeshFace &line = markers.interior_faces[number - n];
    return {{line.vertices[0], line.vertices[1]}, line.cell};
  }
  bool is_interior(const BoundarySegment &segment) const {
    return markers.face_roles[segment.face] == Markers::Role::interior;
  }
  Material material_at(const BoundarySegment &segment) const {
    return material_of(face(segment.face).cell);
  }
  /// A point of the segment's cell, beside it, about as far from it as the cell is thick.
  dealii::Point<2> point_beside(const BoundarySegment &segment) const;

  dealii::Tensor<1, 2> velocity_at(Index vertex, Material material, double time) const {
    if (is_sampled(material))
      return in_dimension<2>(interpolate(sampled_velocity, vertex));
    return velocity(point_of(vertex), material, time);
  }

  double element_area(Index k) const;
  dealii::Point<2> element_centroid(Index k) const;
  double element_measure(Index k) const {
    return is_axisymmetric() ? element_area(k) * depth(element_centroid(k)) : element_area(k);
  }

private:
  void take_cells();
  void take_triangles();
  void sort_segments(const std::vector<BoundarySegment> &all);

  std::vector<dealii::Point<2>> own_points;
};

} // namespace eave
