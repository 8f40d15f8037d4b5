"""The user's callables as the extension calls them: by a key, with a list of numbers."""
from __future__ import annotations

import inspect
import itertools
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._errors import ConvergenceError, Error, InvalidParameter, PrecisionError

_keys = itertools.count(1)
_living: weakref.WeakValueDictionary[int, Callback] = weakref.WeakValueDictionary()
_results = threading.local()  # Its `narrow` is the type with few digits that a callable has returned, if one has.


class Callback:
    """The extension holds only the key. Whatever holds its handle must hold this too, where the collector sees it."""

    def __init__(self, function: Callable[[list[float]], Iterable[Any]], results: int = 1) -> None:
        self.function = function
        self.results = results
        self.key = next(_keys)
        _living[self.key] = self


def dispatch(key: int, numbers: list[float]) -> list[float]:
    callback = _living.get(key)
    if callback is None:
        raise Error("a callable of this object has been freed, as happens while the object itself is being collected")
    return counted(callback.function(numbers), callback.results)


def _number(value: Any) -> float:
    if isinstance(value, float):
        return value
    if isinstance(value, (np.ndarray, np.generic)):
        if value.size != 1 or value.dtype.kind == "c":
            raise TypeError(f"result of a policy = {value!r}: must be one real number")
        if value.dtype.kind == "f" and value.dtype.itemsize < 8:
            _results.narrow = value.dtype.name
        return float(value.item())
    try:
        return float(value)
    except TypeError:
        raise TypeError(f"result of a policy = {value!r}: must be one real number") from None


@contextmanager
def naming_narrow_results() -> Iterator[None]:
    """A solve takes the rounding of a float32 for a function that is not smooth. This says what it really is."""
    _results.narrow = None
    try:
        yield
    except (ConvergenceError, PrecisionError, InvalidParameter) as failure:
        if _results.narrow is not None and (not isinstance(failure, InvalidParameter) or "too rough" in str(failure)):
            failure.args = (f"a callable has returned {_results.narrow}, which has too few digits for the tolerance; "
                            f"convert its constants with float(), or use a tolerance of 1e-4. That led to: {failure}",)
        raise


def counted(values: Iterable[Any], count: int) -> list[float]:
    numbers = [_number(value) for value in values]
    if len(numbers) != count:
        raise InvalidParameter(f"result of a policy = {numbers}: must be {count} numbers")
    return numbers


def as_callable(policy: Any, what: str) -> Callable[..., Any]:
    if not callable(policy) or isinstance(policy, type):
        raise TypeError(f"{policy!r} is no {what}: give an instance of a policy, or a callable")
    function: Callable[..., Any] = policy
    return function


def built_in(policy: Any, kinds: Iterable[type]) -> type | None:
    """Which of `kinds` a policy is or derives from. One that can be called is the user's own, whatever its base."""
    return None if callable(policy) else next((kind for kind in kinds if isinstance(policy, kind)), None)


def takes_arguments(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except TypeError:
        return False
    return True


def takes_time(function: Callable[..., float]) -> bool:
    return not takes_arguments(function, 1)


def state_callback(function: Callable[..., float], equilibrium: Callable[[Any], Any]) -> Callback:
    """For a callable of an Equilibrium, or of τ and one. `equilibrium` makes that from its row."""
    if takes_time(function):
        return Callback(lambda row: [function(row[0], equilibrium(np.array(row[1:])))])
    return Callback(lambda row: [function(equilibrium(np.array(row[1:])))])
