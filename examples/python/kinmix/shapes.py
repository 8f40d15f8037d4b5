"""Initial distributions, with Λ and λ in GeV. One of your own is a callable f(p_T, p_L), in GeV."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ._checks import not_negative, positive, within


class _Checked:
    def __post_init__(self) -> None:
        values = vars(self)
        positive("scale", values["scale"])
        within("anisotropy", values["anisotropy"], -1)
        not_negative("amplitude", values.get("amplitude", 1))
        within("chemical potential", values.get("chemical_potential", 0))


@dataclass(frozen=True)
class RomatschkeStrickland(_Checked):
    """f((√(m² + p_T² + (1 + ξ) p_L²) − λ)/Λ), where f is the species' statistics."""

    scale: float
    anisotropy: float = 0.0
    chemical_potential: float = 0.0


@dataclass(frozen=True)
class Thermal(_Checked):
    """The same times an amplitude. With 0, the species starts absent."""

    scale: float
    anisotropy: float = 0.0
    amplitude: float = 1.0
    chemical_potential: float = 0.0


@dataclass(frozen=True)
class Gaussian(_Checked):
    """A exp(−p_ξ²/Λ²), with p_ξ² = p_T² + (1 + ξ) p_L²."""

    scale: float
    anisotropy: float = 0.0
    amplitude: float = 1.0


@dataclass(frozen=True)
class Cgc(_Checked):
    """A (Λ/p_ξ) exp(−2p_ξ²/3Λ²), for bosons."""

    scale: float
    anisotropy: float = 0.0
    amplitude: float = 1.0


Shape = RomatschkeStrickland | Thermal | Gaussian | Cgc | Callable[[float, float], float]
