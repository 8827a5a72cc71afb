#pragma once

#include <eave/mesh/mesh.h>
#include <eave/problem/choices.h>
#include <eave/problem/coefficient.h>

#include <filesystem>

namespace eave {

/// A condition on the boundary faces that are in one of `parts` and satisfy `where`. The faces that
/// a part has inside the domain take `dirichlet`, and `flux` as a source along them.
template <int dim>
struct Boundary {
  /// What messages and the balance call it.
  std::string name;
  /// The kind of condition.
  BoundaryType type = BoundaryType::dirichlet;
  /// The right side of the condition. `outflow` and `periodic` have none.
  Coefficient<dim> value = 0.;
  /// As Mesh::faces_of_part() takes them. A periodic Boundary names two, or with `all` takes the
  /// pairs of Mesh::periodic_vertices().
  std::vector<std::string> parts = {"all"};
  /// Of a `robin` condition.
  Coefficient<dim> coefficient = 0.;
  /// Is given a face's midpoint and outward unit normal. Empty accepts every face.
  std::function<bool(const dealii::Point<dim> &, const dealii::Tensor<1, dim> &)> where = {};
  /// With a Flow: the head on the faces. With neither this nor `inflow`, no water passes them.
  std::optional<Coefficient<dim>> head = {};
  /// With a Flow: the water that enters in a unit of area and time.
  std::optional<Coefficient<dim>> inflow = {};
};

/// The lengths of mechanical dispersion, each at least 0. Times the speed, they add to the
/// diffusion.
template <int dim>
struct Dispersivity {
  /// Along the flow.
  Coefficient<dim> longitudinal = 0.;
  /// Across it.
  Coefficient<dim> transverse = 0.;
  /// In 3D: in place of `transverse`, along z where the flow is level.
  std::optional<Coefficient<dim>> vertical = {};
};

/// Other coefficients for the cells that are in one of `parts` and satisfy `where`. One that is
/// left empty keeps the value of the Problem.
template <int dim>
struct Region {
  /// What messages call it.
  std::string name;
  /// As Mesh::cells_of_region() takes them.
  std::vector<std::string> parts = {"all"};
  /// Is given a cell's centroid. Empty accepts every cell.
  std::function<bool(const dealii::Point<dim> &)> where = {};
  /// In place of the Problem's diffusion, be that a scalar or a tensor.
  std::optional<Coefficient<dim>> diffusion = {};
  /// In place of Problem::reaction.
  std::optional<Coefficient<dim>> reaction = {};
  /// In place of Problem::source.
  std::optional<Coefficient<dim>> source = {};
  /// In place of Problem::storage.
  std::optional<Coefficient<dim>> storage = {};
  /// In place of the Problem's velocity, sampled or not.
  std::optional<VectorCoefficient<dim>> velocity = {};
  /// In place of Problem::initial_value.
  std::optional<Coefficient<dim>> initial_value = {};
  /// Holds u at this value in the cells, their rims included. What that takes is an outflow of the
  /// Balance, under the region's name.
  std::optional<Coefficient<dim>> value = {};
  /// In place of the Problem's diffusion, and of `diffusion`.
  std::optional<TensorCoefficient<dim>> diffusion_tensor = {};
  /// In place of Problem::dispersivity.
  std::optional<Dispersivity<dim>> dispersivity = {};
  /// In place of the Flow's conductivity, be that a scalar or a tensor.
  std::optional<Coefficient<dim>> conductivity = {};
  /// In place of the Flow's conductivity, and of `conductivity`.
  std::optional<TensorCoefficient<dim>> conductivity_tensor = {};
  /// In place of Flow::recharge.
  std::optional<Coefficient<dim>> recharge = {};
  /// In place of Flow::specific_storage.
  std::optional<Coefficient<dim>> specific_storage = {};
};

/// Water or matter that enters or leaves at a point, or along a screen.
template <int dim>
struct Well {
  /// What messages and the balances call it.
  std::string name;
  /// A point, or the two ends of a screen. A well that is a package of a MODFLOW budget has none.
  std::vector<dealii::Point<dim>> position = {};
  /// Water in a unit of time: positive injects, negative pumps. With a Flow, a screen shares it out
  /// by length times conductivity, and else by length.
  Coefficient<dim> rate = 0.;
  /// u of the injected water. Pumped water takes what is there.
  Coefficient<dim> value = 0.;
  /// Matter in a unit of time that comes with no water.
  Coefficient<dim> supply = 0.;
};

/// The files of a flow model of MODFLOW 6.
struct ModflowFiles {
  /// The .grb file. The mesh must be the one that read_mesh() makes of it.
  std::filesystem::path grid;
  /// The .cbc file.
  std::filesystem::path budget;
};

/// Darcy's law, which makes the velocity of a Problem:
///
///     velocity = -conductivity grad(head)
///     specific_storage dhead/dt + div(velocity) = recharge + the wells
template <int dim>
struct Flow {
  /// At least 0.
  Coefficient<dim> conductivity = 1.;
  /// In place of `conductivity`. It must be symmetric, with no negative eigenvalue.
  std::optional<TensorCoefficient<dim>> conductivity_tensor = {};
  /// Water in a unit of volume and time. It has no matter but what Problem::source gives it.
  Coefficient<dim> recharge = 0.;
  /// At least 0. Where it is 0, the head is in balance at each instant.
  Coefficient<dim> specific_storage = 0.;
  /// Where a TimeStepper starts.
  Coefficient<dim> initial_head = 0.;
  /// In place of all these: the flows that MODFLOW has found. Each of its packages is a Well, whose
  /// value one of Problem::wells may set by its type or its name.
  std::optional<ModflowFiles> modflow = {};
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
  /// In a porous medium, the Darcy flux.
  VectorCoefficient<dim> velocity = {};
  /// A velocity for each vertex of the mesh. Unless empty, it takes the place of `velocity`.
  std::vector<dealii::Tensor<1, dim>> sampled_velocity = {};
  /// Adds the drift -diffusion grad(potential), so that the equilibrium is exp(-potential).
  std::optional<Coefficient<dim>> potential = {};
  /// Whether the flows are made free of divergence.
  Incompressible incompressible = Incompressible::automatic;
  /// How convection is written.
  Form form = Form::conservative;
  /// The rate of decay. A negative one voids the bounds.
  Coefficient<dim> reaction = 0.;
  /// What is produced in a unit of volume and time.
  Coefficient<dim> source = 0.;
  /// At least 0: a porosity, or a heat capacity.
  Coefficient<dim> storage = 1.;
  /// Where a TimeStepper starts.
  Coefficient<dim> initial_value = 0.;

