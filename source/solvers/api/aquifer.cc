#include "solvers/api/aquifer.h"

#include "problem/diffusion.h"
#include "schemes/water/darcy_water.h"
#include "schemes/water/head_problem.h"
#include "schemes/water/modflow_water.h"
#include "schemes/water/wells.h"
#include "solvers/api/fitted_velocity.h"
#include "solvers/flow/head_solver.h"

namespace eave {
namespace {

/// Darcy's law on a mesh.
class Aquifer : public WaterModel {
public:
  /// Solves at the start.
  explicit Aquifer(std::unique_ptr<const CellStages> given) : stages(std::move(given)) {
    const CellData &data = stages->data();
    const ControlVolumes &volumes = stages->volumes();
    system =
        std::make_unique<DiscreteSystem>(Scheme{stages->volumes().posed.method, volumes, data});
    WarningList found = system->warnings;
    {
      HeadSolver solver(*system, found);
      remembers = solver.stores();
      const Heads heads = first_heads(solver, found);
      if (const std::optional<Index> volume = solver.closed_volume(); volume && !remembers)
        notes.push_back("No Head reaches " + volumes.place_of(*volume) +
                        ", so the level of the head there is arbitrary.");
      darcy = std::make_unique<DarcyWater>(data, heads);
      first = darcy->water_of(heads, solver.equations(),
                              {data.traits.start_time, data.traits.start_time}, found);
    }
    elements = darcy->elements();
    warnings = found.texts();
    varies = remembers || data.traits.transport_varies || data.traits.load_varies ||
             data.traits.dirichlet_varies;
    if (varies) {
      signals = data.signals();
    } else {
      darcy.reset();
      system.reset();
      stages.reset();
    }
  }

  std::shared_ptr<const ElementChoice> elements;

  std::unique_ptr<WaterCourse> course() const override { return std::make_unique<Drawdown>(*this); }

private:
  class Drawdown : public WaterCourse {
  public:
    explicit Drawdown(const Aquifer &of_aquifer)
        : aquifer(of_aquifer), solver(*aquifer.system, known) {}

    std::shared_ptr<const Water> at_start(WarningList &warnings) override {
      const double time = solver.equations().time;
      return solver.stores() ? aquifer.darcy->water_of(solver.initial(), solver.equations(),
                                                       {time, time}, warnings)
                             : aquifer.first;
    }

    std::shared_ptr<const Water> advance(const std::shared_ptr<const Water> &before, double start,
                                         double step, WarningList &warnings) override {
      const Partition &partition = aquifer.stages->volumes().partition;
      Values head(partition.n_local());
      for_each_index(head.size(), [&](Index i) { head[i] = before->head[partition.global(i)]; });
      if (const std::optional<Heads> heads =
              solver.step(std::move(head), before == last, start, step, warnings))
        last =
            aquifer.darcy->water_of(*heads, solver.equations(), gauss_times(start, step), warnings);
      return last;
    }

  private:
    const Aquifer &aquifer;
    /// The aquifer has given these already.
    WarningList known;
    HeadSolver solver;
    std::shared_ptr<const Water> last;
  };

  /// A store can feed a pump that no steady state can.
  Heads first_heads(HeadSolver &solver, WarningList &found) {
    try {
      return solver.steady(found);
    } catch (const SolveError &error) {
      if (!remembers)
        throw;
      obstacle = error.what();
      return solver.initial();
    }
  }

