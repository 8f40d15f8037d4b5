"""Chooses the figure for the output of the program. The columns tell which command wrote a file."""
from __future__ import annotations

from matplotlib.figure import Figure

from . import _curves as curves
from . import _events as events
from . import _results as results
from . import _spectra as spectra
from . import _waves as waves
from ._request import Request
from ._table import PlotError, Table


def thermodynamics(tables: list[Table], request: Request) -> Figure:
    """Against T with a curve for each set of potentials, or against the last potential that varies."""
    first = tables[0]
    varying = [name for name in first.columns if (name == "T" or name.startswith("mu_")) and len(first.split(name)) > 1]
    if not varying:
        raise PlotError(f"{first.name} has one state; give thermo a range of --temperature or --mu")
    along = request.x if request.x in varying else "T" if "T" in varying else varying[-1]
    lines = tables
    for name in varying:
        if name != along and len(first.split(name)) < len(first.rows):  # On an isentrope, each row has a μ of its own.
            lines = results.split_curves(lines, name, f"{name} = {{:g}} GeV", len(lines) > 1)
    usual = [name for name in first.columns if name.startswith(("chi_", "diffusion_")) and first.rows[0][name]]
    viscosities = [name for name in ("eta", "zeta") if first.rows[0].get(name)] or ["P_eq"]
    return results.overlay(lines, request, along, ["cs2", *viscosities, *usual[:6]])


def draw(tables: list[Table], request: Request) -> Figure:
    first = tables[0]
    if first.has("k") or first.has("r") and not first.has("x"):
        return waves.draw(tables, request)
    if any(name.startswith("spectrum_") for name in first.columns):
        return spectra.draw(tables, request)
    if first.has("yield_error"):
        return spectra.errors(first, request)
    if any(name.startswith("mean_pT_") for name in first.columns):
        return results.overlay(tables, request, "tau", first.columns[1:7])
    if first.has("cs2") and not first.has("tau"):
        return thermodynamics(tables, request)
    if first.has("transverse_energy"):
        return events.totals(tables, request)
    if events.is_map(first) and len(tables) == 1 and not request.columns:
        return events.maps(first, request)
    if first.has("x") and (first.has("rho") or first.has("u_x")):
        return results.field(tables, request)
    if first.has("rho"):
        return results.overlay(tables, request, "rho", ["T", "shear/P_eq"])
    if first.has("tau") and first.has("T"):
        tables = [part for one in tables
                  for part in (results.scan_points(one, request.x is not None) if one.has("point") else [one])]
        potentials = [name for name in first.columns if name.startswith("mu_")][:1]
        usual = [name for name in ["T", *potentials, "E", "P_L/P_T", "shear/P_eq", "bulk/P_eq"] if first.has(name)]
        return results.overlay(tables, request, "tau", usual)
    if first.has("w"):
        return results.overlay(tables, request, "w", [name for name in first.columns[1:] if name != "w_tilde"])
    if request.x and request.columns and not any(map(first.has, ("p_L", "theory", "x_name"))):  # As from --print.
        return results.overlay(tables, request, request.x, [])
    if len(tables) > 1:
        raise PlotError("the outputs of distribution and compare cannot be overlaid")
    if first.has("p_T"):
        return results.distribution(first, request)
    if first.has("largest_error") and first.has("threshold"):
        return results.error_summary(first, request)
    if first.has("theory") and first.has("error"):
        return results.error_curves(first, request)
    if first.has("x_name"):
        return curves.draw(first, request)
    raise PlotError(f"{first.name} has no curves to draw: its columns are {', '.join(first.columns)}")
