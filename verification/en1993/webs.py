"""Slender webs in shear and under transverse forces, EN 1993-1-5 sections 5 to 8 and 9.3.5."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.checks import Step
from verification.en1993.classification import resisting, section_class
from verification.en1993.cross_section import REMNANT, ROOT_3
from verification.en1993.properties import Properties
from verification.en1993.sheets import Sheet, Values

UNSTIFFENED = 1e3
"""The length, in metres, that stands for a panel with no stiffeners."""
NO_FORCE = 1e-3
FLANGE_WIDTH = 15
"""How many times ε t of a plate, on each side, work with a web or a stiffener."""


def shear_buckling_factor(a: Floats, hw: Floats) -> Floats:
    """kτ of a panel between rigid stiffeners `a` apart, (A.5)."""
    return np.where(a >= hw, 5.34 + 4 * (hw / a) ** 2, 4 + 5.34 * (hw / a) ** 2)


def web_reduction(slenderness: Floats, eta: Floats, rigid_end_post: Bools) -> Floats:
    """χw, table 5.1."""
    anchored = rigid_end_post & (slenderness >= 1.08)
    return np.where(anchored, 1.37 / (0.7 + slenderness), np.minimum(0.83 / slenderness, eta))


def web_values(p: Properties, a: Floats, rigid_end_post: Bools, gamma: float) -> Values:
    """The web's share of the shear resistance, (5.2)."""
    k_tau = shear_buckling_factor(a, p.hw)
    slenderness = p.hw / (37.4 * p.tw * p.epsilon * np.sqrt(k_tau))
    chi = web_reduction(slenderness, p.eta, rigid_end_post)
    return {
        **{"h_w_mm": p.hw, "t_w_mm": p.tw, "webs": p.webs, "a_mm": a, "f_y_MPa": p.fy, "epsilon": p.epsilon},
        **{"eta": p.eta, "gamma_M1": np.array(gamma), "k_tau": k_tau, "lambda_bar_w": slenderness, "chi_w": chi},
        "end_post": np.where(rigid_end_post, "rigid", "non-rigid").astype(object),
        "V_bw_Rd_kN": chi * p.fy * p.webs * p.hw * p.tw / (ROOT_3 * gamma),
    }


def flange_moment(p: Properties, axial: Floats, gamma: float) -> Floats:
    """Mf,Rd of the effective flanges alone, reduced for an axial force by (5.9)."""
    top, bottom = p.flange_share * p.b_top * p.tf_top, p.flange_share * p.b_bottom * p.tf_bottom
    left = np.maximum(1 - np.abs(axial) * gamma / ((top + bottom) * p.fy), 1e-6)
    return np.minimum(top, bottom) * (p.hw + (p.tf_top + p.tf_bottom) / 2) * p.fy / gamma * left


def shear_buckling_values(p: Properties, web: Values, forces: Floats, panel_moment: Floats, gamma_m0: float) -> Values:
    """(5.1), with the flanges' share (5.8) under the greatest moment in the panel."""
    lighter = p.b_top * p.tf_top <= p.b_bottom * p.tf_bottom
    tf = np.where(lighter, p.tf_top, p.tf_bottom)
    bf = np.minimum(np.where(lighter, p.b_top, p.b_bottom), p.tw + 2 * FLANGE_WIDTH * p.epsilon * tf)
    c, m_f = web["a_mm"] * (0.25 + 1.6 * bf * tf**2 / (p.tw * p.hw**2)), flange_moment(p, forces[..., 0], gamma_m0)
    flanges = bf * tf**2 * p.fy / (c * web["gamma_M1"]) * np.maximum(1 - (panel_moment / m_f) ** 2, 0)
    resistance = np.minimum(web["V_bw_Rd_kN"] + flanges, web["V_bw_Rd_kN"] * p.eta / web["chi_w"])
    shear = np.abs(forces[..., 2])
    return web | {
        **{"b_f_mm": bf, "t_f_mm": tf, "c_mm": c, "M_Ed_kNm": panel_moment, "M_f_Rd_kNm": m_f, "V_bf_Rd_kN": flanges},
        **{"V_Ed_kN": shear, "V_Rd_kN": resistance, "utilisation": shear / resistance},
    }


