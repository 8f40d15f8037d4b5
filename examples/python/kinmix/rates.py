"""Unequal rates: τ_s(E) = τ_eq c_s g(E/T)."""
from __future__ import annotations

from dataclasses import dataclass, replace

from ._checks import positive, within
from ._species import Particle, Species


@dataclass(frozen=True)
class Scaled:
    """A species policy whose particles relax in `factor` times τ_eq."""

    species: Species
    factor: float

    def __post_init__(self) -> None:
        if not hasattr(self.species, "particles"):
            raise TypeError(f"{self.species!r} is no species policy: it needs a method particles()")
        positive("relaxation factor", self.factor)

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return [replace(p, relaxation_factor=p.relaxation_factor * self.factor) for p in self.species.particles()]


@dataclass(frozen=True)
class EnergyPower:
    """g(x) = x^exponent, from 0 to 2, for KineticMixture.with_momentum_dependence."""

    exponent: float

    def __post_init__(self) -> None:
        within("relaxation exponent", self.exponent, 0, 2, closed=True)
