"""The web and flange of a supporting I section, EN 1993-1-8 6.2.6.1 to 6.2.6.4 and 4.10."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from analysis.model.section import Section
from verification.en1993.part1_1.classification import epsilon
from verification.joints.annex import JointsAnnex
from verification.joints.detail import Component, E, Plate
from verification.sheets import Term, found, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import total

_STOCKY_PANEL = 69.0
"""The largest d/(tw·ε) of a web panel, 6.2.6.1(1)."""
_STIFFENER_OFFSET_M = 0.04
"""By judgement: how far a stiffener may lie from the flange whose force it takes, about two flange thicknesses."""


@dataclass(frozen=True)
class ColumnStiffener:
    """The plates across a web at one z; `width` is that of each, and `count` is one or two."""

    z: float
    plate: Plate
    width: float
    count: int

    @property
    def _symbols(self) -> tuple[Term, ...]:
        return givens(n_st=self.count, b_st_mm=self.width, t_st_mm=self.plate.t, f_y_st_MPa=self.plate.fy)

    @property
    def resistance(self) -> Term:
        """The squash load of as much of the plates as does not buckle: a class 3 outstand, EN 1993-1-1 table 5.2."""
        n, b, t, f_y = self._symbols
        return n * minimum(b, 14 * t * epsilon(f_y)) * t * f_y

    def plastic_moment(self, gamma_M0: Term) -> Term:
        n, b, t, f_y = self._symbols
        return let("M_st_kNm", n * b * t**2 * f_y / (4 * gamma_M0))


@dataclass(frozen=True)
class JointColumn:
    """The member to whose flange a joint is fixed. It runs along the joint's z, between `ends`."""

    section: Section
    web: Plate
    flange: Plate
    ends: tuple[float, float] = (-math.inf, math.inf)
    stiffeners: tuple[ColumnStiffener, ...] = ()

    @property
    def clear_depth(self) -> float:
        return self.section.h - 2 * (self.flange.t + self.section.r)

    @property
    def shear_area(self) -> Term:
        """With η = 1."""
        section = self.section
        A, b, d, r = givens(A_col_mm2=section.A, b_col_mm=section.b, d_col_mm=self.clear_depth, r_col_mm=section.r)
        t_f, t_w = givens(t_f_col_mm=section.tf, t_w_col_mm=section.tw)
        return let("A_vc_mm2", A - 2 * b * t_f + (t_w + 2 * r) * t_f if r > 0 else d * t_w, "EN 1993-1-1 6.2.6(3)")

    @property
    def slender(self) -> bool:
        """Whether the web is too thin for 6.2.6.1."""
        return self.clear_depth / self.web.t > _STOCKY_PANEL * float(epsilon(given("f_y_MPa", self.web.fy)))

    def stiffener_at(self, z: float, reach: float = _STIFFENER_OFFSET_M) -> ColumnStiffener | None:
        near = (stiffener for stiffener in self.stiffeners if abs(stiffener.z - z) <= reach)
        return min(near, key=lambda stiffener: abs(stiffener.z - z), default=None)

    def spread(self, z: float, bearing: Term) -> Term:
        """The width of web that takes a force applied over `bearing` at z, cut short at an end of the member."""
        t_f, s = givens(t_f_mm=self.flange.t, s_mm=self.section.r)
        half = let("b_half_mm", bearing / 2 + 2.5 * (t_f + s), "(6.10), (6.11)")
        ends = givens(e_bottom_mm=z - self.ends[0], e_top_mm=self.ends[1] - z)
        return total(*(maximum(end, t_f) if end < half else half for end in ends))


def _beta(beta: float) -> Term:
    return found("beta", beta, "from the moments on the two sides of the web", "5.3")


def web_panel(column: JointColumn, flanges: tuple[float, float], beta: float, annex: JointsAnnex) -> Component:
    """The force in a flange that the panel allows, with the share of stiffeners at both `flanges`."""
    f_y, gamma_M0 = givens(f_y_MPa=column.web.fy, gamma_M0=annex.gamma_M0)
    V_Rd = let("V_wp_Rd_kN", 0.9 * f_y * column.shear_area / (sqrt(3) * gamma_M0), "(6.7)")
    lower, upper = (column.stiffener_at(z) for z in flanges)
    if lower and upper and lower is not upper:
        b, t_f, f_yf = givens(b_col_mm=column.section.b, t_f_mm=column.flange.t, f_yf_MPa=column.flange.fy)
        M_fc = let("M_fc_kNm", b * t_f**2 * f_yf / (4 * gamma_M0))
        M_st = min(lower.plastic_moment(gamma_M0), upper.plastic_moment(gamma_M0), key=float)
        V_Rd += let("V_add_kN", 2 * (M_fc + minimum(M_fc, M_st)) / given("d_s_mm", abs(upper.z - lower.z)), "(6.8)")
    return Component("column web panel in shear", let("F_Rd_kN", V_Rd / _beta(beta), "6.2.7.2(7)"))


