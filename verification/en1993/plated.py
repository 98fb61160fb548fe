"""The flat parts and the moduli of a section that lists its plates: a welded box, or an I with a cover plate."""

import math
from collections.abc import Callable

import numpy as np
import shapely
from scipy.optimize import minimize_scalar
from shapely import affinity

from analysis.model.section import Section
from analysis.sections.properties import plastic_modulus

STEEPEST_NEUTRAL_AXIS_DEG = 75.0
"""The plastic neutral axis is looked for within this angle of the moment's. Numerical."""


def clear_depth(s: Section) -> float:
    """Of the webs, between the flanges."""
    return s.plates[0].end[1] - s.plates[0].start[1] if s.plates else s.h - s.tf - s.tf2


def thickest_flange(s: Section) -> float:
    """Through a flange and its cover plate together."""
    (_, bottom, _, top), web = s.outline.bounds, s.plates[0]
    return float(max(top - web.end[1], web.start[1] - bottom))


def flange_excess(s: Section) -> float:
    """How much more area lies above the webs than below them."""
    (left, bottom, right, top), web = s.outline.bounds, s.plates[0]
    above, below = shapely.box(left, web.end[1], right, top), shapely.box(left, bottom, right, web.start[1])
    return float(s.outline.intersection(above).area - s.outline.intersection(below).area)


def enclosed_area(s: Section) -> float:
    """Within the middle lines of a box's walls."""
    left, right = s.plates[:2]
    width = (right.start[0] + right.end[0] - left.start[0] - left.end[0]) / 2
    return width * (clear_depth(s) + sum(p.t for p in s.plates if p.place != "web" and not p.outstand) / 2)


def free_moduli(s: Section) -> tuple[float, float, float, float]:
    """Wel,y, Wel,z, Wpl,y and Wpl,z for a moment about that axis alone, where y and z are not principal axes.

    The neutral axis then leans. Of all the plastic ones, the true one gives the least moment.
    """
    y, z = shapely.get_coordinates(s.outline).T
    determinant, limit = s.Iy * s.Iz - s.Iyz**2, math.radians(STEEPEST_NEUTRAL_AXIS_DEG)

    def leaning(across: int) -> Callable[[float], float]:
        return lambda turn: (
            plastic_modulus(affinity.rotate(s.outline, turn, origin=(0, 0), use_radians=True), across) / math.cos(turn)
        )

    Wel_y, Wel_z = (determinant / np.abs(stress).max() for stress in (s.Iz * z - s.Iyz * y, s.Iy * y - s.Iyz * z))
    Wpl_y, Wpl_z = (minimize_scalar(leaning(across), bounds=(-limit, limit)).fun for across in (1, 0))
    return float(Wel_y), float(Wel_z), float(Wpl_y), float(Wpl_z)
