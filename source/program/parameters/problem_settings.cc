#include "base/words.h"
#include "program/parameters/flow_settings.h"
#include "program/parameters/lists.h"
#include "program/parameters/settings.h"

namespace eave {
namespace {

std::vector<std::string> read_part_names(const Section &section) {
  std::vector<std::string> names = section.parse("Parts", split_names);
  if (names.empty())
    section.fail("Parts", "It is empty. Name at least one part, or 'all'.");
  return names;
}

template <int dim>
class ProblemReader {
public:
  /// CoefficientReader explains `may_be_flat`.
  ProblemReader(const Parameters &given, const Constants &names, const FieldData &field_data,
                bool may_be_flat)
      : parameters(given), constants(names), data(field_data), accepts_flat(may_be_flat) {}

  ProblemSettings<dim> read() && {
    Problem<dim> &problem = settings.problem;
    const Section &mesh = parameters.section("Mesh"), &time = parameters.section("Time");
    problem.coordinates = mesh.choice<Coordinates>("Coordinates");
    if (dim == 3 && !accepts_flat && problem.coordinates == Coordinates::axisymmetric)
      mesh.fail("Coordinates",
                "'axisymmetric' turns a 2D mesh, but this one is in 3D. Set it to 'cartesian'.");
    read_equation(parameters.section("Equation"));
    problem.initial_value = formulas_of(time).scalar("Initial value");
    problem.start_time = time.real("Start", constants);
    for (const Section *section : parameters.sections("Boundary"))
      problem.boundaries.push_back(read_boundary(*section));
    for (const Section *section : parameters.sections("Region"))
      problem.regions.push_back(read_region(*section));
    const Section &flow = parameters.section("Flow");
    problem.flow = read_flow(flow, formulas_of(flow), mesh);
    for (const Section *section : parameters.sections("Well"))
      if (!section->has_only_defaults() || (problem.flow && problem.flow->modflow))
        problem.wells.push_back(read_well(*section, formulas_of(*section), settings.warnings));
    return std::move(settings);
  }

private:
  CoefficientReader<dim> formulas_of(const Section &section) const {
    return {section, constants, data, accepts_flat};
  }

  void read_equation(const Section &section) {
    const CoefficientReader<dim> formulas = formulas_of(section);
    Problem<dim> &problem = settings.problem;
    problem.diffusion_tensor = formulas.tensor("Diffusion");
    if (!problem.diffusion_tensor)
      problem.diffusion = formulas.scalar("Diffusion");
    problem.dispersivity = formulas.dispersivity();
    problem.velocity = formulas.velocity();
    if (!section.text("Velocity field").empty() &&
        problem.velocity.constant() != dealii::Tensor<1, dim>())
      section.fail("Velocity field", "Equation/Velocity is set too (" +
                                         section.key("Velocity").origin.text() +
                                         "). Keep one of the two.");
    problem.potential = formulas.optional_scalar("Potential");
    problem.incompressible = section.choice<Incompressible>("Incompressible");
    problem.form = section.choice<Form>("Form");
    problem.reaction = formulas.scalar("Reaction");
    problem.source = formulas.scalar("Source");
    problem.storage = formulas.scalar("Storage");
    settings.exact = formulas.optional_scalar("Exact solution");
  }

