"""Particle spectra: the exact ones, and those of the models that simulation codes use.

A model of your own is a callable that takes a FluidState, and returns f as a callable of a Mode.
"""
from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _states
from ._arrays import Array, Values, apply, as_array, column, join
from ._callbacks import Callback, as_callable, built_in
from ._checks import real, text
from ._core import core
from ._errors import InvalidParameter
from ._mixture import KineticMixture
from ._solution import KineticSolution

__all__ = ["Anisotropic", "ChapmanEnskog", "Clipped", "Distribution", "Equilibrium", "FluidState", "Grad",
           "MaximumEntropy", "Mode", "PrattTorrieriBernhard", "PrattTorrieriMcNelis", "Quadratic", "Yield",
           "YieldErrors", "compare"]


@dataclass(frozen=True)
class Equilibrium:
    """f = f_eq."""


@dataclass(frozen=True)
class ChapmanEnskog:
    """The first order of the gradient expansion, with the fluid's π and Π."""


@dataclass(frozen=True)
class Grad:
    """The 14-moment form, with the fluid's E, densities, P_L and P_T."""


@dataclass(frozen=True)
class MaximumEntropy:
    """The f of the largest entropy that has the fluid's E, densities, P_L and P_T."""


@dataclass(frozen=True)
class Anisotropic:
    """The Romatschke-Strickland form, with the fluid's E, densities and P_L."""


@dataclass(frozen=True)
class PrattTorrieriMcNelis:
    """An equilibrium in stretched momenta, in which each species has its Chapman-Enskog density."""


@dataclass(frozen=True)
class PrattTorrieriBernhard:
    """An equilibrium in stretched momenta, with the fluid's E and P + Π where π = 0."""


@dataclass(frozen=True)
class Quadratic:
    """f_eq + r π (p_T²/2 − p_L²)/2T²(E + P), as most codes have it. It has no bulk part."""


@dataclass(frozen=True)
class Clipped:
    """A linear model with its correction limited to ±f_eq."""

    model: ChapmanEnskog | Grad | Quadratic

    def __post_init__(self) -> None:
        if built_in(self.model, (ChapmanEnskog, Grad, Quadratic)) is None:
            raise TypeError(f"{self.model!r} cannot be clipped: give ChapmanEnskog(), Grad() or Quadratic()")


_NAMES: dict[type, str] = {
    Equilibrium: "equilibrium", ChapmanEnskog: "chapman-enskog", Grad: "grad", MaximumEntropy: "maximum-entropy",
    Anisotropic: "anisotropic", PrattTorrieriMcNelis: "pratt-torrieri-mcnelis",
    PrattTorrieriBernhard: "pratt-torrieri-bernhard", Quadratic: "quadratic"}


class FluidState(NamedTuple):
    """What a model may read. The pressures are in GeV/fm³."""

    equilibrium: _states.Equilibrium
    shear_pressure: float
    bulk_pressure: float
    longitudinal_pressure: float
    transverse_pressure: float


class Mode(NamedTuple):
    """One species, by its index, at one momentum in GeV; with f_eq and r = f_eq (1 − a f_eq) there."""

    species: int
    mass: float
    transverse: float
    longitudinal: float
    energy: float
    equilibrium: float
    response: float


Model = (Equilibrium | ChapmanEnskog | Grad | MaximumEntropy | Anisotropic | PrattTorrieriMcNelis
         | PrattTorrieriBernhard | Quadratic | Clipped | Callable[[FluidState], Callable[[Mode], float]])


class Yield(NamedTuple):
    """N in 1/fm³, and the mean p_T in GeV, which is NaN if N = 0."""

    name: str
    number_density: float
    mean_transverse_momentum: float


class YieldErrors(NamedTuple):
    """(model − exact)/exact of both, or NaN where that is undefined."""

    name: str
    number_density: float
    mean_transverse_momentum: float


class Distribution:
    """f of every species at one time: `Distribution(exact, tau)`, or `Distribution.of_model(...)`."""

    def __init__(self, exact: KineticSolution, tau: float) -> None:
        if not isinstance(exact, KineticSolution):
            raise TypeError(f"{exact!r} is no KineticSolution; for another theory, use Distribution.of_model")
        self._handle = core.exact_distribution(exact._handle, real("tau", tau))
        self._species = exact._layout.species
        self._kept: list[Any] = [exact]  # It keeps the callables alive.

    @classmethod
    def of_model(cls, mixture: KineticMixture, model: Model, state: _states.State,
                 tolerance: float = core.default_tolerance) -> Distribution:
        """That of a model, for one state of any theory."""
        if not isinstance(mixture, KineticMixture):
            raise TypeError(f"{mixture!r} is no KineticMixture")
        row = mixture._row_of_one(state)
        result = object.__new__(cls)
        result._species, result._kept = mixture._layout.species, [mixture]
        kind = built_in(model.model if isinstance(model, Clipped) else model, _NAMES)
        if kind is not None:
            name, key = _NAMES[kind], 0
        else:
            potentials = {charge: state.chemical_potential(charge) for charge in mixture.charges()}
            matched = mixture.equilibrium(state.temperature, potentials)
            f = as_callable(as_callable(model, "model")(FluidState(
                matched, state.shear_pressure, state.bulk_pressure, state.longitudinal_pressure,
                state.transverse_pressure)), "distribution")
            result._kept.append(Callback(lambda numbers: [f(Mode(int(numbers[0]), *numbers[1:]))]))
            name, key = "", result._kept[-1].key
        result._handle = core.modelled(mixture._handle, name, isinstance(model, Clipped), key, row,
                                       real("tolerance", tolerance))
        return result

    def spectrum(self, species: str, transverse: ArrayLike) -> Values:
        """g ∫ dp_L f/(2πħc)³ of one species in 1/(fm³ GeV²), at values of p_T in GeV."""
        name = text("species", species)
        return column(apply(lambda table: self._handle.spectrum(name, table), join(transverse)), 0)

    def spectra(self, transverse: ArrayLike, species: Sequence[str] | None = None) -> dict[str, Array]:
        """The same of every species, or of those with these names."""
        momenta, names = as_array(transverse), self._chosen(species)
        table = self._handle.spectra(momenta.ravel().tolist(), names)
        return {name: np.reshape(values, momenta.shape) for name, values in zip(names, table)}

    def yields(self, species: Sequence[str] | None = None) -> list[Yield]:
        """N and the mean p_T of each species in the mixture's order, or of those with these names."""
        names = self._chosen(species)
        return [Yield(name, *numbers) for name, numbers in zip(names, self._handle.yields(names))]

    def _chosen(self, species: Sequence[str] | None) -> list[str]:
        if species is None:
            return list(self._species)
        return [species] if isinstance(species, str) else [text("species", name) for name in species]


def compare(model: Sequence[Yield], exact: Sequence[Yield]) -> list[YieldErrors]:
    """The errors of a model's yields, species by species."""
    if len(model) != len(exact):
        raise InvalidParameter(f"number of species of the model = {len(model)}: the exact yields have {len(exact)}")
    return [YieldErrors(b.name, *(x / y - 1 if y != 0 else math.nan for x, y in zip(a[1:], b[1:])))
            for a, b in zip(model, exact)]
