"""The structural factor cs·cd, EN 1991-1-4 6.3.1 and Annex B."""

from math import exp, log, pi, pow, sqrt
from typing import NamedTuple

from analysis.actions.wind.profile import WindProfile


class StructuralFactor(NamedTuple):
    L: float
    S_L: float
    B_2: float
    R_2: float
    k_p: float
    c_s_c_d: float


def admittance(eta: float) -> float:
    """Rh of (B.7) and Rb of (B.8)."""
    return 1 / eta - (1 - exp(-2 * eta)) / (2 * eta**2) if eta else 1.0


def structural_factor(
    wind: WindProfile, *, z_s: float, h: float, b: float, n_1: float, delta: float
) -> StructuralFactor:
    """Procedure 1, at the reference height zs, for the first frequency n1 and the logarithmic decrement δ."""
    z_0, z_min, I_v, v_m = wind.roughness.z_0_m, wind.roughness.z_min_m, wind.I_v(z_s), wind.v_m(z_s)
    L = 300 * pow(max(z_s, z_min) / 200, 0.67 + 0.05 * log(z_0))  # (B.1)
    f_L = n_1 * L / v_m
    S_L = 6.8 * f_L / pow(1 + 10.2 * f_L, 5 / 3)  # (B.2)
    B_2 = 1 / (1 + 0.9 * pow((b + h) / L, 0.63))  # (B.3)
    R_2 = pi**2 / (2 * delta) * S_L * admittance(4.6 * h * f_L / L) * admittance(4.6 * b * f_L / L)  # (B.6)
    nu = max(n_1 * sqrt(R_2 / (B_2 + R_2)), 0.08)  # (B.5)
    k_p = max(sqrt(2 * log(nu * 600)) + 0.6 / sqrt(2 * log(nu * 600)), 3.0)  # (B.4), with T = 600 s
    c_s_c_d = (1 + 2 * k_p * I_v * sqrt(B_2 + R_2)) / (1 + 7 * I_v)  # (6.1)
    return StructuralFactor(L, S_L, B_2, R_2, k_p, c_s_c_d)
