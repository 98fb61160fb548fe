"""Resistance of cross-sections, EN 1993-1-1 6.2.

`forces` are (..., 6) as the analysis gives them: N, Vy, Vz, T, My and Mz, with the moments about the principal axes.
T is the St Venant torque alone; `torsion` adds what warping does.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Bools, Floats
from verification.en1993.cases import standing_in
from verification.en1993.part1_1.classification import ClassProperties, NormalForces, class_properties, section_class
from verification.en1993.section import PlasticRule, SteelSection
from verification.sheets import Sheet, Term, found, given, givens, let, maximum, minimum, select, sqrt, where

REMNANT_SHARE = 0.05
"""Shear and torsion leave at least this share of a resistance, so that an overload keeps a finite size. Judgement."""
NO_FORCE_SHARE = 1e-3
"""A force or a moment below this share of its resistance calls for no check of its own. Judgement."""
SQUASHED_SHARE = 0.999
"""From this n on no moment resistance is left, and the linear sum takes over. Numerical."""
AXIAL_FORCES = np.array(["none", "tension", "compression"], object)
SHEAR_CLAUSES = np.array(["EN 1993-1-1 6.2.6", "EN 1993-1-1 6.2.7"], object)


def plastic_shear(A_v: Term, f_y: Term, gamma_M0: Term) -> Term:
    """Vpl,Rd, (6.18)."""
    return A_v * f_y / (sqrt(3) * gamma_M0)


def torsion_ratio(s: SteelSection, forces: Floats, gamma_M0: Term, key: str = "T_Ed_kNm") -> tuple[Term, Bools]:
    """TEd/TRd of (6.23) for the St Venant torque, and whether it counts."""
    T_Rd = let("T_Rd_kNm", plastic_shear(s.W_t, s.f_y, gamma_M0), "6.2.7")
    ratio = given(key, np.abs(forces[..., 3])) / T_Rd
    return ratio, ratio > NO_FORCE_SHARE


def with_remnant(share: Term) -> Term:
    """The standard has no such floor, so a sheet shows it only where it governs, and says whose it is."""
    least = found("least_share", REMNANT_SHARE, "by Kantava's choice, so that an overload keeps a finite size")
    return where(share < least, maximum(least, share), share)


def shear_with_torsion(key: str, V_pl_Rd: Term, torsion: Term, *, twisted: Bools, is_open: Bools) -> Term:
    """Vpl,T,Rd of an open or a hollow section, where `torsion` is TEd/TRd."""
    return select(
        (~twisted, let(key, V_pl_Rd, "(6.18)")),
        (is_open, let(key, V_pl_Rd * with_remnant(sqrt(maximum(0, 1 - torsion / 1.25))), "(6.26)")),
        otherwise=let(key, V_pl_Rd * with_remnant(1 - torsion), "(6.28)"),
    )


def shear_sheet(s: SteelSection, forces: Floats, gamma_M0: Term) -> Sheet:
    """The shear force that uses more of its area, or the resultant in a round or solid section."""
    V_y, V_z = givens(V_y_Ed_kN=np.abs(forces[..., 1]), V_z_Ed_kN=np.abs(forces[..., 2]))
    along_y, (torsion, twisted) = V_y / s.A_v_y > V_z / s.A_v_z, torsion_ratio(s, forces, gamma_M0)
    resultant = (s.rule == PlasticRule.ROUND) | (s.rule == PlasticRule.RECTANGLE)
    V_Ed = let("V_Ed_kN", select((resultant, sqrt(V_y**2 + V_z**2)), (along_y, V_y), otherwise=V_z))
    full = plastic_shear(let("A_v_mm2", where(along_y, s.A_v_y, s.A_v_z)), s.f_y, gamma_M0)
    V_pl_Rd = where(twisted, let("V_pl_Rd_kN", full, "(6.18)"), full)
    V_Rd = shear_with_torsion("V_Rd_kN", V_pl_Rd, torsion, twisted=twisted, is_open=s.is_open)
    return Sheet("steel.shear", SHEAR_CLAUSES[twisted * 1], let("utilisation", V_Ed / V_Rd, "(6.17)"))


def shear_reduction(key: str, shear_ratio: Term) -> Term:
    """ρ, from VEd/Vpl,Rd."""
    return let(key, minimum(1, maximum(0, 2 * shear_ratio - 1)) ** 2, "6.2.8(3)")


def left_by_shear(s: SteelSection, forces: Floats, gamma_M0: Term, T_key: str = "T_Ed_kNm") -> tuple[Term, ...]:
    """The shares of N, My and Mz that remain when the shear areas yield at (1 - ρ) fy; 6.2.8 and 6.2.10.

    A web that buckles in shear has the interaction of EN 1993-1-5 7.1 besides.
    """
    torsion, twisted = torsion_ratio(s, forces, gamma_M0, T_key)

    def ratio(axis: str, V_Ed: Floats, A_v: Term) -> Term:
        V_pl_Rd = plastic_shear(A_v, s.f_y, gamma_M0)
        V_Rd = shear_with_torsion(f"V_{axis}_Rd_kN", V_pl_Rd, torsion, twisted=twisted, is_open=s.is_open)
        return given(f"V_{axis}_Ed_kN", np.abs(V_Ed)) / V_Rd

    v_y, v_z = ratio("y", forces[..., 1], s.A_v_y), ratio("z", forces[..., 2], s.A_v_z)
    rho_y = shear_reduction("rho_y", where(s.webs.count > 0, v_y, sqrt(v_y**2 + v_z**2)))
    rho_z = shear_reduction("rho_z", v_z)
    return tuple(
        let(key, with_remnant(1 - rho_z * in_webs - rho_y * (1 - in_webs)), "6.2.10(3)")
        for key, in_webs in (("k_V_N", s.webs.share_A), ("k_V_y", s.webs.share_W_y), ("k_V_z", s.webs.share_W_z))
    )


def reduced_moments(s: SteelSection, n: Term, *, M_y_Rd: Term, M_z_Rd: Term) -> tuple[Term, Term]:
    """MN,y,Rd and MN,z,Rd of a plastic section."""
    a_w, a_f, y, z = s.webs.a_w, s.webs.a_f, "M_N_y_Rd_kNm", "M_N_z_Rd_kNm"
    i_section, box, circle = (s.rule == rule for rule in (PlasticRule.I_SECTION, PlasticRule.BOX, PlasticRule.ROUND))
    less_web, of_circle = M_y_Rd * minimum(1, (1 - n) / (1 - 0.5 * a_w)), 1 - n**1.7
    M_N_y_Rd = select(
        (i_section, let(y, less_web, "(6.36)")),
        (box, let(y, less_web, "(6.39)")),
        (circle, let(y, M_y_Rd * of_circle, "6.2.9.1(6)")),
        otherwise=let(y, M_y_Rd * (1 - n**2), "(6.32)"),
    )
    M_N_z_Rd = select(
        (i_section, let(z, M_z_Rd * (1 - (maximum(0, n - a_w) / (1 - a_w)) ** 2), "(6.37), (6.38)")),
        (box, let(z, M_z_Rd * minimum(1, (1 - n) / (1 - 0.5 * a_f)), "(6.40)")),
        (circle, let(z, M_z_Rd * of_circle, "6.2.9.1(6)")),
        otherwise=let(z, M_z_Rd * (1 - n**2), "(6.32)"),
    )
    return M_N_y_Rd, M_N_z_Rd


def plastic_interaction(s: SteelSection, n: Term, *, m_y: Term, m_z: Term) -> Term:
    """The largest of n, each m = MEd/MN,Rd, and (6.41)."""
    i_section, box, circle = (s.rule == rule for rule in (PlasticRule.I_SECTION, PlasticRule.BOX, PlasticRule.ROUND))
    unbounded = 1.66 / (1 - 1.13 * n**2).guarded()
    of_box = where(unbounded < 6, unbounded, 6.0)
    alpha = let("alpha", select((box, of_box), (i_section | circle, 2.0), otherwise=1.0), "6.2.9.1(6)")
    beta = let("beta", where(i_section, maximum(1, 5 * n), alpha), "6.2.9.1(6)")
    biaxial = let("biaxial", m_y**alpha + m_z**beta, "(6.41)")
    return where(circle, maximum(n, sqrt(biaxial)), maximum(n, m_y, m_z, biaxial))


def section_sheet(s: SteelSection, forces: Floats, gamma_M0: Term) -> Sheet:
    utilisation, clause = section_utilisation(s, forces, gamma_M0, "utilisation", "T_Ed_kNm")
    return Sheet("steel.section", clause, utilisation)


def section_utilisation(
    s: SteelSection,
    forces: Floats,
    gamma_M0: Term,
    key: str,
    T_key: str,
    further_M_z: Callable[[ClassProperties], Term] | None = None,
) -> tuple[Term, NDArray[Any]]:
    """N, My and Mz together, with the reductions for shear and St Venant torsion; and the clause.

    A plastic section has (6.41), or the linear sum (6.2) where that is the smaller, as it is far beyond failure.
    """
    normal = NormalForces.of(N=forces[..., 0], M_y=forces[..., 4], M_z=forces[..., 5])
    N_Ed = given("N_Ed_kN", np.abs(forces[..., 0]))
    axial_force = given("axial_force", AXIAL_FORCES[np.sign(np.round(forces[..., 0])).astype(np.intp)])
    its_class = section_class(s, normal)
    p, (k_V_N, k_V_y, k_V_z) = class_properties(s, its_class, normal), left_by_shear(s, forces, gamma_M0, T_key)
    M_z = p.M_z if further_M_z is None else let("M_z_tot_kNm", p.M_z + further_M_z(p))
    sheared = minimum(k_V_N, k_V_y, k_V_z) < 1
    N_Rd = let("N_Rd_kN", where(sheared, k_V_N * p.A, p.A) * s.f_y / gamma_M0, "6.2.3, 6.2.4")
    M_y_Rd = let("M_y_Rd_kNm", where(sheared, k_V_y * p.W_y, p.W_y) * s.f_y / gamma_M0, "6.2.5")
    M_z_Rd = let("M_z_Rd_kNm", where(sheared, k_V_z * p.W_z, p.W_z) * s.f_y / gamma_M0, "6.2.5")
    n, m_y, m_z = let("n", N_Ed / N_Rd), p.M_y / M_y_Rd, M_z / M_z_Rd
    linear = where(s.rule == PlasticRule.ROUND, n + sqrt(m_y**2 + m_z**2), n + m_y + m_z)

    bounded = standing_in(n, np.minimum(n.array, SQUASHED_SHARE))
    M_N_y_Rd, M_N_z_Rd = reduced_moments(s, bounded, M_y_Rd=M_y_Rd, M_z_Rd=M_z_Rd)
    curved = plastic_interaction(s, bounded, m_y=normal.M_y / M_N_y_Rd, m_z=M_z / M_N_z_Rd)
    plastic = (its_class <= 2) & (s.rule != PlasticRule.LINEAR) & (curved <= linear) & (n < SQUASHED_SHARE)
    eta_sigma, untwisted = (
        where(plastic, let(name, curved, "(6.31)"), let(name, linear, "(6.2)")) for name in ("eta_sigma", key)
    )

    torsion, twisted = torsion_ratio(s, forces, gamma_M0, T_key)
    utilisation = where(twisted, let(key, sqrt(eta_sigma**2 + torsion**2), "6.2.1(5)"), untwisted)
    clauses = {"6.2.10": sheared, "6.2.9.1": plastic, "6.2.9.3": its_class > 3, "6.2.9.2": its_class > 2}
    names = np.array([f"EN 1993-1-1 {clause}" for clause in (*clauses, "6.2.1(7)")], object)
    clause = names[np.select(list(clauses.values()), range(len(clauses)), -1)]
    shown = N_Ed, axial_force, normal.M_y, normal.M_z, its_class, N_Rd, M_y_Rd, M_z_Rd
    return utilisation.beside(*shown), clause


@dataclass(frozen=True, eq=False)
class OpeningTees:
    """Above and below a web opening `l_o` long: their lesser depth, area and modulus, and their centroids' distance."""

    l_o: Term
    h_T: Term
    A_T: Term
    W_T: Term
    z: Term


