"""Tells a joint's kind from its parts."""

from dataclasses import replace

from analysis.derivation.releases.details import WEB_ONLY
from analysis.model.frame import Joint
from verification.joints.connection import PlacedDetail
from verification.joints.recognition.base_plates import read_base_plate
from verification.joints.recognition.bodies import Body
from verification.joints.recognition.end_plates import read_end_plate
from verification.joints.recognition.laps import is_lap, read_lap
from verification.joints.recognition.locator import JointLocator
from verification.joints.recognition.welded import read_welded
from verification.joints.recognition.zone import JointZone, NotCovered


def read_joint(zone: JointZone, joint: Joint, locator: JointLocator) -> PlacedDetail:
    """By the plate on either member's end, else by bolts through the member, else as welded."""
    cap = zone.cap_of(zone.piece) if locator.is_end(zone.end) else None
    under = zone.frame.bars[joint.to[0]] if joint.to else None
    if cap and joint.support is not None:
        return read_base_plate(zone, cap, zone.frame.supports[joint.support].on)
    if cap and under and under.material.kind == "concrete":
        return read_base_plate(zone, cap, under.element)
    if cap and zone.contacts.through(cap, zone.bolts):
        return read_end_plate(zone, cap)
    if placed := _on_supporting_member(zone, joint, locator):
        return placed
    if is_lap(zone):
        return read_lap(zone)
    if cap or zone.bolts or not locator.is_end(zone.end):
        raise NotCovered("it is of none of the kinds that are covered")
    if joint.rule == WEB_ONLY:
        raise NotCovered("its parts hold only the web, and have no bolts")
    return read_welded(zone)


def _on_supporting_member(zone: JointZone, joint: Joint, locator: JointLocator) -> PlacedDetail | None:
    """Where the member that carries this one has the end plate, as a column has under a beam."""
    contacts = zone.contacts
    own: list[Body] = [zone.piece]
    own += [plate for plate in zone.plates if zone.piece in contacts.welded[plate] and not contacts.capped[plate]]
    for piece, end in zone.adjoining.items():
        cap = zone.cap_of(piece) if end[0] in joint.to and locator.is_end(end) else None
        if cap and any(contacts.through(body, contacts.through(cap, zone.bolts)) for body in own):
            other_way = replace(zone, end=end, point=locator.point(end), piece=piece, adjoining={zone.piece: zone.end})
            return read_end_plate(other_way, cap)
    return None
