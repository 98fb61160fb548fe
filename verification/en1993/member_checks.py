"""Buckling of members, EN 1993-1-1 6.3. Each function reads the values that `demands` gathers for a span."""

from collections.abc import Mapping
from functools import cache, reduce
from typing import Any

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Step
from verification.en1993.annex import Method
from verification.en1993.curves import curve_value, modification_factor, reduction_factor, reduction_formula
from verification.en1993.interaction import annex_a, annex_a_steps, annex_b, annex_b_steps
from verification.en1993.sheets import Sheet, Values

NEGLIGIBLE = 1e-3
"""A force below this share of its resistance calls for no stability check."""
STOCKIEST = 0.1
"""The slenderness reported for a beam that its restraints keep from buckling at all."""
MODES = np.array(["flexural about y", "flexural about z", "torsional or torsional-flexural"], object)


def _modes(v: Values) -> list[tuple[Floats, ...]]:
    """Ncr, α, λ and χ of each mode. A torsional one takes the curve of the z axis, 6.3.1.4(3).

    An angle joined by one leg takes the effective slenderness of BB.1.2 where that is the greater.
    """
    modes: list[tuple[Floats, ...]] = []
    for critical, alpha in zip(
        (v[f"N_cr_{mode}_kN"] for mode in "yzT"), (v[f"alpha_{axis}"] for axis in "yzz"), strict=True
    ):
        slenderness = np.sqrt(v["N_Rk_kN"] / critical)
        slenderness = np.where(v["by_one_leg"], np.maximum(slenderness, 0.35 + 0.7 * slenderness), slenderness)
        modes.append((critical, alpha, slenderness, reduction_factor(slenderness, alpha)))
    return modes


def buckling_ratio(v: Values) -> Floats:
    """NEd over the least Nb,Rd, (6.46); zero where the compression is negligible."""
    chi = reduce(np.minimum, (mode[-1] for mode in _modes(v)))
    ratio = v["N_Ed_kN"] * v["gamma_M1"] / (chi * v["N_Rk_kN"])
    return np.where(ratio > NEGLIGIBLE, ratio, 0.0)


def buckling_values(v: Values) -> Values:
    """Flexural, torsional and torsional-flexural buckling: the mode with the least resistance, 6.3.1."""
    modes = _modes(v)
    mode = np.argmin([chi - 1e-9 * slenderness for _, _, slenderness, chi in modes], axis=0)
    critical, alpha, slenderness, chi = (np.choose(mode, each) for each in zip(*modes, strict=True))
    return v | {
        "mode": MODES[mode],
        "N_cr_kN": critical,
        "alpha": alpha,
        "lambda_bar": slenderness,
        "Phi": curve_value(slenderness, alpha),
        "chi": chi,
        "N_b_Rd_kN": chi * v["N_Rk_kN"] / v["gamma_M1"],
        "utilisation": buckling_ratio(v),
    }


def lateral_values(v: Values, mu: Floats) -> Values:
    """Lateral-torsional buckling, 6.3.2, where `mu` is the inverse of the moments' critical factor."""
    moment, characteristic = v["M_Ed_kNm"], v["M_y_Rk_kNm"]
    slenderness = np.maximum(np.sqrt(characteristic * mu / np.maximum(moment, 1e-9)), STOCKIEST)
    curve = v["alpha_LT"], v["lambda_bar_LT_0"], v["beta"]
    chi, f = reduction_factor(slenderness, *curve), modification_factor(slenderness, v["k_c"])
    modified = np.minimum(chi / f, 1 / np.maximum(slenderness, 1) ** 2)
    resistance = modified * characteristic / v["gamma_M1"]
    return v | {
        "M_cr_kNm": characteristic / slenderness**2,
        "lambda_bar_LT": slenderness,
        "Phi": curve_value(slenderness, *curve),
        "chi_LT": chi,
        "f": f,
        "chi_LT_mod": modified,
        "M_b_Rd_kNm": resistance,
        "utilisation": np.where(v["tips"] & (moment > NEGLIGIBLE * characteristic), moment / resistance, 0.0),
    }


