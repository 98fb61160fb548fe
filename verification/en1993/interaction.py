"""The factors k of (6.61) and (6.62), by EN 1993-1-1 Annex A or Annex B.

Both read the values of a beam-column check, in which `n_y` and `n_z` are NEd over χ NRk/γM1.
"""

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Step
from verification.en1993.sheets import Values

SWAY_MOMENT_FACTOR = 0.9
TRANSITION = 0.02
"""Cm passes from one row of table B.3 to the other as the span's moment outgrows the end's by this share."""
NEAR_BUCKLING = 0.99
"""Beyond this share of Ncr the member has failed already, and Annex A's amplifiers stop growing."""


def moment_factor(start: Floats, middle: Floats, end: Floats, peak: Floats) -> Floats:
    """Cm of table B.3 from the moments at the ends, at mid-span and at their greatest; as for a spread load."""
    larger = np.where(np.abs(start) > np.abs(end), start, end)
    safe = np.where(larger == 0, 1.0, larger)
    psi = (start + end - larger) / safe
    alpha_s = middle / safe
    by_ends = np.where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, 0.1 * (1 - np.minimum(psi, 0)) - 0.8 * alpha_s)
    alpha_h = larger / np.where(peak == 0, 1.0, peak)
    by_span = 0.95 + 0.05 * alpha_h * np.where((alpha_h < 0) & (psi < 0), 1 + 2 * psi, 1)
    inside = np.clip((1 - np.abs(alpha_h)) / TRANSITION, 0, 1)
    return np.asarray(inside * by_span + (1 - inside) * np.maximum(by_ends, 0.4))


def correction_factor(start: Floats, middle: Floats, end: Floats, peak: Floats) -> Floats:
    """kc of table 6.6: by ψ for a straight diagram, else its highest value for any load, rising to 1 at Cm = 1."""
    c_m = moment_factor(start, middle, end, peak)
    straight = np.abs(middle - (start + end) / 2) <= 0.02 * np.abs(peak)
    straight &= np.abs(peak) <= np.maximum(np.abs(start), np.abs(end))
    psi = np.minimum(np.abs(start), np.abs(end)) / np.maximum(np.abs(peak), 1e-9) * np.sign(start * end)
    return np.where(straight, 1 / (1.33 - 0.33 * psi), np.interp(c_m, (0.95, 1), (0.94, 1)))


def annex_b(v: Values) -> Values:
    """Table B.1 for closed sections, and table B.2 for open ones, which can twist."""
    plastic, twists = v["plastic"], v["open"]
    n_y, n_z = np.minimum(v["n_y"], 1), np.minimum(v["n_z"], 1)
    lambda_y, lambda_z = np.minimum(v["lambda_bar_y"], 1), np.minimum(v["lambda_bar_z"], 1)
    k_yy = v["C_my"] * (1 + np.where(plastic, lambda_y - 0.2, 0.6 * lambda_y) * n_y)
    k_zz = v["C_mz"] * (
        1 + np.where(plastic, np.where(twists, 2 * lambda_z - 0.6, lambda_z - 0.2), 0.6 * lambda_z) * n_z
    )
    twisting = 1 - np.where(plastic, 0.1, 0.05) * lambda_z * n_z / (v["C_mLT"] - 0.25)
    twisting = np.where(plastic & (lambda_z < 0.4), np.minimum(0.6 + lambda_z, twisting), twisting)
    k_zy = np.where(twists, twisting, np.where(plastic, 0.6, 0.8) * k_yy)
    return {"k_yy": k_yy, "k_yz": np.where(plastic, 0.6, 1) * k_zz, "k_zy": k_zy, "k_zz": k_zz}


def annex_b_steps(plastic: bool, twists: bool, stocky: bool) -> list[Step]:
    def direct(axis: str, rise: str) -> Step:
        growth = rise.format(f"min(1, {{lambda_bar_{axis}}})")
        return Step(f"k_{axis}{axis}", f"{{C_m{axis}}} · (1 + {growth} · min(1, {{n_{axis}}}))", "table B.1")

    usual = "({} - 0.2)" if plastic else "0.6 · {}"
    twisting = f"1 - {0.1 if plastic else 0.05} · min(1, {{lambda_bar_z}}) · min(1, {{n_z}}) / ({{C_mLT}} - 0.25)"
    twisting = f"min(0.6 + {{lambda_bar_z}}, {twisting})" if plastic and stocky else twisting
    return [
        direct("y", usual),
        direct("z", "(2 · {} - 0.6)" if plastic and twists else usual),
        Step("k_yz", "0.6 · {k_zz}" if plastic else "{k_zz}", "table B.1"),
        Step("k_zy", twisting, "table B.2")
        if twists
        else Step("k_zy", f"{0.6 if plastic else 0.8} · {{k_yy}}", "table B.1"),
    ]


