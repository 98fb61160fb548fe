"""What the rules here cannot decide, and why."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from analysis.model.building import Opening
from analysis.model.frame import Bar
from verification.checks import Check
from verification.en1993.curves import S460

THIN = 0.003
"""An open cold-formed section thinner than this belongs to EN 1993-1-3."""
STEEPEST_TAPER = math.tan(math.radians(10))
SMALL_HOLE, BOLT_HOLE = 0.05, 0.04
"""A hole is passed over up to this share of the web's depth, or in a web that does not buckle up to this size."""
SHEAR_LAG = 0.1
"""Up to this half-width of flange over the span, shear lag costs under 1 % at the ultimate limit state, (3.5)."""


def is_thin_walled(bar: Bar) -> bool:
    section = bar.line.section
    return section.shape in ("zed", "lipped-channel") or (section.shape == "channel" and section.tw < THIN)


def _girder_limits(bar: Bar, span: float) -> Iterator[str]:
    """The limits of EN 1993-1-5 2.3 and 3.1 on a slender web."""
    pairs = [(a, b) for a, b in pairwise(bar.line.profile) if b[0] - a[0] > min(a[1].h, b[1].h) / 2]
    if any(abs(b[1].h - a[1].h) > STEEPEST_TAPER * (b[0] - a[0]) for a, b in pairs):
        yield "Its slender web tapers by more than 10°, beyond the rules of EN 1993-1-5."
    if max(bar.line.section.b, bar.line.section.b2) / 2 > SHEAR_LAG * span and bar.line.section.fabrication == "welded":
        yield "Its flanges are so wide for its span that shear lag matters, and that is not checked."


def gaps_of(bar: Bar, openings: Sequence[Opening], slender: bool, span: float) -> Iterator[str]:
    section = bar.line.section
    if bar.material.strength > S460:
        yield "Steel stronger than S460 needs EN 1993-1-12, which is not covered."
    if slender and section.shape != "rhs":
        yield from _girder_limits(bar, span)
    small = max(SMALL_HOLE * section.h, 0.0 if slender else BOLT_HOLE)
    if any(max(opening.height, opening.length) > small for opening in openings):
        yield "It has large web openings, which are not checked."
    if is_thin_walled(bar):
        yield "It is a thin cold-formed section, and EN 1993-1-3 is not covered."