  Boundary<dim> read_boundary(const Section &section) {
    const CoefficientReader<dim> formulas = formulas_of(section);
    Boundary<dim> boundary;
    boundary.name = section.name;
    boundary.parts = read_part_names(section);
    if (section.text("Where") != "1")
      boundary.where = formulas.where(/*has_normal=*/true);
    boundary.type = section.choice<BoundaryType>("Type");
    if (lower_case(section.text("Value")) != "exact")
      boundary.value = formulas.scalar("Value");
    else if (settings.exact)
      boundary.value = formulas_of(parameters.section("Equation")).scalar("Exact solution");
    else
      section.fail("Value", "It is 'exact', but Equation/Exact solution is empty. Give one there.");
    boundary.coefficient = formulas.scalar("Coefficient");
    boundary.head = formulas.optional_scalar("Head");
    boundary.inflow = formulas.optional_scalar("Inflow");

    const std::string unused = "It has no effect with Type = " + section.text("Type") + ".";
    if ((boundary.type == BoundaryType::outflow || boundary.type == BoundaryType::periodic) &&
        boundary.value.constant() != 0.)
      settings.warnings.push_back(section.about("Value", unused));
    if (boundary.type != BoundaryType::robin && boundary.coefficient.constant() != 0.)
      settings.warnings.push_back(section.about("Coefficient", unused));
    return boundary;
  }

  Region<dim> read_region(const Section &section) const {
    const CoefficientReader<dim> formulas = formulas_of(section);
    Region<dim> region;
    region.name = section.name;
    region.parts = read_part_names(section);
    if (section.text("Where") != "1")
      region.where = [holds = formulas.where(/*has_normal=*/false)](
                         const dealii::Point<dim> &point) { return holds(point, {}); };
    region.diffusion_tensor = formulas.tensor("Diffusion");
    if (!region.diffusion_tensor)
      region.diffusion = formulas.optional_scalar("Diffusion");
    region.dispersivity = formulas.dispersivity();
    region.reaction = formulas.optional_scalar("Reaction");
    region.source = formulas.optional_scalar("Source");
    region.storage = formulas.optional_scalar("Storage");
    if (!section.text("Velocity").empty())
      region.velocity = formulas.velocity();
    region.initial_value = formulas.optional_scalar("Initial value");
    region.value = formulas.optional_scalar("Value");
    region.conductivity_tensor = formulas.tensor("Conductivity");
    if (!region.conductivity_tensor)
      region.conductivity = formulas.optional_scalar("Conductivity");
    region.recharge = formulas.optional_scalar("Recharge");
    region.specific_storage = formulas.optional_scalar("Specific storage");
    return region;
  }

