"""The user's callables as the extension calls them: by a key, with a list of numbers."""
from __future__ import annotations

import inspect
import itertools
import weakref
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ._errors import Error, InvalidParameter

_keys = itertools.count(1)
_living: weakref.WeakValueDictionary[int, Callback] = weakref.WeakValueDictionary()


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


def counted(values: Iterable[Any], count: int) -> list[float]:
    numbers = [float(value) for value in values]
    if len(numbers) != count:
        raise InvalidParameter(f"result of a policy = {numbers}: must be {count} numbers")
    return numbers


def as_callable(policy: Any, what: str) -> Callable[..., Any]:
    if not callable(policy) or isinstance(policy, type):
        raise TypeError(f"{policy!r} is no {what}: give an instance of a policy, or a callable")
    function: Callable[..., Any] = policy
    return function


def takes_time(function: Callable[..., float]) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return True
    return False


def state_callback(function: Callable[..., float], equilibrium: Callable[[Any], Any]) -> Callback:
    """For a callable of an Equilibrium, or of τ and one. `equilibrium` makes that from its row."""
    if takes_time(function):
        return Callback(lambda row: [function(row[0], equilibrium(np.array(row[1:])))])
    return Callback(lambda row: [function(equilibrium(np.array(row[1:])))])
