"""States as NumPy arrays. src/rows.hpp writes the columns that are named here."""
from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

import numpy as np

from ._arrays import Array, Values, column
from ._errors import InvalidParameter

Self = TypeVar("Self", bound="MatchedState")


class Layout(NamedTuple):
    """What a mixture's states have."""

    charges: tuple[str, ...]
    species: tuple[str, ...]
    masses: bool = False
    star: bool = False


class SecondOrderCoefficients(NamedTuple):
    """The dimensionless coefficients of second-order hydrodynamics in Bjorken flow."""

    shear_damping: Values
    shear_from_bulk: Values
    bulk_damping: Values
    bulk_from_shear: Values


class SpeciesState(NamedTuple):
    """N of one species in 1/fm³, and its E, P_L and P_T in GeV/fm³."""

    name: str
    number_density: Values
    energy_density: Values
    longitudinal_pressure: Values
    transverse_pressure: Values


class Transport(NamedTuple):
    """τ_eq in fm; and η, ζ and each species' part of η, in GeV/fm²."""

    relaxation_time: Values
    shear_viscosity: Values
    bulk_viscosity: Values
    species_shear_viscosities: list[Values]


def species_states(rows: Array, layout: Layout) -> list[SpeciesState]:
    return [SpeciesState(name, *(column(rows, 4 * k + i) for i in range(4))) for k, name in enumerate(layout.species)]


class MatchedState:
    """T and μ with their densities. Each value is a float, or an array in the shape of the input; indexing selects."""

    def __init__(self, rows: Array, layout: Layout) -> None:
        self._rows = rows
        self._layout = layout

    def _common(self, index: int) -> Values:
        return column(self._rows, index)

    def _own(self, index: int) -> Values:
        return column(self._rows, 4 + 2 * len(self._layout.charges) + index)

    def _charge(self, name: str) -> int:
        if name not in self._layout.charges:
            raise InvalidParameter(f"charge = {name}: no species of the mixture carries it")
        return self._layout.charges.index(name)

    def _with_charges(self) -> dict[str, Values]:
        result = {"T": self.temperature}
        for name in self._layout.charges:
            result.update({f"mu_{name}": self.chemical_potential(name), f"n_{name}": self.charge_density(name)})
        return {**result, "E": self.energy_density}

    def _mass_columns(self) -> dict[str, Values]:
        return {"mass_scale": self.mass_scale, "bag": self.bag} if self._layout.masses else {}

    def _columns(self) -> dict[str, Values]:
        return self._with_charges()

    @property
    def shape(self) -> tuple[int, ...]:
        """That of each value; empty for one state."""
        return self._rows.shape[:-1]

    @property
    def temperature(self) -> Values:
        """T, in GeV."""
        return self._common(0)

    @property
    def energy_density(self) -> Values:
        """E, in GeV/fm³."""
        return self._common(1)

    @property
    def mass_scale(self) -> Values:
        """z: with an equation of state, the factor on all masses."""
        return self._common(2)

    @property
    def bag(self) -> Values:
        """B: with an equation of state, what the field adds to E, in GeV/fm³."""
        return self._common(3)

    def chemical_potential(self, charge: str) -> Values:
        """μ of a charge, in GeV."""
        return self._common(4 + 2 * self._charge(charge))

    def charge_density(self, charge: str) -> Values:
        """The net density of a charge, in 1/fm³."""
        return self._common(5 + 2 * self._charge(charge))

    def as_dict(self) -> dict[str, Array]:
        """Flat arrays under the program's column names, as `pandas.DataFrame` takes them."""
        return {name: np.ravel(values) for name, values in self._columns().items()}

    def __getitem__(self: Self, index: Any) -> Self:
        return type(self)(self._rows[(*(index if isinstance(index, tuple) else (index,)), slice(None))], self._layout)

    def __repr__(self) -> str:
        if self.shape:
            return f"<{type(self).__name__} of shape {self.shape}: {', '.join(self._columns())}>"
        return f"{type(self).__name__}({', '.join(f'{name}={value:.6g}' for name, value in self._columns().items())})"


