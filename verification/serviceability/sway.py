"""Sway of columns: how far each one's head moves from the foot of its stack, against its height above that foot."""

from collections.abc import Iterator, Sequence

import numpy as np

from verification.layout import Layout
from verification.layout.places import anchored_nodes
from verification.serviceability.deflection import Gauge
from verification.serviceability.limits import Limits

STOREY = 2.2
"""Levels closer than this, in metres, are one floor."""
LOW_BUILDING = 2
SHORTEST_STACK = 1.5


def _storeys(heights: Sequence[float]) -> int:
    count, last = 0, 0.0
    for height in sorted(heights):
        if height - last >= STOREY:
            count, last = count + 1, height
    return count


def sway_gauges(layout: Layout, bars: Sequence[int], limits: Limits) -> Iterator[Gauge]:
    """The building has as many storeys as the column with the most levels of beams or floors."""
    places, contacts, frame = layout.places, layout.contacts, layout.solved.frame
    stacks = layout.chains([bar for bar in bars if frame.bars[bar].role == "column"], rigid=False)
    framed = contacts.any(places.role("beam", "rafter", "chord")[contacts.other], len(places.bar))
    framed |= anchored_nodes(frame)[places.node]
    level = places.centre[:, 2]
    feet = [min(stack.places, key=level.__getitem__) for stack in stacks]
    counts = [
        _storeys(level[stack.places][framed[stack.places]] - level[foot])
        for stack, foot in zip(stacks, feet, strict=True)
    ]
    ratio = limits.sway_low if max(counts, default=0) <= LOW_BUILDING else limits.sway_tall
    for stack, foot in zip(stacks, feet, strict=True):
        for bar in stack.bars:
            head = max(places.first[bar], places.first[bar + 1] - 1, key=level.__getitem__)
            if (height := float(level[head] - level[foot])) >= SHORTEST_STACK:
                station, base = places.before[head : head + 1], (int(places.before[foot]),) * 2
                yield Gauge("sway", "of the head", station, np.zeros(1), base, None, height, ratio, bars=(bar,))
