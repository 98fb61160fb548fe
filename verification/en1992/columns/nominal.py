"""The simplified methods: nominal stiffness (5.8.7), nominal curvature (5.8.8), and that of RakMK B4."""

from dataclasses import replace
from functools import lru_cache

from verification.en1992.columns.first_order import first_order, perfect_moment
from verification.en1992.columns.model import Column, DesignMoments
from verification.en1992.equations import rakmk_b4 as b4
from verification.en1992.equations import second_order as eq
from verification.en1992.rebars import RebarLayout
from verification.en1992.stresses import AXIS
from verification.sheets import Term, given, let, maximum, where

_NOT_BENT = let("M_span_kNm", 0.0, "no moment compresses this face")


def nominal_curvature(column: Column, layout: RebarLayout) -> DesignMoments:
    first, strengths = first_order(column), column.strengths
    A_s, I_s, omega = _steel(column, layout)
    K_r, (K_phi, _, _) = eq.K_r(column.n, omega), _factors(column)
    e_2 = eq.e_2(K_r, K_phi, strengths.f_yd(layout.f_yk), eq.d(column.h, I_s, A_s), column.l_0)
    return _if_slender(column, omega, where(first.M_02 > 0, eq.M_span(first.M_0Ed, column.N, e_2), _NOT_BENT), e_2)


def nominal_stiffness(column: Column, layout: RebarLayout) -> DesignMoments:
    first, strengths = first_order(column), column.strengths
    _, I_s, omega = _steel(column, layout)
    EI = eq.EI(strengths.f_ck, column.n, column.slenderness, column.phi_ef, strengths.E_cd, column.I_c, I_s)
    N_B, c_0 = eq.N_B(EI, column.l_0), eq.c_0(first.M_01, first.M_02, linear=column.linear & ~first.equivalent)
    moments = _if_slender(column, omega, eq.M_magnified(first.M_0Ed, c_0, N_B, column.N), N_B, c_0)
    return replace(moments, unstable=bool((N_B.array < (1 + eq.LEAST_BUCKLING_MARGIN_SHARE) * column.N.array).any()))


def rakmk_b4(column: Column, layout: RebarLayout) -> DesignMoments:
    """ed = max(ea + e2 + e0, ea + e01), here times N. The rebars play no part in it."""
    e_a, e_2 = b4.e_a(column.h, column.l_0), b4.e_2(column.slenderness, column.h)
    M_i = eq.M_i(column.N, e_a, column.M_tilt, b4.B4)
    M_02 = eq.M_02(column.M_analysis, M_i, b4.B4)
    M_0Ed = let("M_0Ed_kNm", maximum(perfect_moment(column) + M_i, 0), b4.B4)
    span = where(M_02 > 0, eq.M_span(M_0Ed, column.N, e_2, b4.B4), _NOT_BENT).beside(M_0Ed, e_2)
    return DesignMoments(M_02, M_0Ed, span, (column.N * e_a).array, let("M_least_kNm", 0.0, b4.B4))


def _steel(column: Column, layout: RebarLayout) -> tuple[Term, Term, Term]:
    """As, Is and ω."""
    A_s, I_s = given("A_s_mm2", layout.area), given("I_s_mm4", layout.second_moments[AXIS, None])
    return A_s, I_s, eq.omega(A_s, column.strengths.f_yd(layout.f_yk), column.A_c, column.strengths.f_cd)


@lru_cache(maxsize=1)
def _factors(column: Column) -> tuple[Term, Term, Term]:
    """Kφ, and A and C of (5.13N). They do not depend on the rebars, so a search for the area works them out once."""
    computed = column.settings.computed_limit
    by_end_moments = column.linear & ~column.sway & (column.M_analysis > first_order(column).M_i) & computed
    C = eq.C(given("M_end_kNm", column.loading.high), column.M_other_end, computed=by_end_moments)
    return eq.K_phi(column.strengths.f_ck, column.slenderness, column.phi_ef), eq.A(column.phi_ef, computed=computed), C


def _if_slender(column: Column, omega: Term, M_span: Term, *working: Term) -> DesignMoments:
    """Keep the second-order moment only where λ exceeds λlim. The method's `working` is shown either way."""
    first, (_, A, C) = first_order(column), _factors(column)
    limit = eq.lambda_lim(A, eq.B(omega, computed=column.settings.computed_limit), C, column.n)
    span = where(column.slenderness > limit, M_span, let("M_span_kNm", first.M_0Ed, "5.8.3.1(1), λ ≤ λlim"))
    return DesignMoments(first.M_02, first.M_0Ed, span.beside(first.M_0Ed, limit, *working), first.M_ei, first.M_least)
