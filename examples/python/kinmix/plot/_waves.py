"""Figures of waves, spots and Green's functions."""
from __future__ import annotations

from matplotlib.figure import Figure

from . import _results as results
from ._request import Request
from ._table import Table


def draw(tables: list[Table], request: Request) -> Figure:
    """Against whichever of the time and the place has more values, with a curve for each value of the other."""
    first = tables[0]
    time, place = "w" if first.has("w") else "tau", "k" if first.has("k") else "r"
    along, other = (time, place) if len(first.split(time)) > len(first.split(place)) else (place, time)
    label = {"tau": "τ = {:g} fm", "k": "k = {:g}/fm", "r": "r = {:g}", "w": "w = {:g}"}[other]
    lines = results.split_curves(tables, other, label, len(tables) > 1)
    usual = [name for name in first.columns
             if name in ("dE", "dP_L", "T_tx", "T_tr", "T_ty", "T_xy") or name.startswith(("dn_", "F_", "G_"))]
    curves = len(first.split(other))
    figure = results.overlay(lines, request, along, usual, curves if len(tables) > 1 and curves > 1 else 0)
    for axes in request.axes or figure.axes:
        axes.set_xscale("linear")
        if time == "w" and (request.x or along) == "r":
            axes.set_xlabel(r"$r/\tau$")
    return figure
