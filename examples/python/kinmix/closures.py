"""Hydrodynamic theories. One of your own is a callable from ClosureState to ClosureEquations.

It may have variables of its own. It then has a method `variables(start)`, which gets the State at the start and returns
a list of Variable. It is called with a ClosureState and an array of their values, and returns Equations.
"""
from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._checks import within
from ._states import Equilibrium

# A number, or a callable of an Equilibrium, or of τ in fm and an Equilibrium.
Coefficient = float | Callable[..., float]


@dataclass(frozen=True)
class Ideal:
    """π = Π = 0."""


@dataclass(frozen=True)
class NavierStokes:
    """π = 4ηD/3 and Π = −ζθ."""


@dataclass(frozen=True)
class SecondOrder:
    """π and Π relax, with the coefficients of the Chapman-Enskog expansion."""


@dataclass(frozen=True)
class Anisotropic:
    """Evolves P_L, and closes its equation with a Romatschke-Strickland distribution."""


@dataclass(frozen=True)
class MaximumEntropy:
    """Evolves P_L and P_T, and closes their equations with the distribution of the largest entropy."""


@dataclass(frozen=True)
class ThirdOrder:
    """Jaiswal's third-order theory, for massless particles."""


@dataclass(frozen=True)
class IsraelStewart:
    """The form that simulation codes solve. Times are in units of τ_eq; a b that is set replaces its time."""

    tau_pi: Coefficient = 1.0
    tau_Pi: Coefficient = 1.0
    b_pi: Coefficient | None = None
    b_Pi: Coefficient | None = None
    delta_pipi: Coefficient = 4 / 3
    delta_PiPi: Coefficient = 2 / 3
    tau_pipi: Coefficient = 0.0
    lambda_piPi: Coefficient = 0.0
    lambda_Pipi: Coefficient = 0.0
    phi7: Coefficient = 0.0

    def __post_init__(self) -> None:
        times = ("tau_pi" if self.b_pi is None else "b_pi", "tau_Pi" if self.b_Pi is None else "b_Pi")
        for name, value in vars(self).items():
            if not callable(value) and (value is not None or not name.startswith("b_")):
                within(name, value, 0 if name in times else -math.inf, closed=True)


class ClosureState(NamedTuple):
    """What a closure may read. Times are in fm, viscosities in GeV/fm², pressures in GeV/fm³, and θ and D in 1/fm."""

    equilibrium: Equilibrium
    tau: float
    relaxation_time: float
    shear_viscosity: float
    bulk_viscosity: float
    shear_pressure: float
    bulk_pressure: float
    longitudinal_pressure: float
    expansion_rate: float
    shear_rate: float


class RelaxationEquation(NamedTuple):
    """time · dX/dτ + X = target, in fm and GeV/fm³. With a time of 0, X equals its target."""

    time: float
    target: float


class ClosureEquations(NamedTuple):
    """What a closure returns; two plain pairs do as well."""

    shear: RelaxationEquation
    bulk: RelaxationEquation


class Variable(NamedTuple):
    """A closure's own variable. It starts at `value`, unless the state at the start has one of the same name."""

    name: str
    value: float = 0.0
    dimension: int = 4  # Its power of energy, with ħc = 1: 4 for a pressure, 1 for a temperature, −1 for a time.


class Equations(NamedTuple):
    """What a closure with variables returns; plain tuples do as well. Each target has its variable's own unit."""

    shear: RelaxationEquation
    bulk: RelaxationEquation
    variables: Sequence[RelaxationEquation]


BuiltIn = Ideal | NavierStokes | SecondOrder | Anisotropic | MaximumEntropy | ThirdOrder | IsraelStewart
Closure = BuiltIn | Callable[..., Sequence[Any]]
