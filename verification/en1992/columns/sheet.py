"""The governing case of a column, written out so that every number can be followed."""

from collections.abc import Sequence
from typing import NamedTuple, SupportsFloat

from verification.checks import Check, Step
from verification.en1992.columns.design import ColumnAssessment
from verification.en1992.columns.model import Column, at
from verification.en1992.materials import STEEL_MODULUS
from verification.en1992.settings import Method
from verification.en1992.stresses import AXIS
from verification.en1992.terms import TINY, Terms, ratio, shown
from verification.sheets.units import GREATEST_UTILISATION

_CLAUSES: dict[Method, str] = {
    "nominal-stiffness": "EN 1992-1-1 5.8.7",
    "nominal-curvature": "EN 1992-1-1 5.8.8",
    "general": "EN 1992-1-1 5.8.6",
    "rakmk-b4": "RakMK B4",
}
_SLENDERNESS = Step("lambda", "{l_0_m} / {i_mm}", "(5.14)")
_LARGEST = Step("M_Ed_kNm", "max({M_span_kNm}, {M_02_kNm}, {M_least_kNm}, {M_frame_kNm})", "5.8.8.2, 6.1(4)")
_AT_END = Step("M_Ed_kNm", "{M_02_kNm}", "5.8.9")
_IN_SPAN = Step("M_Ed_kNm", "{M_span_kNm}", "5.8.9")
_BY_AREA = Step("utilisation", "{A_s_req_mm2} / {A_s_max_mm2}", "9.5.2(3)")
_BY_COLLAPSE = Step("utilisation", "1 / {load_factor}", "5.8.6")
_BY_MOMENT = Step("utilisation", "{M_Ed_kNm} / {M_Rd_kNm}", "6.1")
_BY_FORCE = Step("utilisation", "{N_Ed_kN} / {N_Rd_kN}", "6.1")


class Areas(NamedTuple):
    """The longitudinal steel that a column requires, and its limits."""

    required: float
    least: float
    greatest: float


def column_check(
    column: Column, assessment: ColumnAssessment, areas: Areas, source: str | None, names: Sequence[str]
) -> Check:
    """Without a `source` of bars, the utilisation is the area required over the greatest allowed."""
    case, moments, axis = assessment.case, assessment.moments, int(AXIS[assessment.case[0]])
    N, M = assessment.load[0], abs(assessment.load[1 + axis])
    terms: dict[str, SupportsFloat | str] = {
        "method": column.settings.method,
        "axis": "yz"[axis],
        "N_Ed_kN": N,
        "M_Ed_kNm": M,
        "M_other_axis_kNm": abs(assessment.load[2 - axis]),
        "A_s_req_mm2": areas.required,
        "A_s_min_mm2": areas.least,
        "A_s_max_mm2": areas.greatest,
        "A_s_mm2": assessment.layout.area,
        "bars": f"{len(assessment.layout.bars)}, from the {source}" if source else "as required",
    }
    if moments.collapse:
        terms |= {"load_factor": moments.collapse.factor, "failure": moments.collapse.cause}
    if not source:
        utilisation, result = ratio(areas.required, areas.greatest), _BY_AREA
    elif assessment.collapses:
        utilisation, result = assessment.utilisation, _BY_COLLAPSE
    else:
        utilisation, result = assessment.utilisation, _BY_MOMENT if M > TINY else _BY_FORCE
        terms |= {"N_Rd_kN": N / max(utilisation, TINY), "M_Rd_kNm": M / max(utilisation, TINY)}
    place = next(
        step
        for step, moment in ((_LARGEST, moments.design(column)), (_AT_END, moments.end), (_IN_SPAN, moments.span))
        if abs(at(moment, case)) == M
    )
    values = shown(
        {**terms, **_given(column, assessment), **{key: at(value, case) for key, value in moments.terms.items()}}
    )
    steps = (_SLENDERNESS, *moments.steps(case), place, result)
    clause, position = _CLAUSES[column.settings.method], at(column.loading.peak_at, case)
    return Check(
        "concrete.column", clause, min(utilisation, GREATEST_UTILISATION), names[case[1]], position, values, steps
    )


def _given(column: Column, assessment: ColumnAssessment) -> Terms:
    """What every method starts from. `N_kN` is the largest compression in this length of the column."""
    case, loading, strengths = assessment.case, column.loading, column.strengths
    length = column.lengths[AXIS[case[0]]]
    arrays = {
        "N_kN": column.compression,
        "M_analysis_kNm": loading.peak,
        "M_other_end_kNm": loading.low,
        "M_bulge_kNm": loading.bulge,
        "M_tilt_kNm": loading.tilt,
        "M_span_kNm": assessment.moments.span,
        "M_least_kNm": assessment.moments.least,
        "M_frame_kNm": column.frame_moment,
        "h_mm": column.depth,
        "i_mm": column.radius,
        "lambda": column.slenderness,
    }
    return {
        "bracing": "unbraced" if length.sway else "braced",
        "l_0_m": length.l_0,
        "l_0_from": length.source,
        **{key: at(values, case) for key, values in arrays.items()},
        "A_c_mm2": column.section.A,
        "f_ck_MPa": strengths.f_ck,
        "f_cd_MPa": strengths.f_cd,
        "E_cd_MPa": strengths.E_cd,
        "f_yd_MPa": assessment.layout.f_yk / strengths.gamma_s,
        "E_s_MPa": STEEL_MODULUS,
    }
