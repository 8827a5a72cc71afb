#include <eave/diagnostics/fields.h>
#include <eave/schemes/bernoulli.h>

#include "diagnostics/planar_fields.h"
#include "problem/diffusion.h"
#include "schemes/cells/cell_diffusion.h"
#include "schemes/cells/element_shape.h"
#include "schemes/weights/planar_volumes.h"
#include "solvers/api/system_data.h"

namespace eave {
namespace {

/// Enough for a few jumps on an edge.
constexpr Effort effort_on_edges{15};

/// The coefficients of transport on one cell of the mesh at a time.
class CellCoefficients {
public:
  CellCoefficients(const PosedProblem &of_problem, const Solution &solution)
      : posed(of_problem),
        time(solution.time),
        of_water(solution.flow            ? &solution.flow->velocity
                 : posed.hydraulics.water ? &posed.hydraulics.water->first->cell_velocities
                                          : nullptr) {}

  void reinit(Index number) {
    cell = number;
    material = posed.material_of(cell);
    shape.locate(posed.view, cell);
    const bool by_cell =
        posed.is_sampled(material) && !posed.cell_velocity.empty() && posed.method.guaranteed();
    velocity = of_water != nullptr ? (*of_water)[cell]
               : by_cell           ? posed.cell_velocity[cell]
                         : posed.mean_velocity(posed.view.cell(cell), shape.centre, material, time);
    diffusion = total_diffusion(posed.fields, material, shape.centre, velocity, time);
    potentials.clear();
    for (const Index vertex : posed.view.cell(cell))
      potentials.push_back(posed.fields.potential.empty()
                               ? 0
                               : posed.fields.potential[0](posed.view.vertex(vertex), time));
  }

  // A tensor would turn the error of an upwind value along the flow, and magnify it. So its
  // velocity stays out of the fitted flux.
  SpaceVector flux(const dealii::Vector<double> &u, bool may_be_rough) const {
    const auto corners = posed.view.cell(cell);
    const bool is_scalar = posed.fields.is_isotropic();
    const double size = trace(diffusion) / shape.dimension;
    const SpaceVector fitted = fit_to_edges([&](unsigned int a, unsigned int b,
                                                const SpaceVector &edge) {
      double conductance = may_be_rough ? size_along(a, b, size) : size;
      const double flow =
          (is_scalar ? velocity * edge : 0) + conductance * (potentials[a] - potentials[b]);
      if (flow != 0)
        conductance *= bernoulli(std::abs(flow) / conductance);
      return conductance * (u[corners[a]] - u[corners[b]]) + flow * u[corners[flow > 0 ? a : b]];
    });
    if (is_scalar)
      return fitted;
    double mean = 0;
    for (const Index vertex : corners)
      mean += u[vertex] / corners.size();
    return mean * velocity + (size > 0 ? diffusion * fitted / size : SpaceVector());
  }

  double peclet_number() const {
    SpaceVector wind = velocity;
    if (!posed.fields.potential.empty())
      wind += diffusion * fit_to_edges([&](unsigned int a, unsigned int b, const SpaceVector &) {
                return potentials[a] - potentials[b];
              });
    const double speed = wind.norm();
    if (speed == 0)
      return 0;
    wind /= speed;
    return std::min<double>(
        speed * posed.view.diameter(cell) / (2 * std::abs(wind * diffusion * wind)),
        std::numeric_limits<float>::max());
  }

private:
  /// The vector whose products with the edges are nearest to `along(a, b, edge)`.
  template <typename Along>
  SpaceVector fit_to_edges(const Along &along) const {
    SpaceTensor moment;
    SpaceVector sum;
    shape.for_each_edge([&](unsigned int a, unsigned int b) {
      const SpaceVector edge = shape.offsets[b] - shape.offsets[a];
      moment += outer_product(edge, edge);
      sum += along(a, b, edge) * edge;
    });
    const double size = trace(moment);
    moment[2][2] += shape.dimension == 2 ? size : 0;
    return invert(moment / size) * sum / size;
  }

