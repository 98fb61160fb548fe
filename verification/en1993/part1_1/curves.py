"""Buckling curves, EN 1993-1-1 6.3.1.2, and their choice by tables 6.2, 6.4 and 6.5."""

import numpy as np

from analysis.model.section import Section
from verification.en1993.annex import Curve, LateralRules
from verification.en1993.section import LateralCurve
from verification.sheets import Term, found, givens, let, minimum, sqrt

IMPERFECTION: dict[Curve, float] = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α, tables 6.1 and 6.3."""
PLATEAU = 0.2
"""Up to this relative slenderness χ is 1, (6.49)."""
S460_PA = 460e6
"""The strongest steel that EN 1993-1-1 covers. Table 6.2 gives it higher curves."""
ROUND_OFF_RATIO = 1.0001
"""A dimension exceeds a table's limit only by this factor, so that round-off keeps one on the limit within it."""


def imperfection_factor(key: str, curve: Curve, clause: str) -> Term:
    return found(key, IMPERFECTION[curve], f"from buckling curve {curve}", clause)


def reduction_factor(
    lambda_bar: Term, alpha: Term, *, Phi_key: str = "Phi", chi_key: str = "chi", clause: str = "(6.49)"
) -> Term:
    """χ of (6.49), and of (6.56), which is the same curve."""
    Phi = let(Phi_key, 0.5 * (1 + alpha * (lambda_bar - PLATEAU) + lambda_bar**2), clause)
    return let(chi_key, minimum(1, 1 / (Phi + sqrt(Phi**2 - lambda_bar**2))), clause)


def _exceeds(size: float, limit: float) -> bool:
    return size > ROUND_OFF_RATIO * limit


def _rolled_i_curves(section: Section, high_strength: bool) -> tuple[Curve, Curve]:
    if _exceeds(section.tf, 0.1):
        return ("c", "c") if high_strength else ("d", "d")
    if _exceeds(section.h / section.b, 1.2) and not _exceeds(section.tf, 0.04):
        return ("a0", "a0") if high_strength else ("a", "b")
    return ("a", "a") if high_strength else ("b", "c")


def flexural_curves(section: Section, grade: float) -> tuple[Curve, Curve]:
    """About y and z, table 6.2. An outline that the table does not know takes the lowest curve."""
    if section.shape == "I" and section.fabrication == "rolled":
        return _rolled_i_curves(section, grade >= S460_PA)
    if section.shape == "I":
        return ("c", "d") if _exceeds(max(section.tf, section.tf2), 0.04) else ("b", "c")
    if section.shape in ("rhs", "chs") and section.fabrication == "hot-finished":
        return ("a0", "a0") if grade >= S460_PA else ("a", "a")
    if section.shape == "other":
        return "d", "d"
    return ("b", "b") if section.shape == "angle" else ("c", "c")


def general_alpha_LT(section: Section) -> Term:
    """Of the general case, 6.3.2.2."""
    curve: Curve = "d"
    if section.shape == "I":
        deep = _exceeds(section.h, 2 * min(section.b, section.b2))
        curve = ("b" if deep else "a") if section.fabrication == "rolled" else ("d" if deep else "c")
    return imperfection_factor("alpha_LT", curve, "tables 6.3, 6.4")


def lateral_curve(section: Section, rules: LateralRules) -> LateralCurve:
    """That of 6.3.2.3 where the annex allows it to a prismatic member of this section, else the general one."""
    allowed = (section.shape == "I" and not section.zs) or (section.shape == "rhs" and rules.hollow)
    allowed &= section.h < rules.depth_ratio * section.b
    curves = rules.rolled if section.fabrication in ("rolled", "hot-finished") else rules.welded
    curve = curves.deep if _exceeds(section.h, 2 * section.b) else curves.squat
    alpha_LT = imperfection_factor("alpha_LT", curve, "tables 6.3, 6.5") if allowed else general_alpha_LT(section)
    lambda_LT_0, beta = givens(lambda_bar_LT_0=curves.plateau, beta=curves.beta)
    return LateralCurve(alpha_LT, lambda_LT_0, beta, rolled_case=np.array(allowed))
