#include "mesh/readers/modflow/cell_budget.h"

#include "base/text_file.h"
#include "mesh/readers/modflow/budget_records.h"
#include "mesh/readers/readers.h"

#include <map>
#include <set>
#include <utility>

namespace eave::readers::modflow {
namespace {

/// MODFLOW writes the two flows of a face from one number. This share of a step's largest flow
/// allows for a tool that went through single precision.
constexpr double antisymmetry_tolerance = 1e-6;
/// The share of all flows by which the cells may fail to balance. Modellers accept 1 per cent.
constexpr double usual_discrepancy = 0.01;
/// A short list can stand for a number in every cell. All such arrays together may be as large as
/// a file of nothing else.
constexpr std::size_t max_cell_values = max_budget_bytes / sizeof(double);

[[noreturn]] void refuse_other_grid(const std::string &evidence) {
  throw InputError("The budget belongs to another grid: " + evidence +
                   ". Give the .grb and the budget of the same run of MODFLOW.");
}

std::string shape_in_words(const std::array<std::size_t, 3> &shape) {
  return std::to_string(shape[0]) + " x " + std::to_string(shape[1]) + " x " +
         std::to_string(shape[2]);
}

bool is_of_transport(const std::string &name) {
  for (const char *start : {"STORAGE-", "DECAY-", "SOURCE-SINK MIX", "CNC", "SRC", "CTP", "ESL"})
    if (starts_with(name, start))
      return true;
  return false;
}

/// Other packages leave out of their own record what they hand to the mover. But UZF-GWD, as
/// MODFLOW 6.8 writes it, includes that share.
bool adds_no_flow(const std::string &name) {
  return starts_with(name, "DATA-") || name == "UZF-GWD TO-MVR";
}

/// "WEL" for WEL-TO-MVR too, and "UZF" for UZF-GWRCH.
std::string package_type(const std::string &record_name) {
  if (record_name == face_flow_record)
    return "EXCHANGE";
  const std::string type = record_name.substr(0, record_name.find_first_of("- "));
  return type == "RCHA" ? "RCH" : type == "EVTA" ? "EVT" : type;
}

/// Gathers records into steps, and checks them against the grid.
class BudgetBuilder {
public:
  explicit BudgetBuilder(Connections connections)
      : budget{std::move(connections), {}, {}}, reverse(reverse_entries(budget.connections)) {}

  void add(const BudgetRecord &record) {
    const bool has_face_flows = record.name == face_flow_record && !record.is_list;
    check_model(record);
    check_shape(record, has_face_flows);
    if (budget.steps.empty() || record.step != step_number || record.time != step().time ||
        (has_face_flows && !step().face_flows.empty()))
      start_step(record);
    if (has_face_flows)
      set_face_flows(record);
    else if (record.name == "DATA-SAT")
      set_saturation(record);
    else if (starts_with(record.name, "STO-") || starts_with(record.name, "CSUB-"))
      add_storage(record);
    else if (!adds_no_flow(record.name))
      add_package_flows(record);
  }

  CellBudget finish() && {
    // A file may end between two records. The flows alone do not show that: a model that has not
    // converged has a budget too.
    if (budget.steps.size() > 1 &&
        (step().face_flows.empty() || (n_lists < n_lists_before && !cells_balance())))
      throw InputError("The last step, which ends at t = " + number(step().time) +
                       ", lacks flows that the one before has. The file is truncated. Let MODFLOW "
                       "run to its end.");
    require_face_flows();
    for (SavedStep &saved : budget.steps)
      saved.packages.resize(budget.packages.size());
    return std::move(budget);
  }

private:
  SavedStep &step() { return budget.steps.back(); }
  std::size_t n_cells() const { return budget.connections.offsets.size() - 1; }

  void check_model(const BudgetRecord &record) const {
    const auto refuse = [&](const std::string &owner) {
      throw InputError(
          "The record " + in_quotes(record.name) + " shows that this is the budget of " + owner +
          ". Give the file that BUDGET FILEOUT names in the flow model's output control.");
    };
    if (is_of_transport(record.name))
      refuse("a transport model");
    // The flows between the reaches of a stream look like an exchange of a model with itself.
    if (record.name == "GWF" || (record.name == face_flow_record && record.is_list &&
                                 record.model == record.other_model && budget.steps.empty()))
      refuse("a single package, such as MAW or SFR");
  }

