"""Single bolts, by EN 1993-1-8 tables 3.3 and 3.4."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from shapely import LineString, Point, Polygon

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.detail import Plate, millimetres
from verification.joints.loading import JointLoading
from verification.joints.tolerances import FAR_M
from verification.sheets import Term, found, given, givens, let, maximum, minimum

GRADES = {
    "4.6": (240e6, 400e6, 0.6),
    "4.8": (320e6, 400e6, 0.5),
    "5.6": (300e6, 500e6, 0.6),
    "5.8": (400e6, 500e6, 0.5),
    "6.8": (480e6, 600e6, 0.5),
    "8.8": (640e6, 800e6, 0.6),
    "10.9": (900e6, 1000e6, 0.5),
    "A307": (248e6, 414e6, 0.6),
    "A325": (558e6, 724e6, 0.6),
    "A490": (896e6, 1034e6, 0.5),
    "B500": (500e6, 550e6, 0.5),
    "S235": (235e6, 360e6, 0.6),
    "S355": (355e6, 490e6, 0.6),
}
"""fyb, fub and αv through the thread. The last three are bars from which anchors are made."""

_DIAMETERS = (6e-3, 8e-3, 10e-3, 12e-3, 14e-3, 16e-3, 18e-3, 22e-3, 24e-3, 27e-3, 30e-3, 33e-3, 36e-3, 39e-3, 64e-3)
_PITCHES = (1e-3, 1.25e-3, 1.5e-3, 1.75e-3, 2e-3, 2e-3, 2.5e-3, 2.5e-3, 3e-3, 3e-3, 3.5e-3, 3.5e-3, 4e-3, 4e-3, 6e-3)
"""The coarse threads of ISO 261."""
LEAST_EDGE, LEAST_PITCH, _LEAST_GAUGE = 1.2, 2.2, 2.4
"""In holes: table 3.3."""
_HOLE_TOLERANCE_M = 1.1e-3
"""A hole up to this much over the normal one is normal: detailers give M12 and M14 a clearance of 2 mm, 3.6.1(5)."""
_LEAST_EDGE_M = 1.1e-3
"""Keeps an edge distance positive where a bolt is drawn on the edge. The spacing rules report such a bolt."""
_LEAST_BEARING_FACTOR, _LEAST_EDGE_HOLES = 0.1, 0.1
"""Keep k1, αb and e/d0 positive where the spacing rules are broken."""


@dataclass(frozen=True)
class BoltSize:
    """`hole` is the diameter of the holes, where the model gives it; `points` is a nut's width across them over d."""

    d: float
    grade: str
    hole: float | None = None
    points: float = 1.65

    @property
    def name(self) -> str:
        return f"M{millimetres(self.d)} {self.grade}"

    @property
    def fyb(self) -> float:
        return GRADES[self.grade][0]

    @property
    def fub(self) -> float:
        return GRADES[self.grade][1]

    @property
    def area(self) -> float:
        """The tensile stress area, ISO 898-1."""
        return math.pi / 4 * (self.d - 0.9382 * float(np.interp(self.d, _DIAMETERS, _PITCHES))) ** 2

    @property
    def normal_hole(self) -> float:
        """EN 1090-2 table 11."""
        return self.d + (1e-3 if self.d < 15e-3 else 2e-3 if self.d < 26e-3 else 3e-3)

    @property
    def d0(self) -> float:
        return self.hole or self.normal_hole

    @property
    def oversize(self) -> bool:
        return self.d0 > self.normal_hole + _HOLE_TOLERANCE_M

    def elongation_length(self, grip: Term) -> Term:
        """Lb adds to the grip half the heights of an ISO head and nut, and a washer."""
        return let("L_b_mm", grip + 0.9 * given("d_mm", self.d), "table 6.11")


@dataclass(frozen=True)
class Spacing:
    """The least distances of a group's bolts: 1 along the force, 2 across it. A lone row has an infinite pitch."""

    e1: float
    e2: float
    p1: float = math.inf
    p2: float = math.inf

    @property
    def turned(self) -> "Spacing":
        return Spacing(self.e2, self.e1, self.p2, self.p1)


