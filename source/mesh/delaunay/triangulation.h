#pragma once

#include <eave/mesh/mesh.h>

#include "base/array.h"

#include <functional>

namespace eave {

struct TriangulationOptions {
  /// A label for each cell, or empty if all have the same. Edges between cells with different
  /// labels are constraints, like the boundary.
  std::vector<unsigned short> labels;

  /// Further constraints: edges between two cells, each with its lower vertex first.
  std::vector<std::array<Index, 2>> lines;

  /// Take a mesh of triangles alone as it is, Delaunay or not.
  bool keep_triangles = false;

  /// Split each constraint that faces an obtuse angle on either side, unless both its ends are
  /// fixed.
  bool split = false;
  /// For each vertex of the mesh; empty if none is. An added vertex is never fixed.
  std::vector<bool> fixed;
  /// Pairs of boundary faces of which each is the other moved along. They are split alike.
  std::vector<std::array<Index, 2>> periodic_faces;
  /// Whether Triangles::blind is wanted.
  bool find_blind = false;

  /// If given, the diffusion in the quadrilateral of four vertices, which has a label. Edges are
  /// then flipped for as long as their weight with it is negative.
  std::function<dealii::Tensor<2, 2>(const std::array<Index, 4> &, unsigned short label)> diffusion;
};

/// A vertex added at (1 - fraction) x_first + fraction x_second, on an edge of the mesh.
struct AddedVertex {
  dealii::Point<2> point;
  Index first;
  Index second;
  double fraction;
  /// On a periodic face, the vertex that was added on its partner.
  Index image = invalid_index;
};

/// A boundary face of the mesh or a piece of one, in the same direction.
struct BoundarySegment {
  std::array<Index, 2> vertices;
  /// Indexes Mesh::boundary_faces(), and past their end TriangulationOptions::lines.
  Index face;
};

/// A triangle whose circumcentre lies beyond a constraint, which has the triangle on its left. The
/// Voronoi cells of its corners reach past that constraint.
struct BlindTriangle {
  Index triangle;
  std::array<Index, 2> constraint;
};

/// Triangles on the vertices of a mesh, which keep their numbers. Added vertices follow them.
struct Triangles {
  /// Three vertices a triangle, counterclockwise, with an area that is positive in exact
  /// arithmetic.
  Array<Index> corners;
  /// With a diffusion: HalfEdges::twins, for further flips.
  Array<Index> twins;
  /// For each triangle, the label of the cells that it covers. Empty if no labels were given.
  std::vector<unsigned short> labels;
  std::vector<AddedVertex> added;
  /// The whole boundary and the lines, ordered by face.
  std::vector<BoundarySegment> boundary;
  /// Behind the constraints that still face an obtuse angle, ordered by triangle.
  std::vector<BlindTriangle> blind;
  /// The constraints that should have been split, but were not when the cap on `added` was reached.
  Index n_unsplit = 0;
};

/// An angle counts as obtuse for splitting if its cotangent is below minus this. The right angles
/// of a turned grid are off by a few units of round-off, and must not be split.
inline constexpr double right_angle_tolerance = 1e-12;

/// The constrained Delaunay triangulation of a mesh's vertices, on exact predicates. It does not
/// depend on the number of threads.
Triangles triangulate(const Mesh<2> &mesh, const TriangulationOptions &options = {});

} // namespace eave
