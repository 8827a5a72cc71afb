#include "schemes/posed/posed_problem.h"

#include "base/disjoint_sets.h"
#include "base/parallel.h"
#include "base/words.h"
#include "problem/velocity_array.h"
#include "schemes/posed/distribute.h"

#include <map>

namespace eave {

template <int dim>
PosedProblem::PosedProblem(const Mesh<dim> &mesh, const Problem<dim> &problem,
                           Discretization choice, Hydraulics of_water)
    : view(mesh),
      discretization(std::move(choice)),
      method(find_method(discretization.method)),
      hydraulics(std::move(of_water)),
      fields(problem, hydraulics.is_of_head),
      rules(problem),
      markers(view, rules),
      form(problem.form),
      incompressible(problem.incompressible),
      start_time(problem.start_time),
      has_region_velocity(
          std::any_of(problem.regions.begin(), problem.regions.end(),
                      [](const Region<dim> &region) { return region.velocity.has_value(); })),
      sampled_velocity(in_dimension<3>(problem.sampled_velocity)),
      cell_velocity(in_dimension<3>(problem.cell_velocity)),
      materials(markers.cell_materials),
      notes(markers.notes),
      warnings(markers.warnings) {
  if (!std::isfinite(start_time))
    throw InputError("Time/Start must be finite.");
  check_velocity();
  warnings.insert(warnings.end(), hydraulics.warnings.begin(), hydraulics.warnings.end());
  if (const WaterModel *water = hydraulics.water.get()) {
    notes.insert(notes.end(), water->notes.begin(), water->notes.end());
    warnings.insert(warnings.end(), water->warnings.begin(), water->warnings.end());
  }
  if (const Index n = markers.n_unclaimed_faces(); n > 0)
    notes.push_back(
        counted(n, "boundary " + view.face_word()) + " that no Boundary section claims " +
        (n == 1 ? "is" : "are") +
        (hydraulics.water && !hydraulics.water->may_circulate ? " closed." : " outflow."));
  find_images();
  find_dirichlet_vertices();
}

void PosedProblem::check_velocity() {
  if (!method.is_edge_method() && incompressible == Incompressible::yes)
    throw InputError(
        "Equation/Incompressible = true corrects the flows along edges, which " +
        in_quotes(method.name) +
        " does not have. Set it to auto, or choose an edge method such as 'monotone'.");
  if (const std::size_t n = cell_velocity.size(); n > 0 && n != view.n_cells())
    throw InputError("The velocity by cells has " + counted(n, "value") + ", but the mesh has " +
                     counted(view.n_cells(), "cell") + ".");
  if (!cell_velocity.empty())
    sampled_velocity = vertex_means(view, cell_velocity);
  if (const std::size_t n = sampled_velocity.size(); n > 0 && n != view.n_vertices())
    throw InputError("The sampled velocity has " + counted(n, "value") + ", but the mesh has " +
                     counted(view.n_vertices(), "vertex", "vertices") + ".");
  for (Index vertex = 0; vertex < sampled_velocity.size(); ++vertex)
    if (const SpaceVector &sample = sampled_velocity[vertex];
        !std::isfinite(sample[0] + sample[1] + sample[2]))
      throw InputError("The sampled velocity is not finite at " + view.place(view.vertex(vertex)) +
                       ".");
}

std::vector<const RegionFields *> PosedProblem::shaping_fields() const {
  std::vector<const RegionFields *> lists = fields.of_transport();
  if (const Fields *transport = hydraulics.transport.get()) {
    const std::vector<const RegionFields *> more = transport->of_diffusion();
    lists.insert(lists.end(), more.begin(), more.end());
  }
  return lists;
}

bool PosedProblem::has_velocity() const {
  return hydraulics.water || has_sampled_velocity() || has_region_velocity ||
         std::any_of(fields.velocity.begin(), fields.velocity.end(),
                     [](const RegionFields &component) { return !component[0].is_zero(); });
}

void PosedProblem::find_images() {
  if (markers.periodic_faces.empty())
    return;
  const FaceMatcher matcher(view);
  DisjointSets sets(view.n_vertices());
  images.shortest_period = diameter();
  for (const FacePair &pair : markers.periodic_faces) {
    for (const auto &[vertex, image] : matcher.vertex_pairs(pair))
      sets.unite(vertex, image);
    images.shortest_period = std::min(images.shortest_period, matcher.translation(pair).norm());
  }
  images.lowest.resize(view.n_vertices());
  for (Index vertex = 0; vertex < view.n_vertices(); ++vertex)
    images.lowest[vertex] = sets.find(vertex);
}

void PosedProblem::find_dirichlet_vertices() {
  const auto lowest = [&](Index vertex) {
    return images.lowest.empty() ? vertex : images.lowest[vertex];
  };
  // The latest section wins, and within it the lowest image.
  std::map<Index, DirichletVertex> winners;
  const auto claim = [&](const auto &vertices, Index section) {
    for (const Index vertex : vertices) {
      const DirichletVertex candidate{vertex, section};
      DirichletVertex &winner = winners.try_emplace(lowest(vertex), candidate).first->second;
      if (std::pair(candidate.section, winner.vertex) > std::pair(winner.section, vertex))
        winner = candidate;
    }
  };
  for (Index k = 0; k < markers.face_sections.size(); ++k)
    if (markers.type_of_face(k) == BoundaryType::dirichlet)
      claim(marked_face(k).vertices, markers.face_sections[k]);
  const std::vector<Material> &held = markers.held_regions;
  for (Index cell = 0; !held.empty() && cell < view.n_cells(); ++cell)
    if (const auto region = std::find(held.begin(), held.end(), markers.material(cell));
        region != held.end())
      claim(view.cell(cell), rules.boundaries.size() + (region - held.begin()));

  is_fixed.resize(view.n_vertices());
  for (const auto &[vertex, winner] : winners) {
    dirichlet.push_back(winner);
    is_fixed[vertex] = true;
  }
  for (Index vertex = 0; vertex < images.lowest.size(); ++vertex)
    is_fixed[vertex] = is_fixed[images.lowest[vertex]];
}

void PosedProblem::share_among(const Communicator &ranks) {
  partition = distribute(ranks,
                         {static_cast<Index>(view.n_vertices() + added.size()), view.dimension,
                          [this](Index vertex) { return position(vertex); }},
                         images.lowest, elements);
  fixed.resize(partition.n_local());
  for_each_index(fixed.size(), [&](Index i) {
    fixed[i] = partition.global(i) < is_fixed.size() && is_fixed[partition.global(i)] ? 1 : 0;
  });
}

template PosedProblem::PosedProblem(const Mesh<2> &, const Problem<2> &, Discretization,
                                    Hydraulics);
template PosedProblem::PosedProblem(const Mesh<3> &, const Problem<3> &, Discretization,
                                    Hydraulics);

} // namespace eave
