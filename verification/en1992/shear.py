"""The check of shear (6.2) and of the torque that would crack the section (6.3.2(5)), for beams and columns alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely import Polygon

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.checks import Check, Step
from verification.en1992 import notes
from verification.en1992.context import Found, Situation, combined
from verification.en1992.effects import Effects
from verification.en1992.members import RebarZone
from verification.en1992.terms import Terms, shown
from verification.en1992.web import ShearSection, web_of
from verification.sheets.units import GREATEST_UTILISATION

_NEGLIGIBLE_FORCE = 1.0
_NEGLIGIBLE_TORQUE = 0.1
"""Of the cracking torque."""
_NO_MOMENT = 0.01
"""Of the largest. Below it, as at a hinge, the bottom bars are the tension steel."""
_ONE = np.ones(())


@dataclass(frozen=True, eq=False)
class Stretch:
    """A part of a zone. `at_faces` has the shear for the struts, and `effects` that for the links and the concrete.

    In a `short` one the load goes straight to the supports, so it does not fail as a beam would.
    """

    zone: RebarZone
    effects: Effects
    at_faces: Effects
    short: bool = False


def check_shear(situation: Situation, stretches: Sequence[Stretch]) -> Found:
    """Shear about both axes together, as the root of the sum of their squares."""
    parts = []
    for stretch in stretches:
        found = _by_bars(situation, stretch) if situation.member.source else _by_struts(situation, stretch)
        exceeded = stretch.short and found.checks[0].utilisation > 1
        parts.append(Found(gaps=(notes.SHORT_SHEAR,)) if exceeded else found)
    return combined(parts)


def _webs(situation: Situation, zone: RebarZone, axis: int) -> tuple[ShearSection, ShearSection]:
    """Under a positive and under a negative moment."""
    given = situation.strengths, situation.annex.shear
    return web_of(zone.section, zone.layout, 2 * axis, *given), web_of(zone.section, zone.layout, 2 * axis + 1, *given)


def _shallower(webs: tuple[ShearSection, ShearSection]) -> ShearSection:
    return min(webs, key=lambda web: web.d)


_NU = Step("nu", "0.6 · (1 - {f_ck_MPa} / (250 MPa))", "(6.6N)")
_LEVER = Step("z_mm", "0.9 · {d_mm}", "6.2.3(1)")
_STRUTS = "{b_w_mm} · {z_mm} · {nu} · {f_cd_MPa} / ({cot_theta} + 1 / {cot_theta})"
_RESULT = Step("utilisation", "√(({V_Ed_kN} / {V_Rd_kN})² + {other_axis}²)", "6.2.1")
_STRUT_STEPS = (
    _NU,
    _LEVER,
    Step("A_sw_req_mm2_m", "{V_links_kN} / ({z_mm} · {f_ywd_MPa} · {cot_theta})", "(6.8)"),
    Step("V_Rd_kN", "{b_w_mm} · {z_mm} · {nu} · {f_cd_MPa} / 2", "(6.9)"),
    _RESULT,
)
_CONCRETE_STEPS = (
    Step("k", "min(1 + √(200 mm / {d_mm}), 2)", "6.2.2(1)"),
    Step("rho_l", "min({A_sl_mm2} / ({b_w_mm} · {d_mm}), 0.02)", "6.2.2(1)"),
    Step("v_c_MPa", "{C_Rd_c} · {k} · (100 · {rho_l} · {f_ck_MPa} / (1 MPa))^(1/3) · 1 MPa", "(6.2.a)"),
    Step(
        "V_Rd_c_kN",
        "max(max({v_c_MPa}, {v_min_MPa}) + {k_1} · {sigma_cp_MPa}, 0) · {b_w_mm} · {d_mm}",
        "(6.2)",
    ),
)
_NO_LINK_STEPS = (*_CONCRETE_STEPS, Step("V_Rd_kN", "{V_Rd_c_kN}", "6.2.1(3)"), _RESULT)
_LINK_STEPS = (
    *_CONCRETE_STEPS,
    _NU,
    _LEVER,
    Step("V_Rd_s_kN", "{A_sw_mm2_m} · {z_mm} · {f_ywd_MPa} · {cot_theta}", "(6.8)"),
    Step("V_Rd_max_kN", _STRUTS, "(6.9)"),
    Step("V_Rd_kN", "max({V_Rd_c_kN}, min({V_Rd_s_kN}, {V_Rd_max_kN}))", "6.2.3(3)"),
    _RESULT,
)


def _worst(shares: Floats) -> tuple[int, int, int]:
    """The axis, station and combination at which the two axes' utilisations together are largest."""
    station, combination = divmod(int(np.argmax(shares[0] ** 2 + shares[1] ** 2)), shares.shape[2])
    return int(np.argmax(shares[:, station, combination])), station, combination


