"""KineticMixture, the front of the library."""
from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import closures, equations_of_state, flows, rates, shapes
from ._arrays import Array, apply, column, join
from ._core import core
from ._errors import InvalidParameter, NoSolution
from ._relaxation import KINDS, Relaxation
from ._solution import KineticSolution, Solution
from ._species import Particle, Species, Statistics
from ._start import InitialState, named
from ._states import Equilibrium, Layout, MatchedState, SpeciesState, State, Transport, species_states


def _numbers(values: Any, count: int) -> list[float]:
    numbers = [float(value) for value in values]
    if len(numbers) != count:
        raise InvalidParameter(f"result of a policy = {numbers}: must be {count} numbers")
    return numbers


def _takes_time(function: Callable[..., float]) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return True
    return False


def _rebuild(relaxation: Relaxation, species: Sequence[Species], changes: Sequence[tuple[str, Any]]) -> KineticMixture:
    mixture = KineticMixture(relaxation, *species)
    for method, policy in changes:
        mixture = getattr(mixture, method)(policy)
    return mixture


class KineticMixture:
    """Species that relax to one local equilibrium as they expand. Energies are in GeV and times in fm.

    `relaxation` is a policy, or a callable of an Equilibrium, or of τ and an Equilibrium, that returns τ_eq in fm.
    A mixture never changes, and its solves release the GIL, so one can serve many threads.
    """

    def __init__(self, relaxation: Relaxation, *species: Species) -> None:
        self._relaxation = relaxation
        self._species = species
        self._changes: tuple[tuple[str, Any], ...] = ()
        self._particles: list[Particle] = []
        self._ends = []
        for policy in species:
            if not hasattr(policy, "particles"):
                raise TypeError(f"{policy!r} is no species policy: it needs a method particles()")
            self._particles += policy.particles()
            self._ends.append(len(self._particles))
        data = [(p.name, p.mass, p.degeneracy, Statistics(p.statistics), list(p.charges.items()), p.relaxation_factor)
                for p in self._particles]
        layouts: list[Layout] = []  # The callback must not hold the mixture, or neither would ever be freed.
        if type(relaxation) in KINDS:
            self._handle = core.Mixture(KINDS[type(relaxation)], list(vars(relaxation).values()), None, data)
        elif callable(relaxation):
            function, timed = relaxation, _takes_time(relaxation)

            def call(tau: float, row: list[float]) -> float:
                state = Equilibrium(np.array(row), layouts[0])
                return float(function(tau, state) if timed else function(state))
            self._handle = core.Mixture("", [], call, data)
        else:
            raise TypeError(f"{relaxation!r} is neither a relaxation policy nor a callable")
        self._layout = Layout(tuple(self._handle.charges()), tuple([row[0] for row in data]), False,
                              any([row[5] != 1 for row in data]))
        layouts.append(self._layout)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._relaxation, self._species, self._changes)

    def __repr__(self) -> str:
        changes = "".join(f".{method}({policy!r})" for method, policy in self._changes)
        return f"KineticMixture({', '.join(map(repr, (self._relaxation, *self._species)))}){changes}"

    def _changed(self, method: str, policy: Any, handle: Any, **layout: Any) -> KineticMixture:
        result = KineticMixture.__new__(KineticMixture)
        vars(result).update(vars(self), _handle=handle, _changes=(*self._changes, (method, policy)),
                            _layout=self._layout._replace(**layout))
        return result

    def with_flow(self, flow: flows.Bjorken | flows.Hubble | flows.PowerLaw | flows.Gubser
                  | Callable[[float], Sequence[float]]) -> KineticMixture:
        """The same mixture in another flow of kinmix.flows, or one of your own."""
        if isinstance(flow, flows.Gubser):
            handle = self._handle.with_gubser()
        elif isinstance(flow, flows.PowerLaw):
            handle = self._handle.with_power_law(flow.transverse, flow.longitudinal)
        elif isinstance(flow, (flows.Bjorken, flows.Hubble)):
            handle = self._handle.with_power_law(float(isinstance(flow, flows.Hubble)), 1.0)
        else:
            scales = _callable(flow, "flow")
            handle = self._handle.with_flow(lambda tau: _numbers(scales(tau), 4))
        return self._changed("with_flow", flow, handle)

    def with_equation_of_state(self, pressure: equations_of_state.HotQcd | equations_of_state.Table
                               | Callable[[float], Sequence[float]]) -> KineticMixture:
        """The same species with the thermal masses that give this pressure; see kinmix.equations_of_state."""
        if isinstance(pressure, equations_of_state.HotQcd):
            handle = self._handle.with_hotqcd()
        elif isinstance(pressure, equations_of_state.Table):
            handle = self._handle.with_table(pressure._handle)
        else:
            law = _callable(pressure, "equation of state")
            handle = self._handle.with_pressure(lambda temperature: _numbers(law(temperature), 3),
                                                getattr(law, "lowest_temperature", lambda: 0.0)(),
                                                getattr(law, "highest_temperature", lambda: sys.float_info.max)())
        return self._changed("with_equation_of_state", pressure, handle, masses=True)

    def with_momentum_dependence(self, dependence: rates.EnergyPower | Callable[[float], float]) -> KineticMixture:
        """The same mixture with each relaxation time multiplied by a smooth, positive g(E/T)."""
        if isinstance(dependence, rates.EnergyPower):
            handle = self._handle.with_energy_power(dependence.exponent)
        else:
            function = _callable(dependence, "momentum dependence")
            handle = self._handle.with_dependence(lambda x: float(function(x)))
        return self._changed("with_momentum_dependence", dependence, handle, star=True)

    def particles(self) -> list[Particle]:
        """Every species, in the order of the policies."""
        return list(self._particles)

    def charges(self) -> list[str]:
        """The names of the conserved charges."""
        return list(self._layout.charges)

    def _match(self, first: ArrayLike, values: Mapping[str, ArrayLike], from_densities: bool) -> Equilibrium:
        for name in values:
            if name not in self._layout.charges:
                raise InvalidParameter(f"charge = {name}: the mixture's charges are {self.charges()}")
        rows = join(first, *(values.get(name, 0.0) for name in self._layout.charges))
        return Equilibrium(apply(lambda table: self._handle.equilibrium(table, from_densities), rows), self._layout)

    def _rows_of(self, state: MatchedState, kind: type[MatchedState]) -> Array:
        if not isinstance(state, kind):
            raise TypeError(f"{state!r} is no {kind.__name__}")
        if state._layout.charges != self._layout.charges:
            raise InvalidParameter(f"charges of the state = {state._layout.charges}: the mixture has {self.charges()}")
        return state._rows

    def equilibrium(self, temperature: ArrayLike, potentials: Mapping[str, ArrayLike] | None = None,
                    **more: ArrayLike) -> Equilibrium:
        """The equilibrium at T and μ in GeV, as in `equilibrium(0.2, B=0.3)`. Arrays broadcast."""
        return self._match(temperature, named(potentials, more), False)

    def landau_match(self, energy_density: ArrayLike, densities: Mapping[str, ArrayLike] | None = None,
                     **more: ArrayLike) -> Equilibrium:
        """The inverse: from E in GeV/fm³ and net densities in 1/fm³."""
        return self._match(energy_density, named(densities, more), True)

    def equilibrium_species(self, state: MatchedState) -> list[SpeciesState]:
        """N, E and P of each species in the equilibrium of an Equilibrium or a State."""
        rows = self._rows_of(state, MatchedState)[..., :4 + 2 * len(self._layout.charges)]
        return species_states(apply(self._handle.equilibrium_species, rows), self._layout)

    def transport(self, state: Equilibrium | State, tau: ArrayLike | None = None) -> Transport:
        """τ_eq and the viscosities. `tau` in fm is needed for an Equilibrium if the relaxation time depends on it."""
        of_states = isinstance(state, State)
        if not of_states and tau is None and callable(self._relaxation) and _takes_time(self._relaxation):
            raise InvalidParameter("tau = None: this relaxation policy depends on the time")
        rows = self._rows_of(state, State) if of_states else join(1.0 if tau is None else tau,
                                                                  rows=self._rows_of(state, Equilibrium))
        result = apply(lambda table: self._handle.transport(table, of_states), rows)
        time, shear, bulk, *parts = (column(result, k) for k in range(result.shape[-1]))
        return Transport(time, shear, bulk, parts)

    def initial_state(self, tau: float, *distributions: shapes.Shape | Sequence[shapes.Shape]) -> InitialState:
        """The state at `tau` in fm, from one distribution for each species policy, or one for all.

        Within a policy, an antiparticle gets −λ. A list instead gives one to each particle, taken as it is.
        """
        if len(distributions) == 1 and isinstance(distributions[0], (list, tuple)):
            return InitialState(self, (("initial_state", tau, tuple(distributions[0]), []),))
        return InitialState(self, (("initial_state", tau, distributions, self._ends),))

    def initial_state_from_pressures(self, tau: float, energy_density: float, longitudinal: float,
                                     transverse: float) -> InitialState:
        """For a single gas: the state at `tau` in fm with these E, P_L and P_T, in GeV/fm³."""
        return InitialState(self, (("initial_state_from_pressures", tau, energy_density, longitudinal, transverse),))

    def solve(self, start: InitialState, tau_end: float, tolerance: float = core.default_tolerance) -> KineticSolution:
        """The exact solution up to `tau_end` in fm. A NoSolution has the time reached and the solution up to there."""
        if not isinstance(start, InitialState):
            raise TypeError(f"{start!r} is no InitialState; make one with initial_state")
        try:
            return KineticSolution(self._handle.solve(start._handle, tau_end, tolerance), self._layout)
        except NoSolution as failure:
            _dress(failure, KineticSolution, self._layout)
            raise

    def state(self, start: InitialState | ArrayLike, equilibrium: Equilibrium | None = None,
              shear_pressure: ArrayLike = 0.0, bulk_pressure: ArrayLike = 0.0) -> State:
        """A state for hydrodynamics: that of an InitialState, or an equilibrium at a time with π and Π in GeV/fm³."""
        layout = self._layout._replace(star=False)
        if isinstance(start, InitialState):
            return State(np.array(self._handle.state_of(start._handle)), layout)
        if equilibrium is None:
            raise TypeError("state takes an InitialState, or a time and an Equilibrium")
        rows = join(start, shear_pressure, bulk_pressure, rows=self._rows_of(equilibrium, Equilibrium))
        return State(apply(self._handle.states, rows), layout)

    def solve_hydro(self, closure: closures.Closure, through: State, tau_end: float,
                    tolerance: float = core.default_tolerance) -> Solution:
        """A hydrodynamic theory from one state to `tau_end` in fm. Ideal and NavierStokes also run backward."""
        row = self._rows_of(through, State)
        if row.ndim != 1:
            raise InvalidParameter(f"shape of the state = {through.shape}: give one state, as in states[0]")
        layout = self._layout._replace(star=False)
        theory: tuple[str, list[float | None], Any]
        if callable(closure):
            function = _callable(closure, "closure")

            def call(equilibrium: list[float], values: list[float]) -> list[float]:
                shear, bulk = function(closures.ClosureState(Equilibrium(np.array(equilibrium), layout), *values))
                return _numbers(shear, 2) + _numbers(bulk, 2)
            theory = "", [], call
        elif type(closure).__module__ == closures.__name__:
            theory = type(closure).__name__, list(vars(closure).values()), None
        else:
            raise TypeError(f"{closure!r} is neither a closure nor a callable")
        try:
            return Solution(self._handle.solve_hydro(*theory, row.tolist(), tau_end, tolerance), layout)
        except NoSolution as failure:
            _dress(failure, Solution, layout)
            raise


def _callable(policy: Any, what: str) -> Callable[..., Any]:
    if not callable(policy) or isinstance(policy, type):
        raise TypeError(f"{policy!r} is no {what}: give an instance of a policy, or a callable")
    function: Callable[..., Any] = policy
    return function


def _dress(failure: NoSolution, kind: type[Solution], layout: Layout) -> None:
    """One that a user's callable has raised, from a solve of its own, is dressed already."""
    if isinstance(failure.partial_solution, core.Solution):
        failure.partial_solution = kind(failure.partial_solution, layout)
