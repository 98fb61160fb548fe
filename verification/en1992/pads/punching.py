"""Whether a pad is thick enough not to punch, whatever rebars it has, EN 1992-1-1 6.4.4(2)."""

import math

import numpy as np
import shapely

from analysis.model.arrays import Floats
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.equations import shear as eq
from verification.en1992.numerics import TINY
from verification.en1992.pads.footings import Pad
from verification.en1992.pads.loads import PadLoads
from verification.sheets import givens
from verification.sheets.units import MM

_AXIS_DISTANCE_M = 0.06
"""From the underside to the mean level of the two layers of rebars. Kantava's choice."""
_DISTANCE_DEPTHS = np.linspace(0.25, 2, 8)
"""Of the control perimeters from the column, over d."""
_MOMENT_SHARE = 0.6
"""k of table 6.1, for a square column."""


def may_punch(pad: Pad, loads: PadLoads, annex: ConcreteAnnex) -> bool:
    """With vmin, which (6.50) allows with any rebars."""
    d = max(pad.depth - _AXIS_DISTANCE_M, MM)
    factor, depth, f_ck = givens(v_min_factor=annex.shear.v_min_factor, d_mm=d, f_ck_MPa=pad.f_ck)
    v_min = float(eq.v_min(factor, eq.k(depth), f_ck))
    return any(
        (_stresses(pad, loads, support, side, d) > 2 * v_min / _DISTANCE_DEPTHS).any()
        for support, side in zip(pad.supports, pad.loaded_sides, strict=True)
    )


def _stresses(pad: Pad, loads: PadLoads, support: int, c: float, d: float) -> Floats:
    """vEd (combination, perimeter) round a square of side c, by (6.48) and (6.51). Edges cut the perimeters."""
    a, point = _DISTANCE_DEPTHS * d, loads.points[support]
    column = shapely.buffer(shapely.Point(point[:2]), c / 2, cap_style="square")
    within = shapely.buffer(column, a)
    u = shapely.length(shapely.intersection(shapely.boundary(within), pad.plan))
    outside = 1 - shapely.area(shapely.intersection(within, pad.plan)) / pad.plan.area
    force, moment = loads.on([support], point)
    V, M = np.abs(force[:, 2:]), np.hypot(moment[:, :1], moment[:, 1:2])
    W = 1.5 * c**2 + (2 + math.pi) * c * a + 4 * a**2
    return np.where(u > 0, (V * outside / np.maximum(u, TINY) + _MOMENT_SHARE * M / W) / d, 0)
