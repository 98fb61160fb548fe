"""Members in bending and compression, EN 1993-1-1 6.3.3, and the general method of 6.3.4."""

import numpy as np

from verification.en1993.annex import Method
from verification.en1993.part1_1 import annex_a, annex_b
from verification.en1993.part1_1.curves import reduction_factor
from verification.en1993.part1_1.members import AboutAxis, BeamColumn, SpanInCompression
from verification.sheets import Sheet, Term, let, maximum, minimum, sqrt, where


def axial_ratio(axis: str, *, N_Ed: Term, chi: Term, N_Rk: Term, gamma_M1: Term) -> Term:
    return let(f"n_{axis}", N_Ed / (chi * N_Rk / gamma_M1))


def major_ratio(*, M_y_Ed: Term, chi_LT: Term, M_y_Rk: Term, gamma_M1: Term) -> Term:
    """M_y_Ed includes the ΔM of class 4, as does M_z_Ed below."""
    return let("m_y", M_y_Ed / (chi_LT * M_y_Rk / gamma_M1))


def minor_ratio(*, M_z_Ed: Term, M_z_Rk: Term, gamma_M1: Term) -> Term:
    return let("m_z", M_z_Ed / (M_z_Rk / gamma_M1))


def equation_6_61(*, n_y: Term, k_yy: Term, m_y: Term, k_yz: Term, m_z: Term) -> Term:
    return let("eta_y", n_y + k_yy * m_y + k_yz * m_z, "(6.61)")


def equation_6_62(*, n_z: Term, k_zy: Term, m_y: Term, k_zz: Term, m_z: Term) -> Term:
    return let("eta_z", n_z + k_zy * m_y + k_zz * m_z, "(6.62)")


def about_axis(
    axis: str, span: SpanInCompression, *, M_Ed: Term, M_Rk: Term, W: Term, W_el: Term, C_m: Term
) -> AboutAxis:
    """With λ, χ and n about "y" or "z". A torsional mode counts as buckling about z where it comes first."""
    N_cr, alpha = (span.N_cr_y, span.alpha_y) if axis == "y" else (minimum(span.N_cr_z, span.N_cr_T), span.alpha_z)
    lambda_bar = let(f"lambda_bar_{axis}", sqrt(span.N_Rk / N_cr), "(6.50)" if axis == "y" else "(6.50), (6.52)")
    chi = reduction_factor(lambda_bar, alpha, Phi_key=f"Phi_{axis}", chi_key=f"chi_{axis}")
    n = axial_ratio(axis, N_Ed=span.N_Ed, chi=chi, N_Rk=span.N_Rk, gamma_M1=span.gamma_M1)
    return AboutAxis(let(f"M_{axis}_Ed_kNm", M_Ed), M_Rk, W, where(W_el <= W, W_el, W), lambda_bar, chi, n, C_m)


def general_method(member: BeamColumn, *, M_cr: Term, alpha_LT: Term, k_yy: Term, k_zz: Term, m_z: Term) -> Term:
    """(6.66), with the term for Mz of (6.62).

    The critical factors of N and M are summed as inverses, which cannot exceed the true one.
    """
    axial, y, gamma_M1 = member.axial, member.y, member.axial.gamma_M1
    m_ip = let("m_ip", maximum(1, k_yy) * y.M_Ed * gamma_M1 / y.M_Rk, "6.3.4(2)")
    alpha_ult_k = let("alpha_ult_k", gamma_M1 / (y.n + m_ip).guarded(), "6.3.4(2)")
    inverse = axial.N_Ed / minimum(axial.N_cr_z, axial.N_cr_T) + y.M_Ed / M_cr
    alpha_cr_op = let("alpha_cr_op", 1 / inverse.guarded(), "6.3.4(3)")
    lambda_op = let("lambda_bar_op", sqrt(alpha_ult_k / alpha_cr_op), "(6.64)")
    chi_op = reduction_factor(lambda_op, axial.alpha_z, Phi_key="Phi_op", chi_key="chi_op")
    chi_op_LT = reduction_factor(lambda_op, alpha_LT, Phi_key="Phi_op_LT", chi_key="chi_op_LT", clause="(6.56)")
    return let("utilisation", y.n / chi_op + m_ip / chi_op_LT + k_zz * m_z, "(6.66)")


def beam_column_sheet(member: BeamColumn, method: Method, *, M_cr: Term, alpha_LT: Term, chi_LT: Term) -> Sheet:
    """(6.61) and (6.62), or the general method where the section varies."""
    axial, y, z = member.axial, member.y, member.z
    m_y = major_ratio(M_y_Ed=y.M_Ed, chi_LT=let("chi_LT_mod", chi_LT), M_y_Rk=y.M_Rk, gamma_M1=axial.gamma_M1)
    m_z = minor_ratio(M_z_Ed=z.M_Ed, M_z_Rk=z.M_Rk, gamma_M1=axial.gamma_M1)
    k = annex_a.interaction_factors(member, m_y=m_y, m_z=m_z) if method == "A" else annex_b.interaction_factors(member)
    eta_y = equation_6_61(n_y=y.n, k_yy=k.k_yy, m_y=m_y, k_yz=k.k_yz, m_z=m_z)
    eta_z = equation_6_62(n_z=z.n, k_zy=k.k_zy, m_y=m_y, k_zz=k.k_zz, m_z=m_z)
    ratio = let("utilisation", maximum(eta_y, eta_z)).beside(m_y, m_z, k.k_yy, k.k_yz, k.k_zy, k.k_zz)
    if member.tapered.any():
        general = general_method(member, M_cr=M_cr, alpha_LT=alpha_LT, k_yy=k.k_yy, k_zz=k.k_zz, m_z=m_z)
        ratio = where(member.tapered, general, ratio)
    clauses = np.array([f"EN 1993-1-1 6.3.3, Annex {method}", "EN 1993-1-1 6.3.4"], object)
    shown = axial.N_Ed, axial.section_class, y.M_Ed, z.M_Ed, axial.N_Rk, axial.L_cr_y, y.n, axial.L_cr_z, z.n
    return Sheet("steel.beam-column", clauses[member.tapered * 1], ratio.beside(*shown))
