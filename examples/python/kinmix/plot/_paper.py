"""The paper's seventeen figures."""
from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from . import _curves as curves
from . import _style as style
from ._request import Request
from ._table import Table

COUNT = 17

# Where Navier-Stokes or an early transient would crowd out the physics: (figure, panel) -> limits.
LIMITS: dict[tuple[int, int], dict[str, tuple[float, float]]] = {
    **{(number, panel): {"ylim": (0, 1.7)} for number in (12, 13, 14) for panel in (2, 3)},
    (16, 0): {"ylim": (-1.12, -0.7)},
    (17, 0): {"ylim": (-22, 1)},
}


def shear_by_species(table: Table) -> Figure:
    parts = table.split("panel")
    figure, (left, right) = style.panels(2, height=3)
    curves.draw_panel(left, parts["a"], curves.curve_order(parts["a"]))
    left.legend(loc="lower left")
    layers = parts["b"].split("curve")
    contours = right.contour(*layers["map"].grid("x", "y", "z"), levels=[0.1, 0.3, 1, 3, 10, 30], colors="0.35",
                             linewidths=0.8)
    right.clabel(contours, fmt="%g", fontsize=9)
    path = layers["trajectory"]
    dots = right.scatter(path.numbers("x"), path.numbers("y"), c=path.numbers("z"), s=10, norm=LogNorm(), zorder=3)
    figure.colorbar(dots, label=style.label("tau"), format="%g")
    curves.name_axes(right, path)
    left.set_title("(a)", loc="left")
    right.set_title("(b)  contours of " + style.label("eta_Q/eta_G"), loc="left")
    return figure


def navier_stokes_contours(table: Table) -> Figure:
    figure, all_axes = style.panels(2, height=3)
    levels = [k / 10 for k in range(-2, 11)]
    for axes, panel, title in zip(all_axes, table.split("panel").values(), (r"(a)  $\mu = 0$", r"(b)  $\mu/T = 2$")):
        classical, quantum = (layer.grid("x", "y", "z") for layer in panel.split("curve").values())
        shading = axes.contourf(*classical, levels=levels, cmap="Blues_r", alpha=0.55)
        black = axes.contour(*classical, levels=levels, colors="k", linewidths=0.9, linestyles="-")
        axes.contour(*quantum, levels=levels, colors=style.COLOURS[0], linewidths=1.4, linestyles="--")
        for text in axes.clabel(black, levels[2:-1:2], fmt="%g", fontsize=9, inline=False):
            text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 1})
        axes.plot([], [], "k-", linewidth=0.9, label="classical, no baryons")
        axes.plot([], [], "--", color=style.COLOURS[0], label="quantum")
        axes.set_title(title, loc="left")
        curves.name_axes(axes, panel)
    figure.colorbar(shading, label=style.label("(P_L/P_T)_NS"))
    style.legend_above(figure)
    return figure


def draw(number: int, table: Table) -> Figure:
    if number == 6:
        return shear_by_species(table)
    if number == 15:
        return navier_stokes_contours(table)
    figure = curves.draw(table, Request())
    for index, axes in enumerate(figure.axes):
        axes.set(**LIMITS.get((number, index), {}))
        if len(figure.axes) == 4:
            axes.set_title(rf"$\mathcal{{B}}_0 = {(0.001, 1)[index % 2]}$ fm$^{{-3}}$", loc="right")
        if number == 7:
            axes.set_yscale("symlog", linthresh=1e-5, linscale=0.4)
            axes.set(ylim=(-1e-3, 4e-3), yticks=[-1e-3, -1e-4, -1e-5, 1e-5, 1e-4, 1e-3])
        if number == 8:
            axes.set_yscale("log")
        if number in (7, 17):
            axes.axhline(0, color="0.8", linewidth=0.6, zorder=0)
    return figure


def save(number: int, folder: Path) -> None:
    source = folder / f"fig{number:02}.csv"
    figure = draw(number, Table.read(source))
    style.save(figure, source.with_suffix(".png"))
    figure.set_layout_engine("none")  # Finding the layout takes half the time, and the first one serves again.
    style.save(figure, source.with_suffix(".pdf"))


def draw_all(folder: Path) -> None:
    with ProcessPoolExecutor(initializer=style.use_house_style) as pool:
        for drawn in [pool.submit(save, number, folder) for number in range(1, COUNT + 1)]:
            drawn.result()
