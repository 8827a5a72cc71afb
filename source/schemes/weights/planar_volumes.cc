#include "schemes/weights/planar_volumes.h"

namespace eave {

PlanarVolumes::PlanarVolumes(const DualMesh &of_vertices, const PeriodicJoin &of_images)
    : VertexVolumes(of_vertices, of_images), domain(of_vertices.domain), dual(of_vertices) {
  for (const BoundarySegment &segment : domain.segments) {
    const auto [from, to] = segment.vertices;
    const double length = domain.point_of(from).distance(domain.point_of(to));
    const double share = dual.meeting_point(segment);
    const std::array<double, 2> depths = dual.depths(segment);
    add_facet(segment.face, {{from, to}, domain.face(segment.face).cell},
              {share * length * depths[0], (1 - share) * length * depths[1]});
  }
  add_wells();
}

double PlanarVolumes::unit_weight(Index i) const {
  if (!domain.is_axisymmetric())
    return 1;
  const Index row = domain.partition.local(join.vertex_of(partition.global(i)));
  return domain.depth(domain.element_centroid(dual.elements_at[row][0]));
}

Element PlanarVolumes::element(Index k) const {
  const auto corners = domain.elements.vertices[k];
  AssertDimension(corners.size(), 3);
  const auto point = [&](unsigned int corner) { return domain.points[corners[corner % 3]]; };
  const double area = domain.element_area(k);
  Element found(3);
  for (unsigned int corner = 0; corner < 3; ++corner) {
    found.volumes[corner] = join.local_volume(corners[corner]);
    found.offsets[corner] = in_space(point(corner) - point(0));
    found.gradients[corner] =
        in_space(cross_product_2d(point(corner + 1) - point(corner + 2)) / (2 * area));
    found.masses[corner] = dual.part_of_triangle(k, corner);
    found.measure += found.masses[corner];
  }
  return found;
}

} // namespace eave
