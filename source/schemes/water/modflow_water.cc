#include "schemes/water/modflow_water.h"

#include "base/words.h"
#include "schemes/water/modflow_grid.h"
#include "schemes/water/wells.h"

#include <numeric>

namespace eave {
namespace {

using readers::modflow::CellBudget;
using readers::modflow::SavedStep;

/// MODFLOW's own listing calls for a look at a discrepancy of 1 %.
constexpr double largest_discrepancy = 1e-2;
/// Times that differ by less than this share are one.
constexpr double same_record = 1e-9;

class ModflowModel : public WaterModel {
public:
  ModflowModel(const Mesh<3> &mesh, const Problem<3> &problem, CellBudget given,
               std::vector<WellSection> &wells)
      : budget(std::move(given)), grid(mesh, budget) {
    find_wells(problem, wells);
    varies = budget.steps.size() > 1;
    for (std::size_t k = 0; k + 1 < budget.steps.size(); ++k)
      signals.stops.push_back(budget.steps[k].time);
    first_step = step_at(problem.start_time + same_record * std::abs(problem.start_time));
    first = water_of(first_step);
    judge();
  }

  std::unique_ptr<WaterCourse> course() const override { return std::make_unique<Periods>(*this); }

private:
  class Periods : public WaterCourse {
  public:
    explicit Periods(const ModflowModel &of_model)
        : model(of_model), step(model.first_step), water(model.first) {}

    std::shared_ptr<const Water> at_start(WarningList &) override { return model.first; }

    std::shared_ptr<const Water> advance(const std::shared_ptr<const Water> &, double start,
                                         double size, WarningList &warnings) override {
      if (const double end = model.budget.steps.back().time; start + size > end * (1 + same_record))
        warnings.add("end of budget", "The MODFLOW budget ends at t = " + number(end) +
                                          ". Its last flows hold from then on.");
      if (const std::size_t due = model.step_at(start + size / 2); std::exchange(step, due) != due)
        water = model.water_of(due);
      return water;
    }

  private:
    const ModflowModel &model;
    std::size_t step;
    std::shared_ptr<const Water> water;
  };

  /// The flows of a saved step hold since the one before it.
  std::size_t step_at(double time) const {
    return std::partition_point(budget.steps.begin(), budget.steps.end() - 1,
                                [&](const SavedStep &step) { return step.time <= time; }) -
           budget.steps.begin();
  }

  void find_wells(const Problem<3> &problem, std::vector<WellSection> &wells);
  void add_intakes(std::size_t package, WellSection &section);
  std::shared_ptr<const Water> water_of(std::size_t step) const;
  /// Adds the notes and warnings.
  void judge();