  /// These three are null unless the water varies.
  std::unique_ptr<const CellStages> stages;
  std::unique_ptr<const DiscreteSystem> system;
  std::unique_ptr<const DarcyWater> darcy;
};

/// For the problem that finds the water of these wells, and has these fields.
template <int dim>
Hydraulics for_finding_water(const Problem<dim> &transport, const Fields &own,
                             const std::vector<WellSection> &wells) {
  Hydraulics hydraulics;
  std::copy_if(wells.begin(), wells.end(), std::back_inserter(hydraulics.wells),
               [](const WellSection &well) { return well.type == BoundaryType::open; });
  hydraulics.transport = std::make_shared<Fields>(transport);
  const bool varies =
      own.transport_depends_on_time() || own.source.depends_on_time() ||
      Fields::depend_on_time(own.section_value) ||
      std::any_of(hydraulics.wells.begin(), hydraulics.wells.end(),
                  [](const WellSection &well) { return well.amount.depends_on_time(); });
  // Triangles are flipped once, for one flow, and would not suit the dispersion of another.
  hydraulics.needs_cells = hydraulics.transport->has_cell_arrays() ||
                           (varies && !hydraulics.transport->dispersivity.empty());
  return hydraulics;
}

template <int dim>
void add_darcy_water(const Mesh<dim> &mesh, const Problem<dim> &problem, const Flow<dim> &flow,
                     const Communicator &communicator, Hydraulics &hydraulics) {
  const Problem<dim> of_head = problem_of_head(problem, flow);
  const Fields fields(of_head, /*is_of_head=*/true);
  std::optional<Markers> markers;
  const auto material_of = [&](Index cell) -> Material {
    if (!markers && !of_head.regions.empty())
      markers.emplace(MeshView(mesh), SectionRules(of_head));
    return markers ? markers->material(cell) : 0;
  };
  const Ground ground{fields, material_of, problem.start_time};
  place_wells(mesh, problem.wells, &ground, hydraulics);

  // To the head, the water of a well is a supply.
  Hydraulics for_head = for_finding_water(problem, fields, hydraulics.wells);
  for_head.is_of_head = true;
  for (WellSection &well : for_head.wells) {
    well.type = BoundaryType::flux;
    well.value = Field(Coefficient<dim>(), "");
  }
  const auto aquifer = std::make_shared<Aquifer>(std::make_unique<CellStages>(
      mesh, of_head, Discretization(), std::move(for_head), communicator));
  hydraulics.elements = aquifer->elements;
  hydraulics.water = aquifer;
}

template <int dim>
void fit_velocity_to_wells(const Mesh<dim> &mesh, const Problem<dim> &problem,
                           const Communicator &communicator, Hydraulics &hydraulics) {
  if (hydraulics.wells.empty() || hydraulics.wells[0].type != BoundaryType::open ||
      problem.incompressible == Incompressible::no || problem.potential)
    return;
  const Problem<dim> plain = problem_of_velocity(problem);
  add_fitted_velocity(
      std::make_unique<CellStages>(mesh, plain, Discretization(),
                                   for_finding_water(problem, Fields(plain), hydraulics.wells),
                                   communicator),
      hydraulics);
}

} // namespace

template <int dim>
Hydraulics find_hydraulics(const Mesh<dim> &mesh, const Problem<dim> &problem,
                           const Discretization &discretization, const Communicator &communicator) {
  require_consistent_water(problem, find_method(discretization.method));
  Hydraulics hydraulics;
  if (problem.flow && !problem.flow->modflow) {
    add_darcy_water(mesh, problem, *problem.flow, communicator, hydraulics);
    return hydraulics;
  }
  communicator.collectively([&] {
    if (problem.flow && problem.flow->modflow) {
      if constexpr (dim == 3)
        add_modflow_water(mesh, problem, *problem.flow->modflow, hydraulics);
      else
        throw InputError(
            "Flow/MODFLOW budget needs the mesh of its grid, which is in 3D. Set Mesh/File to the "
            ".grb file.");
    }
    place_wells(mesh, problem.wells, nullptr, hydraulics);
  });
  if (!problem.flow && find_method(discretization.method).guaranteed())
    fit_velocity_to_wells(mesh, problem, communicator, hydraulics);
  return hydraulics;
}

template Hydraulics find_hydraulics(const Mesh<2> &, const Problem<2> &, const Discretization &,
                                    const Communicator &);
template Hydraulics find_hydraulics(const Mesh<3> &, const Problem<3> &, const Discretization &,
                                    const Communicator &);

} // namespace eave