  const Parameters &parameters;
  const Constants &constants;
  const FieldData &data;
  bool accepts_flat;
  ProblemSettings<dim> settings;
};

} // namespace

void declare_equation(Section &section) {
  section.describe(
      "`Storage du/dt - div(Diffusion grad u - Velocity u) + Reaction u = Source`, "
      "with formulas in `x`, `y`, in 3D `z`, `t`, `pi`, the constants, the tables and the arrays "
      "of the mesh.");
  section.declare("Diffusion", "1",
                  "One formula, at least 0, where 0 is the upwind limit; or the diagonal of a "
                  "tensor, `dxx; dyy`, in 3D with `dzz`; or all its entries row by row. A tensor "
                  "must be symmetric, with no negative eigenvalue.");
  section.declare(
      "Dispersivity", "",
      "`aL; aT`, in 3D also `aL; aT; aV`. Adds to the diffusion the speed times `aL` along the "
      "flow, times `aT` across it, and times `aV` vertically where the flow is level.");
  section.declare(
      "Velocity", "0; 0",
      "A component for each direction; `0; 0` is rest in 3D too. Matter moves along it.");
  section.declare("Velocity field", "",
                  "In place of `Velocity`: the name of a point or cell array of the mesh file.");
  section.declare("Potential", "",
                  "Adds the drift `-Diffusion grad(Potential)`, so that the equilibrium is "
                  "`exp(-Potential)`.");
  section.declare_choice("Incompressible", "auto", {"auto", "true", "false"},
                         "Whether the flows along edges are corrected to sum to zero at each "
                         "vertex. `auto` does so for `monotone` and `sharp` if the velocity is a "
                         "field or has no divergence.");
  section.declare_choice("Form", "conservative", {"conservative", "advective"},
                         "`advective` has `Velocity . grad u` in place of `div(Velocity u)`.");
  section.declare("Reaction", "0", "The rate of decay. A negative one voids the bounds.");
  section.declare("Source", "0", "What is produced per volume and time.");
  section.declare("Storage", "1", "The factor of `du/dt`, such as a porosity or a heat capacity.");
  section.declare("Exact solution", "", "When it is given, errors are reported.");
}

void declare_boundary(Section &section) {
  section.describe(
      "Any number of these, each with a one-word NAME. Where two overlap, the later "
      "one wins. Faces, in 2D edges, that none claims are outflow, or periodic if the mesh file "
      "pairs them.");
  section.declare(
      "Parts", "all",
      "Names or ids from the mesh file, with commas. Unless the file defines these names, `left`, "
      "`right`, `bottom` and `top` are the sides of the bounding box. In 3D, `front` and `back` "
      "are its sides in y, and `bottom` and `top` those in z, or the surfaces of `Layers`. Faces "
      "inside the domain take `dirichlet`, and `flux` as a source along them.");
  section.declare("Where", "1",
                  "Only the faces at whose midpoint this is not 0. `nx`, `ny` and in 3D `nz` are "
                  "the outward normal.");
  section.declare_choice(
      "Type", "dirichlet", {"dirichlet", "neumann", "robin", "flux", "outflow", "periodic", "open"},
      "`dirichlet`: `u = Value`. `neumann`: `Diffusion du/dn = Value`. `robin`: `Diffusion du/dn + "
      "Coefficient u = Value`. `flux`: `(Diffusion grad u - Velocity u) . n = Value`, which is "
      "what enters; 0 seals. `outflow`: what the flow carries out leaves, and nothing enters. "
      "`periodic`: joins the two `Parts`, of which each is the other moved along. `open`: the flow "
      "brings `Value` where it enters, and carries u out where it leaves.");
  section.declare("Value", "0", "A formula, or `exact` for `Equation/Exact solution`.");
  section.declare("Coefficient", "0", "Of `robin`.");
  section.declare(
      "Head", "",
      "With a `Flow`: the head on the faces. With neither this nor `Inflow`, no water passes.");
  section.declare("Inflow", "", "With a `Flow`: the water that enters per area and time.");
}

void declare_region(Section &section) {
  section.describe(
      "Any number of these, each with a one-word NAME, for other coefficients in some "
      "cells. Where two overlap, the later one wins.");
  section.declare("Parts", "all", "Names or ids of regions from the mesh file, with commas.");
  section.declare("Where", "1", "Only the cells at whose centroid this is not 0.");
  for (const std::string key : {"Diffusion", "Dispersivity", "Reaction", "Source", "Storage"})
    section.declare(key, "", "When it is empty, `Equation/" + key + "` holds.");
  section.declare("Velocity", "",
                  "When it is empty, `Equation/Velocity` or `Velocity field` holds.");
  section.declare("Initial value", "", "When it is empty, `Time/Initial value` holds.");
  section.declare("Value", "",
                  "When it is given, u is held at this value in the region and on its rim.");
  for (const std::string key : {"Conductivity", "Recharge", "Specific storage"})
    section.declare(key, "", "When it is empty, `Flow/" + key + "` holds.");
}

template <int dim>
ProblemSettings<dim> read_problem_settings(const Parameters &parameters, const Constants &constants,
                                           const FieldData &data) {
  return ProblemReader<dim>(parameters, constants, data, /*may_be_flat=*/false).read();
}

std::vector<std::string> check_problem_settings(const Parameters &parameters,
                                                const Constants &constants, const FieldData &data,
                                                std::optional<unsigned int> dimension) {
  if (dimension == 2U)
    return read_problem_settings<2>(parameters, constants, data).warnings;
  return ProblemReader<3>(parameters, constants, data, /*may_be_flat=*/!dimension).read().warnings;
}

template ProblemSettings<2> read_problem_settings(const Parameters &, const Constants &,
                                                  const FieldData &);
template ProblemSettings<3> read_problem_settings(const Parameters &, const Constants &,
                                                  const FieldData &);

} // namespace eave
