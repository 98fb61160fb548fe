"""Where the members meet the ground: on footings, walls and slabs, by assumption, or as the project file says."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.derivation.feet import assumed_feet, ground_beams
from analysis.derivation.junctions import Junction, Junctions, Place
from analysis.derivation.prisms import BEDDING, GROUT, Prism, Touch
from analysis.derivation.stacking import GROUND_RANGE, Stacking
from analysis.derivation.sticks import LEVEL
from analysis.model.frame import SupportSource

SEAT_SPACING = 1.5
"""Between the supports of a beam that lies along a wall or a footing."""
SHORT_SEAT = 1.2
PAD_LENGTH = 2.4
"""A bearing on a wall, or on a footing, that is shorter than this is one support."""
WALL_OVERLAP = 0.03
SPAN_DEPTHS = 25
"""A beam between columns spans freely over a wall under it, unless it is longer than this many depths."""


@dataclass(frozen=True)
class Seat:
    """A support at a place on a stick. `on` is a prism's index; one that is not `firm` leaves its load unfollowed."""

    place: Place
    source: SupportSource
    on: int | None = None
    firm: bool = True


def infer_seats(junctions: Junctions, stacking: Stacking) -> list[Seat]:
    """The supports that the model shows or implies, columns first."""
    sticks = junctions.sticks
    touches = [touch for touch in stacking.touches if stacking.prisms[touch.prism].load_bearing]
    touches.sort(key=lambda touch: _preference(stacking, touch.prism))
    feet: dict[int, Seat] = {}
    for touch in touches:
        if sticks.upright[touch.stick] and touch.stick not in feet and _stands_on(junctions, stacking, touch):
            feet[touch.stick] = _seat(junctions.foot(touch.stick), stacking, touch)
    footed = {junctions.find(seat.place): seat.on for seat in feet.values()}
    level = [touch for touch in touches if not sticks.upright[touch.stick] and _can_bear(junctions, stacking, touch)]
    lying = [seat for touch in level for seat in _beam_seats(junctions, stacking, touch, footed)]
    seated = {seat.place.stick for seat in lying} | set(feet)
    assumed = assumed_feet(junctions, stacking, seated, on_footings=bool(feet))
    bedded = [place for stick in ground_beams(junctions, stacking, seated) for place in _row(junctions, stick)]
    on_soil = [*map(junctions.foot, assumed), *bedded]
    return [*feet.values(), *(Seat(place, "assumed") for place in on_soil), *lying]


def _preference(stacking: Stacking, index: int) -> tuple[bool, bool, float]:
    """What is firm first, a footing before a slab or a wall, and a pile cap before its pile."""
    prism = stacking.prisms[index]
    return not stacking.firm[index], prism.panel is not None, -round(prism.top, 2)


def _seat(place: Place, stacking: Stacking, touch: Touch) -> Seat:
    return Seat(place, stacking.prisms[touch.prism].kind, touch.prism, stacking.firm[touch.prism])


def _stands_on(junctions: Junctions, stacking: Stacking, touch: Touch) -> bool:
    """Whether an upright stick has its foot on or in this prism, and on nothing of the frame."""
    sticks, prism = junctions.sticks, stacking.prisms[touch.prism]
    foot = junctions.foot(touch.stick)
    junction = junctions.find(foot)
    low, high = np.sort(sticks.ends[touch.stick, :, 2])
    if sticks.bent[touch.stick, foot.end] or junctions.column_under(junction, touch.stick):
        return False
    if prism.panel is None:
        return bool(high > prism.top + BEDDING and low > prism.bottom - GROUND_RANGE)
    if not touch.start - GROUT <= foot.at <= touch.end + GROUT:
        return False
    if prism.kind == "wall" and (abs(touch.offset) > prism.thickness / 2 + WALL_OVERLAP or low < prism.bottom + GROUT):
        return False
    return junction is None or (stacking.firm[touch.prism] and not junctions.passing(junction, touch.stick))


