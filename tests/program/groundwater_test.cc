#include "program/fixture.h"

namespace eave::test {

/// Water flows along x at the rate 2, until a pump at x = 0.75 takes 1.
const std::string site_problem = R"(subsection Mesh
  set Generator  = squares
  set Resolution = 8
end
subsection Equation
  set Diffusion    = 0.01
  set Dispersivity = 0.1; 0.01
end
subsection Flow
  set Conductivity = 4
end
subsection Boundary river
  set Parts  = left
  set Type   = open
  set Inflow = 2
  set Value  = 1
end
subsection Boundary lake
  set Parts = right
  set Type  = open
  set Head  = 10
end
subsection Table pumping
  set File          = rates.csv
  set Column        = m³/d
  set Interpolation = step
end
subsection Well pump
  set Position = 0.75, 0; 0.75, 1
  set Rate     = -pumping(t)
end
subsection Output
  set Formats = csv, vtu
  set Probes  = 0.25, 0.5
end
)";

class Groundwater : public ProgramTest {
protected:
  void SetUp() override {
    ProgramTest::SetUp();
    scratch.write("p.prm", site_problem);
    scratch.write("rates.csv", "Pump 1\r\n\r\nday;note;m\xb3/d\r\n0;on;1\r\n0,33;less;0,5\r\n");
  }
};

TEST_F(Groundwater, ResultsCarryTheHeadAndBothBalances) {
  ASSERT_EQ(run(), 0) << err;
  EXPECT_EQ(err, "");
  EXPECT_NEAR(measured("/probes/0/head"), 10 + 0.25 / 4 + 1. / 4, 1e-10);
  EXPECT_NEAR(measured("/flow/outflow/river"), -2, 1e-12);
  EXPECT_NEAR(measured("/flow/outflow/lake"), 1, 1e-12);
  EXPECT_NEAR(measured("/flow/wells/pump"), -1, 1e-12);
  EXPECT_LT(measured("/flow/imbalance"), 1e-13);
  EXPECT_NEAR(measured("/balance/wells/pump"), -1, 1e-12);
  EXPECT_NEAR(measured("/pumped/pump"), 1, 1e-12);
  EXPECT_EQ(content_of("output/solution.csv").substr(0, 11), "x,y,u,head\n");
  EXPECT_SAYS(content_of("output/solution.vtu"), "Name=\"velocity\"");
  EXPECT_SAYS(out, "out at Well pump");
}

TEST_F(Groundwater, ABreakthroughCurveHasEveryStepAndEveryRow) {
  ASSERT_EQ(run({"Time/End=0.5", "Time/Step=0.1"}), 0) << err;
  const std::vector<CsvRow> rows = csv_rows("output/probes.csv");
  ASSERT_EQ(rows.size(), 7U);
  EXPECT_EQ(rows[4].at("t"), "0.33");
  EXPECT_EQ(std::stod(rows.back().at("probe_1")), measured("/probes/0/u"));
  EXPECT_EQ(std::stod(rows.back().at("well_pump")), measured("/pumped/pump"));
  EXPECT_NEAR(std::stod(rows.back().at("head_1")), 10 + 1.5 / 16 + 0.25, 1e-10);
  EXPECT_NEAR(measured("/flow/wells/pump"), -0.33 - 0.085, 1e-12);
  EXPECT_NEAR(measured("/flow/rates/wells/pump"), -0.5, 1e-12);
}

TEST_F(Groundwater, ARestartContinuesARunWithItsHead) {
  const Words common = {"Time/Step=0.05", "Flow/Specific storage=5", "Flow/Initial head=10"};
  const auto run_with = [&](Words more) {
    more.insert(more.begin(), common.begin(), common.end());
    ASSERT_EQ(run(more), 0) << err;
  };
  run_with({"Time/End=0.3"});
  const double value = measured("/probes/0/u"), head = measured("/probes/0/head");
  run_with({"Time/End=0.1", "Output/Directory=first"});
  run_with({"Time/Start=0.1", "Time/End=0.3", "Mesh/File=first/solution.vtu",
            "Time/Initial value=mesh_u", "Flow/Initial head=mesh_head"});
  EXPECT_NEAR(measured("/probes/0/u"), value, 1e-10);
  EXPECT_NEAR(measured("/probes/0/head"), head, 1e-10);
}

