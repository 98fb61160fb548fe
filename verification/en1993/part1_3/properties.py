"""A cold-formed section as the checks of EN 1993-1-1 see it: of class 4, with the effective section of EN 1993-1-3."""

import math
from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats
from verification.en1993.part1_1.curves import imperfection_factor
from verification.en1993.part1_3.effective import (
    Reduced,
    core_thickness,
    gross_strips,
    in_bending,
    in_compression,
    strip_properties,
)
from verification.en1993.part1_3.layout import FoldedSection
from verification.en1993.section import EffectiveSection, SteelSection
from verification.sheets import Term, found, given, let
from verification.sheets.terms import ZERO

E_PA = 210e9
"""Of steel, EN 1993-1-1 3.2.6."""


def _from_strips(key: str, value: float, reduced: Reduced) -> Term:
    factors = ", ".join("{}" for _ in reduced.factors)
    method = f"from the effective widths and stiffeners, with {factors}" if factors else "from the whole section"
    return found(key, value, method, "EN 1993-1-3 5.5", *reduced.factors)


def effective_section(section: FoldedSection, s: SteelSection) -> EffectiveSection:
    """About the axes of `s`, whose gross properties it never exceeds. Rounded corners count by 5.1(4)."""
    turn, t, delta = float(s.turn), section.t, section.rounding
    y, z = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])

    def modulus(axis: str, normal: Floats, gross: Term) -> Term:
        reduced = in_bending(section, normal, s.f_y, s.E, f"M{axis}")
        left = strip_properties(reduced.strips, t)
        fibres = np.array([(each.start, each.end) for each in reduced.strips if (each.start != each.end).any()])
        W = (1 - 2 * delta) * left.about(normal) / np.abs((fibres - left.centroid) @ normal).max()
        return _from_strips(f"W_eff_{axis}_cm3", min(float(W), float(gross)), reduced)

    squashed = in_compression(section, s.f_y, s.E)
    left = strip_properties(squashed.strips, t)
    shift = left.centroid - strip_properties(gross_strips(section, section.flats), t).centroid
    method = "from the shift of the centroid to that of Aeff"
    return EffectiveSection(
        A_eff=_from_strips("A_eff_mm2", min((1 - delta) * left.area, float(s.A)), squashed),
        e_N_y=found("e_N_y_mm", abs(float(shift @ z)), method, "EN 1993-1-3 6.1.3(3)"),
        e_N_z=found("e_N_z_mm", abs(float(shift @ y)), method, "EN 1993-1-3 6.1.3(3)"),
        W_sagging=modulus("y", z, s.W_el_y),
        W_hogging=modulus("y", -z, s.W_el_y),
        W_z=min(modulus("z", y, s.W_el_z), modulus("z", -y, s.W_el_z), key=float),
        rho_f=ZERO,
    )


def stiffness_share(section: FoldedSection, stress: float, *, sagging: bool) -> float:
    """Of Iy, what the steel core keeps under this greatest compression, 7.1(3)."""
    normal = np.array([0.0, 1.0 if sagging else -1.0])
    reduced = in_bending(section, normal, given("sigma_MPa", stress), given("E_MPa", E_PA), "My", passes=1)
    gross = strip_properties(gross_strips(section, section.flats), section.line.t)
    return strip_properties(reduced.strips, section.t).about(normal) / gross.about(normal)


def as_cold_formed(section: FoldedSection, s: SteelSection) -> SteelSection:
    """`s` with the steel core's thickness, no plastic reserve, and the buckling curves of table 6.3 and 6.2.4."""
    t, line = core_thickness(section), section.line
    core = t / given("t_nom_mm", line.t)
    W_y, W_z = let("W_core_y_cm3", core * s.W_el_y), let("W_core_z_cm3", core * s.W_el_z)
    s = replace(s, A=let("A_core_mm2", core * s.A), W_el_y=W_y, W_el_z=W_z, W_pl_y=W_y, W_pl_z=W_z)
    sides = np.abs(line.walls[line.base - 1 : line.base + 2]).sum(axis=0)
    slender = found("flange_class", 4, "from the cold-formed wall, which always takes its effective section")
    lipped = sum(fold.at_edge for fold in section.stiffeners) == 2
    curve_b = imperfection_factor("alpha_LT", "b", "EN 1993-1-3 6.2.4(1)")
    return replace(
        s,
        I_y=let("I_core_y_cm4", core * s.I_y),
        I_z=let("I_core_z_cm4", core * s.I_z),
        I_t=let("I_core_t_cm4", core**3 * s.I_t),
        I_w=let("I_core_w_cm6", core * s.I_w),
        A_v_y=let("A_v_y_mm2", given("sum_b_mm", sides[0]) * t, "EN 1993-1-3 6.1.5"),
        A_v_z=let("A_v_z_mm2", given("sum_h_w_mm", sides[1]) * t, "EN 1993-1-3 6.1.5"),
        top=replace(s.top, part_class=slender),
        bottom=replace(s.bottom, part_class=slender),
        effective=effective_section(section, s),
        alpha_y=imperfection_factor("alpha_y", "b" if lipped else "c", "EN 1993-1-3 table 6.3"),
        alpha_z=imperfection_factor("alpha_z", "b" if lipped else "c", "EN 1993-1-3 table 6.3"),
        prismatic_curve=replace(s.prismatic_curve, alpha_LT=curve_b),
        general_alpha_LT=curve_b,
        symmetric=np.array(False),
    )
