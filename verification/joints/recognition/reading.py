"""Tells a joint's kind from its parts."""

from dataclasses import replace

from analysis.model.frame import Joint
from verification.joints.connection import Reading
from verification.joints.recognition.base_plates import read_base_plate
from verification.joints.recognition.bodies import Body
from verification.joints.recognition.end_plates import read_end_plate
from verification.joints.recognition.laps import is_lap, read_lap
from verification.joints.recognition.places import Places
from verification.joints.recognition.site import NotCovered, Site
from verification.joints.recognition.welded import read_welded


def read_joint(site: Site, joint: Joint, places: Places) -> Reading:
    """By the plate on either member's end, else by bolts through the member, else as welded."""
    cap = site.cap_of(site.piece) if places.is_end(site.end) else None
    under = site.frame.bars[joint.to[0]] if joint.to else None
    if cap and joint.support is not None:
        return read_base_plate(site, cap, site.frame.supports[joint.support].on)
    if cap and under and under.material.kind == "concrete":
        return read_base_plate(site, cap, under.element)
    if cap and site.contacts.through(cap, site.bolts):
        return read_end_plate(site, cap)
    if reading := _from_the_carrier(site, joint, places):
        return reading
    if is_lap(site):
        return read_lap(site)
    if cap or site.bolts or not places.is_end(site.end):
        raise NotCovered("it is of none of the kinds that are covered")
    return read_welded(site)


def _from_the_carrier(site: Site, joint: Joint, places: Places) -> Reading | None:
    """Where the member that carries this one has the end plate, as a column has under a beam."""
    contacts = site.contacts
    own: list[Body] = [site.piece]
    own += [flat for flat in site.flats if site.piece in contacts.welded[flat] and not contacts.capped[flat]]
    for piece, end in site.partners.items():
        cap = site.cap_of(piece) if end[0] in joint.to and places.is_end(end) else None
        if cap and any(contacts.through(body, contacts.through(cap, site.bolts)) for body in own):
            other_way = replace(site, end=end, point=places.point(end), piece=piece, partners={site.piece: site.end})
            return read_end_plate(other_way, cap)
    return None
