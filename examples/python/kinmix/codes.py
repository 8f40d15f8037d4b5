"""Testing a simulation code as it is: its fluid, and the errors of its output."""
from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import equations_of_state
from ._arrays import Array, apply, as_array, join
from ._callbacks import Callback
from ._comparison import handle_of
from ._core import core
from ._errors import InvalidParameter
from ._matter import Matter, changed, charges_of, coefficient_data, pressure_data, relaxation_data
from ._mixture import KineticMixture
from ._output import Column, Observable, Output, Space, _observable, read_output
from ._relaxation import Relaxation
from ._solution import Solution
from ._states import Equilibrium, Layout, State
from ._verdict import ColumnVerdict, Convergence, Finding, Norm, Score, Verdict, convergence, judge
from .closures import Coefficient, IsraelStewart
from .gubser import Cell, Field

__all__ = ["Coefficient", "Column", "ColumnVerdict", "Convergence", "Finding", "Fluid", "IsraelStewart", "Norm",
           "Observable", "Output", "Score", "Space", "Verdict", "cells", "convergence", "fitting_degeneracy", "judge",
           "read_output", "score"]


def _rebuild(arguments: tuple[Any, ...], changes: Sequence[tuple[str, Any]]) -> Fluid:
    return changed(Fluid(*arguments), changes)


class Fluid(Matter):
    """Matter for hydrodynamics alone, whose η/s and ζ/s are numbers or callables of an Equilibrium.

    `matter` is a P(T) or a P(T, μ), which then needs both viscosities and has no particles. Or it is a KineticMixture,
    which gives its thermodynamics, flow and τ_eq, and any viscosity that is None. `relaxation` is the τ_eq of an
    equation of state: by default 0.25 fm, and in Gubser's flow ħc/T. It matters only for a closure that has its times
    in units of it.
    """

    def __init__(self, matter: KineticMixture | equations_of_state.Pressure | equations_of_state.DensePressure,
                 eta_over_s: Coefficient | None, zeta_over_s: Coefficient | None = None,
                 relaxation: Relaxation | None = None) -> None:
        self._arguments = matter, eta_over_s, zeta_over_s, relaxation
        self._layout = matter._layout if isinstance(matter, KineticMixture) else Layout(charges_of(matter) or (), ())
        callbacks: list[Callback] = []
        given = [coefficient_data(name, value, self._layout, callbacks)
                 for name, value in (("eta_over_s", eta_over_s), ("zeta_over_s", zeta_over_s))]
        if isinstance(matter, KineticMixture):
            if relaxation is not None:
                raise InvalidParameter(f"relaxation = {relaxation!r}: a mixture has its own")
            self._handle = core.make_fluid(matter._handle, *given)
            self._has_lattice_fit = matter._has_lattice_fit
        elif None in given:
            raise InvalidParameter("viscosity = None: a fluid without particles needs eta_over_s and zeta_over_s")
        else:
            policy = ("usual", [], 0) if relaxation is None else relaxation_data(relaxation, [self._layout], callbacks)
            self._handle = core.make_fluid(pressure_data(matter, callbacks), *given, *policy)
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


def cells(exact: Solution | Field, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Cell:
    """The exact cells at τ, x and y in fm, which broadcast: a code's initial condition, or what formulas read."""
    if isinstance(exact, Field):
        return exact.at(tau, x, y)
    handle = handle_of(exact)
    return Cell(apply(lambda table: core.uniform_cells(handle, table), join(tau, x, y)), exact._layout)


def score(exact: Solution | Field, output: Output) -> list[Score]:
    """Scores each column. The error of a formula is relative to its largest exact magnitude."""
    handle, solution = (exact._handle, exact._solutions[0]) if isinstance(exact, Field) else (handle_of(exact), exact)

    def at_events(formula: Callable[[Cell], ArrayLike] | None) -> Callable[[Array], Array] | None:
        if formula is None:
            return None
        known = formula
        return lambda events: np.broadcast_to(as_array(known(cells(exact, *events.T))), len(events))
    return [Score._of(core.score(handle, solution.tolerance(), data, at_events(_observable(column.observable).formula)))
            for column, data in zip(output.columns, output._column_data())]


def fitting_degeneracy(output: Output, scores: Sequence[Score]) -> float | None:
    """If the code's E/T⁴ is a constant and not that of the exact solution: the G of the conformal gas that fits."""
    names, rows = output.names(), output._table()
    if "T" not in names or "E" not in names:
        return None
    t, e = names.index("T"), names.index("E")
    result: float | None = core.fitting_degeneracy(rows[:, 3 + 2 * t], scores[t].exact, rows[:, 3 + 2 * e],
                                                   scores[e].exact)
    return result
