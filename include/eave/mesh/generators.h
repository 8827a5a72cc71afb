#pragma once

#include <eave/mesh/mesh.h>

namespace eave {

/// The names that generate_mesh() knows.
std::vector<std::string> generator_names();

/// A mesh of the box between two corners, with cells of about its shorter side over `resolution`.
/// The same arguments give the same mesh, whatever the number of threads. Throws an InputError for
/// an unknown generator, an empty box or a mesh past the size limit.
template <int dim>
Mesh<dim> generate_mesh(const std::string &generator, unsigned int resolution,
                        const dealii::Point<dim> &lower, const dealii::Point<dim> &upper,
                        unsigned int seed = 1);

/// The same on the unit square.
template <int dim>
Mesh<dim> generate_mesh(const std::string &generator, unsigned int resolution,
                        unsigned int seed = 1);

} // namespace eave
