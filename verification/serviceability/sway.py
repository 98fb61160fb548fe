"""Sway of columns: how far each one's head moves from the base of its stack, against its height above that base."""

from collections.abc import Iterator, Sequence

from verification.layout import Layout
from verification.layout.places import anchored_nodes
from verification.serviceability.deflection import Measurement
from verification.serviceability.limits import Limits

LOWEST_STOREY_M = 2.2
"""Levels that are closer leave no headroom, and count as one floor. Judgement."""
LOW_BUILDING_STOREYS = 2
"""The annex has one limit of sway for up to this many storeys, and another for more."""
LOWEST_COLUMN_M = 1.5
"""A column that ends lower above its base is a stub, whose sway is not checked. Judgement."""


def _storeys(heights: Sequence[float]) -> int:
    count, last = 0, 0.0
    for height in sorted(heights):
        if height - last >= LOWEST_STOREY_M:
            count, last = count + 1, height
    return count


def sways(layout: Layout, bars: Sequence[int], limits: Limits) -> Iterator[Measurement]:
    """The building has as many storeys as the column with the most levels of beams or floors."""
    places, contacts, frame = layout.places, layout.contacts, layout.solved.frame
    stacks = layout.chains([bar for bar in bars if frame.bars[bar].role == "column"], rigid=False)
    framed = contacts.any(places.role("beam", "rafter", "chord")[contacts.other], len(places.bar))
    framed |= anchored_nodes(frame)[places.node]
    level = places.centre[:, 2]
    bases = [min(stack.places, key=level.__getitem__) for stack in stacks]
    counts = [
        _storeys(level[stack.places][framed[stack.places]] - level[base])
        for stack, base in zip(stacks, bases, strict=True)
    ]
    ratio = limits.sway_low if max(counts, default=0) <= LOW_BUILDING_STOREYS else limits.sway_tall
    for stack, base in zip(stacks, bases, strict=True):
        for bar in stack.bars:
            head = max(places.first[bar], places.first[bar + 1] - 1, key=level.__getitem__)
            if (height := float(level[head] - level[base])) >= LOWEST_COLUMN_M:
                station, ends = places.before[head : head + 1], (int(places.before[base]),) * 2
                yield Measurement("sway", "of the head", [bar], station, height, ratio, ends)
