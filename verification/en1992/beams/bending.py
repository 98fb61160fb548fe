"""A beam's bending: the steel that each face requires, and the check of the bars that it has."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check, Step
from verification.en1992.beams.flexure import face_areas
from verification.en1992.context import Found, Situation
from verification.en1992.detailing import least_beam_steel
from verification.en1992.effects import Effects
from verification.en1992.members import RebarZone
from verification.en1992.resistance import resistance
from verification.en1992.terms import TINY, Terms, ratio, shown
from verification.en1992.web import ShearSection, web_of
from verification.sheets.units import GREATEST_UTILISATION

BOTTOM, TOP = 0, 1
"""The faces in tension under a sagging and a hogging moment, in the order of `stresses.DIRECTIONS`."""


@dataclass(frozen=True, eq=False)
class Demand:
    """What one zone requires. `areas` are (face, station, combination), and `least` is As,min of a tension face."""

    zone: RebarZone
    effects: Effects
    webs: tuple[ShearSection, ShearSection]
    areas: Floats
    least: float
    greatest: float


def demand(situation: Situation, zone: RebarZone, effects: Effects) -> Demand:
    """Sideways bending adds its steel to both faces, as bars in the corners."""
    section, strengths, values = zone.section, situation.strengths, situation.annex.beam
    webs = [web_of(section, zone.layout, direction, strengths, situation.annex.shear) for direction in range(4)]
    f_yd, (N, M_y, M_z) = zone.layout.f_yk / strengths.gamma_s, effects.loads
    sagging = face_areas(section, strengths, f_yd, BOTTOM, webs[BOTTOM].d, N, M_y)
    hogging = face_areas(section, strengths, f_yd, TOP, webs[TOP].d, N, -M_y)
    sideways, _ = face_areas(section, strengths, f_yd, 2, min(webs[2].d, webs[3].d), np.zeros(()), np.abs(M_z))
    areas = np.stack([np.maximum(sagging[0], hogging[1]), np.maximum(hogging[0], sagging[1])]) + sideways
    least = least_beam_steel(webs[BOTTOM].b_w, webs[BOTTOM].d, strengths.f_ck, zone.layout.f_yk, values)
    return Demand(zone, effects, (webs[BOTTOM], webs[TOP]), areas, least, values.greatest_ratio * section.A)


_REQUIRED = Step("A_s_req_mm2", "max({A_s_M_mm2}, {A_s_min_mm2})", "6.1, (9.1N)")
_BY_AREA = Step("utilisation", "{A_s_req_mm2} / {A_s_max_mm2}", "9.2.1.1(3)")
_BY_MOMENT = Step("utilisation", "{M_Ed_kNm} / {M_Rd_kNm}", "6.1")
_BY_SIDEWAYS = Step("utilisation", "{M_other_axis_kNm} / {M_Rd_other_axis_kNm}", "6.1")
_BY_FORCE = Step("utilisation", "{N_Ed_kN} / {N_Rd_kN}", "6.1")


def check_bending(situation: Situation, needs: Demand, whole_beam: Terms) -> Found:
    """Known bars by the section's N-My-Mz resistance; unknown ones by the area required over the greatest allowed."""
    effects, zone = needs.effects, needs.zone
    largest = needs.areas.max(axis=0)
    terms: Terms
    if situation.member.source:
        surface = resistance(zone.section, zone.layout, situation.strengths)
        loads = np.moveaxis(effects.loads, 0, -1)
        utilisation, index = surface.governing(loads.reshape(-1, 3))
        station, combination = divmod(index, largest.shape[1])
        along = surface.utilisation(loads[np.arange(len(loads)), largest.argmax(axis=1)])
        along[station] = utilisation
        N_Rd, M_y_Rd, M_z_Rd = loads[station, combination] / max(utilisation, TINY)
        terms = {"N_Rd_kN": N_Rd, "M_Rd_kNm": abs(M_y_Rd), "M_Rd_other_axis_kNm": abs(M_z_Rd)}
        result = _BY_MOMENT if M_y_Rd else _BY_SIDEWAYS if M_z_Rd else _BY_FORCE
        curve = surface.curve(BOTTOM if M_y_Rd >= 0 else TOP)
    else:
        station, combination = divmod(int(np.argmax(largest)), largest.shape[1])
        along = np.maximum(largest.max(axis=1), needs.least) / needs.greatest
        utilisation, terms, result, curve = ratio(along[station], 1), {}, _BY_AREA, None
    values = shown({**_at(situation, needs, station, combination), **terms, **whole_beam})
    utilisation, place = (
        min(utilisation, GREATEST_UTILISATION),
        (situation.names[combination], float(effects.x[station])),
    )
    check = Check("concrete.bending", "EN 1992-1-1 6.1", utilisation, *place, values, (_REQUIRED, result))
    profile = np.interp(situation.effects.x, effects.x, np.minimum(along, GREATEST_UTILISATION), left=0, right=0)
    return Found((check,), profile=profile, interaction=curve)


def _at(situation: Situation, needs: Demand, station: int, combination: int) -> Terms:
    N, M_y, M_z = needs.effects.loads[:, station, combination]
    web, required = needs.webs[BOTTOM if M_y >= 0 else TOP], needs.areas[:, station, combination].max()
    provided = {"A_s_mm2": web.A_sl, "bars": f"from the {situation.member.source}"} if situation.member.source else {}
    return {
        "M_Ed_kNm": abs(M_y),
        "tension_face": "bottom" if M_y >= 0 else "top",
        "M_other_axis_kNm": abs(M_z),
        "N_Ed_kN": N,
        "d_mm": web.d,
        "f_cd_MPa": situation.strengths.f_cd,
        "f_yd_MPa": needs.zone.layout.f_yk / situation.strengths.gamma_s,
        "A_s_M_mm2": required,
        "A_s_min_mm2": needs.least,
        "A_s_max_mm2": needs.greatest,
        "A_s_req_mm2": max(required, needs.least),
        **provided,
    }
