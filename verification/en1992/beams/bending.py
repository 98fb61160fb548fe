"""A beam's bending: the steel that each face requires, and the check of the rebars that it has."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.beams.flexure import face_areas
from verification.en1992.effects import Effects
from verification.en1992.equations.detailing import A_s_max, A_s_min_beam
from verification.en1992.equations.section import A_s_req, by_resistance
from verification.en1992.members import RebarZone
from verification.en1992.outcomes import CheckedCase, MemberChecks
from verification.en1992.resistance import resistance
from verification.en1992.shear_section import ShearSection, shear_sections
from verification.en1992.situations import Situation
from verification.sheets import Sheet, Term, found, given, givens, let
from verification.sheets.units import GREATEST_UTILISATION

BOTTOM, TOP = 0, 1
"""The faces in tension under a sagging and a hogging moment, in the order of `stresses.DIRECTIONS`."""


@dataclass(frozen=True, eq=False)
class RequiredSteel:
    """What one zone requires. `areas` are (face, station, combination), and each face has its own As,min."""

    zone: RebarZone
    effects: Effects
    webs: tuple[ShearSection, ...]
    areas: Floats
    f_yd: Term
    A_s_min: list[Term]
    A_s_max: Term

    def A_s_req(self, face: int, area: float) -> Term:
        return A_s_req(area, self.A_s_min[face], self.webs[BOTTOM].strengths.f_cd, self.f_yd)


def required_steel(situation: Situation, zone: RebarZone, effects: Effects) -> RequiredSteel:
    """Curtailed rebars carry the moments up to al away, 9.2.1.3(2). Sideways bending adds its steel to both faces."""
    section, strengths, annex = zone.section, situation.strengths, situation.annex
    webs, f_yd = shear_sections(section, zone.layout, strengths, annex.shear), strengths.f_yd(zone.layout.f_yk)
    d = [float(web.d) for web in webs]
    a_l = max(max(float(web.z) * annex.shear.cot_theta_max / 2, float(web.d)) for web in webs[:2])
    shift = a_l if len(situation.member.bar.line.profile) == 1 else 0.0
    effects = effects.between(zone.start - shift, zone.end + shift)
    N, M_y, M_z = effects.loads
    sagging = face_areas(section, strengths, float(f_yd), BOTTOM, d[BOTTOM], N, M_y)
    hogging = face_areas(section, strengths, float(f_yd), TOP, d[TOP], N, -M_y)
    sideways, _ = face_areas(section, strengths, float(f_yd), 2, min(d[2:]), np.zeros(()), np.abs(M_z))
    areas = np.stack([np.maximum(sagging[0], hogging[1]), np.maximum(hogging[0], sagging[1])]) + sideways
    f_yk, *depths = givens(f_yk_MPa=zone.layout.f_yk, d_bottom_mm=d[BOTTOM], d_top_mm=d[TOP])
    b_t = [_b_t(section, face, webs[face].b_w) for face in (BOTTOM, TOP)]
    A_s_min = [A_s_min_beam(strengths.f_ctm, f_yk, b_t[face], depths[face], annex.beam) for face in (BOTTOM, TOP)]
    return RequiredSteel(zone, effects, webs[:2], areas, f_yd, A_s_min, A_s_max(webs[BOTTOM].A_c, annex.beam))


def _b_t(section: Section, face: int, b_w: Term) -> Term:
    method = "from the uncracked section, as the mean width of its tension zone, and at least {}"
    return found("b_t_mm", max(_tension_width(section, face), float(b_w)), method, "9.2.1.1(1)", b_w)


@lru_cache(maxsize=2048)
def _tension_width(section: Section, face: int) -> float:
    """From the centroid to this face. A compressed flange that reaches past the centroid does not count."""
    left, bottom, right, top = section.outline.bounds
    centroid, edge = section.outline.centroid.y, bottom if face == BOTTOM else top
    left, _, right, _ = section.outline.intersection(shapely.box(left, (centroid + edge) / 2, right, edge)).bounds
    return float(section.outline.intersection(shapely.box(left, centroid, right, edge)).area / abs(edge - centroid))


def check_bending(situation: Situation, needs: RequiredSteel, *whole_beam: Term) -> MemberChecks:
    """Known rebars by the section's N-My-Mz resistance; unknown ones by the area required over the greatest allowed."""
    effects, largest = needs.effects, needs.areas.max(axis=0)
    if situation.member.rebar_source:
        surface = resistance(needs.zone.section, needs.zone.layout, situation.strengths)
        loads = np.moveaxis(effects.loads, 0, -1)
        utilisation, index = surface.governing(loads.reshape(-1, 3))
        case = divmod(index, largest.shape[1])
        along = surface.utilisation(loads[np.arange(len(loads)), largest.argmax(axis=1)])
        along[case[0]], curve = utilisation, surface.curve(BOTTOM if loads[case][1] >= 0 else TOP)
    else:
        case, curve = divmod(int(np.argmax(largest)), largest.shape[1]), None
        least = np.where(effects.loads[1] >= 0, float(needs.A_s_min[BOTTOM]), float(needs.A_s_min[TOP]))
        along = np.maximum(largest, least).max(axis=1) / float(needs.A_s_max)
    ratio = _utilisation(situation, needs, case, float(along[case[0]])).beside(*whole_beam)
    sheet = Sheet("concrete.bending", "EN 1992-1-1 6.1", ratio)
    check = CheckedCase(sheet, situation.names[case[1]], float(effects.x[case[0]]))
    profile = np.interp(situation.effects.x, effects.x, np.minimum(along, GREATEST_UTILISATION), left=0, right=0)
    return MemberChecks((check,), profile=profile, interaction=curve)


def _utilisation(situation: Situation, needs: RequiredSteel, case: tuple[int, int], of_section: float) -> Term:
    N, M_y, M_z = needs.effects.loads[:, *case]
    face = BOTTOM if M_y >= 0 else TOP
    web, required = needs.webs[face], needs.A_s_req(face, needs.areas[:, *case].max())
    N_Ed, M_Ed, M_other = givens(N_Ed_kN=N, M_Ed_kNm=abs(M_y), M_other_axis_kNm=abs(M_z))
    if source := situation.member.rebar_source:
        ratio = by_resistance(of_section, N_Ed, M_Ed, M_other, situation.strengths.f_cd, needs.f_yd)
        ratio = ratio.beside(*givens(A_s_mm2=web.A_sl.value, bars=f"from the {source}"))
    else:
        ratio = let("utilisation", required / needs.A_s_max, "9.2.1.1(3)")
    in_tension = given("tension_face", ("bottom", "top")[face])
    return ratio.beside(M_Ed, in_tension, M_other, N_Ed, web.d, required, needs.A_s_max)