def _check(
    situation: Situation,
    x: Floats,
    shares: Floats,
    web: ShearSection,
    terms: Terms,
    steps: tuple[Step, ...],
    worst: Sequence[int],
) -> Check:
    axis, station, combination = worst
    common: Terms = {
        "along": "zy"[axis],
        "other_axis": shares[1 - axis, station, combination],
        "b_w_mm": web.b_w,
        "d_mm": web.d,
        "z_mm": web.z,
        "nu": web.nu,
        "f_ck_MPa": web.strengths.f_ck,
        "f_cd_MPa": web.strengths.f_cd,
    }
    utilisation = min(float(np.hypot(*shares[:, station, combination])), GREATEST_UTILISATION)
    name, values = situation.names[combination], shown({**terms, **common})
    return Check("concrete.shear", "EN 1992-1-1 6.2", utilisation, name, float(x[station]), values, steps)


def _by_struts(situation: Situation, stretch: Stretch) -> Found:
    """The most that any links could carry, and the links required."""
    webs = [_shallower(_webs(situation, stretch.zone, axis)) for axis in (0, 1)]
    limits = np.array([web.struts(_ONE) for web in webs])
    shares = np.abs(stretch.at_faces.shears) / limits[:, None, None]
    axis, station, combination = worst = _worst(shares)
    V, web = np.abs(stretch.at_faces.shears[axis, station, combination]), webs[axis]
    cot_theta, f_ywd = web.flattest_angle(V), stretch.zone.layout.f_yk / situation.strengths.gamma_s
    V_links = np.abs(stretch.effects.shears[axis]).max()
    terms = {
        "V_Ed_kN": V,
        "V_Rd_kN": limits[axis],
        "V_links_kN": V_links,
        "A_sw_req_mm2_m": V_links / web.ties(_ONE, f_ywd, cot_theta),
        "cot_theta": cot_theta,
        "f_ywd_MPa": f_ywd,
    }
    return Found((_check(situation, stretch.at_faces.x, shares, web, terms, _STRUT_STEPS, worst),))


def _by_bars(situation: Situation, stretch: Stretch) -> Found:
    """The concrete with its longitudinal bars, and the links if they are known."""
    effects, links = stretch.effects, situation.member.links
    N, moments = effects.loads[0], effects.loads[1:]
    negative = moments < -_NO_MOMENT * np.abs(moments).max()
    webs = [_webs(situation, stretch.zone, axis) for axis in (0, 1)]
    resistances, concrete = np.empty((2, *moments.shape))
    for axis, pair in enumerate(webs):
        both = [_resistance(situation, web, axis, effects.x[:, None], N) for web in pair]
        resistances[axis] = np.where(negative[axis], both[1]["V_Rd_kN"], both[0]["V_Rd_kN"])
        concrete[axis] = np.where(negative[axis], both[1]["V_Rd_c_kN"], both[0]["V_Rd_c_kN"])
    shares = np.abs(effects.shears) / np.maximum(resistances, _NEGLIGIBLE_FORCE)
    axis, station, combination = worst = _worst(shares)
    web = webs[axis][int(negative[worst])]
    terms = {
        "V_Ed_kN": abs(effects.shears[worst]),
        **_resistance(situation, web, axis, effects.x[station], N[station, combination]),
        "A_sl_mm2": web.A_sl,
        "k": web.k,
        "rho_l": web.rho_l,
        "C_Rd_c": web.values.c_factor / web.strengths.gamma_c,
        "v_c_MPa": web.v_c,
        "v_min_MPa": web.v_min,
        "k_1": web.values.k_1,
        "sigma_cp_MPa": web.sigma_cp(N[station, combination]),
    }
    check = _check(situation, effects.x, shares, web, terms, _LINK_STEPS if links else _NO_LINK_STEPS, worst)
    struts = _by_struts(situation, stretch)
    if check.utilisation > 1 and not links:
        return Found(struts.checks, (notes.NO_LINKS,))
    assumed = Found(assumed=frozenset(() if links else {"links"}))
    shear = combined([Found((check,)), struts, assumed])
    return combined([shear, _torsion(situation, stretch, concrete)])