def shear_interaction(beta: Term, b_eff: Term, t_w: Term, A_vc: Term) -> Term:
    """ω, by which the panel's shear lowers the web's resistance to a transverse force."""
    omega_1 = let("omega_1", 1 / sqrt(1 + 1.3 * (b_eff * t_w / A_vc) ** 2), "table 6.3")
    if beta <= 1:
        return let("omega", minimum(omega_1 + 2 * (1 - beta) * (1 - omega_1), 1), "table 6.3")
    omega_2 = let("omega_2", 1 / sqrt(1 + 5.2 * (b_eff * t_w / A_vc) ** 2), "table 6.3")
    return let("omega", omega_1 + (beta - 1) * (omega_2 - omega_1), "table 6.3")


def web_tension(
    column: JointColumn, width: Term, beta: float, stiffeners: Sequence[Term], annex: JointsAnnex
) -> Component:
    """(6.15), plus the forces that `stiffeners` take."""
    t_w, f_y, gamma_M0 = givens(t_w_mm=column.web.t, f_y_MPa=column.web.fy, gamma_M0=annex.gamma_M0)
    b_eff, F_st = let("b_eff_mm", width), let("F_st_kN", total(*stiffeners)) if stiffeners else given("F_st_kN", 0.0)
    omega = shear_interaction(_beta(beta), b_eff, t_w, column.shear_area)
    return Component("column web in tension", let("F_Rd_kN", (omega * b_eff * t_w * f_y + F_st) / gamma_M0, "(6.15)"))


def web_compression(
    column: JointColumn, z: float, width: Term, beta: float, stress: float, annex: JointsAnnex
) -> Component:
    """(6.9), with the web under the longitudinal compression `stress`. A stiffener keeps it from buckling."""
    web, name = column.web, "column web in compression"
    t_w, f_y, d_wc = givens(t_w_mm=web.t, f_y_MPa=web.fy, d_wc_mm=column.clear_depth)
    gamma_M0, gamma_M1 = givens(gamma_M0=annex.gamma_M0, gamma_M1=annex.gamma_M1)
    b_eff, sigma_com = let("b_eff_mm", width), given("sigma_com_MPa", min(stress, web.fy))
    k_wc = let("k_wc", minimum(1, 1.7 - sigma_com / f_y), "(6.14)")
    crushing = k_wc * shear_interaction(_beta(beta), b_eff, t_w, column.shear_area) * b_eff * t_w * f_y
    if stiffener := column.stiffener_at(z):
        return Component(name, let("F_Rd_kN", (crushing + let("F_st_kN", stiffener.resistance)) / gamma_M0, "6.2.6.2"))
    lambda_p = let("lambda_p", 0.932 * sqrt(b_eff * d_wc * f_y / E) / t_w, "(6.13)")
    rho = let("rho", 1.0 if lambda_p <= 0.72 else (lambda_p - 0.2) / lambda_p**2, "(6.13)").beside(lambda_p)
    return Component(name, let("F_Rd_kN", crushing * minimum(1 / gamma_M0, rho / gamma_M1), "(6.9)"))


def effective_width(column: JointColumn, plate: Plate, width: float) -> Term:
    """How much of a plate `width` wide works where it is welded across the unstiffened flange, 4.10(2)."""
    t_w, s = givens(t_w_mm=column.web.t, s_mm=column.section.r)
    t_f, f_yf = givens(t_f_mm=column.flange.t, f_yf_MPa=column.flange.fy)
    t_p, f_yp, b_p = givens(t_p_mm=plate.t, f_yp_MPa=plate.fy, b_p_mm=width)
    k = let("k", minimum(t_f * f_yf / (t_p * f_yp), 1), "(4.6b)")
    return let("b_eff_mm", minimum(t_w + 2 * s + 7 * k * t_f, b_p), "(4.6a)")
