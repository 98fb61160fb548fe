"""A plate loaded in its plane: tearing at its holes by EN 1993-1-8 3.10, and buckling by EN 1993-1-1 6.3."""

from verification.en1993.annex import Curve
from verification.en1993.part1_1.curves import IMPERFECTION, PLATEAU, reduction_factor
from verification.joints.annex import JointsAnnex
from verification.joints.detail import Component, E, Plate
from verification.sheets import Term, given, givens, let, maximum, sqrt
from verification.sheets.terms import PI, mm

_BENDING_ALLOWANCE = 1.27
"""Lowers the gross shear resistance for the bending that goes with it, as in Steel Buildings in Europe, part 5."""
_LEAST_NET_LENGTH = mm(1)
"""Keeps a resistance positive where the holes leave no steel. The spacing rules report such holes."""


def net_length(e: Term, span: Term, n: Term, d_0: Term) -> Term:
    """From an edge, at `e` from the first of `n` holes, to the middle of the last."""
    return e + span - (n - 0.5) * d_0


def block_tearing(plate: Plate, l_nt: Term, l_nv: Term, *, eccentric: bool, annex: JointsAnnex) -> Component:
    """(3.9) or (3.10), from the net lengths in tension and in shear."""
    t, f_y, f_u = givens(t_mm=plate.t, f_y_MPa=plate.fy, f_u_MPa=plate.fu)
    gamma_M0, gamma_M2 = givens(gamma_M0=annex.gamma_M0, gamma_M2=annex.gamma_M2)
    A_nt = let("A_nt_mm2", maximum(l_nt, 0) * t)
    A_nv = let("A_nv_mm2", maximum(l_nv, _LEAST_NET_LENGTH) * t)
    tension, shear = f_u * A_nt / gamma_M2, f_y * A_nv / (sqrt(3) * gamma_M0)
    F_Rd = let("F_Rd_kN", 0.5 * tension + shear, "(3.10)") if eccentric else let("F_Rd_kN", tension + shear, "(3.9)")
    return Component("block tearing", F_Rd)


def gross_shear(plate: Plate, h: Term, annex: JointsAnnex) -> Component:
    t, f_y, gamma_M0 = givens(t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
    return Component("gross section in shear", let("F_Rd_kN", h * t * f_y / (_BENDING_ALLOWANCE * sqrt(3) * gamma_M0)))


def net_shear(plate: Plate, h_net: Term, annex: JointsAnnex) -> Component:
    t, f_u, gamma_M2 = givens(t_mm=plate.t, f_u_MPa=plate.fu, gamma_M2=annex.gamma_M2)
    A_net = let("A_net_mm2", maximum(h_net, _LEAST_NET_LENGTH) * t)
    return Component("net section in shear", let("F_Rd_kN", A_net * f_u / (sqrt(3) * gamma_M2)))


def net_tension(plate: Plate, net_area: Term, k: Term, annex: JointsAnnex) -> Component:
    """EN 1993-1-1 (6.7) with k = 0.9, or an angle by 3.10.3 with its β."""
    t, f_u, gamma_M2 = givens(t_mm=plate.t, f_u_MPa=plate.fu, gamma_M2=annex.gamma_M2)
    A_net = let("A_net_mm2", maximum(net_area, _LEAST_NET_LENGTH * t))
    return Component("net section in tension", let("F_Rd_kN", k * A_net * f_u / gamma_M2, "3.10"))


def wall_shear(wall: Plate, q_v: Term, annex: JointsAnnex) -> Term:
    """The utilisation of a wall beside a weld that brings it the shear `q_v` on each length."""
    t, f_y, gamma_M0 = givens(t_mm=wall.t, f_y_MPa=wall.fy, gamma_M0=annex.gamma_M0)
    return q_v * sqrt(3) * gamma_M0 / (t * f_y)


def _reduction(curve: Curve, slenderness: Term, f_y: Term) -> Term:
    """χ, under keys that end in the curve's letter."""
    lambda_1, alpha = let("lambda_1", PI * sqrt(E / f_y)), given(f"alpha_{curve}", IMPERFECTION[curve])
    lambda_bar, clause = let(f"lambda_bar_{curve}", maximum(slenderness / lambda_1, PLATEAU)), "EN 1993-1-1 (6.49)"
    return reduction_factor(lambda_bar, alpha, Phi_key=f"Phi_{curve}", chi_key=f"chi_{curve}", clause=clause)


def flexural_reduction(L_cr: Term, t: Term, f_y: Term) -> Term:
    """χ of a flat bar, on curve c by EN 1993-1-1 table 6.2."""
    return _reduction("c", L_cr * sqrt(12) / t, f_y)


def lateral_torsional_reduction(z_p: Term, h: Term, t: Term, f_y: Term) -> Term:
    """χLT of a fin plate that projects by z_p, with the slenderness of Steel Buildings in Europe, part 5."""
    return _reduction("d", 2.8 * sqrt(z_p * h / 1.5) / t, f_y)
