"""Pickles of version 1.2 and before, whose numbers stand in a fixed order. This gives them their names."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array
from ._errors import InvalidParameter

if TYPE_CHECKING:
    from ._states import Layout

COMMON_COLUMNS = "T E tau_eq P_eq s_eq shear_modulus P_L P_T shear bulk bulk_modulus".split()
MASS_COLUMNS = [("mass_scale", 0, 0, "mass_scale"), ("bag", 4, 1, "bag"), ("bulk_factor", 0, 3, "zeta")]

EQUILIBRIUM = ("pressure trace entropy_density kappa_energy sound_speed_squared shear_modulus bulk_modulus "
               "conformal_breaking second_order.shear_damping second_order.shear_from_bulk second_order.bulk_damping "
               "second_order.bulk_from_shear").split()
STATE = ("tau longitudinal_pressure transverse_pressure equilibrium_pressure equilibrium_entropy_density "
         "shear_pressure bulk_pressure relaxation_time shear_viscosity bulk_viscosity expansion_rate shear_rate "
         "effective_shear_viscosity effective_bulk_viscosity attractor_a1 attractor_a2 attractor_gamma").split()
CELL = "u_tau v_x v_y pi_tt pi_tx pi_ty x y rho u_x u_y pi_xx pi_yy pi_xy pi_zz".split()


def solution_of_version_1(layout: Layout, stored: Any) -> Any:
    """Its first row ends with whether there is a T*, and it has no names."""
    summary, densities, panels = stored
    if len(summary) != 9:
        raise InvalidParameter("pickled solution: it is damaged, or belongs to another mixture")
    columns = [(name, 0, 0, "") for name in COMMON_COLUMNS + [f"mu_{charge}" for charge in layout.charges]]
    if layout.masses:
        columns += MASS_COLUMNS
    elif summary[8] != 0:
        columns += [("T_star", 1, 0, "")] + [(f"mu_star_{charge}", 1, 2, "") for charge in layout.charges]
    return summary[:8], densities, panels, columns


def state_of_version_1(kind: str, layout: Layout, rows: Array) -> tuple[Layout, Array, list[tuple[str, str]]]:
    """The layout, the rows, and the member and the label of each of their columns."""
    keys = [(member, "") for member in ("temperature", "energy_density", "mass_scale", "bag")]
    keys += [(member, charge) for charge in layout.charges for member in ("chemical_potential", "charge_density")]
    if kind == "Equilibrium":
        keys += [(member, "") for member in EQUILIBRIUM] + [("kappa", charge) for charge in layout.charges]
    elif kind != "MatchedState":
        star = ["T_star", *(f"mu_star_{charge}" for charge in layout.charges)]
        keys += [(member, "") for member in STATE] + [("variable", name) for name in star]
        layout = layout._replace(star=False, variables=tuple((name, 1) for name in star if layout.star))
    if kind == "Cell":
        keys += [(member, "") for member in CELL]
        radius = np.hypot(rows[..., keys.index(("x", ""))], rows[..., keys.index(("y", ""))])
        rows, keys = np.concatenate([rows, radius[..., np.newaxis]], axis=-1), [*keys, ("r", "")]
    return layout, rows, keys
