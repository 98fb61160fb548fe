"""The ultimate strain planes of EN 1992-1-1 figure 6.1, and the points of the failure surface that they give.

The planes form a grid: `ANGLES` directions of the neutral axis, by `STATES` from all rebars yielding in tension to
uniform compression. A place on the grid may be fractional.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.equations.materials import Strengths, parabola_rectangle
from verification.en1992.rebars import RebarLayout
from verification.en1992.stresses import concrete_forces, extent, steel_forces

ANGLES = 48
"""With `STATES`, enough to keep the resistance within half a per cent of the exact one."""
_NEUTRAL_AXES = np.maximum(np.linspace(0, 1, 37) ** 1.3, 1e-4)
"""Depths of the compressed zone, over the section's."""
_PIVOTS = np.linspace(0, 1, 9)[1:]
"""From zero strain on the far face to uniform compression."""
STATES = len(_NEUTRAL_AXES) + len(_PIVOTS)


@dataclass(frozen=True, eq=False)
class StrainPlanes:
    """The strain planes of one direction, with what the concrete carries in them."""

    towards: Floats
    centre: Floats
    curvature: Floats
    concrete: Floats


def planes(section: Section, strengths: Strengths, angles: Floats, states: Floats) -> list[StrainPlanes]:
    """At these places of the grid."""
    law = parabola_rectangle(strengths)
    depth = np.interp(states, np.arange(len(_NEUTRAL_AXES)), _NEUTRAL_AXES)
    pivot = np.clip((states - len(_NEUTRAL_AXES) + 1) / len(_PIVOTS), 0, 1)
    top = law.ultimate_strain + (law.peak_strain - law.ultimate_strain) * pivot
    fall = top / depth - law.peak_strain * pivot
    found = []
    for angle in 2 * np.pi * angles / ANGLES:
        towards = np.array([np.cos(angle) / section.b, np.sin(angle) / section.h])
        towards /= np.linalg.norm(towards)
        low, high = extent(section, towards)
        curvature = fall / (high - low)
        centre = top - curvature * high
        concrete = concrete_forces(section, law, towards, centre, curvature)
        found.append(StrainPlanes(towards, centre, curvature, concrete))
    return found


@lru_cache(maxsize=512)
def whole_grid(section: Section, strengths: Strengths) -> list[StrainPlanes]:
    """Every plane of the grid. The concrete's part is the same for any rebars."""
    return planes(section, strengths, np.arange(ANGLES, dtype=float), np.arange(STATES, dtype=float))


def surface_points(grid: list[StrainPlanes], layout: RebarLayout, strengths: Strengths) -> Floats:
    """The loads (angle, state, 3) that the section carries in these planes."""
    f_yd = float(strengths.f_yd(layout.f_yk))
    return np.stack([p.concrete + steel_forces(layout, f_yd, p.towards, p.centre, p.curvature) for p in grid])
