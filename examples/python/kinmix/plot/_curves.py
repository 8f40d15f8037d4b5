"""Figures from tables with the columns panel, curve, x_name, x, y_name and y."""
from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import _style as style
from ._request import Request
from ._table import Table

NAMES = {"zeta": r"$\zeta$: whole mixture", "zeta_0": r"$\zeta_0$: quarks alone"}


def name_axes(axes: Axes, table: Table) -> None:
    axes.set(xlabel=style.label(table.rows[0]["x_name"]), ylabel=style.label(table.rows[0]["y_name"]))


def draw_panel(axes: Axes, table: Table, order: list[str]) -> None:
    """Curves named 'family #1', 'family #2' and so on are thin, grey, and share one entry of the legend. Those named
    'case; variant' have the colour of their case and the dashes of their variant."""
    for name, curve in table.split("curve").items():
        family = name.partition(" #")[0]
        look: dict[str, Any] = {"color": "0.6", "linewidth": 0.7} if family != name else style.line(order.index(name))
        if name == "Navier-Stokes" and "kinetic" not in order:
            look = style.line(3)
        if "; " in name:
            case, variant = (list(dict.fromkeys(other.split("; ")[k] for other in order)).index(name.split("; ")[k])
                             for k in (0, -1))
            look = {**style.line(variant), "color": style.line(case)["color"]}
        if len(curve.rows) < 20:
            look.update(marker="os^"[order.index(name) % 3], markersize=4)
        axes.plot(curve.numbers("x"), curve.numbers("y"), label=NAMES.get(name, style.plain(family)), **look)
    name_axes(axes, table)
    if table.rows[0]["x_name"] != "mu_B":
        style.log_x(axes)
    if table.rows[0]["y_name"] in ("eta", "error", "shear_error") or table.rows[0]["x_name"] == "opacity":
        axes.set_yscale("log")
    axes.margins(x=0.05 if table.rows[0]["x_name"] in ("seconds", "mu_B") else 0)


def curve_order(table: Table) -> list[str]:
    return [name for name in table.split("curve") if " #" not in name]


def draw(table: Table, request: Request) -> Figure:
    request.require_usual_x("this figure")
    groups = sorted(table.split("panel").items())
    figure, all_axes = request.panels(len(groups), 3 if len(groups) == 3 else 2)
    for axes, (name, panel) in zip(all_axes, groups):
        draw_panel(axes, panel, curve_order(table))
        if len(groups) > 1:
            axes.set_title(f"({name})" if len(name) == 1 else style.plain(name), loc="left")
    request.legend(figure)
    return figure
