#include "schemes/data/planar_data.h"
#include "solvers/api/aquifer.h"
#include "solvers/api/stages.h"

namespace eave {
namespace {

/// Whether Voronoi cells cannot serve.
bool needs_hat_functions(const Problem<2> &problem, const std::string &method) {
  const Fields fields(problem);
  return !fields.is_isotropic() || (find_method(method).guaranteed() && fields.has_cell_arrays());
}

template <int dim>
std::unique_ptr<const Producer> make_producer(const Mesh<dim> &mesh, const Problem<dim> &problem,
                                              const Discretization &discretization,
                                              const Communicator &communicator) {
  Hydraulics hydraulics = find_hydraulics(mesh, problem, discretization, communicator);
  if constexpr (dim == 2)
    if (!hydraulics.water && !needs_hat_functions(problem, discretization.method))
      return std::make_unique<Stages<Domain, DualMesh, PlanarVolumes, PlanarData>>(
          mesh, problem, discretization, std::move(hydraulics), communicator);
  return std::make_unique<CellStages>(mesh, problem, discretization, std::move(hydraulics),
                                      communicator);
}

/// For each volume its number among the unknowns, or `invalid_index`.
std::vector<Index> number_unknowns(const ControlVolumes &volumes) {
  std::vector<Index> unknowns(volumes.partition.n_global());
  for (const DirichletVolume &held : volumes.dirichlet)
    unknowns[held.volume] = invalid_index;
  Index next = 0;
  for (Index &unknown : unknowns)
    if (unknown != invalid_index)
      unknown = next++;
  return unknowns;
}

/// For each vertex of the mesh, the entry of its volume.
template <typename Entry>
std::vector<Entry> at_mesh_vertices(const SystemData &data, const std::vector<Entry> &of_volumes) {
  std::vector<Entry> entries(data.posed.view.n_vertices());
  for (Index vertex = 0; vertex < entries.size(); ++vertex)
    entries[vertex] = of_volumes[data.volumes.join.volume_of(vertex)];
  return entries;
}

} // namespace

template <int dim>
System<dim>::Implementation::Implementation(const Mesh<dim> &of_mesh,
                                            const Problem<dim> &of_problem,
                                            const Discretization &discretization,
                                            MPI_Comm communicator)
    : SystemData(make_producer(of_mesh, of_problem, discretization, Communicator(communicator))),
      mesh(of_mesh),
      problem(of_problem) {}

SystemData::SystemData(std::unique_ptr<const Producer> given)
    : producer(std::move(given)),
      volumes(producer->volumes()),
      posed(volumes.posed),
      discrete({posed.method, volumes, producer->data()}),
      notes(posed.notes),
      warnings(posed.warnings) {
  notes.insert(notes.end(), discrete.notes.begin(), discrete.notes.end());
  warnings.insert(warnings.end(), discrete.warnings.texts().begin(),
                  discrete.warnings.texts().end());
}

template <int dim>
System<dim>::System(const Mesh<dim> &mesh, const Problem<dim> &problem,
                    const Discretization &discretization, MPI_Comm communicator)
    : shared(std::make_shared<Implementation>(mesh, problem, discretization, communicator)) {}

template <int dim>
const Mesh<dim> &System<dim>::mesh() const {
  return shared->mesh;
}

template <int dim>
const Problem<dim> &System<dim>::problem() const {
  return shared->problem;
}

template <int dim>
const Discretization &System<dim>::discretization() const {
  return shared->posed.discretization;
}

template <int dim>
Index System<dim>::n_unknowns() const {
  return shared->volumes.partition.n_global() - shared->volumes.dirichlet.size();
}

template <int dim>
Index System<dim>::n_added_vertices() const {
  return shared->posed.added.size();
}

template <int dim>
std::vector<Index> System<dim>::unknown_vertices() const {
  const std::vector<Index> unknowns = number_unknowns(shared->volumes);
  std::vector<Index> vertices;
  for (Index volume = 0; volume < unknowns.size(); ++volume)
    if (unknowns[volume] != invalid_index)
      vertices.push_back(shared->volumes.join.vertex_of(volume));
  return vertices;
}

template <int dim>
std::vector<Index> System<dim>::vertex_unknowns() const {
  return at_mesh_vertices(*shared, number_unknowns(shared->volumes));
}

template <int dim>
std::vector<double> System<dim>::dirichlet_values() const {
  return at_mesh_vertices(*shared, shared->volumes.partition.gather(shared->discrete.start));
}

template <int dim>
const std::vector<std::string> &System<dim>::notes() const {
  return shared->notes;
}

template <int dim>
const std::vector<std::string> &System<dim>::warnings() const {
  return shared->warnings;
}

template <int dim>
double System<dim>::preparation_seconds() const {
  return shared->producer->preparation_seconds();
}

template <int dim>
void System<dim>::for_each_row(const std::function<void(const Row &)> &visit) const {
  const ControlVolumes &volumes = shared->volumes;
  const Operator &matrix = shared->discrete.equations.transport;
  const std::vector<Index> unknowns = number_unknowns(volumes);
  std::vector<std::pair<Index, double>> pairs;
  std::vector<Index> columns;
  std::vector<double> entries;
  for (Index volume = 0; volume < unknowns.size(); ++volume) {
    const Index i = volumes.partition.local(volume);
    if (unknowns[volume] == invalid_index || i >= matrix.n_rows())
      continue;
    double right_hand_side = shared->discrete.equations.load[i];
    pairs.assign(1, {unknowns[volume], matrix.diagonal_entry(i)});
    matrix.for_each_coupling(i, [&](Index j, double entry) {
      if (volumes.fixed[j] != 0)
        right_hand_side -= entry * shared->discrete.start[j];
      else
        pairs.emplace_back(unknowns[volumes.partition.global(j)], entry);
    });
    std::sort(pairs.begin(), pairs.end());
    columns.clear();
    entries.clear();
    for (const auto &[column, entry] : pairs) {
      columns.push_back(column);
      entries.push_back(entry);
    }
    visit({unknowns[volume], columns, entries, right_hand_side});
  }
}

template class System<2>;
template class System<3>;

} // namespace eave
