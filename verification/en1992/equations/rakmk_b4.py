"""Columns by the former Finnish code RakMK B4, for existing buildings."""

import math
from dataclasses import replace
from functools import lru_cache

from verification.en1992.equations.materials import Strengths
from verification.en1992.numerics import TWO_THIRDS
from verification.sheets import Term, found, given, givens, let, minimum, where
from verification.sheets.terms import MPa, mm
from verification.sheets.units import MPA

B4 = "RakMK B4"
GREATEST_SLENDERNESS = 140
"""The λ at which B4's rule for e2 ends."""
_LEAST_CUBE_RATIO = 1.16
"""The least cube strength over fck in EN 1992-1-1 table 3.1, for a class whose name does not give it."""


@lru_cache(maxsize=256)
def strengths(concrete_class: str, eurocode: Strengths) -> Strengths:
    """From the cube strength K, with the partial factors of structural class 2."""
    _, _, cube = concrete_class.rpartition("/")
    derived = let("K_MPa", _LEAST_CUBE_RATIO * eurocode.f_ck.tagged("EN"), "EN 1992-1-1 table 3.1")
    f_ck = let("f_ck_MPa", 0.7 * (given("K_MPa", int(cube) * MPA) if cube.isdigit() else derived), B4)
    gamma_c, gamma_s = givens(gamma_c=1.5, gamma_s=1.2)
    f_cd = let("f_cd_MPa", f_ck / gamma_c, B4)
    E_cd = found("E_cd_MPa", eurocode.E_cd.value, "from EN 1992-1-1 (5.20); B4 has no use for it")
    return replace(eurocode, f_ck=f_ck, f_cd=f_cd, E_cd=E_cd, gamma_c=gamma_c, gamma_s=gamma_s)


def A_s_min(A_c: Term, f_ck: Term, f_yk: Term) -> Term:
    f_ctk = let("f_ctk_MPa", 0.203 * (f_ck / 0.7 / MPa(1)) ** TWO_THIRDS * MPa(1), B4)
    return let("A_s_min_mm2", 1.5 * A_c * f_ctk / f_yk, B4)


def l_0(eurocode: Term, length: Term) -> Term:
    """B4 gives its factors in tenths: 2.2 for a mast and 0.8 for a propped column, where EN 1992 has 2.18 and 0.77."""
    tenths = math.ceil(round(10 * float(eurocode / length), 6))
    method = "from {} / {}, rounded up to a tenth"
    factor = found("length_factor", tenths / 10, method, B4, eurocode.tagged("EN"), length)
    return let("l_0_m", factor * length, B4)


def e_a(h: Term, l_0: Term) -> Term:
    return let("e_a_mm", minimum(h / 20, mm(50)) + l_0 / 500, B4)


def e_2(slenderness: Term, h: Term) -> Term:
    return where(slenderness > 25, let("e_2_mm", (slenderness / 145) ** 2 * h, B4), let("e_2_mm", 0.0, f"{B4}, λ ≤ 25"))