def compression_terms(v: Values) -> Values:
    """The terms of (6.61) and (6.62) that do not depend on lateral-torsional buckling."""
    n_rk, gamma = v["N_Rk_kN"], v["gamma_M1"]
    lambda_y, lambda_z = np.sqrt(n_rk / v["N_cr_y_kN"]), np.sqrt(n_rk / np.minimum(v["N_cr_z_kN"], v["N_cr_T_kN"]))
    chi_y, chi_z = reduction_factor(lambda_y, v["alpha_y"]), reduction_factor(lambda_z, v["alpha_z"])
    n_pl, m_z = v["N_Ed_kN"] * gamma / n_rk, v["M_z_Ed_kNm"] * gamma / (v["W_z_cm3"] * v["f_y_MPa"])
    n_y, n_z = n_pl / chi_y, n_pl / chi_z
    shares = np.maximum(n_y, n_z), v["M_y_Ed_kNm"] / v["M_y_Rk_kNm"], m_z
    slender = {"lambda_bar_y": lambda_y, "lambda_bar_z": lambda_z, "chi_y": chi_y, "chi_z": chi_z}
    combined = np.sum([share > NEGLIGIBLE for share in shares], axis=0) > 1
    return v | slender | {"n_pl": n_pl, "n_y": n_y, "n_z": n_z, "m_z": m_z, "combined": combined}


def general_method(v: Values, k_yy: Floats, k_zz: Floats) -> Values:
    """6.3.4 with (6.66). The critical factors of N and M are summed as inverses, which cannot exceed the true one."""
    bending = np.maximum(k_yy, 1) * v["M_y_Ed_kNm"] * v["gamma_M1"] / v["M_y_Rk_kNm"]
    ultimate = v["gamma_M1"] / np.maximum(v["n_y"] + bending, 1e-9)
    inverse = v["N_Ed_kN"] / np.minimum(v["N_cr_z_kN"], v["N_cr_T_kN"]) + v["M_y_Ed_kNm"] / v["M_cr_kNm"]
    slenderness = np.sqrt(ultimate * inverse)
    chi, chi_lt = reduction_factor(slenderness, v["alpha_z"]), reduction_factor(slenderness, v["alpha_LT"])
    return {
        "m_ip": bending,
        "alpha_ult_k": ultimate,
        "alpha_cr_op": 1 / np.maximum(inverse, 1e-9),
        "lambda_bar_op": slenderness,
        "chi_op": chi,
        "chi_op_LT": chi_lt,
        "eta_op": v["n_y"] / chi + bending / chi_lt + k_zz * v["m_z"],
    }


def beam_column_values(lateral: Values, method: Method) -> Values:
    """(6.61) and (6.62), or the general method where the section varies, from the values of `lateral_values`."""
    v = lateral | {"m_y": lateral["M_y_Ed_kNm"] / lateral["M_b_Rd_kNm"]}
    v |= annex_a(v) if method == "A" else annex_b(v)
    v["eta_y"] = v["n_y"] + v["k_yy"] * v["m_y"] + v["k_yz"] * v["m_z"]
    v["eta_z"] = v["n_z"] + v["k_zy"] * v["m_y"] + v["k_zz"] * v["m_z"]
    ratio = np.maximum(v["eta_y"], v["eta_z"])
    if v["varies"].any():
        v |= general_method(v, v["k_yy"], v["k_zz"])
        ratio = np.where(v["varies"], v["eta_op"], ratio)
    return v | {"method": np.array(method), "utilisation": np.where(v["combined"], ratio, 0.0)}


@cache
def _buckling_sheet(by_one_leg: bool) -> Sheet:
    (phi, chi), plain = reduction_formula("{lambda_bar}", "{alpha}"), "√({N_Rk_kN} / {N_cr_kN})"
    slenderness = (f"max({plain}, 0.35 + 0.7 · {plain})", "BB.1.2") if by_one_leg else (plain, "(6.50) to (6.53)")
    steps = (
        Step("N_Rk_kN", "{A_mm2} · {f_y_MPa}", "table 6.7"),
        Step("lambda_bar", *slenderness),
        Step("Phi", phi, "(6.49)"),
        Step("chi", chi, "(6.49)"),
        Step("N_b_Rd_kN", "{chi} · {N_Rk_kN} / {gamma_M1}", "(6.47), (6.48)"),
        Step("utilisation", "{N_Ed_kN} / {N_b_Rd_kN}", "(6.46)"),
    )
    shows = (
        "section_class",
        "N_Ed_kN",
        "mode",
        "N_cr_kN",
        *(f"N_cr_{mode}_kN" for mode in "yzT"),
        "L_cr_y_m",
        "L_cr_z_m",
    )
    return Sheet("steel.buckling", "EN 1993-1-1 6.3.1", steps, shows)


def buckling_sheet(row: Mapping[str, Any]) -> Sheet:
    return _buckling_sheet(row["by_one_leg"])


