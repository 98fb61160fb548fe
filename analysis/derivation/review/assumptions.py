"""Tells the engineer what the derivation guessed, with the lines that override each guess."""

from collections import defaultdict
from collections.abc import Iterator

from analysis.derivation.connectivity.bars import eccentricity
from analysis.derivation.releases.stiffening import Stiffened, Tier
from analysis.derivation.settings import FrameSettings
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.tolerances import GROUND_RANGE_M
from analysis.frame.families import AXIAL
from analysis.frame.geometry import LEVEL_MAX_DEG, sin_deg
from analysis.model.building import Building
from analysis.model.frame import Frame, Joint
from analysis.model.notes import Assumption, Finding, Note
from analysis.offered_lines import assumption

NOTED_SHIFT_M = 0.025
"""By judgement: a brace that misses its node by less is centred without a note."""

SUPPORTED_ON = {
    "footing": "on their footings",
    "pile": "on piles",
    "wall": "on walls",
    "slab": "on slabs",
    "assumed": "on ground that is not modelled",
}
STIFFENED = {
    Tier.CONTINUITY: "These beams are taken as continuous with each other, since hinges would let them drop.",
    Tier.KNEE: "These beams are taken as rigidly joined to their columns: with pins they or the frame would fall.",
    Tier.BASE: "The bases of these columns are taken as fixed, since nothing else would keep them upright.",
    Tier.MAIN: "These members are taken as rigidly joined where a hinge would let them swing.",
    Tier.SECONDARY: "These secondary members are taken as rigidly held where a hinge would let them swing.",
}


def support_assumptions(building: Building, skeleton: Skeleton, stiffened: Stiffened) -> Iterator[Note]:
    """One for each kind of support that was inferred."""
    frame, members = stiffened.frame, skeleton.junctions.members
    fixed_later = {joint.support for joint in stiffened.joints.get(Tier.BASE, ())}
    groups: dict[tuple[str, bool, bool], list[int]] = defaultdict(list)
    raised = []
    for index, site in enumerate(skeleton.sites.values()):
        member, support = site.place.member, frame.supports[index]
        if site.source == "assumed" and frame.nodes[support.node, 2] > skeleton.stacking.ground + GROUND_RANGE_M:
            raised.append(member)
        if site.source != "project":
            fixed = support.springs[4] > 0 or index in fixed_later
            groups[site.source, bool(members.upright[member]), fixed].append(int(members.element[member]))
    for (source, column, fixed), elements in sorted(groups.items()):
        what, how = "columns" if column else "members", "fixed" if fixed else "pinned"
        message = f"These {what} are taken as {how} {SUPPORTED_ON[source]}."
        lines = f'at = "{"foot" if column else "ends"}"\ntype = "{"pinned" if fixed else "fixed"}"'
        yield assumption(building, message, "support", elements, lines)
    if raised:
        message = "These columns start high up with nothing under them. They were taken to stand on higher ground."
        yield Finding("raised-foot", "warning", message, members.elements(raised))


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
        if tier != Tier.BASE:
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
    level = (bar for bar in frame.bars if abs(bar.line.axes[0, 2]) < sin_deg(LEVEL_MAX_DEG) and not bar.tension_only)
    if struts := [bar.element for bar in level if bar.role == "brace" and bar.element not in settings.roles]:
        message = "These thin level members are taken as struts of the bracing, which carry no roof or floor."
        yield assumption(building, message, "member", struts, 'role = "beam"')
    if moved := [b.element for b in frame.bars if b.role in AXIAL and eccentricity(b, frame.nodes) > NOTED_SHIFT_M]:
        message = "These braces and web members miss their nodes, and are taken as centred on them."
        yield assumption(building, message, "member", moved, 'role = "beam"')
