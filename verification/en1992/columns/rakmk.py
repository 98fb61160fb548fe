"""Columns by the former Finnish code RakMK B4, for existing buildings."""

import math
from dataclasses import replace

import numpy as np

from analysis.model.material import Material
from verification.checks import Step
from verification.en1992.columns.first_order import plain_moment
from verification.en1992.columns.model import Case, Column, DesignMoments, at
from verification.en1992.layout import RebarLayout
from verification.en1992.materials import Strengths
from verification.sheets.units import MPA

GREATEST_SLENDERNESS = 140
_STOCKY = 25
_CYLINDER_SHARE = 0.7
_LEAST_CUBE_RATIO = 1.16
"""The cube strength K over fck, where the name of the class does not give it."""
_GAMMA_C, _GAMMA_S = 1.5, 1.2
_LARGEST_DEPTH_SHARE = 0.05
"""The limit of the h/20 in ea, in metres."""


def strengths_of(material: Material, eurocode: Strengths) -> Strengths:
    """fck = 0.7 K, with the partial factors of structural class 2. B4 has no use for the other values."""
    _, _, cube = material.name.rpartition("/")
    f_ck = _CYLINDER_SHARE * (int(cube) * MPA if cube.isdigit() else _LEAST_CUBE_RATIO * material.strength)
    return replace(eurocode, f_ck=f_ck, f_cd=f_ck / _GAMMA_C, gamma_c=_GAMMA_C, gamma_s=_GAMMA_S)


def least_area(area: float, f_ck: float, f_yk: float) -> float:
    """As,min = 1.5 Ac fctk / fyk."""
    f_ctk = 0.203 * math.pow(f_ck / _CYLINDER_SHARE / MPA, 2 / 3) * MPA
    return 1.5 * area * f_ctk / f_yk


def length_factor(factor: float) -> float:
    """B4 gives its factors in tenths: 2.2 for a mast and 0.8 for a propped column, where EN 1992 has 2.18 and 0.77."""
    return math.ceil(round(10 * factor, 6)) / 10


_FIRST_STEPS = (
    Step("e_a_mm", "min({h_mm} / 20, 50 mm) + {l_0_m} / 500", "RakMK B4"),
    Step("M_i_kNm", "max({N_kN} · {e_a_mm}, {M_tilt_kNm})", "RakMK B4"),
    Step("M_02_kNm", "max({M_analysis_kNm} + {M_i_kNm}, 0)", "RakMK B4"),
)
_EQUIVALENT = Step(
    "M_0Ed_kNm",
    "min(max(0.6 · {M_analysis_kNm} + 0.4 · {M_other_end_kNm}, 0.4 · {M_analysis_kNm}, 0)"
    " + {M_bulge_kNm} + {M_i_kNm}, {M_02_kNm})",
    "RakMK B4",
)
_LARGEST = Step("M_0Ed_kNm", "{M_02_kNm}", "RakMK B4")
_DEFLECTION = Step("e_2_mm", "({lambda} / 145)² · {h_mm}", "RakMK B4")
_SPAN = Step("M_span_kNm", "{M_0Ed_kNm} + {N_kN} · {e_2_mm}", "RakMK B4")


def rakmk_b4(column: Column, layout: RebarLayout) -> DesignMoments:
    """ed = max(ea + e2 + e0, ea + e01), here times N. The bars play no part in it."""
    loading, N = column.loading, column.compression
    e_a = np.minimum(column.depth / 20, _LARGEST_DEPTH_SHARE) + column.l_0 / 500
    e_2 = np.where(column.slenderness > _STOCKY, (column.slenderness / 145) ** 2 * column.depth, 0)
    M_i = np.maximum(N * e_a, loading.tilt)
    M_02 = np.maximum(loading.peak + M_i, 0)
    equivalent = column.whole & ~column.sway
    M_0Ed = np.maximum(plain_moment(column) + M_i, 0)

    def steps(case: Case) -> tuple[Step, ...]:
        deflection = (_DEFLECTION,) if at(e_2, case) else ()
        return (*_FIRST_STEPS, _EQUIVALENT if at(equivalent, case) else _LARGEST, *deflection, _SPAN)

    terms = {"e_a_mm": e_a, "e_2_mm": e_2, "M_i_kNm": M_i, "M_02_kNm": M_02, "M_0Ed_kNm": M_0Ed}
    span = np.where(M_02 > 0, M_0Ed + N * e_2, 0)
    return DesignMoments(M_02, M_0Ed, span, N * e_a, np.zeros_like(M_02), terms, steps)