def bending_shear_values(p: Properties, web: Values, forces: Floats, gamma_m0: float) -> Values:
    """(7.1); zero where the shear is below half the web's resistance or the flanges alone can take the moment."""
    axial, shear, moment = forces[..., 0], np.abs(forces[..., 2]), np.abs(forces[..., 4])
    lost = flange_moment(p, np.zeros(1), gamma_m0) * (1 / p.flange_share - 1)
    m_pl = (p.Wpl_y * p.fy / gamma_m0 - lost) * np.maximum(1 - np.abs(axial) * gamma_m0 / (p.A * p.fy), REMNANT)
    m_f, eta_3 = np.minimum(flange_moment(p, axial, gamma_m0), m_pl), shear / web["V_bw_Rd_kN"]
    ratio = moment / m_pl + (1 - m_f / m_pl) * (2 * eta_3 - 1) ** 2
    return web | {
        **{"V_Ed_kN": shear, "M_Ed_kNm": moment, "M_pl_Rd_kNm": m_pl, "M_f_Rd_kNm": m_f, "eta_3": eta_3},
        "utilisation": np.where((eta_3 > 0.5) & (moment >= m_f), ratio, 0.0),
    }


def flange_induced_values(p: Properties, moment: Floats) -> Values:
    """(8.1) for the compressed flange, with k = 0.4 if the section may yield in bending and 0.55 if not."""
    none = np.zeros(1)
    k = np.where(section_class(p, none, np.where(moment > 0, 1, -1) * p.Wel_y * p.fy, none) <= 2, 0.4, 0.55)
    flange = p.flange_share * np.where(moment > 0, p.b_bottom * p.tf_bottom, p.b_top * p.tf_top) / p.webs
    limit = k * p.E / p.fy * np.sqrt(p.hw * p.tw / flange)
    sizes = {"h_w_mm": p.hw, "t_w_mm": p.tw, "A_fc_mm2": flange, "E_MPa": p.E, "f_y_MPa": p.fy}
    return sizes | {"k": k, "limit": limit, "utilisation": p.hw / p.tw / limit}


def patch_resistance(
    p: Properties, on_top: Bools, kind: Floats, s: Floats, c: Floats, a: Floats, gamma: float
) -> Values:
    """FRd by 6.2 to 6.5 for a stiff bearing `s` long: `kind` is "a", "b" or, `c` from an unstiffened end, "c"."""
    bf, tf = np.where(on_top, p.b_top, p.b_bottom), np.where(on_top, p.tf_top, p.tf_bottom)
    s, at_end = np.minimum(s, p.hw), kind == "c"
    k_f = np.where(at_end, np.minimum(2 + 6 * (s + c) / p.hw, 6), np.where(kind == "a", 6, 3.5) + 2 * (p.hw / a) ** 2)
    critical, m_1 = 0.9 * k_f * p.E * p.tw**3 / p.hw, bf / p.tw
    l_e = np.minimum(k_f * p.E * p.tw**2 / (2 * p.fy * p.hw), s + c)

    def loaded_length(m_2: Floats) -> Floats:
        near_end = l_e + tf * np.sqrt(np.minimum(m_1 / 2 + (l_e / tf) ** 2, m_1) + m_2)
        return np.asarray(np.where(at_end, near_end, np.minimum(s + 2 * tf * (1 + np.sqrt(m_1 + m_2)), a)))

    m_2 = 0.02 * (p.hw / tf) ** 2
    m_2 = np.where(loaded_length(m_2) * p.tw * p.fy / critical > 0.5**2, m_2, 0.0)
    l_y = loaded_length(m_2)
    slenderness = np.sqrt(l_y * p.tw * p.fy / critical)
    chi = np.minimum(0.5 / slenderness, 1)
    return {
        **{"type": kind, "s_s_mm": s, "c_mm": c, "a_mm": a, "h_w_mm": p.hw, "t_w_mm": p.tw, "t_f_mm": tf},
        **{"E_MPa": p.E, "f_y_MPa": p.fy, "gamma_M1": np.array(gamma), "k_F": k_f, "F_cr_kN": critical},
        **{"m_1": m_1, "m_2": m_2, "l_e_mm": l_e, "l_y_mm": l_y, "lambda_bar_F": slenderness, "chi_F": chi},
        "F_Rd_kN": chi * l_y * p.tw * p.fy / gamma,
    }


