"""The web and flange of a supporting I section, EN 1993-1-8 6.2.6.1 to 6.2.6.4 and 4.10."""

import math
from dataclasses import dataclass

from analysis.model.section import Section
from verification.en1993.part1_1.classification import epsilon
from verification.joints.annex import JointsAnnex
from verification.joints.detail import E, Plate
from verification.joints.sheet import Sheet
from verification.sheets import given

_STOCKY_PANEL = 69.0
_OUTSTAND_LIMIT = 14.0
_IN_LINE = 0.04
"""How far a stiffener may lie from the flange whose force it takes."""


@dataclass(frozen=True)
class ColumnStiffener:
    """The plates across a web at one z; `width` is that of each, and `count` is one or two."""

    z: float
    plate: Plate
    width: float
    count: int

    @property
    def resistance(self) -> float:
        """The squash load of as much of the plates as does not buckle."""
        outstand = _OUTSTAND_LIMIT * self.plate.t * float(epsilon(given("f_y_MPa", self.plate.fy)))
        return self.count * min(self.width, outstand) * self.plate.t * self.plate.fy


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
    def shear_area(self) -> float:
        """EN 1993-1-1 6.2.6(3), with η = 1."""
        section = self.section
        if not section.r:
            return self.clear_depth * section.tw
        return section.A - 2 * section.b * section.tf + (section.tw + 2 * section.r) * section.tf

    @property
    def slender(self) -> bool:
        """Whether the web is too thin for 6.2.6.1."""
        return self.clear_depth / self.web.t > _STOCKY_PANEL * float(epsilon(given("f_y_MPa", self.web.fy)))

    def stiffener_at(self, z: float, reach: float = _IN_LINE) -> ColumnStiffener | None:
        near = (stiffener for stiffener in self.stiffeners if abs(stiffener.z - z) <= reach)
        return min(near, key=lambda stiffener: abs(stiffener.z - z), default=None)

    def spread(self, z: float, bearing: float) -> float:
        """The width of web that takes a force applied over `bearing` at z, (6.10) and (6.11), cut short at an end."""
        half = bearing / 2 + 2.5 * (self.flange.t + self.section.r)
        return sum(max(min(half, room), self.flange.t) for room in (z - self.ends[0], self.ends[1] - z))


def web_panel(column: JointColumn, flanges: tuple[float, float], beta: float, annex: JointsAnnex) -> Sheet:
    """The force in a flange that the panel allows, with the share of stiffeners at both `flanges`."""
    fy, gamma = column.web.fy, annex.gamma_M0
    sheet = Sheet("column web panel in shear").given(f_y_MPa=fy, A_vc_mm2=column.shear_area, gamma_M0=gamma, beta=beta)
    formula = "0.9 · {f_y_MPa} · {A_vc_mm2} / (√(3) · {gamma_M0})"
    shear = sheet.let("V_wp_Rd_kN", 0.9 * fy * column.shear_area / (math.sqrt(3) * gamma), formula, "(6.7)")
    lower, upper = (column.stiffener_at(z) for z in flanges)
    written = "{V_wp_Rd_kN}"
    if lower and upper and lower is not upper:
        flange = column.section.b * column.flange.t**2 * column.flange.fy / (4 * gamma)
        rib = min(s.count * s.width * s.plate.t**2 * s.plate.fy for s in (lower, upper)) / (4 * gamma)
        depth = abs(upper.z - lower.z)
        sheet.given(M_fc_kNm=flange, M_st_kNm=rib, d_s_mm=depth)
        formula = "2 · ({M_fc_kNm} + min({M_fc_kNm}, {M_st_kNm})) / {d_s_mm}"
        shear += sheet.let("V_add_kN", 2 * (flange + min(flange, rib)) / depth, formula, "(6.8)")
        written = "({V_wp_Rd_kN} + {V_add_kN})"
    sheet.let("F_Rd_kN", shear / beta, written + " / {beta}", "6.2.7.2(7)")
    return sheet


