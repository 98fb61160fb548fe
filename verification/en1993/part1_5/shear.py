"""Shear buckling of slender webs, its interaction with bending, and web welds: EN 1993-1-5 5, 7.1 and 9.3.5."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools
from verification.en1993.part1_1.cross_section import with_remnant
from verification.en1993.section import SteelSection
from verification.sheets import Sheet, Term, given, let, maximum, minimum, sqrt, where
from verification.sheets.terms import mm

SQUASHED_FLANGE_SHARE = 1e-6
"""What is left of Mf,Rd once the axial force takes the whole flanges. It only keeps (5.8) finite."""
END_POSTS = np.array(["non-rigid", "rigid"], object)


@dataclass(frozen=True, eq=False)
class ShearPanel:
    """The web of a section between rigid stiffeners `a` apart."""

    section: SteelSection
    a: Term
    rigid_end_post: Bools
    gamma_M0: Term
    gamma_M1: Term


def web_slenderness(*, a: Term, h_w: Term, t_w: Term, epsilon: Term) -> Term:
    """λw of a panel between rigid stiffeners `a` apart."""
    k_tau = let("k_tau", where(a >= h_w, 5.34 + 4 * (h_w / a) ** 2, 4 + 5.34 * (h_w / a) ** 2), "(A.5)")
    return let("lambda_bar_w", h_w / (37.4 * t_w * epsilon * sqrt(k_tau)), "(5.6)")


def _yield_shear(s: SteelSection, factor: Term, gamma_M1: Term) -> Term:
    return factor * s.f_y * s.webs.count * s.webs.h_w * s.t_w / (sqrt(3) * gamma_M1)


def web_resistance(panel: ShearPanel) -> Term:
    """Vbw,Rd."""
    s, rigid_end_post = panel.section, panel.rigid_end_post
    lambda_w = web_slenderness(a=panel.a, h_w=s.webs.h_w, t_w=s.t_w, epsilon=s.epsilon)
    chi_w = where(rigid_end_post & (lambda_w >= 1.08), 1.37 / (0.7 + lambda_w), minimum(s.eta, 0.83 / lambda_w))
    chi_w = let("chi_w", chi_w.beside(given("end_post", END_POSTS[rigid_end_post * 1])), "table 5.1")
    return let("V_bw_Rd_kN", _yield_shear(s, chi_w, panel.gamma_M1), "(5.2)")


def flange_moments(s: SteelSection, *, N_Ed: Term, gamma_M0: Term) -> tuple[Term, Term]:
    """Mf,Rd of the effective flanges alone: without an axial force, and reduced for it by (5.9)."""
    top = let("A_f_top_mm2", s.effective.rho_f * s.top.b * s.top.t)
    bottom = let("A_f_bottom_mm2", s.effective.rho_f * s.bottom.b * s.bottom.t)
    lever = s.webs.h_w + (s.top.t + s.bottom.t) / 2
    M_f_0_Rd = let("M_f_0_Rd_kNm", minimum(top, bottom) * lever * s.f_y / gamma_M0, "5.4(1)")
    return M_f_0_Rd, M_f_0_Rd * maximum(SQUASHED_FLANGE_SHARE, 1 - N_Ed * gamma_M0 / ((top + bottom) * s.f_y))


def shear_buckling_sheet(panel: ShearPanel, *, V_Ed: Term, N_Ed: Term, M_Ed: Term) -> Sheet:
    """The smaller flange adds its share, under the greatest moment in the panel."""
    s, a, gamma_M0, gamma_M1, V_bw_Rd = panel.section, panel.a, panel.gamma_M0, panel.gamma_M1, web_resistance(panel)
    top_smaller, h_w, t_w = s.top.b * s.top.t <= s.bottom.b * s.bottom.t, s.webs.h_w, s.t_w
    t_f = let("t_f_mm", where(top_smaller, s.top.t, s.bottom.t))
    b_f = let("b_f_mm", minimum(where(top_smaller, s.top.b, s.bottom.b), t_w + 2 * 15 * s.epsilon * t_f), "5.4(1)")
    c = let("c_mm", a * (0.25 + 1.6 * b_f * t_f**2 / (t_w * h_w**2)), "5.4(1)")
    M_f_Rd = let("M_f_Rd_kNm", flange_moments(s, N_Ed=N_Ed, gamma_M0=gamma_M0)[1], "(5.9)")
    V_bf_Rd = let("V_bf_Rd_kN", b_f * t_f**2 * s.f_y / (c * gamma_M1) * maximum(0, 1 - (M_Ed / M_f_Rd) ** 2), "(5.8)")
    V_Rd = let("V_Rd_kN", minimum(V_bw_Rd + V_bf_Rd, _yield_shear(s, s.eta, gamma_M1)), "(5.1)")
    return Sheet("steel.shear-buckling", "EN 1993-1-5 5.2", let("utilisation", V_Ed / V_Rd, "(5.10)"))


def bending_shear_sheet(panel: ShearPanel, *, V_Ed: Term, N_Ed: Term, M_Ed: Term) -> Sheet:
    """Zero where the shear is below half the web's resistance or the flanges alone can take the moment."""
    s, gamma_M0, V_bw_Rd = panel.section, panel.gamma_M0, web_resistance(panel)
    (M_f_0_Rd, reduced), rho_f = flange_moments(s, N_Ed=N_Ed, gamma_M0=gamma_M0), s.effective.rho_f
    gross = s.W_pl_y * s.f_y / gamma_M0
    effective = where(rho_f < 1, gross - M_f_0_Rd * (1 / rho_f - 1), gross)
    M_pl_Rd = let("M_pl_Rd_kNm", effective * with_remnant(1 - N_Ed * gamma_M0 / (s.A * s.f_y)), "7.1(4)")
    M_f_Rd, eta_3 = let("M_f_Rd_kNm", minimum(reduced, M_pl_Rd), "(5.9)"), let("eta_3", V_Ed / V_bw_Rd, "7.1(1)")
    ratio = let("utilisation", M_Ed / M_pl_Rd + (1 - M_f_Rd / M_pl_Rd) * (2 * eta_3 - 1) ** 2, "(7.1)")
    return Sheet("steel.bending-shear", "EN 1993-1-5 7.1", where((eta_3 > 0.5) & (M_Ed >= M_f_Rd), ratio, 0.0))


def correlation_factor(fy: float) -> float:
    """βw of a fillet weld, EN 1993-1-8 table 4.1."""
    return next((beta for strength, beta in ((250e6, 0.8), (290e6, 0.85), (360e6, 0.9)) if fy <= strength), 1.0)


def web_weld_sheet(s: SteelSection, *, V_Ed: Term, a: Term, f_u: Term, beta_w: Term, gamma_M2: Term) -> Sheet:
    """The two fillet welds under the shear flow VEd/hw. A throat `a` of zero is taken as strong as the web."""
    f_vw_d = let("f_vw_d_MPa", f_u / (sqrt(3) * beta_w * gamma_M2), "EN 1993-1-8 (4.4)")
    assumed = let("a_mm", maximum(3 * mm(1), s.eta * s.f_y * s.t_w / (2 * sqrt(3) * f_vw_d)), "9.3.5(1)")
    a_req = let("a_req_mm", V_Ed / (2 * s.webs.h_w * f_vw_d), "EN 1993-1-8 4.5.3.3")
    return Sheet("steel.web-weld", "EN 1993-1-5 9.3.5", a_req / where(a > 0, a, assumed))