def patch_values(p: Properties, resistance: Values, force: Floats, forces: Floats, gamma_m0: float) -> Values:
    """(6.14), and (7.2) with the section's N and My."""
    axial, moment = forces[..., 0], forces[..., 4]
    own = resisting(p, section_class(p, axial, moment, np.zeros(1)), axial, moment)
    eta_1 = (np.abs(axial) / own.area + (np.abs(moment) + own.added_y) / own.modulus_y) * gamma_m0 / p.fy
    eta_2 = force / resistance["F_Rd_kN"]
    ratio = np.where(eta_2 > NO_FORCE, np.maximum(eta_2, (eta_2 + 0.8 * eta_1) / 1.4), 0.0)
    return resistance | {"F_Ed_kN": force, "eta_1": eta_1, "eta_2": eta_2, "utilisation": ratio}


def correlation_factor(fy: float) -> float:
    """βw of a fillet weld, EN 1993-1-8 table 4.1."""
    return next((beta for strength, beta in ((250e6, 0.8), (290e6, 0.85), (360e6, 0.9)) if fy <= strength), 1.0)


def weld_values(p: Properties, shear: Floats, throat: Floats, strength: Floats) -> Values:
    """The two fillet welds between web and flange under the shear flow VEd/hw; `strength` is fvw,d."""
    needed = np.abs(shear) / (2 * p.hw * strength)
    sizes = {"V_Ed_kN": np.abs(shear), "h_w_mm": p.hw, "f_vw_d_MPa": strength, "a_mm": throat}
    return sizes | {"a_req_mm": needed, "utilisation": needed / throat}


def _web_steps(row: Mapping[str, Any]) -> tuple[Step, ...]:
    return _web_steps_of(row["a_mm"] >= row["h_w_mm"], row["end_post"] == "rigid" and row["lambda_bar_w"] >= 1.08)


@cache
def _web_steps_of(long: bool, anchored: bool) -> tuple[Step, ...]:
    return (
        Step("k_tau", ("5.34 + 4" if long else "4 + 5.34") + " · ({h_w_mm} / {a_mm})²", "(A.5)"),
        Step("lambda_bar_w", "{h_w_mm} / (37.4 · {t_w_mm} · {epsilon} · √({k_tau}))", "(5.6)"),
        Step(
            "chi_w", "1.37 / (0.7 + {lambda_bar_w})" if anchored else "min({eta}, 0.83 / {lambda_bar_w})", "table 5.1"
        ),
        Step("V_bw_Rd_kN", "{chi_w} · {f_y_MPa} · {webs} · {h_w_mm} · {t_w_mm} / (√(3) · {gamma_M1})", "(5.2)"),
    )


def shear_buckling_sheet(row: Mapping[str, Any]) -> Sheet:
    flanges = "{b_f_mm} · {t_f_mm}² · {f_y_MPa} / ({c_mm} · {gamma_M1}) · max(0, 1 - ({M_Ed_kNm} / {M_f_Rd_kNm})²)"
    steps = (
        *_web_steps(row),
        Step("c_mm", "{a_mm} · (0.25 + 1.6 · {b_f_mm} · {t_f_mm}² / ({t_w_mm} · {h_w_mm}²))", "5.4(1)"),
        Step("V_bf_Rd_kN", flanges, "(5.8)"),
        Step("V_Rd_kN", "min({V_bw_Rd_kN} + {V_bf_Rd_kN}, {V_bw_Rd_kN} · {eta} / {chi_w})", "(5.1)"),
        Step("utilisation", "{V_Ed_kN} / {V_Rd_kN}", "(5.10)"),
    )
    return Sheet("steel.shear-buckling", "EN 1993-1-5 5.2", steps, ("V_Ed_kN", "V_Rd_kN", "end_post"))


