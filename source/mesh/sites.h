#pragma once

#include <eave/mesh/mesh.h>

namespace eave {

/// The Voronoi site of each cell: the mesh's own if it has them, else recovered from the condition
/// that neighbouring sites mirror each other in their common edge. Throws an InputError that names
/// the worst edge and suggests `monotone` if the mesh is no Voronoi diagram.
std::vector<dealii::Point<2>> voronoi_sites(const Mesh<2> &mesh);

} // namespace eave
