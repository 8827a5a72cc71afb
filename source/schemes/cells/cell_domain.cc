#include "schemes/cells/cell_domain.h"

#include "base/parallel.h"
#include "base/words.h"
#include "problem/diffusion.h"
#include "problem/interfaces.h"
#include "schemes/cells/slivers.h"
#include "schemes/control_volumes.h"

namespace eave {
namespace {

/// The work for a cell grows with the cube of its vertices, and is half a second for so many.
constexpr std::size_t most_corners = 1000;
/// Their weights and links then take about 12 GB.
constexpr double most_pairs = 4e8;

} // namespace

void CellDomain::prepare(const Communicator &communicator) {
  communicator.collectively([&] {
    require_suitable_cells();
    if (const ElementChoice *given = hydraulics.elements.get())
      std::tie(elements, members, materials) =
          std::tie(given->elements, given->members, given->materials);
    else
      choose_elements();
  });
  share_among(communicator);
  points.resize(partition.n_local());
  for_each_index(points.size(), [&](Index i) { points[i] = local_position(i); });
}

void CellDomain::choose_elements() {
  // Triangles of our own would cross the cells, and lose what arrays give to those.
  const bool needs_cells =
      method.guaranteed() && (hydraulics.needs_cells || hydraulics.water ||
                              !cell_velocity.empty() || fields.has_cell_arrays());
  Array<Index> twins;
  if (view.plane != nullptr && method.on_triangles() && !needs_cells) {
    if (method.guaranteed())
      separate_at_jumps(*view.plane, shaping_fields(), start_time, materials);
    twins = take_triangles();
  } else {
    take_cells();
  }
  if (hydraulics.transport)
    chosen = std::make_shared<ElementChoice>(
        ElementChoice{elements, members, materials, std::move(twins)});
}

void CellDomain::require_suitable_cells() const {
  const std::string name = in_quotes(method.name),
                    advice = " Choose 'monotone', 'sharp' or 'eave'.";
  if (method.weights == Method::Weights::voronoi)
    throw InputError(name + " needs a Voronoi mesh of the plane, and a scalar diffusion." + advice);
  if (!fields.is_isotropic() && (view.plane != nullptr ? bool(registered_weights<2>(method.name))
                                                       : bool(registered_weights<3>(method.name))))
    throw InputError("The weights of " + name + " know nothing of a tensor or a Dispersivity." +
                     advice);
  const bool needs_tetrahedra = method.weights == Method::Weights::cotangent;
  if (view.solid == nullptr || (method.is_edge_method() && !needs_tetrahedra))
    return;
  for (Index cell = 0; cell < view.n_cells(); ++cell)
    if (const CellShape shape = view.solid->shape(cell);
        needs_tetrahedra ? shape != CellShape::tetrahedron : shape == CellShape::polyhedron)
      throw InputError(
          join({"In three dimensions,", name, "needs",
                needs_tetrahedra ? "tetrahedra," : "tetrahedra, pyramids, wedges or hexahedra,",
                "unlike cell", std::to_string(cell), "at",
                view.place(view.centroid(cell)) + "." + advice},
               " "));
}

void CellDomain::take_cells() {
  if (view.solid != nullptr && method.guaranteed() && !hydraulics.water)
    members = join_slivers(*this);
  const Index n = members.offsets.empty() ? view.n_cells() : members.size();
  Lists &lists = elements.vertices;
  lists.offsets.reserve(n + 1);
  lists.offsets.push_back(0);
  lists.entries.reserve(view.cell(view.n_cells() - 1).end() - view.cell(0).begin());
  double n_pairs = 0;
  for (Index k = 0; k < n; ++k) {
    const Index start = lists.offsets.back(), first = members.offsets.empty() ? k : members[k][0];
    lists.entries.insert(lists.entries.end(), view.cell(first).begin(), view.cell(first).end());
    if (is_joined(k))
      for_each_cell(k, [&](Index cell) {
        for (const Index vertex : view.cell(cell))
          if (std::find(lists.entries.begin() + start, lists.entries.end(), vertex) ==
              lists.entries.end())
            lists.entries.push_back(vertex);
      });
    lists.offsets.push_back(lists.entries.size());
    if (!materials.empty())
      elements.materials.push_back(materials[first]);
    const std::size_t n_corners = lists.offsets.back() - start;
    if (n_corners > most_corners)
      throw InputError("Cell " + std::to_string(first) + " at " + view.place(view.centroid(first)) +
                       " has " + std::to_string(n_corners) +
                       " vertices. In three dimensions or with a tensor, the limit is " +
                       std::to_string(most_corners) + ".");
    n_pairs += pair_slot(n_corners, 0);
  }
  if (n_pairs > most_pairs)
    throw InputError(in_quotes(method.name) + " couples all pairs of a cell's vertices, " +
                     number(n_pairs, 3) + " on this mesh; the limit is " + number(most_pairs) +
                     ".");
}

Array<Index> CellDomain::take_triangles() {
  TriangulationOptions options;
  options.labels = materials;
  for (const MeshFace &line : markers.interior_faces)
    options.lines.push_back({line.vertices[0], line.vertices[1]});
  options.keep_triangles = !method.guaranteed();
  if (method.guaranteed())
    options.diffusion = [this](const std::array<Index, 4> &vertices, Material material) {
      SpacePoint middle;
      for (const Index vertex : vertices)
        middle += view.vertex(vertex) / 4;
      const SpaceVector wind = fields.dispersivity.empty()
                                   ? SpaceVector()
                                   : mean_velocity(vertices, middle, material, start_time);
      const SpaceTensor tensor = total_diffusion(fields, material, middle, wind, start_time);
      return dealii::Tensor<2, 2>({{tensor[0][0], tensor[0][1]}, {tensor[1][0], tensor[1][1]}});
    };
  Triangles triangles = triangulate(*view.plane, options);
  elements.vertices.entries = std::move(triangles.corners);
  elements.materials = std::move(triangles.labels);
  return std::move(triangles.twins);
}

SpacePoint CellDomain::centre_of(Index k) const {
  const auto corners = elements.vertices[k];
  SpaceVector sum;
  for (const Index i : corners)
    sum += points[i] - points[corners[0]];
  return points[corners[0]] + sum / static_cast<double>(corners.size());
}

SpaceVector CellDomain::element_velocity(Index k, const SpacePoint &centre,
                                         const Instant &instant) const {
  if (const Water *water = water_at(instant))
    return water->velocities[elements.number(k)];
  if (has_cell_velocity(k))
    return cell_velocity[members.offsets.empty() ? elements.number(k)
                                                 : members[elements.number(k)][0]];
  if (!is_sampled(elements.material(k)))
    return velocity(centre, elements.material(k), instant.time);
  SpaceVector sum;
  for (const Index i : elements.vertices[k])
    sum += sampled_velocity[partition.global(i)];
  return sum / static_cast<double>(elements.vertices[k].size());
}

SpaceTensor CellDomain::element_diffusion(Index k, const SpacePoint &centre,
                                          const Instant &instant) const {
  const Material material = elements.material(k);
  SpaceTensor tensor = molecular_diffusion(fields, material, centre, instant.time);
  if (const Water *water = water_at(instant); water != nullptr && !water->wet_elements.empty())
    tensor *= water->wet_elements[elements.number(k)];
  if (!fields.dispersivity.empty())
    tensor +=
        dispersion(fields, material, centre, element_velocity(k, centre, instant), instant.time);
  return tensor;
}

} // namespace eave
