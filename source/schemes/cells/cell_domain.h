#pragma once

#include "schemes/posed/posed_problem.h"

/// This folder serves three dimensions, and tensors in two. There no choice of faces between the
/// vertices gives weights that are never negative, so each element has its own for all pairs of its
/// corners.
namespace eave {

/// A problem whose elements are cells of the mesh. For `monotone` and `sharp`, slivers are joined
/// to a neighbour, and in the plane the elements are triangles that suit the tensor.
class CellDomain : public PosedProblem {
public:
  /// Throws an InputError if the method cannot serve. Collective.
  template <int dim>
  CellDomain(const Mesh<dim> &mesh, const Problem<dim> &problem, Discretization choice,
             Hydraulics of_water, const Communicator &communicator)
      : PosedProblem(mesh, problem, std::move(choice), std::move(of_water)) {
    prepare(communicator);
  }

  /// Of the local vertices.
  std::vector<SpacePoint> points;
  /// Only in the problem that finds the water.
  std::shared_ptr<const ElementChoice> chosen;

  /// Calls `visit(cell)` for the cells of an element that is no triangle of our own, the largest
  /// first.
  template <typename Visit>
  void for_each_cell(Index k, const Visit &visit) const {
    if (members.offsets.empty())
      return visit(elements.number(k));
    for (const Index cell : members[elements.number(k)])
      visit(cell);
  }
  bool is_joined(Index k) const {
    return !members.offsets.empty() && members[elements.number(k)].size() > 1;
  }
  /// Whether an array gives each cell of this element its own velocity.
  bool has_cell_velocity(Index k) const {
    return !cell_velocity.empty() && method.guaranteed() && is_sampled(elements.material(k));
  }

  /// The mean of an element's corners.
  SpacePoint centre_of(Index k) const;
  /// The velocity, and the diffusion with the dispersion, that stand for an element with this
  /// centre.
  SpaceVector element_velocity(Index k, const SpacePoint &centre, const Instant &instant) const;
  SpaceTensor element_diffusion(Index k, const SpacePoint &centre, const Instant &instant) const;

private:
  void prepare(const Communicator &communicator);
  void require_suitable_cells() const;
  void choose_elements();
  void take_cells();
  /// Returns HalfEdges::twins.
  Array<Index> take_triangles();

  /// The cells of each element. Without offsets if each has one.
  Lists members;
};

} // namespace eave
