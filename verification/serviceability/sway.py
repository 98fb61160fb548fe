"""Sway of columns: how far each one's head moves from the base of its stack, against its height above that base."""

from collections.abc import Iterator, Sequence

from analysis.frame.families import GIRDERS
from verification.restraints import FrameRestraints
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


def sways(restraints: FrameRestraints, bars: Sequence[int], limits: Limits) -> Iterator[Measurement]:
    """The building has as many storeys as the column with the most levels of beams or floors."""
    attached, contacts, frame = restraints.attached, restraints.contacts, restraints.solved.frame
    stacks = restraints.chains([bar for bar in bars if frame.bars[bar].role == "column"], rigid=False)
    framed = contacts.any(attached.role(*GIRDERS)[contacts.other], len(attached.bar))
    framed |= restraints.solved.graph.anchored[attached.node]
    level = attached.centre[:, 2]
    bases = [min(stack.rows, key=level.__getitem__) for stack in stacks]
    floors = (level[stack.rows][framed[stack.rows]] - level[base] for stack, base in zip(stacks, bases, strict=True))
    ratio = limits.sway_low if max(map(_storeys, floors), default=0) <= LOW_BUILDING_STOREYS else limits.sway_tall
    for stack, base in zip(stacks, bases, strict=True):
        for bar in stack.bars:
            head = max(attached.first[bar], attached.first[bar + 1] - 1, key=level.__getitem__)
            if (height := float(level[head] - level[base])) >= LOWEST_COLUMN_M:
                station, ends = attached.before[head : head + 1], (int(attached.before[base]),) * 2
                yield Measurement("sway", "of the head", [bar], station, height, ratio, ends)
