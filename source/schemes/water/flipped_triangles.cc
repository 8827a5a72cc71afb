#include "schemes/water/flipped_triangles.h"

#include "mesh/delaunay/tensor_flips.h"
#include "problem/diffusion.h"

namespace eave {
namespace {

/// A flip mixes the flows of two triangles. So it may lengthen the edges only where their
/// velocities differ by less than this share, which they do not at a well or a barrier.
constexpr double similar_velocity = 0.1;
/// The other diagonal of a square is no longer.
constexpr double no_stretch = 1.01;

} // namespace

// The hat functions span the coordinates.
SpaceVector velocity_of_gains(const MeshView &mesh, dealii::ArrayView<const Index> vertices,
                              const double *gains, double measure) {
  SpaceVector sum;
  for (unsigned int a = 1; a < vertices.size(); ++a)
    sum += gains[a] * (mesh.vertex(vertices[a]) - mesh.vertex(vertices[0]));
  return sum / measure;
}

double measure_of_triangle(const PosedProblem &posed, const Index *vertices) {
  const auto corner = [&](unsigned int a) { return posed.view.plane->vertex(vertices[a]); };
  return orientation(corner(0), corner(1), corner(2)) / 2 *
         posed.depth((corner(0) + corner(1) + corner(2)) / 3);
}

// HalfEdges::flip_while() puts d where a was, and c where b was in the other triangle.
void FlippedTriangles::Flip::apply(std::vector<double> &gains) const {
  const double a = gains[edge] + gains[HalfEdges::next(twin)],
               b = gains[HalfEdges::next(edge)] + gains[twin], d = gains[HalfEdges::previous(twin)];
  const double d_beside_b = share * (a * place_of_a + b * place_of_b + d) - b * place_of_b;
  gains[edge] = d_beside_b;
  gains[HalfEdges::next(edge)] = b;
  gains[HalfEdges::previous(edge)] = -b - d_beside_b;
  gains[twin] = -a - (d - d_beside_b);
  gains[HalfEdges::next(twin)] = a;
  gains[HalfEdges::previous(twin)] = d - d_beside_b;
}

FlippedTriangles::FlippedTriangles(const CellDomain &of_head, const std::vector<double> &typical)
    : elements(of_head.chosen) {
  const Fields &fields = *of_head.hydraulics.transport;
  if (elements->twins.empty() || (fields.is_isotropic() && of_head.fields.is_isotropic()))
    return;
  const MeshView &mesh = of_head.view;
  std::vector<double> gains = typical;
  HalfEdges edges{elements->elements.vertices.entries, elements->twins};
  std::vector<std::array<Index, 2>> lines;
  for (const MeshFace &line : of_head.markers.interior_faces)
    lines.push_back({line.vertices[0], line.vertices[1]});

  const auto velocity_at = [&](Index edge) {
    const Index first = edge - edge % 3;
    return velocity_of_gains(mesh, {&edges.corners[first], 3}, &gains[first],
                             measure_of_triangle(of_head, &edges.corners[first]));
  };
  const auto diffusion = [&](const Quadrilateral &around) -> std::optional<dealii::Tensor<2, 2>> {
    const SpaceVector left = velocity_at(around.edge),
                      right = velocity_at(edges.twins[around.edge]), mean = (left + right) / 2;
    if (around.stretch > no_stretch && (left - right).norm() > similar_velocity * mean.norm())
      return std::nullopt;
    SpacePoint middle;
    for (const Index vertex : around.vertices)
      middle += mesh.vertex(vertex) / 4;
    const SpaceTensor tensor = total_diffusion(fields, elements->elements.material(around.edge / 3),
                                               middle, mean, of_head.start_time);
    return dealii::Tensor<2, 2>({{tensor[0][0], tensor[0][1]}, {tensor[1][0], tensor[1][1]}});
  };
  const auto record = [&](const Quadrilateral &around) {
    const auto [a, b, c, d] = around.vertices;
    const SpaceVector way = mesh.vertex(d) - mesh.vertex(c);
    const auto place_of = [&, c = c](Index vertex) {
      return (mesh.vertex(vertex) - mesh.vertex(c)) * way / way.norm_square();
    };
    const double beside_a = measure_of_triangle(of_head, std::array{c, a, d}.data()),
                 beside_b = measure_of_triangle(of_head, std::array{d, b, c}.data());
    flips.push_back({around.edge, edges.twins[around.edge], place_of(a), place_of(b),
                     beside_b / (beside_a + beside_b)});
    flips.back().apply(gains);
  };
  flip_for_tensor(*mesh.plane, Constraints(edges, elements->elements.materials, lines), diffusion,
                  record, edges);
  elements = std::make_shared<ElementChoice>(
      ElementChoice{{{{}, std::move(edges.corners)}, elements->elements.materials, {}},
                    {},
                    elements->materials,
                    {}});
}

void FlippedTriangles::transfer(std::vector<double> &gains) const {
  for (const Flip &flip : flips)
    flip.apply(gains);
}

} // namespace eave
