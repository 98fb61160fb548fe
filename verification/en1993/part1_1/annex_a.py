"""The interaction factors of (6.61) and (6.62) by EN 1993-1-1 Annex A.

r is NEd/Ncr of a mode, m_y is My,Ed / (χLT My,Rk / γM1), and m_z is Mz,Ed / (Mz,Rk / γM1).
"""

from verification.en1993.part1_1.annex_b import SWAY_MOMENT_FACTOR
from verification.en1993.part1_1.members import BeamColumn, InteractionFactors
from verification.sheets import Term, found, let, maximum, minimum, sqrt, where

TABLE = "table A.1"
NEAR_BUCKLING_SHARE = 0.99
"""Beyond this share of Ncr the member has failed already, and the amplifiers stop growing. Numerical."""
NO_COMPRESSION_N = 1e-3
"""εy divides by at least this. Numerical."""


def uniform_moment_factor(axis: str, *, C_m_B: Term, r: Term) -> Term:
    """Cm,0 for the straight diagram that has this Cm in table B.3, or for a distributed load if that is the larger."""
    psi = let(f"psi_eq_{axis}", (C_m_B - 0.6) / 0.4, "table B.3")
    straight = 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * r
    C_m_0 = where(C_m_B >= SWAY_MOMENT_FACTOR, maximum(straight, 1 + 0.03 * r), straight)
    return let(f"C_m{axis}_0", C_m_0, "table A.2")


def moment_factors(
    member: BeamColumn, *, r_y: Term, r_z: Term, r_T: Term, a_LT: Term, lambda_0: Term
) -> tuple[Term, Term, Term]:
    """Cmy, Cmz and CmLT. The limit on λ0 is taken with C1 = 1, on the safe side."""
    N_Ed, y, margin = member.axial.N_Ed, member.y, sqrt((1 - r_z) * (1 - r_T))
    limit = let("lambda_bar_0_lim", 0.2 * sqrt(margin), TABLE)
    C_my_0 = uniform_moment_factor("y", C_m_B=y.C_m, r=r_y).beside(lambda_0, limit)
    eccentricity = y.M_Ed / N_Ed.guarded(NO_COMPRESSION_N) * member.A / y.W_el
    unbounded = found("epsilon_y", eccentricity.value, "from the absence of compression, as good as infinite")
    epsilon_y = where(N_Ed > NO_COMPRESSION_N, let("epsilon_y", eccentricity, TABLE), unbounded)
    twisting = C_my_0 + (1 - C_my_0) * sqrt(epsilon_y) * a_LT / (1 + sqrt(epsilon_y) * a_LT)
    C_my = let("C_my", where(lambda_0 > limit, twisting, C_my_0), TABLE)
    C_mLT = let("C_mLT", where(lambda_0 > limit, maximum(1, C_my**2 * a_LT / margin), 1.0), TABLE)
    return C_my, let("C_mz", uniform_moment_factor("z", C_m_B=member.z.C_m, r=r_z), TABLE), C_mLT


def lateral_terms(
    *, a_LT: Term, lambda_bar_0: Term, lambda_bar_z: Term, m_y: Term, m_z: Term, C_my: Term, C_mz: Term
) -> tuple[Term, ...]:
    return (
        let("b_LT", 0.5 * a_LT * lambda_bar_0**2 * m_y * m_z, TABLE),
        let("c_LT", 10 * a_LT * lambda_bar_0**2 / (5 + lambda_bar_z**4) * m_y / C_my, TABLE),
        let("d_LT", 2 * a_LT * lambda_bar_0 / (0.1 + lambda_bar_z**4) * m_y / C_my * m_z / C_mz, TABLE),
        let("e_LT", 1.7 * a_LT * lambda_bar_0 / (0.1 + lambda_bar_z**4) * m_y / C_my, TABLE),
    )


def unbounded_C_yy(*, w_y: Term, C_my: Term, lambda_bar_max: Term, n_pl: Term, b_LT: Term) -> Term:
    return 1 + (w_y - 1) * ((2 - 1.6 / w_y * C_my**2 * (lambda_bar_max + lambda_bar_max**2)) * n_pl - b_LT)


