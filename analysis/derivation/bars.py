"""Turns sticks and junctions into nodes and bars, each bar extended or trimmed to its end nodes."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.derivation.junctions import Junction, Junctions
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Segment
from analysis.model.frame import Attachment, Bar
from analysis.sections import section_at

SHORTEST_PIECE = 0.02
SAME_POINT = 1e-4
GREATEST_SHIFT = 0.1
"""A brace is drawn from node to node unless that moves one of its ends by more than this share of its length."""


@dataclass(frozen=True, eq=False)
class Layout:
    """Nodes and rigidly attached bars. Bar `bar_of[stick]` starts `shift[stick]` metres along that stick."""

    nodes: Floats
    bars: tuple[Bar, ...]
    node_of: dict[Junction, int]
    bar_of: dict[int, int]
    shift: dict[int, float]


def lay_out(junctions: Junctions, keep: Bools, wanted: set[Junction]) -> Layout:
    """The bars of the sticks to `keep`. A junction that joins nothing is left out unless `wanted`; a free end gets one."""
    sticks = junctions.sticks
    points: list[Floats] = []
    node_of: dict[Junction, int] = {}
    bars, bar_of, shift = [], {}, {}
    for stick in np.flatnonzero(keep).tolist():
        live = [j for j in junctions.on[stick] if j in wanted or sum(keep[other] for other in j.places) > 1]
        attachments = []
        for at, junction in _stations(junctions, stick, live):
            node = len(points) if junction is None else node_of.setdefault(junction, len(points))
            if node == len(points):
                points.append(sticks.point(stick, at) if junction is None else junction.point)
            attachments.append((node, at))
        first, last = attachments[0][1], attachments[-1][1]
        line = trimmed(sticks.lines[stick], first, last)
        tied = tuple(Attachment(node, min(at - first, line.length)) for node, at in attachments[:-1])
        tied += (Attachment(attachments[-1][0], line.length),)
        bar_of[stick], shift[stick] = len(bars), first
        bars.append(Bar(int(sticks.element[stick]), line, sticks.materials[stick], "beam", tied))
    return Layout(np.array(points, float).reshape(-1, 3), tuple(bars), node_of, bar_of, shift)


def trimmed(line: Segment, first: float, last: float) -> Segment:
    """The run between two distances from its start; beyond its ends it keeps its end sections."""
    if abs(first) < 1e-9 and abs(last - line.length) < 1e-9:
        return line
    start, end = (line.start + at * line.axes[0] for at in (first, last))
    if len(line.profile) == 1:
        return replace(line, start=start, end=end)
    known = [at for at, _ in line.profile]
    inner = [(at, section) for at, section in line.profile if first + SAME_POINT < at < last - SAME_POINT]
    outer = [(at, section_at(line, min(max(at, 0.0), line.length))) for at in (first, last)]
    profile = [outer[0], *inner, outer[1]]
    drift = tuple(np.interp([at for at, _ in profile], known, line.drift).tolist()) if line.drift else ()
    return Segment(start, end, line.axes, tuple((at - first, section) for at, section in profile), drift)


def eccentricity(bar: Bar, nodes: Floats) -> float:
    """How far the farther of a bar's end nodes lies from its end."""
    ends = nodes[[bar.attachments[0].node, bar.attachments[-1].node]]
    return float(np.linalg.norm(ends - [bar.line.start, bar.line.end], axis=1).max())


def centred(bar: Bar, nodes: Floats) -> Bar:
    """A bar that only its ends hold, drawn from node to node, so that it twists nothing through a link."""
    line = bar.line
    plain = len(bar.attachments) == 2 and len(line.profile) == 1
    if not plain or not 0 < eccentricity(bar, nodes) <= GREATEST_SHIFT * line.length:
        return bar
    first, last = bar.attachments
    start, end = nodes[first.node], nodes[last.node]
    x = (end - start) / np.linalg.norm(end - start)
    y = line.axes[1] - (line.axes[1] @ x) * x
    y /= np.linalg.norm(y)
    line = replace(line, start=start, end=end, axes=np.array([x, y, np.cross(x, y)]))
    return replace(bar, line=line, attachments=(first, replace(last, at=line.length)))


def _stations(junctions: Junctions, stick: int, live: list[Junction]) -> list[tuple[float, Junction | None]]:
    """The distances at which a stick is attached, in order, with None for a free end."""
    sticks = junctions.sticks
    length = float(sticks.length[stick])
    start, direction = sticks.start[stick], sticks.direction[stick]
    live = sorted(live, key=lambda junction: junction.places[stick].at)
    places = [junction.places[stick] for junction in live]
    stations = [float((junction.point - start) @ direction) for junction in live]
    for i, place in enumerate(places):
        if place.end >= 0 and (sticks.bent[stick, place.end] or _on_corbel(junctions, stick, live[i])):
            stations[i] = (
                sorted((0.0, stations[i], length))[1] if not sticks.bent[stick, place.end] else place.end * length
            )
    if np.any(np.diff(stations) < SHORTEST_PIECE):
        stations = [place.at for place in places]
    found: list[tuple[float, Junction | None]] = list(zip(stations, live, strict=True))
    ends = {place.end for place in places}
    if 0 not in ends and (not found or found[0][0] > SHORTEST_PIECE):
        found.insert(0, (0.0, None))
    if 1 not in ends and found[-1][0] < length - SHORTEST_PIECE:
        found.append((length, None))
    if len(found) == 1:
        found = [(0.0, found[0][1]), (length, None)] if 0 in ends else [(0.0, None), (length, found[0][1])]
    for i in range(1, len(found)):
        found[i] = (max(found[i][0], found[i - 1][0] + SHORTEST_PIECE / 2), found[i][1])
    return found


def _on_corbel(junctions: Junctions, stick: int, junction: Junction) -> bool:
    """A precast beam ends at its bearing, so that the column gets the moment of the corbel."""
    sticks = junctions.sticks
    precast = sticks.materials[stick].precast and not sticks.upright[stick]
    return precast and any(sticks.upright[other] for other in junction.places)
