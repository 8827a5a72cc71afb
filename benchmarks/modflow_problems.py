"""The problems of modflow.py, with their exact solutions. Arrays have the axes x, y and z."""

import functools
import itertools
import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, integrate, sparse

Array = NDArray[np.float64]

# A reference may miss a known value by this much. Those have four digits.
REFERENCE_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Axis:
    """Evenly spaced points: MODFLOW's cell centres, or eave's vertices."""

    first: float
    spacing: float
    size: int

    @property
    def points(self) -> Array:
        return self.first + self.spacing * np.arange(self.size, dtype=np.float64)

    def refined(self, factor: float) -> "Axis":
        """More cells over the same length."""
        size = round(self.size * factor)
        spacing = self.spacing * self.size / size
        return Axis(self.first + (spacing - self.spacing) / 2, spacing, size)

    def coarsened(self, factor: float, kept: float) -> "Axis":
        """Fewer points, which reach at least as far and include `kept`."""
        spacing = self.spacing * factor
        before = math.ceil((kept - self.first) / spacing)
        after = math.ceil((self.points[-1] - kept) / spacing)
        return Axis(kept - before * spacing, spacing, before + after + 1)

    def shares(self, centre: float, width: float) -> Array:
        """How much of an interval lies in each cell."""
        upper = np.minimum(self.points + self.spacing / 2, centre + width / 2)
        lower = np.maximum(self.points - self.spacing / 2, centre - width / 2)
        return np.asarray(np.maximum(upper - lower, 0) / width)


def require_near(found: Array, known: Sequence[float]) -> None:
    if not np.abs(found - np.array(known)).max() <= REFERENCE_TOLERANCE:
        sys.exit(f"An exact solution gives {found} in place of {known}.")


@dataclass(frozen=True, kw_only=True)
class Problem(ABC):
    """Clean ground of conductivity 1, with one source and with heads held on the rim."""

    title: str
    # Of its parameter file.
    stem: str
    axes: tuple[Axis, ...]
    source: tuple[float, ...]
    end: float
    n_steps: int
    porosity: float
    # aL, aT and in 3D aV.
    dispersivities: tuple[float, ...]
    retardation: float = 1
    decay: float = 0
    # Matter that comes with no water, and water that comes with u = 1.
    supply: float = 0
    rate: float = 0

    @abstractmethod
    def head(self, x: Array, y: Array) -> Array:
        """On the rim."""

    @abstractmethod
    def exact_means(self) -> Array:
        """The solution at the end, averaged over each cell of the base grid."""

    @functools.cached_property
    def exact(self) -> Array:
        return self.exact_means()

    def constants(self) -> dict[str, float]:
        """Those of the parameter file, but for the step."""
        names = ["porosity", "retardation", "decay", "supply", "rate"]
        dispersivities = dict(zip(["aL", "aT", "aV"], self.dispersivities))
        return {name: getattr(self, name) for name in names} | dispersivities

    def error(self, axes: Sequence[Axis], values: Array) -> float:
        """Relative, in L1. Every grid is judged on the cells of the base grid: the values of a
        finer one are averaged over them, and a coarser one's are interpolated at the centres."""
        for d, (base, own) in enumerate(zip(self.axes, axes, strict=True)):
            if own.spacing <= base.spacing:
                weights = np.array([own.shares(point, base.spacing) for point in base.points])
            else:
                weights = np.maximum(1 - np.abs(base.points[:, None] - own.points) / own.spacing, 0)
            values = np.moveaxis(np.tensordot(weights, values, (1, d)), 0, d)
        return float(np.abs(values - self.exact).sum() / np.abs(self.exact).sum())


