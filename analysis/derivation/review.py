"""Findings on the model itself: what is unsupported, what nearly meets, and what is only part of a building."""

from collections.abc import Iterator

import numpy as np

from analysis.derivation.contacts import TOUCH
from analysis.derivation.proximity import SEARCH, Pairs
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.stacking import Stacking
from analysis.model.building import Building
from analysis.model.frame import Frame
from analysis.model.notes import Finding, Gap, Note

PARTIAL_GROUPS = 3
PARTIAL_SHARE = 0.2
"""A model with this many separate loose pieces, which make up this share of its length, is part of a building."""
MOSTLY_LOOSE = 0.5
MOSTLY_LOOSE_MEMBERS = 10
"""So is one in which this share is loose, in this many members or more."""
NEAR_MISS = 0.5

PARTIAL = (
    "The model is only part of a building: these members rest on something that is not in it. "
    "Check it together with the files that hold the rest, or give them a [[support]]."
)
UNSUPPORTED = (
    "Nothing carries these members to the ground, or only one end is held and they are too long to be cantilevers. "
    "Correct the model, or give them a [[support]] or a rigid [[joint]]."
)
ATTACHED = "These members touch slabs or walls that were not taken to carry them. Give them a [[support]] if they do."


def review_loose(skeleton: Skeleton, stacking: Stacking, pairs: Pairs) -> Iterator[Note]:
    """A loose member is an error in a whole building, and merely unverified in part of one or if a panel may hold it."""
    junctions, loose = skeleton.junctions, np.flatnonzero(~skeleton.keep).tolist()
    if not loose:
        return
    elements, groups = junctions.sticks.elements, junctions.groups(loose)
    if _is_partial(skeleton, len(set(groups[loose].tolist()))):
        yield Finding("partial-model", "warning", PARTIAL, elements(loose))
        yield Gap("What it rests on is not in the model, so it was not analysed.", elements(loose))
        return
    astray = groups[pairs.a[(pairs.gap < SEARCH) & skeleton.keep[pairs.b] & junctions.sticks.upright[pairs.b]]]
    held = set(groups[[touch.stick for touch in stacking.touches]].tolist()) - set(astray.tolist())
    if attached := elements(stick for stick in loose if groups[stick] in held):
        yield Finding("not-carried", "warning", ATTACHED, attached)
        yield Gap("It touches a slab or a wall that was not taken to carry it, so it was not analysed.", attached)
    if unsupported := elements(stick for stick in loose if groups[stick] not in held):
        yield Finding("unsupported", "error", UNSUPPORTED, unsupported)


def _is_partial(skeleton: Skeleton, pieces: int) -> bool:
    length, loose = skeleton.junctions.sticks.length, ~skeleton.keep
    share = length[loose].sum() / length.sum()
    scattered = pieces >= PARTIAL_GROUPS and share >= PARTIAL_SHARE
    return bool(loose.all() or scattered or (loose.sum() >= MOSTLY_LOOSE_MEMBERS and share >= MOSTLY_LOOSE))


def review_near_misses(skeleton: Skeleton, pairs: Pairs) -> Iterator[Finding]:
    """Ends that meet nothing although another member is close, unless they merely overhang their last support."""
    junctions = skeleton.junctions
    sticks = junctions.sticks
    missed: set[int] = set()
    for row in np.flatnonzero((pairs.gap > TOUCH) & (pairs.gap <= NEAR_MISS) & (pairs.end >= 0)).tolist():
        a, b, end = int(pairs.a[row]), int(pairs.b[row]), int(pairs.end[row])
        if junctions.at_end(a, end) or sticks.stiffness[b] < 0.1 * sticks.stiffness[a]:
            continue
        tip = end * sticks.length[a]
        if not any(b in j.places or abs(j.places[a].at - tip) < 3 * NEAR_MISS for j in junctions.on[a]):
            missed |= {a, b}
    if missed:
        message = f"An end stops within {NEAR_MISS} m of another member without meeting it. They were not joined."
        yield Finding("near-miss", "warning", message, sticks.elements(missed))


def review_panels(frame: Frame, skeleton: Skeleton, stacking: Stacking, building: Building) -> Iterator[Note]:
    """Slabs that rest on nothing, and members under walls and slabs that carry a load which was not followed."""
    idle = [b.panel for b in frame.bearings if not (b.bars or b.columns or b.walls or b.panels or b.grounded)]
    slabs = tuple(p.element for p in (building.panels[i] for i in idle) if p.kind != "wall" and p.load_bearing)
    if slabs and frame.bars:
        yield Finding(
            "unsupported-slab", "warning", "These slabs rest on nothing, so their weight is on no member.", slabs
        )
    sticks = skeleton.junctions.sticks
    soft = [seat for seat in skeleton.seats.values() if not seat.firm and seat.on is not None]
    if carriers := _carriers(stacking, {seat.on for seat in soft if seat.on is not None}):
        message = (
            "These members rest on a slab or a wall that the frame itself carries. It was taken as a firm support."
        )
        yield Finding("transfer", "warning", message, sticks.elements(seat.place.stick for seat in soft))
        yield Gap(
            "It carries a slab or a wall on which other members rest, and their load was not passed on to it.",
            sticks.elements(carriers),
        )


def _carriers(stacking: Stacking, prisms: set[int]) -> set[int]:
    """The sticks at which the load of these prisms enters the frame."""
    found: set[int] = set()
    waiting, seen = list(prisms), set(prisms)
    while waiting:
        rest = stacking.rests[waiting.pop()]
        if rest.grounded:
            continue
        found.update(
            rest.beams or ([] if rest.wall and rest.walls + rest.slabs else [stick for stick, _ in rest.columns])
        )
        below = [] if rest.wall and rest.beams else (rest.walls or rest.slabs)
        waiting += set(below) - seen
        seen.update(below)
    return found