class Equilibrium(MatchedState):
    """A mixture in equilibrium. Nothing here depends on τ_eq."""

    @property
    def pressure(self) -> Values:
        """P, in GeV/fm³."""
        return self._own(0)

    @property
    def trace(self) -> Values:
        """E − 3P, in GeV/fm³."""
        return self._own(1)

    @property
    def entropy_density(self) -> Values:
        """s, in 1/fm³."""
        return self._own(2)

    @property
    def kappa_energy(self) -> Values:
        """∂P/∂E at fixed densities."""
        return self._own(3)

    @property
    def sound_speed_squared(self) -> Values:
        """The isentropic c_s²."""
        return self._own(4)

    @property
    def shear_modulus(self) -> Values:
        """η/τ_eq, in GeV/fm³."""
        return self._own(5)

    @property
    def bulk_modulus(self) -> Values:
        """ζ/τ_eq, in GeV/fm³."""
        return self._own(6)

    @property
    def conformal_breaking(self) -> Values:
        """1/3 − c_s², accurate also for small masses."""
        return self._own(7)

    @property
    def second_order(self) -> SecondOrderCoefficients:
        """From the Chapman-Enskog expansion."""
        return SecondOrderCoefficients(*(self._own(index) for index in range(8, 12)))

    def kappa(self, charge: str) -> Values:
        """∂P/∂n of a charge at fixed E and other densities, in GeV."""
        return self._own(12 + self._charge(charge))

    def _columns(self) -> dict[str, Values]:
        return {**self._with_charges(), "P_eq": self.pressure, "s_eq": self.entropy_density,
                "kappa_E": self.kappa_energy, **{f"kappa_{name}": self.kappa(name) for name in self._layout.charges},
                "cs2": self.sound_speed_squared, **self._mass_columns()}


class State(MatchedState):
    """The Landau-matched state, the pressures and the viscosities at one time, or at an array of times."""

    @property
    def tau(self) -> Values:
        """The proper time in fm, or ρ."""
        return self._own(0)

    @property
    def longitudinal_pressure(self) -> Values:
        """P_L, in GeV/fm³."""
        return self._own(1)

    @property
    def transverse_pressure(self) -> Values:
        """P_T, in GeV/fm³."""
        return self._own(2)

    @property
    def equilibrium_pressure(self) -> Values:
        """P_eq, in GeV/fm³."""
        return self._own(3)

    @property
    def equilibrium_entropy_density(self) -> Values:
        """s of the matched equilibrium, in 1/fm³."""
        return self._own(4)

    @property
    def shear_pressure(self) -> Values:
        """π = 2(P_T − P_L)/3, in GeV/fm³."""
        return self._own(5)

    @property
    def bulk_pressure(self) -> Values:
        """Π = (P_L + 2P_T)/3 − P_eq, in GeV/fm³."""
        return self._own(6)

    @property
    def relaxation_time(self) -> Values:
        """τ_eq, in fm."""
        return self._own(7)

    @property
    def shear_viscosity(self) -> Values:
        """η, in GeV/fm²."""
        return self._own(8)

    @property
    def bulk_viscosity(self) -> Values:
        """ζ, in GeV/fm²."""
        return self._own(9)

    def expansion_rate(self) -> Values:
        """θ, in 1/fm."""
        return self._own(10)

    def shear_rate(self) -> Values:
        """D, in 1/fm."""
        return self._own(11)

    def effective_shear_viscosity(self) -> Values:
        """η_eff = 3π/4D, in GeV/fm²; NaN where D = 0."""
        return self._own(12)

    def effective_bulk_viscosity(self) -> Values:
        """ζ_eff = −Π/θ, in GeV/fm²; NaN where θ = 0."""
        return self._own(13)

    def attractor_a1(self) -> Values:
        """A₁ = τ (dE/dτ)/(E + P_eq)."""
        return self._own(14)

    def attractor_a2(self) -> Values:
        """A₂ = 3Π ħc/(ζT); NaN where ζ = 0."""
        return self._own(15)

    def attractor_gamma(self) -> Values:
        """Γ = τ (E + P_eq)/(4η/3 + ζ)."""
        return self._own(16)

    def star_temperature(self) -> Values:
        """T* of the equilibrium that f relaxes to, in GeV. It differs from T only with unequal rates."""
        return self._own(17)

    def star_chemical_potential(self, charge: str) -> Values:
        """μ* of a charge in that equilibrium, in GeV."""
        return self._own(18 + self._charge(charge))

    def _pressure_columns(self) -> dict[str, Values]:
        return {**self._with_charges(), "P_L": self.longitudinal_pressure, "P_T": self.transverse_pressure,
                "P_eq": self.equilibrium_pressure, "shear": self.shear_pressure}

    def _star_columns(self) -> dict[str, Values]:
        potentials = {f"mu_star_{name}": self.star_chemical_potential(name) for name in self._layout.charges}
        return {"T_star": self.star_temperature(), **potentials} if self._layout.star else {}

    def _columns(self) -> dict[str, Values]:
        return {"tau": self.tau, **self._pressure_columns(), "bulk": self.bulk_pressure,
                "tau_eq": self.relaxation_time, "eta": self.shear_viscosity, "zeta": self.bulk_viscosity,
                "eta_eff": self.effective_shear_viscosity(), "zeta_eff": self.effective_bulk_viscosity(),
                "A1": self.attractor_a1(), "A2": self.attractor_a2(), "Gamma": self.attractor_gamma(),
                **self._mass_columns(), **self._star_columns()}