def _resistance(situation: Situation, web: ShearSection, axis: int, x: Floats, N: Floats) -> dict[str, Floats | float]:
    concrete, links = web.without_links(N), situation.member.links
    if links is None:
        return {"V_Rd_kN": concrete, "V_Rd_c_kN": concrete}
    f_ywd, density = links.f_yk / web.strengths.gamma_s, links.density(axis, x, web.z)
    cot_theta = web.best_angle(density, f_ywd)
    ties, struts = web.ties(density, f_ywd, cot_theta), web.struts(cot_theta)
    return {
        "V_Rd_kN": np.maximum(concrete, np.minimum(ties, struts)),
        "V_Rd_c_kN": concrete,
        "V_Rd_s_kN": ties,
        "V_Rd_max_kN": struts,
        "A_sw_mm2_m": density,
        "cot_theta": cot_theta,
        "f_ywd_MPa": f_ywd,
    }


@lru_cache(maxsize=1024)
def _tube(section: Section) -> tuple[float, float]:
    """tef and Ak of the thin-walled section that stands for this one, 6.3.2(1)."""
    solid = Polygon(section.outline.exterior)
    thickness = min(solid.area / solid.length, 2 * section.A / section.outline.length)
    return thickness, solid.buffer(-thickness / 2, join_style="mitre").area


_TORSION_STEPS = (
    Step("T_Rd_c_kNm", "2 · {A_k_mm2} · {t_ef_mm} · {f_ctd_MPa}", "(6.26)"),
    Step("utilisation", "{T_Ed_kNm} / {T_Rd_c_kNm} + {shear}", "(6.31)"),
)


def _torsion(situation: Situation, stretch: Stretch, V_Rd_c: Floats) -> Found:
    """A torque that cracks the section fails nothing: it may vanish as it cracks, or be carried by its own bars."""
    t_ef, A_k = _tube(stretch.zone.section)
    cracking, torques = 2 * A_k * t_ef * situation.strengths.f_ctd, np.abs(stretch.effects.torques)
    if situation.member.own.compatibility_torsion or torques.max() <= _NEGLIGIBLE_TORQUE * cracking:
        return Found()
    shear = np.hypot(*(stretch.effects.shears / np.maximum(V_Rd_c, _NEGLIGIBLE_FORCE)))
    total = np.where(torques > _NEGLIGIBLE_TORQUE * cracking, torques / cracking + shear, 0)
    worst = station, combination = divmod(int(np.argmax(total)), total.shape[1])
    if total[worst] > 1:
        return Found(gaps=(notes.TORSION,))
    terms = {"T_Ed_kNm": torques[worst], "T_Rd_c_kNm": cracking, "shear": shear[worst]}
    values = shown(terms | {"A_k_mm2": A_k, "t_ef_mm": t_ef, "f_ctd_MPa": situation.strengths.f_ctd})
    place = situation.names[combination], float(stretch.effects.x[station])
    return Found((Check("concrete.torsion", "EN 1992-1-1 6.3.2", float(total[worst]), *place, values, _TORSION_STEPS),))