def plasticity_factors(
    member: BeamColumn, lateral: tuple[Term, ...], *, w_y: Term, w_z: Term, C_my: Term, C_mz: Term
) -> tuple[Term, ...]:
    """Cyy, Cyz, Czy and Czz."""
    axial, y, z, (b_LT, c_LT, d_LT, e_LT) = member.axial, member.y, member.z, lateral
    n_pl = let("n_pl", axial.N_Ed / (axial.N_Rk / axial.gamma_M1), TABLE)
    lambda_max = let("lambda_bar_max", maximum(y.lambda_bar, z.lambda_bar), TABLE)
    C_yy = unbounded_C_yy(w_y=w_y, C_my=C_my, lambda_bar_max=lambda_max, n_pl=n_pl, b_LT=b_LT)
    C_yz = 1 + (w_z - 1) * ((2 - 14 * C_mz**2 * lambda_max**2 / w_z**5) * n_pl - c_LT)
    C_zy = 1 + (w_y - 1) * ((2 - 14 * C_my**2 * lambda_max**2 / w_y**5) * n_pl - d_LT)
    C_zz = 1 + (w_z - 1) * (2 - 1.6 / w_z * C_mz**2 * (lambda_max + lambda_max**2) - e_LT) * n_pl
    return (
        let("C_yy", maximum(C_yy, y.W_el / y.W), TABLE),
        let("C_yz", maximum(C_yz, 0.6 * sqrt(w_z / w_y) * z.W_el / z.W), TABLE),
        let("C_zy", maximum(C_zy, 0.6 * sqrt(w_y / w_z) * y.W_el / y.W), TABLE),
        let("C_zz", maximum(C_zz, z.W_el / z.W), TABLE),
    )


def interaction_factors(member: BeamColumn, *, m_y: Term, m_z: Term) -> InteractionFactors:
    axial, y, z, plastic = member.axial, member.y, member.z, member.axial.section_class <= 2
    r_y = let("r_y", minimum(NEAR_BUCKLING_SHARE, axial.N_Ed / axial.N_cr_y))
    r_z = let("r_z", minimum(NEAR_BUCKLING_SHARE, axial.N_Ed / axial.N_cr_z))
    r_T = let("r_T", minimum(NEAR_BUCKLING_SHARE, axial.N_Ed / axial.N_cr_T))
    mu_y, mu_z = let("mu_y", (1 - r_y) / (1 - y.chi * r_y), TABLE), let("mu_z", (1 - r_z) / (1 - z.chi * r_z), TABLE)
    w_y, w_z = let("w_y", minimum(1.5, y.W / y.W_el), TABLE), let("w_z", minimum(1.5, z.W / z.W_el), TABLE)
    a_LT = let("a_LT", maximum(0, 1 - member.I_t / member.I_y), TABLE)
    lambda_0 = let("lambda_bar_0", sqrt(y.M_Rk / member.M_cr_0), TABLE)
    C_my, C_mz, C_mLT = moment_factors(member, r_y=r_y, r_z=r_z, r_T=r_T, a_LT=a_LT, lambda_0=lambda_0)
    lateral = lateral_terms(
        a_LT=a_LT, lambda_bar_0=lambda_0, lambda_bar_z=z.lambda_bar, m_y=m_y, m_z=m_z, C_my=C_my, C_mz=C_mz
    )
    C_yy, C_yz, C_zy, C_zz = plasticity_factors(member, lateral, w_y=w_y, w_z=w_z, C_my=C_my, C_mz=C_mz)
    k_yy, k_yz = C_my * C_mLT * mu_y / (1 - r_y), C_mz * mu_y / (1 - r_z)
    k_zy, k_zz = C_my * C_mLT * mu_z / (1 - r_y), C_mz * mu_z / (1 - r_z)
    return InteractionFactors(
        k_yy=let("k_yy", where(plastic, k_yy / C_yy.beside(C_yz, C_zy, C_zz), k_yy), TABLE),
        k_yz=let("k_yz", where(plastic, k_yz / C_yz * 0.6 * sqrt(w_z / w_y), k_yz), TABLE),
        k_zy=let("k_zy", where(plastic, k_zy / C_zy * 0.6 * sqrt(w_y / w_z), k_zy), TABLE),
        k_zz=let("k_zz", where(plastic, k_zz / C_zz, k_zz), TABLE),
    )