TEST_F(Groundwater, ArraysServeInSurfacesAndInWhere) {
  ASSERT_EQ(run({"Output/Directory=first"}), 0) << err;
  ASSERT_EQ(run_text("", {"Mesh/File=first/solution.vtu", "Mesh/Layers=2", "Mesh/Bottom=10",
                          "Mesh/Top=mesh_head + 1", "Equation/Reaction=1",
                          "Region high/Where=mesh_head > 10.0625", "Region high/Source=1",
                          "Output/Formats="}),
            0)
      << err;
  const double above = 0.75 * (1 + 0.0625 + 0.1875);
  EXPECT_NEAR(measured("/mesh/volume"), above + 0.25 * (1 + 0.03125), 1e-10);
  EXPECT_NEAR(measured("/balance/source"), above, 1e-10);
}

TEST_F(Groundwater, TheRecordRepeatsARunFromAnywhereAndServesCheckAndStudy) {
  ASSERT_EQ(run(), 0) << err;
  ASSERT_EQ(eave({"output/parameters.prm"}), 0) << err;
  EXPECT_NEAR(measured("/flow/wells/pump"), -1, 1e-12);
  ASSERT_EQ(eave({"check", "p.prm"}), 0) << err;
  EXPECT_SAYS(out, "A Flow serves 'monotone' and 'sharp'");
  ASSERT_EQ(
      eave({"study", "p.prm"}, {"Study/Methods=monotone, sharp", "Equation/Exact solution=1"}), 0)
      << err;
  for (const CsvRow &row : csv_rows("output/study.csv"))
    EXPECT_LT(std::stod(row.at("error_max")), 1e-12);
}

TEST_F(Groundwater, MessagesNameTheLineAndTheCause) {
  expect_refusal(run_text(replaced(site_problem, "0.75, 0; 0.75, 1", "2, 0.5")),
                 {"line 29", "Well pump/Position", "outside the mesh"});
  scratch.write("p.prm", site_problem);
  expect_refusal(run({"Well pump/Position=0.5, 0.5, 0.5"}), {"no point of a mesh in 2D"});
  expect_refusal(run({"Flow/Conductivity=", "Flow/Recharge=1"}),
                 {"Flow/Recharge", "Set Flow/Conductivity"});
  expect_refusal(run({"Flow/MODFLOW budget=a.cbc"}), {"Keep one of the two"});
  expect_refusal(run({"Table exp/File=rates.csv"}), {"cannot name a table"});
  expect_refusal(run({"Mesh/Sublayers=2"}), {"Mesh/Sublayers", ".grb"});
  EXPECT_EQ(run({"Boundary lake/Head=", "Well pump/Rate=-3"}), 1);
  EXPECT_SAYS(err, "nowhere to come from");
  ASSERT_EQ(run({"Boundary spill/Parts=left", "Boundary spill/Where=y > 0.5"}), 0);
  EXPECT_SAYS(err, "closes the edges that it takes from Boundary river");

  scratch.write("rates.csv", "t;m³/d\n0;1\n2;1\n1;1\n");
  expect_refusal(run(), {"line 24", "rates.csv", "line 4", "sorted"});
  scratch.write("rates.csv", "t;m³/d\n0;1,500\n");
  expect_refusal(run(), {"ambiguous", "1,500", "Decimal mark"});
  EXPECT_EQ(run({"Table pumping/Decimal mark=comma"}), 0) << err;
  EXPECT_NEAR(measured("/flow/wells/pump"), -1.5, 1e-12);
}

} // namespace eave::test
