"""The equilibrium of a rigid rectangular pad on the ground, by EN 1997-1."""

from verification.en1992.numerics import nonzero
from verification.sheets import Term, found, given, let, maximum

_UNIT_WEIGHT = given("gamma_concrete_kN_m3", 25e3)
"""EN 1991-1-1 table A.1."""
_LEAST_AREA = found("A_least_m2", 1e-4, "by Kantava's choice: the pad overturns and no area bears, so p is nominal")


def W(gamma_G: Term, volume: Term, overburden: Term, L: Term, B: Term) -> Term:
    """The weight of the pad, its pedestals, and the fill and floor on it."""
    return let("W_kN", gamma_G * (_UNIT_WEIGHT * volume + overburden * L * B), "6.5.2.1(3)")


def V(N: Term, W: Term) -> Term:
    """N is the frame's force on the pad, downwards."""
    return let("V_kN", N + W, "6.5.2.1(3)")


def M(side: str, h: Term, M_top: Term, H: Term) -> Term:
    """At the underside, `h` below the frame's supports."""
    return let(f"M_{side}_kNm", abs(M_top + H * h))


def e(side: str, M: Term, V: Term) -> Term:
    """The resultant's eccentricity along the side L or B."""
    return let(f"e_{side}_m", M / V.guarded(), "figure D.1")


def p(V: Term, L: Term, B: Term, e_L: Term, e_B: Term) -> Term:
    """The bearing pressure on the effective area."""
    A_eff = let("A_eff_m2", maximum(L - 2 * e_L, 0) * maximum(B - 2 * e_B, 0), "D.1")
    return let("p_kN_m2", V / nonzero(A_eff, _LEAST_AREA), "D.1")


def overturning(L: Term, B: Term, e_L: Term, e_B: Term) -> Term:
    """About an edge: the eccentricity over half the side."""
    return let("utilisation", maximum(2 * e_L / L, 2 * e_B / B), "(2.4)")


def R_d(V: Term, friction: Term, gamma_R_h: Term) -> Term:
    """Against sliding, with no help from the soil beside the pad. The friction is tan δ."""
    return let("R_d_kN", V * friction / gamma_R_h, "(6.3b)")


def uplift(N: Term, W: Term) -> Term:
    return let("utilisation", let("N_up_kN", maximum(-N, 0)) / W, "(2.4)")
