"""Equations of state, for KineticMixture.with_equation_of_state.

One of your own is a callable from T in GeV to (P, dP/dT, d²P/dT²), with P in GeV/fm³. It may have the methods
`lowest_temperature` and `highest_temperature`.
"""
from __future__ import annotations

import enum
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ._arrays import FilePath, as_array, read_file
from ._checks import texts
from ._core import core
from ._species import BoseEinstein, Gas


@dataclass(frozen=True)
class HotQcd:
    """The fit to lattice QCD of Bazavov et al. (2014), for T from 0.1 to 0.4 GeV. Above, it gives a warning."""

    @staticmethod
    def highest_fitted_temperature() -> float:
        """In GeV: the lattice data end here."""
        return float(core.highest_fitted_temperature)


def quasiparticles() -> Gas:
    """The usual gas for HotQcd: one classical species of mass 1 GeV, so that the mass scale is m(T) in GeV."""
    return Gas(1.0, core.quasiparticle_degeneracy)


def conformal_gas(degeneracy: float) -> Gas:
    """P = Gπ²T⁴/90(ħc)³ as one massless Bose gas. MUSIC, vHLLE and BEShydro have G = 42.25, and cpu_vah 47.5."""
    return Gas(0.0, degeneracy, BoseEinstein)


class Use(enum.Enum):
    """What a table must be good enough for: the ζ of kinetic theory, or a codes.Fluid with given viscosities."""

    thermal_masses = 0
    fluid = 1


class Table:
    """One smooth curve through pressures in GeV/fm³ at temperatures in GeV. It never extrapolates."""

    def __init__(self, temperatures: ArrayLike, pressures: ArrayLike, use: Use = Use.thermal_masses) -> None:
        self.__setstate__(("Table", as_array(temperatures).ravel().tolist(), as_array(pressures).ravel().tolist(),
                           Use(use) == Use.fluid))
        self._warn()

    def _warn(self) -> None:
        for doubt in self._handle.warnings():
            warnings.warn(doubt, stacklevel=3)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe

    def __setstate__(self, recipe: tuple[Any, ...]) -> None:
        self._recipe: tuple[Any, ...] = recipe
        self._handle = getattr(core, recipe[0])(*recipe[1:])
        self._summary: list[float] = self._handle.summary()

    def lowest_temperature(self) -> float:
        """In GeV."""
        return self._summary[0]

    def highest_temperature(self) -> float:
        """In GeV."""
        return self._summary[1]

    def largest_deviation(self) -> float:
        """The largest relative difference between the curve and a row's pressure."""
        return self._summary[2]

    def sound_speed_uncertainty(self) -> float:
        """How far the table leaves c_s² open."""
        return self._summary[3]

    def __repr__(self) -> str:
        return "<Table from {:g} to {:g} GeV, following P to {:.1g}>".format(*self._summary)


def read_table(path: FilePath, columns: Sequence[str] = (), use: Use = Use.thermal_masses) -> Table:
    """Reads a file with the columns T and P or P/T^4. `columns` names the leading ones in place of a header.

    A binary table of doubles needs the names of all its columns. If there is an E or an s, it must agree with P(T).
    """
    table = Table.__new__(Table)
    table.__setstate__(("parse_table", *read_file(path), texts("columns", columns), Use(use) == Use.fluid))
    table._warn()
    return table


Pressure = HotQcd | Table | Callable[[float], Sequence[float]]
