"""Figures of collisions in the transverse plane."""
from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from . import _results as results
from . import _style as style
from ._request import Request
from ._table import PlotError, Table

ARROWS = 15  # Along an axis.
THIN = 3e-3  # Of the peak. Thinner matter gets no arrow.


def is_map(table: Table) -> bool:
    """Gubser's cells have ρ, and a wave's have P_T."""
    return (all(map(table.has, ("tau", "x", "y", "E", "u_x", "u_y"))) and not table.has("rho") and not table.has("P_T")
            and len(table.split("x")) > 1 and len(table.split("y")) > 1)


def solved(table: Table) -> Table:
    """Without the events that have failed."""
    rows = [row for row in table.rows if not row.get("failure")]
    if not rows:
        raise PlotError(f"all events of {table.name} have failed")
    return Table(table.name, table.columns, rows)


def runs(table: Table) -> list[Table]:
    """One for each event and opacity."""
    parts = list(solved(table).split("event").values()) if table.has("event") else [table]
    if table.has("opacity") and len(parts[0].split("opacity")) > 1:
        return results.split_curves(parts, "opacity", "opacity {:.3g}", len(parts) > 1)
    return parts


def maps(table: Table, request: Request) -> Figure:
    """The energy density with the velocity as arrows: a panel for each time, and a row for each event and opacity."""
    request.require_usual_x("a map")
    parts = runs(table)
    panels = [(part, tau, cells) for part in parts for tau, cells in part.split("tau").items()]
    if len(panels) > results.MOST_CURVES:
        raise PlotError(f"{table.name} would need {len(panels)} panels; a figure can show {results.MOST_CURVES}")
    figure, all_axes = request.panels(len(panels), min(len(panels) // len(parts), 4), height=2.7)
    for axes, (part, tau, cells) in zip(all_axes, panels):
        x, y, energy = map(np.array, cells.grid("x", "y", "E"))
        u_x, u_y = (np.array(cells.grid("x", "y", name)[2]) for name in ("u_x", "u_y"))
        mesh = axes.pcolormesh(x, y, energy, shading="nearest", cmap="YlOrRd", vmin=0, rasterized=True)
        speed = np.hypot(u_x, u_y)
        shown = np.where((energy > THIN * energy.max()) & (speed > 0.01), 1 / np.hypot(1, speed), np.nan)
        rows, columns = (slice(len(line) // ARROWS // 2, None, max(len(line) // ARROWS, 1)) for line in (y, x))
        axes.quiver(x[columns], y[rows], (u_x * shown)[rows, columns], (u_y * shown)[rows, columns], scale=ARROWS,
                    width=0.005, pivot="middle")
        title = (style.plain(part.name) + ", " if len(parts) > 1 else "") + rf"$\tau$ = {float(tau):g} fm"
        axes.set(xlabel=style.label("x"), ylabel=style.label("y"), title=title, aspect=1)
        figure.colorbar(mesh, ax=axes, label=style.label("E"))
    return figure


def totals(tables: list[Table], request: Request) -> Figure:
    """Against the time or the opacity. Many events at one time are points, against their eccentricity."""
    first = solved(tables[0])
    usual = request.chosen(["transverse_energy", "v2", "v3", "inverse_reynolds"])
    if len(first.split("tau")) > 1:
        lines = [run for table in tables for run in runs(table)]
        if len(lines) > results.MOST_CURVES:
            raise PlotError(f"{first.name} has {len(lines)} curves; a figure can show {results.MOST_CURVES}")
        return results.overlay(lines, request, "tau", usual)
    figure, all_axes = request.panels(len(usual))
    many = first.has("event") and len(first.split("event")) > 1
    for axes, column in zip(all_axes, usual):
        along = request.x or (f"eps{column[1]}" if many and column in ("v2", "v3", "v4") else "opacity")
        for index, table in enumerate(map(solved, tables)):
            look = {**style.line(index), **({"linestyle": ""} if many else {})}
            axes.plot(table.numbers(along), table.numbers(column), label=style.plain(table.name), marker=".", **look)
        axes.set(xlabel=style.label(along), ylabel=style.label(column))
    if len(tables) > 1:
        request.legend(figure)
    return figure
