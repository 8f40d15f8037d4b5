"""Testing a simulation code as it is: its fluid, and the errors of its output."""
from __future__ import annotations

import enum
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import equations_of_state
from ._arrays import Array, FilePath, apply, as_array, join, read_file
from ._callbacks import Callback
from ._checks import real, text, texts
from ._comparison import handle_of
from ._core import core
from ._errors import InvalidParameter
from ._matter import Matter, changed, coefficient_data, pressure_data, relaxation_data
from ._mixture import KineticMixture
from ._relaxation import ConstantRelaxation, Relaxation
from ._solution import Solution
from ._states import Equilibrium, Layout, State
from .closures import Coefficient, IsraelStewart
from .gubser import Cell, Event, Field

__all__ = ["Coefficient", "Column", "Convergence", "Fluid", "IsraelStewart", "Norm", "Observable", "Output", "Score",
           "Space", "cells", "convergence", "fitting_degeneracy", "read_output", "score"]


def _rebuild(arguments: tuple[Any, ...], changes: Sequence[tuple[str, Any]]) -> Fluid:
    return changed(Fluid(*arguments), changes)


class Fluid(Matter):
    """Matter for hydrodynamics alone, whose η/s and ζ/s are numbers or callables of an Equilibrium.

    `matter` is an equation of state, which then needs both viscosities and has no particles. Or it is a KineticMixture,
    which gives its thermodynamics, flow and τ_eq, and any viscosity that is None. `relaxation` is the τ_eq of an
    equation of state, 0.25 fm by default. It matters only for a closure that has its times in units of it.
    """

    def __init__(self, matter: KineticMixture | equations_of_state.Pressure, eta_over_s: Coefficient | None,
                 zeta_over_s: Coefficient | None = None, relaxation: Relaxation | None = None) -> None:
        self._arguments = matter, eta_over_s, zeta_over_s, relaxation
        self._layout = matter._layout if isinstance(matter, KineticMixture) else Layout((), ())
        callbacks: list[Callback] = []
        given = [coefficient_data(name, value, self._layout, callbacks)
                 for name, value in (("eta_over_s", eta_over_s), ("zeta_over_s", zeta_over_s))]
        if isinstance(matter, KineticMixture):
            if relaxation is not None:
                raise InvalidParameter(f"relaxation = {relaxation!r}: a mixture has its own")
            self._handle = core.Fluid(matter._handle, *given)
            self._has_lattice_fit = matter._has_lattice_fit
        elif None in given:
            raise InvalidParameter("viscosity = None: a fluid without particles needs eta_over_s and zeta_over_s")
        else:
            policy = ConstantRelaxation(0.25) if relaxation is None else relaxation
            self._handle = core.Fluid(pressure_data(matter, callbacks), *given,
                                      *relaxation_data(policy, [self._layout], callbacks))
            self._has_lattice_fit = isinstance(matter, equations_of_state.HotQcd)
        self._callbacks = tuple(callbacks)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._arguments, self._changes)

    def __repr__(self) -> str:
        return f"Fluid{self._arguments!r}{self._changes_text()}"

    def state(self, tau: ArrayLike, equilibrium: Equilibrium, shear_pressure: ArrayLike = 0.0,
              bulk_pressure: ArrayLike = 0.0) -> State:
        """A state to start from: an equilibrium at a time in fm, with π and Π in GeV/fm³."""
        return self._state(tau, equilibrium, shear_pressure, bulk_pressure)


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
        """τ, x and y, and then each column's values and roundings."""
        rows = join(*Event(*self.events), *(part for column in self.columns for part in column[1:]))
        return rows.reshape(-1, rows.shape[-1])

    def _with_table(self, rows: Array) -> Output:
        return Output(Event(*rows.T[:3]), [Column(column.observable, *rows.T[3 + 2 * k:5 + 2 * k])
                                           for k, column in enumerate(self.columns)], self.ignored)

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
        if other.names() != self.names():
            raise InvalidParameter(f"columns = {other.names()}: the run has {self.names()} elsewhere")
        return self._with_table(np.concatenate([self._table(), other._table()]))


