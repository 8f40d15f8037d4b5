"""Checks of arguments, which name the argument and its value where it is given."""
from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from typing import Any

from ._errors import InvalidParameter


def real(name: str, value: Any) -> float:
    """Anything that converts to a float, except text."""
    if isinstance(value, (float, int)):
        return float(value)
    if not isinstance(value, (str, bytes)) and not isinstance(value, complex):
        try:
            return float(value)
        except TypeError:
            pass
    raise TypeError(f"{name} = {value!r}: must be a real number")


def whole(name: str, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} = {value!r}: must be a whole number") from None
    if abs(number) >= 2 ** 31:
        raise InvalidParameter(f"{name} = {number}: is out of range")
    return number


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} = {value!r}: must be a string")
    return value


def texts(name: str, values: Iterable[Any]) -> list[str]:
    if isinstance(values, str):
        raise TypeError(f"{name} = {values!r}: must be a list of strings")
    return [text(f"an entry of {name}", value) for value in values]


def within(name: str, value: Any, low: float = -math.inf, high: float = math.inf, closed: bool = False) -> None:
    """Requires a finite number between the bounds, which it may reach only if `closed`."""
    number = real(name, value)
    if math.isfinite(number) and (low <= number <= high if closed else low < number < high):
        return
    bounds = [f"{words} {bound:g}" for words, bound in (("at least" if closed else "above", low),
                                                        ("at most" if closed else "below", high))
              if math.isfinite(bound)]
    raise InvalidParameter(f"{name} = {value}: must be {' and '.join(['finite', *bounds])}")


def positive(name: str, value: Any) -> None:
    within(name, value, 0)


def not_negative(name: str, value: Any) -> None:
    within(name, value, 0, closed=True)
