"""The attractor of a massless gas with τ_eq ∝ 1/T and no charge."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Values, apply, as_array, column, join
from ._checks import real, whole
from ._core import core


def _read(curve: Any, w: ArrayLike) -> Values:
    return column(apply(curve.at, join(w)), 0)


class ConformalAttractor:
    """The solution that all others approach, as a function of w = τ/τ_eq between `w_min` and `w_max`."""

    def __init__(self, w_min: float, w_max: float, tolerance: float = core.default_tolerance) -> None:
        self._handle = core.attractor(real("w_min", w_min), real("w_max", w_max), real("tolerance", tolerance))
        self._tolerance = tolerance
        self._range = w_min, w_max

    def anisotropy(self, w: ArrayLike) -> Values:
        """(P_T − P_L)/P_eq."""
        return _read(self._handle.anisotropy(), w)

    def scaled_moment(self, w: ArrayLike, n: int, l: int) -> Values:  # noqa: E741
        """M(n, l) over its equilibrium value, for n < 6l + 2."""
        return _read(self._handle.scaled_moment(whole("n", n), whole("l", l)), w)

    @staticmethod
    def w_tilde(w: ArrayLike) -> Values:
        """w̃ = 5w/4π."""
        return 5 * as_array(w) / (4 * np.pi)

    def energy(self, w: ArrayLike) -> Values:
        """ℰ: τ^(4/3) E over its late-time limit."""
        return _read(self._handle.energy(False), w)

    def energy_at_w_tilde(self, scaled: ArrayLike) -> Values:
        """The same as a function of w̃."""
        return _read(self._handle.energy(True), scaled)

    def energy_constant(self) -> float:
        """C∞, with which ℰ → w̃^(4/9)/C∞ as w → 0."""
        return float(self._handle.energy_constant())

    def __reduce__(self) -> tuple[Any, ...]:
        return ConformalAttractor, (*self._range, self._tolerance)

    def __repr__(self) -> str:
        return f"ConformalAttractor{self._range}"
