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
from verification.joints.sheet import JointLoading, Sheet
from verification.joints.tolerances import FAR_M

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
_OVERSIZE_FACTOR = 0.8
_HOLE_TOLERANCE = 1.1e-3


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
        return self.d0 > self.normal_hole + _HOLE_TOLERANCE

    @property
    def head_and_nut(self) -> float:
        """What a bolt's length in tension adds to its grip: half the heights of an ISO head and nut, and a washer."""
        return 0.9 * self.d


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
    return FAR_M if crossings.is_empty else max(crossings.distance(Point(start)), _HOLE_TOLERANCE)


def tension_resistance(bolt: BoltSize, annex: JointsAnnex) -> Sheet:
    sheet = Sheet("bolts in tension").given(f_ub_MPa=bolt.fub, A_s_mm2=bolt.area, gamma_M2=annex.gamma_M2)
    formula = "0.9 · {f_ub_MPa} · {A_s_mm2} / {gamma_M2}"
    sheet.let("F_t_Rd_kN", 0.9 * bolt.fub * bolt.area / annex.gamma_M2, formula, "table 3.4")
    return sheet


def shear_resistance(bolt: BoltSize, annex: JointsAnnex) -> Sheet:
    """For one shear plane, taken through the thread."""
    alpha = GRADES[bolt.grade][2]
    sheet = Sheet("bolts in shear").given(alpha_v=alpha, f_ub_MPa=bolt.fub, A_s_mm2=bolt.area, gamma_M2=annex.gamma_M2)
    formula = "{alpha_v} · {f_ub_MPa} · {A_s_mm2} / {gamma_M2}"
    sheet.let("F_v_Rd_kN", alpha * bolt.fub * bolt.area / annex.gamma_M2, formula, "table 3.4")
    return sheet


def bearing_resistance(bolt: BoltSize, plate: Plate, at: Spacing, annex: JointsAnnex, *, lone: bool = False) -> Sheet:
    """For the weakest bolt of a group. `lone` is a single lap with one row of bolts, 3.6.1(10)."""
    d0 = bolt.d0
    sheet = Sheet("bearing").given(d_mm=bolt.d, d_0_mm=d0, t_mm=plate.t, f_u_MPa=plate.fu, f_ub_MPa=bolt.fub)
    sheet.given(e_1_mm=at.e1, e_2_mm=at.e2, gamma_M2=annex.gamma_M2)
    along, across = "", ""
    if math.isfinite(at.p1):
        sheet.given(p_1_mm=at.p1)
        along = "{p_1_mm} / (3 · {d_0_mm}) - 0.25, "
    if math.isfinite(at.p2):
        sheet.given(p_2_mm=at.p2)
        across = "1.4 · {p_2_mm} / {d_0_mm} - 1.7, "
    # The floors keep a resistance positive where the spacing rules, which have a check of their own, are broken.
    k1 = max(min(2.8 * at.e2 / d0 - 1.7, 1.4 * at.p2 / d0 - 1.7, 2.5), 0.1)
    sheet.let("k_1", k1, "max(min(2.8 · {e_2_mm} / {d_0_mm} - 1.7, " + across + "2.5), 0.1)", "table 3.4")
    alpha = max(min(at.e1 / (3 * d0), at.p1 / (3 * d0) - 0.25, bolt.fub / plate.fu, 1), 0.1)
    formula = "max(min({e_1_mm} / (3 · {d_0_mm}), " + along + "{f_ub_MPa} / {f_u_MPa}, 1), 0.1)"
    sheet.let("alpha_b", alpha, formula, "table 3.4")
    factor, written = (
        (min(k1 * alpha, 1.5), "min({k_1} · {alpha_b}, 1.5)") if lone else (k1 * alpha, "{k_1} · {alpha_b}")
    )
    if bolt.oversize:
        factor, written = _OVERSIZE_FACTOR * factor, f"{_OVERSIZE_FACTOR} · {written}"
    formula = written + " · {f_u_MPa} · {d_mm} · {t_mm} / {gamma_M2}"
    sheet.let("F_b_Rd_kN", factor * plate.fu * bolt.d * plate.t / annex.gamma_M2, formula, "table 3.4")
    return sheet


def spacing_check(bolt: BoltSize, spacings: list[Spacing], loading: JointLoading) -> Check:
    """The least edge distances and pitches of table 3.3."""
    edge = max(min(min(at.e1, at.e2) for at in spacings), bolt.d0 / 10)
    sheet = Sheet().given(d_0_mm=bolt.d0, e_mm=edge)
    ratios = {f"{LEAST_EDGE} · {{d_0_mm}} / {{e_mm}}": LEAST_EDGE * bolt.d0 / edge}
    for key, least, pitch in (("p_1_mm", LEAST_PITCH, spacings[0].p1), ("p_2_mm", _LEAST_GAUGE, spacings[0].p2)):
        if math.isfinite(pitch):
            sheet.given(**{key: pitch})
            ratios[f"{least} · {{d_0_mm}} / {{{key}}}"] = least * bolt.d0 / pitch
    formula = f"max({', '.join(ratios)})" if len(ratios) > 1 else next(iter(ratios))
    return sheet.rule("spacing", "table 3.3", max(ratios.values()), formula, loading)
