"""Anchor bolts and the base plate that they bend, EN 1993-1-8 6.2.2, 6.2.6.11 and 6.2.6.12."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from shapely import Point, Polygon
from shapely.ops import nearest_points

from analysis.model.arrays import Floats
from analysis.model.material import Material
from verification.joints.annex import JointsAnnex
from verification.joints.components.bolts import (
    LEAST_EDGE,
    LEAST_PITCH,
    BoltSize,
    Spacing,
    bearing_resistance,
    reach,
    tension_resistance,
)
from verification.joints.components.welds import ROOT_SHARE
from verification.joints.detail import Plate
from verification.joints.sheet import Sheet

_CUT_THREAD = 0.85
"""3.6.1(3), since an anchor is often a bar with a thread cut on it."""
_FREE_LENGTH = 8.0
"""In diameters: how much of an anchor stretches inside the concrete, table 6.11."""
_LEAST_LEVER = 5e-3
_STRENGTHS_IN_SHEAR = (235e6, 640e6)


@dataclass(frozen=True)
class Anchors:
    """`positions` are in the column's y and z. `anchorage` is the stated resistance of each in the concrete."""

    size: BoltSize
    positions: tuple[tuple[float, float], ...]
    embedment: float = 0.0
    anchorage: float | None = None


def _yield_lines(place: Floats, others: Floats, column: Polygon, plate: Polygon, throat: float) -> Sheet:
    """The patterns of table 6.6 for one anchor, which bends the plate about the nearest face of the column."""
    outward = place - nearest_points(column, Point(place))[0].coords[0]
    distance = float(np.linalg.norm(outward))
    outward = outward / distance if distance else np.array([0.0, 1.0])
    m, edge = max(distance - ROOT_SHARE * throat, _LEAST_LEVER), reach(plate, place, outward)
    rooms = []
    for sideways in (np.array([-outward[1], outward[0]]), np.array([outward[1], -outward[0]])):
        apart, behind = (others - place) @ sideways, (others - place) @ outward
        beside = apart[(apart > _LEAST_LEVER) & (behind > -distance)]
        rooms.append(min([reach(plate, place, sideways), *(beside / 2)]))
    sheet = Sheet().given(m_mm=m, e_x_mm=edge, s_1_mm=rooms[0], s_2_mm=rooms[1])
    formula = "min(π · {m_mm}, 2 · {m_mm} + 0.625 · {e_x_mm})"
    half = sheet.let("l_0_mm", min(math.pi * m, 2 * m + 0.625 * edge), formula, "table 6.6")
    formula = "min({l_0_mm}, {s_1_mm}) + min({l_0_mm}, {s_2_mm})"
    sheet.let("l_eff_mm", sum(min(half, room) for room in rooms), formula, "table 6.6")
    return sheet


def tension_resistances(
    anchors: Anchors, column: Polygon, outline: Polygon, plate: Plate, throat: float, annex: JointsAnnex
) -> tuple[Sheet, ...]:
    """For each anchor, without prying as 6.2.6.11(2) has it. The title names what governs."""
    positions, bolt, sheets = np.array(anchors.positions), tension_resistance(anchors.size, annex), []
    for place in positions:
        sheet = _yield_lines(place, positions, column, outline, throat)
        bending = sheet.result * plate.t**2 * plate.fy / (4 * annex.gamma_M0 * float(sheet.values["m_mm"]))
        sheet.given(t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
        sheet.let("F_pl_kN", bending, "{l_eff_mm} · {t_mm}² · {f_y_MPa} / (4 · {gamma_M0} · {m_mm})", "table 6.2")
        limits = {"base plate in bending": bending, "anchors in tension": _CUT_THREAD * bolt.result}
        formula = f"{{F_pl_kN}}, {_CUT_THREAD} · {sheet.include(bolt)}"
        if anchors.anchorage:
            sheet.given(F_c_Rd_kN=anchors.anchorage)
            limits["anchorage in the concrete"], formula = anchors.anchorage, formula + ", {F_c_Rd_kN}"
        sheet.title = min(limits, key=limits.__getitem__)
        sheet.let("F_Rd_kN", limits[sheet.title], f"min({formula})", "6.2.6.12")
        sheets.append(sheet)
    return tuple(sheets)


def coefficients(anchors: Anchors, row: list[Sheet], plate: Plate) -> tuple[float, float]:
    """k15 and k16 without prying, from the sheets of a row's anchors. Table 6.11 gives them for a pair."""
    size = anchors.size
    bending = sum(float(sheet.values["l_eff_mm"]) * (plate.t / float(sheet.values["m_mm"])) ** 3 for sheet in row)
    length = _FREE_LENGTH * size.d + plate.t + size.head_and_nut
    return 0.425 * bending / 2, len(row) * size.area / length


def _spacing(anchors: Anchors, outline: Polygon) -> Spacing:
    edge = min(outline.exterior.distance(Point(place)) for place in anchors.positions)
    return Spacing(edge, edge, min((math.dist(*pair) for pair in combinations(anchors.positions, 2)), default=math.inf))


def too_close(anchors: Anchors, outline: Polygon) -> bool:
    """Table 3.3 with the normal hole, since an anchor's oversize hole is covered by a plate washer."""
    spacing, hole = _spacing(anchors, outline), anchors.size.normal_hole
    return spacing.e1 < LEAST_EDGE * hole or spacing.p1 < LEAST_PITCH * hole


def shear_resistance_of(anchors: Anchors, plate: Plate, outline: Polygon, annex: JointsAnnex) -> Sheet:
    """The smaller of an anchor's bearing on the plate and (6.2), 6.2.2(7)."""
    size, sheet = anchors.size, Sheet()
    bearing = bearing_resistance(BoltSize(size.d, size.grade), plate, _spacing(anchors, outline), annex)
    written = sheet.include(bearing)
    strength = float(np.clip(size.fyb, *_STRENGTHS_IN_SHEAR))
    sheet.given(f_yb=strength / 1e6, A_s_mm2=size.area)
    alpha = sheet.let("alpha_bc", 0.44 - 0.0003 * strength / 1e6, "0.44 - 0.0003 · {f_yb}", "6.2.2(7)")
    formula = f"min({written}, {{alpha_bc}} · {{f_ub_MPa}} · {{A_s_mm2}} / {{gamma_M2}})"
    sheet.let("F_vb_Rd_kN", min(bearing.result, alpha * size.fub * size.area / annex.gamma_M2), formula, "(6.2)")
    return sheet


def bond_gaps(anchors: Anchors, pull: float, concrete: Material, annex: JointsAnnex) -> tuple[str, ...]:
    """A plain bar's bond, taken as fctd, is the least that holds an anchor; a head or a hook is not seen."""
    bond = 0.7 * 0.3e6 * min(concrete.strength / 1e6, 50) ** (2 / 3) / annex.gamma_c
    if anchors.anchorage or pull <= math.pi * anchors.size.d * anchors.embedment * bond:
        return ()
    return ("The anchors pull harder than bond alone holds; give their anchorage_kN in a [[connection]].",)
