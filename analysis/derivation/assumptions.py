"""Tells the engineer what the derivation guessed, with the lines that override each guess."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from analysis.derivation.bars import eccentricity
from analysis.derivation.joints import AXIAL
from analysis.derivation.settings import FrameSettings
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.stacking import GROUND_RANGE
from analysis.derivation.sticks import LEVEL
from analysis.derivation.stiffening import Stiffened, Tier
from analysis.model.building import Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Assumption, Finding, Note

NAMES = 4
GLOBAL_IDS = 8
"""A selection lists at most this many names, or failing that this many GlobalIds."""
NOTED_SHIFT = 0.025
PLAIN_NAME = re.compile(r"[\w][\w .:/*-]*")

SEATS = {
    "footing": "on their footings",
    "pile": "on piles",
    "wall": "on walls",
    "slab": "on slabs",
    "assumed": "on ground that is not modelled",
}
STIFFENED = {
    Tier.CONTINUITY: "These beams are taken as continuous with each other, since hinges would let them drop.",
    Tier.KNEE: "These beams are taken as rigidly joined to their columns: with pins they or the frame would fall.",
    Tier.FOOT: "The feet of these columns are taken as fixed, since nothing else would keep them upright.",
    Tier.MAIN: "These members are taken as rigidly joined where a hinge would let them swing.",
    Tier.LIGHT: "These light members and seats are taken as rigidly held where a hinge would let them swing.",
}


def selection(building: Building, elements: Iterable[int]) -> str:
    """A line that selects these elements: by class or by name if that gives just them, else by GlobalId."""
    chosen = [building.elements[element] for element in elements]
    classes = sorted({element.ifc_class for element in chosen})
    names = sorted({(element.ifc_class, element.name) for element in chosen})
    plain = len(names) <= NAMES and all(PLAIN_NAME.fullmatch(name) for _, name in names)
    if len(chosen) == sum(element.ifc_class in classes for element in building.elements):
        return f'select = "{", ".join(classes)}"'
    if plain and len(chosen) == sum((element.ifc_class, element.name) in names for element in building.elements):
        query = " + ".join(f'{ifc_class}, Name="{name}"' for ifc_class, name in names)
        return f"select = '{query}'"
    more = f"  # and {len(chosen) - GLOBAL_IDS} more" if len(chosen) > GLOBAL_IDS else ""
    return f"select = {json.dumps(', '.join(element.global_id for element in chosen[:GLOBAL_IDS]))}{more}"


def assumption(building: Building, message: str, table: str, elements: Iterable[int], lines: str) -> Assumption:
    """A guess about these elements, which `lines` in a `table` that selects them would override."""
    elements = tuple(sorted(set(elements)))
    return Assumption(message, f"[[{table}]]\n{selection(building, elements)}\n{lines}", elements)


def support_assumptions(building: Building, skeleton: Skeleton, stiffened: Stiffened) -> Iterator[Note]:
    """One for each kind of support that was inferred."""
    frame, sticks = stiffened.frame, skeleton.junctions.sticks
    fixed_later = {joint.support for joint in stiffened.joints.get(Tier.FOOT, ())}
    groups: dict[tuple[str, bool, bool], list[int]] = defaultdict(list)
    raised = []
    for index, seat in enumerate(skeleton.seats.values()):
        stick, support = seat.place.stick, frame.supports[index]
        if seat.source == "assumed" and frame.nodes[support.node, 2] > skeleton.stacking.ground + GROUND_RANGE:
            raised.append(stick)
        if seat.source != "project":
            fixed = support.springs[4] > 0 or index in fixed_later
            groups[seat.source, bool(sticks.upright[stick]), fixed].append(int(sticks.element[stick]))
    for (source, column, fixed), elements in sorted(groups.items()):
        message = (
            f"These {'columns' if column else 'members'} are taken as {'fixed' if fixed else 'pinned'} {SEATS[source]}."
        )
        lines = f'at = "{"foot" if column else "ends"}"\ntype = "{"pinned" if fixed else "fixed"}"'
        yield assumption(building, message, "support", elements, lines)
    if raised:
        message = "These columns start high up with nothing under them. They were taken to stand on higher ground."
        yield Finding("raised-foot", "warning", message, sticks.elements(raised))


def joint_assumptions(building: Building, stiffened: Stiffened) -> Iterator[Assumption]:
    """One for each reason for which a joint is pinned or rigid."""
    frame = stiffened.frame
    later = {(j.bar, j.attachment) for joints in stiffened.joints.values() for j in joints if j.support is None}
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for joint in frame.joints:
        if joint.source == "assumed" and joint.support is None and (joint.bar, joint.attachment) not in later:
            groups[_reason(frame, joint), "rigid" if joint.kind == "pinned" else "pinned"].append(
                frame.bars[joint.bar].element
            )
    for (message, other), elements in sorted(groups.items()):
        yield assumption(building, message, "joint", elements, f'type = "{other}"')
    for tier, joints in sorted(stiffened.joints.items()):
        if tier != Tier.FOOT:
            elements = [frame.bars[joint.bar].element for joint in joints]
            yield assumption(building, STIFFENED[tier], "joint", elements, 'type = "pinned"')


def _reason(frame: Frame, joint: Joint) -> str:
    bar, host = frame.bars[joint.bar], frame.bars[joint.to[0]]
    if joint.kind == "pinned":
        group = {"brace": "Braces, ties and web members", "purlin": "Purlins and rails"}
        kind = {"tie": "brace", "web": "brace", "rail": "purlin"}.get(bar.role, bar.role)
        return f"{group.get(kind, 'Beams and posts')} are taken as pinned to what carries them."
    if bar.material.kind == host.material.kind == "concrete":
        return "Concrete members are taken as cast together, and so rigidly joined."
    if host.role == "column" and bar.role != "column":
        return "Brackets, and the knees of pitched or haunched frames, are taken as rigid."
    return "Splices and ridges are taken as rigid."


def axial_assumptions(building: Building, frame: Frame, settings: FrameSettings) -> Iterator[Assumption]:
    """What is assumed of the braces, ties and web members of a frame in which they are not yet centred."""
    if slack := [bar.element for bar in frame.bars if bar.tension_only and bar.element not in settings.tension_only]:
        message = "Slender rods, flats and crossed diagonals are taken to carry tension only."
        yield assumption(building, message, "member", slack, "tension_only = false")
    level = (bar for bar in frame.bars if abs(bar.line.axes[0, 2]) < LEVEL and not bar.tension_only)
    if struts := [bar.element for bar in level if bar.role == "brace" and bar.element not in settings.roles]:
        message = "These thin level members are taken as struts of the bracing, which carry no roof or floor."
        yield assumption(building, message, "member", struts, 'role = "beam"')
    if moved := [b.element for b in frame.bars if b.role in AXIAL and eccentricity(b, frame.nodes) > NOTED_SHIFT]:
        message = "These braces and web members miss their nodes, and are taken as centred on them."
        yield assumption(building, message, "member", moved, 'role = "beam"')
