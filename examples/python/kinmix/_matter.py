"""What a KineticMixture and a codes.Fluid both have: a flow, equilibria and hydrodynamic theories."""
from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import closures, equations_of_state, flows
from ._arrays import Array, apply, join
from ._callbacks import (Callback, as_callable, built_in, counted, naming_narrow_results, state_callback,
                         takes_arguments, takes_time)
from ._checks import real, text, texts, whole
from ._core import core
from ._derivatives import with_derivatives
from ._errors import InvalidParameter, NoSolution
from ._relaxation import KINDS, EtaOverSRelaxation, Relaxation
from ._solution import Solution
from ._start import named
from ._states import Equilibrium, Layout, MatchedState, State

Self = TypeVar("Self", bound="Matter")
Result = TypeVar("Result", bound=Solution)
Flow = flows.Bjorken | flows.Hubble | flows.PowerLaw | flows.Gubser | Callable[[float], Sequence[float]]
Condition = Callable[[State], bool]


class Matter:
    """The base of KineticMixture and codes.Fluid."""

    _handle: Any
    _layout: Layout
    _changes: tuple[tuple[str, Any], ...] = ()  # The `with_` methods that made it, and their arguments.
    _callbacks: tuple[Callback, ...] = ()
    _has_lattice_fit = False

    def _changed(self: Self, method: str, policy: Any, handle: Any, *callbacks: Callback, **layout: Any) -> Self:
        result = object.__new__(type(self))
        vars(result).update(vars(self), _handle=handle, _changes=(*self._changes, (method, policy)),
                            _callbacks=self._callbacks + callbacks, _layout=self._layout._replace(**layout))
        return result

    def _changes_text(self) -> str:
        return "".join(f".{method}({policy!r})" for method, policy in self._changes)

    def with_flow(self: Self, flow: Flow) -> Self:
        """The same in another flow of kinmix.flows, or one of your own."""
        if isinstance(flow, flows.Gubser) and not callable(flow):
            return self._changed("with_flow", flow, self._handle.with_gubser())
        if isinstance(flow, (flows.PowerLaw, flows.Bjorken, flows.Hubble)) and not callable(flow):
            law = flow if isinstance(flow, flows.PowerLaw) else flows.PowerLaw(isinstance(flow, flows.Hubble), 1)
            return self._changed("with_flow", flow, self._handle.with_power_law(law.transverse, law.longitudinal))
        scales = as_callable(flow, "flow")
        callback = Callback(lambda row: list(scales(*row)), 4)
        return self._changed("with_flow", flow, self._handle.with_flow(callback.key), callback)

    def charges(self) -> list[str]:
        """The names of the conserved charges."""
        return list(self._layout.charges)

    def _warn_above_fit(self, temperatures: Callable[[], Any]) -> None:
        highest = equations_of_state.HotQcd.highest_fitted_temperature()
        if self._has_lattice_fit and np.any(temperatures() > highest * (1 + 1e-4)):
            warnings.warn(f"HotQcd is fitted to lattice data up to {highest} GeV, and extrapolated above", stacklevel=4)

    def _with_charges(self, first: ArrayLike, values: Mapping[str, ArrayLike]) -> Array:
        for name in values:
            if name not in self._layout.charges:
                raise InvalidParameter(f"charge = {name}: the mixture's charges are {self.charges()}")
        return join(first, *(values.get(name, 0.0) for name in self._layout.charges))

    def _match(self, rows: Array, kind: str) -> Equilibrium:
        state = Equilibrium(apply(lambda table: self._handle.equilibrium(table, kind), rows), self._layout)
        self._warn_above_fit(lambda: state.temperature)
        if self._layout.masses and state._rows.size > 0:
            ratio = np.ravel(state.bulk_modulus / state.shear_modulus)
            lowest = state._rows.reshape(len(ratio), -1)[np.argmin(ratio)]
            for doubt in self._handle.warnings(lowest.tolist()):
                warnings.warn(doubt, stacklevel=3)
        return state

    def _rows_of(self, state: MatchedState, kind: type[MatchedState]) -> Array:
        if not isinstance(state, kind):
            raise TypeError(f"{state!r} is no {kind.__name__}")
        if state._layout.charges != self._layout.charges:
            raise InvalidParameter(f"charges of the state = {state._layout.charges}: the mixture has {self.charges()}")
        return state._rows_as(kind)

    def _row_of_one(self, state: State) -> tuple[list[float], Any]:
        """Its row, and the variables in that."""
        if self._rows_of(state, State).ndim != 1:
            raise InvalidParameter(f"shape of the state = {state.shape}: give one state, as in states[0]")
        return state._rows_as(State, state._layout.variables).tolist(), state._layout.variables

    def equilibrium(self, temperature: ArrayLike, potentials: Mapping[str, ArrayLike] | None = None,
                    **more: ArrayLike) -> Equilibrium:
        """The equilibrium at T and μ in GeV, as in `equilibrium(0.2, B=0.3)`. Arrays broadcast."""
        return self._match(self._with_charges(temperature, named(potentials, more)), "T,mu")

    def landau_match(self, energy_density: ArrayLike, densities: Mapping[str, ArrayLike] | None = None,
                     **more: ArrayLike) -> Equilibrium:
        """The inverse: from E in GeV/fm³ and net densities in 1/fm³."""
        return self._match(self._with_charges(energy_density, named(densities, more)), "E,n")

    def equilibrium_with_densities(self, temperature: ArrayLike, densities: Mapping[str, ArrayLike] | None = None,
                                   **more: ArrayLike) -> Equilibrium:
        """The equilibrium with T in GeV and net densities in 1/fm³."""
        return self._match(self._with_charges(temperature, named(densities, more)), "T,n")

    def isentrope(self, entropy_per_baryon: ArrayLike,
                  charge_per_baryon: ArrayLike = 0.0) -> equations_of_state.Isentrope:
        """The equilibria with this s/n_B and this n_Q/n_B. Other charges have no net density. Arrays broadcast."""
        return equations_of_state.Isentrope(self, join(entropy_per_baryon, charge_per_baryon))

    def _state(self, tau: ArrayLike, equilibrium: Equilibrium, shear: ArrayLike, bulk: ArrayLike) -> State:
        rows = join(tau, shear, bulk, rows=self._rows_of(equilibrium, Equilibrium))
        return State(apply(self._handle.states, rows), self._layout)

    def _solved(self, solve: Callable[[], Any], dress: Callable[[Any], Result]) -> Result:
        try:
            with naming_narrow_results():
                solution = dress(solve())
        except NoSolution as failure:
            # One that a user's callable has raised, from a solve of its own, is dressed already.
            if isinstance(failure.partial_solution, core.Solution):
                failure.partial_solution = dress(failure.partial_solution)
            raise
        self._warn_above_fit(lambda: solution.at(solution.times()).temperature)
        for doubt in solution._handle.warnings():
            warnings.warn(doubt, stacklevel=3)
        return solution

    def solve_hydro(self, closure: closures.Closure, through: State, tau_end: float,
                    tolerance: float = core.default_tolerance) -> Solution:
        """A hydrodynamic theory from one state to `tau_end` in fm. Ideal and NavierStokes also run backward."""
        return self._solved(self._hydro_solver(closure, through, None, tau_end, tolerance),
                            lambda handle: Solution(handle, self))

    def solve_hydro_until(self, closure: closures.Closure, through: State, condition: Condition, tau_end: float,
                          tolerance: float = core.default_tolerance) -> Solution:
        """The same up to the time at which `condition`, a callable of a State, first holds. That is the solution's
        tau_end(). If it never holds up to `tau_end`, there is a warning."""
        solve = self._hydro_solver(closure, through, as_callable(condition, "condition"), tau_end, tolerance)
        return self._solved(solve, lambda handle: Solution(handle, self))

    def _hydro_solver(self, closure: closures.Closure, through: State, condition: Condition | None, tau_end: float,
                      tolerance: float) -> Callable[[], Any]:
        def solve() -> Any:
            row = self._row_of_one(through)
            callbacks: list[Callback] = []
            theory = theory_data(closure, self._layout, through, callbacks)
            variables = [(name, dimension) for name, _, dimension in theory[3]]
            until = None if condition is None else condition_callback(condition, self._layout, variables)
            return self._handle.solve_hydro(*theory, row, real("tau_end", tau_end), real("tolerance", tolerance),
                                            until.key if until else 0)
        return solve


