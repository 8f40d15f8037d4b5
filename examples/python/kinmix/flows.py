"""The flows, for KineticMixture.with_flow. One of your own is a callable from τ in fm to Scales."""
from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ._checks import within


class Scales(NamedTuple):
    """a_T and a_L in any unit, and their rates H_T and H_L in 1/fm."""

    transverse: float
    longitudinal: float
    transverse_rate: float
    longitudinal_rate: float


@dataclass(frozen=True)
class Bjorken:
    """a_T = 1 and a_L = τ. This is the default."""


@dataclass(frozen=True)
class Hubble:
    """a_T = a_L = τ."""


@dataclass(frozen=True)
class PowerLaw:
    """a_T and a_L are these powers of τ."""

    transverse: float
    longitudinal: float

    def __post_init__(self) -> None:
        for exponent in (self.transverse, self.longitudinal):
            within("exponent of the flow", exponent)


@dataclass(frozen=True)
class Gubser:
    """a_T = cosh ρ and a_L = 1. Every time is then ρ; see kinmix.gubser for (τ, x, y)."""
