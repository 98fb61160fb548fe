"""A column's design moments set against its section (5.8.9, 6.1), and the area of bars that it requires."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1992.columns.first_order import plain_moment
from verification.en1992.columns.general import general
from verification.en1992.columns.model import Case, Column, DesignMoments
from verification.en1992.columns.nominal import nominal_curvature, nominal_stiffness
from verification.en1992.columns.rakmk import rakmk_b4
from verification.en1992.layout import RebarLayout
from verification.en1992.resistance import Resistance, required_area, resistance
from verification.en1992.settings import Method
from verification.en1992.stresses import AXIS, SENSE
from verification.en1992.terms import TINY

METHODS: dict[Method, Callable[[Column, RebarLayout], DesignMoments]] = {
    "nominal-stiffness": nominal_stiffness,
    "nominal-curvature": nominal_curvature,
    "general": general,
    "rakmk-b4": rakmk_b4,
}
_SLENDERNESS_RATIO, _ECCENTRICITY_RATIO = 2.0, 0.2
"""(5.38a) and (5.38b)."""
_BY_ECCENTRICITY: tuple[Method, ...] = ("nominal-curvature", "rakmk-b4")
_REAL_MOMENT = 0.1
"""Of N·ei. A first-order moment below it is too slight to decide which way the column bends."""
_WEAK_AXIS = 1.4
"""A column this much more slender about one axis is let buckle about it, while it is bent about the other."""


@dataclass(frozen=True, eq=False)
class ColumnAssessment:
    """The governing `load` (N, My, Mz), among the `loads` that one set of bars leads to."""

    layout: RebarLayout
    surface: Resistance
    moments: DesignMoments
    loads: Floats
    utilisation: float
    case: Case
    load: Floats
    collapses: bool = False
    """Whether the nonlinear analysis governs, and not the section."""


def assess(column: Column, layout: RebarLayout, surface: Resistance | None = None) -> ColumnAssessment:
    """Check each direction by itself, and then the worst of each combination together with the other axis."""
    surface = surface or resistance(column.section, layout, column.strengths)
    moments = METHODS[column.settings.method](column, layout)
    separate = np.zeros((*moments.span.shape, 3))
    separate[..., 0] = column.loading.N
    separate[np.arange(4), :, 1 + AXIS] = moments.design(column) * SENSE[:, None]
    estimates = surface.estimate(separate)
    plain, real = _without_imperfection(column, moments)
    leaning = _leaning_directions(column, estimates, real)
    together = np.concatenate([_biaxial(column, moments, plain, directions) for directions in leaning])
    loads = np.concatenate([separate, together]).reshape(-1, 3)
    utilisation, index = surface.governing(loads, np.concatenate([estimates, surface.estimate(together)]).ravel())

    collapse = moments.collapse
    if collapse and utilisation < 1 / collapse.factor:
        load = separate[collapse.case]
        return ColumnAssessment(
            layout, surface, moments, loads, 1 / collapse.factor, collapse.case, load, collapses=True
        )
    row, combination = divmod(index, leaning.shape[1])
    case = row if row < len(separate) else int(leaning[(row - len(separate)) // 2, combination]), combination
    return ColumnAssessment(layout, surface, moments, loads, utilisation, case, loads[index])


def _without_imperfection(column: Column, moments: DesignMoments) -> tuple[Floats, Bools]:
    """The moments at the end section and in the span, (2, direction, combination), and where they are real.

    A magnified moment grows as it would with the imperfection. An eccentricity e2 does not depend on the first-order
    moment, so any real one brings all of it. It fades out below that, or no column would be bent about one axis alone.
    """
    loading, settings = column.loading, column.settings
    lean = np.maximum(loading.tilt - moments.imperfection, 0)
    span = loading.peak if settings.larger_end_moment else plain_moment(column)
    plain = np.maximum(np.stack([loading.peak, span]) + lean, 0)
    realness = span / np.maximum(_REAL_MOMENT * moments.imperfection, TINY)
    share = plain[1] / np.maximum(moments.first_order, TINY)
    if settings.method in _BY_ECCENTRICITY:
        share = np.maximum(share, realness)
    plain[1] += np.minimum(share, 1) * (moments.span - moments.first_order)
    return plain, realness > 1


def _leaning_directions(column: Column, estimates: Floats, real: Bools) -> Ints:
    """Where to try the imperfection, (2, combination): the worst direction, and the other axis if bent or weak."""
    worst = estimates.argmax(axis=0)
    weak = column.slenderness > _WEAK_AXIS * column.slenderness.min()
    across = (real | weak) & (AXIS[:, None] != AXIS[worst])
    return np.stack([worst, np.where(across.any(axis=0), np.where(across, estimates, -1).argmax(axis=0), worst)])


def _biaxial(column: Column, moments: DesignMoments, plain: Floats, leaning: Ints) -> Floats:
    """The loads at the end section and in the span, (2, combination, 3).

    The imperfection acts only in the direction `leaning`, 5.8.9(2), and the other axis has its `plain` moments. Where
    (5.38) allows, each axis is left to its own check.
    """
    each = np.arange(len(leaning))
    other = 2 * (1 - AXIS[leaning])
    ahead, back = plain[:, other, each], plain[:, other + 1, each]
    main, beside = np.stack([moments.end, moments.span])[:, leaning, each], np.where(back > ahead, -back, ahead)

    slenderness, radius = column.slenderness[:, 0], column.radius[:, 0]
    if slenderness.max() <= _SLENDERNESS_RATIO * slenderness.min():
        relative = np.stack([np.abs(beside) / radius[other], main / radius[leaning]])
        slight = relative.min(axis=0) <= _ECCENTRICITY_RATIO * relative.max(axis=0)
        beside = np.where(slight & (column.loading.N > 0), 0, beside)

    loads = np.empty((2, len(leaning), 3))
    loads[..., 0] = column.loading.N_at_peak[leaning, each], column.loading.N
    loads[:, each, 1 + AXIS[leaning]] = main * SENSE[leaning]
    loads[:, each, 1 + AXIS[other]] = beside
    return loads


def area_for(column: Column, layout: RebarLayout, loads: Floats) -> float:
    """The area, arranged as `layout`, that carries these loads (n, 3)."""
    section = column.section
    return required_area(section, layout, lambda bars: resistance(section, bars, column.strengths).governing(loads)[0])


def with_bars(column: Column, layout: RebarLayout) -> tuple[ColumnAssessment, float]:
    """The check of known bars, and the area required for the moments that those bars lead to.

    Where equilibrium itself depends on the bars, the area is instead that at which the column just stands.
    """
    assessment = assess(column, layout)
    if assessment.moments.collapse or assessment.moments.unstable:
        return assessment, without_bars(column, layout)[1]
    return assessment, area_for(column, layout, assessment.loads)


def without_bars(column: Column, arrangement: RebarLayout) -> tuple[ColumnAssessment, float]:
    """The least area that carries the moments which it leads to itself, and those moments."""
    tried: list[ColumnAssessment] = []

    def utilisation(layout: RebarLayout) -> float:
        tried.append(assess(column, layout))
        return tried[-1].utilisation

    area = required_area(column.section, arrangement, utilisation)
    if len(tried) == 1:
        return tried[0], area
    nearest = min(tried, key=lambda assessment: abs(assessment.layout.area - area))
    largest = max(assessment.layout.area for assessment in tried)
    return assess(column, arrangement.scaled(min(area, largest)), nearest.surface), area
