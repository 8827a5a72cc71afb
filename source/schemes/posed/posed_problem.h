#pragma once

#include "mesh/delaunay/triangulation.h"
#include "problem/fields.h"
#include "problem/markers.h"
#include "schemes/periodic_join.h"
#include "schemes/posed/hydraulics.h"
#include "schemes/posed/method_table.h"

namespace eave {

/// A vertex on a Dirichlet face or in a Region with a value, and the section that gives it.
struct DirichletVertex {
  Index vertex;
  Index section;
};

/// A problem on a mesh of either dimension, for one method. A derived class chooses the elements,
/// and shares them among the ranks. A "vertex" is one of the mesh or an added one, by its global
/// number; `i` and `j` are the local numbers of the Partition. Periodic images are still different
/// vertices here.
class PosedProblem {
public:
  /// Refers to the mesh.
  template <int dim>
  PosedProblem(const Mesh<dim> &mesh, const Problem<dim> &problem, Discretization choice,
               Hydraulics of_water);
  PosedProblem(const PosedProblem &) = delete;
  PosedProblem &operator=(const PosedProblem &) = delete;

  const MeshView view;
  const Discretization discretization;
  const Method method;
  const Hydraulics hydraulics;
  const Fields fields;
  const SectionRules rules;
  const Markers markers;
  const Form form;
  const Incompressible incompressible;
  const double start_time;
  const bool has_region_velocity;

  // Every rank holds all of these.
  /// If an array gives the velocity: at each vertex of the mesh, and in each cell if it has those.
  std::vector<SpaceVector> sampled_velocity, cell_velocity;
  std::vector<AddedVertex> added;
  /// For each cell. Empty if all are 0.
  std::vector<Material> materials;
  PeriodicImages images;
  /// One for each set of images.
  std::vector<DirichletVertex> dirichlet;
  /// What was decided for the user, and what costs accuracy, in sentences.
  std::vector<std::string> notes, warnings;

  // Each rank holds its share of these.
  Partition partition;
  Elements elements;
  /// Whether a local vertex or one of its images has a Dirichlet value.
  std::vector<char> fixed;

  const Communicator &communicator() const { return partition.communicator(); }
  SpacePoint position(Index vertex) const {
    return added.empty() || vertex < view.n_vertices()
               ? view.vertex(vertex)
               : in_space(added[vertex - view.n_vertices()].point);
  }
  SpacePoint local_position(Index i) const { return position(partition.global(i)); }
  double diameter() const { return view.bounding_box()[0].distance(view.bounding_box()[1]); }
  /// One of the mesh's boundary faces, or of Markers::interior_faces.
  MeshFace marked_face(Index number) const {
    const Index n = view.n_boundary_faces();
    return number < n ? view.boundary_face(number) : markers.interior_faces[number - n];
  }
  Material material_of(Index cell) const { return materials.empty() ? 0 : materials[cell]; }
  /// In a sum over the ranks, an element counts on the one that owns its first corner.
  bool owns_element(Index k) const { return elements.vertices[k][0] < partition.n_owned(); }

  /// What `values`, given at the vertices of the mesh, are at any vertex.
  template <typename Vector>
  auto interpolate(const Vector &values, Index vertex) const {
    if (vertex < view.n_vertices())
      return values[vertex];
    const AddedVertex &on_edge = added[vertex - view.n_vertices()];
    return values[on_edge.first] +
           on_edge.fraction * (values[on_edge.second] - values[on_edge.first]);
  }

  /// The water of a Flow at an instant, or null.
  const Water *water_at(const Instant &instant) const {
    return instant.water      ? instant.water.get()
           : hydraulics.water ? hydraulics.water->first.get()
                              : nullptr;
  }
  bool water_varies() const { return hydraulics.water && hydraulics.water->varies; }
  /// Where one of these jumps, elements should end.
  std::vector<const RegionFields *> shaping_fields() const;

  bool has_sampled_velocity() const { return !sampled_velocity.empty(); }
  /// False only if it is known to be 0.
  bool has_velocity() const;
  /// Whether an array gives the velocity in this material.
  bool is_sampled(Material material) const {
    return has_sampled_velocity() && fields.is_sampled[material % fields.is_sampled.size()] != 0;
  }
  /// Where it is not sampled.
  template <int n>
  dealii::Tensor<1, n> velocity(const dealii::Tensor<1, n> &point, Material material,
                                double time) const {
    dealii::Tensor<1, n> found;
    for (unsigned int d = 0; d < n; ++d)
      found[d] = fields.velocity[d].of(material)(point, time);
    return found;
  }
  SpaceVector vertex_velocity(Index vertex, Material material, double time) const {
    return is_sampled(material) ? interpolate(sampled_velocity, vertex)
                                : velocity(position(vertex), material, time);
  }

  /// The mean of an array over these vertices, or else the value at their `middle`.
  template <typename Vertices>
  SpaceVector mean_velocity(const Vertices &vertices, const SpacePoint &middle, Material material,
                            double time) const {
    if (!is_sampled(material))
      return velocity(middle, material, time);
    SpaceVector sum;
    for (const Index vertex : vertices)
      sum += interpolate(sampled_velocity, vertex);
    return sum / static_cast<double>(vertices.size());
  }

  bool is_axisymmetric() const { return rules.coordinates == Coordinates::axisymmetric; }
  /// How far the domain reaches out of the plane at a point: the circumference 2 pi x, or else 1.
  /// By Pappus's theorem, a figure's length or area times the depth at its centroid is its measure.
  template <int n>
  double depth(const dealii::Tensor<1, n> &point) const {
    return is_axisymmetric() ? 2 * dealii::numbers::PI * std::max(point[0], 0.) : 1;
  }

protected:
  /// Sets `partition` and `fixed`, and keeps this rank's share of the elements. Collective.
  void share_among(const Communicator &ranks);

  /// For each vertex of the mesh.
  std::vector<bool> is_fixed;

private:
  void check_velocity();
  void find_images();
  void find_dirichlet_vertices();
};

} // namespace eave
