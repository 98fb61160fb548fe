"""Continuous restraint by profiled sheet: EN 1993-1-1 BB.2, with the stiffnesses of EN 1993-1-3 10.1. In SI units."""

import math

MM = 1e-3
"""The empirical formulas are written in millimetres."""
EVERY_SECOND_TROUGH_SHARE = 0.2
"""Of the shear stiffness, where only every second trough is fixed: BB.2.1(1)."""
SCREW_STIFFNESS_NM_RAD = 130.0
"""What one screw through the trough gives, EN 1993-1-3 10.1.5.2(7)."""
POISSON_RATIO = 0.3
"""EN 1993-1-1 3.2.6."""


def sheet_shear_stiffness(*, t: float, h_w: float, b_roof: float, s: float) -> float:
    """S of a trapezoidal sheet that is fixed in every trough, EN 1993-1-3 (10.1b).

    t and h_w are its thickness and depth, b_roof is the width of the roof, and s the spacing of the members.
    """
    return 1000 * math.sqrt((t / MM) ** 3) * (50 + 10 * math.cbrt(b_roof / MM)) * s / h_w


def required_shear_stiffness(*, E: float, G: float, I_w: float, I_t: float, I_z: float, h: float, L: float) -> float:
    """The S from which a beam of span L and depth h counts as rigidly restrained in the sheet's plane, (BB.2)."""
    return (E * I_w * math.pi**2 / L**2 + G * I_t + E * I_z * math.pi**2 / L**2 * 0.25 * h**2) * 70 / h**2


def fixing_stiffness(*, p: float) -> float:
    """CD,A of p screws to the metre."""
    return SCREW_STIFFNESS_NM_RAD * p


def sheet_bending_stiffness(*, E: float, t: float, h_w: float, s: float) -> float:
    """CD,C = k E Ieff / s of EN 1993-1-3 (10.16), with the least k, 2, and the steel spread evenly over the depth."""
    return 2 * E * t * h_w**2 / 12 / s


def distortion_stiffness(*, E: float, h: float, t_w: float, b: float, t_f: float) -> float:
    """Cϑ,C of BB.2.2(2): the web bends as a cantilever from the fixed flange, and that flange over its width b."""
    return E / (4 * (1 - POISSON_RATIO**2)) / (h / t_w**3 + 2 * b / t_f**3)


def in_series(*stiffnesses: float) -> float:
    """Cϑ,k of (BB.4)."""
    return 1 / sum(1 / each for each in stiffnesses)
