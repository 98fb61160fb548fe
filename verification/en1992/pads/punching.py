"""Whether a pad is thick enough not to punch, whatever bars it has, EN 1992-1-1 6.4.4(2)."""

import math

import numpy as np
import shapely

from analysis.model.arrays import Floats
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.materials import design_strengths
from verification.en1992.pads.footings import Pad
from verification.en1992.pads.loads import Loads
from verification.en1992.terms import TINY
from verification.en1992.web import ShearSection
from verification.sheets.units import MM

_AXIS_DISTANCE = 60 * MM
_DISTANCES = np.linspace(0.25, 2, 8)
"""Of the control perimeters from the column, over d."""
_MOMENT_SHARE = 0.6
"""k of table 6.1, for a square column."""


def may_punch(pad: Pad, loads: Loads, annex: ConcreteAnnex) -> bool:
    """With vmin, which (6.50) allows with any bars."""
    d = max(pad.depth - _AXIS_DISTANCE, MM)
    v_min = ShearSection(1.0, d, 0.0, d, design_strengths(pad.f_ck, annex), annex.shear).v_min
    return any(
        (_stresses(pad, loads, support, side, d) > 2 * v_min / _DISTANCES).any()
        for support, side in zip(pad.supports, pad.loaded_sides, strict=True)
    )


def _stresses(pad: Pad, loads: Loads, support: int, c: float, d: float) -> Floats:
    """vEd (combination, perimeter) round a square of side c, by (6.48) and (6.51). Edges cut the perimeters."""
    a, point = _DISTANCES * d, loads.points[support]
    column = shapely.buffer(shapely.Point(point[:2]), c / 2, cap_style="square")
    within = shapely.buffer(column, a)
    u = shapely.length(shapely.intersection(shapely.boundary(within), pad.plan))
    outside = 1 - shapely.area(shapely.intersection(within, pad.plan)) / pad.plan.area
    force, moment = loads.on([support], point)
    V, M = np.abs(force[:, 2:]), np.hypot(moment[:, :1], moment[:, 1:2])
    W = 1.5 * c**2 + (2 + math.pi) * c * a + 4 * a**2
    return np.where(u > 0, (V * outside / np.maximum(u, TINY) + _MOMENT_SHARE * M / W) / d, 0)
