"""Runs the examples and checks their bounds, balances and known values. Argument: eave."""

import csv
import itertools
import json
import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

EAVE = sys.argv[1]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def graetz_outflow(length):
    """What leaves a cooled pipe of radius 1 by Graetz's series. The length is times eps."""
    terms = [(0.81905, 7.3136), (0.09753, 44.609), (0.0325, 113.92)]
    return math.pi / 2 * sum(share * math.exp(-length * rate) for share, rate in terms)


def point_plume(x, y, z):
    """The steady solution for a unit source at the origin, with the data of the aquifer."""
    flux, reaction, dx, dy, dz = 0.25, 5e-4, 2.5, 0.25, 0.025
    distance = math.sqrt(x**2 / dx + y**2 / dy + z**2 / dz)
    exponent = flux * x / (2 * dx) - distance * math.sqrt(flux**2 / (4 * dx) + reaction)
    return math.exp(exponent) / (4 * math.pi * distance * math.sqrt(dx * dy * dz))


def doublet_share(time):
    """The share of a doublet's streamlines that have arrived. The first one takes a time of 1."""
    low, high = 0, math.pi
    while high - low > 1e-6:
        angle = (low + high) / 2
        arrival = 3 * (1 - angle / math.tan(angle)) / math.sin(angle) ** 2
        low, high = (angle, high) if arrival < time else (low, angle)
    return low / math.pi


def site_heads(x):
    """The heads in the sand and the gravel of the site by Dupuit, away from its well."""
    rain, rate, length, width, well = 1e-3, 100, 600, 300, 420
    sand, gravel, resistance = 5 * 12, 20 * 12, 6 / 0.005
    both = sand + gravel
    mean = 30 + (rain * (length**2 - x**2) / 2 - rate / width * (length - max(x, well))) / both
    reach = math.sqrt(resistance * sand * gravel / both)
    gap = rain * reach**2 / sand * (1 - math.cosh(x / reach) / math.cosh(length / reach))
    return [mean + gap * gravel / both, mean - gap * sand / both]


