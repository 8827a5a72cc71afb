#!/usr/bin/env python3
"""Compares eave with MODFLOW 6 on groundwater problems with exact solutions, and prints tables.

It needs a build in build/, and MODFLOW 6.8 with flopy and scipy:

    micromamba create -n modflow -c conda-forge modflow6 flopy scipy
    micromamba run -n modflow benchmarks/modflow.py

Each program solves the flow and the transport on one core, with the same unknowns and steps. Times
are the user and system time of whole processes.
"""

import argparse
import itertools
import math
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from modflow_peer import Model, Scheme
from modflow_problems import PROBLEMS, Array, Axis, Problem
from speed import REPEAT_SECONDS, row, table

HERE = Path(__file__).resolve().parent
# MODFLOW's most accurate scheme that nearly keeps the bounds.
RIVAL = Scheme("UTVD", True)
SCHEMES = [Scheme("upstream", False), Scheme("UTVD", False), RIVAL, Scheme("central", True)]
METHODS = ["monotone", "sharp"]
# eave's default, and one that is as loose as MODFLOW's may be without harm to the error.
TOLERANCES = [1e-10, 1e-4]
# By these, cells and steps shrink for MODFLOW and grow for eave.
REFINEMENTS = [1.5, 2, 3, 4, 6, 8, 12, 16]
COARSENINGS = [1.25, 1.5, 2, 2.5, 3, 4, 5]
HEADINGS = "Unknowns | Steps | Relative L1 error | Least value | Largest value | CPU, s"


class OutOfTime(Exception):
    pass


@dataclass
class Run:
    values: Array
    n_steps: int
    error: float
    seconds: float

    def cells(self) -> list[object]:
        extremes = float(self.values.min()), float(self.values.max())
        return [self.values.size, self.n_steps, self.error, *extremes, self.seconds]


