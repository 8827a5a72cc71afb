#pragma once

#include <eave/base/errors.h>
#include <eave/mesh/mesh.h>
#include <eave/solvers/solution.h>

#include <filesystem>

namespace eave {

/// A picture could not be drawn, as when gnuplot is not installed. Nothing else is amiss.
class PictureError : public OutputError {
public:
  using OutputError::OutputError;
};

/// How write_picture() labels a picture, and what it marks.
struct PictureOptions {
  /// Stands above the picture.
  std::string title = {};
  /// What the colour bar is called.
  std::string label = "u";
  /// Values below this by more than 1e-8 of the range are marked as overshoot.
  double lower_bound = -std::numeric_limits<double>::infinity();
  /// The same for values above.
  double upper_bound = std::numeric_limits<double>::infinity();
  /// Points to name in the picture of a plane mesh, such as wells.
  std::vector<std::pair<std::string, dealii::Point<2>>> marks = {};
};

/// Writes a VTU file for ParaView or meshio: the cells, parts and regions of the mesh, the
/// solution as the point array `u`, and any further arrays. The file appears whole or not at all.
/// Throws an InputError if an array does not fit the mesh, and else an OutputError.
template <int dim>
void write_vtu(const std::filesystem::path &file, const Mesh<dim> &mesh, const Solution &solution,
               const std::vector<DataArray> &point_arrays = {},
               const std::vector<DataArray> &cell_arrays = {});

/// The same for a mesh and its own arrays.
template <int dim>
void write_vtu(const std::filesystem::path &file, const Mesh<dim> &mesh);

/// Draws a solution as a PNG file, and marks where it leaves its bounds. A mesh of polyhedra is cut
/// open where that shows the most. Throws a PictureError if gnuplot is missing or fails, and else
/// like write_vtu().
template <int dim>
void write_picture(const std::filesystem::path &file, const Mesh<dim> &mesh,
                   const Solution &solution, const std::string &title = "");

/// The same for any values at the vertices.
template <int dim>
void write_picture(const std::filesystem::path &file, const Mesh<dim> &mesh,
                   const dealii::Vector<double> &values, const PictureOptions &options = {});

} // namespace eave
