"""The attachments of all bars as columns of arrays, and the pairs of them that share a node."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Bar, Role
from analysis.sections import section_at
from verification.checks import Solved

SAME_STATION_M = 1e-5
"""Points of a bar that are closer differ by round-off alone."""
FARTHEST_CUT_M = 1.5
"""A bar's end stands for its solid's end if that lies this near: the derivation seldom extends a member further."""
STEEP_MAX_DEG = 45.6
"""By judgement: a bar within this of another's z runs more across its depth than across its width."""


@dataclass(frozen=True, eq=False)
class Attachments:
    """One row for each attachment; those of bar i run from `first[i]` to `first[i + 1]`.

    `inward` is 1 at a bar's start, -1 at its end and 0 between. `before` and `after` are the stations on either side.
    `centre` is the section's centroid, and `body` the same or, at an end, where the solid really stops. `box` is the
    section's left, bottom, right and top.
    """

    first: Ints
    bar: Ints
    node: Ints
    at: Floats
    springs: Floats
    inward: Floats
    before: Ints
    after: Ints
    axes: Floats
    centre: Floats
    body: Floats
    box: Floats
    roles: NDArray[np.str_]

    def role(self, *roles: Role) -> Bools:
        return np.isin(self.roles, roles)[self.bar]

    def nearest_axis(self, row: int, direction: Floats) -> int:
        """0 if a world direction is nearer to the bar's y, and 1 if to its z."""
        return int(np.abs(self.axes[row, 1:] @ direction).argmax())

    @property
    def hinged(self) -> Bools:
        """Not rigid in bending."""
        return np.asarray(np.isfinite(self.springs[:, 4:]).any(axis=1))


@dataclass(frozen=True, eq=False)
class Contacts:
    """Ordered pairs of attachments at one node, with the `other` bar as the `own` one sees it.

    `direction` is the other's axis in the own axes. `level` is where its centroid passes, from -1 at the own section's
    bottom to 1 at its top, and `low` and `high` bound its solid along the own z, in metres.
    """

    own: Ints
    other: Ints
    direction: Floats
    level: Floats
    low: Floats
    high: Floats

    def any(self, where: Bools, count: int) -> Bools:
        """For each of `count` attachments, whether one of its contacts is so."""
        return np.bincount(self.own[where], minlength=count) > 0


def _solid_ends(solved: Solved) -> Floats:
    """(bar, 2, 3): where each bar's member stops, before the frame extended or trimmed it."""
    members = {member.element: member for member in solved.building.members}

    def nearest(bar: Bar, point: Floats) -> list[float]:
        segments = members[bar.element].segments if bar.element in members else ()
        here = point.tolist()
        ends = [end.tolist() for segment in segments for end in (segment.start, segment.end)]
        found: list[float] = min(ends, key=lambda end: math.dist(end, here), default=here)
        return found if math.dist(found, here) < FARTHEST_CUT_M else here

    return np.array([[nearest(bar, bar.line.start), nearest(bar, bar.line.end)] for bar in solved.frame.bars])


def station_keys(solved: Solved, bar: Ints, at: Floats) -> tuple[Floats, Floats]:
    """Sorted keys of all the stations, and those of the points `at` distances along the bars."""
    first, x = solved.response.first, solved.response.x
    stride = float(x.max()) + 1
    return np.repeat(np.arange(len(first) - 1), np.diff(first)) * stride + x, bar * stride + at


def stations_around(solved: Solved, bar: Ints, at: Floats) -> tuple[Ints, Ints]:
    """The first and the last station at each point; for a point between stations, the two beside it."""
    keys, wanted = station_keys(solved, bar, at)
    first = solved.response.first
    found = np.searchsorted(keys, wanted - SAME_STATION_M), np.searchsorted(keys, wanted + SAME_STATION_M) - 1
    one, two = (np.clip(index, first[bar], first[bar + 1] - 1) for index in found)
    return np.minimum(one, two), np.maximum(one, two)


def read_attachments(solved: Solved) -> Attachments:
    bars = solved.frame.bars
    first, owner = solved.graph.first, solved.graph.bar_of
    listed = [(bar.line, attachment) for bar in bars for attachment in bar.attachments]
    at = np.array([attachment.at for _, attachment in listed])
    inward = np.zeros(len(at))
    inward[first[:-1]], inward[first[1:] - 1] = 1, -1
    axes = np.array([bar.line.axes for bar in bars])[owner]
    drift = np.array([line.drift_at(attachment.at) for line, attachment in listed])
    centre = np.array([bar.line.start for bar in bars])[owner] + at[:, None] * axes[:, 0] + drift[:, None] * axes[:, 2]
    body = np.where(inward[:, None] == 0, centre, _solid_ends(solved)[owner, (inward < 0).astype(np.intp)])
    sections = [section_at(line, attachment.at) for line, attachment in listed]
    boxes = {section: section.outline.bounds for section in dict.fromkeys(sections)}
    return Attachments(
        first,
        owner,
        solved.graph.node_of,
        at,
        np.array([attachment.springs for _, attachment in listed], float),
        inward,
        *stations_around(solved, owner, at),
        axes,
        centre,
        body,
        np.array([boxes[section] for section in sections]),
        np.array([bar.role for bar in bars]),
    )


def read_contacts(graph: FrameGraph, attached: Attachments) -> Contacts:
    own, other = graph.pairs
    depthwise = attached.axes[own, 2]
    along, wide, deep = np.einsum("nij,nj->in", attached.axes[other], depthwise)
    middle = np.einsum("ni,ni->n", attached.body[other] - attached.centre[own], depthwise)
    left, bottom, right, top = attached.box[other].T
    across = np.sort([wide * left, wide * right], axis=0) + np.sort([deep * bottom, deep * top], axis=0)
    steep, onwards = np.abs(along) > cos_deg(STEEP_MAX_DEG), along * attached.inward[other]
    return Contacts(
        own,
        other,
        np.einsum("nij,nj->ni", attached.axes[own], attached.axes[other, 0]),
        np.clip(middle / np.where(middle > 0, attached.box[own, 3], -attached.box[own, 1]), -1, 1),
        np.where(steep, np.where(onwards > 0, middle, -np.inf), middle + across[0]),
        np.where(steep, np.where(onwards < 0, middle, np.inf), middle + across[1]),
    )


def leading_on(graph: FrameGraph, attached: Attachments) -> Bools:
    """Whether, from each attachment, its bar leads to the ground some other way; a stub or a cantilever does not."""
    anchored, leads = graph.anchored[attached.node], np.zeros(len(attached.bar), bool)
    while True:
        exits = anchored | (np.bincount(attached.node, leads)[attached.node] > leads)
        found: Bools = np.bincount(attached.bar, exits)[attached.bar] > exits
        if (found == leads).all():
            return leads
        leads = found
