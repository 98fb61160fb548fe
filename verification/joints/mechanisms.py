"""Keeps a modelled pin from turning a frame that stood into a mechanism unnoticed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from analysis.model.frame import HELD, Frame
from analysis.model.notes import Finding, Gap, Note
from analysis.solver import moving_bars
from verification.joints.connection import Rating
from verification.joints.springs import with_springs

_MESSAGE = (
    "The joints of these members are nominally pinned, which leaves the frame a mechanism. They are run as rigid"
    " all the same, and checked for the moments that they then get."
)


@dataclass(frozen=True, eq=False)
class Standing:
    """Ratings with which the frame stands, and the pinned joints that are `needed` to carry a moment for that."""

    ratings: dict[int, Rating]
    needed: tuple[int, ...] = ()
    notes: tuple[Note, ...] = ()


def keep_standing(frame: Frame, ratings: dict[int, Rating]) -> Standing:
    """Takes back the releases that the frame cannot do without: between bars those about z first, then all of them.

    It is an error if simple joints let columns sway which not even fixed feet would hold.
    """
    released = [i for i, rating in ratings.items() if 0 in rating.springs and frame.joints[i].kind != "pinned"]
    before = moving_bars(frame) if released else frozenset[int]()
    if not released or not (moving := _moving(frame, ratings) - before):
        return Standing(ratings)
    between_bars = [index for index in _involved(frame, released, moving) if frame.joints[index].support is None]
    ratings = ratings | {i: replace(ratings[i], springs=(ratings[i].springs[0], None)) for i in between_bars}
    if not (moving := _moving(frame, ratings) - before):
        return Standing(ratings)
    needed = _involved(frame, released, moving)
    simple = [index for index in needed if ratings[index].stiffness is None]
    swaying = _moving(frame, ratings, feet_fixed=True) - before if simple else frozenset[int]()
    kept = {i: replace(ratings[i], springs=(None, None), may_yield=i in simple and not swaying) for i in needed}
    fatal = any(frame.bars[bar].role == "column" for bar in swaying)
    members = _elements(frame, (frame.joints[index].bar for index in needed))
    notes = (
        Finding("mechanism", "error" if fatal else "warning", _MESSAGE, members),
        Gap("It stands only by moments in joints that are nominally pinned.", _elements(frame, moving)),
    )
    return Standing(ratings | kept, tuple(needed), notes)


def _moving(frame: Frame, ratings: Mapping[int, Rating], *, feet_fixed: bool = False) -> frozenset[int]:
    springs = {index: rating.springs for index, rating in ratings.items()}
    if feet_fixed:
        feet = (i for i, joint in enumerate(frame.joints) if joint.support is not None and joint.source == "assumed")
        springs |= dict.fromkeys(feet, (HELD, HELD))
    return moving_bars(with_springs(frame, springs))


def _involved(frame: Frame, joints: list[int], moving: frozenset[int]) -> list[int]:
    return [index for index in joints if not moving.isdisjoint((frame.joints[index].bar, *frame.joints[index].to))]


def _elements(frame: Frame, bars: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted({frame.bars[bar].element for bar in bars}))
