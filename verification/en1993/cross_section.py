"""Resistance of cross-sections, EN 1993-1-1 6.2. Forces are (..., 6), with the moments about the principal axes."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Step
from verification.en1993.classification import resisting, section_class
from verification.en1993.properties import PlasticRule, Properties
from verification.en1993.sheets import Sheet, Values

ROOT_3 = 3**0.5
REMNANT = 0.05
"""Shear and torsion leave at least this share of a resistance, so that an overload keeps a finite size."""
SMALL_TORSION = 1e-3
NEARLY_ALL = 0.999
AXIAL_FORCES = np.array(["none", "tension", "compression"], object)


def torsion_ratio(p: Properties, torque: Floats, gamma: float) -> Floats:
    """τt,Ed over fy/(√3 γM0), with the whole torque taken as St Venant torsion; (6.23)."""
    ratio = np.abs(torque) * ROOT_3 * gamma / (p.Wt * p.fy)
    return np.where(ratio > SMALL_TORSION, ratio, 0.0)


def torsion_factor(p: Properties, ratio: Floats) -> Floats:
    """Vpl,T,Rd over Vpl,Rd: (6.26) for open sections and (6.28) for hollow ones."""
    return np.maximum(np.where(p.open, np.sqrt(np.maximum(1 - ratio / 1.25, 0)), 1 - ratio), REMNANT)


def plastic_shear(area: Floats, fy: Floats, gamma: float) -> Floats:
    """Vpl,Rd, (6.18)."""
    shear: Floats = area * fy / (ROOT_3 * gamma)
    return shear


def shear_reduction(ratio: Floats) -> Floats:
    """ρ, 6.2.8(3)."""
    return np.clip(2 * ratio - 1, 0, 1) ** 2


def reduced_moments(p: Properties, n: Floats) -> tuple[Floats, Floats]:
    """MN,Rd over Mpl,Rd about y and z: (6.32), (6.36) to (6.40), and 1 - n^1.7 for a round section."""
    both = np.select([p.rule == PlasticRule.ROUND, p.rule == PlasticRule.RECTANGLE], [1 - n**1.7, 1 - n**2], 1 - n)
    i_section, box = p.rule == PlasticRule.I_SECTION, p.rule == PlasticRule.BOX
    about_y = np.where(i_section | box, np.minimum((1 - n) / (1 - 0.5 * p.a_web), 1), both)
    flanges_only = 1 - (np.maximum(n - p.a_web, 0) / (1 - p.a_web)) ** 2
    return about_y, np.select([i_section, box], [flanges_only, np.minimum((1 - n) / (1 - 0.5 * p.a_flange), 1)], both)


def biaxial_exponents(p: Properties, n: Floats) -> tuple[Floats, Floats]:
    """α and β of (6.41)."""
    box = 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
    alpha = np.select(
        [p.rule == PlasticRule.BOX, (p.rule == PlasticRule.I_SECTION) | (p.rule == PlasticRule.ROUND)], [box, 2.0], 1.0
    )
    return alpha, np.where(p.rule == PlasticRule.I_SECTION, np.maximum(5 * n, 1), alpha)


def _shear_ratios(p: Properties, forces: Floats, factor: Floats, gamma: float) -> tuple[Floats, Floats]:
    return (
        np.abs(forces[..., 1]) / (factor * plastic_shear(p.Av_y, p.fy, gamma)),
        np.abs(forces[..., 2]) / (factor * plastic_shear(p.Av_z, p.fy, gamma)),
    )


def _left_by_shear(p: Properties, forces: Floats, twist: Floats, gamma: float) -> tuple[Floats, ...]:
    """The shares of N, My and Mz that remain when the shear areas yield at (1 - ρ) fy; 6.2.8 and 6.2.10.

    A web that buckles in shear has the interaction of EN 1993-1-5 7.1 besides.
    """
    along_y, along_z = _shear_ratios(p, forces, torsion_factor(p, twist), gamma)
    rho_z = shear_reduction(along_z)
    rho_y = shear_reduction(np.where(p.webs > 0, along_y, np.hypot(along_y, along_z)))
    shares = p.web_share, p.web_share_y, p.web_share_z
    return tuple(np.maximum(1 - rho_z * share - rho_y * (1 - share), REMNANT) for share in shares)


def section_values(p: Properties, forces: Floats, gamma: float) -> Values:
    """N, My and Mz together, with the reductions for shear and torsion.

    A plastic section has (6.41), or the linear sum (6.2) where that is the smaller, as it is far beyond failure.
    """
    axial, m_y, m_z = forces[..., 0], forces[..., 4], forces[..., 5]
    found = section_class(p, axial, m_y, m_z)
    own = resisting(p, found, axial, m_y)
    twist = torsion_ratio(p, forces[..., 3], gamma)
    left = _left_by_shear(p, forces, twist, gamma)
    n_rd, m_y_rd, m_z_rd = (share * size * p.fy / gamma for share, size in zip(left, own[:3], strict=True))
    n, y, z = np.abs(axial) / n_rd, (np.abs(m_y) + own.added_y) / m_y_rd, (np.abs(m_z) + own.added_z) / m_z_rd
    bounded = np.minimum(n, NEARLY_ALL)
    (left_y, left_z), (alpha, beta) = reduced_moments(p, bounded), biaxial_exponents(p, bounded)
    by_y, by_z = y / left_y, z / left_z
    biaxial = by_y**alpha + by_z**beta
    curved = np.maximum(np.maximum(n, biaxial), np.maximum(by_y, by_z))
    linear = n + np.where(p.rule == PlasticRule.ROUND, np.hypot(y, z), y + z)
    curved = np.where(p.rule == PlasticRule.ROUND, np.maximum(n, np.hypot(by_y, by_z)), curved)
    plastic = (found <= 2) & (p.rule != PlasticRule.LINEAR) & (curved <= linear) & (n < NEARLY_ALL)
    normal = np.where(plastic, curved, linear)
    return {
        "section_class": found,
        "N_Ed_kN": np.abs(axial),
        "axial_force": AXIAL_FORCES[np.sign(np.round(axial)).astype(np.intp)],
        "M_y_Ed_kNm": np.abs(m_y),
        "M_z_Ed_kNm": np.abs(m_z),
        "T_Ed_kNm": np.abs(forces[..., 3]),
        "f_y_MPa": p.fy,
        "gamma_M0": np.array(gamma),
        "A_mm2": own.area,
        "W_y_cm3": own.modulus_y,
        "W_z_cm3": own.modulus_z,
        "W_t_cm3": p.Wt,
        "Delta_M_y_kNm": own.added_y,
        "Delta_M_z_kNm": own.added_z,
        **dict(zip(("k_V_N", "k_V_y", "k_V_z"), left, strict=True)),
        "N_Rd_kN": n_rd,
        "M_y_Rd_kNm": m_y_rd,
        "M_z_Rd_kNm": m_z_rd,
        "T_Rd_kNm": plastic_shear(p.Wt, p.fy, gamma),
        "n": n,
        "a_w": p.a_web,
        "a_f": p.a_flange,
        "M_N_y_Rd_kNm": left_y * m_y_rd,
        "M_N_z_Rd_kNm": left_z * m_z_rd,
        "alpha": alpha,
        "beta": beta,
        "biaxial": biaxial,
        "rule": p.rule,
        "plastic": plastic,
        "eta_sigma": normal,
        "utilisation": np.hypot(normal, twist),
    }


def _least_sizes(p: Properties, forces: Floats) -> tuple[Floats, Floats, Floats]:
    """The area and moduli of a linear sum that no combination's class can beat, for each station.

    A section that is plastic in bending under its greatest compression and Mz leaves class 2 only in pure compression.
    My then adds less than a tenth to the stress, which the area and Wz take on.
    """
    pressed, m_z, yielding = forces[..., 0].min(axis=1), np.abs(forces[..., 5]).max(axis=1), 10 * p.Wel_y * p.fy
    none = np.zeros_like(m_z)
    in_bending = np.maximum(*(section_class(p, pressed, sign * yielding, m_z) for sign in (1, -1))) <= 2
    in_bending &= np.maximum(p.top_class, p.bottom_class) <= 2
    always = in_bending & (section_class(p, -p.A * p.fy, none, none) <= 2)
    margin = np.where(in_bending & ~always, 1.1, 1.0)
    area = 1 / (1 / p.A_eff + p.shift_z / p.least_modulus_y + p.shift_y / p.Weff_z)
    return area / margin, np.where(in_bending, p.Wpl_y, p.least_modulus_y), np.where(always, p.Wpl_z, p.Weff_z / margin)


def upper_bounds(p: Properties, forces: Floats, gamma: float) -> tuple[Floats, Floats]:
    """Utilisations that the checks of the section and of shear cannot exceed, for forces (station, combination, 6).

    The first is a linear sum; it is infinite where shear may reduce the resistances.
    """
    area, modulus_y, modulus_z = _least_sizes(p, forces)
    none, twisting = np.zeros_like(area), ROOT_3 / p.Wt
    weights = np.array(
        [
            [1 / area, none, none, twisting, 1 / modulus_y, 1 / modulus_z],
            [none, ROOT_3 / p.Av_y, ROOT_3 / p.Av_z, none, none, none],
            [none, none, none, twisting, none, none],
        ]
    )
    normal, shear, twist = np.moveaxis(np.moveaxis(weights * gamma / p.fy, -1, 0) @ np.abs(forces.mT), 1, 0)
    shear = shear / np.maximum(1 - twist, REMNANT)
    return np.where(shear > 0.5, np.inf, normal), shear


def shear_values(p: Properties, forces: Floats, gamma: float) -> Values:
    """The larger of the two shear forces over its resistance, or their resultant where there is no web; 6.2.6."""
    twist = torsion_ratio(p, forces[..., 3], gamma)
    factor = torsion_factor(p, twist)
    along_y, along_z = _shear_ratios(p, forces, factor, gamma)
    area = np.where(along_y > along_z, p.Av_y, p.Av_z)
    ratio = np.where(p.rule >= PlasticRule.ROUND, np.hypot(along_y, along_z), np.maximum(along_y, along_z))
    full = plastic_shear(area, p.fy, gamma)
    return {
        "V_Ed_kN": ratio * factor * full,
        "V_Rd_kN": factor * full,
        "V_pl_Rd_kN": full,
        "A_v_mm2": area,
        "f_y_MPa": p.fy,
        "gamma_M0": np.array(gamma),
        "T_Ed_kNm": np.abs(forces[..., 3]),
        "T_Rd_kNm": plastic_shear(p.Wt, p.fy, gamma),
        "open": p.open,
        "utilisation": ratio,
    }


_LESS_WEB = "min(1, (1 - {n}) / (1 - 0.5 · {a_w}))"
_REDUCED = {
    PlasticRule.I_SECTION: (_LESS_WEB, "(1 - (max(0, {n} - {a_w}) / (1 - {a_w}))²)", "(6.36) to (6.38)"),
    PlasticRule.BOX: (_LESS_WEB, "min(1, (1 - {n}) / (1 - 0.5 · {a_f}))", "(6.39), (6.40)"),
    PlasticRule.ROUND: ("(1 - {n}^1.7)", "(1 - {n}^1.7)", "6.2.9.1(6)"),
    PlasticRule.RECTANGLE: ("(1 - {n}²)", "(1 - {n}²)", "(6.32)"),
}


def _plastic_steps(rule: PlasticRule, result: str) -> list[Step]:
    about_y, about_z, clause = _REDUCED[rule]
    y, z = "{M_y_Ed_kNm} / {M_N_y_Rd_kNm}", "{M_z_Ed_kNm} / {M_N_z_Rd_kNm}"
    steps = [
        Step("n", "{N_Ed_kN} / {N_Rd_kN}"),
        Step("M_N_y_Rd_kNm", f"{{M_y_Rd_kNm}} · {about_y}", clause),
        Step("M_N_z_Rd_kNm", f"{{M_z_Rd_kNm}} · {about_z}", clause),
        Step("biaxial", f"({y})^{{alpha}} + ({z})^{{beta}}", "(6.41)"),
    ]
    moments = "√({biaxial})" if rule == PlasticRule.ROUND else f"{y}, {z}, {{biaxial}}"
    return [*steps, Step(result, f"max({{n}}, {moments})", "(6.31)")]


@cache
def _section_sheet(rule: PlasticRule, found: int, plastic: bool, sheared: bool, twisted: bool) -> Sheet:
    result = "eta_sigma" if twisted else "utilisation"
    sizes = {"N": ("N_Rd_kN", "A_mm2"), "y": ("M_y_Rd_kNm", "W_y_cm3"), "z": ("M_z_Rd_kNm", "W_z_cm3")}
    steps = [
        Step(key, f"{{k_V_{axis}}} · " * sheared + f"{{{size}}} · {{f_y_MPa}} / {{gamma_M0}}", clause)
        for (axis, (key, size)), clause in zip(sizes.items(), ("6.2.3, 6.2.4", "6.2.5", "6.2.5"), strict=True)
    ]
    clause = "6.2.9.1" if plastic else {3: "6.2.9.2", 4: "6.2.9.3"}.get(found, "6.2.1(7)")
    moment = "({{M_{0}_Ed_kNm}} + {{Delta_M_{0}_kNm}})" if found == 4 else "{{M_{0}_Ed_kNm}}"
    y, z = (f"{moment.format(axis)} / {{M_{axis}_Rd_kNm}}" for axis in "yz")
    moments = f"√(({y})² + ({z})²)" if rule == PlasticRule.ROUND else f"{y} + {z}"
    steps += (
        _plastic_steps(rule, result) if plastic else [Step(result, f"{{N_Ed_kN}} / {{N_Rd_kN}} + {moments}", clause)]
    )
    if twisted:
        steps.append(Step("T_Rd_kNm", "{W_t_cm3} · {f_y_MPa} / (√(3) · {gamma_M0})", "6.2.7"))
        steps.append(Step("utilisation", "√({eta_sigma}² + ({T_Ed_kNm} / {T_Rd_kNm})²)", "6.2.1(5)"))
    shows = ("section_class", "N_Ed_kN", "axial_force", "M_y_Ed_kNm", "M_z_Ed_kNm")
    return Sheet("steel.section", f"EN 1993-1-1 {'6.2.10' if sheared else clause}", tuple(steps), shows)


def section_sheet(row: Mapping[str, Any]) -> Sheet:
    sheared = min(row["k_V_N"], row["k_V_y"], row["k_V_z"]) < 1
    twisted = row["utilisation"] != row["eta_sigma"]
    return _section_sheet(PlasticRule(int(row["rule"])), row["section_class"], row["plastic"], sheared, twisted)


@cache
def _shear_sheet(twisted: bool, is_open: bool) -> Sheet:
    ratio = "{T_Ed_kNm} / {T_Rd_kNm}"
    factor, clause = (f"√(max(0, 1 - {ratio} / 1.25))", "(6.26)") if is_open else (f"1 - {ratio}", "(6.28)")
    steps = (
        Step("V_pl_Rd_kN" if twisted else "V_Rd_kN", "{A_v_mm2} · {f_y_MPa} / (√(3) · {gamma_M0})", "(6.18)"),
        *[Step("V_Rd_kN", f"{{V_pl_Rd_kN}} · max({REMNANT}, {factor})", clause)] * twisted,
        Step("utilisation", "{V_Ed_kN} / {V_Rd_kN}", "(6.17)"),
    )
    return Sheet("steel.shear", f"EN 1993-1-1 {'6.2.7' if twisted else '6.2.6'}", steps, ("V_Ed_kN", "V_Rd_kN"))


def shear_sheet(row: Mapping[str, Any]) -> Sheet:
    return _shear_sheet(row["V_Rd_kN"] < row["V_pl_Rd_kN"], bool(row["open"]))
