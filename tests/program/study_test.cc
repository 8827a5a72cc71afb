#include <eave/schemes/methods.h>

#include "program/fixture.h"

namespace eave::test {
namespace {

class StudyCommand : public ProgramTest {
protected:
  /// On the Poisson problem with the solution sin(pi x) sin(pi y), for any diffusion a.
  int study(Words assignments) {
    scratch.write("s.prm", "set Constants = a=1, k=2*pi^2*a");
    assignments.insert(assignments.begin(),
                       {"Equation/Diffusion=a", "Equation/Source=k*sin(pi*x)*sin(pi*y)",
                        "Equation/Exact solution=sin(pi*x)*sin(pi*y)", "Boundary all/Value=exact",
                        "Mesh/Generator=squares", "Mesh/Resolution=4", "Output/Formats="});
    const int status = eave({"study", "s.prm"}, assignments);
    rows = csv_rows("output/study.csv");
    return status;
  }

  std::vector<CsvRow> rows;
};

TEST_F(StudyCommand, RunsEveryCombinationAndFindsTheOrder) {
  ASSERT_EQ(study({"Study/Methods=monotone, fe", "Study/Generators=squares, triangles",
                   "Study/Resolutions=8, 24", "Study/Sweep=a: 1, 1e-2"}),
            0)
      << err;
  EXPECT_EQ(
      content_of("output/study.csv")
          .rfind(
              "method,mesh,resolution,sweep,unknowns,error_max,error_a,error_l2,min,max,seconds,",
              0),
      0);
  std::set<Words> combinations;
  for (const CsvRow &row : rows) {
    combinations.insert({row.at("method"), row.at("mesh"), row.at("resolution"), row.at("sweep")});
    EXPECT_EQ(row.at("status"), "ok");
    if (row.at("resolution") == "8")
      EXPECT_EQ(row.at("order_l2"), "");
    else
      EXPECT_NEAR(std::stod(row.at("order_l2")), 2, 0.1);
  }
  EXPECT_EQ(rows.size(), 16);
  EXPECT_EQ(combinations.size(), 16);
  // The five-point stencil has the error (z / sin z)^2 - 1 with z = pi h / 2.
  const double z = std::acos(-1.) / 16;
  EXPECT_NEAR(std::stod(rows[0].at("error_max")), std::pow(z / std::sin(z), 2) - 1, 1e-9);
  EXPECT_SAYS(out, "16 of 16");
  EXPECT_SAYS(out, "fe on triangles, a = 0.01");
}

TEST_F(StudyCommand, DrawsErrorsAgainstHAndTheConstant) {
  ASSERT_EQ(study({"Study/Resolutions=2, 4", "Study/Sweep=a: 1, 2", "Output/Formats=png"}), 0)
      << err;
  EXPECT_EQ(results(),
            std::set<std::string>({"parameters.prm", "study.csv", "study_h_a.png", "study_h_l2.png",
                                   "study_h_max.png", "study_sweep_a.png", "study_sweep_l2.png",
                                   "study_sweep_max.png"}));
}

TEST_F(StudyCommand, GoesOnAfterAFailedRun) {
  ASSERT_EQ(study({"Study/Methods=m-eave, eave", "Study/Generators=nonconvex",
                   "Study/Mesh files=absent.off"}),
            0);
  ASSERT_EQ(rows.size(), 4);
  EXPECT_SAYS(rows[0].at("status"), "Voronoi");
  EXPECT_EQ(rows[0].at("error_max"), "");
  EXPECT_SAYS(rows[1].at("status"), "absent.off");
  EXPECT_EQ(rows[2].at("status"), "ok");
  EXPECT_SAYS(err, "m-eave on nonconvex 4 failed");

  EXPECT_EQ(study({"Study/Sweep=a: -1, -2"}), 2);
  EXPECT_SAYS(err, "No run of the study succeeded");
  EXPECT_EQ(rows.size(), 4) << "the earlier results stay";
  expect_refusal(study({"Study/Mesh files=a.off", "Study/Resolutions=2"}), {"Study/Resolutions"});
}

TEST_F(StudyCommand, RebuildsAMeshWhoseBoxIsSwept) {
  ASSERT_EQ(study({"Mesh/Box=0, 0, a, 1", "Study/Sweep=a: 1, 2"}), 0) << err;
  EXPECT_EQ(rows.at(0).at("unknowns"), "9");
  EXPECT_EQ(rows.at(1).at("unknowns"), "21");
}

TEST_F(StudyCommand, RegisteredMethodServesEveryCommand) {
  register_method<2>("rim", [](const Mesh<2> &mesh, Index cell, const AddWeight &add) {
    const unsigned int n = mesh.cell(cell).size();
    for (unsigned int k = 0; k < n; ++k)
      add(k, (k + 1) % n, 0.5);
  });
  ASSERT_EQ(run({"Discretization/Method=rim"}), 0) << err;
  EXPECT_NEAR(measured("/probes/0/u"), layer_at_middle, 1e-10);
  ASSERT_EQ(eave({"check", "p.prm"}), 0) << err;
  EXPECT_SAYS(out, " rim ");
  ASSERT_EQ(study({"Study/Methods=rim"}), 0) << err;
  EXPECT_EQ(rows.at(0).at("status"), "ok");
}

} // namespace
} // namespace eave::test
