"""The weight that the bars leave out at their seats: corbels, and the ends of beams beyond their bearings."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from analysis.actions.sums import NO_LOADS
from analysis.load_paths.bars import DOWN
from analysis.model.building import Building, Member, Mesh
from analysis.model.frame import Bar, Frame
from analysis.model.loads import LoadCase, PointLoads


def seat_weights(building: Building, frame: Frame) -> LoadCase:
    """Each is a point load on its member's axis."""
    bars_of = defaultdict(list)
    for index, bar in enumerate(frame.bars):
        bars_of[bar.element].append(index)
    rows = [
        (index, at, volume * member.material.unit_weight)
        for member in building.members
        for index in bars_of.get(member.element, ())
        for at, volume in _volumes(building, member, frame.bars[index])
    ]
    if not rows:
        return NO_LOADS
    owner, at, weight = np.array(rows).T
    return replace(NO_LOADS, points=PointLoads(owner.astype(np.intp), at, np.outer(weight, [*DOWN, 0, 0, 0]), 0 * at))


def _volumes(building: Building, member: Member, bar: Bar) -> Iterator[tuple[float, float]]:
    """Each after its distance along the bar."""
    line = bar.line
    for mesh in filter(None, (building.elements[corbel].mesh for corbel in member.corbels)):
        yield float(np.clip((mesh.vertices.mean(axis=0) - line.start) @ line.axes[0], 0, line.length)), _volume(mesh)
    before, after = beyond_seats(member, bar)
    if before:
        yield 0.0, before * line.profile[0][1].A
    if after:
        yield line.length, after * line.profile[-1][1].A


def beyond_seats(member: Member, bar: Bar, supported: Container[int] = ()) -> tuple[float, float]:
    """How far a member runs on past the start and the end of its bar, where those are seated or `supported` nodes."""
    line, (first, *_, last) = bar.line, bar.attachments
    beyond = np.array([line.start - member.segments[0].start, member.segments[-1].end - line.end]) @ line.axes[0]
    before, after = beyond.clip(0) * [end.seated or end.node in supported for end in (first, last)]
    return float(before), float(after)


def _volume(mesh: Mesh) -> float:
    return abs(float(np.linalg.det(mesh.vertices[mesh.triangles] - mesh.vertices[0]).sum())) / 6
