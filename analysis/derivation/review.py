"""Findings on the model itself: what is unsupported, what nearly meets, and what is only part of a building."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.derivation.contacts import OVERHANG, TOUCH, could_carry
from analysis.derivation.joints import AXIAL
from analysis.derivation.proximity import SEARCH, Pairs
from analysis.derivation.settings import SupportRule
from analysis.derivation.skeleton import Skeleton
from analysis.model.frame import Frame
from analysis.model.notes import Finding, Gap, Note

NEAR_MISS = 0.5
CUTBACK = 0.1

PARTIAL = (
    "The model is only part of a building: these members rest on something that is not in it. "
    "Check it together with the files that hold the rest, or give them a [[support]]."
)
UNSUPPORTED = (
    "Nothing carries these members to the ground, or only one end is held and they are too long to be cantilevers. "
    "Correct the model, or give them a [[support]] or a rigid [[joint]]."
)
ATTACHED = "These members touch slabs or walls that were not taken to carry them. Give them a [[support]] if they do."


def review_loose(skeleton: Skeleton, pairs: Pairs) -> Iterator[Note]:
    """A loose member is an error in a whole building; in part of one, or if a panel may hold it, it is unverified."""
    junctions, loose = skeleton.junctions, np.flatnonzero(~skeleton.keep).tolist()
    if not loose:
        return
    elements, groups = junctions.sticks.elements, junctions.groups(loose)
    if skeleton.partial:
        yield Finding("partial-model", "warning", PARTIAL, elements(loose))
        yield Gap("What it rests on is not in the model, so it was not analysed.", elements(loose))
        return
    astray = groups[pairs.a[(pairs.gap < SEARCH) & skeleton.keep[pairs.b] & junctions.sticks.upright[pairs.b]]]
    held = set(groups[[touch.stick for touch in skeleton.stacking.touches]].tolist()) - set(astray.tolist())
    if attached := elements(stick for stick in loose if groups[stick] in held):
        yield Finding("not-carried", "warning", ATTACHED, attached)
        yield Gap("It touches a slab or a wall that was not taken to carry it, so it was not analysed.", attached)
    if unsupported := elements(stick for stick in loose if groups[stick] not in held):
        yield Finding("unsupported", "error", UNSUPPORTED, unsupported)


def review_near_misses(skeleton: Skeleton, pairs: Pairs) -> Iterator[Finding]:
    """Ends that meet nothing although another member is close, unless they merely overhang their last support."""
    junctions = skeleton.junctions
    sticks = junctions.sticks
    missed: set[int] = set()
    near = (pairs.gap > TOUCH) & (pairs.gap <= NEAR_MISS) & (pairs.end >= 0) & could_carry(sticks, pairs.b, pairs.a)
    for a, b, end in zip(pairs.a[near].tolist(), pairs.b[near].tolist(), pairs.end[near].tolist(), strict=True):
        if junctions.at_end(a, end):
            continue
        tip = end * sticks.length[a]
        if not any(b in j.places or abs(j.places[a].at - tip) < OVERHANG for j in junctions.on[a]):
            missed |= {a, b}
    if missed:
        message = f"An end stops within {NEAR_MISS} m of another member without meeting it. They were not joined."
        yield Finding("near-miss", "warning", message, sticks.elements(missed))


def review_short_beams(skeleton: Skeleton, pairs: Pairs, frame: Frame) -> Iterator[Finding]:
    """Beams that were joined across more than a cutback. A brace stops short of its node as a matter of course."""
    rows = skeleton.reached[pairs.gap[skeleton.reached] > CUTBACK]
    bar_of, sticks = skeleton.layout.bar_of, skeleton.junctions.sticks
    short = [a for a in pairs.a[rows].tolist() if a in bar_of and frame.bars[bar_of[a]].role not in ("column", *AXIAL)]
    if short:
        message = f"These members stop more than {CUTBACK} m short of what carries them. They were taken to reach it."
        yield Finding("near-miss", "warning", message, sticks.elements(short))


def review_support_rules(skeleton: Skeleton, rules: Sequence[SupportRule]) -> Iterator[Finding]:
    """Rules that select no member, such as one for a slab or a footing."""
    members = set(skeleton.junctions.sticks.element.tolist())
    for number, rule in enumerate(rules, 1):
        if members.isdisjoint(rule.elements):
            message = f"[[support]] {number} changes nothing: it selects no beam, column or brace of the frame."
            yield Finding("unused-rule", "warning", message, tuple(sorted(rule.elements)))