  /// Where two overlap, the later one wins. Faces that none claims are outflow, unless
  /// Mesh::periodic_vertices() pairs them with each other.
  std::vector<Boundary<dim>> boundaries = {};
  /// Where two overlap, the later one wins.
  std::vector<Region<dim>> regions = {};

  /// If axisymmetric, the mesh must be plane, no vertex may have x < 0, and the faces on the axis
  /// are no boundary.
  Coordinates coordinates = Coordinates::cartesian;
  /// A velocity for each cell of the mesh. Unless empty, it takes the place of the other two.
  /// `monotone` and `sharp` keep its fluxes; the other methods average it to the vertices.
  std::vector<dealii::Tensor<1, dim>> cell_velocity = {};
  /// The time of `initial_value`, and that of a steady problem.
  double start_time = 0;
  /// In place of `diffusion`. It must be symmetric, with no negative eigenvalue.
  std::optional<TensorCoefficient<dim>> diffusion_tensor = {};
  /// Adds dispersion, which follows the velocity, to the diffusion.
  std::optional<Dispersivity<dim>> dispersivity = {};
  /// With a given velocity, their rates are the divergence that `incompressible` leaves.
  std::vector<Well<dim>> wells = {};
  /// Makes the velocity, which must then not be given. It serves `monotone` and `sharp`.
  std::optional<Flow<dim>> flow = {};
};

/// The point or cell array of a mesh with this name, as a Problem::sampled_velocity. A vertex takes
/// the mean of a cell array, weighted by the sizes of the cells. Throws an InputError that lists
/// the arrays there are.
template <int dim>
std::vector<dealii::Tensor<1, dim>> velocity_from_array(const Mesh<dim> &mesh,
                                                        const std::string &name);

/// Makes a point array of a mesh the Problem::sampled_velocity, or a cell array the
/// Problem::cell_velocity. Throws like velocity_from_array().
template <int dim>
void set_velocity_field(const Mesh<dim> &mesh, const std::string &name, Problem<dim> &problem);

} // namespace eave
