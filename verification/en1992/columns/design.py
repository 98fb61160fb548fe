"""A column's design moments set against its section (5.8.9, 6.1), and the area of rebars that it requires."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1992.columns.first_order import perfect_moment
from verification.en1992.columns.general import general
from verification.en1992.columns.model import Case, Column, DesignMoments
from verification.en1992.columns.nominal import nominal_curvature, nominal_stiffness, rakmk_b4
from verification.en1992.numerics import TINY
from verification.en1992.rebars import RebarLayout
from verification.en1992.resistance import Resistance, required_area, resistance
from verification.en1992.settings import Method
from verification.en1992.stresses import AXIS, SENSE

METHODS: dict[Method, Callable[[Column, RebarLayout], DesignMoments]] = {
    "nominal-stiffness": nominal_stiffness,
    "nominal-curvature": nominal_curvature,
    "general": general,
    "rakmk-b4": rakmk_b4,
}
_SLENDERNESS_RATIO, _ECCENTRICITY_RATIO = 2.0, 0.2
"""(5.38a) and (5.38b)."""
_BY_ECCENTRICITY: tuple[Method, ...] = ("nominal-curvature", "rakmk-b4")
_REAL_MOMENT_SHARE = 0.1
"""Of N·ei. A first-order moment below it is too slight to decide which way the column bends. Kantava's choice."""
_WEAK_AXIS_RATIO = 1.4
"""A column this much more slender about one axis may buckle about it while bent about the other. Kantava's choice."""


@dataclass(frozen=True, eq=False)
class ColumnAssessment:
    """The governing `load` (N, My, Mz), among the `loads` that one set of rebars leads to."""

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
    separate = np.zeros((*moments.span.array.shape, 3))
    separate[..., 0] = column.loading.N
    separate[np.arange(4), :, 1 + AXIS] = moments.M_Ed(column).array * SENSE[:, None]
    estimates = surface.estimate(separate)
    perfect, share, real = without_imperfection(column, moments)
    perfect[1] += share * (moments.span.array - moments.first_order.array)
    imperfect = _imperfection_directions(column, estimates, real)
    together = np.concatenate([_biaxial(column, moments, perfect, directions) for directions in imperfect])
    loads = np.concatenate([separate, together]).reshape(-1, 3)
    utilisation, index = surface.governing(loads, np.concatenate([estimates, surface.estimate(together)]).ravel())

    collapse = moments.collapse
    if collapse and utilisation < 1 / collapse.factor:
        utilisation, case = 1 / collapse.factor, collapse.case
        return ColumnAssessment(layout, surface, moments, loads, utilisation, case, separate[case], collapses=True)
    row, combination = divmod(index, imperfect.shape[1])
    case = row if row < len(separate) else int(imperfect[(row - len(separate)) // 2, combination]), combination
    return ColumnAssessment(layout, surface, moments, loads, utilisation, case, loads[index])


def without_imperfection(column: Column, moments: DesignMoments) -> tuple[Floats, Floats, Bools]:
    """The first-order moments at the end section and in the span, (2, direction, combination), the share of the
    second-order moment that the span's brings, and where they are real.

    A magnified moment grows as it would with the imperfection. An eccentricity e2 does not depend on the first-order
    moment, so any real one brings all of it. It fades out below that, or no column would be bent about one axis alone.
    """
    loading, settings, M_0Ed = column.loading, column.settings, moments.first_order.array
    tilt = np.maximum(loading.tilt - moments.imperfection, 0)
    span = loading.peak if settings.larger_end_moment else perfect_moment(column).array
    perfect = np.maximum(np.stack([loading.peak, span]) + tilt, 0)
    realness = span / np.maximum(_REAL_MOMENT_SHARE * moments.imperfection, TINY)
    share = perfect[1] / np.maximum(M_0Ed, TINY)
    if settings.method in _BY_ECCENTRICITY:
        share = np.maximum(share, realness)
    return perfect, np.minimum(share, 1), realness > 1


def _imperfection_directions(column: Column, estimates: Floats, real: Bools) -> Ints:
    """Where to try the imperfection, (2, combination): the worst direction, and the other axis if bent or weak."""
    worst = estimates.argmax(axis=0)
    weak = column.slenderness > _WEAK_AXIS_RATIO * column.slenderness.array.min()
    across = (real | weak) & (AXIS[:, None] != AXIS[worst])
    return np.stack([worst, np.where(across.any(axis=0), np.where(across, estimates, -1).argmax(axis=0), worst)])


def _biaxial(column: Column, moments: DesignMoments, perfect: Floats, imperfect: Ints) -> Floats:
    """The loads at the end section and in the span, (2, combination, 3).

    The imperfection acts only in the direction `imperfect`, 5.8.9(2), and the other axis has its `perfect` moments.
    Where (5.38) allows, each axis is left to its own check.
    """
    each = np.arange(len(imperfect))
    other = 2 * (1 - AXIS[imperfect])
    ahead, back = perfect[:, other, each], perfect[:, other + 1, each]
    main = np.stack([moments.end.array, moments.span.array])[:, imperfect, each]
    beside = np.where(back > ahead, -back, ahead)

    slenderness, radius = column.slenderness.array[:, 0], column.i.array[:, 0]
    if slenderness.max() <= _SLENDERNESS_RATIO * slenderness.min():
        relative = np.stack([np.abs(beside) / radius[other], main / radius[imperfect]])
        slight = relative.min(axis=0) <= _ECCENTRICITY_RATIO * relative.max(axis=0)
        beside = np.where(slight & (column.loading.N > 0), 0, beside)

    loads = np.empty((2, len(imperfect), 3))
    loads[..., 0] = column.loading.N_at_peak[imperfect, each], column.loading.N
    loads[:, each, 1 + AXIS[imperfect]] = main * SENSE[imperfect]
    loads[:, each, 1 + AXIS[other]] = beside
    return loads


def area_for(column: Column, layout: RebarLayout, loads: Floats) -> float:
    """The area, arranged as `layout`, that carries these loads (n, 3)."""
    section, strengths = column.section, column.strengths
    return required_area(section, layout, lambda trial: resistance(section, trial, strengths).governing(loads)[0])


def with_rebars(column: Column, layout: RebarLayout) -> tuple[ColumnAssessment, float]:
    """The check of known rebars, and the area required for the moments that those rebars lead to.

    Where equilibrium itself depends on the rebars, the area is instead that at which the column just stands.
    """
    assessment = assess(column, layout)
    if assessment.moments.collapse or assessment.moments.unstable:
        return assessment, without_rebars(column, layout)[1]
    return assessment, area_for(column, layout, assessment.loads)


def without_rebars(column: Column, arrangement: RebarLayout) -> tuple[ColumnAssessment, float]:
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