def _web(title: str, column: JointColumn, width: float, beta: float) -> tuple[Sheet, float, str]:
    """A sheet with ω of table 6.3, the web's squash load, and the formula of that."""
    web = column.web
    sheet = Sheet(title).given(b_eff_mm=width, t_w_mm=web.t, f_y_MPa=web.fy, A_vc_mm2=column.shear_area, beta=beta)
    share, written = (width * web.t / column.shear_area) ** 2, "({b_eff_mm} · {t_w_mm} / {A_vc_mm2})²"
    first = sheet.let("omega_1", 1 / math.sqrt(1 + 1.3 * share), f"1 / √(1 + 1.3 · {written})", "table 6.3")
    if beta > 1:
        second = sheet.let("omega_2", 1 / math.sqrt(1 + 5.2 * share), f"1 / √(1 + 5.2 · {written})", "table 6.3")
        formula = "{omega_1} + ({beta} - 1) · ({omega_2} - {omega_1})"
        omega = sheet.let("omega", first + (beta - 1) * (second - first), formula)
    else:
        formula = "min({omega_1} + 2 · (1 - {beta}) · (1 - {omega_1}), 1)"
        omega = sheet.let("omega", min(first + 2 * (1 - beta) * (1 - first), 1.0), formula)
    return sheet, omega * width * web.t * web.fy, "{omega} · {b_eff_mm} · {t_w_mm} · {f_y_MPa}"


def web_tension(column: JointColumn, width: float, beta: float, stiffeners: float, annex: JointsAnnex) -> Sheet:
    """(6.15), plus the force that `stiffeners` take."""
    sheet, squash, written = _web("column web in tension", column, width, beta)
    sheet.given(gamma_M0=annex.gamma_M0, F_st_kN=stiffeners)
    sheet.let("F_Rd_kN", (squash + stiffeners) / annex.gamma_M0, f"({written} + {{F_st_kN}}) / {{gamma_M0}}", "(6.15)")
    return sheet


def web_compression(
    column: JointColumn, z: float, width: float, beta: float, stress: float, annex: JointsAnnex
) -> Sheet:
    """(6.9), with the web under the longitudinal compression `stress`. A stiffener keeps it from buckling."""
    sheet, squash, written = _web("column web in compression", column, width, beta)
    web = column.web
    sheet.given(gamma_M0=annex.gamma_M0, sigma_com_MPa=min(stress, web.fy))
    kwc = sheet.let(
        "k_wc", min(1, 1.7 - min(stress / web.fy, 1)), "min(1, 1.7 - {sigma_com_MPa} / {f_y_MPa})", "(6.14)"
    )
    if stiffener := column.stiffener_at(z):
        sheet.given(F_st_kN=stiffener.resistance)
        formula = f"({{k_wc}} · {written} + {{F_st_kN}}) / {{gamma_M0}}"
        sheet.let("F_Rd_kN", (kwc * squash + stiffener.resistance) / annex.gamma_M0, formula, "6.2.6.2")
        return sheet
    sheet.given(d_wc_mm=column.clear_depth, E_MPa=E, gamma_M1=annex.gamma_M1)
    formula = "0.932 · √({b_eff_mm} · {d_wc_mm} · {f_y_MPa} / {E_MPa}) / {t_w_mm}"
    slenderness = sheet.let("lambda_p", 0.932 * math.sqrt(width * column.clear_depth * web.fy / E) / web.t, formula)
    stocky = slenderness <= 0.72
    formula = "1" if stocky else "({lambda_p} - 0.2) / {lambda_p}²"
    rho = sheet.let("rho", 1.0 if stocky else (slenderness - 0.2) / slenderness**2, formula, "(6.13)")
    formula = f"{{k_wc}} · {written} · min(1 / {{gamma_M0}}, {{rho}} / {{gamma_M1}})"
    sheet.let("F_Rd_kN", kwc * squash * min(1 / annex.gamma_M0, rho / annex.gamma_M1), formula, "(6.9)")
    return sheet


def effective_width(column: JointColumn, plate: Plate, width: float) -> Sheet:
    """How much of a plate `width` wide works where it is welded across the unstiffened flange, 4.10(2)."""
    flange, root = column.flange, column.section.r
    sheet = Sheet().given(t_w_mm=column.web.t, s_mm=root, t_f_mm=flange.t, f_yf_MPa=flange.fy)
    sheet.given(t_p_mm=plate.t, f_yp_MPa=plate.fy, b_p_mm=width)
    formula = "min({t_f_mm} · {f_yf_MPa} / ({t_p_mm} · {f_yp_MPa}), 1)"
    k = sheet.let("k", min(flange.t * flange.fy / (plate.t * plate.fy), 1), formula, "(4.6b)")
    formula = "min({t_w_mm} + 2 · {s_mm} + 7 · {k} · {t_f_mm}, {b_p_mm})"
    sheet.let("b_eff_mm", min(column.web.t + 2 * root + 7 * k * flange.t, width), formula, "(4.6a)")
    return sheet
