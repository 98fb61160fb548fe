"""The frame's bars as rows of arrays."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame, Role

UP = np.array([0.0, 0.0, 1.0])
DOWN = -UP
FACE_MAX_ANGLE_DEG = 72.5
"""A flange takes a load from within this angle of its normal; beyond it the load meets the web. Judgement."""

Rows = TypeVar("Rows", bound=Any)


class Bars(MemberAxes):
    """A row for each bar of `frame`. `faces` has the local z of its -z and its +z face. A tension-only bar is a tie."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.graph = frame, FrameGraph(frame)
        super().__init__(**vars(self.graph.members))
        self.ends = np.reshape([(line.start, line.end) for line in self.lines], (-1, 2, 3))  # Free of round-off.
        faces = {section: section.outline.bounds[1::2] for section in set(self.sections)}
        self.faces: Floats = np.reshape([faces[section] for section in self.sections], (-1, 2))
        self.roles = np.array(["tie" if bar.tension_only else bar.role for bar in frame.bars])

    def with_role(self, *roles: Role) -> Bools:
        return np.isin(self.roles, roles)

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
