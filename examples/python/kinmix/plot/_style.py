"""Colours, line styles and labels that all figures share."""
from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ._table import PlotError

# Okabe and Ito's palette, which colour-blind readers can tell apart; the dashes do the same in grey.
COLOURS = ["#D55E00", "#0072B2", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9"]
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]

DENSITY = r" [GeV/fm$^3$]"
VISCOSITY = r" [GeV/fm$^2$]"
LABELS = {
    "tau": r"$\tau$ [fm]", "T": r"$T$ [GeV]", "E": r"$\mathcal{E}$" + DENSITY, "P_L": r"$P_L$" + DENSITY,
    "P_T": r"$P_T$" + DENSITY, "P_eq": r"$P_\mathrm{eq}$" + DENSITY, "shear": r"$\pi$" + DENSITY,
    "bulk": r"$\Pi$" + DENSITY, "tau_eq": r"$\tau_\mathrm{eq}$ [fm]", "eta": r"$\eta$" + VISCOSITY,
    "zeta": r"$\zeta$" + VISCOSITY, "eta_eff": r"$\eta_\mathrm{eff}$" + VISCOSITY,
    "zeta_eff": r"$\zeta_\mathrm{eff}$" + VISCOSITY, "entropy": r"$s$ [1/fm$^3$]", "A1": "$A_1$", "A2": "$A_2$",
    "Gamma": r"$\Gamma$", "P_L/P_T": "$P_L/P_T$", "P_T/E": r"$P_T/\mathcal{E}$", "shear/P_eq": r"$\pi/P_\mathrm{eq}$",
    "bulk/P_eq": r"$\Pi/P_\mathrm{eq}$", "T/T0": "$T/T_0$", "(mu/T)/(mu0/T0)": r"$(\mu/T)\,/\,(\mu_0/T_0)$",
    "m/T": "$m/T$", "mu/T": r"$\mu/T$", "tau_eq/tau": r"$\tau_\mathrm{eq}/\tau$", "w": r"$w = \tau/\tau_\mathrm{eq}$",
    "anisotropy": r"$(P_T - P_L)/P_\mathrm{eq}$", "p_T": "$p_T$ [GeV]", "p_L": "$p_L$ [GeV]",
    "eta_Q/eta_G": r"$\eta_Q/\eta_G$", "(P_L/P_T)_NS": r"$(P_L/P_T)_\mathrm{NS}$", "seconds": "time of one solve [s]",
    "rho": r"$\rho$", "x": "$x$ [fm]", "y": "$y$ [fm]", "u_x": "$u^x$", "pi_xx": r"$\pi^{xx}$" + DENSITY,
    "pi_xy": r"$\pi^{xy}$" + DENSITY, "pi_zz": r"$\tau^2\pi^{\eta\eta}$" + DENSITY, "m": "$m$ [GeV]",
    "zeta/eta": r"$\zeta/\eta$", "E_quark/E_quark_eq": r"$\mathcal{E}_q/\mathcal{E}_{q,\mathrm{eq}}$",
    "k": "$k$ [1/fm]", "r": "$r$ [fm]", "dE": r"$\delta\mathcal{E}$", "dT": r"$\delta T$", "T_tx": r"$T^{\tau x}$",
    "T_tr": r"$T^{\tau r}$", "T_ty": r"$T^{\tau y}$", "T_xy": "$T^{xy}$", "u_r": "$u^r$", "dP_L": r"$\delta P_L$",
    "dn_B": r"$\delta n_B$", "N_r_B": "$N^r_B$", "cs2": "$c_s^2$", "s_eq/n_B": "$s/n_B$",
    "opacity": r"opacity $\hat\gamma$", "v2/eps2": r"$v_2/\epsilon_2$", "eps_p": r"$|\epsilon_p|$", "v2": "$|v_2|$",
    "v3": "$|v_3|$", "v4": "$|v_4|$", "transverse_energy": "$dE_T/dy$ [GeV]", "inverse_reynolds": r"Re$^{-1}$",
    "transverse_energy_loss": "$1 - E_T/E_{T,0}$", "eps2": r"$|\epsilon_2|$", "eps3": r"$|\epsilon_3|$",
    "step": "time step [fm]", "shear_error": r"largest error of $\pi/P_\mathrm{eq}$",
    "error": r"largest relative error of $T$"}


def use_house_style() -> None:
    """For the command line. A program that draws keeps its own settings."""
    matplotlib.rcParams.update({
        "font.size": 10, "font.family": "STIXGeneral", "mathtext.fontset": "stix", "axes.labelsize": 11.5,
        "axes.titlesize": 10.5, "xtick.direction": "in", "ytick.direction": "in", "xtick.top": True,
        "ytick.right": True, "legend.frameon": False, "legend.handlelength": 2.8, "lines.linewidth": 1.7,
        "pdf.fonttype": 42, "axes.formatter.use_mathtext": True, "axes.formatter.limits": (-3, 4)})


def plain(text: str) -> str:
    """Text from a file, kept from being read as a formula."""
    return text.replace("$", r"\$")


def label(column: str) -> str:
    if column.startswith("mu_") and column[3:].isalnum():
        return rf"$\mu_\mathrm{{{column[3:]}}}$ [GeV]"
    if column.startswith("n_") and column[2:].isalnum():
        return rf"$n_\mathrm{{{column[2:]}}}$ [1/fm$^3$]"
    return LABELS.get(column, plain(column))


def line(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def panels(count: int, columns: int = 2, height: float = 2.7,
           new_figure: Callable[..., Any] = Figure) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = new_figure(figsize=(3.6 * columns, height * rows + 0.4) if count > 1 else (5, 3.7), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def log_x(axes: Axes) -> None:
    low, high = axes.dataLim.intervalx
    axes.set_xscale("log")
    if 1e-3 <= low and high <= 1e4:
        if high < 300 * low:
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_minor_formatter(NullFormatter())
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def legend_above(figure: Figure) -> None:
    """One legend in a strip of its own, so that it never covers a curve."""
    handles: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, name in zip(*axes.get_legend_handles_labels()):
            handles.setdefault(name, handle)
    if not handles:
        return
    width, height = figure.get_size_inches()
    columns = max(1, min(len(handles), int(width / (0.62 + 0.062 * max(map(len, handles))))))
    rows = -(-len(handles) // columns)
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - (0.1 + 0.21 * rows) / height))
    figure.legend(handles.values(), handles.keys(), loc="upper center", ncol=-(-len(handles) // rows),
                  columnspacing=1.4)


def save(figure: Figure, path: Path) -> None:
    try:
        figure.savefig(path, dpi=150)
    except ValueError as error:
        raise PlotError(f"{path}: {error}") from error
