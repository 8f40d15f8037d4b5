"""Chooses the figure for the output of the program. The columns tell which command wrote a file."""
from __future__ import annotations

from matplotlib.figure import Figure

from . import curves, events, results, spectra, waves
from .table import PlotError, Table


def thermodynamics(tables: list[Table], columns: list[str]) -> Figure:
    """Against T with a curve for each set of potentials, or against the last potential that varies."""
    first = tables[0]
    varying = [name for name in first.columns if (name == "T" or name.startswith("mu_")) and len(first.split(name)) > 1]
    if not varying:
        raise PlotError(f"{first.name} has one state; give thermo a range of --temperature or --mu")
    along = "T" if "T" in varying else varying[-1]
    lines = tables
    for name in varying:
        if name != along:
            lines = results.split_curves(lines, name, f"{name} = {{:g}} GeV", len(lines) > 1)
    usual = [name for name in first.columns if name.startswith(("chi_", "diffusion_")) and first.rows[0][name]]
    return results.overlay(lines, along, columns or ["cs2", "eta", "zeta", *usual[:6]])


def draw(tables: list[Table], columns: list[str]) -> Figure:
    first = tables[0]
    if first.has("k") or first.has("r") and not first.has("x"):
        return waves.draw(tables, columns)
    if any(name.startswith("spectrum_") for name in first.columns):
        return spectra.draw(tables, columns)
    if first.has("yield_error"):
        return spectra.errors(first, columns)
    if any(name.startswith("mean_pT_") for name in first.columns):
        return results.overlay(tables, "tau", columns or first.columns[1:7])
    if first.has("cs2") and not first.has("tau"):
        return thermodynamics(tables, columns)
    if first.has("transverse_energy"):
        return events.totals(tables, columns)
    if events.is_map(first) and len(tables) == 1 and not columns:
        return events.maps(first)
    if first.has("x") and (first.has("rho") or first.has("u_x")):
        return results.field(tables, columns)
    if first.has("rho"):
        return results.overlay(tables, "rho", columns or ["T", "shear/P_eq"])
    if first.has("tau") and first.has("T"):
        tables = [part for one in tables for part in (results.scan_points(one) if one.has("point") else [one])]
        potentials = [name for name in first.columns if name.startswith("mu_")][:1]
        usual = [name for name in ["T", *potentials, "E", "P_L/P_T", "shear/P_eq", "bulk/P_eq"] if first.has(name)]
        return results.overlay(tables, "tau", columns or usual)
    if first.has("w"):
        return results.overlay(tables, "w", columns or [name for name in first.columns[1:] if name != "w_tilde"])
    if len(tables) > 1:
        raise PlotError("the outputs of distribution and compare cannot be overlaid")
    if first.has("p_T"):
        return results.distribution(first, columns)
    if first.has("largest_error") and first.has("threshold"):
        return results.error_summary(first)
    if first.has("theory") and first.has("error"):
        return results.error_curves(first, columns)
    if first.has("x_name"):
        return curves.draw(first)
    raise PlotError(f"{first.name} has no curves to draw: its columns are {', '.join(first.columns)}")
