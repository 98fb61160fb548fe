"""Reports the parts of surfaces whose load reaches no member."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.bars import Bars
from analysis.actions.surfaces.cells import LONGEST_OVERHANG, LONGEST_SPAN, Cells
from analysis.actions.surfaces.planar import united, without
from analysis.model.notes import Finding, Gap, Note

NEGLIGIBLE_AREA = 1.0
NEGLIGIBLE_SHARE = 0.01
SMALL_AREA = 5.0
"""A smaller part is reported, but holds back no verdict."""
BESIDE = 2 * LONGEST_OVERHANG
"""Members within this of such a part may be meant to carry it."""


def unreached(what: str, surfaces: Iterable[tuple[BaseGeometry, Cells, frozenset[int]]], bars: Bars) -> list[Note]:
    """A finding for the surfaces (outline, cells, elements), and a gap for the members beside the parts left out."""
    area = 0.0
    named: set[int] = set()
    beside: set[int] = set()
    for outline, cells, elements in surfaces:
        negligible = max(NEGLIGIBLE_AREA, NEGLIGIBLE_SHARE * outline.area)
        if outline.area - shapely.area(cells.polygon).sum() <= negligible:
            continue
        rest = without(outline, united(cells.polygon))
        area += rest.area
        named |= elements
        if len(cells.carriers) and rest.area > SMALL_AREA:
            near = cells.carriers.target[
                shapely.dwithin(rest, shapely.linestrings(cells.carriers.ends), BESIDE)
            ].ravel()
            beside.update(bars.elements(near[(near >= 0) & (near < len(bars))].astype(np.intp)))
    if not area:
        return []
    message = (
        f"The load on {area:.0f} m² of {what} reaches no member: it would have to span more than {LONGEST_SPAN:g} m or "
        f"overhang more than {LONGEST_OVERHANG:g} m. Model what carries it, or give its load with [[load]]."
    )
    reason = f"Part of the load on the {what} beside it reaches no member, and it may be meant to carry that."
    gaps = [Gap(reason, tuple(sorted(beside)))] if beside else []
    return [Finding("load-not-carried", "warning", message, tuple(sorted(named))), *gaps]
