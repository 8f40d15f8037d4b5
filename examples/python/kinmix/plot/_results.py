"""Figures from the output of the program kinmix."""
from __future__ import annotations

from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from . import _style as style
from ._request import Request
from ._table import PlotError, Table

MOST_CURVES = 30


def overlay(tables: list[Table], request: Request, usual_x: str, usual: list[str], period: int = 0) -> Figure:
    """With a `period`, the colours repeat after so many tables, and the dashes change only then."""
    x = request.x or usual_x
    columns = request.chosen([column for column in usual if column != x])
    figure, all_axes = request.panels(len(columns), 3 if len(columns) > 4 else 2)
    for axes, column in zip(all_axes, columns):
        for table in [t for t in tables if t.has(column)] or tables:
            index = tables.index(table)
            look = style.line(index)
            if period:
                look = {**style.line(index // period), "color": style.line(index % period)["color"]}
            axes.plot(table.numbers(x), table.numbers(column), label=style.plain(table.name),
                      marker="o" if len(table.rows) < 12 else "", **look)
        axes.set(xlabel=style.label(x), ylabel=style.label(column))
        if x in ("tau", "w"):
            style.log_x(axes)
        if column in ("E", "P_eq", "eta", "entropy"):
            axes.set_yscale("log")
    if len(tables) > 1:
        request.legend(figure)
    return figure


def split_curves(tables: list[Table], column: str, label: str, keep_names: bool) -> list[Table]:
    """A curve for each table and each value of a column. `label` is the format of that value."""
    lines = []
    for table in tables:
        for value, line in table.split(column).items():
            line.name = (f"{table.name}, " if keep_names else "") + label.format(float(value))
            lines.append(line)
    if len(lines) > MOST_CURVES:
        raise PlotError(f"{tables[0].name} has {len(lines)} curves by {column}; a figure can show {MOST_CURVES}")
    return lines


def scan_points(table: Table, as_curve: bool) -> list[Table]:
    """A curve for each point. With `as_curve`, points that have one row each make one curve together."""
    points = list(table.split("point").values())
    if as_curve and len(points) == len(table.rows):
        return [table]
    if len(points) > MOST_CURVES:
        raise PlotError(f"{table.name} has {len(points)} points; a figure can show {MOST_CURVES}")
    parameters = table.columns[:table.columns.index("point")]
    for point in points:
        point.name = ", ".join(f"{name} = {point.rows[0][name]}" for name in parameters)
    return points


def distribution(table: Table, request: Request) -> Figure:
    request.require_usual_x("a distribution")
    species = request.columns or table.columns[3:]
    times = table.split("tau")
    if len(species) * len(times) > MOST_CURVES:
        raise PlotError(f"{table.name} would need {len(species) * len(times)} panels; choose some with --columns")
    figure, all_axes = request.panels(len(species) * len(times), len(times) if len(times) > 1 else 3)
    for k, column in enumerate(species):
        peak = max(table.numbers(column)) or 1
        row = all_axes[k * len(times):(k + 1) * len(times)]
        for axes, (tau, moment) in zip(row, times.items()):
            mesh = axes.pcolormesh(*moment.grid("p_L", "p_T", column), norm=LogNorm(peak * 1e-5, peak, clip=True),
                                   shading="nearest", rasterized=True)
            axes.set(xlabel=style.label("p_L"), ylabel=style.label("p_T"), title=rf"$\tau$ = {float(tau):g} fm")
        figure.colorbar(mesh, ax=row, label="$f$ of " + style.plain(column[2:]))
    return figure


def field_maps(table: Table, request: Request) -> Figure:
    request.require_usual_x("a map")
    columns, times = request.chosen(["T", "u_x", "pi_xy"]), table.split("tau")
    if len(columns) * len(times) > MOST_CURVES:
        raise PlotError(f"{table.name} would need {len(columns) * len(times)} panels; choose some with --columns")
    figure, all_axes = request.panels(len(columns) * len(times), len(columns), height=2.8)
    panels = iter(all_axes)
    for tau, moment in times.items():
        for column, axes in zip(columns, panels):
            values = moment.numbers(column)
            extreme = max(max(values), -min(values))
            signed = {"cmap": "RdBu_r", "vmin": -extreme, "vmax": extreme} if min(values) < 0 < max(values) else {}
            mesh = axes.pcolormesh(*moment.grid("x", "y", column), shading="nearest", rasterized=True, **signed)
            axes.set(xlabel=style.label("x"), ylabel=style.label("y"), title=rf"$\tau$ = {float(tau):g} fm", aspect=1)
            figure.colorbar(mesh, ax=axes, label=style.label(column))
    return figure


def field(tables: list[Table], request: Request) -> Figure:
    """Maps of a grid in x and y, or profiles along the one axis that varies, with a curve for each file and time."""
    varying = [axis for axis in ("x", "y") if len(tables[0].split(axis)) > 1]
    if len(varying) == 2:
        if len(tables) > 1:
            raise PlotError("maps cannot be overlaid; give one file, or profiles with one value of --y")
        return field_maps(tables[0], request)
    if not varying:
        return overlay(tables, request, "tau", ["T", "pi_zz"])
    profiles = split_curves(tables, "tau", "τ = {:g} fm", len(tables) > 1)
    return overlay(profiles, request, varying[0], ["T", f"u_{varying[0]}", "pi_xx", "pi_zz"])


def error_name(quantity: str) -> str:
    symbol = style.label(quantity).partition(" [")[0]
    return symbol + (r" / $P_\mathrm{eq}$" if quantity in ("P_L", "P_T", "shear", "bulk") else "")


def error_maps(quantities: dict[str, Table], request: Request) -> Figure:
    """One map for each quantity, run and time."""
    request.require_usual_x("a map")
    maps = [(f"{name}, {run}, τ = {float(tau):g} fm", cells) for name, rows in quantities.items()
            for run, part in rows.split("theory").items() for tau, cells in part.split("tau").items()]
    if len(maps) > MOST_CURVES:
        raise PlotError(f"the errors would need {len(maps)} panels; choose some with --columns")
    figure, all_axes = request.panels(len(maps), 3, height=2.8)
    for axes, (title, cells) in zip(all_axes, maps):
        mesh = axes.pcolormesh(*cells.grid("x", "y", "error"), shading="nearest", rasterized=True)
        axes.set(xlabel=style.label("x"), ylabel=style.label("y"), title=style.plain(title), aspect=1)
        figure.colorbar(mesh, ax=axes, label="error")
    return figure


def error_curves(table: Table, request: Request) -> Figure:
    """Against τ, or against the one coordinate that varies; maps if both do."""
    columns = request.columns
    quantities = {name: rows for name, rows in table.split("quantity").items() if name in columns or not columns}
    if not quantities:
        raise PlotError(f"{table.name} has none of {', '.join(columns)}")
    varying = [axis for axis in ("x", "y") if table.has(axis) and len(table.split(axis)) > 1]
    if len(varying) == 2:
        return error_maps(quantities, request)
    along = request.x or (varying[0] if varying else "tau")
    figure, all_axes = request.panels(len(quantities), 3)
    for axes, (quantity, rows) in zip(all_axes, quantities.items()):
        lines = rows.split("theory")
        if varying:
            lines = {f"{run}, τ = {float(tau):g} fm": line for run, part in lines.items()
                     for tau, line in part.split("tau").items()}
        for index, (name, curve) in enumerate(lines.items()):
            errors = [error if error > 1e-13 else float("nan") for error in curve.numbers("error")]
            axes.plot(curve.numbers(along), errors, label=style.plain(name), **style.line(index))
        kind = "relative error of " if quantity in ("T", "E") else "error of "
        axes.set(xlabel=style.label(along), ylabel=kind + error_name(quantity), yscale="log")
        if along == "tau":
            style.log_x(axes)
    request.legend(figure)
    return figure


def error_summary(table: Table, request: Request) -> Figure:
    request.require_usual_x("a summary")
    figure, all_axes = request.panels(2, height=3)
    quantities = list(table.split("quantity"))
    first = table.rows[0]
    settled = [f"{name} at {float(first[key]):.3g} fm" if first[key] else f"{name} not in this range"
               for name, key in (("shear", "tau_shear"), ("bulk", "tau_bulk"))]
    figure.supxlabel(f"Hydrodynamisation within {float(first['threshold']):g}: " + ", ".join(settled), size=10)
    for axes, column in zip(all_axes, ("largest_error", "final_error")):
        for index, (theory, rows) in enumerate(table.split("theory").items()):
            places = [k + 0.12 * index - 0.18 for k in range(len(rows.rows))]
            axes.plot(places, rows.numbers(column), "os^Dv"[index % 5], color=style.line(index)["color"],
                      label=style.plain(theory))
        axes.set_xticks(range(len(quantities)), [error_name(name).replace(" ", "") for name in quantities])
        axes.set(ylabel=column.replace("_", " "), yscale="log")
    request.legend(figure)
    return figure
