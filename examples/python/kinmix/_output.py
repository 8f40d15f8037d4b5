"""What a simulation code has written, and its reader."""
from __future__ import annotations

import enum
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, FilePath, join, read_file
from ._callbacks import Callback
from ._checks import real, text, texts
from ._core import core
from ._errors import InvalidParameter
from .gubser import Cell, Event


class RoundedEvent(Event):
    """Events from a file. `roundings` has a row for each, which says how far its τ, x and y may be off."""

    roundings: Array = np.zeros(3)

    @classmethod
    def of(cls, events: Array, roundings: Array) -> Event:
        if not roundings.any():
            return Event(*events.T)
        result = cls(*events.T)
        result.roundings = roundings
        return result


class Observable(NamedTuple):
    """What a column holds: a plain name such as "T", or a label and a function of a gubser.Cell of arrays."""

    name: str
    formula: Callable[[Cell], ArrayLike] | None = None


class Column(NamedTuple):
    """One value for each event. `roundings` is half a unit of each one's last digit, if they come from text."""

    observable: Observable | str
    values: ArrayLike
    roundings: ArrayLike = 0.0


def _observable(entry: Observable | str | tuple[str, Any]) -> Observable:
    observable = Observable(*entry) if isinstance(entry, tuple) else Observable(entry)
    text("name of a column", observable.name)
    return observable


class Output(NamedTuple):
    """One run of a code: (τ, x, y) of its rows, and its columns."""

    events: Sequence[ArrayLike]
    columns: Sequence[Column]
    ignored: Sequence[str] = ()

    def _table(self) -> Array:
        """τ, x and y, then each column's values and roundings, and then the roundings of τ, x and y."""
        events: object = self.events
        roundings = events.roundings.T if isinstance(events, RoundedEvent) else np.zeros(3)
        rows = join(*Event(*self.events), *(part for column in self.columns for part in column[1:]), *roundings)
        return rows.reshape(-1, rows.shape[-1])

    def _with_table(self, rows: Array) -> Output:
        columns = [Column(column.observable, *rows.T[3 + 2 * k:5 + 2 * k]) for k, column in enumerate(self.columns)]
        return Output(RoundedEvent.of(rows[:, :3], rows[:, -3:]), columns, self.ignored)

    def _column_data(self) -> list[tuple[Array, Array, str, Array, Array]]:
        """Each column as a run of its own, for the library."""
        rows = self._table()
        return [(rows[:, :3], rows[:, -3:], name, rows[:, 3 + 2 * k], rows[:, 4 + 2 * k])
                for k, name in enumerate(self.names())]

    def _require_same_columns(self, other: Output) -> None:
        if other.names() != self.names():
            raise InvalidParameter(f"columns = {other.names()}: the run has {self.names()} elsewhere")

    def names(self) -> list[str]:
        """Those of the columns."""
        return [_observable(column.observable).name for column in self.columns]

    def where(self, keep: Callable[[Event], ArrayLike]) -> Output:
        """The rows for which a function of the events is true, as in `lambda e: np.hypot(e.x, e.y) < 4`."""
        rows = self._table()
        kept = rows[np.broadcast_to(np.asarray(keep(Event(*rows.T[:3])), bool), len(rows))]
        if len(kept) == 0:
            raise InvalidParameter(f"number of rows in the window = 0: it leaves none of {len(rows)}")
        return self._with_table(kept)

    def joined(self, other: Output) -> Output:
        """These rows, and then those of another file of the same run."""
        self._require_same_columns(other)
        return self._with_table(np.concatenate([self._table(), other._table()]))


class Space(enum.Enum):
    """Whether the rows of a file need no place, a place in the transverse plane, or x alone."""

    uniform = 0
    transverse_plane = 1
    along_x = 2


def read_output(path: FilePath, space: Space, columns: Sequence[Observable | str | tuple[str, Any]] = (),
                tau: float | None = None, charges: Sequence[str] = (),
                where: Callable[[Event], Any] | None = None) -> Output:
    """Reads a file. `columns` says what the leading ones hold, and `tau` in fm is for a file without that column.

    A header is also searched for n_X, mu_X, V_x_X and V_y_X of the `charges`. The rows at whose event `where` is false
    are left out unread, so that they may be damaged.
    """
    entries = [_observable(entry) for entry in columns]
    window = Callback(lambda row: [float(bool(where and where(Event(*row))))])
    events, roundings, found, ignored, doubts = core.parse_output(
        *read_file(path), Space(space).value, [(e.name, e.formula is not None) for e in entries],
        None if tau is None else real("tau", tau), texts("charges", charges), window.key if where else 0)
    if len(events) == 0:
        raise InvalidParameter(f"number of rows in the window = 0: it leaves none of {path}")
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    formulas = iter(entry for entry in entries if entry.formula is not None)
    read = [Column(next(formulas) if is_formula else Observable(name), *numbers)
            for name, is_formula, *numbers in found]
    return Output(RoundedEvent.of(events, roundings), read, ignored)
