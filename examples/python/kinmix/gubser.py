"""A solution in Gubser's flow as a field in (τ, x, y), and the errors of a code that should reproduce it."""
from __future__ import annotations

import enum
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, FilePath, Values, apply, column, join, read_file
from ._checks import real, texts
from ._comparison import handle_of
from ._core import core
from ._errors import InvalidParameter
from ._solution import Solution
from ._states import State, with_quantities


def rho_at(q: ArrayLike, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Values:
    """The de Sitter time of an event, with q in 1/fm and the rest in fm."""
    return column(apply(core.rho_at, join(q, tau, x, y)), 0)


@with_quantities
class Cell(State):
    """The state of a fluid cell, with its flow and its shear stress in Milne coordinates."""


class Field:
    """Answers at any (τ, x, y) whose ρ the solution covers. `backward` runs from the same state into the past."""

    def __init__(self, q: float, solution: Solution, backward: Solution | None = None) -> None:
        self._handle = core.gubser_field(real("q", q), handle_of(solution),
                                         handle_of(solution if backward is None else backward))
        self._q, self._solutions = q, (solution,) if backward is None else (solution, backward)
        self._layout = solution._layout
        self._text = f"<Field with q = {q:g}/fm of {solution!r}>"
        if backward is not None and backward._layout != solution._layout:
            raise InvalidParameter("backward: it belongs to another mixture")

    def at(self, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Cell:
        """The cells at τ, x and y in fm, which broadcast."""
        return Cell(apply(self._handle.at, join(tau, x, y)), self._layout)

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, (self._q, *self._solutions)

    def __repr__(self) -> str:
        return self._text


class Quantity(enum.IntEnum):
    """What is compared. The errors of T and E are relative, those of u in units of u^τ, and of π in P_eq (u^τ)²."""

    temperature = 0
    energy_density = 1
    u_x = 2
    u_y = 3
    pi_xx = 4
    pi_yy = 5
    pi_xy = 6
    pi_zz = 7


class Event(NamedTuple):
    """τ, x and y in fm: numbers, or arrays that broadcast."""

    tau: Values
    x: Values
    y: Values


class Deviation(NamedTuple):
    """The largest error, its place, and the largest error at the latest time."""

    largest: float
    where: Event
    final: float


class FieldFile(NamedTuple):
    """The field of another code, in kinmix's units."""

    events: Event
    columns: dict[Quantity, Array]
    ignored: list[str]


def deviation(exact: Field, quantity: Quantity, events: Sequence[ArrayLike], values: ArrayLike) -> Deviation:
    """Scores the `values` that another code has at `events`, which are (τ, x, y)."""
    if not isinstance(exact, Field):
        raise TypeError(f"{exact!r} is no Field")
    rows = join(*Event(*events), values).reshape(-1, 4)
    largest, *where, final = exact._handle.deviation(Quantity(quantity), rows[:, :3].tolist(), rows[:, 3].tolist())
    return Deviation(largest, Event(*where), final)


def read_field_file(path: FilePath, tau: float | None = None, columns: Sequence[str] = ()) -> FieldFile:
    """Reads x and y or r, and any Quantity. `tau` in fm is for a file without that column."""
    events, found, ignored, doubts = core.parse_field_file(
        *read_file(path), None if tau is None else real("tau", tau), texts("columns", columns))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return FieldFile(Event(*np.array(events).T), {Quantity(k): np.array(v) for k, v in found.items()}, ignored)
