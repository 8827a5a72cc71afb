#pragma once

#include "schemes/cells/cell_domain.h"

namespace eave {

/// The triangles that suit the transport, made by flips from those on which the head is found. A
/// head would lose its accuracy on the long triangles that dispersion wants.
///
/// A flip keeps what the two triangles bring to each of their four vertices. That leaves one number
/// free, which gives both new triangles the same velocity along their common edge.
class FlippedTriangles {
public:
  /// `typical` are the gains of a flow on the triangles of the head.
  FlippedTriangles(const CellDomain &of_head, const std::vector<double> &typical);

  std::shared_ptr<const ElementChoice> elements;

  bool is_empty() const { return flips.empty(); }
  /// From the gains on the triangles of the head to those on these.
  void transfer(std::vector<double> &gains) const;

private:
  /// Of the edge from a to b, with c on its left and d on its right.
  struct Flip {
    Index edge, twin;
    /// The places of a and b along the way from c to d, and the share of the area that b's new
    /// triangle has.
    double place_of_a, place_of_b, share;

    void apply(std::vector<double> &gains) const;
  };

  std::vector<Flip> flips;
};

/// The mean velocity in an element with these vertices and gains, whose measure has the depth.
SpaceVector velocity_of_gains(const MeshView &mesh, dealii::ArrayView<const Index> vertices,
                              const double *gains, double measure);
/// That of a triangle.
double measure_of_triangle(const PosedProblem &posed, const Index *vertices);

} // namespace eave
