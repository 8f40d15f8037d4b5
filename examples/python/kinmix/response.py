"""Transport coefficients, and the linear response to waves and spots."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import closures
from ._arrays import Array, Values, apply, as_array, column, join
from ._callbacks import Callback
from ._checks import real, text
from ._core import core
from ._errors import InvalidParameter
from ._matter import Matter, coefficient_data, theory_data
from ._mixture import KineticMixture
from ._output import Output, _observable
from ._solution import KineticSolution, Solution
from ._start import InitialState
from ._states import Equilibrium, State
from ._verdict import Score
from .codes import Fluid
from .gubser import Cell

__all__ = ["Amplitudes", "Background", "ChargeAmplitudes", "Coefficients", "Field", "GreensFunctions", "Spot", "Wave",
           "coefficients", "greens_functions", "score"]


class Coefficients(NamedTuple):
    """χ = ∂n/∂μ in 1/(fm³ GeV) and κ in 1/fm², with the charges on their last two axes, and the values with which
    IsraelStewart is SecondOrder. One that has no formula for the mixture is NaN."""

    susceptibility: Array
    diffusion: Array
    delta_pipi: Values
    tau_pipi: Values
    lambda_piPi: Values
    delta_PiPi: Values
    lambda_Pipi: Values


def _require(name: str, value: Any, *kinds: type) -> None:
    if not isinstance(value, kinds):
        raise TypeError(f"{name} = {value!r}: must be a {' or a '.join(kind.__name__ for kind in kinds)}")


def coefficients(mixture: Matter, state: Equilibrium, tau: ArrayLike = 1.0) -> Coefficients:
    """Those of an equilibrium, or of an array of them. `tau` in fm is for a relaxation policy that reads it.
    `mixture` may also be a codes.Fluid; one that is a P(T, μ) has only the susceptibility."""
    _require("mixture", mixture, KineticMixture, Fluid)
    rows = apply(lambda table: core.coefficients(mixture._handle, table),
                 join(tau, rows=mixture._rows_of(state, Equilibrium)))
    count = len(mixture.charges())
    matrices = rows[..., :-5].reshape(*rows.shape[:-1], 2, count, count)
    return Coefficients(matrices[..., 0, :, :], matrices[..., 1, :, :], *(column(rows, k) for k in range(-5, 0)))


class ChargeAmplitudes(NamedTuple):
    """δn in 1/fm³, δμ in GeV, and the current N^x or N^r in 1/fm³."""

    density: Values
    chemical_potential: Values
    current: Values


class Amplitudes(NamedTuple):
    """The perturbation for a source of strength 1, in kinmix's units.

    In a wave, the scalars and the pressures go with cos kx, and the momentum, the velocity and the currents with
    sin kx. In a shear wave, the momentum and the velocity point along y and go with cos kx, and the shear stress goes
    with sin kx. In a spot, x is the radial direction and y the azimuthal one.
    """

    tau: Values
    energy_density: Values
    temperature: Values
    pressure_x: Values
    pressure_y: Values
    longitudinal_pressure: Values
    momentum_density: Values
    velocity: Values
    shear_stress: Values
    charges: dict[str, ChargeAmplitudes]


def _amplitudes(rows: Array, background: Background) -> Amplitudes:
    charges = {name: ChargeAmplitudes(*(column(rows, 9 + 3 * c + k) for k in range(3)))
               for c, name in enumerate(background.solution()._layout.charges)}
    return Amplitudes._make([*(column(rows, k) for k in range(9)), charges])


def _diffusion_data(pair: Any, value: Any, matter: Matter, callbacks: list[Callback]) -> tuple[str, str, Any]:
    if not isinstance(pair, tuple) or len(pair) != 2:
        raise TypeError(f"key of diffusion_matrix = {pair!r}: must be two charges, as in ('B', 'S')")
    name = f"diffusion of {pair}"
    return (text("charge", pair[0]), text("charge", pair[1]),
            coefficient_data(name, value if callable(value) else real(name, value), matter._layout, callbacks))


class Background:
    """A solution together with its theory. It is solved once and serves every wave and spot.

    `Background(mixture, exact)` is for kinetic theory, and `Background.hydro` for hydrodynamics. A source is "energy",
    "momentum", "shear", or the name of a charge.
    """

    def __init__(self, mixture: KineticMixture, exact: KineticSolution) -> None:
        _require("mixture", mixture, KineticMixture)
        _require("exact", exact, KineticSolution)
        self._handle = core.kinetic_background(mixture._handle, exact._handle)
        self._solution: Solution = exact
        self._kept: list[Any] = [mixture]  # It keeps the callables alive.

    @classmethod
    def hydro(cls, matter: Matter, theory: closures.Ideal | closures.NavierStokes | closures.IsraelStewart,
              start: State, tau_end: float, *, tau_V: closures.Coefficient = 1.0, delta_VV: closures.Coefficient = 1.0,
              diffusion: closures.Coefficient | None = None, distribution: InitialState | None = None,
              tolerance: float = core.default_tolerance, lambda_VV: closures.Coefficient = 0.0,
              diffusion_matrix: Mapping[tuple[str, str], closures.Coefficient] | None = None) -> Background:
        """Solves the uniform flow of a mixture or a codes.Fluid from `start` to `tau_end` in fm.

        τ_V is in units of τ_eq, and `diffusion` in 1/fm² replaces κ of a single charge. Several have
        `diffusion_matrix`, as in `{("B", "B"): 0.3, ("B", "S"): -0.1, ("S", "S"): 0.5}`. A fluid without particles
        needs one of the two for a viscous wave that moves charge. With `distribution`, the perturbation starts with
        the stresses and currents of the kinetic source, and otherwise without any.
        """
        _require("matter", matter, Matter)
        _require("theory", theory, closures.Ideal, closures.NavierStokes, closures.IsraelStewart)
        if distribution is not None:
            _require("distribution", distribution, InitialState)
        row = matter._row_of_one(start)
        callbacks: list[Callback] = []
        name, data, *_ = theory_data(theory, matter._layout, start, callbacks)
        given = [coefficient_data(key, value if key == "diffusion" or callable(value) else real(key, value),
                                  matter._layout, callbacks)
                 for key, value in (("tau_V", tau_V), ("delta_VV", delta_VV), ("diffusion", diffusion),
                                    ("lambda_VV", lambda_VV))]
        matrix = [_diffusion_data(pair, value, matter, callbacks) for pair, value in (diffusion_matrix or {}).items()]
        result = object.__new__(cls)

        def solve() -> Any:
            result._handle = core.hydro_background(matter._handle, name, data, row, real("tau_end", tau_end), given,
                                                   matrix, distribution and distribution._handle,
                                                   real("tolerance", tolerance))
            return result._handle.solution()
        result._solution = matter._solved(solve, lambda handle: Solution(handle, matter))
        result._kept = [matter, distribution, *callbacks]
        return result

    def solution(self) -> Solution:
        """The uniform solution."""
        return self._solution

    def wave(self, k: float, source: str = "energy") -> Wave:
        """The response to a plane wave, with k in 1/fm at the start."""
        return Wave(self, k, source)


class Wave:
    """The response to one plane wave, at all times."""

    def __init__(self, background: Background, k: float, source: str = "energy") -> None:
        _require("background", background, Background)
        self._background = background
        self._k, self._source = real("k", k), text("source", source)
        self._handle = background._handle.wave(self._k, self._source)

    def at(self, tau: ArrayLike) -> Amplitudes:
        """The amplitudes at times in fm."""
        return _amplitudes(apply(self._handle.at, join(tau)), self._background)


class Spot:
    """The response to the density exp(−r²/2σ²)/2πσ² of the energy or a charge, with σ = `width` in fm."""

    def __init__(self, background: Background, width: float, source: str = "energy") -> None:
        _require("background", background, Background)
        self._background = background
        self._handle = background._handle.spot(real("width", width), text("source", source))

    def at(self, tau: ArrayLike, radius: ArrayLike) -> Amplitudes:
        """The perturbation at times and radii in fm, which broadcast."""
        def profiles(table: Array) -> Array:
            rows = np.empty((len(table), 9 + 3 * len(self._background.solution()._layout.charges)))
            times, which = np.unique(table[:, 0], return_inverse=True)
            for k, time in enumerate(times):
                rows[which == k] = self._handle.profile(time, table[which == k, 1].tolist())
            return rows
        return _amplitudes(apply(profiles, join(tau, radius)), self._background)


class Field:
    """The background plus `strength` times a wave along x, or a spot at x = y = 0: a code's cells."""

    def __init__(self, perturbation: Wave | Spot, strength: float) -> None:
        _require("perturbation", perturbation, Wave, Spot)
        self._perturbation = perturbation
        self._layout = perturbation._background.solution()._layout
        self._handle = core.perturbed_field(perturbation._handle, real("strength", strength))

    def at(self, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Cell:
        """The cells at τ, x and y in fm, which broadcast. τ_eq, η and ζ stay those of the background."""
        return Cell(apply(self._handle.at, join(tau, x, y)), self._layout)


def score(exact: Field, output: Output, unperturbed: Output | None = None) -> list[Score]:
    """Scores each column of a code's run, relative to the largest perturbation of that column.

    `unperturbed` is the same run without the perturbation. The difference of the two is then scored, in which the
    code's error in the background cancels.
    """
    _require("exact", exact, Field)
    if unperturbed is not None:
        output._require_same_columns(unperturbed)
    backgrounds = None if unperturbed is None else unperturbed._column_data()
    scores = []
    for k, data in enumerate(output._column_data()):
        formula = _observable(output.columns[k].observable).formula
        call = Callback(lambda row: [formula(Cell(np.array(row), exact._layout))] if formula else [])
        scores.append(Score._of(exact._handle.score(data, backgrounds and backgrounds[k], call.key if formula else 0)))
    return scores


class GreensFunctions(NamedTuple):
    """Spots on the conformal attractor, under the names of ICCING. Each is an array with the axes w and r."""

    w: Array
    w_tilde: Array
    r: Array
    F_ss: Array
    G_ss: Array
    F_sv: Array
    G_sv: Array
    G_st_delta: Array
    G_st_r: Array


def greens_functions(w: ArrayLike, radii: ArrayLike, width: float,
                     tolerance: float = core.default_tolerance) -> GreensFunctions:
    """At each w = τ/τ_eq and each radius. The radii and the width are in units of τ."""
    times, places = as_array(w), as_array(radii)
    if times.ndim > 1 or places.ndim > 1:
        raise InvalidParameter(f"shapes of w and radii = {times.shape}, {places.shape}: each has one axis at most")
    table = core.greens_functions(times.ravel().tolist(), places.ravel().tolist(), real("width", width),
                                  real("tolerance", tolerance))
    return GreensFunctions(*np.moveaxis(np.reshape(table, (*times.shape, *places.shape, 9)), -1, 0))
