"""Buckling curves, EN 1993-1-1 6.3.1.2 and 6.3.2."""

from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1993.annex import Curve, LateralRules

IMPERFECTION: dict[Curve, float] = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α, tables 6.1 and 6.3."""
PLATEAU = 0.2
S460 = 460e6
THICK, VERY_THICK = 0.04001, 0.10001


class LateralCurve(NamedTuple):
    """`special` where it comes from 6.3.2.3 and not from the general case."""

    alpha: float
    plateau: float = PLATEAU
    beta: float = 1.0
    special: bool = False


def curve_value(
    slenderness: Floats, alpha: Floats | float, plateau: Floats | float = PLATEAU, beta: Floats | float = 1.0
) -> Floats:
    """Φ of a buckling curve."""
    return 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)


def reduction_factor(
    slenderness: Floats, alpha: Floats | float, plateau: Floats | float = PLATEAU, beta: Floats | float = 1.0
) -> Floats:
    """Buckling reduction factor χ, (6.49), (6.56) and (6.57)."""
    phi, squared = curve_value(slenderness, alpha, plateau, beta), slenderness**2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - beta * squared)), 1 / np.maximum(squared, 1))


def reduction_formula(slenderness: str, alpha: str, plateau: str = "0.2", beta: str = "") -> tuple[str, str]:
    """The formulas of Φ and of χ for a calculation sheet; that of χ names Φ as {Phi}."""
    squared = f"{beta} · {slenderness}²" if beta else f"{slenderness}²"
    cap = f"1, 1 / {slenderness}²" if beta else "1"
    phi = f"0.5 · (1 + {alpha} · ({slenderness} - {plateau}) + {squared})"
    return phi, f"min({cap}, 1 / ({{Phi}} + √({{Phi}}² - {squared})))"


def modification_factor(slenderness: Floats, k_c: Floats) -> Floats:
    """f, (6.58)."""
    return np.minimum(1 - 0.5 * (1 - k_c) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)


def _rolled_i_curves(section: Section, high_strength: bool) -> tuple[Curve, Curve]:
    if section.tf > VERY_THICK:
        return ("c", "c") if high_strength else ("d", "d")
    if section.h > 1.2001 * section.b and section.tf <= THICK:
        return ("a0", "a0") if high_strength else ("a", "b")
    return ("a", "a") if high_strength else ("b", "c")


def flexural_curves(section: Section, grade: float) -> tuple[Curve, Curve]:
    """About y and z, table 6.2. An outline that the table does not know takes the lowest curve."""
    if section.shape == "I" and section.fabrication == "rolled":
        return _rolled_i_curves(section, grade >= S460)
    if section.shape == "I":
        return ("b", "c") if max(section.tf, section.tf2) <= THICK else ("c", "d")
    if section.shape in ("rhs", "chs") and section.fabrication == "hot-finished":
        return ("a0", "a0") if grade >= S460 else ("a", "a")
    if section.shape == "other":
        return "d", "d"
    return ("b", "b") if section.shape == "angle" else ("c", "c")


def general_lateral_curve(section: Section) -> LateralCurve:
    """6.3.2.2, table 6.4."""
    deep = section.h > 2.0001 * min(section.b, section.b2)
    if section.shape != "I":
        return LateralCurve(IMPERFECTION["d"])
    if section.fabrication == "rolled":
        return LateralCurve(IMPERFECTION["b" if deep else "a"])
    return LateralCurve(IMPERFECTION["d" if deep else "c"])


def lateral_curve(section: Section, rules: LateralRules) -> LateralCurve:
    """That of 6.3.2.3 where the annex allows it to a prismatic member of this section, else the general one."""
    allowed = (section.shape == "I" and not section.zs) or (section.shape == "rhs" and rules.hollow)
    if not allowed or section.h >= rules.depth_ratio * section.b:
        return general_lateral_curve(section)
    curves = rules.rolled if section.fabrication in ("rolled", "hot-finished") else rules.welded
    curve = curves.deep if section.h > 2.0001 * section.b else curves.squat
    return LateralCurve(IMPERFECTION[curve], curves.plateau, curves.beta, special=True)