class Space(enum.Enum):
    """Whether the rows of a file need no place, x and y (or r), or x alone."""

    uniform = 0
    transverse_plane = 1
    along_x = 2


def read_output(path: FilePath, space: Space, columns: Sequence[Observable | str | tuple[str, Any]] = (),
                tau: float | None = None, charges: Sequence[str] = ()) -> Output:
    """Reads a file. `columns` says what the leading ones hold, and `tau` in fm is for a file without that column.

    A header is also searched for n_X and mu_X of the `charges`.
    """
    entries = [_observable(entry) for entry in columns]
    events, found, ignored, doubts = core.parse_output(
        *read_file(path), Space(space).value, [(e.name, e.formula is not None) for e in entries],
        None if tau is None else real("tau", tau), texts("charges", charges))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    formulas = iter(entry for entry in entries if entry.formula is not None)
    return Output(Event(*events.reshape(-1, 3).T), [Column(next(formulas) if is_formula else Observable(name), *numbers)
                                                    for name, is_formula, *numbers in found], ignored)


class Score(NamedTuple):
    """The errors of one column. A floor is what the file's digits and the solution's tolerance explain."""

    name: str
    largest: float
    where: Event
    final: float
    mean: float
    largest_floor: float
    mean_floor: float
    exact: Array
    errors: Array


def cells(exact: Solution | Field, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Cell:
    """The exact cells at τ, x and y in fm, which broadcast: a code's initial condition, or what formulas read."""
    if isinstance(exact, Field):
        return exact.at(tau, x, y)
    handle = handle_of(exact)
    return Cell(apply(lambda table: core.uniform_cells(handle, table), join(tau, x, y)), exact._layout)


def score(exact: Solution | Field, output: Output) -> list[Score]:
    """Scores each column. The error of a formula is relative to its largest exact magnitude."""
    handle, solution = (exact._handle, exact._solutions[0]) if isinstance(exact, Field) else (handle_of(exact), exact)
    rows = output._table()
    observables = [_observable(column.observable) for column in output.columns]
    cell = cells(exact, *rows.T[:3]) if any(formula for _, formula in observables) else None
    scores = []
    for k, (name, formula) in enumerate(observables):
        values = None if formula is None or cell is None else np.broadcast_to(as_array(formula(cell)), len(rows))
        largest, where, *rest = core.score(handle, solution.tolerance(), rows[:, :3], name, rows[:, 3 + 2 * k],
                                           rows[:, 4 + 2 * k], values)
        scores.append(Score(name, largest, Event(*where), *rest))
    return scores


class Norm(enum.Enum):
    """Which error stands for a column."""

    largest = 0
    mean = 1


class Convergence(NamedTuple):
    """The base-2 logarithm of the ratio of two errors, and whether the smaller is already that of the file's digits."""

    order: float | None
    at_floor: bool

    def reaches(self, least_order: float) -> bool:
        """Whether the run converges at least at this order, as far as its digits can tell."""
        return self.at_floor or (self.order is not None and self.order >= least_order)


def convergence(coarse: Score, refined: Score, norm: Norm = Norm.largest) -> Convergence:
    """From the scores of one column in a run, and in the same run with all steps halved."""
    if Norm(norm) == Norm.mean:
        return Convergence(*core.convergence(coarse.mean, refined.mean, refined.mean_floor))
    return Convergence(*core.convergence(coarse.largest, refined.largest, refined.largest_floor))


def fitting_degeneracy(output: Output, scores: Sequence[Score]) -> float | None:
    """If the code's E/T⁴ is a constant and not that of the exact solution: the G of the conformal gas that fits."""
    names, rows = output.names(), output._table()
    if "T" not in names or "E" not in names:
        return None
    t, e = names.index("T"), names.index("E")
    result: float | None = core.fitting_degeneracy(rows[:, 3 + 2 * t], scores[t].exact, rows[:, 3 + 2 * e],
                                                   scores[e].exact)
    return result
