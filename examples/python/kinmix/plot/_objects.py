"""The package's objects as the columns that the program would print. Only the functions of kinmix.plot import this."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .. import response, spectra, transverse
from .._solution import Solution
from .._states import MatchedState
from ._spectra import USUAL_SPECIES
from ._table import Table

Arrays = dict[str, Any]
POINTS = 200  # Of a curve.
CELLS = 81  # Along an axis of a map.


def _require(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r} is no {kind.__module__.removeprefix('kinmix.').lstrip('_')}.{kind.__name__}")


def states(given: Any) -> Arrays:
    """With the quantities that are not usually printed, except those that would suggest another kind of table."""
    _require(given, MatchedState)
    further = {entry.name: given._value(entry.member, entry.label) for entry in given._table
               if entry.name not in ("r", "rho")}
    return {**further, **given.as_dict()}


def table(given: Any) -> Arrays | Table:
    return Table.read(Path(given)) if isinstance(given, (str, Path)) else states(given)


def _times(flow: Solution, times: Any) -> Any:
    """Even steps, in the logarithm of a proper time."""
    if times is not None:
        return np.ravel(times)
    ends = flow.tau_start(), flow.tau_end()
    steps = np.linspace(*ends, POINTS) if flow._handle.is_de_sitter() else np.geomspace(*ends, POINTS)
    return np.clip(steps, min(ends), max(ends))


def solution(flow: Any, times: Any) -> Arrays:
    _require(flow, Solution)
    columns = states(flow.at(_times(flow, times)))
    if flow._handle.is_de_sitter():
        columns["rho"] = columns.pop("tau")
    return columns


def distribution(f: Any, momenta: Any, species: list[str]) -> Arrays:
    _require(f, spectra.Distribution)
    values = f.spectra(np.ravel(momenta), species or f._species[:USUAL_SPECIES])
    return {"p_T": np.ravel(momenta), **{f"spectrum_{name}": spectrum for name, spectrum in values.items()}}


def _amplitudes(a: response.Amplitudes, axis: str) -> Arrays:
    columns = {"tau": a.tau, "dE": a.energy_density, "dT": a.temperature}
    for name, charge in a.charges.items():
        columns.update({f"dn_{name}": charge.density, f"dmu_{name}": charge.chemical_potential,
                        f"N_{axis}_{name}": charge.current})
    return {**columns, f"dP_{axis}": a.pressure_x, "dP_y" if axis == "x" else "dP_phi": a.pressure_y,
            "dP_L": a.longitudinal_pressure, f"T_t{axis}": a.momentum_density, f"u_{axis}": a.velocity}


def wave(one: Any, times: Any) -> Arrays:
    _require(one, response.Wave)
    a = one.at(_times(one._background.solution(), times))
    if one._source == "shear":
        return {"tau": a.tau, "k": one._k, "T_ty": a.momentum_density, "u_y": a.velocity, "T_xy": a.shear_stress}
    return {**_amplitudes(a, "x"), "k": one._k}


def spot(one: Any, times: Any, radii: Any) -> Arrays:
    _require(one, response.Spot)
    return {**_amplitudes(one.at(np.reshape(times, (-1, 1)), np.ravel(radii)), "r"), "r": np.ravel(radii)}


def event(one: Any, times: Any, grid: Any) -> Arrays:
    """Without a grid, the map has twice the radius of the start and the way of light around its centre."""
    _require(one, transverse.Solution)
    chosen = np.ravel(one.times() if times is None else times)
    if grid is None:
        shape = one.geometry()
        reach = 2 * shape.radius + chosen.max() - one.tau_start()
        step = 2 * reach / (CELLS - 1)
        grid = transverse.Grid(CELLS, CELLS, step, step, shape.x - reach, shape.y - reach)
    _require(grid, transverse.Grid)
    columns: Arrays = one.at(chosen[:, None, None], *grid.points()).as_dict()
    return columns


def totals(one: Any) -> Arrays:
    _require(one, transverse.Solution)
    columns: Arrays = one.as_dict()
    return columns
