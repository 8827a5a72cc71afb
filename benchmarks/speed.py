#!/usr/bin/python3
"""Times eave and its peers from mesh to solution, and prints the tables of doc/performance.md.

It needs a build in build/, and Debian's freefem++ and libfreefem++. The machine should be idle.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
WINDS = ["skew", "recirculating"]
CASES = [(wind, eps) for wind in WINDS for eps in ["1", "1e-3", "1e-8"]]
PEER_SOLVERS = ["umfpack", "boomeramg", "ilu4", "ilu0"]
STAGES = ["mesh", "preparation", "assembly", "solve"]
PARTS = ["sizes", "peers", "growth", "sharp", "parallel"]


@dataclass
class Timing:
    """One whole process. It took infinitely long if it failed or ran out of time."""

    seconds: float
    megabytes: float
    summary: dict[str, Any] = field(default_factory=dict)


def timed(command: Sequence[str | Path], limit: float = 900) -> Timing:
    # A lone MPI process of the peer gets the same quick start that eave gives itself.
    quick = {
        "OMPI_MCA_ess_singleton_isolated": "1",
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_btl": "self,vader",
    }
    start = time.perf_counter()
    with subprocess.Popen(
        ["timeout", str(limit), *command],
        env=quick | dict(os.environ),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return Timing(time.perf_counter() - start if status == 0 else np.inf, usage.ru_maxrss / 1024)


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )


def table(title: str, *headings: str) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def values_in(file: Path) -> NDArray[np.float64]:
    """The values of a CSV file x,y,u, once for each point, in an order that depends on the points."""
    rows = np.loadtxt(file, delimiter=",", skiprows=1)
    _, firsts = np.unique(np.round(rows[:, :2], 7) + 0.0, axis=0, return_index=True)
    return np.asarray(rows[firsts, 2])


class Bench:
    def __init__(self, build: Path, scratch: Path, repeats: int) -> None:
        self.build, self.scratch, self.repeats = build, scratch, repeats
        self.results = scratch / "results"

    def eave(
        self, wind: str, eps: str, n: int, *settings: str, launcher: Sequence[str] = ()
    ) -> Timing:
        """The quickest of a few runs, or the only one if it is long."""
        command: list[str | Path] = [*launcher, self.build / "eave", HERE / f"{wind}.prm"]
        for setting in [
            f"Constants=eps={eps}",
            f"Mesh/Resolution={n}",
            f"Output/Directory={self.results}",
            *settings,
        ]:
            command += ["--set", setting]
        runs: list[Timing] = []
        while len(runs) < self.repeats and sum(run.seconds for run in runs) < 4:
            runs.append(timed(command))
            if np.isinf(runs[-1].seconds):
                sys.exit(f"This failed: {command}")
            runs[-1].summary = json.loads((self.results / "summary.json").read_text())
        return min(runs, key=lambda run: run.seconds)

    def peer(
        self, solver: str, wind: str, eps: str, n: int, output: Path | str = "-", limit: float = 900
    ) -> Timing:
        arguments = [str(n), eps, str(WINDS.index(wind)), output]
        if solver == "freefem":
            return timed(
                ["FreeFem++-nw", "-v", "0", "-ns", HERE / "peers/supg.edp", *arguments], limit
            )
        return timed([self.build / "benchmarks/deal_ii_supg", *arguments, solver], limit)

    def disagreement(self, solver: str, wind: str, eps: str) -> float:
        """The largest difference between a peer's values and those of our `supg`, on a small mesh."""
        self.eave(wind, eps, 100, "Discretization/Method=supg", "Output/Formats=csv")
        self.peer(solver, wind, eps, 100, self.scratch / "peer.csv")
        difference = values_in(self.scratch / "peer.csv") - values_in(self.results / "solution.csv")
        (self.scratch / "peer.csv").unlink()
        return float(np.abs(difference).max())

    def best_peer_solver(self, wind: str, eps: str, n: int) -> tuple[str, float]:
        seconds: dict[str, float] = {}
        for solver in PEER_SOLVERS:
            seconds[solver] = self.peer(
                solver, wind, eps, n, limit=min([900, *seconds.values()])
            ).seconds
        return min(seconds.items(), key=lambda entry: entry[1])

    def sizes(self, resolutions: Iterable[int]) -> None:
        table(
            "Stages of `monotone`, in seconds",
            "Wind",
            "eps",
            "Unknowns",
            *STAGES,
            "Process",
            "MB",
            "Iterations",
            "Solver",
        )
        for n in resolutions:
            for wind, eps in CASES:
                run = self.eave(wind, eps, n)
                solver = run.summary["solver"]
                row(
                    wind,
                    eps,
                    run.summary["unknowns"],
                    *(float(run.summary["seconds"][stage]) for stage in STAGES),
                    run.seconds,
                    round(run.megabytes),
                    solver["iterations"],
                    solver["name"],
                )
                solution = run.summary["solution"]
                if (
                    max(-solution["min"], solution["max"] - 1, run.summary["balance"]["imbalance"])
                    > 1e-8
                ):
                    sys.exit(f"The bounds or the balance do not hold: {run.summary}")

    def peers(self, n: int) -> None:
        table(
            f"Against SUPG on {n} x {n} squares",
            "Wind",
            "eps",
            "eave, s",
            "MB",
            "FreeFem++, s",
            "Ratio",
            "deal.II, s",
            "Ratio",
            "Its solver",
            "Peers against `supg`",
        )
        for wind, eps in CASES:
            solver, deal_ii = self.best_peer_solver(wind, eps, n)
            difference = max(self.disagreement(peer, wind, eps) for peer in ["freefem", solver])
            ours = self.eave(wind, eps, n)
            freefem = self.peer("freefem", wind, eps, n).seconds
            row(
                wind,
                eps,
                ours.seconds,
                round(ours.megabytes),
                freefem,
                freefem / ours.seconds,
                deal_ii,
                deal_ii / ours.seconds,
                solver,
                difference,
            )
            if not difference < 1e-3:
                sys.exit("The peers solve another problem than eave's supg.")

    def growth(self, n: int) -> None:
        table(
            "Four times the unknowns, skew wind, eps = 1e-8",
            "Mesh",
            "Seconds",
            "Ratio",
            "MB",
            "Ratio",
        )
        runs: dict[str, list[Timing]] = {"triangles": [], "lloyd": [], "lloyd from a VTU file": []}
        saved = self.scratch / "saved"
        for size in [n, 2 * n]:
            cells = round(size / 2**0.5)  # a Voronoi mesh has two vertices a cell
            runs["triangles"].append(self.eave("skew", "1e-8", size))
            runs["lloyd"].append(self.eave("skew", "1e-8", cells, "Mesh/Generator=lloyd"))
            self.eave(
                "skew",
                "1e-8",
                cells,
                "Mesh/Generator=lloyd",
                "Output/Formats=vtu",
                f"Output/Directory={saved}",
            )
            runs["lloyd from a VTU file"].append(
                self.eave("skew", "1e-8", 1, f"Mesh/File={saved}/solution.vtu")
            )
        for name, (small, large) in runs.items():
            row(
                name,
                f"{small.seconds:.3g}, {large.seconds:.3g}",
                large.seconds / small.seconds,
                f"{small.megabytes:.0f}, {large.megabytes:.0f}",
                large.megabytes / small.megabytes,
            )

    def sharp(self, n: int) -> None:
        table(
            "The cost of `sharp`",
            "Wind",
            "eps",
            "Seconds",
            "Over `monotone`",
            "MB",
            "Nonlinear iterations",
        )
        for wind, eps in CASES:
            run = self.eave(wind, eps, n, "Discretization/Method=sharp")
            row(
                wind,
                eps,
                run.seconds,
                run.seconds / self.eave(wind, eps, n).seconds,
                round(run.megabytes),
                run.summary["solver"]["nonlinear_iterations"],
            )

    def parallel(self, n: int) -> None:
        table(
            "Assembly on two cores, skew wind, eps = 1e-8",
            "Workers",
            "Assembly, s",
            "Speed-up",
            "Process, s",
        )
        mpirun = ["mpirun", "-n", "2", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
        runs = {
            "one thread": self.eave("skew", "1e-8", n, "Solver/Threads=1"),
            "two threads": self.eave("skew", "1e-8", n, "Solver/Threads=2"),
            "two ranks": self.eave("skew", "1e-8", n, "Solver/Threads=1", launcher=mpirun),
        }
        for name, run in runs.items():
            seconds = run.summary["seconds"]["assembly"]
            row(
                name,
                seconds,
                runs["one thread"].summary["seconds"]["assembly"] / seconds,
                run.seconds,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument(
        "--resolution", type=int, default=1000, help="squares a side; 1000 gives a million unknowns"
    )
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--build", type=Path, default=HERE.parent / "build")
    options = parser.parse_args()
    if "peers" in options.parts:
        subprocess.run(
            ["cmake", "--build", options.build, "--target", "deal_ii_supg"],
            check=True,
            stdout=sys.stderr,
        )
    with tempfile.TemporaryDirectory() as scratch:
        bench, n = Bench(options.build, Path(scratch), options.repeats), options.resolution
        for part in options.parts:
            getattr(bench, part)([n // 10, n // 3, n, 2 * n] if part == "sizes" else n)


if __name__ == "__main__":
    main()
