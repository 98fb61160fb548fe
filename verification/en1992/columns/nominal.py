"""The simplified methods of EN 1992-1-1: nominal stiffness (5.8.7) and nominal curvature (5.8.8)."""

import math
from collections.abc import Mapping

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Step
from verification.en1992.columns.first_order import first_order
from verification.en1992.columns.model import Case, Column, DesignMoments, at
from verification.en1992.layout import RebarLayout
from verification.en1992.materials import STEEL_MODULUS
from verification.en1992.stresses import AXIS
from verification.en1992.terms import TINY
from verification.sheets.units import MPA

_DEFAULT_A, _DEFAULT_B, _DEFAULT_C = 0.7, 1.1, 0.7
_BALANCED_FORCE = 0.4
_CONSTANT_MOMENT = 8.0
"""c0 of 5.8.7.3(2) for the least favourable moment diagram."""
_LEAST_MARGIN = 0.01
"""Of NB over NEd. A column with less has buckled, and its moment is only kept finite."""


def slenderness_limit(n: Floats, A: Floats | float, B: float, C: Floats | float) -> Floats:
    """λlim, (5.13N)."""
    return 20 * A * B * C / np.sqrt(np.maximum(n, TINY))


def axial_correction(n: Floats, omega: float) -> Floats:
    """Kr, (5.36)."""
    return np.clip((1 + omega - n) / (1 + omega - _BALANCED_FORCE), 0, 1)


def creep_correction(f_ck: float, slenderness: Floats, creep_ratio: Floats) -> Floats:
    """Kφ, (5.37)."""
    return np.maximum(1 + (0.35 + f_ck / MPA / 200 - slenderness / 150) * creep_ratio, 1)


def _relative(column: Column, layout: RebarLayout) -> tuple[Floats, float]:
    """The relative force n and the mechanical reinforcement ratio ω."""
    concrete = column.section.A * column.strengths.f_cd
    return column.compression / concrete, layout.area * layout.f_yk / column.strengths.gamma_s / concrete


def _end_ratio(column: Column) -> Floats:
    """rm = M01/M02."""
    first = first_order(column)
    return np.clip(first.M_01 / np.maximum(first.M_02, TINY), -1, 1)


_CURVATURE_STEPS = (
    Step("K_r", "max(min((1 + {omega} - {n}) / (1 + {omega} - 0.4), 1), 0)", "(5.36)"),
    Step("K_phi", "max(1 + (0.35 + {f_ck_MPa} / (200 MPa) - {lambda} / 150) · {phi_ef}, 1)", "(5.37)"),
    Step("e_2_mm", "{K_r} · {K_phi} · {f_yd_MPa} / {E_s_MPa} / (0.45 · {d_mm}) · {l_0_m}² / π²", "(5.34)"),
    Step("M_span_kNm", "{M_0Ed_kNm} + {N_kN} · {e_2_mm}", "(5.31), (5.33)"),
)


def nominal_curvature(column: Column, layout: RebarLayout) -> DesignMoments:
    """With c = π², and d by (5.35)."""
    first = first_order(column)
    n, omega = _relative(column, layout)
    K_r = axial_correction(n, omega)
    K_phi = creep_correction(column.strengths.f_ck, column.slenderness, column.creep)
    d = column.depth / 2 + np.sqrt(layout.second_moments / layout.area)[AXIS, None]
    yield_strain = layout.f_yk / column.strengths.gamma_s / STEEL_MODULUS
    e_2 = K_r * K_phi * yield_strain / (0.45 * d) * column.l_0**2 / math.pi**2
    span = np.where(first.M_02 > 0, first.M_0Ed + column.compression * e_2, 0)
    terms = {"K_r": K_r, "K_phi": K_phi, "d_mm": d, "e_2_mm": e_2}
    return _if_slender(column, layout, span, terms, _CURVATURE_STEPS)


_STIFFNESS_STEPS = (
    Step("K_c", "√({f_ck_MPa} / (20 MPa)) · min({n} · {lambda} / 170, 0.2) / (1 + {phi_ef})", "(5.22) to (5.24)"),
    Step("EI_kNm2", "{K_c} · {E_cd_MPa} · {I_c_mm4} + {E_s_MPa} · {I_s_mm4}", "(5.21)"),
    Step("N_B_kN", "π² · {EI_kNm2} / {l_0_m}²", "5.8.7.3(1)"),
    Step("M_span_kNm", "{M_0Ed_kNm} · (1 + π² / {c_0} / max({N_B_kN} / {N_kN} - 1, 0.01))", "(5.28), (5.29)"),
)


