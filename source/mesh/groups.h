#pragma once

#include <eave/mesh/mesh.h>

namespace eave {

/// Puts members in rising order, each once.
void sort_members(std::vector<Index> &members);

/// These do the work of Mesh::faces_of_part() and Mesh::cells_of_region().
std::vector<Index> look_up_part(const Mesh<2> &mesh, const std::string &name);
std::vector<Index> look_up_region(const Mesh<2> &mesh, const std::string &name);

} // namespace eave
