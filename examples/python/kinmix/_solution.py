"""Solutions, which answer at any time or array of times in their range."""
from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Values, apply, as_array, column, join
from ._checks import real, text, whole
from ._errors import InvalidParameter, PrecisionError
from ._migration import solution_of_version_1
from ._states import SpeciesState, State, species_states

if TYPE_CHECKING:
    from ._matter import Matter
    from ._start import InitialState

Result = TypeVar("Result")
FEW_TIMES = 8  # A curve costs about as much as this many single times.
PICKLE_VERSION = 2  # src/stored.hpp describes it.


class Work(NamedTuple):
    """What a solve cost."""

    panels: int
    rejected_panels: int
    equilibrium_evaluations: int
    momentum_nodes: int


class Moment(NamedTuple):
    """M(n, l) = g ∫ d³p/(2πħc)³ Eⁿ⁻¹ p_L²ˡ f in GeVⁿ⁻¹⁺²ˡ/fm³, for f and for the Landau equilibrium."""

    value: Values
    equilibrium: Values

    def ratio(self) -> Values:
        """The scaled moment, which is 1 in equilibrium."""
        if not np.all(self.equilibrium > 0):
            raise PrecisionError("an equilibrium moment is too small for double precision")
        return self.value / self.equilibrium


def _total(parts: Sequence[Moment]) -> Moment:
    return Moment(sum(part.value for part in parts), sum(part.equilibrium for part in parts))


class Curve(Generic[Result]):
    """Something that was computed once for the whole range of a solution."""

    def __init__(self, handle: Any, solution: Solution, dress: Callable[[Array], Result]) -> None:
        self._solution = solution  # It keeps the callables alive.
        self._handle = handle
        self._dress = dress

    def at(self, tau: ArrayLike) -> Result:
        """Its value at times in fm."""
        return self._dress(apply(self._handle.at, join(tau)))


class MomentCurves:
    """Some moments, computed once for the whole range of a solution."""

    def __init__(self, handle: Any, solution: Solution) -> None:
        self._handle = handle
        self._solution = solution  # It keeps the callables alive.
        self._species = len(solution._layout.species)

    def species_at(self, tau: ArrayLike) -> list[list[Moment]]:
        """At times in fm: `result[m][s]` belongs to the m-th order and the s-th species."""
        rows = apply(self._handle.at, join(tau))
        moments = [Moment(column(rows, k), column(rows, k + 1)) for k in range(0, rows.shape[-1], 2)]
        return [moments[k:k + self._species] for k in range(0, len(moments), self._species)]

    def at(self, tau: ArrayLike) -> list[Moment]:
        """Those of the whole mixture, one for each order."""
        return [_total(parts) for parts in self.species_at(tau)]


def _restore(version: int, matter: Matter, start: InitialState | None, stored: Any) -> Solution:
    if version == 1:
        stored = solution_of_version_1(matter._layout, stored)
    elif version != PICKLE_VERSION:
        raise InvalidParameter(f"version of a pickled solution = {version}: this kinmix reads 1 and {PICKLE_VERSION}")
    if start is None:
        return Solution(matter._handle.restore(stored), matter)
    return KineticSolution(matter._handle.restore_kinetic(start._handle, stored), matter, start)


class Solution:
    """The evolution of a mixture between two times. It never changes, so threads may share it."""

    def __init__(self, handle: Any, matter: Matter, start: InitialState | None = None) -> None:
        self._handle = handle
        self._matter = matter
        self._start = start
        self._layout = matter._layout._replace(variables=tuple(handle.variables()))

    def __reduce__(self) -> tuple[Any, ...]:
        """It is stored as its curves, so loading it solves nothing again."""
        return _restore, (PICKLE_VERSION, self._matter, self._start, self._handle.store())

    def at(self, tau: ArrayLike) -> State:
        """The state at a time or an array of times in fm, to the tolerance of the solve."""
        return State(apply(self._handle.at, join(tau)), self._layout)

    def tau_start(self) -> float:
        """Where the evolution starts, in fm."""
        return float(self._handle.summary()[0])

    def tau_end(self) -> float:
        """Where it ends, in fm."""
        return float(self._handle.summary()[1])

    def tolerance(self) -> float:
        """The relative tolerance that was asked for."""
        return float(self._handle.summary()[2])

    def error_estimate(self) -> float:
        """The estimate of the largest relative error."""
        return float(self._handle.summary()[3])

    def times(self) -> Array:
        """The times in fm at which the equations were solved. They resolve every feature."""
        return np.array(self._handle.times())

    def work(self) -> Work:
        """What the solve cost."""
        return Work(*self._handle.work())

    def __repr__(self) -> str:
        return "<{} from {:g} to {:g}, tolerance {:g}>".format(type(self).__name__, *self._handle.summary())


class KineticSolution(Solution):
    """The exact solution, which also knows f, and so each species, all moments and the entropy."""

    def _species(self, many: bool) -> Curve[list[SpeciesState]]:
        return Curve(self._handle.species(many), self, lambda rows: species_states(rows, self._layout))

    def species_curves(self) -> Curve[list[SpeciesState]]:
        """species_at for all times at once."""
        return self._species(True)

    def moment_curves(self, orders: Sequence[tuple[int, int]]) -> MomentCurves:
        """The moments (n, l) for all times at once."""
        return MomentCurves(self._handle.moments([(whole("n", n), whole("l", m)) for n, m in orders], True), self)

    def entropy_curve(self) -> Curve[Values]:
        """entropy_density for all times at once."""
        return Curve(self._handle.entropy(), self, lambda rows: column(rows, 0))

    def species_at(self, tau: ArrayLike) -> list[SpeciesState]:
        """N, E, P_L and P_T of each species at times in fm."""
        return self._species(np.size(tau) > FEW_TIMES).at(tau)

    def species_moments(self, tau: ArrayLike, n: int, l: int) -> list[Moment]:  # noqa: E741
        """M(n, l) of each species at times in fm, for |n| ≤ 60 and 0 ≤ l ≤ 20."""
        handle = self._handle.moments([(whole("n", n), whole("l", l))], np.size(tau) > FEW_TIMES)
        return MomentCurves(handle, self).species_at(tau)[0]

    def moment(self, tau: ArrayLike, n: int, l: int) -> Moment:  # noqa: E741
        """M(n, l) of the whole mixture."""
        return _total(self.species_moments(tau, n, l))

    def entropy_density(self, tau: ArrayLike) -> Values:
        """The kinetic entropy density at times in fm, in 1/fm³."""
        return self.entropy_curve().at(tau)

    def distribution(self, species: str, tau: ArrayLike, transverse: ArrayLike, longitudinal: ArrayLike) -> Values:
        """f of one internal state at times in fm and momenta in GeV, which broadcast."""
        rows = join(tau, transverse, longitudinal)
        return column(apply(lambda table: self._handle.distribution(text("species", species), table), rows), 0)

    def distribution_grid(self, species: str, tau: float, transverse: ArrayLike, longitudinal: ArrayLike) -> Array:
        """The same, faster, at one time for every pair: `result[i, j]` is at transverse[i] and longitudinal[j]."""
        across, along = as_array(transverse).ravel().tolist(), as_array(longitudinal).ravel().tolist()
        values = self._handle.distribution_grid(text("species", species), real("tau", tau), across, along)
        return np.array(values).reshape(len(across), len(along))
