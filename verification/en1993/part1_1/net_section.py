"""Sections with holes for fasteners, EN 1993-1-1 6.2.3 and 6.2.5, and what a notch or a cope leaves of one."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.en1993.part1_1.classification import NormalForces, class_properties, section_class
from verification.en1993.part1_1.cross_section import plastic_shear, shear_reduction, with_remnant
from verification.en1993.section import SteelSection
from verification.sheets import Sheet, Term, found, let, maximum, minimum, where

RUPTURE_FACTOR = 0.9
"""Of (6.7) and (6.16)."""
PLASTIC_OUTSTAND_RATIO = 10
"""Of class 2 in table 5.2: the compressed part of an outstand over its thickness and ε."""


def rupture_resistance(*, A_net: Term, f_u: Term, gamma_M2: Term) -> Term:
    return let("N_u_Rd_kN", RUPTURE_FACTOR * A_net * f_u / gamma_M2, "(6.7)")


def net_section_sheet(*, N_Ed: Term, N_u_Rd: Term) -> Sheet:
    return Sheet("steel.net-section", "EN 1993-1-1 6.2.3", let("utilisation", N_Ed / N_u_Rd, "(6.5)"))


def bolt_holes_sheet(
    s: SteelSection, forces: Floats, *, N_Ed: Term, N_u_Rd: Term, k_y: Floats, k_z: Floats, gamma_M0: Term
) -> Sheet:
    """Rupture under the tension NEd, and bending where the holes in the tension zone fail (6.16).

    `k_y` and `k_z` (..., 2) are the shares of the plastic and the elastic modulus that those holes leave.
    """
    normal = NormalForces.of(N=forces[..., 0], M_y=forces[..., 4], M_z=forces[..., 5])
    its_class = section_class(s, normal)
    p, method = class_properties(s, its_class, normal), "from the holes in the tension zone, as far as they fail (6.16)"
    left_y, left_z = (
        found(key, np.where(its_class <= 2, k[..., 0], k[..., 1]), method, "6.2.5(4), (5)")
        for key, k in (("k_net_y", k_y), ("k_net_z", k_z))
    )
    M_y_Rd = let("M_y_Rd_kNm", left_y * p.W_y * s.f_y / gamma_M0, "6.2.5")
    M_z_Rd = let("M_z_Rd_kNm", left_z * p.W_z * s.f_y / gamma_M0, "6.2.5")
    N_t_Rd = let("N_t_Rd_kN", minimum(N_u_Rd, s.A * s.f_y / gamma_M0), "6.2.3(2)")
    bent = let("utilisation", N_Ed / N_t_Rd + normal.M_y / M_y_Rd + normal.M_z / M_z_Rd, "(6.2)")
    weakened = ((left_y < 1) & (normal.M_y > 0)) | ((left_z < 1) & (normal.M_z > 0))
    clause = np.where(weakened, "EN 1993-1-1 6.2.3, 6.2.5", "EN 1993-1-1 6.2.3").astype(object)
    ratio = where(weakened, bent.beside(its_class), net_section_sheet(N_Ed=N_Ed, N_u_Rd=N_u_Rd).utilisation)
    return Sheet("steel.net-section", clause, ratio)


def free_edge_factor(psi: Floats, aspect: float, *, supported: bool) -> Floats:
    """kσ of a wall whose edge is cut free, and compressed, over a length 1/`aspect` times its width.

    If its other edge is `supported` it has EN 1993-1-5 table 4.2, raised as the shortness of a plate raises that of
    uniform compression. Otherwise it buckles as a strut, or sideways as a flat bar in bending.
    """
    if supported:
        return (0.57 - 0.21 * psi + 0.07 * psi**2) * (1 + aspect**2 / 0.43)
    return np.asarray(1 / ((1 + np.maximum(psi, -1)) / 2 / aspect**2 + (1 - np.maximum(psi, -1)) / 2 / (2.15 * aspect)))


@dataclass(frozen=True, eq=False)
class NetStresses:
    """In what a cut leaves. `sigma_pl` is the yield strength at which it would be fully plastic under N, My and Mz.

    `sigma_el` is the greatest elastic stress, `sigma_c` the compression in the edge that the cut frees, and `sigma_V`
    what the shear adds by bending the parts on either side of a slot. `lambda_p` is of that edge's wall, which has no
    strength beyond buckling unless it is `supported`. `web_share` is the part of the resistance that shear can take.
    """

    sigma_pl: Term
    sigma_el: Term
    sigma_c: Term
    sigma_V: Term
    lambda_p: Term
    supported: Bools
    plastic: Bools
    A_v: Term
    web_share: Term


def notch_sheet(net: NetStresses, *, V_Ed: Term, f_y: Term, gamma_M0: Term, shown: tuple[Term, ...]) -> Sheet:
    """Plastic where the section and its freed edge are of class 2, and otherwise elastic with that edge's buckling."""
    eta_V = let("eta_V", V_Ed / let("V_Rd_kN", plastic_shear(net.A_v, f_y, gamma_M0), "(6.18)"), "(6.17)")
    k_V = let("k_V", with_remnant(1 - shear_reduction("rho_V", eta_V) * net.web_share), "6.2.10(3)")
    slender, lambda_p = net.lambda_p > 0.748, net.lambda_p.guarded()
    of_outstand = minimum(1, (lambda_p - 0.188) / lambda_p**2)
    rho = let("rho", where(net.supported, of_outstand, minimum(of_outstand, 1 / lambda_p**2)), "EN 1993-1-5 (4.3)")
    elastic = where(slender, maximum(net.sigma_el, net.sigma_c / rho.guarded()), net.sigma_el)
    sigma = where(net.plastic & ~slender, net.sigma_pl, elastic)
    sigma = where(net.sigma_V > 0, sigma + net.sigma_V, sigma)
    eta_sigma = let("eta_sigma", sigma * gamma_M0 / (k_V * f_y), "6.2.1")
    return Sheet("steel.notch", "EN 1993-1-1 6.2", maximum(eta_sigma, eta_V).beside(*shown))
