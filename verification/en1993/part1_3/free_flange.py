"""The free flange of a purlin whose other flange the sheeting holds, EN 1993-1-3 10.1.4 and 10.1.5."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Bools
from analysis.model.section import Section
from analysis.sections.properties import moments
from verification.en1993.part1_1.buckling import rolled_case_reduction
from verification.en1993.part1_1.cross_section import NO_FORCE_SHARE
from verification.en1993.part1_1.curves import imperfection_factor
from verification.en1993.part1_3.distortional import POISSON
from verification.en1993.part1_3.effective import Strip, core_thickness, strip_properties
from verification.en1993.part1_3.layout import FoldedSection
from verification.sheets import Sheet, Term, found, given, givens, let, minimum, sqrt, where
from verification.sheets.terms import PI, constant, mm

WEB_SHARE, SIGMA_WEB_SHARE = 1 / 5, 1 / 6
"""Of the web's height, which acts with the free flange, 10.1.4.1(2)."""
PLATEAU, BETA = 0.4, 0.75
"""λLT,0 and β that 10.1.4.2(1) recommends, with curve b."""
WEAKEST_C_100_NM_M, THINNEST_SHEET_MM = 1700.0, 0.6
"""The sheet that stands in for an unknown one: the least C100 of table 10.3, which is for uplift with a screw in every
second trough, on the thinnest sheet in common use. Judgement, on the safe side."""


@dataclass(frozen=True, eq=False)
class FreeFlange:
    """With its share of the web. The moduli are to its edges at +y and at -y.

    k_h is the force along +y on it for a unit of load towards it. It differs between a load that presses the sheet
    onto the purlin, as gravity does, and one that lifts it off; so does the lever `b_mod`. `b_a` is the
    held flange's width.
    """

    A: Term
    I_fz: Term
    W_plus: Term
    W_minus: Term
    k_h_pressed: Term
    k_h_lifted: Term
    b_mod_pressed: Term
    b_mod_lifted: Term
    b_a: Term
    h: Term
    h_d: Term
    t: Term


def _strips(section: FoldedSection, outwards: list[int], inwards: list[int]) -> list[Strip]:
    """The flats through the points `outwards` from the corner, and the web's share along those `inwards`."""
    points = section.line.points
    strips = [Strip(a, points[a], points[b]) for a, b in pairwise(outwards)]
    left = (SIGMA_WEB_SHARE if len(inwards) > 2 else WEB_SHARE) * abs(points[inwards[0], 1] - points[inwards[-1], 1])
    for a, b in pairwise(inwards):
        share = min(left / section.developed(a, b), 1)
        strips.append(Strip(a, points[a], points[a] + share * (points[b] - points[a])))
        left -= share * section.developed(a, b)
    return strips


def skew_factor(*, I_yz: Term, I_y: Term, g_s: Term, h: Term) -> Term:
    """kh0, of a load through the shear centre, which lies `g_s` from the held flange."""
    return let("k_h0", I_yz / I_y * g_s / h, "figure 10.3")


def free_flange(whole: Section, section: FoldedSection, held: float) -> FreeFlange:
    """The sheet lies on the top flange if `held` is 1 and on the bottom one if -1, with its screws in the middle.

    It presses on the web and pulls at the screws, figure 10.3. The flange's corners are taken as sharp.
    """
    line, points, (first, last) = section.line, section.line.points, section.base
    web, before, after = list(range(first, last + 1)), list(range(first, -1, -1)), list(range(last, len(points)))
    first_is_held = held * points[first, 1] > held * points[last, 1]
    strips = _strips(section, after, web[::-1]) if first_is_held else _strips(section, before, web)
    root, tip = points[[first, line.bounds[line.base - 1]] if first_is_held else [last, line.bounds[line.base + 2]]]
    own, method = strip_properties(strips, section.t), "from the free flange with its share of the web"
    edges = np.array([(strip.start[0], strip.end[0]) for strip in strips]) - own.centroid[0]
    I_fz = found("I_fz_mm4", own.inertia[0, 0], method, "10.1.4.1(2)")
    y_plus, y_minus = (found("y_fz_mm", float(edge), method) for edge in (edges.max(), -edges.min()))
    side, y_s = float(np.sign(tip[0] - root[0])), whole.ys
    h, b_a, g_s = givens(h_mm=whole.h, b_a_mm=abs(tip[0] - root[0]) + line.t, g_s_mm=abs(root[1] - whole.zs))
    I_yz, I_y = givens(I_yz_cm4=held * moments(whole.outline).Iyz, I_y_cm4=whole.Iy)
    k_h0, a = skew_factor(I_yz=I_yz, I_y=I_y, g_s=g_s, h=h), let("a_mm", b_a / 2)
    e, f = givens(e_mm=root[0] - y_s, f_mm=root[0] + side * float(a) - y_s)
    pressed, lifted = let("k_h", k_h0 - e / h, "figure 10.3"), let("k_h", k_h0 - f / h, "figure 10.3")
    on_web, on_tip = (let("b_mod_mm", lever, "10.1.5.1(4)") for lever in (a, 2 * a + b_a))
    return FreeFlange(
        A=found("A_fz_mm2", own.area, method, "10.1.4.1(2)"),
        I_fz=I_fz,
        W_plus=let("W_fz_cm3", I_fz / y_plus),
        W_minus=let("W_fz_cm3", I_fz / y_minus),
        k_h_pressed=pressed,
        k_h_lifted=lifted,
        b_mod_pressed=on_tip if side * pressed > 0 else on_web,
        b_mod_lifted=on_tip if side * lifted < 0 else on_web,
        b_a=b_a,
        h=h,
        h_d=given("h_d_mm", section.developed(first, last)),
        t=core_thickness(section),
    )


