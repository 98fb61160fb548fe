"""Battened members in compression, EN 1993-1-1 6.4.1 and 6.4.3."""

from dataclasses import dataclass

from verification.en1993.part1_1.cross_section import with_remnant
from verification.en1993.part1_1.curves import reduction_factor
from verification.en1993.section import SteelSection
from verification.sheets import Sheet, Term, let, maximum, minimum, sqrt
from verification.sheets.terms import PI, clip

CLOSE_SPACING_RADII = 15
"""Packs this many of a chord's least radii of gyration apart make an integral member, table 6.9."""


@dataclass(frozen=True, eq=False)
class BattenedMember:
    """Its `whole` section, of two chords `h_0` apart with battens `a` apart, buckles over the length `L`.

    A chord has `I_ch` in the plane of the battens, the least second moment `I_min`, and the area and moduli of its
    class in compression.
    """

    whole: SteelSection
    L: Term
    a: Term
    h_0: Term
    S_v: Term
    I_ch: Term
    I_min: Term
    A_eff: Term
    W_y: Term
    W_z: Term
    gamma_M0: Term
    gamma_M1: Term


def effective_inertia(*, h_0: Term, A_ch: Term, I_ch: Term, L: Term) -> Term:
    I_1 = let("I_1_cm4", 0.5 * h_0**2 * A_ch + 2 * I_ch, "table 6.8")
    slenderness = let("lambda", L / sqrt(I_1 / (2 * A_ch)), "table 6.8")
    mu = let("mu", clip(2 - slenderness / 75, 0, 1), "table 6.8")
    return let("I_eff_cm4", 0.5 * h_0**2 * A_ch + 2 * mu * I_ch, "(6.74)")


def chord_forces(member: BattenedMember, *, N_Ed: Term, M_I_Ed: Term, V_I_Ed: Term) -> tuple[Term, Term]:
    """Nch,Ed, and the shear VEd in the whole member. The last two arguments are those of the frame's analysis."""
    L, h_0, A_ch = member.L, member.h_0, let("A_ch_mm2", member.whole.A / 2)
    I_eff = effective_inertia(h_0=h_0, A_ch=A_ch, I_ch=member.I_ch, L=L)
    N_cr, e_0 = let("N_cr_kN", PI**2 * member.whole.E * I_eff / L**2, "6.4.1(6)"), let("e_0_mm", L / 500, "6.4.1(1)")
    M_Ed = let("M_Ed_kNm", (N_Ed * e_0 + M_I_Ed) / with_remnant(1 - N_Ed / N_cr - N_Ed / member.S_v), "6.4.1(6)")
    V_Ed = let("V_Ed_kN", maximum(PI * M_Ed / L, PI * (M_Ed - M_I_Ed) / L + V_I_Ed), "(6.70)")
    return let("N_ch_Ed_kN", 0.5 * N_Ed + M_Ed * h_0 * A_ch / (2 * I_eff), "(6.69)"), V_Ed


def chord_sheet(member: BattenedMember, *, N_ch_Ed: Term, V_Ed: Term, M_y_Ed: Term) -> Sheet:
    """A chord between two battens, under the greatest force and the greatest shear together, 6.4.3.1(1).

    It is bent in double curvature, so Cm is 0.4, and kzz takes its upper limit of table B.1.
    """
    s, a = member.whole, member.a
    N_Rk, M_ch_Ed = let("N_ch_Rk_kN", member.A_eff * s.f_y), let("M_ch_Ed_kNm", V_Ed * a / 4, "figure 6.11")
    lambda_ch = let("lambda_bar_ch", sqrt(N_Rk * a**2 / (PI**2 * s.E * member.I_min)), "(6.50)")
    n = let("n_ch", N_ch_Ed * member.gamma_M1 / (reduction_factor(lambda_ch, s.alpha_z) * N_Rk), "(6.46)")
    m_y, m_z = let("m_y", M_y_Ed / (2 * member.W_y * s.f_y)), let("m_z", M_ch_Ed / (member.W_z * s.f_y))
    k_zz = let("k_zz", 0.4 * (1 + 1.4 * minimum(n, 1)), "table B.1")
    buckling = let("eta_b", n + (m_y + k_zz * m_z) * member.gamma_M1, "(6.62)")
    in_section = let("eta_sigma", (N_ch_Ed / N_Rk + m_y + m_z) * member.gamma_M0, "(6.2)")
    return Sheet("steel.built-up", "EN 1993-1-1 6.4.3", maximum(buckling, in_section))


def batten_sheet(member: BattenedMember, *, V_Ed: Term, n: Term, d: Term, t: Term) -> Sheet:
    """One of `n` plates side by side, `d` long along the member and `t` thick."""
    V_b = let("V_b_Ed_kN", V_Ed * member.a / (n * member.h_0), "figure 6.11")
    M_b = let("M_b_Ed_kNm", V_Ed * member.a / (2 * n), "figure 6.11")
    sigma, tau = let("sigma_MPa", 4 * M_b / (t * d**2)), let("tau_MPa", V_b / (t * d))
    utilisation = let("utilisation", sqrt(sigma**2 + 3 * tau**2) * member.gamma_M0 / member.whole.f_y, "(6.1)")
    return Sheet("steel.batten", "EN 1993-1-1 6.4.3.1", utilisation)
