"""Tests of the program that need processes of its own. EAVE and MPIRUN name the executables."""

import csv
import json
import os
import re
import resource
import shlex
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

PROBLEM = """
subsection Mesh
  set Resolution = 20
end
subsection Equation
  set Diffusion      = 0.01 * (1 + x)
  set Velocity       = 1 + y; x - 0.3
  set Source         = x * y
  set Exact solution = x
end
subsection Boundary inlet
  set Parts = left, bottom
  set Value = y > 0.4
end
subsection Boundary lid
  set Parts       = top
  set Type        = robin
  set Coefficient = 1
end
subsection Region clay
  set Where    = x > 0.6
  set Reaction = 2
end
subsection Output
  set Formats = vtu, csv
  set Probes  = 0.7, 0.6
end
"""


PERIODIC_SIDES = """
subsection Boundary ends
  set Parts = left, right
  set Type  = periodic
end
"""

LINEAR_PROBLEM = """
subsection Mesh
  set Generator  = triangles
  set Resolution = 24
end
subsection Equation
  set Velocity       = 1; 2
  set Source         = 5
  set Exact solution = x + 2 * y
end
subsection Boundary all
  set Value = x + 2 * y
end
subsection Solver
  set Type = iterative
end
subsection Output
  set Formats =
end
"""


