#include "mesh/readers/modflow/binary_grid.h"
#include "mesh/readers/modflow/cell_budget.h"
#include "mesh/readers/modflow/layered_grid.h"

#include <numeric>

namespace eave::readers::modflow {

std::vector<Index> reverse_entries(const Connections &connections) {
  const std::vector<Index> &offsets = connections.offsets, &cells = connections.cells;
  std::vector<Index> sorted(cells.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  for (Index cell = 0; cell + 1 < offsets.size(); ++cell)
    std::sort(sorted.begin() + offsets[cell], sorted.begin() + offsets[cell + 1],
              [&](Index a, Index b) { return cells[a] < cells[b]; });

  // Cells are visited in rising order, and so use up each sorted row from its start.
  std::vector<Index> next = offsets, reverse(cells.size());
  for (Index cell = 0; cell + 1 < offsets.size(); ++cell)
    for (Index k = offsets[cell]; k < offsets[cell + 1]; ++k) {
      const Index other = cells[k], slot = next[other]++;
      if (slot == offsets[other + 1] || cells[sorted[slot]] != cell ||
          (slot > offsets[other] && cells[sorted[slot - 1]] == cell))
        throw InputError(
            "JA must list each connection once for each of its two cells, but does not around "
            "cell " +
            std::to_string(other + 1) + ". Let MODFLOW write the file again.");
      reverse[k] = sorted[slot];
    }
  return reverse;
}

Connections parse_connections(std::string_view bytes) {
  if (!starts_with(bytes, "GRID"))
    throw InputError(
        "This is no binary grid file (.grb) of MODFLOW 6, and only that says which cells the "
        "flows of a budget connect. MODFLOW writes one beside its DIS or DISV file, unless that "
        "has the option NOGRB.");
  const BinaryGridFile file(bytes);
  Connections connections;
  const bool has_rows = file.kind == "dis";
  connections.shape = {file.count("NLAY"), has_rows ? file.count("NROW") : 1,
                       file.count(has_rows ? "NCOL" : "NCPL")};
  LayeredGrid grid;
  grid.set_size(connections.shape[0], connections.shape[1] * connections.shape[2]);

  std::vector<Index> &offsets = connections.offsets, &cells = connections.cells;
  offsets = file.numbers<Index>("IA", grid.n_cells() + 1);
  cells = file.numbers<Index>("JA", file.count("NJA"));
  if (offsets[0] != 1 || offsets.back() != cells.size() + 1 ||
      !std::is_sorted(offsets.begin(), offsets.end()))
    throw InputError("IA must rise from 1 to one more than the length of JA.");
  for (Index &offset : offsets)
    --offset;
  for (Index &cell : cells)
    if (--cell >= grid.n_cells())
      throw InputError("JA has the cell " + std::to_string(cell + 1) + ", but there are " +
                       counted(grid.n_cells(), "cell") + ", numbered from 1.");

  const std::vector<double> types = file.has("ICELLTYPE")
                                        ? file.numbers("ICELLTYPE", grid.n_cells())
                                        : std::vector<double>(grid.n_cells());
  const std::vector<double> domain = file.has("IDOMAIN") ? file.numbers("IDOMAIN", grid.n_cells())
                                                         : std::vector<double>(grid.n_cells(), 1);
  for (Index cell = 0; cell < grid.n_cells(); ++cell) {
    const bool has_row = offsets[cell] < offsets[cell + 1];
    if (has_row != (domain[cell] > 0))
      throw InputError("IA and IDOMAIN disagree on whether cell " + std::to_string(cell + 1) +
                       " is active. Let MODFLOW write the file again.");
    if (has_row && cells[offsets[cell]] != cell)
      throw InputError("The row of cell " + std::to_string(cell + 1) +
                       " in JA must start with the cell itself.");
    connections.may_drain |= has_row && types[cell] != 0;
  }
  reverse_entries(connections); // so that its message names the grid's file, not the budget's
  return connections;
}

} // namespace eave::readers::modflow