def bending_shear_sheet(row: Mapping[str, Any]) -> Sheet:
    ratio = "{M_Ed_kNm} / {M_pl_Rd_kNm} + (1 - {M_f_Rd_kNm} / {M_pl_Rd_kNm}) · (2 · {eta_3} - 1)²"
    steps = (*_web_steps(row), Step("eta_3", "{V_Ed_kN} / {V_bw_Rd_kN}", "7.1(1)"), Step("utilisation", ratio, "(7.1)"))
    return Sheet("steel.bending-shear", "EN 1993-1-5 7.1", steps, ("V_Ed_kN", "M_Ed_kNm"))


def patch_sheet(row: Mapping[str, Any]) -> Sheet:
    return _patch_sheet(row["type"])


@cache
def _patch_sheet(kind: str) -> Sheet:
    factor = {"a": "6 + 2 · ({h_w_mm} / {a_mm})²", "b": "3.5 + 2 · ({h_w_mm} / {a_mm})²"}
    at_end = (
        Step("l_e_mm", "min({k_F} · {E_MPa} · {t_w_mm}² / (2 · {f_y_MPa} · {h_w_mm}), {s_s_mm} + {c_mm})", "(6.13)"),
        Step(
            "l_y_mm",
            "{l_e_mm} + {t_f_mm} · √(min({m_1} / 2 + ({l_e_mm} / {t_f_mm})², {m_1}) + {m_2})",
            "(6.11), (6.12)",
        ),
    )
    inside = (Step("l_y_mm", "min({a_mm}, {s_s_mm} + 2 · {t_f_mm} · (1 + √({m_1} + {m_2})))", "(6.10)"),)
    steps = (
        Step("k_F", factor.get(kind, "min(6, 2 + 6 · ({s_s_mm} + {c_mm}) / {h_w_mm})"), "figure 6.1"),
        Step("F_cr_kN", "0.9 · {k_F} · {E_MPa} · {t_w_mm}^3 / {h_w_mm}", "(6.5)"),
        *(at_end if kind == "c" else inside),
        Step("lambda_bar_F", "√({l_y_mm} · {t_w_mm} · {f_y_MPa} / {F_cr_kN})", "(6.4)"),
        Step("chi_F", "min(1, 0.5 / {lambda_bar_F})", "(6.3)"),
        Step("F_Rd_kN", "{chi_F} · {l_y_mm} · {t_w_mm} · {f_y_MPa} / {gamma_M1}", "(6.1)"),
        Step("eta_2", "{F_Ed_kN} / {F_Rd_kN}", "(6.14)"),
        Step("utilisation", "max({eta_2}, ({eta_2} + 0.8 · {eta_1}) / 1.4)", "(7.2)"),
    )
    return Sheet("steel.patch-load", "EN 1993-1-5 6.6, 7.2", steps, ("type", "F_Ed_kN", "F_Rd_kN"))


FLANGE_INDUCED_SHEET = Sheet(
    "steel.flange-induced",
    "EN 1993-1-5 8",
    (
        Step("limit", "{k} · {E_MPa} / {f_y_MPa} · √({h_w_mm} · {t_w_mm} / {A_fc_mm2})", "(8.1)"),
        Step("utilisation", "{h_w_mm} / {t_w_mm} / {limit}"),
    ),
)
WELD_SHEET = Sheet(
    "steel.web-weld",
    "EN 1993-1-5 9.3.5",
    (
        Step("a_req_mm", "{V_Ed_kN} / (2 · {h_w_mm} · {f_vw_d_MPa})", "EN 1993-1-8 4.5.3.3"),
        Step("utilisation", "{a_req_mm} / {a_mm}"),
    ),
)