  void check_shape(const BudgetRecord &record, bool has_face_flows) const {
    const Connections &grid = budget.connections;
    if (has_face_flows && record.size() != grid.cells.size())
      refuse_other_grid("it has " + counted(record.size(), "connection") +
                        " (NJA), and the grid has " + std::to_string(grid.cells.size()));
    if (has_face_flows || record.shape == grid.shape)
      return;
    const double n_given = 1. * record.shape[0] * record.shape[1] * record.shape[2];
    refuse_other_grid("its record " + in_quotes(record.name) + " is for " +
                      number(n_given, std::numeric_limits<double>::digits10) + " cells (" +
                      shape_in_words(record.shape) +
                      " layers, rows and columns), and the grid has " + std::to_string(n_cells()) +
                      " (" + shape_in_words(grid.shape) + ")");
  }

  void require_face_flows() {
    if (step().face_flows.empty())
      throw InputError(
          "The step that ends at t = " + number(step().time) +
          " has no FLOW-JA-FACE, the flows between cells. Give the option SAVE_FLOWS in the flow "
          "model's name file, and run MODFLOW again. If it has that, the file is truncated.");
  }

  void start_step(const BudgetRecord &record) {
    const std::string which = "Step " + std::to_string(record.step[1]) + " of stress period " +
                              std::to_string(record.step[0]) +
                              " ends at t = " + number(record.time);
    if (!std::isfinite(record.time) || !std::isfinite(record.length) || record.length < 0)
      throw InputError(
          which + " and has the length " + number(record.length) +
          ". Both must be finite, and a length cannot be negative. The file is damaged.");
    if (!budget.steps.empty()) {
      require_face_flows();
      if (record.time <= step().time)
        throw InputError(which + ", and the step before at t = " + number(step().time) +
                         ", but times must rise. Give the budget of a single run, in which each "
                         "stress period after "
                         "the first has a length above 0.");
    }
    budget.steps.push_back({record.time, record.length, {}, {}, {}, {}});
    step_number = record.step;
    n_lists_before = std::exchange(n_lists, 0);
    check_package_steps();
  }

  void check_package_steps() const {
    if (budget.packages.size() * budget.steps.size() > max_package_steps)
      throw InputError(
          "The budget has " + counted(budget.packages.size(), "package") + " and at least " +
          counted(budget.steps.size(), "step") + ", whose product is above the limit of " +
          std::to_string(max_package_steps) + ". Save fewer steps, as with SAVE BUDGET LAST.");
  }

  static double finite_value(double value, const BudgetRecord &record) {
    if (!std::isfinite(value))
      throw InputError(
          "The record " + in_quotes(record.name) + " at t = " + number(record.time) +
          " has a value that is not finite. See in MODFLOW's listing whether the model converged.");
    return value;
  }

  Index active_cell(const BudgetRecord &record, std::size_t k) const {
    const long given = record.cell_number(k);
    const bool exists = given >= 1 && static_cast<std::size_t>(given) <= n_cells();
    const std::vector<Index> &offsets = budget.connections.offsets;
    if (!exists || offsets[given - 1] == offsets[given])
      refuse_other_grid("its record " + in_quotes(record.name) + " has the cell " +
                        std::to_string(given) +
                        (exists ? ", which is inactive in the grid"
                                : ", and the grid has " + counted(n_cells(), "cell")));
    return given - 1;
  }

  void make_cell_array(std::vector<double> &values) {
    n_cell_values += n_cells() - values.size();
    if (n_cell_values > max_cell_values)
      throw InputError("The storage and saturation of all cells and steps are above the limit of " +
                       std::to_string(max_cell_values) +
                       " numbers. Save fewer steps, as with SAVE BUDGET LAST.");
    values.resize(n_cells());
  }

  void set_face_flows(const BudgetRecord &record) {
    const std::vector<Index> &cells = budget.connections.cells;
    double largest = 0;
    for (std::size_t k = 0; k < cells.size(); ++k)
      largest = std::max(largest, std::abs(finite_value(record.value(k), record)));
    std::vector<double> &flows = step().face_flows;
    flows.resize(cells.size());
    // A cell's own entry holds its residual, and stays 0.
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (reverse[k] <= k)
        continue;
      const double inflow = record.value(k), outflow = -record.value(reverse[k]);
      if (std::abs(inflow - outflow) > antisymmetry_tolerance * largest)
        refuse_other_grid("with this grid's connections, cell " +
                          std::to_string(cells[reverse[k]] + 1) + " gains " + number(inflow) +
                          " from cell " + std::to_string(cells[k] + 1) + ", which loses " +
                          number(outflow) + " to it");
      flows[k] = inflow;
      flows[reverse[k]] = -inflow;
    }
  }

