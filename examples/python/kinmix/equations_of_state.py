"""Equations of state, for KineticMixture.with_equation_of_state.

One of your own is a callable from T in GeV to (P, dP/dT, d²P/dT²), with P in GeV/fm³. It may have the methods
`lowest_temperature` and `highest_temperature`.
"""
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ._arrays import FilePath, as_array, read_file
from ._core import core
from ._species import Gas


@dataclass(frozen=True)
class HotQcd:
    """The fit to lattice QCD of Bazavov et al. (2014), for T above 0.1 GeV."""


def quasiparticles() -> Gas:
    """The usual gas for HotQcd: one classical species of mass 1 GeV, so that the mass scale is m(T) in GeV."""
    return Gas(1.0, core.quasiparticle_degeneracy)


class Table:
    """One smooth curve through pressures in GeV/fm³ at temperatures in GeV. It never extrapolates."""

    def __init__(self, temperatures: ArrayLike, pressures: ArrayLike) -> None:
        self.__setstate__(("Table", as_array(temperatures).ravel().tolist(), as_array(pressures).ravel().tolist()))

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


def read_table(path: FilePath, columns: Sequence[str] = ()) -> Table:
    """Reads a file with the columns T and P. `columns` names the leading ones in place of a header."""
    table = Table.__new__(Table)
    table.__setstate__(("parse_table", *read_file(path), list(columns)))
    return table
