"""Sums and multiples of load cases."""

from dataclasses import replace

import numpy as np

from analysis.load_paths.bars import concatenated
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase

NO_LOADS = LoadCase("", "")
"""What loads without a name start from, before they are `added` to a case."""


def added(case: LoadCase, *others: LoadCase) -> LoadCase:
    """`case` with the loads of the others as well."""
    kinds = ("lines", "points", "nodal", "settlements")
    return replace(case, **{kind: concatenated(getattr(each, kind) for each in (case, *others)) for kind in kinds})


def scaled(case: LoadCase, factor: float) -> LoadCase:
    """`case` with its forces multiplied."""
    lines = replace(case.lines, q_start=factor * case.lines.q_start, q_end=factor * case.lines.q_end)
    points = replace(case.points, load=factor * case.points.load)
    return replace(case, lines=lines, points=points, nodal=replace(case.nodal, value=factor * case.nodal.value))


def without_moments(forces: Floats) -> Floats:
    """Rows of three forces as rows of six components."""
    return np.hstack([forces, np.zeros_like(forces)])


def is_empty(case: LoadCase) -> bool:
    values = (case.lines.q_start, case.lines.q_end, case.points.load, case.nodal.value, case.settlements.value)
    return not any(each.any() for each in values)
