"""Sections between two others."""

from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache

from analysis.model.building import Segment
from analysis.model.section import Section
from analysis.sections.shapes import REMEMBERED, Plates, rebuilt

AT_END_SHARE = 1e-6
"""A point this close to the end of a taper lies there, but for round-off."""


@lru_cache(REMEMBERED)
def haunched(section: Section, depth: float) -> Section:
    """The same I section, of which this `depth` is a haunch beyond a flange that runs on."""
    return replace(section, haunch=depth) if depth else section


def between(a: Section, b: Section, share: float) -> Section:
    """The section `share` of the way from `a` to `b`. Where the shapes differ, it is the lighter of the two."""
    if a is b or share <= AT_END_SHARE:
        return a
    if share >= 1 - AT_END_SHARE:
        return b
    plates = Plates(*(round(getattr(a, n) * (1 - share) + getattr(b, n) * share, 5) for n in Plates._fields))
    fabrication = a.fabrication if a.fabrication == b.fabrication else "welded"
    found = rebuilt(a.shape, plates, fabrication) if a.shape == b.shape and not a.plates + b.plates else None
    if found is None:
        return min(a, b, key=lambda section: section.A)
    return haunched(found, round(a.haunch * (1 - share) + b.haunch * share, 5))


def section_at(segment: Segment, x: float) -> Section:
    """The section at the distance `x` from the segment's start."""
    after = bisect_right(segment.profile, x, key=lambda pair: pair[0])
    if after in (0, len(segment.profile)):
        return segment.profile[max(after - 1, 0)][1]
    (start, a), (end, b) = segment.profile[after - 1 : after + 1]
    return between(a, b, (x - start) / (end - start))