  void set_saturation(const BudgetRecord &record) {
    if (record.auxiliaries.empty())
      throw InputError("The record 'DATA-SAT' lacks its variable SAT. The file is damaged.");
    make_cell_array(step().saturation);
    for (std::size_t k = 0; k < record.size(); ++k)
      step().saturation[active_cell(record, k)] = finite_value(record.value(k, 1), record);
  }

  /// STO has arrays, and CSUB has lists too.
  void add_storage(const BudgetRecord &record) {
    make_cell_array(step().released);
    for (std::size_t k = 0; k < record.size(); ++k)
      if (record.is_list || finite_value(record.value(k), record) != 0) {
        double &released = step().released[active_cell(record, k)];
        released = finite_value(released + record.value(k), record);
      }
  }

  void add_package_flows(const BudgetRecord &record) {
    if (!record.is_list)
      throw InputError("The array " + in_quotes(record.name) +
                       " is none that a flow model of MODFLOW 6 "
                       "writes. Give the budget of such a model.");
    const std::string type = package_type(record.name);
    const auto [entry, is_new] =
        package_numbers.try_emplace({type, record.package}, budget.packages.size());
    const std::size_t package = entry->second;
    if (is_new)
      budget.packages.push_back({type, record.package});
    check_package_steps();
    ++n_lists;

    step().packages.resize(budget.packages.size());
    for (std::size_t k = 0; k < record.size(); ++k)
      step().packages[package].push_back(
          {active_cell(record, k), finite_value(record.value(k), record)});
    for (std::size_t column = 1; column <= record.auxiliaries.size(); ++column) {
      const std::string &name = record.auxiliaries[column - 1];
      bool is_used = false;
      for (std::size_t k = 0; k < record.size() && !is_used; ++k)
        is_used = record.value(k, column) != 0;
      if (is_used && used_auxiliaries.emplace(package, name).second)
        budget.packages[package].auxiliaries.push_back(name);
    }
  }

  bool cells_balance() {
    const auto [mismatch, exchanged] = balance_of_cells(budget.connections, step());
    return mismatch <= usual_discrepancy * exchanged;
  }

  CellBudget budget;
  const std::vector<Index> reverse;
  std::map<std::pair<std::string, std::string>, std::size_t> package_numbers;
  std::set<std::pair<std::size_t, std::string>> used_auxiliaries;
  std::array<long, 2> step_number{};
  /// The records of packages in this step and in the one before.
  std::size_t n_lists = 0, n_lists_before = 0;
  std::size_t n_cell_values = 0;
};

} // namespace

CellsBalance balance_of_cells(const Connections &connections, const SavedStep &step) {
  const std::vector<Index> &offsets = connections.offsets;
  std::vector<double> gains = step.released;
  gains.resize(offsets.size() - 1);
  for (const std::vector<PackageFlow> &flows : step.packages)
    for (const auto &[cell, rate] : flows)
      gains[cell] += rate;
  CellsBalance balance;
  for (Index cell = 0; cell < gains.size(); ++cell) {
    balance.exchanged += std::abs(gains[cell]);
    for (Index k = offsets[cell]; k < offsets[cell + 1]; ++k)
      gains[cell] += step.face_flows[k];
    balance.mismatch += std::abs(gains[cell]);
  }
  return balance;
}

CellBudget parse_cell_budget(std::string_view bytes, Connections connections) {
  refuse_other_results(bytes);
  BudgetBuilder builder(std::move(connections));
  Scanner in(bytes);
  in.set_binary();
  while (!in.remainder().empty())
    builder.add(read_budget_record(in));
  return std::move(builder).finish();
}

CellBudget read_cell_budget(const std::filesystem::path &grid,
                            const std::filesystem::path &budget) {
  const auto parse_file = [](const std::filesystem::path &file, std::size_t max_bytes,
                             const auto &parse) {
    const std::string bytes = read_bytes(file, max_bytes);
    return naming_file(file, [&] { return parse(bytes); });
  };
  Connections connections = parse_file(grid, max_file_bytes, parse_connections);
  return parse_file(budget, max_budget_bytes, [&](std::string_view bytes) {
    return parse_cell_budget(bytes, std::move(connections));
  });
}

} // namespace eave::readers::modflow
