#include <eave/base/errors.h>
#include <eave/mesh/deal_ii.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <map>

namespace eave {
namespace {

/// Adds the vertices along a face, hanging ones too, from its end `start` and without the other
/// end, which it returns.
Index walk_along_face(const dealii::Triangulation<2>::face_iterator &face, Index start,
                      std::vector<Index> &outline) {
  const unsigned int near = face->vertex_index(0) == start ? 0 : 1;
  if (face->has_children())
    return walk_along_face(face->child(1 - near),
                           walk_along_face(face->child(near), start, outline), outline);
  outline.push_back(start);
  return face->vertex_index(1 - near);
}

template <typename Member>
std::vector<Group<Member>> groups_with_ids(std::map<long, std::vector<Member>> members_by_id) {
  std::vector<Group<Member>> groups;
  groups.reserve(members_by_id.size());
  for (auto &[id, members] : members_by_id)
    groups.push_back({"", id, std::move(members)});
  return groups;
}

} // namespace

template <int dim>
Mesh<dim> mesh_from_triangulation(const dealii::Triangulation<dim, dim> &triangulation) {
  if (triangulation.n_active_cells() == 0)
    throw InputError("The triangulation has no cells. Fill it before making a mesh of it.");

  MeshDescription<dim> description;
  std::vector<Index> numbers(triangulation.n_vertices(), invalid_index);
  for (Index vertex = 0; vertex < numbers.size(); ++vertex)
    if (triangulation.vertex_used(vertex)) {
      numbers[vertex] = description.points.size();
      description.points.push_back(triangulation.get_vertices()[vertex]);
    }

  const std::vector<unsigned int> around_triangle = {0, 1, 2}, around_quadrilateral = {2, 1, 3, 0};
  std::map<long, std::vector<std::array<Index, dim>>> parts;
  std::map<long, std::vector<Index>> regions;
  std::vector<Index> outline;
  for (const auto &cell : triangulation.active_cell_iterators()) {
    if (cell->is_artificial())
      throw InputError(
          "This rank holds only a share of the triangulation, but a mesh needs all of it. Use a "
          "serial triangulation, or a shared one without artificial cells.");
    outline.clear();
    Index reached = cell->vertex_index(0);
    for (const unsigned int side : cell->n_faces() == 3 ? around_triangle : around_quadrilateral) {
      const auto face = cell->face(side);
      reached = walk_along_face(face, reached, outline);
      if (face->at_boundary())
        parts[face->boundary_id()].push_back(
            {numbers[face->vertex_index(0)], numbers[face->vertex_index(1)]});
    }
    for (Index &vertex : outline)
      vertex = numbers[vertex];
    description.add_cell(outline);
    regions[cell->material_id()].push_back(cell->active_cell_index());
  }
  description.parts = groups_with_ids(std::move(parts));
  description.regions = groups_with_ids(std::move(regions));

  // deal.II knows which cells are neighbours, so what looks like a seam is a slit.
  RepairOptions options;
  options.join_seams = false;
  return Mesh<dim>(std::move(description), options);
}

template Mesh<2> mesh_from_triangulation(const dealii::Triangulation<2> &);

} // namespace eave
