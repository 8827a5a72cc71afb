#include "schemes/posed/vertex_volumes.h"

#include "base/disjoint_sets.h"
#include "base/parallel.h"

namespace eave {

VertexVolumes::VertexVolumes(const VertexGraph &of_vertices, const PeriodicJoin &of_images)
    : ControlVolumes(of_images.graph()),
      posed(of_vertices.posed),
      vertices(of_vertices),
      join(of_images) {
  measures = join.sum_rows(vertices.measures);
  n_elements = posed.elements.size();
  const auto [lower, upper] = posed.view.bounding_box();
  extent = std::max({upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]});

  for (const SectionRule &section : posed.rules.boundaries)
    sections.push_back({section.name, section.type});
  for (const Material held : posed.markers.held_regions)
    sections.push_back({posed.rules.regions[held - 1].name, BoundaryType::dirichlet});
  if (posed.markers.n_unclaimed_faces() > 0)
    sections.push_back({"other", BoundaryType::outflow, true});

  fixed.assign(partition.n_local(), 0);
  for (const auto &[vertex, section] : posed.dirichlet) {
    dirichlet.push_back({join.volume_of(vertex), section});
    if (const Index i = partition.local(join.volume_of(vertex)); i != invalid_index)
      fixed[i] = 1;
  }
}

void VertexVolumes::add_facet(Index face, const MeshFace &corners,
                              const std::vector<double> &areas) {
  const std::size_t n = corners.vertices.size();
  AssertDimension(areas.size(), n);
  const SpacePoint first = posed.position(corners.vertices[0]);
  const SpaceVector area = posed.view.area_vector(posed.marked_face(face));
  BoundaryFacet facet{corners, boundary.size(), first, area.norm() > 0 ? area / area.norm() : area,
                      posed.markers.face_roles[face] == Markers::Role::interior};
  for (std::size_t k = 0; k < n; ++k) {
    facet.middle += (posed.position(corners.vertices[k]) - first) / static_cast<double>(n);
    boundary.push_back(
        {join.volume_of(corners.vertices[k]), posed.markers.face_sections[face], face, areas[k]});
    facet_numbers.push_back(facets.size());
  }
  facets.push_back(std::move(facet));
}

void VertexVolumes::add_wells() {
  for (const WellSection &well : posed.hydraulics.wells) {
    for (const Intake &intake : well.intakes)
      boundary.push_back({join.volume_of(intake.vertex), static_cast<Index>(sections.size()),
                          invalid_index, intake.share * well.area});
    sections.push_back({well.name, well.type, false, true});
  }
}

Simplex VertexVolumes::simplex_of(const BoundaryFacet &facet, unsigned int k, double time) const {
  const auto corner = [&](unsigned int n) {
    return at_time(posed.position(facet.vertices[n % facet.vertices.size()]), time);
  };
  return {posed.view.dimension,
          {corner(k), corner(k + 1),
           facet.vertices.size() == 3 ? corner(k + 2) : at_time(facet.middle, time)}};
}

SpaceVector VertexVolumes::edge(Index i, Index link) const {
  const auto [row, original] = join.origin(i, link);
  return vertices.edge(row, original);
}

SpaceVector VertexVolumes::normal(std::size_t piece) const {
  return piece >= n_facet_pieces() || facet_of(piece).is_interior ? SpaceVector()
                                                                  : facet_of(piece).normal;
}

SpacePoint VertexVolumes::middle_of(Index k) const {
  const auto corners = posed.elements.vertices[k];
  const SpacePoint first = posed.local_position(corners[0]);
  SpaceVector sum;
  for (const Index i : corners)
    sum += posed.local_position(i) - first;
  return first + sum / static_cast<double>(corners.size());
}

std::array<Index, 2> VertexVolumes::ends_of(Index i, Index link) const {
  const auto [row, original] = join.origin(i, link);
  return {posed.partition.global(row), posed.partition.global(vertices.graph.neighbors[original])};
}

Index VertexVolumes::link_in(Index k, unsigned int from, unsigned int to) const {
  Assert(posed.method.limited(), dealii::ExcMessage("The graph must have all pairs of corners."));
  const auto corners = posed.elements.vertices[k];
  return corners[from] < vertices.graph.n_rows()
             ? join.joined_link(
                   vertices.graph.find(corners[from], corners[to], posed.elements.material(k)))
             : invalid_index;
}

std::vector<Index> VertexVolumes::components() const {
  const MeshView &mesh = posed.view;
  DisjointSets sets(partition.n_global());
  for (Index cell = 0; cell < mesh.n_cells(); ++cell)
    for (const Index vertex : mesh.cell(cell))
      sets.unite(join.volume_of(mesh.cell(cell)[0]), join.volume_of(vertex));
  for (Index k = 0; k < posed.added.size(); ++k)
    sets.unite(join.volume_of(mesh.n_vertices() + k), join.volume_of(posed.added[k].first));
  std::vector<Index> lowest(partition.n_global());
  for (Index volume = 0; volume < lowest.size(); ++volume)
    lowest[volume] = sets.find(volume);
  return lowest;
}

std::string VertexVolumes::place_of(Index volume) const {
  return posed.view.place(posed.position(join.vertex_of(volume)));
}

std::string VertexVolumes::place_of_face(Index face) const {
  return posed.view.place(posed.view.middle(posed.marked_face(face)));
}

void VertexVolumes::export_values(const std::vector<double> &u, dealii::Vector<double> &values,
                                  dealii::Vector<double> &added_values) const {
  AssertDimension(u.size(), partition.n_global());
  const Index n = posed.view.n_vertices();
  values.reinit(n, true);
  added_values.reinit(posed.added.size(), true);
  for_each_index(posed.partition.n_global(), [&](Index vertex) {
    (vertex < n ? values[vertex] : added_values[vertex - n]) = u[join.volume_of(vertex)];
  });
}

Values VertexVolumes::from_vertices(const std::function<double(Index)> &value) const {
  Values values(posed.partition.n_owned());
  for_each_index(values.size(), [&](Index i) {
    values[i] = posed.fixed[i] == 0 ? value(posed.partition.global(i)) : 0;
  });
  return join.average_rows(std::move(values), vertices.measures);
}

} // namespace eave
