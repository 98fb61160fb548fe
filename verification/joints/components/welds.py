"""Fillet welds by the directional method, EN 1993-1-8 4.5.3.2."""

import math

from verification.checks import Check
from verification.en1993.part1_5.shear import correlation_factor
from verification.joints.annex import JointsAnnex
from verification.joints.detail import Plate
from verification.joints.loading import JointLoading
from verification.sheets import Term, found, given, givens, let, maximum, sqrt

ROOT_SHARE = 0.8 * math.sqrt(2)
"""How far from a plate, in throats, the yield line lies: figure 6.2."""
_LEAST_THROAT_M = 3e-3
"""4.5.2(2)."""
_USUAL_GAMMA_M2 = 1.25
"""That of table 2.1, so that an assumed weld has the same size under every annex."""


def _beta_w(plate: Plate) -> Term:
    return found("beta_w", correlation_factor(plate.fy), "from the grade", "table 4.1")


def full_strength_throat(plate: Plate, sides: int = 2) -> Term:
    """The throat of fillets on `sides` faces that are as strong as the plate."""
    t, f_y, f_u = givens(t_mm=plate.t, f_y_MPa=plate.fy, f_u_MPa=plate.fu)
    return let("a_req_mm", sqrt(2) * _beta_w(plate) * _USUAL_GAMMA_M2 * f_y / f_u * t / sides, "(4.1)")


def fillet_throat(stated: float | None, plate: Plate, sides: int = 2) -> Term:
    """As it is `stated`, or else of full strength."""
    if stated:
        return given("a_mm", stated)
    needed = full_strength_throat(plate, sides).tagged("p")
    throat = max(math.ceil(float(needed) * 1e3) / 1e3, _LEAST_THROAT_M)
    return found("a_mm", throat, "by rounding {} up to a whole millimetre, and to 3 mm at least", "4.5.2", needed)


def required_throats(a_sigma: Term, f_v: Term, f_u: Term, beta_w: Term, gamma_M2: Term) -> tuple[Term, Term]:
    """For the two conditions of (4.1), from a·σ⊥ = a·τ⊥ and f_v = a·τ∥."""
    return (
        let("a_req_1_mm", sqrt(4 * a_sigma**2 + 3 * f_v**2) * beta_w * gamma_M2 / f_u, "(4.1)"),
        let("a_req_2_mm", a_sigma * gamma_M2 / (0.9 * f_u), "(4.1)"),
    )


def weld_check(
    name: str, across: Term, along: Term, a: Term, parts: tuple[Plate, ...], loading: JointLoading, annex: JointsAnnex
) -> Check:
    """From the forces on each length of one fillet, `across` it and `along` it, and its throat `a`."""
    weaker = min(parts, key=lambda plate: plate.fu)
    f_u, gamma_M2 = givens(f_u_MPa=weaker.fu, gamma_M2=annex.gamma_M2)
    a_sigma = let("a_sigma_N_mm", let("f_n_N_mm", across) / sqrt(2))
    required = required_throats(a_sigma, let("f_v_N_mm", along), f_u, _beta_w(weaker), gamma_M2)
    return loading.check(name, "4.5.3.2", maximum(*required) / a)