def _uniform_moment_factor(c_m: Floats, load: Floats) -> Floats:
    """Cm,0 of table A.2 for the straight diagram that has this Cm, or for a spread load if that is the larger."""
    psi = (c_m - 0.6) / 0.4
    straight = 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * load
    return np.where(c_m >= SWAY_MOMENT_FACTOR, np.maximum(straight, 1 + 0.03 * load), straight)


def _moment_factors(v: Values, loads: list[Floats]) -> Values:
    """Cmy, Cmz and CmLT of table A.1. Its limit on λ0 is taken with C1 = 1, on the safe side."""
    (about_y, about_z, twisting), a_lt = loads, v["a_LT"]
    margin = np.sqrt((1 - about_z) * (1 - twisting))
    twists = v["lambda_bar_0"] > 0.2 * np.sqrt(margin)
    c_my0 = _uniform_moment_factor(v["C_my"], about_y)
    weight = np.sqrt(v["M_y_Ed_kNm"] * v["A_mm2"] / (np.maximum(v["N_Ed_kN"], 1e-3) * v["W_el_y_cm3"])) * a_lt
    c_my = np.where(twists, c_my0 + (1 - c_my0) * weight / (1 + weight), c_my0)
    c_mlt = np.where(twists, np.maximum(c_my**2 * a_lt / margin, 1), 1.0)
    return {"C_my": c_my, "C_mz": _uniform_moment_factor(v["C_mz"], about_z), "C_mLT": c_mlt}


def plasticity_factors(v: Values) -> Values:
    """Cyy to Czz of table A.1."""
    slender, n, a_lt, l_0, l_z4 = (
        np.maximum(v["lambda_bar_y"], v["lambda_bar_z"]),
        v["n_pl"],
        v["a_LT"],
        v["lambda_bar_0"],
        v["lambda_bar_z"] ** 4,
    )
    c_my, c_mz, m_y, m_z, w_y, w_z = (v[key] for key in ("C_my", "C_mz", "m_y", "m_z", "w_y", "w_z"))
    b_lt = 0.5 * a_lt * l_0**2 * m_y * m_z
    c_lt = 10 * a_lt * l_0**2 / (5 + l_z4) * m_y / c_my
    d_lt = 2 * a_lt * l_0 / (0.1 + l_z4) * m_y / c_my * m_z / c_mz
    e_lt = 1.7 * a_lt * l_0 / (0.1 + l_z4) * m_y / c_my
    elastic_y, elastic_z, both = v["W_el_y_cm3"] / v["W_y_cm3"], v["W_el_z_cm3"] / v["W_z_cm3"], slender + slender**2
    c_yz = 1 + (w_z - 1) * ((2 - 14 * (c_mz * slender) ** 2 / w_z**5) * n - c_lt)
    c_zy = 1 + (w_y - 1) * ((2 - 14 * (c_my * slender) ** 2 / w_y**5) * n - d_lt)
    return {
        "lambda_bar_max": slender,
        "b_LT": b_lt,
        "c_LT": c_lt,
        "d_LT": d_lt,
        "e_LT": e_lt,
        "C_yy": np.maximum(1 + (w_y - 1) * ((2 - 1.6 / w_y * c_my**2 * both) * n - b_lt), elastic_y),
        "C_yz": np.maximum(c_yz, 0.6 * np.sqrt(w_z / w_y) * elastic_z),
        "C_zy": np.maximum(c_zy, 0.6 * np.sqrt(w_y / w_z) * elastic_y),
        "C_zz": np.maximum(1 + (w_z - 1) * (2 - 1.6 / w_z * c_mz**2 * both - e_lt) * n, elastic_z),
    }


