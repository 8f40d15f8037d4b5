"""Differentiates a pressure that is written with arithmetic and NumPy's functions."""
from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._arrays import Array, as_array
from ._errors import InvalidParameter


@functools.total_ordering
class Jet:
    """A value with its gradient and its Hessian. NumPy's functions call the methods of their names."""

    __slots__ = "value", "gradient", "hessian"

    def __init__(self, value: float, gradient: Array, hessian: Array) -> None:
        self.value, self.gradient, self.hessian = value, gradient, hessian

    def _chain(self, value: Any, first: Any, second: Any) -> Jet:
        return Jet(value, first * self.gradient, first * self.hessian + np.outer(second * self.gradient, self.gradient))

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Jet):
            return Jet(self.value + other.value, self.gradient + other.gradient, self.hessian + other.hessian)
        return NotImplemented if np.ndim(other) else Jet(self.value + other, self.gradient, self.hessian)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Jet):
            mixed = np.outer(self.gradient, other.gradient)
            return Jet(self.value * other.value, self.value * other.gradient + other.value * self.gradient,
                       self.value * other.hessian + other.value * self.hessian + mixed + mixed.T)
        if np.ndim(other):
            return NotImplemented
        return Jet(self.value * other, self.gradient * other, self.hessian * other)

    def __pow__(self, n: Any) -> Any:
        if isinstance(n, Jet) or np.ndim(n):
            return np.exp(n * self.log())
        if n in (0, 1):  # The formula below would divide by x, which may be 0.
            return self if n == 1 else 1.0
        lowered = np.float64(self.value) ** (n - 2)
        return self._chain(lowered * self.value ** 2, n * lowered * self.value, n * (n - 1) * lowered)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1.0

    def __pos__(self) -> Jet:
        return self

    def __abs__(self) -> Any:
        return -self if self.value < 0 else self

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * other ** -1.0

    def __rtruediv__(self, other: Any) -> Any:
        return self ** -1.0 * other

    def __rpow__(self, base: Any) -> Any:
        return np.exp(self * np.log(base))

    def __lt__(self, other: Any) -> bool:
        return bool(self.value < (other.value if isinstance(other, Jet) else other))

    def __eq__(self, other: Any) -> bool:
        return bool(self.value == (other.value if isinstance(other, Jet) else other))

    def sqrt(self) -> Any:
        return self ** 0.5

    def exp(self) -> Jet:
        value = np.exp(self.value)
        return self._chain(value, value, value)

    def expm1(self) -> Jet:
        return self._chain(np.expm1(self.value), np.exp(self.value), np.exp(self.value))

    def log(self) -> Jet:
        inverse = 1 / np.float64(self.value)
        return self._chain(np.log(self.value), inverse, -inverse ** 2)

    def log1p(self) -> Jet:
        inverse = 1 / np.float64(1 + self.value)
        return self._chain(np.log1p(self.value), inverse, -inverse ** 2)

    def sinh(self) -> Jet:
        return self._chain(np.sinh(self.value), np.cosh(self.value), np.sinh(self.value))

    def cosh(self) -> Jet:
        return self._chain(np.cosh(self.value), np.sinh(self.value), np.cosh(self.value))

    def tanh(self) -> Jet:
        value = np.tanh(self.value)
        return self._chain(value, 1 - value ** 2, -2 * value * (1 - value ** 2))

    def arctan(self) -> Jet:
        inverse = 1 / (1 + self.value ** 2)
        return self._chain(np.arctan(self.value), inverse, -2 * self.value * inverse ** 2)


def _differentiated(pressure: Callable[[Sequence[Any]], Any], point: Sequence[float]) -> tuple[Any, Any, Any]:
    axes = np.eye(len(point))
    try:
        with np.errstate(all="ignore"):  # The library refuses what is not finite, with the state.
            result = np.asarray(pressure([Jet(x, axis, 0 * axes) for x, axis in zip(point, axes)])).item()
    except (TypeError, AttributeError) as error:
        raise TypeError("the pressure cannot be differentiated: write it with arithmetic and NumPy's exp, expm1, log, "
                        f"log1p, sqrt, sinh, cosh, tanh and arctan, or return its derivatives too ({error})") from error
    jet = result + Jet(0.0, 0 * axes[0], 0 * axes)  # A constant is no Jet yet.
    return jet.value, jet.gradient, jet.hessian


def with_derivatives(pressure: Callable[[Sequence[Any]], Any]) -> Callable[[list[float]], list[Any]]:
    """From T and the μ to P, its gradient and its Hessian in one list. `pressure` returns P alone, or those three."""
    returns_number = False

    def call(point: list[float]) -> list[Any]:
        nonlocal returns_number
        result: Any = None if returns_number else pressure(point)
        returns_number = returns_number or isinstance(result, (float, int)) or getattr(result, "ndim", 1) == 0
        parts = _differentiated(pressure, point) if returns_number else list(result)
        if len(point) == 1 and not returns_number:
            return list(parts)
        if len(parts) != 3 or np.shape(parts[1]) != (len(point),) or np.shape(parts[2]) != (len(point),) * 2:
            raise InvalidParameter(f"result of the pressure = {result!r}: must be P, or else P, its {len(point)} first "
                                   "derivatives and the matrix of its second ones, with T first")
        hessian = as_array(parts[2])
        scale = np.sqrt(np.abs(np.outer(hessian.diagonal(), hessian.diagonal())))
        if np.any(np.abs(hessian - hessian.T) > 1e-8 * scale):  # That is far beyond rounding.
            raise InvalidParameter(f"second derivatives of the pressure = {hessian.tolist()}: must be symmetric")
        return [parts[0], *np.ravel(parts[1]), *np.ravel(parts[2])]
    return call
