"""Imperfections and second-order effects by EN 1992-1-1 5.2, 5.8 and 5.9. N is the largest compression."""

import math

from analysis.model.arrays import Bools
from verification.en1992.equations.materials import E_S
from verification.en1992.numerics import nonzero
from verification.sheets import Term, let, maximum, minimum, sqrt, where
from verification.sheets.terms import PI, MPa, clip, mm

LEAST_BUCKLING_MARGIN_SHARE = 0.01
"""Of NB over NEd. A column with less has buckled, and its moment is only kept finite. Kantava's choice."""


def e_i(theta_0: Term, l_0: Term) -> Term:
    """With αh = 1, which gives l0/400 for θ0 = 1/200."""
    return let("e_i_mm", theta_0 * l_0 / 2, "(5.2)")


def M_i(N: Term, e: Term, M_tilt: Term, clause: str = "5.2(7)") -> Term:
    """From the eccentricity e or from the frame's sway imperfection, so that the imperfection counts once."""
    return let("M_i_kNm", maximum(N * e, M_tilt), clause)


def n(N: Term, A_c: Term, f_cd: Term) -> Term:
    return let("n", N / (A_c * f_cd), "5.8.3.1(1)")


def omega(A_s: Term, f_yd: Term, A_c: Term, f_cd: Term) -> Term:
    return let("omega", A_s * f_yd / (A_c * f_cd), "5.8.3.1(1)")


def A(phi_ef: Term, *, computed: bool) -> Term:
    """Unless it is `computed`, it is at most the value for unknown data. So is B."""
    real = 1 / (1 + 0.2 * phi_ef)
    return let("A", real if computed else minimum(real, 0.7), "5.8.3.1(1)")


def B(omega: Term, *, computed: bool) -> Term:
    real = sqrt(1 + 2 * omega)
    return let("B", real if computed else minimum(real, 1.1), "5.8.3.1(1)")


def C(M_end: Term, M_other_end: Term, *, computed: Bools) -> Term:
    r_m = let("r_m", clip(M_other_end / nonzero(M_end), -1, 1), "5.8.3.1(1)")
    return let("C", where(computed, 1.7 - r_m, 0.7), "5.8.3.1(1)")


def lambda_lim(A: Term, B: Term, C: Term, n: Term) -> Term:
    return let("lambda_lim", 20 * A * B * C / sqrt(nonzero(n)), "(5.13N)")


def slenderness(l_0: Term, i: Term) -> Term:
    return let("lambda", l_0 / i, "(5.14)")


def braced_factor(k_1: Term, k_2: Term) -> Term:
    """l0/l by (5.15). k is the relative flexibility of the restraint at each end."""
    return 0.5 * sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))


def unbraced_factor(k_1: Term, k_2: Term) -> Term:
    """l0/l by (5.16)."""
    return maximum(sqrt(1 + 10 * k_1 * k_2 / (k_1 + k_2).guarded()), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2)))


def buckling_length(EI: Term, N_cr: Term) -> Term:
    """(5.17)."""
    return PI * sqrt(EI / N_cr)


def long_term_share(M_Eqp: Term, N_Eqp: Term, M: Term, N: Term, e_i: Term) -> Term:
    """M0Eqp / M0Ed of (5.19), both with the imperfection."""
    return minimum((M_Eqp + N_Eqp * e_i) / nonzero(M + N * e_i), 1)


def phi_ef(phi_0: Term, long_term_share: Term) -> Term:
    return let("phi_ef", phi_0 * long_term_share, "(5.19)")


def EI(f_ck: Term, n: Term, slenderness: Term, phi_ef: Term, E_cd: Term, I_c: Term, I_s: Term) -> Term:
    """The nominal stiffness, with Ks = 1."""
    k_1 = let("k_1", sqrt(f_ck / MPa(20)), "(5.23)")
    k_2 = let("k_2", minimum(n * slenderness / 170, 0.2), "(5.24)")
    K_c = let("K_c", k_1 * k_2 / (1 + phi_ef), "(5.22)")
    return let("EI_kNm2", K_c * E_cd * I_c + E_S * I_s, "(5.21)")


def N_B(EI: Term, l_0: Term) -> Term:
    return let("N_B_kN", PI**2 * EI / l_0**2, "5.8.7.3(1)")


def c_0(M_01: Term, M_02: Term, *, linear: Bools) -> Term:
    """Of a `linear` diagram, from 8 for a constant moment to 12 for a triangle. Any other has the least favourable."""
    return let("c_0", where(linear, 12 / (1 + 0.5 * clip(M_01 / nonzero(M_02), -1, 1)), 8.0), "5.8.7.3(2)")


def M_magnified(M_0Ed: Term, c_0: Term, N_B: Term, N: Term) -> Term:
    margin = maximum(N_B / nonzero(N) - 1, LEAST_BUCKLING_MARGIN_SHARE)
    return let("M_span_kNm", M_0Ed * (1 + PI**2 / c_0 / margin), "(5.28), (5.29)")


def M_02(M_analysis: Term, M_i: Term, clause: str = "5.8.8.2(1)") -> Term:
    return let("M_02_kNm", maximum(M_analysis + M_i, 0), clause)


def M_01(M_other_end: Term, M_i: Term, *, sway: Bools) -> Term:
    """The imperfection enlarges both end moments of a braced column. It changes sides gradually, so that round-off in
    a moment of zero decides nothing. A sway column leans, which adds nothing at its point of contraflexure.
    """
    braced = M_other_end + clip(M_i + 2 * M_other_end, -M_i, M_i)
    return let("M_01_kNm", where(sway, maximum(M_other_end, 0), braced), "5.8.8.2(2)")


def M_0e(M_01: Term, M_02: Term) -> Term:
    return let("M_0e_kNm", maximum(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02), "(5.32)")


def M_span(M_0Ed: Term, N: Term, e_2: Term, clause: str = "(5.31), (5.33)") -> Term:
    return let("M_span_kNm", M_0Ed + N * e_2, clause)


def e_2(K_r: Term, K_phi: Term, f_yd: Term, d: Term, l_0: Term) -> Term:
    """With c = π²."""
    curvature = let("curvature_per_m", K_r * K_phi * f_yd / E_S / (0.45 * d), "(5.34)")
    return let("e_2_mm", curvature * l_0**2 / PI**2, "5.8.8.2(3)")


def d(h: Term, I_s: Term, A_s: Term) -> Term:
    return let("d_mm", h / 2 + sqrt(I_s / A_s), "(5.35)")


def K_r(n: Term, omega: Term) -> Term:
    return let("K_r", clip((1 + omega - n) / (1 + omega - 0.4), 0, 1), "(5.36)")


def K_phi(f_ck: Term, slenderness: Term, phi_ef: Term) -> Term:
    return let("K_phi", maximum(1 + (0.35 + f_ck / MPa(200) - slenderness / 150) * phi_ef, 1), "(5.37)")


def M_least(N: Term, h: Term) -> Term:
    return let("M_least_kNm", N * maximum(h / 30, mm(20)), "6.1(4)")


def may_buckle_laterally(l_0t: float, b: float, h: float) -> bool:
    """A beam outside the limits (5.40a)."""
    return l_0t / b > 50 / math.cbrt(h / b) or h / b > 2.5
