#include "mesh/readers/budget_samples.h"
#include "mesh/readers/modflow/cell_budget.h"
#include "mesh/readers/reading.h"

namespace eave::test {
namespace {

namespace modflow = readers::modflow;

modflow::CellBudget budget_in(const std::string &bytes) {
  return modflow::parse_cell_budget(bytes, modflow::parse_connections(connected_grb_sample()));
}

std::string budget_refusal_of(const std::string &bytes) {
  return message_of<InputError>([&] { budget_in(bytes); });
}

/// Such as "WEL IN SALT: 1 0.5, 3 2; CHD RIM:", with the cells from 0 and their rates.
std::string packages_at(const modflow::CellBudget &budget, std::size_t step) {
  std::vector<std::string> entries;
  for (std::size_t k = 0; k < budget.packages.size(); ++k) {
    std::vector<std::string> names = budget.packages[k].auxiliaries, flows;
    names.insert(names.begin(), {budget.packages[k].type, budget.packages[k].name});
    for (const auto &[cell, rate] : budget.steps.at(step).packages.at(k))
      flows.push_back(" " + std::to_string(cell) + " " + number(rate));
    entries.push_back(join(names, " ") + ":" + join(flows, ","));
  }
  return join(entries, "; ");
}

TEST(ModflowBudget, ConnectionsKeepTheNumbersOfInactiveCells) {
  const modflow::Connections grid = modflow::parse_connections(connected_grb_sample());
  EXPECT_EQ(grid.offsets, (std::vector<Index>{0, 0, 3, 6, 10, 13, 17, 21, 25}));
  EXPECT_EQ(Numbers(grid.cells.begin(), grid.cells.end()), plus(sample_ja, -1));
  const std::vector<Index> reverse = modflow::reverse_entries(grid);
  for (Index cell = 0; cell < 8; ++cell)
    for (Index k = grid.offsets[cell]; k < grid.offsets[cell + 1]; ++k) {
      EXPECT_EQ(grid.cells[reverse[k]], cell);
      EXPECT_EQ(reverse[reverse[k]], k);
    }
}

TEST(ModflowBudget, OnlyActiveCellsMayDrain) {
  const auto may_drain = [](const Numbers &types) {
    return modflow::parse_connections(connected_grb_sample(sample_ia, sample_ja, types)).may_drain;
  };
  EXPECT_FALSE(may_drain({1, 0, 0, 0, 0, 0, 0, 0}));
  EXPECT_TRUE(may_drain({0, 1, 0, 0, 0, 0, 0, 0}));
  EXPECT_TRUE(may_drain({0, 0, -1, 0, 0, 0, 0, 0}));
}

TEST(ModflowBudget, PackagesStartLateAndFallEmpty) {
  const modflow::CellBudget budget = budget_in(budget_sample());
  ASSERT_EQ(budget.steps.size(), 2U);
  EXPECT_EQ(packages_at(budget, 0), "WEL IN SALT: 1 1, 1 2; CHD CHD-1: 7 -3; RCH RAIN:");
  EXPECT_EQ(packages_at(budget, 1), "WEL IN SALT:; CHD CHD-1: 7 -2; RCH RAIN: 1 1");
  const modflow::SavedStep &steady = budget.steps[0], &transient = budget.steps[1];
  EXPECT_TRUE(steady.released.empty() && steady.saturation.empty());
  EXPECT_EQ(transient.time, 11);
  EXPECT_EQ(transient.length, 4);
  EXPECT_EQ(transient.saturation, (Numbers{0, 0.5, 0, 0, 0, 0, 0, 1}));
}

TEST(ModflowBudget, EveryCellBalances) {
  const modflow::CellBudget budget = budget_in(budget_sample());
  const std::vector<Index> &offsets = budget.connections.offsets;
  for (const modflow::SavedStep &step : budget.steps) {
    Numbers gains = step.released;
    gains.resize(8);
    for (const auto &flows : step.packages)
      for (const auto &[cell, rate] : flows)
        gains[cell] += rate;
    for (Index cell = 0; cell < 8; ++cell)
      for (Index k = offsets[cell]; k < offsets[cell + 1]; ++k)
        gains[cell] += step.face_flows[k];
    EXPECT_EQ(gains, Numbers(8, 0));
  }
}

TEST(ModflowBudget, RecordsGoToTheirPackageOrToStorage) {
  const BudgetWriter step;
  const modflow::CellBudget budget = budget_in(
      step.array("STO-SS", {0, 1, 0, 0, 0, 0, 0, 0}) +
      step.array("STO-SY", {0, 2, 3, 0, 0, 0, 0, 0}) + step.path(1) +
      step.array("CSUB-CGELASTIC ", {0, 0, 4, 0, 0, 0, 0, 0}) +
      step.list("CSUB-ELASTIC ", "CSUB", {{8, 5}, {8, 1}}) +
      step.list("DATA-SPDIS", "NPF", {{2, 0, 1}}, {"qx"}) + step.list("WEL", "a", {{2, -1}}) +
      step.list("WEL-TO-MVR", "A", {{2, -2}}) + step.list("WEL", "B", {{3, 1}}) +
      step.list("EVTA ", "E", {{4, -1}}) + step.list("UZF-GWRCH", "U", {{4, 1}}) +
      step.list("UZF-GWD", "U", {{4, -2}}) + step.list("UZF-GWD TO-MVR", "U", {{4, -1}}) +
      step.list("FLOW-JA-FACE", "GWF-GWF_1", {{5, 7}}, {}, "OTHER"));
  EXPECT_EQ(budget.steps.at(0).released, (Numbers{0, 3, 7, 0, 0, 0, 0, 6}));
  EXPECT_EQ(
      packages_at(budget, 0),
      "WEL A: 1 -1, 1 -2; WEL B: 2 1; EVT E: 3 -1; UZF U: 3 1, 3 -2; EXCHANGE GWF-GWF_1: 4 7");
}

TEST(ModflowBudget, AGridOfPolygonsHasOneRow) {
  const std::string grid = with_grid_variables(
      grb_sample(false), {{"NJA", {4}}, {"IA", {1, 3, 5}}, {"JA", {1, 2, 2, 1}}});
  const BudgetWriter step{1, 0, 0, {1, 1, 2}};
  const modflow::CellBudget budget =
      modflow::parse_cell_budget(step.faces({0, 2, 0, -2.000001}) + step.list("GHB", "G", {{2, 2}}),
                                 modflow::parse_connections(grid));
  EXPECT_EQ(budget.steps.at(0).face_flows, (Numbers{0, 2, 0, -2}));
}

TEST(ModflowBudget, NeighboursMayComeInAnyOrder) {
  Numbers ja = sample_ja;
  std::swap(ja[1], ja[2]);
  EXPECT_EQ(
      modflow::reverse_entries(modflow::parse_connections(connected_grb_sample(sample_ia, ja)))[2],
      7U);
}

TEST(ModflowBudget, OneOfAnotherGridIsRefused) {
  const auto evidence = [](const std::string &bytes) {
    std::string message = budget_refusal_of(bytes);
    EXPECT_SAYS(message, "belongs to another grid");
    return message;
  };
  const BudgetWriter step, larger{1, 1, 1, {3, 2, 2}}, turned{1, 1, 1, {2, 1, 4}};
  EXPECT_SAYS(evidence(step.faces(Numbers(32))), "32 connections (NJA), and the grid has 25");
  EXPECT_SAYS(evidence(larger.array("STO-SS", Numbers(12))),
              "12 cells (3 x 2 x 2 layers, rows and columns), and the grid has 8 (2 x 2 x 2)");
  EXPECT_SAYS(evidence(step.path(1) + turned.list("WEL", "W", {})), "8 cells (2 x 1 x 4");
  EXPECT_SAYS(evidence(step.list("WEL", "W", {{9, 1}})), "cell 9, and the grid has 8 cells");
  EXPECT_SAYS(evidence(step.list("WEL", "W", {{0, 1}})), "cell 0");
  EXPECT_SAYS(evidence(step.list("WEL", "W", {{1, 1}})), "cell 1, which is inactive");
  EXPECT_SAYS(evidence(step.array("STO-SS", Numbers(8, 1))), "cell 1, which is inactive");
  EXPECT_SAYS(evidence(step.faces(Numbers(25, 1))), "cell 2 gains 1 from cell 4, which loses -1");
}

TEST(ModflowBudget, OtherFilesAreNamedForWhatTheyAre) {
  const BudgetWriter step;
  const std::string start = packed<std::int32_t>({1, 1}), shape = packed<std::int32_t>({2, 2, 2});
  const std::string times = start + packed<double>({1, 1}),
                    values = shape + packed<float>(Numbers(8));
  EXPECT_SAYS(budget_refusal_of(times + "HEAD            " + values), "a file of heads");
  EXPECT_SAYS(budget_refusal_of(times + "CONCENTRATION   " + values), "a transport model");
  EXPECT_SAYS(budget_refusal_of(step.array("STORAGE-AQUEOUS", Numbers(8))), "a transport model");
  EXPECT_SAYS(budget_refusal_of(step.path(1) + step.list("SOURCE-SINK MIX", "SSM", {})),
              "a transport model");
  for (const char *name : {"GWF", "FLOW-JA-FACE"})
    EXPECT_SAYS(budget_refusal_of(step.list(name, "SFR", {})), "a single package");
  EXPECT_SAYS(budget_refusal_of(start + "   CONSTANT HEAD" + values), "an older MODFLOW");
  EXPECT_SAYS(budget_refusal_of(packed<std::int32_t>({36}) + start + "FLOW RIGHT FACE " + values),
              "an older MODFLOW");
  EXPECT_SAYS(budget_refusal_of(step.array("STORAGE", Numbers(8))), "an older MODFLOW");
  EXPECT_SAYS(budget_refusal_of(connected_grb_sample()), "a grid file");
  EXPECT_SAYS(budget_refusal_of(dis_sample), "BUDGET FILEOUT");
  EXPECT_SAYS(budget_refusal_of(std::string(99, 'a')), "BUDGET FILEOUT");
  EXPECT_SAYS(budget_refusal_of(step.array("SOMETHING", Numbers(8))), "'SOMETHING' is none");
}

TEST(ModflowBudget, FlowsBetweenCellsMustBeSaved) {
  const BudgetWriter first, second{2, 2};
  EXPECT_SAYS(budget_refusal_of(""), "empty. Give the option SAVE_FLOWS");
  EXPECT_SAYS(budget_refusal_of(first.list("CHD", "C", {})), "no FLOW-JA-FACE");
  EXPECT_SAYS(budget_refusal_of(first.list("CHD", "C", {}) + second.list("CHD", "C", {})),
              "SAVE_FLOWS");
}

TEST(ModflowBudget, ATruncatedFileIsRefused) {
  const BudgetWriter first, second{2, 2};
  const std::string rim = first.list("CHD", "C", {{2, 1}, {8, -1}}), start = first.path(1) + rim;
  const std::string whole = start + second.array("STO-SS", Numbers(8)) + second.path(1) +
                            second.list("CHD", "C", {{2, 1}, {8, -1}});
  const modflow::Connections grid = modflow::parse_connections(connected_grb_sample());
  for (std::size_t length = 1; length < whole.size(); ++length) {
    if (length == start.size() || length == start.size() - rim.size())
      continue;
    EXPECT_SAYS(
        message_of<InputError>([&] { modflow::parse_cell_budget(whole.substr(0, length), grid); }),
        "truncated")
        << length;
  }
  // A package may be left out of a step that balances without it.
  EXPECT_EQ(packages_at(budget_in(start + second.path(0)), 1), "CHD C:");
}

TEST(ModflowBudget, CountsAreCheckedBeforeMemoryIsTaken) {
  const BudgetWriter step;
  const std::string empty = step.list("WEL", "W", {}), names = empty.substr(0, empty.size() - 8);
  EXPECT_SAYS(budget_refusal_of(names + packed<std::int32_t>({2e9, 0})), "too short");
  EXPECT_SAYS(budget_refusal_of(names + packed<std::int32_t>({1, 2e9})), "too short");
  EXPECT_SAYS(budget_refusal_of(names + packed<std::int32_t>({0, 0})), "negative");
  EXPECT_SAYS(budget_refusal_of(step.header("STO-SS", {2e9, 2e9, 2e9}, 1)), "too short");

  std::string bytes;
  for (int k = 1; k <= 4000; ++k)
    bytes += BudgetWriter{1. * k, 1. * k}.path(0);
  for (std::size_t k = 0; k <= modflow::max_package_steps / 4000; ++k)
    bytes += BudgetWriter{4000, 4000}.list("WEL", std::to_string(k), {});
  EXPECT_SAYS(budget_refusal_of(bytes), "above the limit of 10000000");
}

TEST(ModflowBudget, ValuesAreFiniteAndTimesRise) {
  const BudgetWriter step, earlier{2, 0.5}, endless{1, HUGE_VAL}, backward{1, 1, -1};
  for (const std::string &bytes : {step.path(NAN), step.list("WEL", "W", {{2, HUGE_VAL}}),
                                   step.array("STO-SY", Numbers(8, NAN)),
                                   step.list("DATA-SAT", "NPF", {{2, 0, NAN}}, {"sat"})})
    EXPECT_SAYS(budget_refusal_of(bytes), "at t = 1 has a value that is not finite");
  EXPECT_SAYS(budget_refusal_of(step.list("DATA-SAT", "NPF", {{2, 0}})), "lacks its variable");
  EXPECT_SAYS(budget_refusal_of(endless.path(1)), "must be finite");
  EXPECT_SAYS(budget_refusal_of(backward.path(1)), "cannot be negative");
  EXPECT_SAYS(budget_refusal_of(step.path(1) + earlier.path(1)),
              "stress period 2 ends at t = 0.5, and the step before at t = 1, but times must rise");
  EXPECT_SAYS(budget_refusal_of(step.path(1) + step.path(1)), "times must rise");
}

TEST(ModflowBudget, DamagedConnectionsAreRefused) {
  const auto refusal = [](const Numbers &ia, std::size_t k, double cell) {
    Numbers ja = sample_ja;
    ja[k] = cell;
    return message_of<InputError>(
        [&] { modflow::parse_connections(connected_grb_sample(ia, ja)); });
  };
  EXPECT_SAYS(refusal({1, 1, 4, 3, 11, 14, 18, 22, 26}, 0, 2), "IA must rise");
  EXPECT_SAYS(refusal({1, 4, 4, 7, 11, 14, 18, 22, 26}, 0, 1), "whether cell 1 is active");
  EXPECT_SAYS(refusal(sample_ia, 1, 9), "JA has the cell 9, but there are 8 cells");
  EXPECT_SAYS(refusal(sample_ia, 0, 3), "must start with the cell itself");
  for (const double cell : {1, 2, 3, 6})
    EXPECT_SAYS(refusal(sample_ia, 1, cell), "each connection once");
}

TEST(ModflowBudget, MessagesNameTheFileAtFault) {
  const Scratch scratch;
  const auto grid = scratch.write("a.grb", connected_grb_sample());
  const auto budget = scratch.write("a.cbc", budget_sample());
  EXPECT_EQ(modflow::read_cell_budget(grid, budget).steps.size(), 2U);
  const auto refusal = [](const std::filesystem::path &a, const std::filesystem::path &b) {
    return message_of<InputError>([&] { modflow::read_cell_budget(a, b); });
  };
  EXPECT_SAYS(refusal(scratch.write("a.dis", dis_sample), budget),
              "a.dis': This is no binary grid file");
  EXPECT_SAYS(refusal(grid, scratch.write("b.cbc", "")), "b.cbc': The file is empty");
  EXPECT_SAYS(refusal(grid, scratch.path / "c.cbc"), "c.cbc': there is no such file");
}

} // namespace
} // namespace eave::test
