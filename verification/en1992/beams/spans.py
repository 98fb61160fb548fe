"""A beam's supports and spans, and its forces at the faces of those supports (5.3.2.2, 6.2.1(8))."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Attachment, Bar
from verification.en1992.effects import SAME_PLACE, Effects
from verification.en1992.neighbours import Neighbours

_NOTABLE_REACTION = 0.05
"""Of the largest shear force."""
_ACROSS = 0.5
"""The largest cosine between a beam and a member that supports it."""
_DECIMALS, _CLOSE = 5, 2e-5
"""Places are rounded, so that equal beams share the work of finding their faces."""
_LEAST_FACE_MOMENT = 0.65
"""Of the moment at the centre line, 5.3.2.2(3)."""


@dataclass(frozen=True)
class BeamSupport:
    """A support at `at`, between the faces `near` and `far`. Only a `monolithic` one relieves the moment."""

    at: float
    near: float
    far: float
    monolithic: bool


@dataclass(frozen=True)
class BeamSpan:
    start: float
    end: float
    cantilever: bool

    @property
    def length(self) -> float:
        return self.end - self.start


def seats(bar: Bar, effects: Effects, neighbours: Neighbours) -> list[BeamSupport]:
    """The attachments that push the beam up in the mean of its combinations, and ends that are held down."""
    shear = np.concatenate([[0], effects.shears[0].mean(axis=1), [0]])
    notable = _NOTABLE_REACTION * np.abs(shear).max()
    found = []
    for attachment in bar.attachments:
        before, after = np.searchsorted(effects.x, [attachment.at - SAME_PLACE, attachment.at + SAME_PLACE])
        reaction = (shear[before + 1] if before else 0) - (shear[after] if after < len(effects.x) else 0)
        at_end = attachment is bar.attachments[0] or attachment is bar.attachments[-1]
        if reaction > notable or (at_end and _held_down(bar, attachment.node, neighbours)):
            found.append(_seat(bar, attachment, neighbours))
    return found


def _held_down(bar: Bar, node: int, neighbours: Neighbours) -> bool:
    """By a support or a column below; a column that only stands on the beam is a load."""
    below = neighbours.frame.nodes[node, 2] - bar.line.section.h
    columns = (other.line for other, _ in neighbours.others(bar, node) if other.role == "column")
    return neighbours.supported(node) or any(min(line.start[2], line.end[2]) < below for line in columns)


def _seat(bar: Bar, attachment: Attachment, neighbours: Neighbours) -> BeamSupport:
    near = far = attachment.at
    along = bar.line.axes[0]
    for other, joint in neighbours.others(bar, attachment.node):
        x, y, z = (other.line.axes @ along).tolist()
        if abs(x) > _ACROSS or other.material.kind != "concrete":
            continue
        centre, section = float((other.line.start - bar.line.start) @ along) + joint.at * x, other.line.section
        half = min(section.b / max(abs(y), SAME_PLACE), section.h / max(abs(z), SAME_PLACE)) / 2
        if abs(centre - attachment.at) < half:
            near, far = min(near, centre - half), max(far, centre + half)
    monolithic = math.isinf(attachment.springs[4]) and not bar.material.precast
    return BeamSupport(round(attachment.at, _DECIMALS), round(near, _DECIMALS), round(far, _DECIMALS), monolithic)


def spans(length: float, supports: list[BeamSupport]) -> list[BeamSpan]:
    """Between the supports, and the overhangs beyond them."""
    places = [seat.at for seat in supports]
    if not places:
        return [BeamSpan(0, length, cantilever=False)]
    found = [BeamSpan(0, places[0], cantilever=True), *(BeamSpan(a, b, cantilever=False) for a, b in pairwise(places))]
    return [span for span in (*found, BeamSpan(places[-1], length, cantilever=True)) if span.length > _CLOSE]


def at_faces(effects: Effects, supports: list[BeamSupport], beyond: float = 0.0) -> Effects:
    """The stations within `beyond` of a support take the shear of that distance from its face.

    The moment is that at the face of a monolithic support.
    """
    x, values = tuple(effects.x.round(_DECIMALS).tolist()), effects.values.copy()
    moved, weights = _moves(x, tuple(supports), beyond)
    values[3:5, moved] = weights @ effects.shears
    moved, weights = _moves(x, tuple(seat for seat in supports if seat.monolithic), 0.0)
    values[1:3, moved] = _relieved(values[1:3, moved], weights @ effects.loads[1:])
    return Effects(effects.x, values)


@lru_cache(maxsize=1024)
def _moves(stations: tuple[float, ...], supports: tuple[BeamSupport, ...], beyond: float) -> tuple[Ints, Floats]:
    """The stations that move, and their weights on all stations. None moves past halfway to a point load or an end."""
    x = np.array(stations)
    doubled = np.diff(x) < _CLOSE
    before, marks = np.append(doubled, True), np.concatenate([x[1:][doubled], x[[0, -1]]])
    places = x.copy()
    for seat in supports:
        left = (x < seat.at - _CLOSE) | ((x < seat.at + _CLOSE) & before)
        near = max(seat.near - beyond, (marks[marks < seat.at - _CLOSE].max(initial=-np.inf) + seat.at) / 2)
        far = min(seat.far + beyond, (marks[marks > seat.at + _CLOSE].min(initial=np.inf) + seat.at) / 2)
        places[left & (x > near + _CLOSE)], places[~left & (x < far - _CLOSE)] = near, far
    moved = np.flatnonzero(places != x)
    return moved, Effects(x, np.eye(len(x))[None]).at(places[moved])[0]


def _relieved(centre: Floats, face: Floats) -> Floats:
    least = _LEAST_FACE_MOMENT * centre
    return np.where(np.abs(face) < np.abs(least), least, face)
