"""The forces in members that restrain others, EN 1993-1-1 5.3.3."""

import numpy as np

from analysis.model.arrays import Floats
from verification.sheets import Sheet, Term, let, maximum


def alpha_m(m: Floats) -> Floats:
    """The reduction for m members that one bracing system restrains, 5.3.3(1)."""
    return np.asarray(np.sqrt(0.5 * (1 + 1 / m)))


def bow_imperfection(alpha_m: Floats, L: Floats) -> Floats:
    """e0 of (5.12)."""
    return alpha_m * L / 500


def stabilising_load(N_Ed: Floats, e_0: Floats, delta_q: Floats | float, L: Floats) -> Floats:
    """qd of (5.13), for one member. delta_q is the deflection of the bracing under that load."""
    return np.asarray(N_Ed * 8 * (e_0 + delta_q) / L**2)


def local_force(alpha_m: Floats, N_Ed: Floats) -> Floats:
    """The force at one restraint, 5.3.3(4)."""
    return alpha_m * N_Ed / 100


def restraint_sheet(
    *,
    own: Term,
    N_t: Term,
    N_t_Rd: Term,
    N_c: Term,
    N_b_Rd: Term,
    M_y: Term,
    M_y_Rd: Term,
    M_z: Term,
    M_z_Rd: Term,
) -> Sheet:
    """The forces from restraining others, added linearly to the member's `own` utilisation under its design loads."""
    added = let("u_restraint", maximum(N_t / N_t_Rd, N_c / N_b_Rd) + M_y / M_y_Rd + M_z / M_z_Rd, "(6.2)")
    return Sheet("steel.restraint", "EN 1993-1-1 5.3.3", let("utilisation", own + added, "5.3.3"))