def _beam_seats(
    junctions: Junctions, stacking: Stacking, touch: Touch, footed: dict[Junction | None, int | None]
) -> Iterator[Seat]:
    """A beam that ends at a column is carried by it, and gets no support of its own on the column's pad."""
    sticks, stick, prism = junctions.sticks, touch.stick, stacking.prisms[touch.prism]
    places = _seat_places(junctions, prism, touch)
    on_pad = prism.panel is None and touch.end - touch.start < PAD_LENGTH
    if on_pad and any(j is not None and footed.get(j) == touch.prism for j in junctions.on[stick]):
        return
    for place in places:
        junction = junctions.find(place)
        carried = junctions.column_under(junction, stick) or (place.end >= 0 and junctions.passing(junction, stick))
        slanting = place.end < 0 and (sticks.rod[stick] or sticks.rise[stick] > math.sqrt(0.5))
        needed = stacking.firm[touch.prism] or not _is_framed(junctions, stick, place.end)
        if needed and not carried and not slanting:
            yield _seat(place, stacking, touch)


def _can_bear(junctions: Junctions, stacking: Stacking, touch: Touch) -> bool:
    """Whether the prism lies under the stick or round it, rather than beside or above it."""
    sticks, stick, prism = junctions.sticks, touch.stick, stacking.prisms[touch.prism]
    framed = _is_framed(junctions, stick, -1)
    if stick in stacking.rests[touch.prism].beams:
        return False
    if prism.kind == "slab":
        adrift = not junctions.on[stick] and not stacking.firm[touch.prism]
        return touch.offset > (0.0 if touch.across > LEVEL else prism.thickness / 2) and not framed and not adrift
    if prism.kind != "wall":
        return touch.offset > -prism.thickness / 2
    if sticks.point(stick, (touch.start + touch.end) / 2)[2] < prism.bottom + BEDDING:
        return False
    if touch.across > LEVEL:
        return True
    in_line = abs(touch.offset) < prism.thickness / 2 + sticks.half[stick, 0] - WALL_OVERLAP
    return bool(in_line and (not framed or sticks.length[stick] > SPAN_DEPTHS * sticks.depth[stick]))


def _is_framed(junctions: Junctions, stick: int, end: int) -> bool:
    """Whether other members carry this end; for a place between the ends, whether they carry the stick twice."""
    carried = [j for j in junctions.on[stick] if junctions.column_under(j, stick) or junctions.passing(j, stick)]
    return len(carried) >= 2 or (end >= 0 and any(junction.places[stick].end == end for junction in carried))


def _seat_places(junctions: Junctions, prism: Prism, touch: Touch) -> list[Place]:
    """One place in the middle of a short bearing, or a row of them along a long one."""
    sticks, stick = junctions.sticks, touch.stick
    length = float(sticks.length[stick])
    start, end = (min(max(at, 0.0), length) for at in (touch.start, touch.end))
    margin = float(sticks.half[stick].max()) + BEDDING
    short = end - start <= (SHORT_SEAT if prism.kind == "wall" else PAD_LENGTH) + margin
    if short and not (start <= 0 and end >= length):
        middle = (start + end) / 2
        at_end = 0 if start <= 0 else 1 if end >= length else -1
        return [Place(stick, middle, at_end if min(middle, length - middle) < 0.4 * length else -1, margin)]
    return _row(junctions, stick, start + margin * (start > 0), end - margin * (end < length), margin)


def _row(
    junctions: Junctions, stick: int, start: float = 0.0, end: float = math.inf, radius: float = 0.0
) -> list[Place]:
    length = float(junctions.sticks.length[stick])
    end = min(end, length)
    row = np.linspace(start, end, math.ceil((end - start) / SEAT_SPACING) + 1).tolist()
    return [Place(stick, at, 0 if at <= 0 else 1 if at >= length else -1, radius) for at in row]
