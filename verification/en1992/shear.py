"""The check of shear (6.2) and of the torque that would crack the section (6.3.2(5)), for beams and columns alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely import Polygon

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992 import notes
from verification.en1992.effects import Effects
from verification.en1992.equations import shear as eq
from verification.en1992.members import RebarZone
from verification.en1992.numerics import at, nonzero
from verification.en1992.outcomes import CheckedCase, MemberChecks, assuming, combined
from verification.en1992.shear_section import ShearSection, shear_sections
from verification.en1992.situations import Situation
from verification.sheets import Sheet, Term, found, given, givens, let, sqrt, where

_LEAST_RESISTANCE = given("V_Rd_least_kN", 1.0)
"""One newton. It keeps the utilisation finite where tension leaves the concrete no resistance."""
_NEGLIGIBLE_TORQUE_SHARE = 0.1
"""Of the cracking torque. A smaller torque is ignored. Kantava's choice."""
_NO_MOMENT_SHARE = 0.01
"""Of the largest moment. Below it, as at a hinge, the bottom rebars are the tension steel. Kantava's choice."""


@dataclass(frozen=True, eq=False)
class ShearLength:
    """A part of a zone. `at_faces` has the shear for VRd,max, and `effects` that for VRd,s and VRd,c.

    In a `short` one the load goes straight to the supports, so it does not fail as a beam would.
    """

    zone: RebarZone
    effects: Effects
    at_faces: Effects
    short: bool = False


def check_shear(situation: Situation, lengths: Sequence[ShearLength]) -> MemberChecks:
    """Shear along both axes together, as the root of the sum of their squares."""
    parts = []
    for length in lengths:
        webs = shear_sections(length.zone.section, length.zone.layout, situation.strengths, situation.annex.shear)
        result = MemberChecks((_crushing(situation, length, webs),))
        if situation.member.rebar_source:
            result = _with_rebars(situation, length, webs, result)
        exceeded = length.short and result.checks[0].utilisation > 1
        parts.append(MemberChecks(unverified=(notes.SHORT_SHEAR,)) if exceeded else result)
    return combined(parts)


def _shares(shears: Floats, resistances: Sequence[Term]) -> Floats:
    """The squares of VEd over VRd, (axis, station, combination)."""
    least = float(_LEAST_RESISTANCE)
    return np.stack([(V / np.maximum(V_Rd.array, least)) ** 2 for V, V_Rd in zip(shears, resistances, strict=True)])


def _worst(shares: Floats) -> tuple[int, tuple[int, int]]:
    """The axis that is used more, at the station and combination where the two together are used the most."""
    station, combination = divmod(int(np.argmax(shares[0] + shares[1])), shares.shape[2])
    return int(np.argmax(shares[:, station, combination])), (station, combination)


def _both_axes(shears: Floats, resistances: Sequence[Term], axis: int, case: tuple[int, int]) -> Term:
    """VEd over VRd, with the working of one `axis`."""
    V_Ed, V_other = givens(V_Ed_kN=abs(shears[axis][case]), V_Ed_other_axis_kN=abs(shears[1 - axis][case]))
    method = f"by the same equations, along {'yz'[axis]}"
    V_Rd_other = found("V_Rd_other_axis_kN", at(resistances[1 - axis], case), method)
    other = let("other_axis", V_other / nonzero(V_Rd_other, _LEAST_RESISTANCE))
    ratio = sqrt((V_Ed / nonzero(resistances[axis], _LEAST_RESISTANCE)) ** 2 + other**2)
    return ratio.beside(given("along", "zy"[axis]))


def _shear_case(situation: Situation, x: Floats, ratio: Term, case: tuple[int, int]) -> CheckedCase:
    sheet = Sheet("concrete.shear", "EN 1992-1-1 6.2", let("utilisation", ratio, "6.2.1"))
    return CheckedCase(sheet, situation.names[case[1]], float(x[case[0]]), case)


