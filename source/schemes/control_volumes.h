#pragma once

#include <eave/problem/choices.h>

#include "schemes/graph.h"
#include "schemes/space_vector.h"

#include <deal.II/lac/vector.h>

#include <boost/container/small_vector.hpp>

namespace eave {

/// A Boundary of the problem, the faces that none claims, or a Well. The water of a well passes an
/// open section, and its supply one of type flux with the same name.
struct BoundarySection {
  std::string name;
  BoundaryType type;
  bool is_unclaimed = false, is_well = false;
};

/// The part of a boundary face that closes one control volume, or the part of a well in one.
struct BoundaryPiece {
  Index volume;
  Index section;
  /// The pieces of one face follow each other. Those of wells come last, and have none.
  Index face;
  double area;
};

/// A control volume whose value a section prescribes.
struct DirichletVolume {
  Index volume;
  Index section;
};

/// A cell whose corners are control volumes, each pair of which has a link.
struct Element {
  /// Up to a hexahedron, it takes no memory from the heap.
  template <typename Value>
  using ByCorner = boost::container::small_vector<Value, 8>;

  explicit Element(unsigned int n) : volumes(n), offsets(n), gradients(n), masses(n) {}
  /// A move would copy what is not on the heap all the same.
  Element(const Element &) = default;

  /// Local numbers.
  ByCorner<Index> volumes;
  /// From any one point.
  ByCorner<SpaceVector> offsets;
  /// The mean gradients of the hat functions, and their integrals.
  ByCorner<SpaceVector> gradients;
  ByCorner<double> masses;
  double measure = 0;
};

/// Where the pair of two different corners stands among those of an element. The pairs of n corners
/// end at (n, 0).
constexpr std::size_t pair_slot(std::size_t a, std::size_t b) {
  return a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a;
}

/// The seam between geometry and the rest: one control volume for each value of the solution, and
/// the links and pieces of boundary through which they exchange matter. A producer derives from it.
/// What comes after it, in `schemes/` itself and in `solvers/`, knows no dimension and no mesh.
///
/// A `volume` is a global number of the partition; `i` and `j` are local ones.
class ControlVolumes {
public:
  explicit ControlVolumes(const Graph &links) : graph(links), partition(*links.partition) {}
  ControlVolumes(const ControlVolumes &) = delete;
  ControlVolumes &operator=(const ControlVolumes &) = delete;
  virtual ~ControlVolumes() = default;

  // Each rank holds its share of these.
  const Graph &graph;
  const Partition &partition;
  /// The size of each owned volume.
  Values measures;
  /// Whether a local volume is among `dirichlet`.
  std::vector<char> fixed;
  Index n_elements = 0;

  // Every rank holds all of these.

  /// The longest side of the box around the domain.
  double extent = 0;
  std::vector<BoundarySection> sections;
  std::vector<BoundaryPiece> boundary;
  std::vector<DirichletVolume> dirichlet;

  const Communicator &communicator() const { return partition.communicator(); }
  /// Of a simplex.
  unsigned int n_simplex_corners() const { return graph.is_solid ? 4 : 3; }
  BoundaryType type_of(const BoundaryPiece &piece) const { return sections[piece.section].type; }
  bool is_of_well(const BoundaryPiece &piece) const { return sections[piece.section].is_well; }

  // What follows is rarely needed and would be large to keep, so it is worked out on request.

  /// The vector along a link of row i. Across a periodic side it is the short way.
  virtual SpaceVector edge(Index i, Index link) const = 0;
  /// The weight that a link of row i would have if its face were as wide as its edge is long.
  virtual double unit_weight(Index i) const = 0;
  /// The outward unit normal of a piece of boundary, or 0 for one inside the domain.
  virtual SpaceVector normal(std::size_t piece) const = 0;
  /// For `sharp`: one of the elements at the owned volumes, and the link from one of its corners to
  /// another. That is `invalid_index` if the first is not owned, or both are one volume.
  virtual Element element(Index k) const = 0;
  virtual unsigned int n_corners_of(Index k) const = 0;
  virtual Index link_in(Index k, unsigned int from, unsigned int to) const = 0;
  /// For each volume, the lowest one of its connected component.
  virtual std::vector<Index> components() const = 0;

  /// Where a volume or a boundary face lies, for messages.
  virtual std::string place_of(Index volume) const = 0;
  virtual std::string place_of_face(Index face) const = 0;

  /// From the values of all volumes, those at the mesh's vertices and at the vertices added to it.
  virtual void export_values(const std::vector<double> &u, dealii::Vector<double> &values,
                             dealii::Vector<double> &added_values) const = 0;
};

/// Calls `visit(i, piece)` for the pieces of boundary at the volumes that this rank owns.
template <typename Piece, typename Visit>
void for_each_owned(const Partition &partition, const std::vector<Piece> &pieces,
                    const Visit &visit) {
  for (const Piece &piece : pieces)
    if (const Index i = partition.local(piece.volume); i < partition.n_owned())
      visit(i, piece);
}

} // namespace eave
