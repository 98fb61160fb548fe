"""Anchor bolts and the base plate that they bend, EN 1993-1-8 6.2.2, 6.2.6.11 and 6.2.6.12."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from shapely import Point, Polygon
from shapely.ops import nearest_points

from analysis.model.arrays import Floats
from analysis.model.material import Material
from verification.joints.annex import JointsAnnex
from verification.joints.components import bolts
from verification.joints.components.bolts import BoltSize, Spacing, reach
from verification.joints.components.welds import ROOT_SHARE
from verification.joints.detail import Component, Plate, least_of
from verification.joints.tolerances import LEAST_LEVER_M
from verification.sheets import Term, given, givens, let, maximum, minimum
from verification.sheets.terms import PI, MPa, total

_CUT_THREAD = 0.85
"""3.6.1(3), since an anchor is often a bar with a thread cut on it."""


@dataclass(frozen=True)
class Anchors:
    """`positions` are in the column's y and z. `anchorage` is the stated resistance of each in the concrete."""

    size: BoltSize
    positions: tuple[tuple[float, float], ...]
    embedment: float = 0.0
    anchorage: float | None = None


class AnchorTension(NamedTuple):
    """An anchor with its half of a T-stub."""

    m: Term
    l_eff: Term
    component: Component


def _yield_lines(place: Floats, others: Floats, column: Polygon, plate: Polygon, throat: float) -> tuple[Term, Term]:
    """m and leff of one anchor, which bends the plate about the nearest face of the column."""
    outward = place - nearest_points(column, Point(place))[0].coords[0]
    distance = float(np.linalg.norm(outward))
    outward = outward / distance if distance else np.array([0.0, 1.0])
    rooms = []
    for sideways in (np.array([-outward[1], outward[0]]), np.array([outward[1], -outward[0]])):
        apart, behind = (others - place) @ sideways, (others - place) @ outward
        beside = apart[(apart > LEAST_LEVER_M) & (behind > -distance)]
        rooms.append(min([reach(plate, place, sideways), *(beside / 2)]))
    m, e_x = givens(m_mm=max(distance - ROOT_SHARE * throat, LEAST_LEVER_M), e_x_mm=reach(plate, place, outward))
    s_1, s_2 = givens(s_1_mm=rooms[0], s_2_mm=rooms[1])
    l_0 = let("l_0_mm", minimum(PI * m, 2 * m + 0.625 * e_x), "table 6.6")
    return m, let("l_eff_mm", minimum(l_0, s_1) + minimum(l_0, s_2), "table 6.6")


def tension_resistances(
    anchors: Anchors, column: Polygon, outline: Polygon, plate: Plate, throat: float, annex: JointsAnnex
) -> Iterator[AnchorTension]:
    """For each anchor, without prying as 6.2.6.11(2) has it."""
    t, f_y, gamma_M0 = givens(t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
    positions, F_t_Rd = np.array(anchors.positions), bolts.tension_resistance(anchors.size, annex)
    for place in positions:
        m, l_eff = _yield_lines(place, positions, column, outline, throat)
        F_pl = let("F_pl_kN", l_eff * t**2 * f_y / (4 * gamma_M0 * m), "table 6.2")
        modes = {"base plate in bending": F_pl, "anchors in tension": _CUT_THREAD * F_t_Rd}
        if anchors.anchorage:
            modes["anchorage in the concrete"] = given("F_c_Rd_kN", anchors.anchorage)
        yield AnchorTension(m, l_eff, least_of("F_Rd_kN", modes, "6.2.6.12"))


def coefficients(size: BoltSize, row: list[AnchorTension], plate: Plate) -> tuple[Term, Term]:
    """k15 and k16 without prying, for a row of anchors. Table 6.11 gives them for a pair."""
    t, d, A_s, n_b = givens(t_mm=plate.t, d_mm=size.d, A_s_mm2=size.area, n_b=len(row))
    each = (anchor.l_eff.tagged(f"a{n}") * (t / anchor.m.tagged(f"a{n}")) ** 3 for n, anchor in enumerate(row, 1))
    k_15 = let("k_15_mm", 0.425 * total(*each) / 2, "table 6.11")
    return k_15, let("k_16_mm", n_b * A_s / size.elongation_length(8 * d + t), "table 6.11")


def _spacing(anchors: Anchors, outline: Polygon) -> Spacing:
    edge = min(outline.exterior.distance(Point(place)) for place in anchors.positions)
    return Spacing(edge, edge, min((math.dist(*pair) for pair in combinations(anchors.positions, 2)), default=math.inf))


def too_close(anchors: Anchors, outline: Polygon) -> bool:
    """Table 3.3 with the normal hole, since an anchor's oversize hole is covered by a plate washer."""
    spacing, hole = _spacing(anchors, outline), anchors.size.normal_hole
    return spacing.e1 < bolts.LEAST_EDGE * hole or spacing.p1 < bolts.LEAST_PITCH * hole


def shear_resistance_of(anchors: Anchors, plate: Plate, outline: Polygon, annex: JointsAnnex) -> Term:
    """The smaller of an anchor's bearing on the plate and (6.2), which holds for fyb from 235 to 640 MPa."""
    size = anchors.size
    F_b_Rd = bolts.bearing_resistance(BoltSize(size.d, size.grade), plate, _spacing(anchors, outline), annex)
    f_ub, A_s, gamma_M2 = givens(f_ub_MPa=size.fub, A_s_mm2=size.area, gamma_M2=annex.gamma_M2)
    f_yb = let("f_yb", minimum(maximum(given("f_y_anchor_MPa", size.fyb) / MPa(1), 235), 640))
    alpha_bc = let("alpha_bc", 0.44 - 0.0003 * f_yb, "6.2.2(7)")
    return let("F_vb_Rd_kN", minimum(F_b_Rd, alpha_bc * f_ub * A_s / gamma_M2), "(6.2)")


def unverified_bond(anchors: Anchors, pull: float, concrete: Material, annex: JointsAnnex) -> tuple[str, ...]:
    """A plain bar's bond, taken as fctd of EN 1992-1-1 table 3.1 and (3.16). A head or a hook is not counted."""
    bond = 0.7 * 0.3e6 * min(concrete.strength / 1e6, 50) ** (2 / 3) / annex.gamma_c
    if anchors.anchorage or pull <= math.pi * anchors.size.d * anchors.embedment * bond:
        return ()
    return ("The tension in the anchors exceeds their bond resistance; give their anchorage_kN in a [[connection]].",)
