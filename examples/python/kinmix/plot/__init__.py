"""Pictures of solutions, spectra, waves and events. It needs matplotlib, and computes no physics.

Each function takes one object, a list of them, or a dictionary from the names in the legend to them. It returns the
figure, which is a new one of pyplot unless `axes` has one Axes for each panel. `columns` says what the panels show, and
`x` what they show it against. Both are names of the program's columns or formulas of those, as in "P_L/P_T".
"""
from __future__ import annotations

import importlib.util
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._formula import split_formulas
from ._table import PlotError, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

__all__ = ["PlotError", "event", "solution", "spectra", "spot", "table", "totals", "wave"]

Columns = str | Sequence[str]


def _require_matplotlib() -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError("Drawing needs matplotlib, which 'pip install matplotlib' installs.", name="matplotlib")


def _draw(kind: str, objects: Any, arguments: tuple[Any, ...], columns: Columns, x: str | None, axes: Any) -> Figure:
    """`kind` is the function of _objects that takes one of the objects and the arguments."""
    _require_matplotlib()
    import numpy as np
    from matplotlib import pyplot

    from . import _kinds, _objects, _request
    listed = objects if isinstance(objects, (list, tuple)) else [objects]
    named = objects if isinstance(objects, Mapping) else {f"{kind} {k + 1}": one for k, one in enumerate(listed)}
    if not named:
        raise PlotError(f"there is no {kind} to draw")
    tables = []
    for name, one in named.items():
        data = getattr(_objects, kind)(one, *arguments)
        tables.append(data if isinstance(data, Table) else Table.of_arrays(str(name), data))
        if named is objects:
            tables[-1].name = str(name)
    request = _request.Request(split_formulas(columns) if isinstance(columns, str) else list(columns), x,
                               None if axes is None else list(np.ravel(axes)), pyplot.figure)
    return _kinds.draw(tables, request)


def solution(solutions: Any, columns: Columns = (), *, x: str | None = None, times: ArrayLike | None = None,
             axes: Any = None) -> Figure:
    """Solutions of any theory, at `times` or else over their whole ranges: `solution(flow, "T", x="mu_B")`."""
    return _draw("solution", solutions, (times,), columns, x, axes)


def spectra(distributions: Any, transverse: ArrayLike, species: Columns = (), *, x: str | None = None,
            axes: Any = None) -> Figure:
    """The spectra of a spectra.Distribution at these p_T in GeV. Of several, the later are divided by the first."""
    names = split_formulas(species) if isinstance(species, str) else list(species)
    return _draw("distribution", distributions, (transverse, names), names, x, axes)


def wave(waves: Any, columns: Columns = (), *, x: str | None = None, times: ArrayLike | None = None,
         axes: Any = None) -> Figure:
    """The amplitudes of a response.Wave, at `times` or else over the whole range of its background."""
    return _draw("wave", waves, (times,), columns, x, axes)


def spot(spots: Any, times: ArrayLike, radii: ArrayLike, columns: Columns = (), *, x: str | None = None,
         axes: Any = None) -> Figure:
    """The profiles of a response.Spot at these times and radii, in fm."""
    return _draw("spot", spots, (times, radii), columns, x, axes)


def event(solutions: Any, columns: Columns = (), *, times: ArrayLike | None = None, grid: Any = None,
          x: str | None = None, axes: Any = None) -> Figure:
    """Maps of a transverse.Solution for each time, by default of the energy density with arrows for the velocity.
    `grid` is a transverse.Grid; one with a single row gives profiles along x, of which several can be overlaid."""
    return _draw("event", solutions, (times, grid), columns, x, axes)


def totals(solutions: Any, columns: Columns = (), *, x: str | None = None, axes: Any = None) -> Figure:
    """The energies and the anisotropies of a transverse.Solution against the time."""
    return _draw("totals", solutions, (), columns, x, axes)


def table(tables: Any, columns: Columns = (), *, x: str | None = None, axes: Any = None) -> Figure:
    """The path of a file that the program has written, or states such as `matter.equilibrium` returns for arrays."""
    return _draw("table", tables, (), columns, x, axes)
