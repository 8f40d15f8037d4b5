"""Figures of spectra, of their ratios, and of the errors of the models."""
from __future__ import annotations

from matplotlib.figure import Figure

from . import _results as results
from . import _style as style
from ._request import Request
from ._table import PlotError, Table

PREFIX = "spectrum_"
USUAL_SPECIES = 6  # Without --columns, the first so many are drawn.


def draw(tables: list[Table], request: Request) -> Figure:
    """One table gives its spectra. Further ones give their ratios to the first."""
    first = tables[0]
    usual = [name for name in first.columns if name.startswith(PREFIX)][:USUAL_SPECIES]
    names = [name if first.has(name) else PREFIX + name for name in request.chosen(usual)]
    for table in tables[1:]:
        if any(table.numbers(axis) != first.numbers(axis) for axis in ("tau", "p_T") if first.has(axis)):
            raise PlotError(f"{table.name} has other times or momenta than {first.name}, so it has no ratio to it")
    lines = results.split_curves(tables, "tau", "τ = {:g} fm", len(tables) > 1) if first.has("tau") else tables
    times, x = len(lines) // len(tables), request.x or "p_T"
    figure, all_axes = request.panels(len(names), 3)
    for axes, name in zip(all_axes, names):
        for index, line in enumerate(lines[times:] or lines):
            values = line.numbers(name)
            if len(tables) > 1:
                values = [a / b if b else float("nan") for a, b in zip(values, lines[index % times].numbers(name))]
            axes.plot(line.numbers(x), values, label=style.plain(line.name), **style.line(index))
        axes.set(xlabel=style.label(x), title=style.plain(name.removeprefix(PREFIX)))
        if len(tables) > 1:
            axes.axhline(1, color="0.6", linewidth=0.7)
            axes.set_ylabel(f"spectrum over {style.plain(first.name)}")
        else:
            axes.set(ylabel=r"spectrum [1/(fm$^3$ GeV$^2$)]", yscale="log")
    request.legend(figure)
    return figure


def errors(table: Table, request: Request) -> Figure:
    """The output of spectra --compare, with a row of panels for each species."""
    species = table.split("species")
    names, x = request.columns or list(species)[:3], request.x or "tau"
    if not set(names) <= set(species):
        raise PlotError(f"{table.name} has no species {', '.join(sorted(set(names) - set(species)))}")
    figure, all_axes = request.panels(2 * len(names))
    for k, axes in enumerate(all_axes):
        column, label = (("yield_error", "error of $N$"), ("mean_pT_error", "error of the mean $p_T$"))[k % 2]
        for index, (model, rows) in enumerate(species[names[k // 2]].split("model").items()):
            axes.plot(rows.numbers(x), rows.numbers(column), label=style.plain(model),
                      marker="o" if len(rows.rows) < 12 else "", **style.line(index))
        axes.set(xlabel=style.label(x), ylabel=label, title=style.plain(names[k // 2]))
    request.legend(figure)
    return figure
