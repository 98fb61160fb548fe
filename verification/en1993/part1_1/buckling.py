"""Buckling in compression and lateral-torsional buckling, EN 1993-1-1 6.3.1 and 6.3.2."""

import numpy as np

from analysis.model.arrays import Bools
from verification.en1993.part1_1.annex_b import MomentDiagram, moment_factor
from verification.en1993.part1_1.curves import reduction_factor
from verification.en1993.part1_1.members import SpanInBending, SpanInCompression
from verification.sheets import Sheet, Term, found, let, maximum, minimum, select, sqrt, where

STRAIGHT_SHARE = 0.02
"""A moment diagram is straight if its middle lies within this share of its peak from the chord. Judgement."""
TIE_BREAK_RATIO = 1e-9
"""Of two modes with χ = 1 the more slender is reported, by counting this much of λ against it. Numerical."""
LEAST_SLENDERNESS = 0.1
"""λLT of a beam that cannot buckle laterally. It lies on the plateau of every curve, and keeps Mcr finite."""
NO_MOMENT_NM = 1e-9
"""Mcr is a multiple of at least this. Numerical."""
LATERAL_CLAUSES = np.array(["EN 1993-1-1 6.3.2.2", "EN 1993-1-1 6.3.2.3"], object)


def strut_slenderness(N_Rk: Term, N_cr: Term, *, by_one_leg: Bools) -> Term:
    """An angle joined by one leg takes the effective slenderness of BB.1.2 where that is the greater."""
    plain = sqrt(N_Rk / N_cr)
    effective = let("lambda_bar", maximum(plain, 0.35 + 0.7 * plain), "BB.1.2")
    return where(by_one_leg, effective, let("lambda_bar", plain, "(6.50) to (6.53)"))


def buckling_sheet(span: SpanInCompression, *, by_one_leg: Bools) -> Sheet:
    """The mode with the least resistance. A torsional one takes the curve of the z axis, 6.3.1.4(3)."""
    modes = {
        "flexural about y": (span.N_cr_y, span.alpha_y),
        "flexural about z": (span.N_cr_z, span.alpha_z),
        "torsional or torsional-flexural": (span.N_cr_T, span.alpha_z),
    }
    ranks, resistances = [], []
    for mode, (N_cr, alpha) in modes.items():
        lambda_bar = strut_slenderness(span.N_Rk, let("N_cr_kN", N_cr), by_one_leg=by_one_leg)
        chi = reduction_factor(lambda_bar, let("alpha", alpha))
        N_b_Rd = let("N_b_Rd_kN", chi * span.N_Rk / span.gamma_M1, "(6.47), (6.48)")
        resistances.append(N_b_Rd.beside(found("mode", mode, "from the least of the three resistances")))
        ranks.append((chi - TIE_BREAK_RATIO * lambda_bar).array)
    least = np.argmin(ranks, axis=0)
    N_b_Rd = select((least == 0, resistances[0]), (least == 1, resistances[1]), otherwise=resistances[2])
    shown = span.N_Ed, span.section_class, span.N_Rk, span.L_cr_y, span.L_cr_z, span.N_cr_T
    return Sheet("steel.buckling", "EN 1993-1-1 6.3.1", let("utilisation", span.N_Ed / N_b_Rd, "(6.46)").beside(*shown))


def rolled_case_reduction(lambda_LT: Term, *, alpha_LT: Term, lambda_LT_0: Term, beta: Term, Phi_key: str) -> Term:
    """χLT of rolled sections and equivalent welded ones."""
    Phi = let(Phi_key, 0.5 * (1 + alpha_LT * (lambda_LT - lambda_LT_0) + beta * lambda_LT**2), "(6.57)")
    return let("chi_LT", minimum(1, 1 / lambda_LT**2, 1 / (Phi + sqrt(Phi**2 - beta * lambda_LT**2))), "(6.57)")


def correction_factor(diagram: MomentDiagram) -> Term:
    """kc: by ψ for a straight diagram, else the table's highest value for any load, rising to 1 as Cm does."""
    on_chord = abs(diagram.M_s - (diagram.M_h + diagram.M_end) / 2) <= STRAIGHT_SHARE * diagram.M_peak
    straight = on_chord & (diagram.M_peak <= abs(diagram.M_h))
    psi = diagram.over_M_h("psi", diagram.M_end).tagged("LT")
    C_m = let("C_m_c", moment_factor(diagram).tagged("LT"), "table B.3")
    curved = minimum(1, maximum(0.94, 0.94 + 1.2 * (C_m - 0.95)))
    return let("k_c", where(straight, 1 / (1.33 - 0.33 * psi), curved), "table 6.6")


def critical_moment(span: SpanInBending, alpha_cr: Term) -> Term:
    """Mcr, where `alpha_cr` is the factor on the loads at which the span buckles laterally."""
    M_cr, bound = alpha_cr * span.M_Ed.guarded(NO_MOMENT_NM), span.M_y_Rk.array / LEAST_SLENDERNESS**2
    restrained = found("M_cr_kNm", bound, f"from λLT = {LEAST_SLENDERNESS}, since the span does not buckle laterally")
    return where(M_cr < restrained, let("M_cr_kNm", M_cr, "6.3.2.2(2)"), restrained)


def lateral_reduction(span: SpanInBending, M_cr: Term, *, Phi_key: str = "Phi_LT") -> Term:
    """χLT by 6.3.2.2 or 6.3.2.3, modified by f where kc is below 1."""
    curve, lambda_LT = span.curve, let("lambda_bar_LT", sqrt(span.M_y_Rk / M_cr), "6.3.2.2(1)")
    general = reduction_factor(lambda_LT, curve.alpha_LT, Phi_key=Phi_key, chi_key="chi_LT", clause="(6.56)")
    rolled = rolled_case_reduction(
        lambda_LT, alpha_LT=curve.alpha_LT, lambda_LT_0=curve.lambda_LT_0, beta=curve.beta, Phi_key=Phi_key
    )
    chi_LT = where(curve.rolled_case, rolled, general)
    f = let("f", minimum(1, 1 - 0.5 * (1 - span.k_c) * (1 - 2 * (lambda_LT - 0.8) ** 2)), "6.3.2.3(2)")
    return where(span.k_c < 1, let("chi_LT_mod", minimum(1, 1 / lambda_LT**2, chi_LT / f), "(6.58)"), chi_LT)


def lateral_ratio(span: SpanInBending, chi_LT: Term) -> Term:
    M_b_Rd = let("M_b_Rd_kNm", chi_LT * span.M_y_Rk / span.gamma_M1, "(6.55)")
    return let("utilisation", span.M_Ed / M_b_Rd, "(6.54)")


def lateral_sheet(span: SpanInBending, M_cr: Term) -> Sheet:
    ratio = lateral_ratio(span, lateral_reduction(span, M_cr, Phi_key="Phi"))
    shown = span.M_Ed, span.length, span.lateral_restraints, span.section_class
    return Sheet("steel.ltb", LATERAL_CLAUSES[span.curve.rolled_case * 1], ratio.beside(*shown))
