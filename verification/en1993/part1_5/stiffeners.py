"""Transverse stiffeners of flats, EN 1993-1-5 section 9."""

from dataclasses import dataclass, replace

from analysis.model.arrays import Bools
from verification.en1993.part1_1.cross_section import NO_FORCE_SHARE
from verification.en1993.part1_1.curves import imperfection_factor, reduction_factor
from verification.en1993.part1_5.shear import web_slenderness
from verification.en1993.section import SteelSection
from verification.sheets import Sheet, Term, let, maximum, minimum, sqrt, where
from verification.sheets.terms import PI, MPa, mm

TORSIONAL_BUCKLING_FACTOR = 5.3
"""A flat buckles in torsion once (t/b)² falls below this times fy/E, (9.3)."""


@dataclass(frozen=True, eq=False)
class StiffenerFlats:
    """Flats on one or two `sides` of a web, which has the lengths `a_1` and `a_2` beside them to work with them."""

    b_st: Term
    t_st: Term
    sides: Term
    a_1: Term
    a_2: Term
    f_y_st: Term


def outstand_ratio(flats: StiffenerFlats) -> Term:
    """A flat's c/t over the limit of class 3, with c from the toe of the least fillet weld, whose throat is 3 mm."""
    limit = 14 * sqrt(MPa(235) / flats.f_y_st)
    return let("eta_class", (flats.b_st - sqrt(2) * mm(3)) / flats.t_st / limit, "EN 1993-1-1 table 5.2")


def stiffener_section(s: SteelSection, flats: StiffenerFlats) -> tuple[Term, Term, Term]:
    """The area, the eccentricity and the second moment of the flats with their strip of web, 9.1(2)."""
    b_st, t_st, t_w, strip = flats.b_st, flats.t_st, s.t_w, 15 * s.epsilon * s.t_w
    A_w = let("A_w_mm2", (minimum(flats.a_1, strip) + minimum(flats.a_2, strip) + t_st) * t_w, "9.1(2)")
    A_s, arm = let("A_s_mm2", flats.sides * b_st * t_st), (b_st + t_w) / 2
    A_st = let("A_st_mm2", A_w + A_s)
    e = let("e_mm", where(flats.sides < 2, A_s * arm / A_st, 0.0))
    return A_st, e, let("I_st_cm4", A_w * t_w**2 / 12 + A_s * (b_st**2 / 12 + arm**2) - A_st * e**2)


def is_rigid(s: SteelSection, flats: StiffenerFlats, *, a: Term) -> Bools:
    """Whether it bounds panels `a` long, (9.6), with only the width of flat that cannot buckle in torsion."""
    b_st = minimum(flats.b_st, flats.t_st * sqrt(s.E / (TORSIONAL_BUCKLING_FACTOR * flats.f_y_st)))
    _, _, I_st = stiffener_section(s, replace(flats, b_st=b_st))
    return I_st >= maximum(1.5 * (s.webs.h_w / a) ** 2, 0.75) * s.webs.h_w * s.t_w**3


def stiffener_force(s: SteelSection, *, F_Ed: Term, V_Ed: Term, a: Term, intermediate: Bools, gamma_M1: Term) -> Term:
    """What bears on it, and in an intermediate one the tension field of the longer panel `a` beside it."""
    lambda_w = web_slenderness(a=a, h_w=s.webs.h_w, t_w=s.t_w, epsilon=s.epsilon)
    V_cr = s.f_y * s.webs.h_w * s.t_w / (sqrt(3) * gamma_M1 * lambda_w**2)
    return let("N_Ed_kN", where(intermediate, F_Ed + let("N_ten_kN", maximum(0, V_Ed - V_cr), "9.3.3(3)"), F_Ed))


def stiffener_sheet(s: SteelSection, flats: StiffenerFlats, *, N_Ed: Term, gamma_M1: Term) -> Sheet:
    """A strut 0.75 hw long, and the flat's torsional buckling, there with the stress that it bears in place of fy.

    The flats and the web each have their own steel. A flat of class 4 may bear nothing.
    """
    A_st, e, I_st = stiffener_section(s, flats)
    f_y_st, A_s = flats.f_y_st, flats.sides * flats.b_st * flats.t_st
    mean = let("f_y_mean_MPa", s.f_y + (f_y_st - s.f_y) * A_s / A_st)
    f_y = where(f_y_st.array == s.f_y.array, s.f_y, mean)
    W_st = let("W_st_cm3", I_st / (flats.b_st + s.t_w / 2 - e))
    lambda_bar = let("lambda_bar", 0.75 * s.webs.h_w / (PI * sqrt(I_st / A_st * s.E / f_y)), "9.4(2)")
    chi = reduction_factor(lambda_bar, imperfection_factor("alpha", "c", "9.4(2)"), clause="EN 1993-1-1 (6.49)")
    N_b_Rd = let("N_b_Rd_kN", chi * A_st * f_y / gamma_M1, "EN 1993-1-1 (6.47)")
    eta_b = let("eta_b", N_Ed / N_b_Rd + N_Ed * e * gamma_M1 / (W_st * f_y_st), "9.4(3)")
    eta_T = let("eta_T", TORSIONAL_BUCKLING_FACTOR * eta_b * f_y_st / s.E * (flats.b_st / flats.t_st) ** 2, "(9.3)")
    eta_class = outstand_ratio(flats)
    too_thin = (eta_class > 1) & (eta_b > NO_FORCE_SHARE)
    ratio = where(too_thin, maximum(eta_b, eta_T, eta_class), maximum(eta_b, eta_T))
    return Sheet("steel.stiffener", "EN 1993-1-5 9.4", ratio)
