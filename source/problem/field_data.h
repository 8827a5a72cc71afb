#pragma once

#include "mesh/mesh_view.h"
#include "problem/formula/lookups.h"

namespace eave {

/// Throws an InputError unless a formula can call a table by this name.
void require_table_name(const std::string &name);

/// Adds the scalar arrays of a mesh under the names that formulas know them by. They refer to it.
template <int dim>
void add_arrays(const Mesh<dim> &mesh, Lookups &lookups);

} // namespace eave
