"""A beam's supports and spans, and its forces at the faces of those supports (5.3.2.2, 6.2.1(8))."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Attachment, Bar
from verification.en1992.effects import SAME_PLACE, Effects
from verification.en1992.neighbours import Neighbours

_NOTABLE_REACTION = 0.05
"""Of the largest shear force."""
_ACROSS = 0.5
"""The largest cosine between a beam and a member that supports it."""
_LEAST_FACE_MOMENT = 0.65
"""Of the moment at the centre line, 5.3.2.2(3)."""


@dataclass(frozen=True)
class Seat:
    """A support at `at`, between the faces `near` and `far`. Only a `monolithic` one relieves the moment."""

    at: float
    near: float
    far: float
    monolithic: bool


@dataclass(frozen=True)
class Span:
    start: float
    end: float
    cantilever: bool

    @property
    def length(self) -> float:
        return self.end - self.start


def seats(bar: Bar, effects: Effects, neighbours: Neighbours) -> list[Seat]:
    """The attachments that push the beam up in the mean of its combinations, and ends that are held down."""
    shear = np.concatenate([[0], effects.shears[0].mean(axis=1), [0]])
    notable = _NOTABLE_REACTION * np.abs(shear).max()
    found = []
    for attachment in bar.attachments:
        before, after = np.searchsorted(effects.x, [attachment.at - SAME_PLACE, attachment.at + SAME_PLACE])
        reaction = (shear[before + 1] if before else 0) - (shear[after] if after < len(effects.x) else 0)
        at_end = attachment is bar.attachments[0] or attachment is bar.attachments[-1]
        on_column = any(other.role == "column" for other, _ in neighbours.others(bar, attachment.node))
        if reaction > notable or (at_end and (on_column or neighbours.supported(attachment.node))):
            found.append(_seat(bar, attachment, neighbours))
    return found


def _seat(bar: Bar, attachment: Attachment, neighbours: Neighbours) -> Seat:
    near = far = attachment.at
    along = bar.line.axes[0]
    for other, joint in neighbours.others(bar, attachment.node):
        line = other.line
        x, y, z = (line.axes @ along).tolist()
        if abs(x) > _ACROSS or other.material.kind != "concrete":
            continue
        centre = float((line.start + joint.at * line.axes[0] - bar.line.start) @ along)
        half = min(line.section.b / max(abs(y), SAME_PLACE), line.section.h / max(abs(z), SAME_PLACE)) / 2
        if abs(centre - attachment.at) < half:
            near, far = min(near, centre - half), max(far, centre + half)
    return Seat(attachment.at, near, far, math.isinf(attachment.springs[4]) and not bar.material.precast)


def spans(length: float, supports: list[Seat]) -> list[Span]:
    """Between the supports, and the overhangs beyond them."""
    places = [seat.at for seat in supports]
    if not places:
        return [Span(0, length, cantilever=False)]
    found = [Span(0, places[0], cantilever=True), *(Span(a, b, cantilever=False) for a, b in pairwise(places))]
    return [span for span in (*found, Span(places[-1], length, cantilever=True)) if span.length > SAME_PLACE]


def at_faces(effects: Effects, supports: list[Seat], beyond: float = 0.0) -> Effects:
    """The stations within `beyond` of a support take the shear of that distance from its face.

    The moment is that at the face. Nothing moves past a point load, or past the middle of a span.
    """
    x = effects.x
    doubled = x[1:][np.diff(x) < SAME_PLACE]
    before = np.concatenate([np.diff(x) < SAME_PLACE, [True]])
    for_shear, for_moment = x.copy(), x.copy()
    for seat in supports:
        left = (x < seat.at - SAME_PLACE) | ((x < seat.at + SAME_PLACE) & before)
        others = np.concatenate([doubled, x[[0, -1]]])
        low = (others[others < seat.at - SAME_PLACE].max(initial=-np.inf) + seat.at) / 2
        high = (others[others > seat.at + SAME_PLACE].min(initial=np.inf) + seat.at) / 2
        for places, reach in ((for_shear, beyond), (for_moment, 0.0))[: 1 + seat.monolithic]:
            near, far = max(seat.near - reach, low), min(seat.far + reach, high)
            places[left & (x > near)], places[~left & (x < far)] = near, far
    values = effects.values.copy()
    moved = for_shear != x
    values[3:5, moved] = effects.at(for_shear[moved])[3:5]
    moved = for_moment != x
    values[1:3, moved] = _relieved(values[1:3, moved], effects.at(for_moment[moved])[1:3])
    return Effects(x, values)


def _relieved(centre: Floats, face: Floats) -> Floats:
    least = _LEAST_FACE_MOMENT * centre
    return np.where(np.abs(face) < np.abs(least), least, face)
