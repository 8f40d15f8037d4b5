"""Species from files."""
from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import shapes
from ._arrays import FilePath, read_file
from ._core import core
from ._errors import InvalidParameter
from ._species import Particle, Statistics


@dataclass(frozen=True, repr=False)
class SpeciesFile:
    """The content of species files. It is itself a species policy."""

    listed: Sequence[Particle]
    stated: Sequence[Sequence[float | None]]  # Of each row: the form, Λ, ξ, A and λ, where it gives them.

    def particles(self) -> list[Particle]:
        """Its kinds of particle."""
        return list(self.listed)

    def with_charges(self, names: Sequence[str]) -> SpeciesFile:
        """The same species with only these charges conserved."""
        for name in names:
            if not any(particle.charges.get(name) for particle in self.listed):
                raise InvalidParameter(f"charge = {name}: no species carries it")
        return replace(self, listed=[replace(p, charges={c: q for c, q in p.charges.items() if c in names})
                                     for p in self.listed])

    def with_statistics(self, statistics: Statistics) -> SpeciesFile:
        """The same species, all with these statistics."""
        return replace(self, listed=[replace(particle, statistics=statistics) for particle in self.listed])

    def starts(self, fallback: shapes.Shape) -> list[shapes.Shape]:
        """One initial distribution for each particle. What a row does not state comes from `fallback`."""
        return [fallback if all(value is None for value in row) else _merged(row, fallback) for row in self.stated]

    def __repr__(self) -> str:
        return f"<SpeciesFile of {len(self.listed)} species>"


def _merged(row: Sequence[float | None], fallback: shapes.Shape) -> shapes.Shape:
    if callable(fallback):
        raise InvalidParameter("fallback: a row states parameters of its start, which a callable cannot take")
    form, *values = (own if own is not None else other for own, other in zip(row, shape_data(fallback)))
    return shape_from(int(form), values)


def shape_from(form: int, values: Sequence[float]) -> shapes.Shape:
    """From Λ, ξ, A and λ."""
    if form == 0:
        return shapes.Thermal(*values)
    if values[3] != 0:
        raise InvalidParameter(f"chemical potential = {values[3]}: only the thermal shape has one")
    return shapes.Gaussian(*values[:3]) if form == 1 else shapes.Cgc(*values[:3])


def shape_data(shape: shapes.Shape) -> tuple[Any, ...]:
    """The form, Λ, ξ, A and λ, as the extension takes them."""
    if callable(shape):
        return 3, 1.0, 0.0, 1.0, 0.0
    if isinstance(shape, shapes.RomatschkeStrickland):
        return 0, shape.scale, shape.anisotropy, 1.0, shape.chemical_potential
    if isinstance(shape, shapes.Thermal):
        return 0, shape.scale, shape.anisotropy, shape.amplitude, shape.chemical_potential
    if isinstance(shape, (shapes.Gaussian, shapes.Cgc)):
        return 1 + isinstance(shape, shapes.Cgc), shape.scale, shape.anisotropy, shape.amplitude, 0.0
    raise TypeError(f"{shape!r} is neither an initial distribution nor a callable f(p_T, p_L)")


def read_species(path: FilePath, *more: FilePath, hadrons_only: bool = False) -> SpeciesFile:
    """Reads kinmix's CSV, or lists of Thermal-FIST, MUSIC, iSS or SMASH. Doubtful content gives a warning.

    `hadrons_only` leaves out the photons and leptons of a list, by their PDG codes.
    """
    rows, doubts = core.parse_species([read_file(each) for each in (path, *more)], bool(hadrons_only))
    for doubt in dict.fromkeys(doubts):
        warnings.warn(doubt, stacklevel=2)
    return SpeciesFile([Particle(name, mass, degeneracy, Statistics(sign), dict(charges), factor)
                        for (name, mass, degeneracy, sign, charges, factor), _ in rows], [row[1] for row in rows])
