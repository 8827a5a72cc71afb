"""Writes a problem of modflow.py as input for MODFLOW 6, and reads its result."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from flopy import mf6, utils

from modflow_problems import Array, Axis, Problem

# Of the solvers on the base grid; those of transport are relative to the largest exact value.
# Tighter ones lower no error by more than 3 per cent, and take up to twice as long.
HEAD_TOLERANCE = 1e-3
OUTER_TOLERANCE = 1e-2
INNER_TOLERANCE = 1e-4
# A criterion of this size always holds.
UNCHECKED = 1e30


@dataclass(frozen=True)
class Scheme:
    advection: str
    # Without XT3D, dispersion lacks the cross terms of its tensor.
    has_xt3d: bool

    def __str__(self) -> str:
        return f"MODFLOW, {self.advection}{' with XT3D' if self.has_xt3d else ''}"


def as_layers(values: Array) -> Array:
    """In MODFLOW's order: layers from above, rows from the north, and columns."""
    return np.atleast_3d(values).T[::-1, ::-1]


def entries(values: Array, where: Array, *more: float) -> list[tuple[Any, ...]]:
    """A package's list, of the cells in which `where` is not 0."""
    layers = as_layers(values)
    return [(cell, layers[cell], *more) for cell in zip(*np.nonzero(as_layers(where)))]


class Model:
    """Two simulations, so that the steady flow is solved once and not in each step of transport."""

    def __init__(self, problem: Problem, axes: Sequence[Axis], folder: Path) -> None:
        self.problem, self.axes = problem, axes
        self.shape = [axis.size for axis in axes]
        # Tolerances shrink as the error of a scheme of second order does.
        self.tightening = (axes[0].spacing / problem.axes[0].spacing) ** 2
        self.flow_folder, self.transport_folder = folder / "flow", folder / "transport"

    def source_shares(self) -> Array:
        """A well is a point, and a supply fills a cell of the base grid."""
        sized = self.axes if self.problem.rate else self.problem.axes
        shares = [
            axis.shares(x, size.spacing)
            for axis, x, size in zip(self.axes, self.problem.source, sized)
        ]
        return np.asarray(functools.reduce(np.multiply.outer, shares))

    def grid(self) -> dict[str, Any]:
        x, y, z = [*self.axes, Axis(0, 1, 1)][:3]
        return {
            "nlay": z.size,
            "nrow": y.size,
            "ncol": x.size,
            "delr": x.spacing,
            "delc": y.spacing,
            "top": z.points[-1] + z.spacing / 2,
            "botm": list(z.points[::-1] - z.spacing / 2),
        }

    def simulation(self, folder: Path, n_steps: int, **solver: object) -> Any:
        simulation = mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
        mf6.ModflowTdis(simulation, perioddata=[(self.problem.end, n_steps, 1)])
        mf6.ModflowIms(
            simulation,
            print_option="none",
            outer_maximum=200,
            inner_maximum=2000,
            rcloserecord=UNCHECKED,
            **solver,
        )
        return simulation

    def write_flow(self) -> None:
        simulation = self.simulation(
            self.flow_folder,
            1,
            linear_acceleration="cg",
            relaxation_factor=0.97,
            outer_dvclose=UNCHECKED,
            inner_dvclose=HEAD_TOLERANCE * self.tightening,
        )
        model = mf6.ModflowGwf(simulation, modelname="flow", save_flows=True)
        mf6.ModflowGwfdis(model, nogrb=True, **self.grid())
        mf6.ModflowGwfic(model, strt=0)
        mf6.ModflowGwfnpf(model, k=1, save_specific_discharge=True, save_saturation=True)
        x, y, *_ = np.meshgrid(*(axis.points for axis in self.axes), indexing="ij")
        rim, heads = np.ones(self.shape), np.zeros(self.shape)
        rim[1:-1, 1:-1] = 0
        heads[rim > 0] = self.problem.head(x[rim > 0], y[rim > 0])
        mf6.ModflowGwfchd(model, stress_period_data=entries(heads, rim))
        if self.problem.rate:
            rates = self.problem.rate * self.source_shares()
            mf6.ModflowGwfwel(
                model, pname="well", auxiliary=["u"], stress_period_data=entries(rates, rates, 1)
            )
        mf6.ModflowGwfoc(
            model,
            budget_filerecord="flow.cbc",
            head_filerecord="flow.hds",
            saverecord=[("head", "last"), ("budget", "last")],
        )
        simulation.write_simulation(silent=True)

    def write_transport(self, scheme: Scheme, n_steps: int) -> None:
        problem, scale = self.problem, self.problem.exact.max() * self.tightening
        simulation = self.simulation(
            self.transport_folder,
            n_steps,
            linear_acceleration="bicgstab",
            # The other schemes are linear, and need no second solve in a step.
            outer_dvclose=OUTER_TOLERANCE * scale if scheme.advection == "UTVD" else UNCHECKED,
            inner_dvclose=INNER_TOLERANCE * scale,
        )
        model = mf6.ModflowGwt(simulation, modelname="transport")
        mf6.ModflowGwtdis(model, nogrb=True, **self.grid())
        mf6.ModflowGwtic(model, strt=0)
        mf6.ModflowGwtfmi(
            model, packagedata=[("gwfhead", "../flow/flow.hds"), ("gwfbudget", "../flow/flow.cbc")]
        )
        mf6.ModflowGwtadv(model, scheme=scheme.advection)
        dispersivities = dict(zip(["alh", "ath1", "ath2"], problem.dispersivities))
        mf6.ModflowGwtdsp(model, xt3d_off=not scheme.has_xt3d, **dispersivities)
        # Linear sorption is the same as a larger porosity, which costs MODFLOW less.
        decay = {"first_order_decay": True, "decay": problem.decay} if problem.decay else {}
        mf6.ModflowGwtmst(model, porosity=problem.porosity * problem.retardation, **decay)
        mf6.ModflowGwtssm(model, sources=[("well", "aux", "u")] if problem.rate else None)
        if problem.supply:
            supplies = problem.supply * self.source_shares()
            mf6.ModflowGwtsrc(model, stress_period_data=entries(supplies, supplies))
        mf6.ModflowGwtoc(
            model, concentration_filerecord="transport.ucn", saverecord=[("concentration", "last")]
        )
        simulation.write_simulation(silent=True)

    def result(self) -> Array:
        with utils.HeadFile(self.transport_folder / "transport.ucn", text="concentration") as file:
            return np.asarray(file.get_data()[::-1, ::-1].T.reshape(self.shape))