  double size_along(unsigned int a, unsigned int b, double size) const {
    const Simplex edge{2,
                       {at_time(shape.centre + shape.offsets[a], time),
                        at_time(shape.centre + shape.offsets[b], time)},
                       at_time(shape.centre, time)};
    const auto found = diffusion_between(
        posed.fields, material, dispersion(posed.fields, material, shape.centre, velocity, time),
        edge, effort_on_edges);
    const SpaceVector way = shape.offsets[b] - shape.offsets[a];
    if (!found || found->is_smooth)
      return size;
    return found->harmonic *
           (way * diffusion * way > 0 ? size * way.norm_square() / (way * diffusion * way) : 1);
  }

  const PosedProblem &posed;
  const double time;
  const std::vector<SpaceVector> *const of_water;
  Index cell = 0;
  Material material = 0;
  ElementShape shape;
  SpaceVector velocity;
  SpaceTensor diffusion;
  std::vector<double> potentials;
};

template <typename OfCell>
auto for_each_cell(const PosedProblem &posed, const Solution &solution, const OfCell &of_cell) {
  if (solution.flow && solution.flow->velocity.size() != posed.view.n_cells())
    throw InputError(
        "The solution's flow belongs to another mesh than that of the system given with it.");
  std::vector<std::invoke_result_t<OfCell, const CellCoefficients &>> values(posed.view.n_cells());
  for_chunks(values.size(), [&](Index begin, Index end) {
    CellCoefficients coefficients(posed, solution);
    for (Index cell = begin; cell < end; ++cell) {
      coefficients.reinit(cell);
      values[cell] = of_cell(coefficients);
    }
  });
  return values;
}

/// The stages of a plane mesh with a scalar diffusion, or null.
const Domain *planar_domain(const SystemData &data) {
  const auto *const volumes = dynamic_cast<const PlanarVolumes *>(&data.volumes);
  return volumes != nullptr ? &volumes->domain : nullptr;
}

} // namespace

template <int dim>
std::vector<dealii::Tensor<1, dim>> compute_flux(const System<dim> &system,
                                                 const Solution &solution) {
  if (solution.values.size() != system.mesh().n_vertices())
    throw InputError("The solution belongs to another mesh than that of the system given with it.");
  if constexpr (dim == 2)
    if (const Domain *const domain = planar_domain(system.implementation()))
      return planar_flux(*domain, solution);
  const PosedProblem &posed = system.implementation().posed;
  std::vector<const RegionFields *> lists = posed.fields.of_diffusion();
  const auto is_even_in_cells = [](const RegionFields *list) {
    return std::all_of(list->begin(), list->end(), [](const Field &field) {
      return !field.depends_on_space() || field.is_by_cells();
    });
  };
  lists.erase(std::remove_if(lists.begin(), lists.end(), is_even_in_cells), lists.end());
  const bool may_be_rough = posed.method.is_edge_method() &&
                            (has_functions(lists) ||
                             screen_domain(posed, lists, solution.time).worst > resolved_roughness);
  return for_each_cell(posed, solution,
                       [&](const CellCoefficients &cell) -> dealii::Tensor<1, dim> {
                         return in_dimension<dim>(cell.flux(solution.values, may_be_rough));
                       });
}

template <int dim>
std::vector<double> compute_peclet_numbers(const System<dim> &system, const Solution &solution) {
  if (const Domain *const domain = planar_domain(system.implementation()))
    return planar_peclet_numbers(*domain, solution.time);
  return for_each_cell(system.implementation().posed, solution,
                       std::mem_fn(&CellCoefficients::peclet_number));
}

template <int dim>
std::vector<double> compute_peclet_numbers(const System<dim> &system, double time) {
  Solution at_time;
  at_time.time = time;
  return compute_peclet_numbers(system, at_time);
}

template std::vector<dealii::Tensor<1, 2>> compute_flux(const System<2> &, const Solution &);
template std::vector<dealii::Tensor<1, 3>> compute_flux(const System<3> &, const Solution &);
template std::vector<double> compute_peclet_numbers(const System<2> &, const Solution &);
template std::vector<double> compute_peclet_numbers(const System<3> &, const Solution &);
template std::vector<double> compute_peclet_numbers(const System<2> &, double);
template std::vector<double> compute_peclet_numbers(const System<3> &, double);

} // namespace eave
