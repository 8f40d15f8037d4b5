"""Statistics and species."""
from __future__ import annotations

import enum
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from ._checks import not_negative, positive, text, within
from ._errors import InvalidParameter


class Statistics(enum.IntEnum):
    """The a in f = 1/(exp(x) + a)."""

    BoseEinstein = -1
    Boltzmann = 0
    FermiDirac = 1

    def __repr__(self) -> str:
        return self.name


BoseEinstein, Boltzmann, FermiDirac = Statistics.BoseEinstein, Statistics.Boltzmann, Statistics.FermiDirac


def _check_statistics(value: Statistics) -> None:
    if value not in (BoseEinstein, Boltzmann, FermiDirac):
        raise InvalidParameter(f"statistics = {value!r}: must be Boltzmann, FermiDirac or BoseEinstein")


@dataclass(frozen=True)
class Particle:
    """One kind of particle, with its mass in GeV and its relaxation time in units of τ_eq."""

    name: str
    mass: float
    degeneracy: float
    statistics: Statistics
    charges: Mapping[str, float] = field(default_factory=dict)
    relaxation_factor: float = 1.0

    def __post_init__(self) -> None:
        text("name", self.name)
        not_negative(f"mass of {self.name}", self.mass)
        positive(f"degeneracy of {self.name}", self.degeneracy)
        positive(f"relaxation factor of {self.name}", self.relaxation_factor)
        _check_statistics(self.statistics)
        for charge, value in self.charges.items():
            within(f"charge {text('name of a charge', charge)} of {self.name}", value)

    def antiparticle(self, name: str) -> Particle:
        """The same particle with every charge reversed."""
        return Particle(name, self.mass, self.degeneracy, self.statistics,
                        {charge: 0 - value for charge, value in self.charges.items()}, self.relaxation_factor)


class Species(Protocol):
    """A species policy: anything with this method."""

    def particles(self) -> Sequence[Particle]:
        """Its kinds of particle."""


@dataclass(frozen=True)
class SpeciesList:
    """Particles listed one by one."""

    listed: Sequence[Particle]

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return list(self.listed)


@dataclass(frozen=True)
class Quarks:
    """Flavours of one mass in GeV with the charge B: "quark" and "antiquark"."""

    mass: float
    flavors: float = 2
    statistics: Statistics = FermiDirac

    def __post_init__(self) -> None:
        not_negative("mass", self.mass)
        positive("flavors", self.flavors)
        _check_statistics(self.statistics)

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        quark = Particle("quark", self.mass, 6 * self.flavors, self.statistics, {"B": 1 / 3})
        return [quark, quark.antiparticle("antiquark")]


@dataclass(frozen=True)
class Gluons:
    """Massless and neutral with 16 states: "gluon"."""

    statistics: Statistics = BoseEinstein

    def __post_init__(self) -> None:
        _check_statistics(self.statistics)

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return [Particle("gluon", 0.0, 16.0, self.statistics)]


@dataclass(frozen=True)
class UpDownStrange:
    """Three flavours with the charges B, Q and S and masses in GeV: "u", "ubar", "d", "dbar", "s" and "sbar"."""

    up_mass: float = 0.0022
    down_mass: float = 0.0047
    strange_mass: float = 0.095
    statistics: Statistics = FermiDirac

    def __post_init__(self) -> None:
        for name in ("up_mass", "down_mass", "strange_mass"):
            not_negative(name, getattr(self, name))
        _check_statistics(self.statistics)

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        quarks = [Particle(name, mass, 6.0, self.statistics, {"B": 1 / 3, "Q": thirds / 3, "S": strangeness})
                  for name, mass, thirds, strangeness in (("u", self.up_mass, 2, 0), ("d", self.down_mass, -1, 0),
                                                          ("s", self.strange_mass, -1, -1))]
        return [particle for quark in quarks for particle in (quark, quark.antiparticle(quark.name + "bar"))]


@dataclass(frozen=True)
class Gas:
    """A single gas "gas" of a mass in GeV, whose particle number is not conserved. It is classical by default."""

    mass: float = 0.0
    degeneracy: float = 1.0
    statistics: Statistics = Boltzmann

    def __post_init__(self) -> None:
        not_negative("mass", self.mass)
        positive("degeneracy", self.degeneracy)
        _check_statistics(self.statistics)

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return [Particle("gas", self.mass, self.degeneracy, self.statistics)]


@dataclass(frozen=True)
class NumberConservingGas(Gas):
    """The same with the particle number as the conserved charge N."""

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return [replace(particle, charges={"N": 1.0}) for particle in super().particles()]
