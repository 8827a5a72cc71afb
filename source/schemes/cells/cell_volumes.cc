#include "schemes/cells/cell_volumes.h"

#include "schemes/cells/element_shape.h"

namespace eave {
namespace {

/// A jump runs along a face if it is this near, as a share of the thickness of the cell.
constexpr double inside_share = 1e-7;

} // namespace

FaceShares shares_of_face(const MeshView &mesh, const MeshFace &face) {
  const unsigned int n = face.vertices.size();
  const SpaceVector total = mesh.area_vector(face);
  const auto corner = [&](unsigned int k) { return mesh.vertex(face.vertices[k % n]); };
  FaceShares shares{std::vector<double>(n), std::vector<SpaceVector>(n)};
  SpaceVector mean;
  for (unsigned int k = 0; k < n; ++k)
    mean += (corner(k) - corner(0)) / static_cast<double>(n);
  double area = 0;
  for (unsigned int k = 0; k < n; ++k) {
    const SpaceVector third =
        cross_product_3d(corner(k) - corner(0) - mean, corner(k + 1) - corner(0) - mean) / 6;
    const double size = std::copysign(third.norm(), third * total);
    for (const unsigned int end : {k, (k + 1) % n}) {
      shares.vectors[end] += third + total / (6. * n);
      shares.areas[end] += size;
    }
    area += 3 * size;
  }
  for (double &share : shares.areas)
    share += area / (3 * n);
  if (*std::min_element(shares.areas.begin(), shares.areas.end()) <= 0) {
    shares.areas.assign(n, area / n);
    shares.vectors.assign(n, total / static_cast<double>(n));
  }
  return shares;
}

CellVolumes::CellVolumes(const CellGraph &of_vertices, const PeriodicJoin &of_images)
    : VertexVolumes(of_vertices, of_images), domain(of_vertices.domain), cells(of_vertices) {
  for (Index face = 0; face < domain.markers.face_roles.size(); ++face)
    if (const Markers::Role role = domain.markers.face_roles[face];
        role == Markers::Role::boundary || role == Markers::Role::interior)
      add_face(face);
  add_wells();
}

void CellVolumes::add_face(Index number) {
  const MeshFace face = domain.marked_face(number);
  FaceShares found;
  if (face.vertices.size() == 2)
    for (unsigned int k = 0; k < 2; ++k) {
      const auto depth = [&](unsigned int end) {
        return domain.depth(domain.view.vertex(face.vertices[end]));
      };
      found.vectors.push_back(domain.view.area_vector(face) * (2 * depth(k) + depth(1 - k)) / 6);
      found.areas.push_back(found.vectors[k].norm());
    }
  else
    found = shares_of_face(domain.view, face);
  add_facet(number, face, found.areas);
  shares.insert(shares.end(), found.vectors.begin(), found.vectors.end());
}

double CellVolumes::unit_weight(Index i) const {
  if (graph.is_solid)
    return std::cbrt(measures[i]);
  return cells.depth_of(
      cells.elements_at[domain.partition.local(join.vertex_of(partition.global(i)))][0]);
}

Element CellVolumes::element(Index k) const {
  thread_local std::array<ElementShape, 2> shapes;
  ElementShape &shape = shapes[domain.view.dimension - 2];
  shape.locate(domain, k);
  shape.measure();
  Element found(shape.n_corners());
  for (unsigned int a = 0; a < shape.n_corners(); ++a) {
    found.volumes[a] = join.local_volume(domain.elements.vertices[k][a]);
    found.offsets[a] = shape.offsets[a];
    found.gradients[a] = shape.gradients[a];
    found.masses[a] = cells.mass_of(k, a);
    found.measure += found.masses[a];
  }
  return found;
}

SpaceVector CellVolumes::area_of(const BoundaryFacet &facet, unsigned int k) const {
  const Simplex simplex = simplex_of(facet, k, 0);
  const SpaceVector along = in_space(simplex.corners[1] - simplex.corners[0]);
  return cross_product_3d(along, simplex.n_corners == 2
                                     ? SpacePoint(0, 0, 1)
                                     : in_space(simplex.corners[2] - simplex.corners[0]) / 2);
}

SpacePoint CellVolumes::point_beside(const BoundaryFacet &facet) const {
  const MeshView &mesh = domain.view;
  return facet.middle - mesh.measure(facet.cell) /
                            std::pow(mesh.diameter(facet.cell), mesh.dimension - 1) * facet.normal;
}

Mean CellVolumes::integrate_piece(
    std::size_t piece, const FieldList &fields,
    const std::function<Terms(const SpacePoint &, const Terms &, const SpaceVector &)> &of_part,
    double time, bool from_inside) const {
  const BoundaryFacet &facet = facet_of(piece);
  const unsigned int n = facet.vertices.size(), own = piece - facet.first_piece,
                     n_parts = n_simplices(facet);
  const SpaceVector inward = from_inside ? point_beside(facet) - facet.middle : SpaceVector();
  Mean sum;
  for (unsigned int k = 0; k < n_parts; ++k) {
    Simplex simplex = simplex_of(facet, own + k, time);
    const SpaceVector area = area_of(facet, n == 2 ? 0 : own + k);
    if (area.norm() == 0)
      continue;
    // The hat function is 1 at the piece's vertex, and 1 / n in the middle of a fan.
    const std::array<double, 3> hat = {k == 0 ? 1. : 0., n > 3 && k + 1 == n ? 1. : 0.,
                                       n > 3 ? 1. / n : 0.};
    const SpacePoint origin = in_space(simplex.corners[0]);
    const SpaceVector first = in_space(simplex.corners[1]) - origin,
                      second = in_space(simplex.corners[2]) - origin;
    const SpaceVector slope =
        n == 2 ? -first / first.norm_square()
               : cross_product_3d((hat[1] - hat[0]) * second - (hat[2] - hat[0]) * first, area) /
                     (2 * area.norm_square());
    for (SpaceTime &corner : simplex.corners)
      corner += at_time(inside_share * inward, 0);
    const Mean mean = mean_over(simplex, fields, [&](const SpacePoint &point, const Terms &values) {
      Terms terms = of_part(point, values, area);
      for (double &term : terms)
        term *= std::max(hat[0] + slope * (point - inside_share * inward - origin), 0.);
      return terms;
    });
    if (mean.unusable)
      return mean;
    std::transform(sum.terms.begin(), sum.terms.end(), mean.terms.begin(), sum.terms.begin(),
                   std::plus<>());
    sum.defect += mean.defect;
    sum.doubt += mean.doubt;

    sum.is_whole = sum.is_whole && mean.is_whole;
    if (k == 0)
      sum.at_corners = mean.at_corners;
  }
  return sum;
}

} // namespace eave
