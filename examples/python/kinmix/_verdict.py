"""The scores of a run, and the verdict on them. The rule is the library's."""
from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import Any, NamedTuple

from ._arrays import Array
from ._checks import real
from ._core import core
from .gubser import Event


class ScoreFields(NamedTuple):
    name: str
    largest: float
    where: Event
    final: float
    mean: float
    largest_floor: float
    mean_floor: float
    exact: Array
    errors: Array


class Score(ScoreFields):
    """The errors of one column. A floor is what the file's digits and the solution's tolerance explain."""

    _evidence: Any = None

    @classmethod
    def _of(cls, data: tuple[Any, ...]) -> Score:
        name, largest, where, *rest, evidence = data
        score = cls(name, largest, Event(*where), *rest)
        score._evidence = evidence
        return score


def _data(score: Score) -> tuple[Any, ...]:
    if not isinstance(score, Score):
        raise TypeError(f"score = {score!r}: must be a Score")
    return (*score, score._evidence)


class Norm(enum.Enum):
    """Which error stands for a column."""

    largest = 0
    mean = 1


class ConvergenceFields(NamedTuple):
    order: float | None
    at_floor: bool


class Convergence(ConvergenceFields):
    """The base-2 logarithm of the ratio of two errors, and whether the refined one is within every row's rounding."""

    passing_order: float | None = None

    def reaches(self, least_order: float) -> bool:
        """Whether the column passes this order by the rule of `judge`. So does one that is right and has no signal."""
        if self.passing_order is not None:
            return self.passing_order >= least_order
        return self.at_floor or (self.order is not None and self.order >= least_order)


def convergence(coarse: Score, refined: Score, norm: Norm = Norm.largest) -> Convergence:
    """From the scores of one column in a run, and in the same run with all steps halved."""
    order, at_floor, passing_order = core.convergence(_data(coarse), _data(refined), Norm(norm).value)
    result = Convergence(order, at_floor)
    result.passing_order = passing_order
    return result


class Finding(enum.Enum):
    """What a test has shown. Only a pass is true."""

    passed = 0
    failed = 1
    not_judged = 2

    def __bool__(self) -> bool:
        return self is Finding.passed


class ColumnVerdict(NamedTuple):
    """A column is not judged if it has no signal, or too few digits to show it."""

    name: str
    finding: Finding
    reason: str

    def __bool__(self) -> bool:
        return bool(self.finding)


class Verdict(NamedTuple):
    """The verdict on a run, with one line on what was tested. It is true if some column has passed and none failed."""

    finding: Finding
    summary: str
    columns: list[ColumnVerdict]

    def __bool__(self) -> bool:
        return bool(self.finding)


def judge(run: Sequence[Score], refined: Sequence[Score] = (), *, max_error: float | None = None,
          min_order: float | None = None, norm: Norm = Norm.largest) -> Verdict:
    """Judges a run from its scores, and any of the same run with all steps halved. `max_error` is then of that one."""
    finding, summary, columns = core.judge(
        [_data(score) for score in run], [_data(score) for score in refined],
        None if max_error is None else real("max_error", max_error),
        None if min_order is None else real("min_order", min_order), Norm(norm).value)
    return Verdict(Finding(finding), summary, [ColumnVerdict(name, Finding(k), why) for name, k, why in columns])