def _crushing(situation: Situation, length: ShearLength, webs: Sequence[ShearSection]) -> CheckedCase:
    """The most that any links could carry, and the links required."""
    webs = [min(pair, key=lambda web: float(web.d)) for pair in (webs[:2], webs[2:])]
    shears, resistances = length.at_faces.shears, [let("V_Rd_kN", web.greatest_resistance) for web in webs]
    axis, case = _worst(_shares(shears, resistances))
    V_Ed, V_links = givens(V_Ed_kN=abs(shears[axis][case]), V_links_kN=np.abs(length.effects.shears[axis]).max())
    web, f_ywd = webs[axis], situation.strengths.f_ywd(length.zone.layout.f_yk)
    cot_theta = eq.cot_theta_flattest(V_Ed, web.greatest_resistance, web.cot_theta_max)
    ratio = _both_axes(shears, resistances, axis, case).beside(eq.A_sw_req(V_links, web.z, f_ywd, cot_theta))
    return _shear_case(situation, length.at_faces.x, ratio, case)


def _with_rebars(
    situation: Situation, length: ShearLength, webs: Sequence[ShearSection], crushing: MemberChecks
) -> MemberChecks:
    """The concrete with its longitudinal rebars, and the links if they are known."""
    effects, links = length.effects, situation.member.links
    V_Rd_c, V_Rd = [web.V_Rd_c(effects.loads[0]) for web in webs], []
    for direction, (web, concrete) in enumerate(zip(webs, V_Rd_c, strict=True)):
        if links:
            A_sw = given("A_sw_mm2_m", links.area_per_metre(direction // 2, effects.x[:, None], float(web.z)))
            V_Rd.append(web.V_Rd(concrete, A_sw, situation.strengths.f_ywd(links.f_yk)))
        else:
            V_Rd.append(let("V_Rd_kN", concrete, "6.2.1(3)").beside(web.z, web.nu))
    negative = effects.loads[1:] < -_NO_MOMENT_SHARE * np.abs(effects.loads[1:]).max()
    V_Rd_c, V_Rd = ([where(negative[k], by[2 * k + 1], by[2 * k]) for k in (0, 1)] for by in (V_Rd_c, V_Rd))
    axis, case = _worst(_shares(effects.shears, V_Rd))
    check = _shear_case(situation, effects.x, _both_axes(effects.shears, V_Rd, axis, case), case)
    if check.utilisation > 1 and not links:
        return MemberChecks(crushing.checks, (notes.NO_LINKS,))
    shear = MemberChecks((check,), assumed=assuming(links=not links))
    return combined([shear, crushing, _torsion(situation, length, V_Rd_c)])


@lru_cache(maxsize=1024)
def _thin_walled(section: Section) -> tuple[Term, Term]:
    """Ak and tef of the closed section that stands for this one, 6.3.2(1)."""
    solid = Polygon(section.outline.exterior)
    t_ef = eq.t_ef(*givens(A_mm2=solid.area, u_mm=solid.length, A_c_mm2=section.A, u_c_mm=section.outline.length))
    area = solid.buffer(-float(t_ef) / 2, join_style="mitre").area
    return found("A_k_mm2", area, "from the outline, moved in by half of {}", "figure 6.11", t_ef), t_ef


def _torsion(situation: Situation, length: ShearLength, V_Rd_c: Sequence[Term]) -> MemberChecks:
    """A torque that cracks the section fails nothing: it may vanish as it cracks, or be carried by its own rebars."""
    effects, T_Rd_c = length.effects, eq.T_Rd_c(*_thin_walled(length.zone.section), situation.strengths.f_ctd)
    twisted = np.abs(effects.torques) / T_Rd_c.value
    if situation.member.stated.compatibility_torsion or twisted.max() <= _NEGLIGIBLE_TORQUE_SHARE:
        return MemberChecks()
    shares = _shares(effects.shears, V_Rd_c)
    together = np.where(twisted > _NEGLIGIBLE_TORQUE_SHARE, twisted + np.sqrt(shares.sum(axis=0)), 0)
    case = divmod(int(np.argmax(together)), together.shape[1])
    shear = let("shear", _both_axes(effects.shears, V_Rd_c, int(np.argmax(shares[:, *case])), case))
    utilisation = let("utilisation", given("T_Ed_kNm", abs(effects.torques[case])) / T_Rd_c + shear, "(6.31)")
    sheet = Sheet("concrete.torsion", "EN 1992-1-1 6.3.2", utilisation)
    check = CheckedCase(sheet, situation.names[case[1]], float(effects.x[case[0]]), case)
    return MemberChecks(unverified=(notes.TORSION,)) if check.utilisation > 1 else MemberChecks((check,))
