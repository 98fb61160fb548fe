"""Reports the storeys that nothing braces."""

from collections.abc import Iterable, Iterator

from analysis.derivation.releases.stiffening import Stiffened, Tier
from analysis.frame.graph import FrameGraph
from analysis.model.building import Building
from analysis.model.frame import Joint
from analysis.model.notes import Finding

STOREYS_NAMED = 4
"""A longer list of storeys would bury the message."""


def sway_findings(building: Building, graph: FrameGraph, stiffened: Stiffened) -> Iterator[Finding]:
    """Columns that the project file leaves free to sway, and those that stand only by an assumption."""
    knees = [joint for joint in stiffened.joints.get(Tier.KNEE, ()) if _joins_two_columns(graph, joint.bar)]
    bases = [joint for joint in stiffened.joints.get(Tier.BASE, ()) if len(graph.connected[joint.bar]) > 1]
    unbraced = "No bracing or wall holds {} against sway in some direction. They are assumed to stand by "
    pinned = (
        "With the pins of the project file, nothing keeps {} from swaying. "
        "Add bracing, a rigid [[joint]] or a fixed [[support]]."
    )
    for joints, message in (
        (stiffened.swaying, pinned),
        (knees, unbraced + "rigid knees."),
        (bases, unbraced + "fixed bases."),
    ):
        if columns := _columns(graph, joints):
            yield Finding("sway", "warning", message.format(_described(building, columns)), columns)


def _joins_two_columns(graph: FrameGraph, bar: int) -> bool:
    """As a cantilever, whose root is rigid for its own sake, does not."""
    return sum(any(graph.goes_down(own) for own in graph.at[node]) for node in graph.connected[bar]) > 1


def _columns(graph: FrameGraph, joints: Iterable[Joint]) -> tuple[int, ...]:
    bars = (bar for joint in joints for bar in (joint.bar, *joint.to))
    return graph.members.elements(bar for bar in bars if graph.frame.bars[bar].role == "column")


def _described(building: Building, columns: tuple[int, ...]) -> str:
    found = {building.elements[column].storey for column in columns}
    storeys = [name for name, _ in building.storeys if name in found]
    if not 0 < len(storeys) <= STOREYS_NAMED:
        return "these columns"
    return f"these columns ({', '.join(storeys)})"
