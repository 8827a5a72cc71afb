#pragma once

#include <eave/mesh/mesh.h>

/// The ways in which agglomeration sorts cells into groups.
namespace eave {

/// A label for each cell that marks a compact group of about `size` cells of the same regions.
std::vector<Index> compact_groups(const Mesh<2> &mesh, unsigned int size);

/// Cuts each group of cells with one label into simple polygons within the same regions. Returns
/// the polygon of each cell; polygons are numbered by their first cells.
std::vector<Index> simple_groups(const Mesh<2> &mesh, const std::vector<Index> &labels);

} // namespace eave
