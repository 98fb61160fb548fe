"""Turns sticks and junctions into nodes and bars, each bar extended or trimmed to its end nodes."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.derivation.junctions import Junction, Junctions
from analysis.derivation.sticks import Sticks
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
    """The bars of the sticks to `keep`. A junction that joins nothing is left out unless it is `wanted`."""
    sticks, kept = junctions.sticks, np.flatnonzero(keep).tolist()
    meeting = Counter(junction for stick in kept for junction in junctions.on[stick])
    points: list[Floats] = []
    node_of: dict[Junction, int] = {}
    bars: list[Bar] = []
    shift = {}
    for stick in kept:
        stations = _stations(junctions, stick, [j for j in junctions.on[stick] if j in wanted or meeting[j] > 1])
        nodes = []
        for at, junction in stations:
            nodes.append(len(points) if junction is None else node_of.setdefault(junction, len(points)))
            if nodes[-1] == len(points):
                points.append(sticks.point(stick, at) if junction is None else junction.point)
        shift[stick] = stations[0][0]
        line = trimmed(sticks.lines[stick], shift[stick], stations[-1][0])
        distances = [*(at - shift[stick] for at, _ in stations[:-1]), line.length]
        attachments = tuple(map(Attachment, nodes, distances))
        bars.append(Bar(int(sticks.element[stick]), line, sticks.materials[stick], "beam", attachments))
    bar_of = {stick: bar for bar, stick in enumerate(kept)}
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
    live = sorted(live, key=lambda junction: junction.places[stick].at)
    places = [junction.places[stick] for junction in live]
    stations = [_station(sticks, stick, junction) for junction in live]
    if any(after - before < SHORTEST_PIECE for before, after in pairwise(stations)):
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


def _station(sticks: Sticks, stick: int, junction: Junction) -> float:
    """Abreast of the node; but a precast beam ends at its bearing, so that the column gets the corbel's moment."""
    end, length = junction.places[stick].end, float(sticks.length[stick])
    if end >= 0 and sticks.bent[stick, end]:
        return end * length
    at = float((junction.point - sticks.start[stick]) @ sticks.direction[stick])
    precast = sticks.materials[stick].precast and not sticks.upright[stick]
    return min(max(at, 0.0), length) if precast and any(sticks.upright[s] for s in junction.places) else at