  const CellBudget budget;
  const ModflowGrid grid;
  std::size_t first_step = 0;
  /// For each package: the first piece of each of its cells, among those of all wells.
  std::vector<std::map<Index, std::size_t>> pieces;
  std::size_t n_pieces = 0;
};

/// Blind to letter case, and to the A of the packages that are given as arrays.
bool names_package(const std::string &given, const std::string &name) {
  return lower_case(given) == lower_case(name) || lower_case(given) == lower_case(name) + "a";
}

void ModflowModel::find_wells(const Problem<3> &problem, std::vector<WellSection> &wells) {
  const auto section_for = [&](const std::string &name) {
    return std::find_if(problem.wells.begin(), problem.wells.end(), [&](const Well<3> &well) {
      return well.position.empty() && names_package(well.name, name);
    });
  };
  std::vector<std::string> known;
  std::vector<std::vector<std::size_t>> members;
  for (std::size_t k = 0; k < budget.packages.size(); ++k) {
    const auto &[type, name, auxiliaries] = budget.packages[k];
    const auto given =
        section_for(name) != problem.wells.end() ? section_for(name) : section_for(type);
    const bool is_given = given != problem.wells.end();
    const std::string title = is_given ? given->name : type;
    const std::size_t well =
        std::find_if(wells.begin(), wells.end(),
                     [&](const WellSection &other) { return other.name == title; }) -
        wells.begin();
    if (well == wells.size()) {
      const Field zero(Coefficient<3>(), "");
      wells.push_back({title,
                       BoundaryType::open,
                       zero,
                       is_given ? Field(given->value, "Well " + title + "/Value") : zero,
                       {},
                       0,
                       {}});
      members.emplace_back();
    }
    members[well].push_back(k);
    for (const std::string &word : {type, name})
      if (std::find(known.begin(), known.end(), word) == known.end())
        known.push_back(word);
    if (!is_given &&
        std::any_of(auxiliaries.begin(), auxiliaries.end(),
                    [](const std::string &word) { return lower_case(word).rfind("conc", 0) == 0; }))
      warnings.push_back(
          join({"The package", name,
                "has a concentration among its auxiliary variables, which is not read.",
                "Its water brings u = 0 unless a section Well", type, "gives it a Value."},
               " "));
  }
  for (const Well<3> &well : problem.wells)
    if (well.position.empty() &&
        std::none_of(known.begin(), known.end(),
                     [&](const std::string &word) { return names_package(well.name, word); }))
      throw InputError("Well " + well.name + " has no Position, so it must name a package. " +
                       unknown_name("package", well.name, known));

  pieces.resize(budget.packages.size());
  for (std::size_t well = 0; well < wells.size(); ++well)
    for (const std::size_t package : members[well])
      add_intakes(package, wells[well]);
}

void ModflowModel::add_intakes(std::size_t package, WellSection &section) {
  const MeshView mesh(grid.mesh);
  for (const SavedStep &step : budget.steps)
    for (const readers::modflow::PackageFlow &flow : step.packages[package]) {
      if (!pieces[package].emplace(flow.cell, n_pieces).second)
        continue;
      for (Index cell = grid.cells[flow.cell][0]; cell < grid.cells[flow.cell][1]; ++cell) {
        section.position = mesh.centroid(cell);
        section.area = area_of_well(mesh, cell);
        for (Index k = grid.corners->start(cell); k < grid.corners->start(cell + 1);
             ++k, ++n_pieces)
          section.intakes.push_back({grid.corners->entries[k], section.position, grid.shares[k]});
      }
    }
}

std::shared_ptr<const Water> ModflowModel::water_of(std::size_t step) const {
  const auto water = std::make_shared<Water>(grid.water_of(budget.steps[step]));
  water->through_wells.resize(n_pieces);
  for (std::size_t package = 0; package < pieces.size(); ++package)
    for (const auto &[number, rate] : budget.steps[step].packages[package]) {
      std::size_t piece = pieces[package].at(number);
      for (Index k = grid.corners->start(grid.cells[number][0]);
           k < grid.corners->start(grid.cells[number][1]); ++k)
        water->through_wells[piece++] -= rate * grid.shares[k];
    }
  return water;
}

void ModflowModel::judge() {
  double worst = 0, worst_time = 0;
  for (const SavedStep &step : budget.steps) {
    double passing = 0;
    for (const double rate : step.released)
      passing += std::abs(rate);
    for (const auto &flows : step.packages)
      for (const readers::modflow::PackageFlow &flow : flows)
        passing += std::abs(flow.rate);
    const double sum = balance_of_cells(budget.connections, step).mismatch;
    if (const double share = sum > 0 ? sum / (sum + passing) : 0; share > worst)
      std::tie(worst, worst_time) = std::pair(share, step.time);
  }
  notes.push_back("The MODFLOW budget has " + counted(budget.steps.size(), "saved step") +
                  ". Its cells balance to " + number(worst, 2) +
                  " of what passes, and the flows are corrected by that.");
  if (std::none_of(grid.cells.begin(), grid.cells.end(),
                   [](const auto &range) { return range[1] > range[0] + 1; }) &&
      grid.mesh.regions().size() > 1)
    notes.emplace_back(
        "Values lie at the corners of the cells, which neighbouring layers share. Mesh/Sublayers "
        "keeps those apart.");
  if (worst > largest_discrepancy)
    warnings.push_back("At t = " + number(worst_time) +
                       ", the cells of the MODFLOW budget miss their balance by " +
                       number(100 * worst, 2) +
                       " % of what passes. Set SAVE_FLOWS in the model's name file, so that "
                       "all packages are saved, or tighten its solver.");
  if (budget.connections.may_drain && budget.steps[0].saturation.empty())
    warnings.emplace_back(
        "Cells of the MODFLOW model may drain, but the budget does not say how far, so all are "
        "taken as "
        "full. Matter then moves too slowly in those that are not. Set SAVE_SATURATION in NPF.");
}

} // namespace

void add_modflow_water(const Mesh<3> &mesh, const Problem<3> &problem, const ModflowFiles &files,
                       Hydraulics &hydraulics) {
  if (!mesh.periodic_vertices().empty() ||
      std::any_of(
          problem.boundaries.begin(), problem.boundaries.end(),
          [](const Boundary<3> &boundary) { return boundary.type == BoundaryType::periodic; }))
    throw InputError(
        "Flow/MODFLOW budget does not go with periodic sides, which MODFLOW does not have.");
  const auto read = [&] {
    try {
      return readers::modflow::read_cell_budget(files.grid, files.budget);
    } catch (const InputError &error) {
      throw InputError(std::string("Flow/MODFLOW budget: ") + error.what());
    }
  };
  hydraulics.water = std::make_shared<ModflowModel>(mesh, problem, read(), hydraulics.wells);
}

} // namespace eave
