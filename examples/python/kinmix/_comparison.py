"""How far a hydrodynamic result is from the exact one."""
from __future__ import annotations

import enum
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, FilePath, as_array, read_file
from ._checks import real, texts
from ._core import core
from ._solution import Solution


class Quantity(enum.IntEnum):
    """What is compared. The errors of T and E are relative, and those of the pressures in units of P_eq."""

    temperature = 0
    energy_density = 1
    longitudinal_pressure = 2
    transverse_pressure = 3
    shear_pressure = 4
    bulk_pressure = 5


class Deviation(NamedTuple):
    """The largest error, its time in fm, and the largest error at the latest time."""

    largest: float
    tau_of_largest: float
    final: float


class HydrodynamisationTimes(NamedTuple):
    """When π and Π take their Navier-Stokes values for good, in fm; None if they have not by the end."""

    shear: float | None
    bulk: float | None


class HydroFile(NamedTuple):
    """The output of another code, in kinmix's units."""

    times: Array
    columns: dict[Quantity, Array]
    ignored: list[str]


def handle_of(solution: Solution) -> object:
    if not isinstance(solution, Solution):
        raise TypeError(f"{solution!r} is no Solution")
    return solution._handle


def deviation(exact: Solution, quantity: Quantity, other: Solution | ArrayLike,
              values: ArrayLike | None = None) -> Deviation:
    """The error of another solution over its range, or of `values` at the times `other` in fm."""
    if isinstance(other, Solution):
        if values is not None:
            warnings.warn("the values are not used, since a Solution has its own", stacklevel=2)
        return Deviation(*core.deviation_of_solution(handle_of(exact), Quantity(quantity), other._handle))
    if values is None:
        raise TypeError("deviation takes a Solution, or times and values")
    return Deviation(*core.deviation_of_values(handle_of(exact), Quantity(quantity), as_array(other).ravel().tolist(),
                                               as_array(values).ravel().tolist()))


def hydrodynamisation_times(solution: Solution, threshold: float) -> HydrodynamisationTimes:
    """The earliest times after which |η_eff/η − 1| and |ζ_eff/ζ − 1| stay below `threshold`."""
    return HydrodynamisationTimes(*core.hydrodynamisation_times(handle_of(solution), real("threshold", threshold)))


def read_hydro_file(path: FilePath, columns: Sequence[str] = ()) -> HydroFile:
    """Reads tau and any of T, E, P_L, P_T, shear and bulk. `columns` names the leading ones in place of a header."""
    times, found, ignored, doubts = core.parse_hydro_file(*read_file(path), texts("columns", columns))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return HydroFile(np.array(times), {Quantity(k): np.array(values) for k, values in found.items()}, ignored)