class Examples(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.place = Path(scratch.name)

    def solve(self, name, *settings, upper=1):
        """Checks what all examples share, and returns the probes' values and the summary."""
        command = [EAVE, str(EXAMPLES / name / f"{name}.prm"), "--quiet"]
        for setting in (f"Output/Directory={self.place}", "Output/Formats=", *settings):
            command += ["--set", setting]
        run = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        summary = json.loads((self.place / "summary.json").read_text())
        self.assertTrue(summary["monotonicity"]["m_matrix"])
        self.assertGreaterEqual(summary["solution"]["min"], -1e-8 * summary["solution"]["max"])
        self.assertLessEqual(summary["solution"]["max"], upper + 1e-8)
        self.assertLess(summary["balance"]["imbalance"], 1e-8)
        return [probe["u"] for probe in summary.get("probes", [])], summary

    def crossing(self, level):
        """The distance along Output/Line at which the solution first passes a level."""
        with (self.place / "line.csv").open() as table:
            rows = [(float(row["distance"]), float(row["u"])) for row in csv.DictReader(table)]
        return next(s for s, u in rows if (u > level) != (rows[0][1] > level))

    def breakthrough(self, well):
        """The value of what a well pumps, by the time of each step."""
        with (self.place / "probes.csv").open() as table:
            return {float(row["t"]): float(row[f"well_{well}"]) for row in csv.DictReader(table)}

    def assert_near(self, values, expected, tolerance):
        for value, wanted in zip(values, expected, strict=True):
            self.assertAlmostEqual(value, wanted, delta=tolerance)

    def test_skew_inflow(self):
        probes, _ = self.solve("skew-inflow")
        self.assert_near(probes, [0, 1], 1e-6)
        self.assertAlmostEqual(self.crossing(0.5), 0.4 / math.sqrt(3), delta=1 / 64)

    def test_double_glazing(self):
        probes, _ = self.solve("double-glazing")
        self.assert_near(probes, [0.25], 0.005)

    def test_plume(self):
        _, summary = self.solve("plume", "Mesh/Resolution=40", upper=math.inf)
        balance = summary["balance"]
        self.assertAlmostEqual(balance["source"], 1, delta=1e-10)
        # Integrated over y, the equation is one in x alone, whose solution in the barrier decays
        # at this rate. The reflections at its faces change the result by 0.02 %.
        diffusion, decay, width = 5e-3, 2.5, 0.4
        rate = (math.sqrt(1 + 4 * diffusion * decay) - 1) / (2 * diffusion)
        self.assertAlmostEqual(
            balance["outflow"]["downstream"], math.exp(-rate * width), delta=0.01
        )

    def test_junction_is_exact_in_equilibrium(self):
        probes, summary = self.solve("junction", "Constants=barrier=20, bias=0, width=0.03")
        self.assertAlmostEqual(probes[0] / math.exp(-20), 1, delta=1e-6)
        self.assertLess(abs(summary["balance"]["outflow"]["anode"]), 1e-6 * math.exp(-20))

    def test_junction_follows_the_diode_law(self):
        def current(bias):
            _, summary = self.solve("junction", f"Constants=barrier=20, bias={bias}, width=0.03")
            return summary["balance"]["outflow"]["anode"]

        self.assertAlmostEqual(current(12) / current(10) / math.exp(2), 1, delta=0.02)
        self.solve("junction")

    def test_obstacle(self):
        _, summary = self.solve("obstacle")
        outflow = summary["balance"]["outflow"]
        self.assert_near([outflow["inlet"], outflow["outlet"]], [-0.3, 0.3], 0.003)
        self.assertEqual(outflow["solid"], 0)

    def test_smith_hutton(self):
        mesh = self.place / "moved.off"
        subprocess.run(
            [sys.executable, EXAMPLES / "smith-hutton" / "make_mesh.py", mesh], check=True
        )
        probes, _ = self.solve("smith-hutton", f"Mesh/File={mesh}", upper=2)
        exact = [1 + math.tanh(10 * (1 - 2 * x)) for x in (0.3, 0.4, 0.5, 0.6, 0.7)]
        self.assert_near(probes, exact, 0.05)

    def test_smith_hutton_with_diffusion(self):
        probes, _ = self.solve("smith-hutton", "Constants=eps=1e-3", upper=2)
        self.assert_near(probes, [1.992, 1.826, 0.967, 0.147, 0.006], 0.02)

    def test_hemker(self):
        probes, _ = self.solve("hemker")
        self.assert_near(probes, [0, 1], 1e-3)
        self.assertAlmostEqual(self.crossing(0.1) - self.crossing(0.9), 0.0725, delta=0.02)

    def test_three_bodies(self):
        (cone, hump, cylinder, slot), summary = self.solve("three-bodies", "Mesh/Resolution=64")
        self.assertTrue(cone > 0.6 and 0.35 < hump < 0.51 and cylinder > slot + 0.05)
        slot_area = (
            0.05 * 0.1 + 0.025 * math.sqrt(0.15**2 - 0.025**2) + 0.15**2 * math.asin(1 / 6)
        )
        mass = math.pi * 0.15**2 * (1 / 3 + 1 / 4 - 1 / math.pi**2 + 1) - slot_area
        self.assertAlmostEqual(summary["solution"]["integral"] / mass, 1, delta=0.03)

    def test_pipe(self):
        _, summary = self.solve("pipe")
        self.assert_near([summary["balance"]["outflow"]["outlet"]], [graetz_outflow(0.04)], 0.01)

    def test_bend(self):
        _, summary = self.solve("bend")
        outflow = summary["balance"]["outflow"]
        self.assert_near([outflow["inlet"]], [-math.pi / 2], 0.002)
        self.assert_near([outflow["outlet"]], [graetz_outflow(0.002 * (12 + 3 * math.pi))], 0.025)

    def test_aquifer(self):
        probes, summary = self.solve("aquifer", upper=math.inf)
        self.assertAlmostEqual(summary["balance"]["source"], 10, delta=1e-3)
        shares = [(k + 0.5) / 10 - 0.5 for k in range(10)]
        leak = list(itertools.product(shares, repeat=3))
        for value, (x, y, z) in zip(probes, [(50, 0, 0), (100, 20, 0), (100, 10, 5)], strict=True):
            plumes = [point_plume(x - 20 * a, y - 20 * b, z - 5 * c) for a, b, c in leak]
            self.assertAlmostEqual(value / (10 * sum(plumes) / len(leak)), 1, delta=0.07)

    def test_capture(self):
        _, summary = self.solve("capture", upper=math.inf)
        flow, balance = summary["flow"], summary["balance"]
        self.assertLess(flow["imbalance"], 1e-8)
        self.assert_near([flow["wells"]["pump"], balance["source"]], [-21000, 2000], 1e-6)

        def rate(t):
            return 0 if t <= 300 or 1300 < t <= 1400 else 5 if t <= 900 else 18

        steps = itertools.pairwise(self.breakthrough("pump").items())
        pumped = sum(rate(t) * (t - s) * (u + v) / 2 for (s, u), (t, v) in steps)
        self.assertAlmostEqual(-balance["wells"]["pump"] / pumped, 1, delta=0.005)
        # This share and the next are those of sharp on squares of half the size.
        self.assertAlmostEqual(pumped / 2000, 0.678, delta=0.01)

    def test_capture_in_the_long_run(self):
        _, summary = self.solve("capture", "Time/Start=2000", "Time/End=0", upper=math.inf)
        self.assertAlmostEqual(summary["balance"]["wells"]["pump"], -0.988, delta=0.003)

    def test_capture_has_the_aquifer_of_its_script(self):
        folder, mesh = EXAMPLES / "capture", self.place / "aquifer.vtk"
        subprocess.run([sys.executable, folder / "make_aquifer.py", mesh], check=True)
        self.assertTrue(mesh.read_text() == (folder / "aquifer.vtk").read_text())

    def test_doublet(self):
        _, summary = self.solve("doublet")
        self.assertLess(summary["flow"]["imbalance"], 1e-8)
        self.assert_near([summary["balance"]["wells"]["injector"]], [3000 * math.pi], 1e-6)
        curve, times = self.breakthrough("pump"), (90, 110, 125, 150, 200, 300)
        self.assert_near([curve[t] for t in times], [doublet_share(t / 100) for t in times], 0.01)

    def test_site(self):
        _, summary = self.solve("site", "Mesh/Resolution=20")
        heads = [probe["head"] for probe in summary["probes"]]
        self.assert_near(heads, site_heads(0) + site_heads(240) + site_heads(540), 0.01)
        flow, balance = summary["flow"], summary["balance"]
        self.assertLess(flow["imbalance"], 1e-8)
        self.assert_near([flow["outflow"]["river"], flow["wells"]["supply"]], [80, -100], 1e-6)
        self.assert_near([balance["outflow"]["leak"]], [-3.6], 1e-6)
        self.assertTrue(0.99 < -balance["wells"]["supply"] / 3.6 < 1)

    def test_stirring(self):
        _, summary = self.solve("stirring", "Mesh/Resolution=32")
        self.assertAlmostEqual(summary["solution"]["integral"], (5 / 16) ** 2, delta=1e-12)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
