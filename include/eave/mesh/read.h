#pragma once

#include <eave/mesh/mesh.h>

#include <filesystem>

namespace eave {

/// Reads a mesh file, whose format follows from its ending and its content. Throws an InputError
/// that names the file, the line or cell, and the cause.
template <int dim>
Mesh<dim> read_mesh(const std::filesystem::path &file, const RepairOptions &options = {});

} // namespace eave
