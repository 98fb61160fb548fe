"""Bending about y or z alone of a section whose principal axes are others, and which is free to bend sideways."""

import math
from collections.abc import Callable

import numpy as np
import shapely
from scipy.optimize import minimize_scalar
from shapely import affinity

from analysis.model.section import Section
from analysis.sections.properties import plastic_modulus
from analysis.sections.shapes import ROUND_OFF_SHARE

STEEPEST_NEUTRAL_AXIS_DEG = 75.0
"""The plastic neutral axis is looked for within this angle of the moment's. Numerical."""


def free_inertias(s: Section) -> tuple[float, float]:
    """Iy and Iz. The lesser is the minor principal one, about which the section buckles."""
    least = (s.Iy + s.Iz) / 2 - math.hypot((s.Iy - s.Iz) / 2, s.Iyz)
    return (s.Iy - s.Iyz**2 / s.Iz, least) if s.Iy >= (1 - ROUND_OFF_SHARE) * s.Iz else (least, s.Iz - s.Iyz**2 / s.Iy)


def free_moduli(s: Section) -> tuple[float, float, float, float]:
    """Wel,y, Wel,z, Wpl,y and Wpl,z. Of all the plastic neutral axes, the true one gives the least moment."""
    if not s.Iyz:
        return s.Wel_y, s.Wel_z, s.Wpl_y, s.Wpl_z
    y, z = shapely.get_coordinates(s.outline).T
    determinant, limit = s.Iy * s.Iz - s.Iyz**2, math.radians(STEEPEST_NEUTRAL_AXIS_DEG)

    def leaning(across: int) -> Callable[[float], float]:
        return lambda turn: (
            plastic_modulus(affinity.rotate(s.outline, turn, origin=(0, 0), use_radians=True), across) / math.cos(turn)
        )

    Wel_y, Wel_z = (determinant / np.abs(stress).max() for stress in (s.Iz * z - s.Iyz * y, s.Iy * y - s.Iyz * z))
    Wpl_y, Wpl_z = (minimize_scalar(leaning(across), bounds=(-limit, limit)).fun for across in (1, 0))
    return float(Wel_y), float(Wel_z), float(Wpl_y), float(Wpl_z)
