"""Which cold-formed members are held all along one flange, and so bend about the axis parallel to it; 10.1.1."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from analysis.frame.families import SLAB_CARRIERS
from analysis.model.frame import Bar, Frame
from analysis.model.loads import Actions
from analysis.model.section import Section
from verification.en1993.part1_3.layout import folded
from verification.en1993.settings import SteelSettings
from verification.en1993.spans import Span

HELD_SHARE = 0.9
"""Sheeting holds a member all along if it covers this share of it, which leaves room for bare ends. Judgement."""
FLANGE_LEVEL = 0.8
"""A restraint acts on a flange from this share of the way to its face. Judgement."""


def _covered(stretches: Iterable[tuple[float, float]]) -> float:
    total, reached = 0.0, -math.inf
    for start, end in sorted(stretches):
        total, reached = total + max(end - max(start, reached), 0), max(reached, end)
    return total


def may_be_held(bar: Bar) -> bool:
    in_bending = bar.material.kind == "steel" and bar.role in (*SLAB_CARRIERS, "rail")
    return in_bending and all(folded(section) for _, section in bar.line.profile)


@lru_cache(1024)
def _without_skew(section: Section) -> Section:
    return replace(section, Iyz=0.0)


def with_held_purlins(frame: Frame, actions: Actions, settings: SteelSettings) -> Frame:
    """A Z that is held sideways cannot deflect along its principal axes, so it is analysed as if y and z were those."""
    sheeted: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for each in actions.sheeting:
        if each.holds and each.level is not None:
            sheeted[each.bar].append((each.start, each.end))

    def held(index: int, bar: Bar) -> Bar:
        if not bar.line.section.Iyz or not may_be_held(bar):
            return bar
        given = (r for r in settings.of(bar.element).restraints if not r.at and not r.spacing)
        if not any(given) and _covered(sheeted[index]) < HELD_SHARE * bar.line.length:
            return bar
        profile = tuple((at, _without_skew(section)) for at, section in bar.line.profile)
        return replace(bar, line=replace(bar.line, profile=profile))

    bars = tuple(held(index, bar) for index, bar in enumerate(frame.bars))
    return frame if bars == frame.bars else replace(frame, bars=bars)


def held_flanges(frame: Frame, span: Span) -> tuple[float, ...]:
    """The sides on which a C, Z, sigma or channel is held rigidly all along, in the span's axes: 1 is the top."""
    bars, segment = [frame.bars[bar] for bar in span.bars], span.segment
    if not all(may_be_held(bar) and not bar.line.section.Iyz and bar.line.section.shape != "hat" for bar in bars):
        return ()
    rigid = [r for r in segment.restraints if math.isinf(r.shear_stiffness)]

    def covered(side: float) -> float:
        return _covered((r.at, r.until) for r in rigid if r.until and side * (r.lateral_level or 0) >= FLANGE_LEVEL)

    return tuple(side for side in (1.0, -1.0) if covered(side) >= HELD_SHARE * segment.x[-1])
