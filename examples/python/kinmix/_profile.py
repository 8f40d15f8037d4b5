"""The start of a solution in the transverse plane, and its reader."""
from __future__ import annotations

import copy
import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, FilePath, as_array, read_file
from ._callbacks import as_callable
from ._checks import real, text, whole
from ._core import core
from ._errors import InvalidParameter

Function = ArrayLike | Callable[[Array, Array], ArrayLike]
Distribution = Callable[[Array, Array, float, float], ArrayLike]


class Square(NamedTuple):
    """|x|, |y| ≤ extent, in fm."""

    extent: float


class Grid(NamedTuple):
    """The cells of a regular grid, in fm. An array on it is indexed [y, x], as TRENTo's and matplotlib's are."""

    columns: int
    rows: int
    step_x: float
    step_y: float
    first_x: float
    first_y: float

    @classmethod
    def centred(cls, columns: int, rows: int, step: float) -> Grid:
        """Square cells around x = y = 0, as TRENTo has them."""
        return cls(columns, rows, step, step, (1 - columns) * step / 2, (1 - rows) * step / 2)

    def points(self) -> tuple[Array, Array]:
        """x and y of every cell, each indexed [y, x]."""
        x, y = np.meshgrid(self.first_x + self.step_x * np.arange(self.columns),
                           self.first_y + self.step_y * np.arange(self.rows))
        return x, y


def grid_data(grid: Grid) -> tuple[Any, ...]:
    if not isinstance(grid, Grid):
        raise TypeError(f"{grid!r} is no Grid")
    return tuple((whole if k < 2 else real)(name, value) for k, (name, value) in enumerate(zip(grid._fields, grid)))


def _tabulator(name: str, given: Any) -> Callable[..., Array]:
    """What the extension calls with a grid, and for a distribution with a direction."""
    def tabulate(cells: tuple[Any, ...], *direction: float) -> Array:
        x, y = Grid(*cells).points()
        values = given
        if callable(given):
            try:
                values = given(x, y, *direction)
            except (TypeError, ValueError):  # It has been written for numbers, as with math.exp.
                values = np.vectorize(given, otypes=[float])(x, y, *direction)
        array = as_array(values)
        if array.shape not in ((), x.shape):
            raise InvalidParameter(f"shape of the {name} = {array.shape}: must be that of x and y, {x.shape}")
        return np.ascontiguousarray(np.broadcast_to(array, x.shape))
    return tabulate


