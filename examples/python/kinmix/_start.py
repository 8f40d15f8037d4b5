"""Initial states."""
from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import shapes
from ._callbacks import Callback, naming_narrow_results
from ._checks import real, text
from ._errors import InvalidParameter
from ._species_file import shape_data, shape_from
from ._states import Equilibrium, MatchedState, SpeciesState, species_states

if TYPE_CHECKING:
    from ._mixture import KineticMixture


def named(values: Mapping[str, Any] | None, keywords: Mapping[str, Any]) -> dict[str, Any]:
    for name in keywords.keys() & (values or {}).keys():
        warnings.warn(f"the charge {name} is named twice, and the keyword is taken", stacklevel=3)
    return {**(values or {}), **keywords}


def _pairs(values: Mapping[str, Any]) -> list[tuple[str, float]]:
    return [(text("name of a charge", name), real(name, value)) for name, value in values.items()]


class InitialState:
    """A distribution for every species at the initial time. KineticMixture.initial_state makes it.

    The `with_` methods return a changed copy. They take charges as a mapping or as keywords: `with_densities(B=1)`.
    """

    def __init__(self, mixture: KineticMixture, steps: tuple[tuple[Any, ...], ...], handle: Any = None,
                 callbacks: list[Callback] | None = None) -> None:
        self._mixture = mixture
        self._steps = steps  # What made it: each is the name of a method of the extension, and its arguments.
        self._handle = handle
        self._callbacks = callbacks or []
        if handle is None:
            name, tau, *arguments = steps[0]
            if name == "initial_state":
                arguments[0] = [(*shape_data(shape), self._key_of(shape)) for shape in arguments[0]]
            self._handle = getattr(mixture._handle, name)(tau, *arguments)
            for name, *arguments in steps[1:]:
                self._handle = getattr(self._handle, name)(*arguments)

    def _key_of(self, shape: shapes.Shape) -> int:
        if not callable(shape):
            return 0
        function = shape
        self._callbacks.append(Callback(lambda row: [function(*row)]))
        return self._callbacks[-1].key

    def __reduce__(self) -> tuple[Any, ...]:
        return InitialState, (self._mixture, self._steps)

    def _then(self, name: str, *arguments: Any) -> InitialState:
        with naming_narrow_results():
            handle = getattr(self._handle, name)(*arguments)
        return InitialState(self._mixture, (*self._steps, (name, *arguments)), handle, self._callbacks)

    def with_potentials(self, potentials: Mapping[str, float] | None = None, **more: float) -> InitialState:
        """Gives each species of thermal shape the chemical potential q·λ in GeV, on top of its own."""
        return self._then("with_potentials", _pairs(named(potentials, more)))

    def with_densities(self, densities: Mapping[str, float] | None = None, **more: float) -> InitialState:
        """Chooses the λ so that the net densities are these, in 1/fm³. A charge that is not named has 0."""
        return self._then("with_densities", _pairs(named(densities, more)))

    def with_temperature(self, temperature: float, densities: Mapping[str, float] | None = None) -> InitialState:
        """Multiplies every Λ by the one factor that gives this Landau temperature, in GeV."""
        return self._then("with_temperature", real("temperature", temperature),
                          None if densities is None else _pairs(densities))

    def with_energy_density(self, energy_density: float, densities: Mapping[str, float] | None = None) -> InitialState:
        """The same for an energy density in GeV/fm³, in place of a temperature."""
        return self._then("with_energy_density", real("energy_density", energy_density),
                          None if densities is None else _pairs(densities))

    def with_landau_match(self, equilibrium: MatchedState) -> InitialState:
        """Requires the temperature and the net densities of one equilibrium, which then is landau_match()."""
        if self._mixture._rows_of(equilibrium, MatchedState).ndim != 1:
            raise InvalidParameter(f"shape of the equilibrium = {equilibrium.shape}: give one, as in states[0]")
        return self.with_temperature(equilibrium.temperature,
                                     {name: equilibrium.charge_density(name) for name in self._mixture.charges()})

    def tau(self) -> float:
        """The initial time, in fm."""
        return float(self._steps[0][1])

    def starts(self) -> list[shapes.Shape]:
        """Each species' distribution, with its fitted Λ and its whole λ."""
        fitted = self._handle.parameters()
        given: list[Any] = [shapes.Thermal(1.0)] * len(fitted)
        if self._steps[0][0] == "initial_state":
            given, ends = self._steps[0][2:]
            if ends:
                given = [given[sum(k >= end for end in ends) if len(given) > 1 else 0] for k in range(len(fitted))]
        return [_rescaled(shape, values[0]) if callable(shape) else shape_from(shape_data(shape)[0], values)
                for shape, values in zip(given, fitted)]

    def species(self) -> list[SpeciesState]:
        """Each species' N, E, P_L and P_T."""
        return species_states(np.array(self._handle.species()), self._mixture._layout)

    def landau_match(self) -> Equilibrium:
        """The equilibrium with the same energy and charge densities."""
        return Equilibrium(np.array(self._handle.landau_match()), self._mixture._layout)

    def __repr__(self) -> str:
        return f"<InitialState at {self.tau():g}: {', '.join(map(repr, self.starts()[:4]))}>"


def _rescaled(function: Any, scale: float) -> shapes.Shape:
    return lambda p_t, p_l: float(function(p_t / scale, p_l / scale))