def annex_a(v: Values) -> Values:
    """Table A.1."""
    loads = [np.minimum(v["N_Ed_kN"] / v[f"N_cr_{mode}_kN"], NEAR_BUCKLING) for mode in "yzT"]
    found = _moment_factors(v, loads)
    w_y, w_z = (np.clip(v[f"W_{axis}_cm3"] / v[f"W_el_{axis}_cm3"], 1, 1.5) for axis in "yz")
    found |= {"w_y": w_y, "w_z": w_z}
    found |= plasticity_factors(v | found)
    mu_y, mu_z = ((1 - load) / (1 - v[f"chi_{axis}"] * load) for axis, load in zip("yz", loads, strict=False))
    by_y, by_z = found["C_my"] * found["C_mLT"] / (1 - loads[0]), found["C_mz"] / (1 - loads[1])
    plastic = v["plastic"]
    return found | {
        "r_y": loads[0],
        "r_z": loads[1],
        "mu_y": mu_y,
        "mu_z": mu_z,
        "k_yy": by_y * mu_y / np.where(plastic, found["C_yy"], 1),
        "k_yz": by_z * mu_y * np.where(plastic, 0.6 * np.sqrt(w_z / w_y) / found["C_yz"], 1),
        "k_zy": by_y * mu_z * np.where(plastic, 0.6 * np.sqrt(w_y / w_z) / found["C_zy"], 1),
        "k_zz": by_z * mu_z / np.where(plastic, found["C_zz"], 1),
    }


def _plasticity_steps() -> list[Step]:
    def elastic(i: str) -> str:
        return f"{{W_el_{i}_cm3}} / {{W_{i}_cm3}}"

    def own(i: str) -> str:
        return f"2 - 1.6 / {{w_{i}}} · {{C_m{i}}}² · ({{lambda_bar_max}} + {{lambda_bar_max}}²)"

    def crossed(i: str, j: str, term: str) -> str:
        rise = f"(2 - 14 · ({{C_m{j}}} · {{lambda_bar_max}})² / {{w_{j}}}^5) · {{n_pl}} - {{{term}}}"
        return f"max(1 + ({{w_{j}}} - 1) · ({rise}), 0.6 · √({{w_{j}}} / {{w_{i}}}) · {elastic(j)})"

    formulas = {
        "lambda_bar_max": "max({lambda_bar_y}, {lambda_bar_z})",
        "b_LT": "0.5 · {a_LT} · {lambda_bar_0}² · {m_y} · {m_z}",
        "c_LT": "10 · {a_LT} · {lambda_bar_0}² / (5 + {lambda_bar_z}^4) · {m_y} / {C_my}",
        "d_LT": "2 · {a_LT} · {lambda_bar_0} / (0.1 + {lambda_bar_z}^4) · {m_y} / {C_my} · {m_z} / {C_mz}",
        "e_LT": "1.7 · {a_LT} · {lambda_bar_0} / (0.1 + {lambda_bar_z}^4) · {m_y} / {C_my}",
        "C_yy": f"max(1 + ({{w_y}} - 1) · (({own('y')}) · {{n_pl}} - {{b_LT}}), {elastic('y')})",
        "C_yz": crossed("y", "z", "c_LT"),
        "C_zy": crossed("z", "y", "d_LT"),
        "C_zz": f"max(1 + ({{w_z}} - 1) · ({own('z')} - {{e_LT}}) · {{n_pl}}, {elastic('z')})",
    }
    return [Step(key, formula, "table A.1") for key, formula in formulas.items()]


def annex_a_steps(plastic: bool) -> list[Step]:
    steps = [Step(f"r_{i}", f"min({NEAR_BUCKLING}, {{N_Ed_kN}} / {{N_cr_{i}_kN}})") for i in "yz"]
    steps += [Step(f"mu_{i}", f"(1 - {{r_{i}}}) / (1 - {{chi_{i}}} · {{r_{i}}})", "table A.1") for i in "yz"]
    steps += _plasticity_steps() * plastic
    for i, j in ("yy", "yz", "zy", "zz"):
        elastic = f"{'{C_my} · {C_mLT}' if j == 'y' else '{C_mz}'} · {{mu_{i}}} / (1 - {{r_{j}}})"
        spread = f" / {{C_{i}{j}}}" + f" · 0.6 · √({{w_{j}}} / {{w_{i}}})" * (i != j)
        steps.append(Step(f"k_{i}{j}", elastic + spread * plastic, "table A.1"))
    return steps
