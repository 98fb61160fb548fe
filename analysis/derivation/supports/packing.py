"""Bearings by need: a slab or a member that lacks support finds it across a deck or a packing that is left out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.derivation.connectivity.junctions import Junction, Junctions
from analysis.derivation.connectivity.needs import Needs
from analysis.derivation.connectivity.stated import StatedContacts
from analysis.derivation.supports.prisms import Prism, Touch, find_touches
from analysis.derivation.supports.stacking import Stacking
from analysis.derivation.tolerances import BEDDING_M, CLEAT_REACH_M, GROUT_M, NEAR_MISS_M
from analysis.frame.geometry import PARALLEL_MAX_DEG, ROUNDING
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools
from analysis.model.frame import NamedRule

DECK = NamedRule(
    "deck", "These slabs lie clear of the beams under them, and are assumed to bear on them through a deck or packings."
)
PACKING = NamedRule(
    "packing",
    "These members are assumed to bear on packings on the walls or footings under them, or to be anchored to the "
    "walls beside them.",
)


def stated_touches(members: MemberAxes, prisms: tuple[Prism, ...], stated: StatedContacts) -> list[Touch]:
    """The members and prisms that touch, with those that the project file joins and without those that it parts."""
    touches = find_touches(members, prisms)
    if not stated.rules:
        return touches
    named = {element for rule in stated.rules if rule.joined for element in rule.elements | rule.to}
    wanted = [index for index, prism in enumerate(prisms) if prism.element in named]
    touches += [t for t in _near(members, prisms, wanted, touches, NEAR_MISS_M) if _says(members, prisms, stated, t)]
    return [touch for touch in touches if _says(members, prisms, stated, touch) is not False]


def under_bare_slabs(members: MemberAxes, stacking: Stacking, stated: StatedContacts) -> list[Touch]:
    """The members a little below the slabs that rest on no beam, no slab and no ground."""
    prisms = stacking.prisms
    bare = [
        index
        for index, beneath in enumerate(stacking.bearers)
        if prisms[index].kind == "slab" and not (beneath.grounded or beneath.beams or beneath.slabs)
    ]
    return [
        touch
        for touch in _near(members, prisms, bare, stacking.touches, CLEAT_REACH_M)
        if touch.offset < 0 and not members.upright[touch.member] and _says(members, prisms, stated, touch) is None
    ]


def under_loose_members(members: MemberAxes, stacking: Stacking, stated: StatedContacts, loose: Bools) -> list[Touch]:
    """The walls and footings a little below the loose members."""
    prisms = stacking.prisms
    if not loose.any():
        return []
    wanted = [index for index, prism in enumerate(prisms) if prism.kind != "slab" and prism.load_bearing]
    return [
        touch
        for touch in _near(members, prisms, wanted, stacking.touches, CLEAT_REACH_M)
        if loose[touch.member]
        and not members.upright[touch.member]
        and members.point(touch.member, (touch.start + touch.end) / 2)[2] > prisms[touch.prism].bottom
        and _says(members, prisms, stated, touch) is None
    ]


def along_walls(junctions: Junctions, supported: set[Junction], stacking: Stacking) -> list[Touch]:
    """The ledgers on the faces of walls that reach the ground, as if they lay in those walls."""
    members, prisms = junctions.members, stacking.prisms
    beside = [
        touch
        for touch in stacking.touches
        if (wall := prisms[touch.prism]).kind == "wall"
        and wall.load_bearing
        and stacking.firm[touch.prism]
        and touch.angle < PARALLEL_MAX_DEG
        and abs(touch.offset) > wall.thickness / 2
        and touch.end - touch.start > members.length[touch.member] / 2
        and members.level[touch.member]
        and not members.rod[touch.member]
        and wall.bottom + GROUT_M < members.ends[touch.member, :, 2].min() < wall.top
    ]
    if not beside:
        return []
    needs = Needs(junctions, supported)
    return [touch._replace(offset=0.0) for touch in beside if needs.is_ledger(touch.member)]


def _says(members: MemberAxes, prisms: tuple[Prism, ...], stated: StatedContacts, touch: Touch) -> bool | None:
    return stated.says(int(members.element[touch.member]), prisms[touch.prism].element)


def _near(
    members: MemberAxes, prisms: tuple[Prism, ...], wanted: list[int], known: list[Touch], reach: float
) -> Iterator[Touch]:
    """The further contacts with the `wanted` prisms, if each member reached this far above and below itself."""
    if not wanted:
        return
    upwards = np.abs(members.axes[:, 1:, 2])
    grown = (reach - BEDDING_M + ROUNDING) * (upwards.argmax(axis=1)[:, None] == (0, 1)) * ~members.upright[:, None]
    deeper = replace(members, box=members.box + np.stack([-grown, grown], axis=1))
    touching = {(touch.member, touch.prism) for touch in known}
    for touch in find_touches(deeper, tuple(prisms[index] for index in wanted)):
        if (touch.member, wanted[touch.prism]) not in touching:
            yield touch._replace(prism=wanted[touch.prism])