def condition_callback(condition: Condition, layout: Layout, variables: Sequence[tuple[str, int]]) -> Callback:
    """`variables` are those that the states may have."""
    def call(row: list[float]) -> list[float]:
        holds = condition(State(np.array(row[1:]), layout._replace(variables=tuple(variables[:int(row[0])]))))
        if not isinstance(holds, (bool, np.bool_)):
            raise TypeError(f"result of the condition = {holds!r}: must be True or False, as from a comparison")
        return [float(holds)]
    return Callback(call)


def coefficient_data(name: str, value: Any, layout: Layout, callbacks: list[Callback]) -> tuple[float, int] | None:
    """As the extension takes it. A callable is added to `callbacks`."""
    if value is None or not callable(value):
        return None if value is None else (real(name, value), 0)
    callbacks.append(state_callback(value, lambda row: Equilibrium(row, layout)))
    return 0.0, callbacks[-1].key


def _own_closure(closure: Any, layout: Layout, start: State) -> tuple[Callback, list[tuple[str, float, int]]]:
    """The callback of a closure in Python, and its own variables."""
    function = as_callable(closure, "closure")
    has_variables = callable(getattr(closure, "variables", None)) and takes_arguments(function, 2)
    given = [closures.Variable(*entry) for entry in closure.variables(start)] if has_variables else []
    own = [(text("name of a variable", name), real(f"start of {name}", value), whole(f"dimension of {name}", power))
           for name, value, power in given]
    first = len(closures.ClosureState._fields) - 1

    def call(row: list[float]) -> list[float]:
        state = closures.ClosureState(Equilibrium(np.array(row[first + len(own):]), layout), *row[:first])
        if has_variables:
            shear, bulk, further = function(state, np.array(row[first:first + len(own)]))
        else:
            (shear, bulk), further = function(state), ()
        equations = [shear, bulk, *further]
        if len(equations) != 2 + len(own):
            raise InvalidParameter(f"number of further equations = {len(equations) - 2}: "
                                   f"the closure has {len(own)} variables")
        return [number for equation in equations for number in counted(equation, 2)]

    return Callback(call, 4 + 2 * len(own)), own


