"""The ledges of a slim-floor beam: where its bottom flange reaches beyond all above it, to carry floor units."""

from functools import lru_cache
from typing import NamedTuple

from analysis.model.section import Section
from analysis.sections.shapes import REMEMBERED

NARROWEST_LEDGE_M, DEEPEST_BEAM_M = 0.06, 0.65
"""By judgement: no unit has its bearing and a clearance on less, and no floor is deep enough to hold a deeper beam."""


class LedgePlate(NamedTuple):
    """A cantilever `t` thick. All of a ledge's distances run from the centroid towards its side."""

    root: float
    tip: float
    t: float


class SteelLedge(NamedTuple):
    """It is clear from `face` to the tip of its `outer` plate. That may hang from the toe of an `inner` one."""

    face: float
    outer: LedgePlate
    inner: LedgePlate | None = None


@lru_cache(REMEMBERED)
def ledge(s: Section, side: int) -> SteelLedge | None:
    """On the `side` (±1) of the y axis."""
    if s.shape not in ("I", "box") or s.h > DEEPEST_BEAM_M or s.haunch:
        return None
    face, plates = s.b / 2, [LedgePlate(s.tw / 2, s.b2 / 2, s.tf2)]
    if s.plates:
        above = (plate for plate in s.plates if plate.place != "bottom")
        face = max(max(side * p.start[0], side * p.end[0]) + p.t / 2 * (p.place == "web") for p in above)
        below = (plate for plate in s.plates if plate.place == "bottom" and plate.outstand)
        plates = [LedgePlate(side * plate.start[0], side * plate.end[0], plate.t) for plate in below]
        plates = sorted((plate for plate in plates if plate.tip > plate.root), key=lambda plate: -plate.tip)
    if not plates or plates[0].tip - face < NARROWEST_LEDGE_M:
        return None
    if len(plates) == 1:
        return SteelLedge(face, plates[0])
    return SteelLedge(face, plates[0]._replace(root=plates[1].tip), plates[1])
