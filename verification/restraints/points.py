"""The points at which other bars restrain a span, and the lines of bars that tie such points together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from analysis.frame.geometry import cos_deg, dot
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from verification.restraints.chains import Chain
from verification.restraints.model import FrameRestraints

ALONG_Y, ALONG_Z = 0, 1
OTHER_FLANGE_SHARE = 0.9
"""Restraints at one place prevent twist if they are this share of half the depth apart. Judgement."""
DISTINCT_HEIGHT_SHARE = 0.25
"""By judgement: the frame tells two restraints at one place apart if it has them this share of the depth apart."""
IN_LINE_MAX_DEG = 25.0
"""By judgement: a bar within this of the direction that it restrains is a strut, and a more oblique one a diagonal."""
CLADDING_MAX_DEG = 60.0
"""By judgement: cladding anchors a bar, such as a fly brace, that leaves its plane by less than this."""
IN_PLANE_MAX_DEG = 45.0
"""By judgement: cladding holds a direction that is nearer to its plane than to its normal."""
CLAD_HALF_SHARE = 0.25
"""By judgement: a bar is anchored across a clad one unless it meets it this far into the free half of the depth."""


class Stretch(NamedTuple):
    """The part of a chain from `start` to `end`, in which restraints closer than `merging` are at one place."""

    chain: Chain
    start: float
    end: float
    merging: float


class RestraintPoint(NamedTuple):
    """Where the bars of some `contacts` restrain stretch number `span` along its y or z (`axis`), at attachment `row`.

    `at` and `level` are in the stretch's axes, into which `flip` turns the bar's. `height` is how far above the bar's
    line the frame has the restraint. `forks` has the rows of the stretch's forks, and each one's share of a force here.
    """

    span: int
    row: int
    axis: int
    at: float
    level: float
    height: float
    flip: float
    contacts: tuple[int, ...]
    forks: tuple[tuple[int, float], ...]


def _heights(restraints: FrameRestraints) -> Floats:
    """For each contact, how far along the own z the other bar is attached."""
    attached, contacts = restraints.attached, restraints.contacts
    return dot(attached.centre[contacts.other] - attached.centre[contacts.own], attached.axes[contacts.own, 2])


def _places(points: Sequence[RestraintPoint], merging: float) -> Iterator[list[RestraintPoint]]:
    place: list[RestraintPoint] = []
    for point in points:
        if place and point.at - place[0].at > merging:
            yield place
            place = []
        place.append(point)
    if place:
        yield place


def _merged(place: Sequence[RestraintPoint], depth: float) -> Iterator[RestraintPoint]:
    """One point for a place, or one for each flange."""
    low, high = min(place, key=lambda p: p.level), max(place, key=lambda p: p.level)
    apart = (
        high.level - low.level >= OTHER_FLANGE_SHARE and abs(high.height - low.height) > DISTINCT_HEIGHT_SHARE * depth
    )
    leaders = [low, high] if apart else [max(low, high, key=lambda p: abs(p.level))]
    for leader in leaders:
        own = (p for p in place if min(leaders, key=lambda other: abs(other.level - p.level)) is leader)
        yield leader._replace(contacts=tuple(contact for p in own for contact in p.contacts))


def _shares(forks: Sequence[tuple[int, float]], at: float, merging: float) -> tuple[tuple[int, float], ...]:
    if not forks or forks[-1][1] - forks[0][1] <= 2 * merging:
        return tuple((row, 1.0) for row, _ in forks[:1])
    (first, near), (last, far) = forks[0], forks[-1]
    return (first, (far - at) / (far - near)), (last, (at - near) / (far - near))


def restraint_points(restraints: FrameRestraints, stretches: Sequence[Stretch]) -> list[RestraintPoint]:
    """Those of each stretch in turn, along y and then along z. What stands beside a fork adds nothing to it."""
    attached, contacts, heights = restraints.attached, restraints.contacts, _heights(restraints)
    by_row: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for contact, axis in np.argwhere(restraints.elastic).tolist():
        by_row[int(contacts.own[contact])].append((contact, axis))
    points: list[RestraintPoint] = []
    for span, (chain, start, end, merging) in enumerate(stretches):
        rows = chain.rows_between(start, end)
        if not any(row in by_row for row, _ in rows):
            continue
        forks = [(row, at) for row, at in rows if restraints.span_end[row]]
        owners = np.searchsorted(restraints.solved.response.first, chain.stations, "right") - 1
        flips = dict(zip(owners.tolist(), chain.flips[:, 1:].tolist(), strict=True))
        each: tuple[list[RestraintPoint], ...] = [], []
        seen: set[tuple[int, int]] = set()
        for row, at in rows:
            for contact, axis in by_row.get(row, ()) if all(abs(at - x) > merging for _, x in forks) else ():
                if (key := (int(contacts.other[contact]), axis)) in seen:
                    continue  # at a splice, both parts meet the same bar
                seen.add(key)
                flip, lateral = flips[attached.bar[row]], axis == ALONG_Y
                level, height = float(lateral * flip[1] * contacts.level[contact]), float(lateral * heights[contact])
                shares = _shares(forks, at, merging)
                each[axis].append(RestraintPoint(span, row, axis, at, level, height, flip[axis], (contact,), shares))
        depth = float(attached.box[rows[0][0], 3] - attached.box[rows[0][0], 1])
        points += [point for own in each for place in _places(own, merging) for point in _merged(place, depth)]
    return points


class RestraintLines:
    """The bars that restrain the `points`. A line is a row of struts or purlins, with the points along it.

    `point` and `contact` list who restrains what, `cosine` how squarely, and `direction` has each point's world axis.
    """

    def __init__(self, restraints: FrameRestraints, points: Sequence[RestraintPoint]) -> None:
        attached, bars = restraints.attached, len(restraints.solved.frame.bars)
        self.restraints, self.points = restraints, points
        self.point: Ints = np.array([i for i, point in enumerate(points) for _ in point.contacts], np.intp)
        self.contact: Ints = np.array([contact for point in points for contact in point.contacts], np.intp)
        self.row, axis = np.array([(point.row, point.axis) for point in points], np.intp).reshape(-1, 2).T
        self.direction: Floats = attached.axes[self.row, 1 + axis]
        self.bar: Ints = attached.bar[restraints.contacts.other[self.contact]]
        self.cosine: Floats = np.abs(restraints.contacts.direction[self.contact, 1 + axis[self.point]])
        along, ends = self.cosine > cos_deg(IN_LINE_MAX_DEG), np.flatnonzero(restraints.onward >= 0)
        first = np.append(bars + self.point[along], attached.bar[ends])
        second = np.append(self.bar[along], attached.bar[restraints.onward[ends]])
        self.of_bar, self.of_point = np.split(components(bars + len(points), first, second), [bars])

    def reaching(self, bars: Bools) -> Bools:
        """The points that these bars restrain, directly or along their line."""
        hit = np.isin(self.of_bar[self.bar], self.of_bar[bars])
        return np.bincount(self.point[hit], minlength=len(self.points)) > 0

    def restraining(self, points: Bools) -> Bools:
        """The bars that restrain these points, and the others of their lines."""
        return np.isin(self.of_bar, self.of_bar[self.bar[points[self.point]]])

    def anchored_by_cladding(self, clad: Mapping[int, float | None]) -> Bools:
        """The points whose line has or meets a `clad` bar, which is held all along y at this level, or along z.

        The frame lacks the stiffness of sheeting, so it cannot judge them.
        """
        attached, contacts = self.restraints.attached, self.restraints.contacts
        held, level, normal_axis = (np.zeros(len(self.of_bar), kind) for kind in (bool, float, np.intp))
        for bar, own in clad.items():
            held[bar], level[bar], normal_axis[bar] = True, own or 0.0, 1 if own is None else 2
        x, y, z = np.abs(contacts.direction).T
        y, z = np.where(normal_axis[attached.bar[contacts.own]] == 1, (z, y), (y, z))
        on_clad_half = contacts.level * np.sign(level[attached.bar[contacts.own]]) > -CLAD_HALF_SHARE
        meets = held[attached.bar[contacts.own]] & (z < cos_deg(90 - CLADDING_MAX_DEG)) & (on_clad_half | (x > y))
        flattest_last = np.flatnonzero(meets)[np.argsort(-z[meets], kind="stable")]
        anchors = np.append(contacts.own[flattest_last], attached.first[:-1][held])
        bars = np.append(attached.bar[contacts.other[flattest_last]], np.flatnonzero(held))
        normal = np.full((len(self.of_bar) + len(self.points), 3), np.nan)
        normal[self.of_bar[bars]] = attached.axes[anchors, normal_axis[attached.bar[anchors]]]
        across = np.abs(dot(normal[self.of_bar[self.bar]], self.direction[self.point]))
        anchoring = (across < cos_deg(90 - IN_PLANE_MAX_DEG)) & ~self.restraints.one_way[self.contact]
        anchoring &= ~attached.role("column")[contacts.other[self.contact]]
        return np.bincount(self.point[anchoring], minlength=len(self.points)) > 0
