"""From the members' solids to nodes, bars and supports."""

from dataclasses import dataclass

import numpy as np

from analysis.derivation.bars import Layout, lay_out
from analysis.derivation.contacts import find_contacts
from analysis.derivation.fittings import bridged, fittings_of
from analysis.derivation.floors import FLOOR_ZONE
from analysis.derivation.junctions import Junction, Junctions, Place
from analysis.derivation.loose import is_partial, standing_sticks
from analysis.derivation.prisms import find_touches, prisms_of
from analysis.derivation.proximity import Pairs
from analysis.derivation.riders import join_riders
from analysis.derivation.seats import Seat, infer_seats
from analysis.derivation.settings import FrameSettings
from analysis.derivation.stacking import Stacking, stack_prisms
from analysis.derivation.sticks import Sticks
from analysis.derivation.supports import GivenSupport, combined, given_supports
from analysis.model.arrays import Bools, Ints
from analysis.model.building import Building
from analysis.model.frame import PINNED, RIGID, Frame, Support


@dataclass(frozen=True, eq=False)
class Skeleton:
    """The frame before it has roles and joints, with how it came about.

    `keep` marks the sticks that became bars, `partial` tells part of a building from a whole one, and `seated` names
    the bar that each supported node holds. `reached` are the rows of the pairs that were joined across a gap.
    """

    frame: Frame
    layout: Layout
    junctions: Junctions
    stacking: Stacking
    keep: Bools
    partial: bool
    seats: dict[Junction, Seat]
    seated: dict[int, int]
    reached: Ints


def build_skeleton(building: Building, sticks: Sticks, pairs: Pairs, settings: FrameSettings) -> Skeleton:
    """Join the members, stand them on their supports, and leave out those that have no path to the ground."""
    prisms = prisms_of(building, settings.ignore)
    stacking = stack_prisms(sticks, prisms, find_touches(sticks, prisms))
    junctions = Junctions(sticks)
    floors = np.sort([(prism.top + prism.bottom) / 2 for prism in prisms if prism.kind == "slab"])
    contacts = find_contacts(sticks, pairs, bridged(sticks, pairs, fittings_of(building)), floors)
    junctions.join_pairs(pairs, contacts.rows)
    join_riders(junctions, pairs)
    given = given_supports(sticks, settings.supports, lambda stick: _is_stacked(junctions, stick))
    seats, springs = _place_supports(junctions, infer_seats(junctions, stacking), given)

    vouched = {element for rule in settings.supports for element in rule.elements}
    vouched |= {element for rule in settings.joints if rule.stiffness for element in rule.elements}
    keep = standing_sticks(junctions, _seated(seats), vouched)
    if not keep.all():
        junctions.join_pairs(pairs, contacts.spare[~keep[pairs.a[contacts.spare]]])
        seats, springs = _place_supports(junctions, list(seats.values()), given)
        keep = standing_sticks(junctions, _seated(seats), vouched)
    if partial := is_partial(junctions, ~keep):
        keep = standing_sticks(junctions, _seated(seats), vouched, partial=True)
    seats = {junction: seat for junction, seat in seats.items() if keep[seat.place.stick]}
    layout = lay_out(junctions, keep, {*seats, *_floor_junctions(junctions, stacking)})
    supports = tuple(_support(sticks, stacking, layout.node_of[j], seat, springs.get(j)) for j, seat in seats.items())
    seated = {layout.node_of[junction]: layout.bar_of[seat.place.stick] for junction, seat in seats.items()}
    frame = Frame(layout.nodes, layout.bars, supports)
    return Skeleton(frame, layout, junctions, stacking, keep, partial, seats, seated, contacts.reached)


def _seated(seats: dict[Junction, Seat]) -> dict[Junction, int]:
    return {junction: seat.place.stick for junction, seat in seats.items()}


def _is_stacked(junctions: Junctions, stick: int) -> bool:
    junction = junctions.find(junctions.foot(stick))
    on_frame = junctions.column_under(junction, stick) or bool(junctions.passing(junction, stick))
    return bool(junctions.sticks.upright[stick]) and on_frame


def _place_supports(
    junctions: Junctions, inferred: list[Seat], given: list[GivenSupport]
) -> tuple[dict[Junction, Seat], dict[Junction, GivenSupport]]:
    """One support for each junction. A member that the project file holds up loses those that were inferred."""
    sticks = junctions.sticks
    replaced = {int(sticks.element[support.stick]) for support in given if support.bears}
    under = {seat.place: seat.on for seat in inferred}
    springs: dict[Junction, GivenSupport] = {}
    seats: dict[Junction, Seat] = {}
    for support in given:
        place = junctions.end(support.stick, support.end)
        junction = _seat_at(junctions, place)
        springs[junction] = combined(springs[junction], support) if junction in springs else support
        if springs[junction] is support:
            seats[junction] = Seat(place, "project", under.get(place))
    for seat in inferred:
        if seat.source != "project" and sticks.element[seat.place.stick] not in replaced:
            seats.setdefault(_seat_at(junctions, seat.place), seat)
    return seats, springs


def _seat_at(junctions: Junctions, place: Place) -> Junction:
    """A column's support is at its very foot, wherever the braces point."""
    junction = junctions.at(place)
    sticks = junctions.sticks
    if sticks.upright[place.stick] and place.end == sticks.foot[place.stick]:
        junction.point = sticks.point(place.stick, place.at)
    return junction


def _floor_junctions(junctions: Junctions, stacking: Stacking) -> list[Junction]:
    """Give a column that runs through a flat slab a node there, for the floor to hold."""
    length = junctions.sticks.length
    columns = [column for rest in stacking.rests if not rest.wall and not rest.grounded for column in rest.columns]
    inner = [(stick, at) for stick, at in columns if FLOOR_ZONE < at < length[stick] - FLOOR_ZONE]
    return [junctions.at(Place(stick, at, radius=FLOOR_ZONE)) for stick, at in inner]


def _support(sticks: Sticks, stacking: Stacking, node: int, seat: Seat, given: GivenSupport | None) -> Support:
    """Concrete columns are cast or socketed into what they stand on; all else is taken as pinned."""
    on = None if seat.on is None else stacking.prisms[seat.on].element
    if given is not None:
        return Support(node, given.springs, given.axes, "project", on)
    stick = seat.place.stick
    springs = RIGID if sticks.upright[stick] and sticks.concrete[stick] else PINNED
    return Support(node, springs, sticks.axes[stick], seat.source, on)
