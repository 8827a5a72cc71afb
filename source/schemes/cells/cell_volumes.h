#pragma once

#include "problem/quadrature.h"
#include "schemes/cells/cell_graph.h"

namespace eave {

/// For each vertex of a polyhedron's face: the integral of its hat function, and of that times the
/// normal. They are equal shares if one is not positive.
struct FaceShares {
  std::vector<double> areas;
  std::vector<SpaceVector> vectors;
};

FaceShares shares_of_face(const MeshView &mesh, const MeshFace &face);

/// Control volumes that are hat functions. A piece of boundary has its FaceShares.
class CellVolumes : public VertexVolumes {
public:
  /// Refers to both.
  CellVolumes(const CellGraph &of_vertices, const PeriodicJoin &of_images);

  const CellDomain &domain;
  const CellGraph &cells;
  /// For each piece on a facet: the integral of its hat function times the normal.
  std::vector<SpaceVector> shares;

  double unit_weight(Index i) const override;
  Element element(Index k) const override;

  /// The area vector of a facet's k-th simplex, without the depth.
  SpaceVector area_of(const BoundaryFacet &facet, unsigned int k) const;
  /// A point of a facet's cell, about as far from its middle as the cell is thick.
  SpacePoint point_beside(const BoundaryFacet &facet) const;
  /// The integral over a piece's facet, with its hat function for a weight. `of_part` makes the
  /// terms from the area vector of the simplex. It is taken on the side of the cell if
  /// `from_inside`.
  Mean integrate_piece(std::size_t piece, const FieldList &fields,
                       const std::function<Terms(const SpacePoint &, const Terms &,
                                                 const SpaceVector &area)> &of_part,
                       double time, bool from_inside = false) const;

private:
  void add_face(Index number);
};

} // namespace eave
