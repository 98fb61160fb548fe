"""Reports the storeys that nothing braces."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from analysis.derivation.releases.details import WEB_ONLY
from analysis.derivation.releases.stiffening import RULES, Stiffened, Tier, joins_two_columns
from analysis.frame.continuity import joined_groups
from analysis.frame.graph import FrameGraph
from analysis.model.building import Building
from analysis.model.frame import Joint
from analysis.model.notes import Finding, Note, Unverified

STOREYS_NAMED = 4
"""A longer list of storeys would bury the message."""
STOREY_MIN_M = 2.2
"""By judgement: beams this far apart on a column belong to different floors."""


def sway_findings(building: Building, graph: FrameGraph, stiffened: Stiffened) -> Iterator[Note]:
    """Columns that known pins leave free to sway, and those that stand only by an assumption."""
    knees = [joint for joint in stiffened.joints.get(Tier.KNEE, ()) if joins_two_columns(graph, joint.bar)]
    bases = [joint for joint in stiffened.joints.get(Tier.BASE, ()) if len(graph.connected[joint.bar]) > 1]
    unbraced = "No bracing or wall holds {} against sway in some direction. They are assumed to stand by "
    given = any(joint.source == "project" for joint in stiffened.swaying)
    pinned = (
        f"With the pins of the {'project file' if given else 'model'}, nothing keeps {{}} from swaying. "
        "Add bracing, a rigid [[joint]] or a fixed [[support]]."
    )
    for joints, message in (
        (stiffened.swaying, pinned),
        (knees, unbraced + "rigid knees."),
        (bases, unbraced + "fixed bases."),
    ):
        if columns := _columns(graph, joints):
            yield Finding("sway", "warning", message.format(_described(building, columns)), columns)
    if masts := _unlikely_masts(graph, stiffened, bases):
        reason = (
            "Its beams are pinned to it and nothing braces them. Columns of several storeys, and I sections about "
            "their weak axis, are seldom meant as masts: add the bracing, or state the fixed bases in a [[support]]."
        )
        yield Unverified(reason, masts)
    if held := [joint.bar for joint in stiffened.frame.joints if joint.rule == RULES[Tier.PIN]]:
        elements = graph.members.elements(held)
        message = (
            "The modelled joints of these members are pins, which leave them free to swing. They are run as rigid."
        )
        yield Finding("mechanism", "warning", message, elements)
        yield Unverified("It is stable only by moments in joints that are nominally pinned.", elements)


def _unlikely_masts(graph: FrameGraph, stiffened: Stiffened, bases: list[Joint]) -> tuple[int, ...]:
    """The columns on bases that are assumed fixed, if one under modelled pins is of several storeys or bent weakly."""
    frame, stack = stiffened.frame, joined_groups(graph, graph.of_role("column"))
    levels: dict[int, list[float]] = defaultdict(list)
    for joint in (joint for joint in frame.joints if joint.rule == WEB_ONLY):
        levels[stack[joint.to[0]]].append(frame.nodes[frame.bars[joint.bar].attachments[joint.attachment].node, 2])

    def unlikely(base: Joint) -> bool:
        about_z = base.support is not None and frame.supports[base.support].springs[5] > 0
        weakly = about_z and frame.bars[base.bar].line.section.shape == "I"
        return weakly or bool(np.ptp(levels[stack[base.bar]]) >= STOREY_MIN_M)

    if not any(unlikely(base) for base in bases if stack[base.bar] in levels):
        return ()
    return graph.members.elements(np.flatnonzero(np.isin(stack, [stack[base.bar] for base in bases])))


def _columns(graph: FrameGraph, joints: Iterable[Joint]) -> tuple[int, ...]:
    bars = (bar for joint in joints for bar in (joint.bar, *joint.to))
    return graph.members.elements(bar for bar in bars if graph.frame.bars[bar].role == "column")


def _described(building: Building, columns: tuple[int, ...]) -> str:
    found = {building.elements[column].storey for column in columns}
    storeys = [name for name, _ in building.storeys if name in found]
    if not 0 < len(storeys) <= STOREYS_NAMED:
        return "these columns"
    return f"these columns ({', '.join(storeys)})"
