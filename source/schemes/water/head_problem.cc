#include "schemes/water/head_problem.h"

#include "base/words.h"

#include <set>

namespace eave {
namespace {

template <int dim>
void require_consistent_wells(const Problem<dim> &problem, const Method &method) {
  const bool has_budget = problem.flow && problem.flow->modflow;
  std::set<std::string> names;
  for (const Well<dim> &well : problem.wells) {
    const std::string title = "Well " + well.name;
    const bool has_rate = well.rate.constant() != 0.;
    if (!names.insert(well.name).second)
      throw InputError(title + " is there twice. Give each well a name of its own.");
    if (well.position.empty() && !has_budget)
      throw InputError(title + "/Position is empty. Give a point, or the two ends of a screen.");
    if (has_rate && has_budget)
      throw InputError(
          title + "/Rate cannot change the flows of a MODFLOW budget. Add the well to that model.");
    if (well.position.empty() && well.supply.constant() != 0.)
      throw InputError(title +
                       "/Supply needs a Position. A package of the budget takes only a Value.");
    if (has_rate && !method.is_edge_method())
      throw InputError(title + "/Rate needs flows along edges, which " + in_quotes(method.name) +
                       " does not have. Choose 'monotone' or 'sharp', or give a Supply.");
  }
}

/// The path of a key that only Darcy's law reads, or nothing if none is set.
template <int dim>
std::string key_of_darcy(const Problem<dim> &problem) {
  for (const Boundary<dim> &boundary : problem.boundaries)
    if (boundary.head || boundary.inflow)
      return "Boundary " + boundary.name + (boundary.head ? "/Head" : "/Inflow");
  for (const Region<dim> &region : problem.regions)
    if (region.conductivity || region.conductivity_tensor || region.recharge ||
        region.specific_storage)
      return "Region " + region.name +
             (region.recharge           ? "/Recharge"
              : region.specific_storage ? "/Specific storage"
                                        : "/Conductivity");
  return {};
}

/// The same for one that gives the velocity.
template <int dim>
std::string key_of_velocity(const Problem<dim> &problem) {
  if (!problem.sampled_velocity.empty() || !problem.cell_velocity.empty())
    return "Equation/Velocity field";
  for (const Region<dim> &region : problem.regions)
    if (region.velocity)
      return "Region " + region.name + "/Velocity";
  return problem.velocity.constant() != dealii::Tensor<1, dim>() ? "Equation/Velocity" : "";
}

} // namespace

template <int dim>
void require_consistent_water(const Problem<dim> &problem, const Method &method) {
  require_consistent_wells(problem, method);
  if (const std::string key = key_of_darcy(problem);
      !key.empty() && (!problem.flow || problem.flow->modflow))
    throw InputError(
        key + (problem.flow ? " cannot change the flows of a MODFLOW budget. Remove it."
                            : " needs a flow to be solved. Set Flow/Conductivity, or remove it."));
  if (!problem.flow)
    return;
  if (const std::string key = key_of_velocity(problem); !key.empty())
    throw InputError(key +
                     " is set, but the section Flow makes the velocity. Keep one of the two.");
  if (!method.guaranteed())
    throw InputError(
        "Discretization/Method: A Flow serves 'monotone' and 'sharp', and not " +
        in_quotes(method.name) +
        ". For that, take the array 'velocity' of their solution.vtu as the Velocity field.");
  const auto disperses = [](const auto &data) { return data.dispersivity.has_value(); };
  if (problem.potential && (disperses(problem) ||
                            std::any_of(problem.regions.begin(), problem.regions.end(), disperses)))
    throw InputError(
        "Equation/Potential does not go with a Flow and a Dispersivity at once. Remove one of the "
        "three.");
  for (const Boundary<dim> &boundary : problem.boundaries)
    if (boundary.head && boundary.inflow)
      throw InputError("Boundary " + boundary.name +
                       "/Inflow is set beside its Head. Keep one of the two.");
    else if ((boundary.head || boundary.inflow) && boundary.type == BoundaryType::periodic)
      throw InputError("Boundary " + boundary.name +
                       " is periodic for the water too, and takes no Head or Inflow.");
}

template <int dim>
Problem<dim> problem_of_head(const Problem<dim> &problem, const Flow<dim> &flow) {
  Problem<dim> of_head;
  of_head.diffusion = flow.conductivity;
  of_head.diffusion_tensor = flow.conductivity_tensor;
  of_head.source = flow.recharge;
  of_head.storage = flow.specific_storage;
  of_head.initial_value = flow.initial_head;
  of_head.coordinates = problem.coordinates;
  of_head.start_time = problem.start_time;
  for (const Boundary<dim> &boundary : problem.boundaries) {
    // Of the types that pass no water, `flux` applies inside the domain as `dirichlet` does.
    const BoundaryType type = boundary.head ? BoundaryType::dirichlet
                              : boundary.inflow || boundary.type == BoundaryType::dirichlet ||
                                      boundary.type == BoundaryType::flux
                                  ? BoundaryType::flux
                              : boundary.type == BoundaryType::periodic ? BoundaryType::periodic
                                                                        : BoundaryType::outflow;
    of_head.boundaries.push_back({boundary.name, type,
                                  boundary.head.value_or(boundary.inflow.value_or(0.)),
                                  boundary.parts, 0., boundary.where});
  }
  for (const Region<dim> &region : problem.regions) {
    Region<dim> &added = of_head.regions.emplace_back(
        Region<dim>{region.name, region.parts, region.where, region.conductivity});
    added.diffusion_tensor = region.conductivity_tensor;
    added.source = region.recharge;
    added.storage = region.specific_storage;
  }
  return of_head;
}

template <int dim>
Problem<dim> problem_of_velocity(const Problem<dim> &problem) {
  Problem<dim> plain{1., problem.velocity, problem.sampled_velocity, {}, problem.incompressible};
  plain.cell_velocity = problem.cell_velocity;
  plain.coordinates = problem.coordinates;
  plain.start_time = problem.start_time;
  plain.boundaries = problem.boundaries;
  for (Boundary<dim> &boundary : plain.boundaries) {
    // Only that of a flux tells of the water: 0 seals.
    boundary.value = boundary.type == BoundaryType::flux ? boundary.value : 0.;
    boundary.coefficient = 0.;
  }
  for (const Region<dim> &region : problem.regions)
    plain.regions.emplace_back(Region<dim>{region.name, region.parts, region.where}).velocity =
        region.velocity;
  return plain;
}

template Problem<2> problem_of_velocity(const Problem<2> &);
template Problem<3> problem_of_velocity(const Problem<3> &);
template void require_consistent_water(const Problem<2> &, const Method &);
template void require_consistent_water(const Problem<3> &, const Method &);
template Problem<2> problem_of_head(const Problem<2> &, const Flow<2> &);
template Problem<3> problem_of_head(const Problem<3> &, const Flow<3> &);

} // namespace eave
