"""A section about its principal axes, which differ from y and z in an angle or a Z."""

import math
from functools import lru_cache
from typing import NamedTuple

from shapely import affinity

from analysis.model.section import Section
from analysis.sections.free_bending import free_inertias, free_moduli
from analysis.sections.properties import moments, plastic_modulus


class Principal(NamedTuple):
    """`turn` runs anticlockwise from y to the major axis. The rest is as in `Section`, about the turned axes."""

    turn: float
    Iy: float
    Iz: float
    Wel_y: float
    Wel_z: float
    Wpl_y: float
    Wpl_z: float
    zj: float


@lru_cache(8192)
def principal(section: Section) -> Principal:
    s = section
    if not s.Iyz:
        return Principal(0.0, s.Iy, s.Iz, s.Wel_y, s.Wel_z, s.Wpl_y, s.Wpl_z, s.zj)
    if s.plates:
        return Principal(0.0, *free_inertias(s), *free_moduli(s), s.zj)  # A lopsided slim-floor beam keeps y and z.
    turn = 0.5 * math.atan2(-2 * s.Iyz, s.Iy - s.Iz)
    outline = affinity.rotate(s.outline, -turn, origin=(0, 0), use_radians=True)
    left, bottom, right, top = outline.bounds
    second = moments(outline)
    shear_centre = s.zs * math.cos(turn) - s.ys * math.sin(turn)
    return Principal(
        turn,
        second.Iy,
        second.Iz,
        second.Iy / max(top, -bottom),
        second.Iz / max(right, -left),
        plastic_modulus(outline, 1),
        plastic_modulus(outline, 0),
        shear_centre - second.wagner / (2 * second.Iy),
    )
