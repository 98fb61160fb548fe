"""The axes of members or bars as arrays, each with the box that encloses its solid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from analysis.frame.families import is_rod
from analysis.frame.geometry import LEVEL_MAX_DEG, PARALLEL_MAX_DEG, ROUNDING, angle_between, dot, in_plan
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Member, Seat, Segment
from analysis.model.frame import Bar
from analysis.model.material import Material
from analysis.model.section import Section


@dataclass(frozen=True, eq=False)
class MemberAxes:
    """Straight axes; a kinked member has several in a row. `box` has the least and greatest local y and z.

    `seats` are by element.
    """

    element: Ints
    lines: tuple[Segment, ...]
    materials: tuple[Material, ...]
    sections: tuple[Section, ...]
    start: Floats
    axes: Floats
    length: Floats
    box: Floats
    seats: Mapping[int, tuple[Seat, ...]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def direction(self) -> Floats:
        return self.axes[:, 0]

    @cached_property
    def ends(self) -> Floats:
        """(member, start or end, 3)."""
        return np.stack([self.start, self.start + self.length[:, None] * self.direction], axis=1)

    @cached_property
    def bounds(self) -> Floats:
        """(member, least or greatest, 3): world boxes that hold the solids with room to spare."""
        spread = np.linalg.norm(np.abs(self.box).max(axis=1), axis=1)[:, None]
        return np.stack([self.ends.min(axis=1) - spread, self.ends.max(axis=1) + spread], axis=1)

    @cached_property
    def half(self) -> Floats:
        """Half the width and depth of each box."""
        return (self.box[:, 1] - self.box[:, 0]) / 2

    @cached_property
    def offset(self) -> Floats:
        """From the axis to the middle of the box."""
        return np.asarray(np.einsum("nk,nki->ni", self.box.mean(axis=1), self.axes[:, 1:]))

    @cached_property
    def depth(self) -> Floats:
        """The larger dimension of the plain section."""
        return np.array([max(section.h, section.b, section.b2) for section in self.sections])

    @cached_property
    def stiffness(self) -> Floats:
        """EI about the strong axis, rounded so that equal members tie."""
        pairs = zip(self.sections, self.materials, strict=True)
        return np.array([float(f"{m.E * max(s.Iy, s.Iz):.2e}") for s, m in pairs])

    @cached_property
    def rise(self) -> Floats:
        """The sine of the slope."""
        return np.abs(self.direction[:, 2])

    @cached_property
    def slope(self) -> Floats:
        """In degrees."""
        return np.degrees(np.arcsin(np.minimum(self.rise, 1.0)))

    @cached_property
    def heading(self) -> Floats:
        """The direction in plan, which a member that is parallel to the vertical lacks."""
        return in_plan(self.direction) * (self.slope < 90 - PARALLEL_MAX_DEG)[:, None]

    @cached_property
    def level(self) -> Bools:
        return self.slope <= LEVEL_MAX_DEG

    @cached_property
    def upright(self) -> Bools:
        return self.slope >= 90 - LEVEL_MAX_DEG

    @cached_property
    def lower_end(self) -> Ints:
        """Which end is the lower; the start of a level run."""
        return (self.direction[:, 2] < -ROUNDING).astype(np.intp)

    @cached_property
    def concrete(self) -> Bools:
        return np.array([material.kind == "concrete" for material in self.materials], bool)

    @cached_property
    def rod(self) -> Bools:
        return np.array(list(map(is_rod, self.sections, self.materials)), bool)

    @cached_property
    def kinked(self) -> Bools:
        """(member, start or end): whether the member goes on from there in another run."""
        same = self.element[1:] == self.element[:-1]
        return np.column_stack([np.append(False, same), np.append(same, False)])[: len(self)]

    def point(self, member: Ints | int, at: Floats | float) -> Floats:
        """The points at these distances along the axes."""
        return np.asarray(self.start[member] + np.asarray(at)[..., None] * self.direction[member])

    def extent(self, member: Ints, towards: Floats) -> Floats:
        """How far each section reaches from its middle along the unit vector `towards`."""
        return dot(np.abs(dot(self.axes[member, 1:], towards[..., None, :])), self.half[member])

    def angle(self, first: Ints | int, second: Ints | int) -> Floats:
        """Between axes, in degrees from 0 to 90."""
        return angle_between(self.direction[first], self.direction[second])

    def elements(self, members: Iterable[int]) -> tuple[int, ...]:
        """The elements of these members, once each and in order."""
        return tuple(sorted({int(self.element[member]) for member in members}))


def axes_of_members(members: Sequence[Member]) -> MemberAxes:
    """The runs of the physical members."""
    axes = _axes([(member.element, line, member.material) for member in members for line in member.segments])
    return replace(axes, seats={member.element: member.seats for member in members if member.seats})


def axes_of_bars(bars: Sequence[Bar]) -> MemberAxes:
    """The bars of a frame, in their order."""
    return _axes([(bar.element, bar.line, bar.material) for bar in bars])


def _axes(runs: Sequence[tuple[int, Segment, Material]]) -> MemberAxes:
    lines = tuple(line for _, line, _ in runs)
    start = np.array([line.start for line in lines], float).reshape(-1, 3)
    end = np.array([line.end for line in lines], float).reshape(-1, 3)
    bounds = {section: section.outline.bounds for section in {s for line in lines for _, s in line.profile}}
    return MemberAxes(
        element=np.array([element for element, _, _ in runs], np.intp),
        lines=lines,
        materials=tuple(material for _, _, material in runs),
        sections=tuple(line.section for line in lines),
        start=start,
        axes=np.array([line.axes for line in lines], float).reshape(-1, 3, 3),
        length=np.linalg.norm(end - start, axis=1),
        box=np.array([_box(line, bounds) for line in lines], float).reshape(-1, 2, 2),
    )


def _box(line: Segment, bounds: dict[Section, tuple[float, float, float, float]]) -> tuple[float, ...]:
    if len(line.profile) == 1:
        return bounds[line.profile[0][1]]
    boxes = np.array([bounds[section] for _, section in line.profile])
    boxes[:, 1::2] += np.array(line.drift or 0.0)[..., None]
    return (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
