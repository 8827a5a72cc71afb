#pragma once

#include <eave/mesh/mesh.h>
#include <eave/problem/coefficient.h>

namespace eave {

/// What a Boundary prescribes, with n the outward normal.
enum class BoundaryType {
  dirichlet, ///< u = value
  neumann,   ///< diffusion du/dn = value
  robin,     ///< diffusion du/dn + coefficient u = value
  flux,      ///< (diffusion grad u - velocity u) . n = value: what enters; 0 seals
  outflow    ///< what the flow carries out leaves, and nothing enters
};

/// A condition on the boundary faces that are in one of `parts` and satisfy `where`.
template <int dim>
struct Boundary {
  /// What messages and the balance call it.
  std::string name;
  BoundaryType type = BoundaryType::dirichlet;
  Coefficient<dim> value = 0.;
  /// As Mesh::faces_of_part() takes them.
  std::vector<std::string> parts = {"all"};
  Coefficient<dim> coefficient = 0.;
  /// Is given a face's midpoint and outward unit normal. Empty accepts every face.
  std::function<bool(const dealii::Point<dim> &, const dealii::Tensor<1, dim> &)> where = {};
};

/// Other coefficients for the cells that are in one of `parts` and satisfy `where`. One that is
/// left empty keeps the value of the Problem.
template <int dim>
struct Region {
  std::string name;
  /// As Mesh::cells_of_region() takes them.
  std::vector<std::string> parts = {"all"};
  /// Is given a cell's centroid. Empty accepts every cell.
  std::function<bool(const dealii::Point<dim> &)> where = {};
  std::optional<Coefficient<dim>> diffusion = {};
  std::optional<Coefficient<dim>> reaction = {};
  std::optional<Coefficient<dim>> source = {};
  std::optional<Coefficient<dim>> storage = {};
};

/// Whether the flows along the edges are corrected so that they sum to zero at each vertex.
enum class Incompressible {
  automatic, ///< for `monotone` and `sharp`, if the velocity is sampled or has no divergence
  yes,
  no
};

enum class Form {
  conservative, ///< div(velocity u)
  advective     ///< velocity . grad u
};

/// The equation
///
///     storage du/dt - div(diffusion grad u - velocity u) + reaction u = source
///
/// with its boundary conditions. Matter moves along the velocity.
template <int dim>
struct Problem {
  /// At least 0; 0 is the upwind limit.
  Coefficient<dim> diffusion = 1.;
  VectorCoefficient<dim> velocity = {};
  /// A velocity for each vertex of the mesh. Unless empty, it takes the place of `velocity`.
  std::vector<dealii::Tensor<1, dim>> sampled_velocity = {};
  /// Adds the drift -diffusion grad(potential), so that the equilibrium is exp(-potential).
  std::optional<Coefficient<dim>> potential = {};
  Incompressible incompressible = Incompressible::automatic;
  Form form = Form::conservative;
  Coefficient<dim> reaction = 0.;
  Coefficient<dim> source = 0.;
  Coefficient<dim> storage = 1.;
  Coefficient<dim> initial_value = 0.;

  /// Where two overlap, the later one wins. Faces that none claims are outflow.
  std::vector<Boundary<dim>> boundaries = {};
  /// Where two overlap, the later one wins.
  std::vector<Region<dim>> regions = {};
};

/// The point or cell array of a mesh with this name, as a Problem::sampled_velocity. A vertex takes
/// the area-weighted mean of a cell array. Throws an InputError that lists the arrays there are.
template <int dim>
std::vector<dealii::Tensor<1, dim>> velocity_from_array(const Mesh<dim> &mesh,
                                                        const std::string &name);

} // namespace eave