def opening_sheet(s: SteelSection, tees: OpeningTees, forces: Floats, gamma_M0: Term) -> Sheet:
    """The yield criterion in the tees of a web opening, as a Vierendeel panel.

    Each tee takes half of N and V, and the force of the couple that carries My. The `forces` are magnitudes.
    """
    N, _, V, T, M_y, M_z = np.moveaxis(forces, -1, 0)
    N_Ed, V_Ed, T_Ed, M_y_Ed, M_z_Ed = givens(N_Ed_kN=N, V_Ed_kN=V, T_Ed_kNm=T, M_y_Ed_kNm=M_y, M_z_Ed_kNm=M_z)
    W_z = let("W_z_cm3", s.W_el_z)
    sigma = let("sigma_MPa", (N_Ed / 2 + M_y_Ed / tees.z) / tees.A_T + V_Ed * tees.l_o / (4 * tees.W_T) + M_z_Ed / W_z)
    tau = let("tau_MPa", 0.75 * V_Ed / (tees.h_T * s.t_w) + T_Ed / s.W_t)
    utilisation = let("utilisation", sqrt(sigma**2 + 3 * tau**2) * gamma_M0 / s.f_y, "(6.1)")
    return Sheet("steel.opening", "EN 1993-1-1 6.2.1(5)", utilisation)
