#include "schemes/weights/domain.h"

#include "base/parallel.h"
#include "base/words.h"
#include "mesh/predicates.h"
#include "mesh/sites.h"
#include "problem/interfaces.h"

namespace eave {

Domain::Domain(const Mesh<2> &given_mesh, const Problem<2> &problem, Discretization choice,
               Hydraulics of_water, const Communicator &communicator)
    : PosedProblem(given_mesh, problem, std::move(choice), std::move(of_water)), mesh(given_mesh) {
  communicator.collectively([&] {
    if (method.guaranteed())
      separate_at_jumps(mesh, shaping_fields(), start_time, materials);
    method.on_triangles() ? take_triangles() : take_cells();
  });
  share_among(communicator);
  if (!added.empty() || !partition.is_identity()) {
    own_points.resize(partition.n_local());
    for_each_index(partition.n_local(),
                   [&](Index i) { own_points[i] = point_of(partition.global(i)); });
  }
  points.reinit(
      added.empty() && partition.is_identity() ? mesh.vertices().data() : own_points.data(),
      partition.n_local());
}

dealii::Point<2> Domain::point_beside(const BoundarySegment &segment) const {
  const dealii::Point<2> &first = point_of(segment.vertices[0]),
                         &second = point_of(segment.vertices[1]);
  const Index cell = face(segment.face).cell;
  return (first + second) / 2 - mesh.area(cell) / mesh.diameter(cell) / first.distance(second) *
                                    cross_product_2d(second - first);
}

void Domain::sort_segments(const std::vector<BoundarySegment> &all) {
  for (const BoundarySegment &segment : all)
    if (markers.face_roles[segment.face] == Markers::Role::boundary || is_interior(segment))
      segments.push_back(segment);
    else if (markers.face_roles[segment.face] == Markers::Role::axis)
      axis_segments.push_back(segment);
}

void Domain::take_cells() {
  if (method.weights == Method::Weights::voronoi)
    sites = voronoi_sites(mesh);
  Lists &lists = elements.vertices;
  lists.offsets.resize(mesh.n_cells() + 1);
  for_each_index(mesh.n_cells() + 1, [&](Index k) { lists.offsets[k] = mesh.first_corner(k); });
  lists.entries.assign(mesh.cell(0).begin(), mesh.cell(mesh.n_cells() - 1).end());
  elements.materials = materials;
  std::vector<BoundarySegment> faces(markers.face_roles.size());
  for (Index k = 0; k < faces.size(); ++k)
    faces[k] = {face(k).vertices, k};
  sort_segments(faces);
}

void Domain::take_triangles() {
  TriangulationOptions options;
  options.labels = materials;
  for (const MeshFace &line : markers.interior_faces)
    options.lines.push_back({line.vertices[0], line.vertices[1]});
  options.find_blind =
      method.guaranteed() &&
      (fields.reaction.depends_on_space() || fields.source.depends_on_space() ||
       fields.storage.depends_on_space() || fields.initial_value.depends_on_space() ||
       fields.diffusion.depends_on_space() || fields.velocity[0].depends_on_space() ||
       fields.velocity[1].depends_on_space() || !rules.regions.empty());
  options.keep_triangles = !method.guaranteed();
  options.split = method.guaranteed();
  options.fixed = is_fixed;
  options.periodic_faces = markers.periodic_faces;

  Triangles triangles = triangulate(mesh, options);
  elements.vertices.entries = std::move(triangles.corners);
  elements.materials = std::move(triangles.labels);
  added = std::move(triangles.added);
  blind = std::move(triangles.blind);
  sort_segments(triangles.boundary);
  if (!images.lowest.empty())
    for (const AddedVertex &vertex : added)
      images.lowest.push_back(std::min<Index>(vertex.image, images.lowest.size()));

  if (!added.empty())
    notes.push_back("Added " + counted(added.size(), "vertex", "vertices") +
                    " on boundary or interface edges that faced an obtuse angle.");
  if (triangles.n_unsplit > 0)
    warnings.push_back(
        "The limit on added vertices was reached, so " +
        counted(triangles.n_unsplit, "negative weight") +
        " became zero. The solution stays bounded, but is less accurate near the thinnest cells.");
}

double Domain::element_area(Index k) const {
  if (!method.on_triangles())
    return mesh.area(elements.number(k));
  const auto corners = elements.vertices[k];
  return orientation(points[corners[0]], points[corners[1]], points[corners[2]]) / 2;
}

dealii::Point<2> Domain::element_centroid(Index k) const {
  if (!method.on_triangles())
    return mesh.centroid(elements.number(k));
  const auto corners = elements.vertices[k];
  return (points[corners[0]] + points[corners[1]] + points[corners[2]]) / 3;
}

} // namespace eave