def assumed_rotational_stiffness(b_a: Term) -> Term:
    """CD of a sheet that nobody described, on a flange `b_a` wide; (10.17)."""
    C_100 = found("C_100_kNm_m", WEAKEST_C_100_NM_M, "from the weakest fixing that is tabulated", "table 10.3")
    k_ba = (b_a / mm(100)) ** 2 if b_a < mm(125) else 1.25 * minimum(b_a, mm(200)) / mm(100)
    k_t = (constant(THINNEST_SHEET_MM, f"{THINNEST_SHEET_MM:g}") / 0.75) ** 1.5
    return let("C_D_kNm_m", C_100 * let("k_ba", k_ba) * let("k_t", k_t), "(10.17)")


def distortion(*, h_d: Term, b_mod: Term, t: Term, E: Term) -> Term:
    """The angle through which a unit torque per metre bends the web and the held flange, (10.13)."""
    return 4 * (1 - POISSON**2) * (h_d + b_mod) / (E * t**3)


def lateral_spring(flange: FreeFlange, *, b_mod: Term, C_D: Term, E: Term) -> Term:
    """K, from the distortion of the section and the rotation of the sheet."""
    own = distortion(h_d=flange.h_d, b_mod=b_mod, t=flange.t, E=E)
    return let("K_MPa", 1 / (flange.h**2 * (own + 1 / C_D.guarded())), "(10.13)")


def free_flange_reduction(*, l_fz: Term, I_fz: Term, A_fz: Term, f_yb: Term, E: Term) -> Term:
    """χLT, from the flange's buckling length."""
    lambda_fz = let("lambda_bar_fz", l_fz / (let("i_fz_mm", sqrt(I_fz / A_fz)) * PI * sqrt(E / f_yb)), "(10.8)")
    alpha_LT = imperfection_factor("alpha_LT", "b", "10.1.4.2(1)")
    lambda_0, beta = givens(lambda_bar_LT_0=PLATEAU, beta=BETA)
    return rolled_case_reduction(lambda_fz, alpha_LT=alpha_LT, lambda_LT_0=lambda_0, beta=beta, Phi_key="Phi_LT")


def flange_stress(*, N_c: Term, A_eff: Term, M_y: Term, W_eff: Term, by_bending: Bools) -> Term:
    """The compression in the free flange. The moment adds to it `by_bending`, and otherwise relieves it."""
    return let("sigma_MPa", where(by_bending, N_c / A_eff + M_y / W_eff, N_c / A_eff - M_y / W_eff), "(10.7)")


def free_flange_sheet(*, sigma: Term, chi_LT: Term, M_fz: Term, W_fz: Term, f_yb: Term, gamma_M: Term) -> Sheet:
    """(10.7), which covers (10.3b) too. A flange in tension is not bent sideways, 10.1.4.1(5)."""
    ratio = let("utilisation", (sigma / chi_LT + M_fz / W_fz) / (f_yb / gamma_M), "(10.7)")
    return Sheet("steel.free-flange", "EN 1993-1-3 10.1.4", where(sigma > NO_FORCE_SHARE * f_yb, ratio, 0.0))
