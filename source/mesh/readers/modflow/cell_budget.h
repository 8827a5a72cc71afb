#pragma once

#include <eave/base/types.h>

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// The budget file of a MODFLOW 6 flow model. Cells have MODFLOW's numbers less 1, inactive ones
/// included, and all flows are water in a unit of time.
namespace eave::readers::modflow {

/// A budget file is read whole, and its flows take as much memory again.
inline constexpr std::size_t max_budget_bytes = std::size_t{4} << 30;
/// Each step has a list for each package, even for one that it does not name. So many empty lists
/// take 240 MB.
inline constexpr std::size_t max_package_steps = 10'000'000;

/// Which cells exchange water, as IA and JA of a binary grid file have it.
struct Connections {
  /// Those of cell n run from `offsets[n]` up to `offsets[n + 1]`. The first is the cell itself,
  /// and an inactive cell has none.
  std::vector<Index> offsets, cells;
  /// Whether ICELLTYPE lets the water table fall below the top of an active cell.
  bool may_drain = false;
  /// NLAY, NROW and NCOL; of a DISV grid NLAY, 1 and NCPL.
  std::array<std::size_t, 3> shape = {};
};

/// A stress package, or the exchange with another model.
struct Package {
  /// In capitals: such as "WEL", and the name that the model gave it, such as "WEL-1". RCHA and
  /// EVTA count as RCH and EVT, and an exchange has the type "EXCHANGE".
  std::string type, name;
  /// The names of its auxiliary variables that are anywhere not 0.
  std::vector<std::string> auxiliaries = {};
};

struct PackageFlow {
  Index cell;
  /// Into the cell.
  double rate;
};

/// The flows of one saved time step.
struct SavedStep {
  /// Its end, and its own length.
  double time, length;
  /// For each of Connections::cells: what flows from that cell into the row's. That of the row's
  /// own cell is 0, and the two entries of a pair differ only in their sign.
  std::vector<double> face_flows;
  /// What each cell releases from its storage. Empty if the step has no such record.
  std::vector<double> released;
  /// The saturated share of each cell. Empty if it was not saved.
  std::vector<double> saturation;
  /// For each of CellBudget::packages. A cell may come several times.
  std::vector<std::vector<PackageFlow>> packages;
};

struct CellBudget {
  Connections connections;
  std::vector<Package> packages;
  /// At least one, with rising times.
  std::vector<SavedStep> steps;
};

/// The sizes, summed over the cells, of what each misses of its balance, and of what its store and
/// its packages bring it together.
struct CellsBalance {
  double mismatch = 0, exchanged = 0;
};
CellsBalance balance_of_cells(const Connections &connections, const SavedStep &step);

/// From the bytes of a .grb file. Throws an InputError.
Connections parse_connections(std::string_view bytes);
/// For each of Connections::cells, the place of the same connection in the other cell's row. Throws
/// an InputError if there is none.
std::vector<Index> reverse_entries(const Connections &connections);
/// From the bytes of a budget file. Throws an InputError that names the cause, above all if they
/// belong to another grid.
CellBudget parse_cell_budget(std::string_view bytes, Connections connections);

/// The same for files, which the messages then name.
CellBudget read_cell_budget(const std::filesystem::path &grid, const std::filesystem::path &budget);

} // namespace eave::readers::modflow