class Profile:
    """Matter at `tau` in fm. Unless more is said, it is at rest, has no charge and P_L = 0, and has vacuum around it.

    `energy_density` is that in the rest frame, in GeV/fm³. Like the other functions it is a number, a callable of the
    arrays x and y, or on a Grid an array. On a Grid it stands for the band-limited function through the cells.
    """

    def __init__(self, tau: float, region: Square | Grid, energy_density: Function) -> None:
        if not isinstance(region, (Square, Grid)):
            raise TypeError(f"{region!r} is no Square and no Grid")
        self._tau, self._region = real("tau", tau), region
        self._periodic = self._angular = False
        self._densities = (("", self._function("energy density", energy_density)),)
        self._velocity: tuple[Any, ...] = ()
        self._xi = math.inf
        core.check_profile(self._data())

    @classmethod
    def from_distribution(cls, tau: float, square: Square, energy: Distribution) -> Profile:
        """From F(x, y, φ, v_z) in GeV/fm³, with T^μν = ∫ F v^μ v^ν dφ dv_z. It must be even in v_z."""
        if not isinstance(square, Square):
            raise TypeError(f"{square!r} is no Square")
        return cls(tau, square, as_callable(energy, "distribution"))._with(_angular=True)

    def with_density(self, charge: str, density: Function) -> Profile:
        """The same with the net density of a charge in the rest frame, in 1/fm³."""
        self._require_no_distribution(f"density of {charge}")
        added = text("charge", charge), self._function(f"density of {charge}", density)
        return self._with(_densities=(*self._densities, added))

    def with_charge_distribution(self, charge: str, distribution: Distribution) -> Profile:
        """For a profile from a distribution: the same with N^μ = ∫ Q v^μ dφ dv_z of a charge, with Q in 1/fm³."""
        if not self._angular:
            raise InvalidParameter(f"distribution of {charge}: the energy then needs a distribution too")
        added = text("charge", charge), as_callable(distribution, "distribution")
        return self._with(_densities=(*self._densities, added))

    def with_velocity(self, u_x: Function, u_y: Function) -> Profile:
        """The same with the components u^x and u^y of a four-velocity."""
        self._require_no_distribution("velocity")
        return self._with(_velocity=(self._function("u_x", u_x), self._function("u_y", u_y)))

    def with_anisotropy(self, xi: float) -> Profile:
        """The same with Romatschke and Strickland's ξ > −1 in the rest frame. 0 is isotropic, and inf is P_L = 0."""
        self._require_no_distribution("xi")
        return self._with(_xi=real("xi", xi))

    def with_periodic_boundaries(self) -> Profile:
        """The same, but the square or the grid repeats."""
        return self._with(_periodic=True)

    def tau(self) -> float:
        """The time in fm."""
        return self._tau

    def __repr__(self) -> str:
        return f"<Profile at {self._tau:g} fm on {self._region}>"

    def _with(self, **changes: Any) -> Profile:
        result = copy.copy(self)
        vars(result).update(changes)
        core.check_profile(result._data())
        return result

    def _require_no_distribution(self, name: str) -> None:
        if self._angular:
            raise InvalidParameter(f"{name}: a profile from a distribution has that in its distributions")

    def _function(self, name: str, given: Function) -> Any:
        if callable(given):
            return given
        values = as_array(given).copy()
        if values.ndim > 0 and not isinstance(self._region, Grid):
            raise InvalidParameter(f"{name}: an array needs a Grid")
        if isinstance(self._region, Grid) and values.shape not in ((), (self._region.rows, self._region.columns)):
            raise InvalidParameter(f"shape of the {name} = {values.shape}: it is indexed [y, x], and the grid has "
                                   f"{self._region.rows} rows and {self._region.columns} columns")
        return values

    def _data(self) -> tuple[Any, ...]:
        region = grid_data(self._region) if isinstance(self._region, Grid) else real("extent", self._region.extent)
        densities = [(name, _tabulator(f"density of {name}" if name else "energy density", given))
                     for name, given in self._densities]
        velocity = [_tabulator("velocity", given) for given in self._velocity]
        return self._tau, region, self._periodic, self._angular, densities, velocity, self._xi


def profile_data(profile: Profile) -> tuple[Any, ...]:
    if not isinstance(profile, Profile):
        raise TypeError(f"{profile!r} is no transverse.Profile")
    return profile._data()


class ProfileFile(NamedTuple):
    """What a file holds: a profile with vacuum around it and P_L = 0, and its cells."""

    profile: Profile
    grid: Grid


def read_profile(path: FilePath, tau: float, scale: float = 1.0, step: float | None = None) -> ProfileFile:
    """Reads an event of TRENTo, or a table of x, y and E with any n_X, u_x and u_y, as the profile at `tau` in fm.

    τE is `scale` GeV/fm² times a value of TRENTo's. For a table, `scale` multiplies E. `step` is that of TRENTo's grid
    in fm, where its header does not give it.
    """
    cells, densities, velocity, doubts = core.parse_profile(*read_file(path), real("tau", tau), real("scale", scale),
                                                            None if step is None else real("step", step))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    grid = Grid(*cells)
    shape = grid.rows, grid.columns
    profile = Profile(tau, grid, densities[0][1].reshape(shape))
    for charge, values in densities[1:]:
        profile = profile.with_density(charge, values.reshape(shape))
    return ProfileFile(profile.with_velocity(*(u.reshape(shape) for u in velocity)) if velocity else profile, grid)
