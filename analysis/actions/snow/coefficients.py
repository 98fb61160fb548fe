"""The shape coefficients of EN 1991-1-3 5.3 and 6.2. A pitch α is in degrees, and the rest in SI."""

import numpy as np

SHEDDING_PITCH_DEG, SLIDING_PITCH_DEG = 30.0, 15.0
"""Snow leaves a roof steeper than the first, table 5.2, and adds to a drift below from the second, 5.3.6(1)."""


def mu_1(alpha: float, *, snow_guards: bool = False) -> float:
    """Table 5.2. With snow guards it stays at 0.8, 5.3.2(2)."""
    return 0.8 if snow_guards else float(np.interp(alpha, [SHEDDING_PITCH_DEG, 60], [0.8, 0.0]))


def mu_valley(alpha: float) -> float:
    """Table 5.2 and figure 5.4, for the mean pitch of the valley's two slopes."""
    return min(0.8 + 0.8 * alpha / 30, 1.6)


def mu_3(*, h: float, b: float, mu_max: float) -> float:
    """(5.5), for a cylindrical roof that rises h over the width b."""
    return min(0.2 + 10 * h / b, mu_max)


def mu_s(*, alpha: float, mu_upper: float, b_upper: float, l_s: float) -> float:
    """5.3.6(1): half the snow of an upper slope, b wide, slides into a triangular drift."""
    return mu_upper * b_upper / l_s if alpha > SLIDING_PITCH_DEG else 0.0


def mu_w(*, b_1: float, b_2: float, h: float, gamma: float, s_k: float, limits: tuple[float, float]) -> float:
    """(5.8), at a step of height h between roofs b1 and b2 wide. γ is the snow's weight density."""
    return float(np.clip(min((b_1 + b_2) / (2 * h), gamma * h / s_k), *limits))


def mu_parapet(*, h: float, gamma: float, s_k: float, mu_max: float) -> float:
    """μ2 of (6.1) and (6.2), against a parapet of height h."""
    return float(np.clip(gamma * h / s_k, 0.8, mu_max))


def drift_length(h: float, limits: tuple[float, float]) -> float:
    """ls of (5.9) and (6.3)."""
    return float(np.clip(2 * h, *limits))
