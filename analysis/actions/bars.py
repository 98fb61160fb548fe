"""The frame's bars as arrays, and the sums of loads on them."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame, Role
from analysis.model.loads import LoadCase

UP = np.array([0.0, 0.0, 1.0])
DOWN = -UP
FACE_MAX_ANGLE_DEG = 72.5
"""A flange takes a load from within this angle of its normal; beyond it the load meets the web. Judgement."""

NO_LOADS = LoadCase("", "")
"""What loads without a name start from, before they are `added` to a case."""

Rows = TypeVar("Rows", bound=Any)


class Bars:
    """A row for each bar of `frame`. `faces` has the local z of its -z and its +z face. A tension-only bar is a tie."""

    def __init__(self, frame: Frame) -> None:
        lines = [bar.line for bar in frame.bars]
        faces = {section: section.outline.bounds[1::2] for section in {line.section for line in lines}}
        self.frame = frame
        self.start: Floats = np.reshape([line.start for line in lines], (-1, 3))
        self.end: Floats = np.reshape([line.end for line in lines], (-1, 3))
        self.axes: Floats = np.reshape([line.axes for line in lines], (-1, 3, 3))
        self.length: Floats = np.linalg.norm(self.end - self.start, axis=1)
        self.faces: Floats = np.reshape([faces[line.section] for line in lines], (-1, 2))
        self.element: Ints = np.array([bar.element for bar in frame.bars], np.intp)
        self.roles = np.array(["tie" if bar.tension_only else bar.role for bar in frame.bars])

    def __len__(self) -> int:
        return len(self.length)

    def with_role(self, *roles: Role) -> Bools:
        return np.isin(self.roles, roles)

    def elements(self, bars: Ints | Bools | slice = slice(None)) -> tuple[int, ...]:
        return tuple(np.unique(self.element[bars]).tolist())

    def point(self, bars: Ints, at: Floats) -> Floats:
        return np.asarray(self.start[bars] + at[:, None] * self.axes[bars, 0])

    def face_towards(self, bars: Ints, direction: Floats) -> Floats:
        """The local z of the face that looks in `direction`, or zero for a bar that turns its side to it."""
        upper = (self.axes[bars, 2] @ direction > 0).astype(np.intp)
        return np.where(self.has_face_towards(bars, direction), self.faces[bars, upper], 0.0)

    def has_face_towards(self, bars: Ints, direction: Floats) -> Bools:
        return np.asarray(np.abs(self.axes[bars, 2] @ direction) > cos_deg(FACE_MAX_ANGLE_DEG))


def added(case: LoadCase, *others: LoadCase) -> LoadCase:
    """`case` with the loads of the others as well."""
    kinds = ("lines", "points", "nodal", "settlements")
    return replace(case, **{kind: concatenated(getattr(each, kind) for each in (case, *others)) for kind in kinds})


def concatenated(parts: Iterable[Rows]) -> Rows:
    """The rows of one or more dataclasses whose fields are all arrays."""
    tables = list(parts)
    columns = {each.name: np.concatenate([getattr(table, each.name) for table in tables]) for each in fields(tables[0])}
    return replace(tables[0], **columns)


def scaled(case: LoadCase, factor: float) -> LoadCase:
    """`case` with its forces multiplied."""
    return replace(
        case,
        lines=replace(case.lines, q_start=factor * case.lines.q_start, q_end=factor * case.lines.q_end),
        points=replace(case.points, load=factor * case.points.load),
        nodal=replace(case.nodal, value=factor * case.nodal.value),
    )


def without_moments(forces: Floats) -> Floats:
    """Rows of three forces as rows of six components."""
    return np.hstack([forces, np.zeros_like(forces)])


def is_empty(case: LoadCase) -> bool:
    values = (case.lines.q_start, case.lines.q_end, case.points.load, case.nodal.value, case.settlements.value)
    return not any(each.any() for each in values)
