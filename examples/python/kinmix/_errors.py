"""The exceptions that kinmix raises."""
from __future__ import annotations

from typing import Any


class Error(Exception):
    """The base of every exception that kinmix raises."""


class InvalidParameter(Error, ValueError):
    """An argument is not acceptable. The message names it and its value."""


class FileError(Error, ValueError):
    """A file is unreadable, wrong or ambiguous. `line` and `column` count from 1, and are 0 if all are meant."""

    def __init__(self, message: str, line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class NoSolution(Error, RuntimeError):
    """The input is valid, but there is no answer within the tolerance.

    `tau` is the time in fm that an evolution reached, and `partial_solution` the solution up to there; either may be
    None. Pickling keeps the time only.
    """

    def __init__(self, message: str, tau: float | None = None, partial_solution: Any = None) -> None:
        super().__init__(message)
        self.tau = tau
        self.partial_solution = partial_solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.tau)


class ConvergenceError(NoSolution):
    """An iteration or the step control did not reach the tolerance."""


class PrecisionError(NoSolution):
    """The state is beyond what double precision resolves to the tolerance."""


class CondensationError(NoSolution):
    """The chemical potential of a boson reached its mass."""


class NoEquilibriumError(NoSolution):
    """No state has the required energy and densities, or it is outside the equation of state."""


class RelaxationTimeError(NoSolution):
    """The relaxation time is zero, negative, infinite or NaN."""
