"""The frame's bars as arrays, and the sums of loads on them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame, Role
from analysis.model.loads import LineLoads, LoadCase, NodeValues, PointLoads
from analysis.model.section import Section

UP = np.array([0.0, 0.0, 1.0])
DOWN = -UP
FACING = 0.3
"""The least cosine between a bar's z axis and a direction for which one of its flanges faces that way."""

Rows = TypeVar("Rows", LineLoads, PointLoads, NodeValues)


@dataclass(frozen=True, eq=False)
class Bars:
    """A row for each bar of `frame`. `faces` has the local z of its -z and its +z face."""

    frame: Frame
    start: Floats
    end: Floats
    axes: Floats
    length: Floats
    faces: Floats
    element: Ints
    roles: NDArray[np.str_]
    """A member that takes only tension counts as a tie."""

    @classmethod
    def of(cls, frame: Frame) -> "Bars":
        lines = [bar.line for bar in frame.bars]
        start = np.reshape([line.start for line in lines], (-1, 3))
        end = np.reshape([line.end for line in lines], (-1, 3))
        sections = [line.section for line in lines]
        faces = {section: _faces(section) for section in dict.fromkeys(sections)}
        return cls(
            frame,
            start,
            end,
            np.reshape([line.axes for line in lines], (-1, 3, 3)),
            np.linalg.norm(end - start, axis=1),
            np.reshape([faces[section] for section in sections], (-1, 2)),
            np.array([bar.element for bar in frame.bars], np.intp),
            np.array(["tie" if bar.tension_only else bar.role for bar in frame.bars]),
        )

    def __len__(self) -> int:
        return len(self.length)

    def with_role(self, *roles: Role) -> Bools:
        return np.isin(self.roles, roles)

    def elements(self, bars: Ints | Bools) -> tuple[int, ...]:
        return tuple(np.unique(self.element[bars]).tolist())

    def point(self, bars: Ints, at: Floats) -> Floats:
        return np.asarray(self.start[bars] + at[:, None] * self.axes[bars, 0])

    def face_towards(self, bars: Ints, direction: Floats) -> Floats:
        """The local z of the face that looks in `direction`, or zero for a bar that turns its side to it."""
        facing = self.axes[bars, 2] @ direction
        return np.where(np.abs(facing) > FACING, self.faces[bars, (facing > 0).astype(np.intp)], 0.0)


def _faces(section: Section) -> tuple[float, float]:
    _, bottom, _, top = section.outline.bounds
    return bottom, top


def added(case: LoadCase, *others: LoadCase) -> LoadCase:
    """`case` with the loads of the others as well."""
    every = (case, *others)
    return replace(
        case,
        lines=_stacked(LineLoads, (each.lines for each in every)),
        points=_stacked(PointLoads, (each.points for each in every)),
        nodal=_stacked(NodeValues, (each.nodal for each in every)),
        settlements=_stacked(NodeValues, (each.settlements for each in every)),
    )


def _stacked(kind: type[Rows], parts: Iterable[Rows]) -> Rows:
    tables = list(parts)
    return kind(*(np.concatenate([getattr(table, field.name) for table in tables]) for field in fields(kind)))


def loads(
    lines: LineLoads | None = None,
    points: PointLoads | None = None,
    nodal: NodeValues | None = None,
    settlements: NodeValues | None = None,
) -> LoadCase:
    """Loads without a name, to be `added` to a case."""
    return LoadCase(
        "", "", lines or LineLoads(), points or PointLoads(), nodal or NodeValues(), settlements or NodeValues()
    )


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