@cache
def _lateral_sheet(special: bool, modified: bool) -> Sheet:
    curve = ("{lambda_bar_LT_0}", "{beta}") if special else ()
    (phi, chi), equation = reduction_formula("{lambda_bar_LT}", "{alpha_LT}", *curve), "(6.57)" if special else "(6.56)"
    modification = (
        Step("f", "min(1, 1 - 0.5 · (1 - {k_c}) · (1 - 2 · ({lambda_bar_LT} - 0.8)²))", "6.3.2.3(2)"),
        Step("chi_LT_mod", "min(1, 1 / {lambda_bar_LT}², {chi_LT} / {f})", "(6.58)"),
    )
    steps = (
        Step("M_y_Rk_kNm", "{W_y_cm3} · {f_y_MPa}", "table 6.7"),
        Step("lambda_bar_LT", "√({M_y_Rk_kNm} / {M_cr_kNm})", "6.3.2.2(1)"),
        Step("Phi", phi, equation),
        Step("chi_LT", chi, equation),
        *modification * modified,
        Step("M_b_Rd_kNm", f"{{chi_LT{'_mod' * modified}}} · {{M_y_Rk_kNm}} / {{gamma_M1}}", "(6.55)"),
        Step("utilisation", "{M_Ed_kNm} / {M_b_Rd_kNm}", "(6.54)"),
    )
    shows = ("section_class", "M_Ed_kNm", "M_cr_kNm", "span_m", "lateral_restraints")
    return Sheet("steel.ltb", f"EN 1993-1-1 6.3.2.{3 if special else 2}", steps, shows)


def lateral_sheet(row: Mapping[str, Any]) -> Sheet:
    return _lateral_sheet(bool(row["special"]), row["k_c"] < 1)


_GENERAL_STEPS = (
    Step("m_ip", "max(1, {k_yy}) · {M_y_Ed_kNm} · {gamma_M1} / {M_y_Rk_kNm}", "6.3.4(2)"),
    Step("alpha_ult_k", "{gamma_M1} / ({n_y} + {m_ip})", "6.3.4(2)"),
    Step("alpha_cr_op", "1 / ({N_Ed_kN} / min({N_cr_z_kN}, {N_cr_T_kN}) + {M_y_Ed_kNm} / {M_cr_kNm})", "6.3.4(3)"),
    Step("lambda_bar_op", "√({alpha_ult_k} / {alpha_cr_op})", "(6.64)"),
    Step("utilisation", "{n_y} / {chi_op} + {m_ip} / {chi_op_LT} + {k_zz} · {m_z}", "(6.66)"),
)
_INTERACTION_STEPS = (
    Step("eta_y", "{n_y} + {k_yy} · {m_y} + {k_yz} · {m_z}", "(6.61)"),
    Step("eta_z", "{n_z} + {k_zy} · {m_y} + {k_zz} · {m_z}", "(6.62)"),
    Step("utilisation", "max({eta_y}, {eta_z})"),
)


@cache
def _beam_column_sheet(method: Method, varies: bool, plastic: bool, twists: bool, stocky: bool) -> Sheet:
    factors = annex_a_steps(plastic) if method == "A" else annex_b_steps(plastic, twists, stocky)
    steps = (
        Step("lambda_bar_y", "√({N_Rk_kN} / {N_cr_y_kN})", "(6.50)"),
        Step("lambda_bar_z", "√({N_Rk_kN} / min({N_cr_z_kN}, {N_cr_T_kN}))", "(6.50), (6.52)"),
        *(Step(f"n_{axis}", f"{{N_Ed_kN}} · {{gamma_M1}} / ({{chi_{axis}}} · {{N_Rk_kN}})") for axis in "yz"),
        *[Step("m_y", "{M_y_Ed_kNm} · {gamma_M1} / ({chi_LT_mod} · {M_y_Rk_kNm})")] * (not varies),
        Step("m_z", "{M_z_Ed_kNm} · {gamma_M1} / ({W_z_cm3} · {f_y_MPa})"),
        *(step for step in factors if not varies or step.key not in ("k_yz", "k_zy")),
        *(_GENERAL_STEPS if varies else _INTERACTION_STEPS),
    )
    shows = ("section_class", "N_Ed_kN", "M_y_Ed_kNm", "M_z_Ed_kNm", "M_cr_kNm", "L_cr_y_m", "L_cr_z_m")
    return Sheet("steel.beam-column", f"EN 1993-1-1 {'6.3.4' if varies else f'6.3.3, Annex {method}'}", steps, shows)


def beam_column_sheet(row: Mapping[str, Any]) -> Sheet:
    return _beam_column_sheet(row["method"], row["varies"], row["plastic"], row["open"], row["lambda_bar_z"] < 0.4)
