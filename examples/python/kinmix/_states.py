"""States as NumPy arrays. Their attributes follow from the library's list of quantities."""
from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from ._arrays import Array, Values, column
from ._core import core
from ._errors import InvalidParameter
from ._migration import state_of_version_1

Self = TypeVar("Self", bound="MatchedState")


class Layout(NamedTuple):
    """What a mixture's states have."""

    charges: tuple[str, ...]
    species: tuple[str, ...]
    masses: bool = False
    star: bool = False  # Pickled states of version 1.2 have it in place of the variables.
    variables: tuple[tuple[str, int], ...] = ()  # The name and the dimension of each.


class SecondOrderCoefficients(NamedTuple):
    """The dimensionless coefficients of second-order hydrodynamics in Bjorken flow."""

    shear_damping: Values
    shear_from_bulk: Values
    bulk_damping: Values
    bulk_from_shear: Values


class SpeciesState(NamedTuple):
    """N of one species in 1/fm³, and its E, P_L and P_T in GeV/fm³."""

    name: str
    number_density: Values
    energy_density: Values
    longitudinal_pressure: Values
    transverse_pressure: Values


class Transport(NamedTuple):
    """τ_eq in fm; and η, ζ and each species' part of η, in GeV/fm²."""

    relaxation_time: Values
    shear_viscosity: Values
    bulk_viscosity: Values
    species_shear_viscosities: list[Values]


def species_states(rows: Array, layout: Layout) -> list[SpeciesState]:
    return [SpeciesState(name, *(column(rows, 4 * k + i) for i in range(4))) for k, name in enumerate(layout.species)]


class Column(NamedTuple):
    """One quantity in the rows of a state."""

    name: str
    member: str
    label: str
    is_stored: bool
    is_usual: bool
    meaning: str


@functools.lru_cache(maxsize=256)
def _describe(kind: str, charges: tuple[str, ...], variables: tuple[tuple[str, int], ...],
              masses: bool) -> tuple[list[Column], dict[tuple[str, str], int]]:
    """The columns of a kind of state, and the place of each by its member and its label."""
    columns = [Column(*entry) for entry in getattr(core, f"describe_{kind}")(charges, variables, masses)]
    return columns, {(entry.member, entry.label): place for place, entry in enumerate(columns)}


def _accessor(entry: Column) -> Any:
    """What C++ has as a member is a property, and what it has as a function is a method."""
    def plain(self: MatchedState) -> Values:
        return self._value(entry.member)

    def of_charge(self: MatchedState, charge: str) -> Values:
        if charge not in self._layout.charges:
            raise InvalidParameter(f"charge = {charge}: no species of the mixture carries it")
        return self._value(entry.member, charge)

    function: Any = of_charge if entry.label else plain
    function.__name__, function.__doc__ = entry.member, entry.meaning
    return property(function) if entry.is_stored and not entry.label else function


def with_quantities(kind: type[Self]) -> type[Self]:
    """Gives a class an attribute for each quantity that it does not have yet."""
    kind._kind = kind.__name__
    for entry in _describe(kind._kind, ("X",), (), False)[0]:
        if "." not in entry.member and not hasattr(kind, entry.member):
            setattr(kind, entry.member, _accessor(entry))
    return kind


@with_quantities
class MatchedState:
    """T and μ with their densities. Each value is a float, or an array in the shape of the input; indexing selects."""

    _kind: str

    def __init__(self, rows: Array, layout: Layout) -> None:
        self._rows = rows
        self._layout = layout
        self._table, self._places = _describe(self._kind, layout.charges, layout.variables, layout.masses)

    if TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any: ...

    def _value(self, member: str, label: str = "") -> Values:
        return column(self._rows, self._places[member, label])

    def _rows_as(self, kind: type[MatchedState], variables: tuple[tuple[str, int], ...] = ()) -> Array:
        """The rows of a base class, with only these variables."""
        places = _describe(kind._kind, self._layout.charges, variables, self._layout.masses)[1]
        return self._rows if places is self._places else self._rows[..., [self._places[key] for key in places]]

    def _columns(self) -> dict[str, Values]:
        return {entry.name: column(self._rows, place) for place, entry in enumerate(self._table) if entry.is_usual}

    @property
    def shape(self) -> tuple[int, ...]:
        """That of each value; empty for one state."""
        return self._rows.shape[:-1]

    def as_dict(self) -> dict[str, Array]:
        """Flat arrays under the program's column names, as `pandas.DataFrame` takes them."""
        return {name: np.ravel(values) for name, values in self._columns().items()}

    def __getitem__(self: Self, index: Any) -> Self:
        return type(self)(self._rows[(*(index if isinstance(index, tuple) else (index,)), slice(None))], self._layout)

    def __getstate__(self) -> dict[str, Any]:
        return {"layout": self._layout, "rows": self._rows, "keys": list(self._places)}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        """It goes by name. A quantity that was not known yet when the state was stored is NaN."""
        layout, rows, keys = (stored["layout"], stored["rows"], stored["keys"]) if "keys" in stored else (
            state_of_version_1(self._kind, stored["_layout"], stored["_rows"]))
        MatchedState.__init__(self, rows, layout)
        self._rows = np.stack([rows[..., keys.index(key)] if key in keys else np.full(rows.shape[:-1], np.nan)
                               for key in self._places], axis=-1)

    def __repr__(self) -> str:
        if self.shape:
            return f"<{type(self).__name__} of shape {self.shape}: {', '.join(self._columns())}>"
        return f"{type(self).__name__}({', '.join(f'{name}={value:.6g}' for name, value in self._columns().items())})"


@with_quantities
class Equilibrium(MatchedState):
    """A mixture in equilibrium. Nothing here depends on τ_eq."""

    @property
    def second_order(self) -> SecondOrderCoefficients:
        """From the Chapman-Enskog expansion."""
        return SecondOrderCoefficients(*(self._value(f"second_order.{name}")
                                         for name in SecondOrderCoefficients._fields))


@with_quantities
class State(MatchedState):
    """The Landau-matched state, the pressures and the viscosities at one time, or at an array of times."""

    @property
    def variables(self) -> dict[str, Values]:
        """Those that the theory has of its own, by their names."""
        return {name: self._value("variable", name) for name, _ in self._layout.variables}

    def variable(self, name: str) -> Values:
        """One of them."""
        if ("variable", name) not in self._places:
            raise InvalidParameter(f"variable = {name}: the theory of this state has no such variable")
        return self._value("variable", name)

    def star_temperature(self) -> Values:
        """T* of the equilibrium that f relaxes to, in GeV. It differs from T only with unequal rates."""
        return self.variables.get("T_star", self.temperature)

    def star_chemical_potential(self, charge: str) -> Values:
        """μ* of a charge in that equilibrium, in GeV."""
        return self.variables.get(f"mu_star_{charge}", self.chemical_potential(charge))