class InScratch(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.path = Path(scratch.name)
        self.output = self.path / "output"
        (self.path / "p.prm").write_text(PROBLEM)

    def arguments(self, *assignments, command="run"):
        settings = [word for assignment in assignments for word in ("--set", assignment)]
        return [os.environ["EAVE"], command, "p.prm", *settings]

    def finish(self, arguments, **options):
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run(
            arguments, cwd=self.path, stderr=subprocess.PIPE, text=True, timeout=120, **options
        )


class Signals(InScratch):
    def test_interrupt_keeps_whole_snapshots_and_nothing_else(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            self.output = self.path / number.name
            endless = self.arguments(
                "Time/End=1",
                "Time/Step=1e-6",
                "Time/Outputs=9999",
                f"Output/Directory={number.name}",
            )
            with subprocess.Popen(
                endless,
                cwd=self.path,
                stdout=subprocess.DEVNULL,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as process:
                while process.poll() is None and not (self.output / "solution_0002.vtu").exists():
                    time.sleep(0.01)
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
            listed = re.findall(r'file="(.*?)"', (self.output / "solution.pvd").read_text())
            self.assertGreaterEqual(len(listed), 3)
            self.assertCountEqual(
                os.listdir(self.output), [*listed, "solution.pvd", ".eave-results"]
            )
            for name in listed:
                self.assertTrue((self.output / name).read_bytes().rstrip().endswith(b"</VTKFile>"))

    def test_limit_on_file_size_is_a_failure_that_leaves_nothing(self):
        done = self.finish(
            self.arguments(),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000)),
        )
        self.assertEqual(done.returncode, 1)
        self.assertIn("solution.vtu", done.stderr)
        self.assertFalse(self.output.exists())

    def test_closed_pipe_does_not_end_a_run(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assertEqual(self.finish(self.arguments(), stdout=writer).returncode, 0)
        os.close(writer)
        self.assertTrue((self.output / "summary.json").exists())

    def test_plain_run_does_not_start_mpi(self):
        # Open MPI cannot start with a component that does not exist.
        done = self.finish(self.arguments(), env={**os.environ, "OMPI_MCA_pml": "absent"})
        self.assertEqual(done.returncode, 0, done.stderr)


class Ranks(InScratch):
    def launch(self, *groups):
        """Each group is a number of ranks and their arguments."""
        words = [os.environ["MPIRUN"], "--oversubscribe", "--bind-to", "none"]
        words += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
        words += ["--mca", "mpi_yield_when_idle", "1"]
        if os.geteuid() == 0:
            words.append("--allow-run-as-root")
        # Debian 13's mpirun crashes on groups joined by a colon, so each rank picks its command.
        commands = [shlex.join(map(str, line)) for n_ranks, line in groups for _ in range(n_ranks)]
        pick = 'shift "$OMPI_COMM_WORLD_RANK"; eval "exec $1"'
        return self.finish([*words, "-n", str(len(commands)), "sh", "-c", pick, "sh", *commands])

    def numbers(self, n_ranks, assignments):
        arguments = self.arguments(*assignments)
        done = self.launch((n_ranks, arguments)) if n_ranks > 1 else self.finish(arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stdout.count("Written"), 1)
        if n_ranks > 1:
            pieces = re.findall(r'Source="(.*?)"', (self.output / "solution.pvtu").read_text())
            self.assertEqual(sum((self.output / piece).exists() for piece in pieces), n_ranks)
        summary = json.loads((self.output / "summary.json").read_text())
        self.assertLess(summary["balance"]["imbalance"], 1e-8)
        with open(self.output / "solution.csv") as table:
            values = [float(row["u"]) for row in csv.DictReader(table)]
        for group in ("solution", "errors", "monotonicity"):
            values += summary[group].values()
        return [*values, *summary["balance"]["outflow"].values(), summary["probes"][0]["u"]]

    def agree(self, *assignments):
        alone = self.numbers(1, assignments)
        for n_ranks in (2, 3):
            shared = self.numbers(n_ranks, assignments)
            self.assertEqual(len(shared), len(alone))
            self.assertLess(max(abs(a - b) for a, b in zip(alone, shared)), 1e-8, n_ranks)

    def test_monotone_direct(self):
        self.agree("Solver/Type=direct")

    def test_monotone_iterative(self):
        self.agree("Solver/Type=iterative")

    def test_each_matrix_ends_with_its_solver(self):
        """The solution is x + 2 y, which finite elements hold exactly and the others on a grid."""
        (self.path / "p.prm").write_text(LINEAR_PROBLEM)
        for solver, assignments in (
            ("MUMPS", ["Solver/Type=direct"]),
            ("GMRES with BoomerAMG", []),
            ("GMRES with downwind sweeps", ["Equation/Diffusion=1e-8"]),
            ("GMRES with incomplete LU", ["Equation/Diffusion=1e-3", "Discretization/Method=fe"]),
        ):
            with self.subTest(solver):
                done = self.launch((2, self.arguments(*assignments)))
                self.assertEqual(done.returncode, 0, done.stderr)
                summary = json.loads((self.output / "summary.json").read_text())
                self.assertEqual(summary["solver"]["name"], solver)
                self.assertLess(summary["errors"]["max"], 1e-8)

    def test_eave(self):
        self.agree("Discretization/Method=eave")

    def test_periodic(self):
        problem = PROBLEM.replace("Resolution = 20", "Resolution = 9\n  set Generator = nonconvex")
        problem = problem.replace("1 + y; x - 0.3", "1 + y; sin(2 * pi * x) / 9")
        (self.path / "p.prm").write_text(problem + PERIODIC_SIDES)
        for method in ("sharp", "supg"):
            with self.subTest(method):
                self.agree(f"Discretization/Method={method}")
        self.agree("Time/End=0.2", "Time/Step=0.05", "Time/Initial value=x")

    def test_axisymmetric(self):
        self.agree("Mesh/Coordinates=axisymmetric", "Equation/Velocity=-x; 2*y")

    def test_tensors(self):
        self.agree("Equation/Diffusion=0.1; 0.03; 0.03; 0.01", "Equation/Dispersivity=0.1; 0")

    def test_polyhedra(self):
        volume = (
            "Mesh/Resolution=5",
            "Equation/Velocity=1 + y; x - 0.3; 0.5",
            "Output/Probes=0.7, 0.6, 0.5",
            "Boundary inlet/Parts=left, front, bottom",
        )
        self.agree(*volume, "Mesh/Box=0, 0, 0, 1, 1, 1")
        self.agree(*volume, "Mesh/Layers=4", "Time/End=0.2", "Time/Step=0.05")

    def test_rough_data(self):
        rough = (
            "Equation/Source=1e4 * ((x - 0.41)^2 + (y - 0.52)^2 < 1e-5) * (t < 0.13)",
            "Equation/Diffusion=abs(x + y - 0.9) < 0.004 ? 1e-4 : 0.1",
            "Equation/Velocity=1 + (y > 0.33) + (x > 0.77); 0.2",
            "Region pond/Where=x < 0.2 && y > 0.7",
            "Region pond/Value=0.5",
        )
        self.agree(*rough)
        self.agree(*rough, "Time/End=0.2", "Time/Step=0.05", "Time/Initial value=x > 0.52")

    def test_groundwater(self):
        site = (
            "Equation/Velocity=0; 0",
            "Equation/Dispersivity=0.1; 0.01",
            "Flow/Conductivity=exp(2 * sin(5 * x) * y)",
            "Flow/Recharge=0.3",
            "Boundary inlet/Head=1 - x",
            "Boundary lid/Inflow=-0.2",
            "Well pump/Position=0.4, 0.3; 0.8, 0.7",
            "Well pump/Rate=-0.5 * (1 + t)",
        )
        self.agree(*site)
        self.agree(*site, "Time/End=0.2", "Time/Step=0.05", "Flow/Specific storage=0.1")
        self.agree(*site[-2:], "Equation/Dispersivity=0.1; 0.01", "Time/End=0.1", "Time/Step=0.05")

    def test_sharp(self):
        self.agree("Discretization/Method=sharp")

    def test_transient(self):
        self.agree("Time/End=0.2", "Time/Step=0.05", "Time/Outputs=2")

    def test_transient_sharp_at_its_own_steps(self):
        self.agree("Time/End=0.1", "Time/Outputs=1", "Discretization/Method=sharp")

    def test_check_and_study_speak_once(self):
        done = self.launch((2, self.arguments("Discretization/Method=fe", command="check")))
        self.assertEqual((done.returncode, done.stdout.count("By method")), (3, 1), done.stderr)
        lists = ("Study/Methods=m-eave, eave", "Mesh/Generator=nonconvex")
        done = self.launch((2, self.arguments(*lists, command="study")))
        self.assertEqual((done.returncode, done.stderr.count("failed")), (0, 1), done.stderr)

    def test_error_on_one_rank_ends_all_with_one_message(self):
        in_a_corner = self.arguments("Equation/Source=sqrt(1.9 - x - y)")
        for groups, cause in (
            ([(3, in_a_corner)], "Equation/Source"),
            ([(2, self.arguments()), (1, self.arguments("Mesh/File=absent.off"))], "absent.off"),
        ):
            done = self.launch(*groups)
            self.assertEqual(done.returncode, 2, done.stderr)
            self.assertEqual(done.stderr.count("eave: error"), 1, done.stderr)
            self.assertIn(cause, done.stderr)
            self.assertFalse(self.output.exists())


if __name__ == "__main__":
    unittest.main()
