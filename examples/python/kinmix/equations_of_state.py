"""Equations of state, for KineticMixture.with_equation_of_state and codes.Fluid.

One of your own is a callable from T in GeV to P in GeV/fm³. If it is written with arithmetic and NumPy's functions, it
is differentiated for you. Otherwise it returns (P, dP/dT, d²P/dT²). It may have the methods `lowest_temperature` and
`highest_temperature`. A fluid also takes a P(T, μ), from `with_charges` or from a FiniteDensityTable.
"""
from __future__ import annotations

import enum
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, FilePath, as_array, join, read_file
from ._callbacks import as_callable
from ._checks import texts
from ._core import core
from ._errors import InvalidParameter
from ._species import BoseEinstein, Gas
from ._states import Equilibrium

if TYPE_CHECKING:
    from ._matter import Matter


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


# How a fit is made, by the name that its pickle has. A pickle of version 1.1 does not say whether it is for a fluid.
_RECIPES: dict[str, Callable[..., Any]] = {
    "Table": lambda temperatures, pressures, fluid=False: core.fit_table(temperatures, pressures, fluid),
    "parse_table": lambda data, source, columns, fluid=False: core.parse_table(data, source, columns, fluid),
    "FiniteDensityTable": core.fit_finite_density_table,
    "parse_finite_density_table": core.parse_finite_density_table,
}


class _Fit:
    """What the fits of tables share. One is pickled as what it was made from."""

    def _warn(self) -> None:
        for doubt in self._handle.warnings():
            warnings.warn(doubt, stacklevel=3)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe

    def __setstate__(self, recipe: tuple[Any, ...]) -> None:
        self._recipe: tuple[Any, ...] = recipe
        self._handle = _RECIPES[recipe[0]](*recipe[1:])
        self._summary: list[float] = self._handle.summary()

    def lowest_temperature(self) -> float:
        """In GeV."""
        return self._summary[0]

    def highest_temperature(self) -> float:
        """In GeV."""
        return self._summary[1]

    def largest_deviation(self) -> float:
        """The largest relative difference between the fit and a row's pressure."""
        return self._summary[2]

    def sound_speed_uncertainty(self) -> float:
        """How far the table leaves c_s² open."""
        return self._summary[3]

    def __repr__(self) -> str:
        return "<{} from {:g} to {:g} GeV, following P to {:.1g}>".format(type(self).__name__, *self._summary)


class Table(_Fit):
    """One smooth curve through pressures in GeV/fm³ at temperatures in GeV. It never extrapolates."""

    def __init__(self, temperatures: ArrayLike, pressures: ArrayLike, use: Use = Use.thermal_masses) -> None:
        self.__setstate__(("Table", as_array(temperatures).ravel().tolist(), as_array(pressures).ravel().tolist(),
                           Use(use) == Use.fluid))
        self._warn()


def read_table(path: FilePath, columns: Sequence[str] = (), use: Use = Use.thermal_masses) -> Table:
    """Reads a file with the columns T and P or P/T^4. `columns` names the leading ones in place of a header.

    A binary table of doubles needs the names of all its columns. If there is an E or an s, it must agree with P(T).
    """
    table = Table.__new__(Table)
    table.__setstate__(("parse_table", *read_file(path), texts("columns", columns), Use(use) == Use.fluid))
    table._warn()
    return table


class FiniteDensityTable(_Fit):
    """One smooth surface P(T, μ) through arrays, which have the headings of a file's columns and broadcast.

    They are "T", "P" or "P/T^4", and either Taylor coefficients such as "chi2_B" or the "mu_B" of a grid:
    `FiniteDensityTable({"T": t[:, None], "mu_B": mu, "P": p})`.
    """

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        if not isinstance(columns, Mapping) and not hasattr(columns, "columns"):
            raise TypeError(f"columns = {columns!r}: must map headings to arrays")
        headings = texts("headings", columns.keys())
        arrays = [as_array(columns[heading]) for heading in headings]
        try:
            values = np.array([array.ravel() for array in np.broadcast_arrays(*arrays)], ndmin=2)
        except ValueError:
            raise InvalidParameter(f"shapes of the columns = {[a.shape for a in arrays]}: must broadcast") from None
        self.__setstate__(("FiniteDensityTable", headings, values))
        self._warn()

    def charges(self) -> list[str]:
        """Those of Taylor coefficients are in alphabetical order."""
        return list(self._handle.charges())

    def lowest_potential(self, charge: int = 0) -> float:
        """In GeV. Taylor coefficients set no limit."""
        return self._summary[4]

    def highest_potential(self, charge: int = 0) -> float:
        """In GeV, likewise."""
        return self._summary[5]


def read_finite_density_table(path: FilePath, columns: Sequence[str] = ()) -> FiniteDensityTable:
    """Reads a file of Taylor coefficients, or of P on a grid. `columns` names the leading ones in place of a header."""
    table = FiniteDensityTable.__new__(FiniteDensityTable)
    table.__setstate__(("parse_finite_density_table", *read_file(path), texts("columns", columns)))
    table._warn()
    return table


@dataclass(frozen=True)
class WithCharges:
    """A callable P(T, μ) together with the names of its charges. with_charges makes it."""

    names: tuple[str, ...]
    function: Callable[[Any, Sequence[Any]], Any]

    def charges(self) -> list[str]:
        """In the order of the μ."""
        return list(self.names)

    def __call__(self, temperature: Any, potentials: Sequence[Any]) -> Any:
        return self.function(temperature, potentials)


def with_charges(charges: Sequence[str], pressure: Callable[[Any, Sequence[Any]], Any]) -> WithCharges:
    """P in GeV/fm³ from T and a list of the μ in GeV, as in `with_charges(["B"], lambda t, mu: ...)`.

    It is differentiated as a P(T) is. Or it returns P, its gradient and its Hessian, in which T comes first. A class of
    your own has that call and `charges`, and may add `lowest_potential(index)` and `highest_potential(index)`.
    """
    return WithCharges(tuple(texts("charges", charges)), as_callable(pressure, "equation of state"))


class Isentrope:
    """The equilibria with given s/n_B and n_Q/n_B. The method `isentrope` of a mixture or a fluid makes it."""

    def __init__(self, matter: Matter, ratios: Array) -> None:
        self._matter = matter
        self._ratios = ratios

    def at_temperature(self, temperature: ArrayLike) -> Equilibrium:
        """Those at T in GeV."""
        return self._matter._match(join(temperature, rows=self._ratios), "T,s")

    def at_energy_density(self, energy_density: ArrayLike) -> Equilibrium:
        """Those at E in GeV/fm³."""
        return self._matter._match(join(energy_density, rows=self._ratios), "E,s")


Pressure = HotQcd | Table | Callable[[Any], Any]
DensePressure = FiniteDensityTable | Callable[[Any, Sequence[Any]], Any]
