"""Kinetic theory for any profile in the transverse plane. Make a Profile, and call KineticMixture.solve_transverse."""
from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import gubser
from ._arrays import Array, FilePath, Values, apply, as_array, join
from ._callbacks import Callback
from ._checks import real
from ._core import core
from ._errors import FileError, InvalidParameter
from ._output import Output, _observable
from ._profile import Grid, Profile, ProfileFile, Square, grid_data, profile_data, read_profile
from ._verdict import Score

if TYPE_CHECKING:
    from ._mixture import KineticMixture

__all__ = ["Cell", "Geometry", "Grid", "Profile", "ProfileFile", "Solution", "Square", "Totals", "geometry", "opacity",
           "read_profile", "score", "write_music_start"]

_PICKLE_VERSION = 1  # src/transverse.hpp describes it.


class Geometry(NamedTuple):
    """Means over a profile, weighted with E: dE/dy in GeV, the centre and the radius in fm, and the eccentricities."""

    energy_per_rapidity: float
    x: float
    y: float
    radius: float
    eps2: complex
    eps3: complex
    eps4: complex


class Totals(NamedTuple):
    """Integrals over the plane, in the shape of the times. The energies are in GeV, and the anisotropies complex."""

    tau: Values
    energy: Values
    transverse_energy: Values
    eps_p: Values
    v2: Values
    v3: Values
    v4: Values
    inverse_reynolds: Values


class Cell(gubser.Cell):
    """The fluid at a point. What needs a prescribed flow, such as the expansion rate, is NaN."""

    def _columns(self) -> dict[str, Values]:
        return {entry.name: self._value(entry.member, entry.label) for entry in self._table
                if entry.name.removesuffix(entry.label) in core.usual_plane_names}


def _restore(version: int, mixture: KineticMixture, stored: tuple[Any, ...]) -> Solution:
    if version != _PICKLE_VERSION:
        raise InvalidParameter(f"version of a pickled solution = {version}: this kinmix reads {_PICKLE_VERSION}")
    return Solution(core.restore_plane(mixture._handle, stored), mixture)


class Solution:
    """What KineticMixture.solve_transverse returns. It answers at the times that were asked for."""

    def __init__(self, handle: Any, mixture: KineticMixture) -> None:
        self._handle, self._mixture = handle, mixture
        self._layout = mixture._layout
        self._start, self._tolerance, self._error, self._has_fields, self._has_densities = handle.summary()

    def times(self) -> Array:
        """In fm, in rising order."""
        return np.array(self._handle.times())

    def tau_start(self) -> float:
        """The time of the profile, in fm."""
        return float(self._start)

    def charges(self) -> list[str]:
        """The names of the mixture's charges."""
        return self._mixture.charges()

    def tolerance(self) -> float:
        """The one that was asked for."""
        return float(self._tolerance)

    def error_estimate(self) -> float:
        """Of the largest error at any of the times, measured as the tolerance is."""
        return float(self._error)

    def has_fields(self) -> bool:
        """Whether they were asked for."""
        return bool(self._has_fields)

    def has_densities(self) -> bool:
        """Whether the profile has a density of any charge."""
        return bool(self._has_densities)

    def geometry(self) -> Geometry:
        """The size and shape of the start."""
        return Geometry(*self._handle.geometry())

    def opacity(self) -> float:
        """As transverse.opacity has it."""
        return float(self._handle.opacity())

    def peak(self, tau: float) -> float:
        """The largest T^ττ in GeV/fm³, to which the errors of the fields are relative."""
        return float(self._handle.peak(real("tau", tau)))

    def totals(self, tau: ArrayLike | None = None) -> Totals:
        """At some of the times, or at all."""
        times = self.times() if tau is None else as_array(tau)
        rows = [dict(self._handle.totals(time)) for time in times.flat]

        def field(name: str) -> Values:
            values = [complex(row[f"{name}_x"], row[f"{name}_y"]) if f"{name}_x" in row else row[name] for row in rows]
            return np.reshape(values, times.shape) if times.shape else values[0]
        return Totals(*map(field, Totals._fields))

    def as_dict(self) -> dict[str, Array]:
        """The totals at all times under the program's column names, as `pandas.DataFrame` takes them."""
        rows = [dict(self._handle.totals(time), opacity=self.opacity(), error_estimate=self._error)
                for time in self.times()]
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    def at(self, tau: ArrayLike, x: ArrayLike = 0.0, y: ArrayLike = 0.0) -> Cell:
        """The cells at τ, x and y in fm, which broadcast. One too thin to be matched has E = 0 and is at rest."""
        cells = Cell(apply(self._handle.at, join(tau, x, y)), self._layout)
        cells._rows[..., [k for k, entry in enumerate(cells._table) if entry.name in core.absent_plane_names]] = np.nan
        return cells

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (_PICKLE_VERSION, self._mixture, self._handle.store())

    def __repr__(self) -> str:
        return f"<transverse.Solution at {len(self.times())} times up to {self.times()[-1]:g} fm>"


def _handle_of(solution: Solution) -> Any:
    if not isinstance(solution, Solution):
        raise TypeError(f"{solution!r} is no transverse.Solution")
    return solution._handle


def geometry(profile: Profile, tolerance: float = core.plane_defaults[0]) -> Geometry:
    """The size and shape of a profile. It refuses what a solve with this tolerance would."""
    return Geometry(*core.plane_geometry(profile_data(profile), real("tolerance", tolerance)))


def opacity(mixture: KineticMixture, geometry: Geometry) -> float:
    """R/τ_eq at the time R and the energy density dE/dy/πR³. For ConformalRelaxation(X) it is proportional to 1/X."""
    if not hasattr(mixture, "solve_transverse") or not isinstance(geometry, Geometry):
        raise TypeError(f"{mixture!r} and {geometry!r} must be a KineticMixture and a Geometry")
    return float(core.plane_opacity(mixture._handle, geometry))


def score(exact: Solution, output: Output) -> list[Score]:
    """Scores each column of a code's run, whose times the solution must have. Thin cells are weighted with E."""
    scores = []
    for column, data in zip(output.columns, output._column_data()):
        formula: Any = _observable(column.observable).formula
        callback = Callback(lambda row: [formula(Cell(np.array(row), exact._layout))])
        scores.append(Score._of(_handle_of(exact).score(data, callback.key if formula else 0)))
    return scores


def write_music_start(solution: Solution, tau: float, grid: Grid, path: FilePath) -> None:
    """Writes the cells of a grid at one time as a file that MUSIC reads as `Initial_profile 9`."""
    content = _handle_of(solution).music_start(real("tau", tau), grid_data(grid))
    if solution.has_densities():
        warnings.warn("MUSIC's format has no place for the charges", stacklevel=2)
    target = Path(path).resolve()
    unfinished = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        unfinished.write_text(content, encoding="ascii")
        unfinished.replace(target)
    except OSError as error:
        unfinished.unlink(missing_ok=True)
        raise FileError(f"{path}: cannot write the file: {error.strerror}") from error
