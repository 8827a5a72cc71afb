#pragma once

#include "schemes/control_volumes.h"
#include "schemes/posed/posed_problem.h"

namespace eave {

/// The cell around each vertex and the weights between them, before periodic images are joined.
struct VertexGraph {
  /// Refers to the problem. A derived class sets the graph and the measures.
  explicit VertexGraph(const PosedProblem &of_problem)
      : posed(of_problem),
        elements_at(posed.elements.vertices.transposed(posed.partition.n_owned())) {}
  VertexGraph(const VertexGraph &) = delete;
  VertexGraph &operator=(const VertexGraph &) = delete;

  const PosedProblem &posed;
  /// The elements at each owned vertex.
  const Lists elements_at;
  Graph graph;
  /// Of each owned vertex's cell.
  Values measures;

  SpaceVector edge(Index i, Index link) const {
    return posed.local_position(graph.neighbors[link]) - posed.local_position(i);
  }
};

/// A face that takes a condition, or a stretch of one. Each of its vertices has a piece of
/// boundary.
struct BoundaryFacet : MeshFace {
  std::size_t first_piece;
  /// The mean of the vertices, and the unit normal out of its cell.
  SpacePoint middle;
  SpaceVector normal;
  bool is_interior;
};

/// Control volumes around the vertices of a mesh. A derived class adds the facets and the wells,
/// and gives the elements.
class VertexVolumes : public ControlVolumes {
public:
  const PosedProblem &posed;
  const VertexGraph &vertices;
  const PeriodicJoin &join;
  /// Every rank holds all of them.
  std::vector<BoundaryFacet> facets;

  /// The pieces on facets. Those of wells follow them.
  std::size_t n_facet_pieces() const { return facet_numbers.size(); }
  /// Calls `visit(well, intake, piece)` for those.
  template <typename Visit>
  void for_each_intake(const Visit &visit) const {
    std::size_t piece = n_facet_pieces();
    for (const WellSection &well : posed.hydraulics.wells)
      for (const Intake &intake : well.intakes)
        visit(well, intake, piece++);
  }

  const BoundaryFacet &facet_of(std::size_t piece) const { return facets[facet_numbers[piece]]; }
  /// Of several periodic images, it is the one on the piece's face.
  Index vertex_of_piece(std::size_t piece) const {
    return facet_of(piece).vertices[piece - facet_of(piece).first_piece];
  }
  /// A facet is a segment, a triangle or a fan. The k-th simplex starts at its k-th vertex.
  static unsigned int n_simplices(const BoundaryFacet &facet) {
    return facet.vertices.size() <= 3 ? 1 : facet.vertices.size();
  }
  Simplex simplex_of(const BoundaryFacet &facet, unsigned int k, double time) const;

  SpaceVector edge(Index i, Index link) const override;
  SpaceVector normal(std::size_t piece) const override;
  unsigned int n_corners_of(Index k) const override { return posed.elements.vertices[k].size(); }
  Index link_in(Index k, unsigned int from, unsigned int to) const override;
  std::vector<Index> components() const override;
  std::string place_of(Index volume) const override;
  std::string place_of_face(Index face) const override;
  void export_values(const std::vector<double> &u, dealii::Vector<double> &values,
                     dealii::Vector<double> &added_values) const override;

  /// The mean of an element's corners.
  SpacePoint middle_of(Index k) const;
  /// The vertices at the ends of the edge that a link of row i stands for.
  std::array<Index, 2> ends_of(Index i, Index link) const;
  /// The value of each owned volume, from that of each of its vertices. Fixed ones get 0.
  Values from_vertices(const std::function<double(Index vertex)> &value) const;

protected:
  /// Refers to both.
  VertexVolumes(const VertexGraph &of_vertices, const PeriodicJoin &of_images);

  /// Adds these vertices of a marked face, with the area that each has.
  void add_facet(Index face, const MeshFace &corners, const std::vector<double> &areas);
  /// Comes after the last facet.
  void add_wells();

private:
  std::vector<Index> facet_numbers;
};

} // namespace eave
