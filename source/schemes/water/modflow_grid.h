#pragma once

#include <eave/mesh/mesh.h>

#include "mesh/readers/modflow/cell_budget.h"
#include "schemes/water.h"

namespace eave {

/// Carries the flows between MODFLOW's cells over to the vertices of their mesh. What passes a face
/// is shared among its vertices, and what enters a cell among its corners, by the hat functions. So
/// a vertex balances as well as the cells around it do. Sublayers share the sides of their cell by
/// area, and what enters it by volume; the flows between them follow from that.
class ModflowGrid {
public:
  /// Refers to the mesh. Throws an InputError unless that has the cells and the faces of the
  /// budget.
  ModflowGrid(const Mesh<3> &of_mesh, const readers::modflow::CellBudget &budget);

  const Mesh<3> &mesh;
  /// The vertices of each cell, and for each of those its share of MODFLOW's cell.
  std::shared_ptr<const Lists> corners;
  std::vector<double> shares;
  /// For each of MODFLOW's cells, those of the mesh: they run from the first up to the second.
  std::vector<std::array<Index, 2>> cells;

  /// All but the flows of the wells.
  Water water_of(const readers::modflow::SavedStep &step) const;

private:
  /// Two cells meet in one face, or in several.
  struct Passage {
    Index face;
    /// Among Connections::cells, in the row of the face's first cell. Between two sublayers it is
    /// `invalid_index`.
    Index connection;
    /// For each vertex of the face, its share of the connection.
    std::vector<double> shares;
  };

  void number_cells(const readers::modflow::Connections &connections);
  void add_outflow(const Passage &passage, double outflow, std::vector<double> &gains) const;
  void find_passages(const readers::modflow::CellBudget &budget);
  /// For each vertex, the sum of its shares of a value in each cell.
  template <typename OfCell>
  std::vector<double> spread(const OfCell &value) const;

  std::vector<Index> numbers;
  std::vector<double> volumes;
  std::vector<Passage> passages;
  /// From the top down.
  std::vector<Passage> between_sublayers;
};

} // namespace eave