def least_pitch(positions: tuple[float, ...]) -> float:
    return min((upper - lower for lower, upper in pairwise(sorted(positions))), default=math.inf)


def reach(outline: Polygon, start: Floats, direction: Floats) -> float:
    """The distance from a bolt to the edge of its plate in one direction, up to FAR_M."""
    crossings = LineString([start, start + FAR_M * direction]).intersection(outline.exterior)
    return FAR_M if crossings.is_empty else max(crossings.distance(Point(start)), _LEAST_EDGE_M)


def tension_resistance(bolt: BoltSize, annex: JointsAnnex) -> Term:
    f_ub, A_s, gamma_M2 = givens(f_ub_MPa=bolt.fub, A_s_mm2=bolt.area, gamma_M2=annex.gamma_M2)
    return let("F_t_Rd_kN", 0.9 * f_ub * A_s / gamma_M2, "table 3.4")


def shear_resistance(bolt: BoltSize, annex: JointsAnnex) -> Term:
    """For one shear plane, taken through the thread."""
    f_ub, A_s, gamma_M2 = givens(f_ub_MPa=bolt.fub, A_s_mm2=bolt.area, gamma_M2=annex.gamma_M2)
    alpha_v = found("alpha_v", GRADES[bolt.grade][2], "from the grade", "table 3.4")
    return let("F_v_Rd_kN", alpha_v * f_ub * A_s / gamma_M2, "table 3.4")


def bearing_resistance(bolt: BoltSize, plate: Plate, at: Spacing, annex: JointsAnnex, *, lone: bool = False) -> Term:
    """For the weakest bolt of a group. `lone` is a single lap with one row of bolts, 3.6.1(10)."""
    d, d_0, f_ub = givens(d_mm=bolt.d, d_0_mm=bolt.d0, f_ub_MPa=bolt.fub)
    t, f_u, gamma_M2 = givens(t_mm=plate.t, f_u_MPa=plate.fu, gamma_M2=annex.gamma_M2)
    e_1, e_2, p_1, p_2 = givens(e_1_mm=at.e1, e_2_mm=at.e2, p_1_mm=at.p1, p_2_mm=at.p2)
    inner = [1.4 * p_2 / d_0 - 1.7] if p_2 < math.inf else []
    k_1 = let("k_1", maximum(minimum(2.8 * e_2 / d_0 - 1.7, *inner, 2.5), _LEAST_BEARING_FACTOR), "table 3.4")
    inner = [p_1 / (3 * d_0) - 0.25] if p_1 < math.inf else []
    least = minimum(e_1 / (3 * d_0), *inner, f_ub / f_u, 1)
    alpha_b = let("alpha_b", maximum(least, _LEAST_BEARING_FACTOR), "table 3.4")
    factor = minimum(k_1 * alpha_b, 1.5) if lone else k_1 * alpha_b
    return let("F_b_Rd_kN", (0.8 * factor if bolt.oversize else factor) * f_u * d * t / gamma_M2, "table 3.4")


def spacing_check(bolt: BoltSize, spacings: list[Spacing], loading: JointLoading) -> Check:
    """The least edge distances and pitches of table 3.3."""
    edge = max(min(min(at.e1, at.e2) for at in spacings), _LEAST_EDGE_HOLES * bolt.d0)
    d_0, e, p_1, p_2 = givens(d_0_mm=bolt.d0, e_mm=edge, p_1_mm=spacings[0].p1, p_2_mm=spacings[0].p2)
    rules = (LEAST_EDGE, e), (LEAST_PITCH, p_1), (_LEAST_GAUGE, p_2)
    ratios = [least * d_0 / distance for least, distance in rules if distance < math.inf]
    return loading.detailing_check("spacing", "table 3.3", maximum(*ratios) if len(ratios) > 1 else ratios[0])
