"""The frame's bars as rows of arrays."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame, Role

UP = np.array([0.0, 0.0, 1.0])
DOWN = -UP
FACE_MAX_ANGLE_DEG = 72.5
"""A flange takes a load from within this angle of its normal; beyond it the load meets the web. Judgement."""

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


def concatenated(parts: Iterable[Rows]) -> Rows:
    """The rows of one or more dataclasses whose fields are all arrays."""
    tables = list(parts)
    columns = {each.name: np.concatenate([getattr(table, each.name) for table in tables]) for each in fields(tables[0])}
    return replace(tables[0], **columns)
