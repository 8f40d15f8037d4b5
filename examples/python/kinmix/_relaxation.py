"""The relaxation-time policies. One of your own is a callable of an Equilibrium, or of τ and an Equilibrium."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ._checks import positive, within
from ._states import Equilibrium


@dataclass(frozen=True)
class ConstantRelaxation:
    """τ_eq is this time, in fm."""

    time: float

    def __post_init__(self) -> None:
        positive("relaxation time", self.time)


@dataclass(frozen=True)
class ConformalRelaxation:
    """τ_eq = 5 X ħc/T, for which a massless gas without charge has η/s = X."""

    eta_over_s: float

    def __post_init__(self) -> None:
        positive("eta_over_s", self.eta_over_s)


@dataclass(frozen=True)
class EtaOverSRelaxation:
    """τ_eq is such that the whole mixture has this η/s: a number, or a callable of an Equilibrium."""
    eta_over_s: float | Callable[[Equilibrium], float]

    def __post_init__(self) -> None:
        if not callable(self.eta_over_s):
            positive("eta_over_s", self.eta_over_s)


@dataclass(frozen=True)
class PowerLawRelaxation:
    """τ_eq = time × (temperature/T)^exponent, in fm and GeV."""

    time: float
    temperature: float
    exponent: float

    def __post_init__(self) -> None:
        positive("relaxation time", self.time)
        positive("reference temperature", self.temperature)
        within("exponent", self.exponent)


Relaxation = ConstantRelaxation | ConformalRelaxation | EtaOverSRelaxation | PowerLawRelaxation | Callable[..., float]
KINDS: dict[type, str] = {ConstantRelaxation: "constant", ConformalRelaxation: "conformal",
                          EtaOverSRelaxation: "eta-over-s", PowerLawRelaxation: "power-law"}
