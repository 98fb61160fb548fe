"""A beam's supports and spans, and its forces at the faces of those supports (5.3.2.2, 6.2.1(8))."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Attachment
from verification.en1992.effects import Effects
from verification.en1992.numerics import SAME_PLACE_M

_LEAST_REACTION_SHARE = 0.05
"""Of the largest shear force. What pushes the beam up by less is no support. Kantava's choice."""
_SUPPORT_MIN_ANGLE_DEG = 60.0
"""A member at a smaller angle to the beam gives it no face to bear on. Kantava's choice."""
_DECIMALS, _CLOSE_M = 5, 2 * SAME_PLACE_M
"""Places are rounded, so that equal beams share the work of finding their faces."""
_LEAST_FACE_MOMENT_SHARE = 0.65
"""Of the moment at the centre line, 5.3.2.2(3)."""


@dataclass(frozen=True)
class BeamSupport:
    """A support at `at`, between the faces `near` and `far`. Only a `monolithic` one relieves the moment."""

    at: float
    near: float
    far: float
    monolithic: bool


@dataclass(frozen=True)
class ConcreteSpan:
    start: float
    end: float
    cantilever: bool

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def simple_length(self) -> float:
        """Of the simply supported span that bends as this one does."""
        return self.length * (1 + self.cantilever)


def beam_supports(graph: FrameGraph, index: int, effects: Effects) -> list[BeamSupport]:
    """The attachments that push the beam up in the mean of its combinations, and ends that are held down."""
    shear = np.concatenate([[0], effects.shears[0].mean(axis=1), [0]])
    notable = _LEAST_REACTION_SHARE * np.abs(shear).max()
    bar, found = graph.frame.bars[index], []
    for attachment in bar.attachments:
        before, after = np.searchsorted(effects.x, [attachment.at - SAME_PLACE_M, attachment.at + SAME_PLACE_M])
        reaction = (shear[before + 1] if before else 0) - (shear[after] if after < len(effects.x) else 0)
        at_end = attachment is bar.attachments[0] or attachment is bar.attachments[-1]
        if reaction > notable or (at_end and _held_down(graph, index, attachment.node)):
            found.append(_support(graph, index, attachment))
    return found


def _held_down(graph: FrameGraph, index: int, node: int) -> bool:
    """By a support or a column below; a column that only stands on the beam is a load."""
    return node in graph.supported or any(graph.goes_down(other) for other in graph.others(node, index))


def _support(graph: FrameGraph, index: int, attachment: Attachment) -> BeamSupport:
    bar = graph.frame.bars[index]
    near = far = attachment.at
    along = bar.line.axes[0]
    for met in graph.others(attachment.node, index):
        other, joint = graph.frame.bars[met.bar], graph.attachment(met)
        x, y, z = (other.line.axes @ along).tolist()
        if abs(x) > cos_deg(_SUPPORT_MIN_ANGLE_DEG) or other.material.kind != "concrete":
            continue
        centre, section = float((other.line.start - bar.line.start) @ along) + joint.at * x, other.line.section
        half = min(section.b / max(abs(y), SAME_PLACE_M), section.h / max(abs(z), SAME_PLACE_M)) / 2
        if abs(centre - attachment.at) < half:
            near, far = min(near, centre - half), max(far, centre + half)
    monolithic = math.isinf(attachment.springs[4]) and not bar.material.precast
    return BeamSupport(round(attachment.at, _DECIMALS), round(near, _DECIMALS), round(far, _DECIMALS), monolithic)


def spans(length: float, supports: list[BeamSupport]) -> list[ConcreteSpan]:
    """Between the supports, and the overhangs beyond them."""
    places = [support.at for support in supports]
    if not places:
        return [ConcreteSpan(0, length, cantilever=False)]
    found = [
        ConcreteSpan(0, places[0], cantilever=True),
        *(ConcreteSpan(a, b, cantilever=False) for a, b in pairwise(places)),
    ]
    return [span for span in (*found, ConcreteSpan(places[-1], length, cantilever=True)) if span.length > _CLOSE_M]


def at_faces(effects: Effects, supports: list[BeamSupport], beyond: float = 0.0) -> Effects:
    """The stations within `beyond` of a support take the shear of that distance from its face.

    The moment is that at the face of a monolithic support.
    """
    x, values = tuple(effects.x.round(_DECIMALS).tolist()), effects.values.copy()
    moved, weights = _moves(x, tuple(supports), beyond)
    values[3:5, moved] = weights @ effects.shears
    moved, weights = _moves(x, tuple(support for support in supports if support.monolithic), 0.0)
    values[1:3, moved] = _relieved(values[1:3, moved], weights @ effects.loads[1:])
    return Effects(effects.x, values)


@lru_cache(maxsize=1024)
def _moves(stations: tuple[float, ...], supports: tuple[BeamSupport, ...], beyond: float) -> tuple[Ints, Floats]:
    """The stations that move, and their weights on all stations. None moves past halfway to a point load or an end."""
    x = np.array(stations)
    doubled = np.diff(x) < _CLOSE_M
    before, marks = np.append(doubled, True), np.concatenate([x[1:][doubled], x[[0, -1]]])
    places = x.copy()
    for support in supports:
        left = (x < support.at - _CLOSE_M) | ((x < support.at + _CLOSE_M) & before)
        near = max(support.near - beyond, (marks[marks < support.at - _CLOSE_M].max(initial=-np.inf) + support.at) / 2)
        far = min(support.far + beyond, (marks[marks > support.at + _CLOSE_M].min(initial=np.inf) + support.at) / 2)
        places[left & (x > near + _CLOSE_M)], places[~left & (x < far - _CLOSE_M)] = near, far
    moved = np.flatnonzero(places != x)
    return moved, Effects(x, np.eye(len(x))[None]).at(places[moved])[0]


def _relieved(centre: Floats, face: Floats) -> Floats:
    least = _LEAST_FACE_MOMENT_SHARE * centre
    return np.where(np.abs(face) < np.abs(least), least, face)