def cpu_seconds(command: Sequence[str | Path], folder: Path, limit: float) -> float:
    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(limit), math.ceil(limit) + 1))

    log = folder / "log.txt"
    with log.open("w") as output, subprocess.Popen(
        command,
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        stdout=output,
        stderr=output,
        preexec_fn=restrict,
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds: float = usage.ru_utime + usage.ru_stime
    if seconds >= limit or os.waitstatus_to_exitcode(status) == -signal.SIGXCPU:
        raise OutOfTime
    if status != 0:
        last_lines = "\n".join(log.read_text(errors="replace").splitlines()[-20:])
        sys.exit(f"This failed: {' '.join(map(str, command))}\n{last_lines}")
    return seconds


def values_on(axes: Sequence[Axis], file: Path) -> Array:
    """The column u of a solution.csv, whose vertices must be the points of the axes."""
    rows = np.loadtxt(file, delimiter=",", skiprows=1)
    places = np.array([(rows[:, d] - axis.first) / axis.spacing for d, axis in enumerate(axes)])
    values = np.full([axis.size for axis in axes], np.nan)
    if len(rows) != values.size or not np.allclose(places, np.rint(places)):
        sys.exit(f"The vertices of eave's mesh are not those of {axes}.")
    values[tuple(np.rint(places).astype(int))] = rows[:, len(axes)]
    return values


def seconds_at(error: float, first: Run, second: Run) -> float:
    """By the power law through two runs whose errors lie on either side."""
    share = math.log(error / first.error) / math.log(second.error / first.error)
    return float(first.seconds * (second.seconds / first.seconds) ** share)


@dataclass
class Bench:
    problem: Problem
    eave: Path
    mf6: Path
    scratch: Path
    repeats: int
    limit: float

    def least(self, measure: Callable[[], float]) -> float:
        times: list[float] = []
        while len(times) < self.repeats and sum(times) < REPEAT_SECONDS:
            times.append(measure())
        return min(times)

    def run_modflow(self, scheme: Scheme, refinement: float = 1) -> Run:
        axes = [axis.refined(refinement) for axis in self.problem.axes]
        n_steps = round(self.problem.n_steps * refinement)
        model = Model(self.problem, axes, self.scratch)
        model.write_flow()
        model.write_transport(scheme, n_steps)

        def measure() -> float:
            flow = cpu_seconds([self.mf6], model.flow_folder, self.limit)
            return flow + cpu_seconds([self.mf6], model.transport_folder, self.limit - flow)

        seconds = self.least(measure)
        values = model.result()
        return Run(values, n_steps, self.problem.error(axes, values), seconds)

    def run_eave(self, method: str, coarsening: float = 1, tolerance: float = TOLERANCES[0]) -> Run:
        problem = self.problem
        axes = [axis.coarsened(coarsening, x) for axis, x in zip(problem.axes, problem.source)]
        n_steps = round(problem.n_steps / coarsening)
        constants = problem.constants() | {"duration": problem.end, "steps": n_steps}
        x, y, *heights = axes
        settings: dict[str, object] = {
            "Constants": ", ".join(f"{name}={value}" for name, value in constants.items()),
            "Mesh/Box": f"{x.first}, {y.first}, {x.points[-1]}, {y.points[-1]}",
            "Mesh/Resolution": min(x.size, y.size) - 1,
            "Discretization/Method": method,
            "Solver/Threads": 1,
            "Solver/Tolerance": tolerance,
            "Output/Formats": "csv",
        }
        for z in heights:
            settings |= {
                "Mesh/Layers": z.size - 1,
                "Mesh/Bottom": z.first,
                "Mesh/Top": z.points[-1],
            }
        command: list[str | Path] = [self.eave, HERE / f"{problem.stem}.prm"]
        for key, value in settings.items():
            command += ["--set", f"{key}={value}"]
        seconds = self.least(lambda: cpu_seconds(command, self.scratch, self.limit))
        values = values_on(axes, self.scratch / "output/solution.csv")
        return Run(values, n_steps, problem.error(axes, values), seconds)

    def base_grid(self) -> tuple[Run, Run]:
        """Returns the runs of the rival and of `sharp`."""
        table(self.problem.title, f"Program | {HEADINGS}")
        theirs: dict[Scheme, Run] = {}
        for scheme in SCHEMES:
            theirs[scheme] = self.run_modflow(scheme)
            row(scheme, *theirs[scheme].cells())
        ours: dict[tuple[str, float], Run] = {}
        for method, tolerance in itertools.product(METHODS, TOLERANCES):
            run = ours[method, tolerance] = self.run_eave(method, tolerance=tolerance)
            row(f"eave, `{method}`, tolerance {tolerance:g}", *run.cells())
        print(f"\nThe exact solution lies between 0 and {self.problem.exact.max():.3g}.")
        return theirs[RIVAL], ours["sharp", TOLERANCES[0]]

    def refine_modflow(self, base: Run, goal: Run) -> str:
        table(f"{self.problem.title}: {RIVAL}, refined", f"Factor | {HEADINGS}")
        row(1, *base.cells())
        last = base
        for factor in REFINEMENTS:
            # A run that cannot end in time is not started, since it might exhaust the memory first.
            work = base.values.size * base.n_steps * factor ** (len(self.problem.axes) + 1)
            try:
                if last.seconds * work / (last.values.size * last.n_steps) > 2 * self.limit:
                    raise OutOfTime
                run = self.run_modflow(RIVAL, factor)
            except OutOfTime:
                return (
                    f"The limit of {self.limit:g} s comes first, at the factor {factor}: "
                    f"MODFLOW has not reached the error {goal.error:.3g}, "
                    f"for which `sharp` takes {goal.seconds:.3g} s."
                )
            row(factor, *run.cells())
            if run.error <= goal.error:
                seconds = seconds_at(goal.error, last, run)
                return (
                    f"For the error {goal.error:.3g}, MODFLOW takes {seconds:.3g} s by "
                    f"interpolation: {seconds / goal.seconds:.3g} times as long as `sharp`."
                )
            last = run
        return f"No factor brings MODFLOW to the error {goal.error:.3g} of `sharp`."

    def coarsen_eave(self, base: Run, goal: Run) -> str:
        table(f"{self.problem.title}: `sharp`, coarsened", f"Factor | {HEADINGS}")
        row(1, *base.cells())
        last = base
        for factor in COARSENINGS:
            run = self.run_eave("sharp", factor)
            row(factor, *run.cells())
            if run.error >= goal.error:
                seconds = seconds_at(goal.error, last, run)
                return (
                    f"For the error {goal.error:.3g}, `sharp` takes {seconds:.3g} s by "
                    f"interpolation: {seconds / goal.seconds:.3g} times as long as MODFLOW."
                )
            last = run
        return f"At every factor `sharp` stays below MODFLOW's error of {goal.error:.3g}."

    def equal_accuracy(self, rival: Run, sharp: Run) -> None:
        if rival.error <= sharp.error:
            print(f"\n{RIVAL}, is as accurate as `sharp` on the base grid already.")
            return
        print(f"\n{self.refine_modflow(rival, sharp)}")
        print(f"\n{self.coarsen_eave(sharp, rival)}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=list(PROBLEMS))
    parser.add_argument(
        "--base-only", action="store_true", help="leave out the times to equal accuracy"
    )
    parser.add_argument("--limit", type=float, default=300, help="CPU seconds for a run; 300")
    parser.add_argument("--repeats", type=int, default=3, help="of short runs; 3")
    parser.add_argument("--mf6", default="mf6", help="MODFLOW's program, if it is not on the PATH")
    parser.add_argument("--build", type=Path, default=HERE.parent / "build")
    options = parser.parse_args()
    eave, mf6 = options.build.resolve() / "eave", shutil.which(options.mf6)
    if mf6 is None:
        parser.error(f"there is no program {options.mf6}; give it with --mf6")
    if not eave.is_file():
        parser.error(f"there is no program {eave}")
    if options.repeats < 1 or not 0 < options.limit < math.inf:
        parser.error("--repeats must be at least 1, and --limit above 0 and finite")

    print(subprocess.check_output([mf6, "--version"], text=True).strip())
    for name in options.problems:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(
                PROBLEMS[name],
                eave,
                Path(mf6).resolve(),
                Path(scratch),
                options.repeats,
                options.limit,
            )
            try:
                rival, sharp = bench.base_grid()
                if not options.base_only:
                    bench.equal_accuracy(rival, sharp)
            except OutOfTime:
                sys.exit(f"A run on {name} took more than {options.limit:g} s. Raise --limit.")


if __name__ == "__main__":
    main()
