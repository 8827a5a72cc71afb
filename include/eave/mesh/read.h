#pragma once

#include <eave/mesh/mesh.h>

#include <filesystem>

namespace eave {

/// How read_mesh() goes about reading.
struct ReadOptions {
  /// Fork, and read a MAT, Exodus or HDF5 file in a child process with bounded memory and time.
  /// Otherwise a damaged file can crash matio, netCDF or HDF5, and the program with them. Ask for
  /// this only while no other thread of the program is at work, and with an MPI that allows a fork.
  bool isolate_mat_files = false;
  /// Each layer of a MODFLOW grid becomes so many, of equal thickness. Other files ignore it.
  unsigned int n_sublayers = 1;
};

/// Reads a mesh file, whose format follows from its ending and its content, or the folder of an
/// OpenFOAM mesh. A file has the dimension of its cells: 2 for polygons and 3 for polyhedra. Throws
/// an InputError that names the file, the line or cell, and the cause, also if that is not `dim`.
template <int dim>
Mesh<dim> read_mesh(const std::filesystem::path &file, const RepairOptions &options = {},
                    const ReadOptions &reading = {});

} // namespace eave
