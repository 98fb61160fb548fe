"""One column by every method, side by side."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.model.notes import InputError
from verification.checks import Check, Solved
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.columns.check import ColumnDesign, design, segments_of, strength
from verification.en1992.columns.design import METHODS, area_for
from verification.en1992.columns.lengths import ColumnSegment, SwayModes
from verification.en1992.numerics import at
from verification.en1992.settings import ConcreteSettings, Method
from verification.en1992.situations import Situation, situations
from verification.en1992.stresses import AXIS, SENSE
from verification.restraints import read_restraints

_WITH_EITHER_MOMENT: tuple[Method, ...] = ("nominal-stiffness", "nominal-curvature")


@dataclass(frozen=True, eq=False)
class MethodResult:
    """One method's governing case, in SI units.

    `M_span` is the moment with its second-order part, and `A_span` the area for that alone; the `check` covers the end
    sections and both axes too. `basis` is the first-order moment that the method started from.
    """

    method: Method
    basis: str
    M_0Ed: float
    M_span: float
    A_span: float
    check: Check
    unverified: tuple[str, ...]


def compare_methods(
    solved: Solved, settings: ConcreteSettings, annex: ConcreteAnnex, element: int
) -> list[MethodResult]:
    """A row for each method, and for a braced column one more for each nominal method, with M02 in place of M0e."""
    bars = [i for i, bar in enumerate(solved.frame.bars) if bar.element == element and bar.material.kind == "concrete"]
    restraints, modes = read_restraints(solved), SwayModes(solved, bars)
    parts = [
        (situation, segment)
        for of_member in situations(solved, bars, settings, annex)
        for situation in of_member
        if situation.linear
        for segment in segments_of(situation, restraints, modes)
    ]
    if not parts:
        name = solved.building.elements[element].name
        raise InputError(f"{name} is not a loaded concrete column of the analysed frame. Select one that is.")
    rows = []
    for method in METHODS:
        rows.append(_worst(parts, replace(settings, method=method, larger_end_moment=False)))
        if method in _WITH_EITHER_MOMENT and rows[-1].basis == "M0e":
            rows.append(_worst(parts, replace(settings, method=method, larger_end_moment=True)))
    return rows


def _worst(parts: list[tuple[Situation, ColumnSegment]], settings: ConcreteSettings) -> MethodResult:
    by_method = ((replace(situation, settings=settings), segment) for situation, segment in parts)
    rows = [_row(situation, design(situation, segment)) for situation, segment in by_method]
    return max(rows, key=lambda row: row.check.utilisation)


def _row(situation: Situation, designed: ColumnDesign) -> MethodResult:
    column, assessment, settings = designed.column, designed.assessment, situation.settings
    moments, case, result = assessment.moments, assessment.case, strength(situation, designed)
    M_span = max(at(moments.span, case), at(moments.least, case))
    load = np.zeros((1, 3))
    load[0, 0], load[0, 1 + AXIS[case[0]]] = at(column.loading.N, case), M_span * SENSE[case[0]]
    A_span = max(area_for(column, designed.zone.layout, load), float(designed.A_s_min))
    length = column.lengths[AXIS[case[0]]]
    basis = "M02" if length.sway or not length.whole or settings.larger_end_moment else "M0e"
    basis = "diagram" if settings.method == "general" else basis
    M_0Ed, check = at(moments.first_order, case), result.checks[0].written()
    return MethodResult(settings.method, basis, M_0Ed, M_span, A_span, check, result.unverified)
