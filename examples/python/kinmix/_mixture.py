"""KineticMixture, the front of the library."""
from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import equations_of_state, rates, shapes, transverse
from ._arrays import apply, as_array, column, join
from ._callbacks import Callback, as_callable, takes_time
from ._checks import real, whole
from ._core import core
from ._errors import InvalidParameter
from ._matter import Condition, Matter, changed, charges_of, condition_callback, pressure_data, relaxation_data
from ._profile import profile_data
from ._relaxation import Relaxation
from ._solution import KineticSolution
from ._species import Particle, Species, Statistics
from ._start import InitialState
from ._states import Equilibrium, Layout, MatchedState, SpeciesState, State, Transport, species_states


def _rebuild(relaxation: Relaxation, species: Sequence[Species], changes: Sequence[tuple[str, Any]]) -> KineticMixture:
    return changed(KineticMixture(relaxation, *species), changes)


class KineticMixture(Matter):
    """Species that relax to one local equilibrium as they expand. Energies are in GeV and times in fm.

    `relaxation` is a policy, or a callable of an Equilibrium, or of τ and an Equilibrium, that returns τ_eq in fm.
    A mixture never changes, and its solves release the GIL, so one can serve many threads.
    """

    def __init__(self, relaxation: Relaxation, *species: Species) -> None:
        self._relaxation = relaxation
        self._species = species
        self._particles: list[Particle] = []
        self._ends = []
        for policy in species:
            if not hasattr(policy, "particles"):
                raise TypeError(f"{policy!r} is no species policy: it needs a method particles()")
            self._particles += policy.particles()
            self._ends.append(len(self._particles))
        data = [(p.name, p.mass, p.degeneracy, Statistics(p.statistics), list(p.charges.items()), p.relaxation_factor)
                for p in self._particles]
        layouts: list[Layout] = []
        callbacks: list[Callback] = []
        self._handle = core.make_mixture(*relaxation_data(relaxation, layouts, callbacks), data)
        self._callbacks = tuple(callbacks)
        self._layout = Layout(tuple(self._handle.charges()), tuple([row[0] for row in data]))
        layouts.append(self._layout)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._relaxation, self._species, self._changes)

    def __repr__(self) -> str:
        return f"KineticMixture({', '.join(map(repr, (self._relaxation, *self._species)))}){self._changes_text()}"

    def with_equation_of_state(self, pressure: equations_of_state.Pressure) -> KineticMixture:
        """The same species with the thermal masses that give this pressure; see kinmix.equations_of_state."""
        if charges_of(pressure) is not None:
            raise InvalidParameter(f"equation of state = {pressure!r}: in kinetic theory an equation of state is for "
                                   "zero net charge; a codes.Fluid takes a P(T, mu)")
        callbacks: list[Callback] = []
        handle = self._handle.with_pressure(pressure_data(pressure, callbacks))
        result = self._changed("with_equation_of_state", pressure, handle, *callbacks, masses=True)
        result._has_lattice_fit = isinstance(pressure, equations_of_state.HotQcd)
        return result

    def with_momentum_dependence(self, dependence: rates.EnergyPower | Callable[[float], float]) -> KineticMixture:
        """The same mixture with each relaxation time multiplied by a smooth, positive g(E/T)."""
        method = "with_momentum_dependence"
        if isinstance(dependence, rates.EnergyPower) and not callable(dependence):
            return self._changed(method, dependence, self._handle.with_energy_power(dependence.exponent))
        function = as_callable(dependence, "momentum dependence")
        callback = Callback(lambda row: [function(*row)])
        return self._changed(method, dependence, self._handle.with_dependence(callback.key), callback)

    def particles(self) -> list[Particle]:
        """Every species, in the order of the policies."""
        return list(self._particles)

    def equilibrium_species(self, state: MatchedState) -> list[SpeciesState]:
        """N, E and P of each species in the equilibrium of an Equilibrium or a State."""
        rows = self._rows_of(state, MatchedState)
        return species_states(apply(self._handle.equilibrium_species, rows), self._layout)

    def transport(self, state: Equilibrium | State, tau: ArrayLike | None = None) -> Transport:
        """τ_eq and the viscosities. `tau` in fm is needed for an Equilibrium if the relaxation time depends on it."""
        of_states = isinstance(state, State)
        if of_states and tau is not None:
            warnings.warn("tau is not used, since a State has its own time", stacklevel=2)
        if not of_states and tau is None and callable(self._relaxation) and takes_time(self._relaxation):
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
            return InitialState(self, (("initial_state", real("tau", tau), tuple(distributions[0]), []),))
        return InitialState(self, (("initial_state", real("tau", tau), distributions, self._ends),))

    def initial_state_from_pressures(self, tau: float, energy_density: float, longitudinal: float,
                                     transverse: float) -> InitialState:
        """For a single gas: the state at `tau` in fm with these E, P_L and P_T, in GeV/fm³."""
        return InitialState(self, (("initial_state_from_pressures", real("tau", tau),
                                    real("energy_density", energy_density), real("longitudinal", longitudinal),
                                    real("transverse", transverse)),))

    def solve(self, start: InitialState, tau_end: float, tolerance: float = core.default_tolerance) -> KineticSolution:
        """The exact solution up to `tau_end` in fm. A NoSolution has the time reached and the solution up to there."""
        return self._solved(self._solver(start, None, tau_end, tolerance),
                            lambda handle: KineticSolution(handle, self, start))

    def solve_until(self, start: InitialState, condition: Condition, tau_end: float,
                    tolerance: float = core.default_tolerance) -> KineticSolution:
        """The same up to the time at which `condition`, a callable of a State, first holds. That is the solution's
        tau_end(). If it never holds up to `tau_end`, there is a warning."""
        star = [("T_star", 1), *((f"mu_star_{charge}", 1) for charge in self._layout.charges)]
        until = condition_callback(as_callable(condition, "condition"), self._layout, star)
        return self._solved(self._solver(start, until, tau_end, tolerance),
                            lambda handle: KineticSolution(handle, self, start))

    def _solver(self, start: InitialState, until: Callback | None, tau_end: float,
                tolerance: float) -> Callable[[], Any]:
        if not isinstance(start, InitialState):
            raise TypeError(f"{start!r} is no InitialState; make one with initial_state")
        arguments = start._handle, real("tau_end", tau_end), real("tolerance", tolerance)
        return lambda: self._handle.solve(*arguments, until.key if until else 0)

    def solve_transverse(self, profile: transverse.Profile, times: ArrayLike, tolerance: float = core.plane_defaults[0],
                         *, fields: bool = True, threads: int = 1, memory_limit: float = core.plane_defaults[1],
                         work_limit: float = core.plane_defaults[2]) -> transverse.Solution:
        """The exact solution for a profile in the transverse plane, at some times in fm. It needs massless species.

        The tolerance is relative for the energies, absolute for the anisotropies, and relative to the peak for the
        fields. Without `fields` the totals come much sooner. The result does not depend on the number of `threads`.
        A problem is refused if it needs more than `memory_limit` GB, or `work_limit` updates of a direction of a cell.
        """
        if whole("threads", threads) > 1 and self._callbacks:
            warnings.warn("a relaxation policy in Python runs on one thread, and so does this solve", stacklevel=2)
            threads = 1
        handle = core.solve_transverse(self._handle, profile_data(profile), as_array(times).ravel().tolist(),
                                       real("tolerance", tolerance), bool(fields), threads,
                                       real("memory_limit", memory_limit), real("work_limit", work_limit))
        return transverse.Solution(handle, self)

    def state(self, start: InitialState | ArrayLike, equilibrium: Equilibrium | None = None,
              shear_pressure: ArrayLike = 0.0, bulk_pressure: ArrayLike = 0.0) -> State:
        """A state for hydrodynamics: that of an InitialState, or an equilibrium at a time with π and Π in GeV/fm³."""
        if isinstance(start, InitialState):
            if equilibrium is not None or np.any(shear_pressure) or np.any(bulk_pressure):
                warnings.warn("an InitialState has its own equilibrium and pressures, so the others are not used",
                              stacklevel=2)
            return State(np.array(self._handle.state_of(start._handle)), self._layout._replace(star=False))
        if equilibrium is None:
            raise TypeError("state takes an InitialState, or a time and an Equilibrium")
        return self._state(start, equilibrium, shear_pressure, bulk_pressure)
