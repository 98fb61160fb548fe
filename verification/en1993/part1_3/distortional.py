"""Distortional buckling of edge and intermediate stiffeners, EN 1993-1-3 5.5.3."""

from collections.abc import Sequence

from verification.sheets import Term, let, maximum, minimum, sqrt
from verification.sheets.terms import ONE, constant, total

POISSON = constant(0.3, "0.3")
LONGEST_LIP_SHARE = 0.6
"""Of the flange's width: where (5.13c) ends. A longer lip, such as a hat's brim, is a plain outstand."""


def lip_buckling_factor(share: Term) -> Term | float:
    """kσ of a single lip, from bp,c/bp; (5.13b) and (5.13c)."""
    if share > LONGEST_LIP_SHARE:
        return 0.43
    return 0.5 + 0.83 * ((share - 0.35) ** 2) ** (ONE / 3) if share > 0.35 else 0.5


def edge_spring(*, E: Term, t: Term, b_1: Term, h_w: Term, other: tuple[Term, Term] | None) -> Term:
    """K of an edge stiffener `b_1` from the web, (5.10b). `other` is b2 and kf, where the other one is compressed."""
    flexibility = b_1**2 * h_w + b_1**3
    if other:
        flexibility += 0.5 * b_1 * other[0] * h_w * other[1]
    return E * t**3 / (4 * (1 - POISSON**2)) / flexibility


def intermediate_spring(*, E: Term, t: Term, b: Term, b_1: Term, others: Sequence[tuple[Term, Term]]) -> Term:
    """K of a stiffener `b_1` from one edge of a hinged wall `b` wide, (5.11).

    `others` are the place and the relative force of each further compressed stiffener, which deflects the wall too.
    """

    def deflection(b_2: Term) -> Term:
        near, far = minimum(b_1, b_2), b - maximum(b_1, b_2)
        return near * far * (b**2 - near**2 - far**2) / 2

    flexibility = total(b_1**2 * (b - b_1) ** 2, *(k_f * deflection(b_2) for b_2, k_f in others))
    return E * t**3 * b / (4 * (1 - POISSON**2)) / flexibility


def critical_stress(*, K: Term, E: Term, I_s: Term, A_s: Term) -> Term:
    """σcr,s, (5.15)."""
    return 2 * sqrt(K * E * I_s) / A_s


def coupled_stress(first: Term, second: Term) -> Term:
    """A lower bound on the critical stress of two stiffeners whose modes feed each other. No clause gives one."""
    return 1 / (1 / first + 1 / second)


def distortional_reduction(*, f_yb: Term, sigma_cr_s: Term, subscript: str) -> Term:
    """χd, (5.12)."""
    lambda_d = let(f"lambda_bar_d_{subscript}", sqrt(f_yb / sigma_cr_s), "EN 1993-1-3 (5.12d)")
    reduced = 1.47 - 0.723 * lambda_d if lambda_d < 1.38 else 0.66 / lambda_d
    return let(f"chi_d_{subscript}", ONE.beside(lambda_d) if lambda_d <= 0.65 else reduced, "EN 1993-1-3 (5.12)")
