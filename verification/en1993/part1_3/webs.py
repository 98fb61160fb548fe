"""The webs of a cold-formed section in shear and under a transverse force, EN 1993-1-3 6.1.5, 6.1.7, 6.1.10, 6.1.11."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools
from analysis.model.section import Section
from analysis.sections.midline import cross
from verification.en1993.part1_3.effective import core_thickness, in_compression, strip_properties
from verification.en1993.part1_3.layout import FoldedSection
from verification.sheets import Sheet, Term, found, given, givens, let, maximum, minimum, select, sqrt, where
from verification.sheets.terms import ONE, PI, MPa, clip, mm

STOCKY_SLENDERNESS = 0.83
"""Up to this λw a web yields in shear before it buckles, table 6.1."""
USUAL_RADIUS_RATIO = 2.0
"""The inner radius, over the thickness, of a corner that is drawn sharp. Judgement, from makers' ranges."""
CRIPPLING_LIMITS = (200, 6)
"""The greatest hw/t and r/t of one web, (6.14)."""
END_DEPTHS = 1.5
"""A bearing within this many depths of the web from a free end is at that end, figure 6.7."""


@dataclass(frozen=True, eq=False)
class FormedWebs:
    """The `count` webs, each `h_w` high at the angle `phi` to the flanges, with corners of the inner radius `r`.

    `flange_share` is Mf,Rd/Mpl,Rd. `kappa_a_s` is what folds leave of the resistance to a transverse force.
    """

    count: Term
    h_w: Term
    t: Term
    r: Term
    phi: Term
    lambda_w: Term
    flange_share: Term
    kappa_a_s: Term
    lipped: Bools


def _slenderness(section: FoldedSection, web: tuple[int, int], I_s: float, f_yb: Term, E: Term) -> Term:
    """λw of a web between these points, whose folds have the second moment `I_s`."""
    t, s_w = core_thickness(section), given("s_w_mm", section.developed(*web))
    if not I_s:
        return let("lambda_bar_w", 0.346 * s_w / t * sqrt(f_yb / E), "(6.10a)")
    s_p, sum_I_s = givens(s_p_mm=section.line.widths[slice(*web)].max(), sum_I_s_mm4=I_s)
    k_tau = let("k_tau", 5.34 + 2.1 / t * (sum_I_s / s_w) ** (ONE / 3), "6.1.5(3)")
    return let("lambda_bar_w", 0.346 * maximum(s_w * sqrt(5.34 / k_tau), s_p) / t * sqrt(f_yb / E), "(6.10b)")


def formed_webs(whole: Section, section: FoldedSection, f_yb: Term, E: Term) -> FormedWebs:
    """Of a hat's two webs, the wider stands for both."""
    line, t, hat = section.line, core_thickness(section), section.line.shape == "hat"
    wall = max((line.base - 1, line.base + 1), key=lambda i: np.hypot(*line.walls[i])) if hat else line.base
    first, last = line.bounds[wall : wall + 2]
    along, levels = line.walls[wall] / np.hypot(*line.walls[wall]), line.points[[first, last], 1]
    local = [strip._replace(share=1.0) for strip in in_compression(section, f_yb, E, passes=1).strips]
    folds = [fold for fold in section.stiffeners if not fold.at_edge and sorted(fold.wall) == [first, last]]
    stiffeners = (strip_properties((s for s in local if s.corner in fold.corners), section.t) for fold in folds)
    I_s = sum(each.about(along[::-1] * (-1, 1)) for each in stiffeners)
    strips = in_compression(section, f_yb, E).strips
    in_flanges = ([s for s in strips if max(abs(s.start[1] - z), abs(s.end[1] - z)) < line.t] for z in levels)
    flanges = (sum(s.share * math.dist(s.start, s.end) for s in own) for own in in_flanges)
    h_w, radius = abs(line.walls[wall, 1]), float(line.radii[[first - 1, last - 1]].max())
    e_max = given("e_max_mm", np.abs(cross(along, line.points[first:last] - line.points[first])).max())
    share = min(flanges) * section.t * h_w / whole.Wpl_y
    return FormedWebs(
        count=given("webs", 2 if hat else 1),
        h_w=given("h_w_mm", h_w),
        t=t,
        r=given("r_mm", radius if radius > line.t / 10 else USUAL_RADIUS_RATIO * line.t),
        phi=given("phi_deg", math.atan2(abs(along[1]), abs(along[0]))),
        lambda_w=_slenderness(section, (first, last), I_s, f_yb, E),
        flange_share=found("M_f_over_M_pl", share, "from the effective flanges and the gross section", "6.1.10"),
        kappa_a_s=let("kappa_a_s", clip(1.45 - 0.05 * e_max / t, 0.5, 1), "(6.22)") if folds else ONE,
        lipped=np.array(sum(fold.at_edge for fold in section.stiffeners) == 2),
    )