def theory_data(closure: closures.Closure, layout: Layout, start: State,
                callbacks: list[Callback]) -> tuple[str, dict[str, Any], int, list[Any]]:
    """The type of a built-in closure and its coefficients, or else the key of a callable and its variables."""
    if callable(closure):
        callback, variables = _own_closure(closure, layout, start)
        callbacks.append(callback)
        return "", {}, callback.key, variables
    kind = built_in(closure, get_args(closures.BuiltIn))
    if kind is None:
        raise TypeError(f"{closure!r} is neither a closure nor a callable")
    return kind.__name__, {field.name: coefficient_data(field.name, getattr(closure, field.name), layout, callbacks)
                           for field in fields(kind)}, 0, []


def relaxation_data(relaxation: Relaxation, layouts: list[Layout],
                    callbacks: list[Callback]) -> tuple[str, list[float], int]:
    """`layouts` gets its one entry once the extension has found the charges."""
    kind = built_in(relaxation, KINDS)
    if isinstance(relaxation, EtaOverSRelaxation) and kind is not None and callable(relaxation.eta_over_s):
        if takes_time(relaxation.eta_over_s):
            raise TypeError(f"eta_over_s = {relaxation.eta_over_s!r}: must be a callable of an Equilibrium alone")
        callbacks.append(state_callback(relaxation.eta_over_s, lambda row: Equilibrium(row, layouts[0])))
        return KINDS[kind], [], callbacks[-1].key
    if kind is not None:
        return KINDS[kind], [getattr(relaxation, field.name) for field in fields(kind)], 0
    if not callable(relaxation):
        raise TypeError(f"{relaxation!r} is neither a relaxation policy nor a callable")
    callbacks.append(state_callback(relaxation, lambda row: Equilibrium(row, layouts[0])))
    return "", [], callbacks[-1].key


def charges_of(pressure: Any) -> tuple[str, ...] | None:
    """Those of a P(T, μ); None for any other equation of state."""
    if not callable(getattr(pressure, "charges", None)) or (callable(pressure) and takes_arguments(pressure, 1)):
        return None
    return tuple(texts("charges", pressure.charges()))


def _limit(law: Any, name: str, otherwise: Any, *index: int) -> float:
    return real(name, getattr(law, name)(*index) if hasattr(law, name) else otherwise)


def pressure_data(pressure: equations_of_state.Pressure | equations_of_state.DensePressure,
                  callbacks: list[Callback]) -> Any:
    if isinstance(pressure, equations_of_state.HotQcd) and not callable(pressure):
        return core.lattice_pressure()
    if isinstance(pressure, equations_of_state.Table) and not callable(pressure):
        return core.table_pressure(pressure._handle)
    if isinstance(pressure, equations_of_state.FiniteDensityTable) and not callable(pressure):
        return core.table_dense_pressure(pressure._handle)
    law = as_callable(pressure, "equation of state")
    largest = np.finfo(float).max
    lowest, highest = _limit(law, "lowest_temperature", 0.0), _limit(law, "highest_temperature", largest)
    charges = charges_of(law)
    if charges is None:
        callbacks.append(Callback(with_derivatives(lambda point: law(*point)), 3))
        return core.callable_pressure(callbacks[-1].key, lowest, highest)
    count = 1 + len(charges)
    callbacks.append(Callback(with_derivatives(lambda point: law(point[0], point[1:])), 1 + count + count ** 2))
    return core.callable_dense_pressure(
        callbacks[-1].key, charges, [lowest, *(_limit(law, "lowest_potential", -largest, c) for c in range(count - 1))],
        [highest, *(_limit(law, "highest_potential", largest, c) for c in range(count - 1))])


def changed(matter: Self, changes: Sequence[tuple[str, Any]]) -> Self:
    for method, policy in changes:
        matter = getattr(matter, method)(policy)
    return matter
