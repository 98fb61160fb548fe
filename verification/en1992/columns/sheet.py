"""The sheet of a column's governing case."""

from verification.en1992.columns.design import ColumnAssessment, without_imperfection
from verification.en1992.columns.model import Column
from verification.en1992.equations.materials import E_S
from verification.en1992.equations.section import by_resistance
from verification.en1992.numerics import at
from verification.en1992.settings import Method
from verification.en1992.stresses import AXIS
from verification.sheets import Sheet, Term, found, given, givens, let

_CLAUSES: dict[Method, str] = {
    "nominal-stiffness": "EN 1992-1-1 5.8.7",
    "nominal-curvature": "EN 1992-1-1 5.8.8",
    "general": "EN 1992-1-1 5.8.6",
    "rakmk-b4": "RakMK B4",
}
_AS_ABOVE = "by the same method about the other axis, with {} and {}"


def column_sheet(
    column: Column, assessment: ColumnAssessment, A_s_req: Term, A_s_max: Term, source: str | None
) -> Sheet:
    """Without a `source` of rebars, the utilisation is the area required over the greatest allowed."""
    axis, collapse, strengths = int(AXIS[assessment.case[0]]), assessment.moments.collapse, column.strengths
    N_Ed, M_Ed = given("N_Ed_kN", assessment.load[0]), _M_Ed(column, assessment, abs(assessment.load[1 + axis]))
    M_other = _M_other(column, assessment, 1 - axis)
    shown = [*_described(column, assessment, source), N_Ed, M_Ed, M_other, A_s_req, A_s_max]
    if collapse:
        method = "by nonlinear analysis, as the multiple of the load at which the column collapses"
        load_factor = found("load_factor", collapse.factor, method, "5.8.6")
        shown += [load_factor, given("failure", collapse.cause)]
    if not source:
        utilisation = let("utilisation", A_s_req / A_s_max, "9.5.2(3)")
    elif assessment.collapses:
        utilisation = let("utilisation", 1 / load_factor, "5.8.6")
    else:
        f_yd = strengths.f_yd(assessment.layout.f_yk)
        utilisation = by_resistance(assessment.utilisation, N_Ed, M_Ed, M_other, strengths.f_cd, f_yd)
    return Sheet("concrete.column", _CLAUSES[column.settings.method], utilisation.beside(*shown))


def _M_Ed(column: Column, assessment: ColumnAssessment, M: float) -> Term:
    """The largest moment of a direction by itself, or that of the section at which both axes together govern."""
    moments = assessment.moments
    at_end, in_span = let("M_Ed_kNm", moments.end, "5.8.9"), let("M_Ed_kNm", abs(moments.span), "5.8.9")
    M_Ed = next(moment for moment in (moments.M_Ed(column), at_end, in_span) if at(moment, assessment.case) == M)
    return M_Ed.beside(moments.end, moments.span, moments.least, column.M_frame)


def _M_other(column: Column, assessment: ColumnAssessment, axis: int) -> Term:
    """The moment about the other `axis`, which has no imperfection, at the end section or in the span."""
    key, M, moments = "M_other_axis_kNm", assessment.load[1 + axis], assessment.moments
    if M == 0:
        return found(key, 0.0, "from the absence of such a moment, or since one axis is checked alone", "5.8.9, (5.38)")
    case = 2 * axis + int(M < 0), assessment.case[1]
    (end, span), shares, _ = without_imperfection(column, moments)
    method = "from the first-order analysis about the other axis, with no imperfection"
    if end[case] == abs(M):
        return found(key, end[case], method, "5.8.9(2)")
    M_0 = found("M_0_other_kNm", span[case], method, "5.8.9(2)")
    inputs = givens(l_0_other_m=at(column.l_0, case), M_0Ed_other_kNm=at(moments.first_order, case))
    M_2 = found("M_2_other_kNm", at(moments.span - moments.first_order, case), _AS_ABOVE, "", *inputs)
    share = found("second_order_share", at(shares, case), "by Kantava's choice: the part that {} brings alone", "", M_0)
    return let(key, M_0 + share * M_2, "5.8.9")


def _described(column: Column, assessment: ColumnAssessment, source: str | None) -> tuple[Term, ...]:
    """What every sheet lists, whether or not its method uses it."""
    axis, layout, strengths = AXIS[assessment.case[0]], assessment.layout, column.strengths
    words = givens(
        method=column.settings.method,
        axis="yz"[axis],
        bracing="unbraced" if column.lengths[axis].sway else "braced",
        l_0_from=column.lengths[axis].source,
        bars=f"{len(layout.rebars)}, from the {source}" if source else "as required",
    )
    materials = strengths.f_cd, strengths.f_yd(layout.f_yk), strengths.E_cd, E_S
    return *words, given("A_s_mm2", layout.area), *materials, column.slenderness, column.M_other_end, column.M_bulge