def shear_resistance(web: FormedWebs, *, f_yb: Term, cleated: Bools, gamma_M0: Term) -> Term:
    """Vb,Rd along z. The web of a `cleated` member is stiffened at its supports."""
    lambda_w = web.lambda_w
    f_bv = select(
        (lambda_w <= STOCKY_SLENDERNESS, (0.58 * f_yb).beside(lambda_w)),
        (cleated | (lambda_w < 1.4), 0.48 * f_yb / lambda_w),
        otherwise=0.67 * f_yb / lambda_w**2,
    )
    return let("V_Rd_kN", web.count * web.h_w * web.t * let("f_bv_MPa", f_bv, "table 6.1") / gamma_M0, "(6.8)")


def shear_buckling_sheet(*, V_Ed: Term, V_b_Rd: Term) -> Sheet:
    return Sheet("steel.shear-buckling", "EN 1993-1-3 6.1.5", let("utilisation", V_Ed / V_b_Rd))


def bending_shear_sheet(web: FormedWebs, *, n: Term, m_y: Term, V_Ed: Term, V_b_Rd: Term) -> Sheet:
    """For a shear above half its resistance. n and m_y are NEd/NRd and My,Ed/My,Rd."""
    ratio = let("utilisation", n + m_y + (1 - web.flange_share) * (2 * V_Ed / V_b_Rd - 1) ** 2, "(6.27)")
    return Sheet("steel.bending-shear", "EN 1993-1-3 6.1.10", where(V_Ed > 0.5 * V_b_Rd, ratio, 0.0))


def single_web_factor(web: FormedWebs, *, f_yb: Term, s_s: Term, at_end: Bools, opposed: Bools) -> Term:
    """Rw,Rk over t² fyb, 6.1.7.2(2). Forces are `opposed` where another presses on the other flange."""
    k, H, S = let("k", f_yb / MPa(228)), let("web_slenderness", web.h_w / web.t), let("bearing_ratio", s_s / web.t)
    k_1, k_2 = let("k_1", 1.33 - 0.33 * k), let("k_2", clip(1.15 - 0.15 * web.r / web.t, 0.5, 1))
    k_3, k_4 = let("k_3", 0.7 + 0.3 * (2 * web.phi / PI) ** 2), let("k_4", 1.22 - 0.22 * k)
    end, inner = k_1 * k_2 * k_3, k_3 * k_4 * let("k_5", minimum(1, 1.06 - 0.06 * web.r / web.t))
    plain = end * (5.92 - H / 132) * where(S <= 60, 1 + 0.01 * S, 0.71 + 0.015 * S)
    return select(
        (at_end & opposed, let("C", end * (6.66 - H / 64) * (1 + 0.01 * S), "(6.15f)")),
        (opposed, let("C", inner * (21 - H / 16.3) * (1 + 0.0013 * S), "(6.15g)")),
        (at_end & web.lipped, let("C", end * (9.04 - H / 60) * (1 + 0.01 * S), "(6.15a)")),
        (at_end, let("C", plain, "(6.15b), (6.15c)")),
        otherwise=let("C", inner * (14.7 - H / 49.5) * where(S <= 60, 1 + 0.007 * S, 0.75 + 0.011 * S), "(6.15d, e)"),
    )


def hat_web_resistance(web: FormedWebs, *, f_yb: Term, E: Term, s_s: Term, beta_V: Term, outer: Bools) -> Term:
    """Rw,Rk of each web, (6.18). An `outer` force is of category 1: at an end, or opposed.

    `beta_V` is the difference between the shears on its two sides over their sum.
    """
    between = mm(10) + (minimum(s_s, mm(200)) - mm(10)) * clip((0.3 - beta_V) / 0.1, 0, 1)
    l_a, alpha = let("l_a_mm", where(outer, mm(10), between), "(6.19)"), let("alpha", where(outer, 0.057, 0.115))
    shape = (1 - 0.1 * sqrt(web.r / web.t)) * (0.5 + sqrt(0.02 * l_a / web.t)) * (2.4 + (2 * web.phi / PI) ** 2)
    return alpha * web.t**2 * sqrt(f_yb * E) * shape


def crippling_resistance(
    web: FormedWebs, *, f_yb: Term, E: Term, s_s: Term, beta_V: Term, at_end: Bools, opposed: Bools, gamma_M1: Term
) -> Term:
    """Rw,Rd of all the webs, on a stiff bearing `s_s` long."""
    single = single_web_factor(web, f_yb=f_yb, s_s=s_s, at_end=at_end, opposed=opposed) * web.t**2 * f_yb
    double = web.count * hat_web_resistance(web, f_yb=f_yb, E=E, s_s=s_s, beta_V=beta_V, outer=at_end | opposed)
    R_w_Rk = where(web.count > 1, double, single)
    return let("R_w_Rd_kN", where(web.kappa_a_s < 1, web.kappa_a_s * R_w_Rk, R_w_Rk) / gamma_M1, "6.1.7")


def crippling_sheet(*, F_Ed: Term, R_w_Rd: Term, m_y: Term) -> Sheet:
    """By itself, and with the moment there, where m_y is My,Ed/My,Rd."""
    alone = F_Ed / R_w_Rd.guarded()
    ratio = let("utilisation", maximum(alone, (m_y + alone) / 1.25), "(6.13), (6.28c)")
    return Sheet("steel.web-crippling", "EN 1993-1-3 6.1.7, 6.1.11", where(F_Ed > 0, ratio, 0.0))