@dataclass(frozen=True, kw_only=True)
class Plume(Problem):
    """A level flow with the pore velocity 1. The supply fills one cell of the base grid."""

    degrees: float
    # Exact means at the centres of some cells.
    known: tuple[tuple[tuple[float, ...], float], ...] = ()

    def constants(self) -> dict[str, float]:
        return super().constants() | {"degrees": self.degrees}

    def head(self, x: Array, y: Array) -> Array:
        angle = math.radians(self.degrees)
        return -self.porosity * (x * math.cos(angle) + y * math.sin(angle))

    def spectrum(self, k: Sequence[Array]) -> NDArray[np.complex128]:
        """The Fourier transform of a point source's plume, supply (1 - exp(-r t)) / (storage r),
        with r = (i k.v + k.D k) / retardation + decay."""
        angle = math.radians(self.degrees)
        along = k[0] * math.cos(angle) + k[1] * math.sin(angle)
        across = k[1] * math.cos(angle) - k[0] * math.sin(angle)
        spread = sum(a * wave**2 for a, wave in zip(self.dispersivities, [along, across, *k[2:]]))
        r = (1j * along + spread) / self.retardation + self.decay
        age = np.divide(-np.expm1(-r * self.end), r, out=np.full_like(r, self.end), where=r != 0)
        return np.asarray(self.supply / (self.porosity * self.retardation) * age)

    def exact_means(self) -> Array:
        """Spreading the source and averaging the plume each multiply its transform by sinc(k h / 2)
        on every axis. Taking the values at the centres then adds up the waves k + 2 pi m / h."""
        # The terms fall as m^-4. These leave about 1e-4 of the solution.
        reach = 12 if len(self.axes) == 2 else 4
        # The transform is periodic, and this keeps the plume's images away.
        sizes = [fft.next_fast_len(3 * axis.size // 2) for axis in self.axes]
        cycles = np.meshgrid(*map(fft.fftfreq, sizes), indexing="ij", sparse=True)
        total = np.zeros(sizes, dtype=np.complex128)
        for shifts in itertools.product(range(-reach, reach + 1), repeat=len(sizes)):
            waves = [f + m for f, m in zip(cycles, shifts)]
            k = [2 * np.pi * wave / axis.spacing for wave, axis in zip(waves, self.axes)]
            total += self.spectrum(k) * math.prod(np.sinc(wave) ** 2 for wave in waves)
        means = fft.ifftn(total).real / math.prod(axis.spacing for axis in self.axes)
        means = np.roll(means, self.cell_at(self.source), range(len(sizes)))
        for point, value in self.known:
            require_near(means[self.cell_at(point)], [value])
        return np.asarray(means[tuple(slice(axis.size) for axis in self.axes)])

    def cell_at(self, point: Sequence[float]) -> tuple[int, ...]:
        return tuple(round((x - axis.first) / axis.spacing) for x, axis in zip(point, self.axes))


@dataclass(frozen=True, kw_only=True)
class Injection(Problem):
    """A well at the origin of a plane."""

    # Radii, and the exact values there.
    known: tuple[Sequence[float], Sequence[float]]

    def head(self, x: Array, y: Array) -> Array:
        return np.asarray(-self.rate / (2 * np.pi) * np.log(np.hypot(x, y)))

    def profile(self) -> tuple[Array, Array]:
        """Radii and values, by central differences on rings. Through each circle pass
        rate (u - aL du/dr), and the rate itself through the innermost."""
        n_rings = 4000  # these give the known values to their last digit
        edges, width = np.linspace(0, -2 * self.axes[0].first, n_rings + 1, retstep=True)
        inner, outer = 0.5 + self.dispersivities[0] / width, 0.5 - self.dispersivities[0] / width
        # Row i is what leaves ring i outward.
        outflow = sparse.diags([inner, outer], [0, 1], (n_rings, n_rings))
        gain = sparse.diags([1.0, -1.0], [-1, 0], (n_rings, n_rings)) @ outflow
        turnover = self.rate / (self.porosity * np.pi * np.diff(edges**2))
        matrix = (sparse.diags(turnover) @ gain).tocsc()
        inflow = np.zeros(n_rings)
        inflow[0] = turnover[0]
        solution = integrate.solve_ivp(
            lambda _, u: matrix @ u + inflow,
            (0, self.end),
            np.zeros(n_rings),
            "BDF",
            [self.end],
            jac=matrix,
            rtol=1e-8,
            atol=1e-10,
        )
        return edges[1:] - width / 2, solution.y[:, 0]

    def exact_means(self) -> Array:
        radii, values = self.profile()
        require_near(np.interp(self.known[0], radii, values), self.known[1])
        n = 10  # samples along each side of a cell
        x, y = (axis.refined(n).points for axis in self.axes)
        samples = np.interp(np.hypot(x[:, None], y), radii, values)
        return np.asarray(samples.reshape(len(x) // n, n, -1, n).mean(axis=(1, 3)))


PROBLEMS: dict[str, Problem] = {
    "diagonal": Plume(
        title="A plume across the grid",
        stem="diagonal_plume",
        axes=(Axis(5, 10, 100), Axis(5, 10, 100)),
        source=(205, 205),
        end=1000,
        n_steps=100,
        porosity=0.14,
        dispersivities=(2, 0.2),
        supply=10,
        degrees=45,
        known=(((215, 215), 5.768), ((555, 555), 1.942)),
    ),
    "injection": Injection(
        title="Injection",
        stem="injection",
        axes=(Axis(-150, 2.5, 121), Axis(-150, 2.5, 121)),
        source=(0, 0),
        end=27,
        n_steps=108,
        porosity=0.3,
        dispersivities=(10, 1),
        rate=100,
        known=((20, 40, 60, 80), (0.9308, 0.7069, 0.3115, 0.0521)),
    ),
    "3d": Plume(
        title="A plume in three dimensions",
        stem="plume_3d",
        axes=(Axis(-60, 6, 61), Axis(-66, 6, 46), Axis(-17.5, 2.5, 15)),
        source=(0, 0, 0),
        end=300,
        n_steps=50,
        porosity=0.25,
        dispersivities=(10, 1, 0.1),
        retardation=2,
        decay=1e-3,
        supply=10,
        degrees=30,
    ),
}