def nominal_stiffness(column: Column, layout: RebarLayout) -> DesignMoments:
    """c0 is 8 with M0e or a transverse load, and otherwise 12 / (1 + 0.5 M01/M02), which is 12 for a triangle."""
    first = first_order(column)
    n, _ = _relative(column, layout)
    k_1, k_2 = math.sqrt(column.strengths.f_ck / MPA / 20), np.minimum(n * column.slenderness / 170, 0.2)
    K_c = k_1 * k_2 / (1 + column.creep)
    I_s = layout.second_moments[AXIS, None]
    EI = K_c * column.strengths.E_cd * column.second_moment + STEEL_MODULUS * I_s
    N_B = math.pi**2 * EI / column.l_0**2
    c_0 = np.where(column.straight & ~first.equivalent, 12 / (1 + 0.5 * _end_ratio(column)), _CONSTANT_MOMENT)
    margin = N_B / np.maximum(column.compression, TINY) - 1
    span = first.M_0Ed * (1 + math.pi**2 / c_0 / np.maximum(margin, _LEAST_MARGIN))
    terms = {"K_c": K_c, "I_c_mm4": column.second_moment, "I_s_mm4": I_s, "EI_kNm2": EI, "N_B_kN": N_B, "c_0": c_0}
    return _if_slender(column, layout, span, terms, _STIFFNESS_STEPS, unstable=bool(margin.min() < _LEAST_MARGIN))


_LIMIT_STEPS = (
    Step("n", "{N_kN} / ({A_c_mm2} · {f_cd_MPa})", "5.8.3.1(1)"),
    Step("omega", "{A_s_mm2} · {f_yd_MPa} / ({A_c_mm2} · {f_cd_MPa})", "5.8.3.1(1)"),
)
_LIMIT = Step("lambda_lim", "20 · {A} · {B} · {C} / √({n})", "(5.13N)")
_STOCKY = Step("M_span_kNm", "{M_0Ed_kNm}", "5.8.3.1(1)")


def _if_slender(
    column: Column,
    layout: RebarLayout,
    span: Floats,
    own_terms: Mapping[str, Floats],
    own_steps: tuple[Step, ...],
    *,
    unstable: bool = False,
) -> DesignMoments:
    """Keep the second-order moment only where λ exceeds λlim."""
    first = first_order(column)
    n, omega = _relative(column, layout)
    A, B, C = _limit_factors(column, omega)
    limit = slenderness_limit(n, A, B, C)
    slender = column.slenderness > limit

    def steps(case: Case) -> tuple[Step, ...]:
        limit_steps = (*_LIMIT_STEPS, _LIMIT) if at(n, case) > 0 else ()
        return (*first.steps(case), *limit_steps, *(own_steps if at(slender, case) else (_STOCKY,)))

    terms = first.terms | {"n": n, "omega": omega, "A": A, "B": B, "C": C, "lambda_lim": limit} | dict(own_terms)
    span = np.where(slender, span, first.M_0Ed)
    return DesignMoments(first.M_02, first.M_0Ed, span, first.M_ei, first.M_least, terms, steps, unstable=unstable)


def _limit_factors(column: Column, omega: float) -> tuple[Floats, float, Floats | float]:
    """A, B and C of (5.13N): the values for unknown data unless the real ones are lower, or the real ones if asked."""
    A, B = 1 / (1 + 0.2 * column.creep), math.sqrt(1 + 2 * omega)
    if not column.settings.computed_limit:
        return np.minimum(A, _DEFAULT_A), min(B, _DEFAULT_B), _DEFAULT_C
    by_end_moments = column.straight & ~column.sway & (column.loading.peak > first_order(column).M_i)
    end_ratio = np.clip(column.loading.low / np.maximum(column.loading.high, TINY), -1, 1)
    return A, B, np.where(by_end_moments, 1.7 - end_ratio, _DEFAULT_C)
