"""What the solver tells the engineer."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.frame.continuity import joined_groups
from analysis.model.arrays import Bools
from analysis.model.building import Building
from analysis.model.notes import Assumption, Finding, Note, UnknownForces
from analysis.offered_lines import assumption
from analysis.solver.mechanisms import FreeMovements
from analysis.solver.mesh import BarMesh

MOST_MECHANISMS = 20
"""Separate mechanisms beyond this number share the last finding."""
MOST_NAMES = 3
"""Combinations that a message lists."""


def named(combinations: Sequence[str]) -> str:
    """A few names, and how many more there are."""
    more = len(combinations) - MOST_NAMES
    return ", ".join(combinations[:MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def plane_frame(mesh: BarMesh) -> Assumption:
    message = "The model is one plane frame. Members that it lacks are assumed to restrain its nodes out of that plane."
    advice = "# Check the model together with the members that brace this frame."
    return Assumption(message, advice, mesh.elements(np.ones(len(mesh.axes), bool)))


def restrained_freedoms(mesh: BarMesh, free: FreeMovements, building: Building | None) -> Iterator[Assumption]:
    """The harmless free movements that were restrained. Without the building, no lines can select their members."""
    twist = "These members have no torsional restraint, so each is assumed to have one, at a single point."
    hinge = "All the members at some nodes are pinned, so the nodes themselves are restrained against rotation."
    graph = mesh.graph
    between_supports = np.logical_and.reduceat(np.isin(graph.node_of, list(graph.supported)), graph.first[:-1])
    between_supports &= np.diff(graph.first) == 2
    for message, bars, table, lines in (
        (twist, free.twisting & between_supports, "support", 'at = "ends"\ntype = "pinned"'),
        (twist, free.twisting & ~between_supports, "joint", 'type = "rigid"'),
        (hinge, free.hinged, "joint", 'type = "rigid"'),
    ):
        if own := mesh.elements(bars):
            yield assumption(building, message, table, own, lines) if building else Assumption(message, "", own)


def mechanisms(mesh: BarMesh, moving: Bools, when: str = "") -> Iterator[Finding]:
    """An error for each connected group of bars that move. `when` opens the message with the circumstances."""
    labels = joined_groups(mesh.graph, moving)
    groups, sizes = np.unique(labels[moving], return_counts=True)
    groups = groups[np.argsort(-sizes, kind="stable")]
    for i in range(min(len(groups), MOST_MECHANISMS)):
        chosen = groups[i:] if i == MOST_MECHANISMS - 1 else groups[i : i + 1]
        elements = mesh.elements(moving & np.isin(labels, chosen))
        subject = "this member is" if len(elements) == 1 else f"these {len(elements)} members are"
        message = f"{when}{subject} free to move as a mechanism. Add bracing, a rigid joint or a support."
        yield Finding("mechanism", "error", message[0].upper() + message[1:], elements)


def unstable(mesh: BarMesh, combination: str, factor: float, driving: Bools) -> Finding:
    """That the frame buckles before it carries a combination. Far beyond buckling, the factor is an upper bound."""
    message = f"These members buckle elastically at {factor:.2f} times the load of {combination} or less: αcr ≤ 1."
    return Finding("unstable", "error", message, mesh.elements(driving))


def not_converged(mesh: BarMesh, combinations: Sequence[str], driving: Bools) -> Finding:
    message = f"The second-order analysis finds no equilibrium in {named(combinations)}: these members buckle."
    return Finding("not-converged", "error", message, mesh.elements(driving))


def unknown_forces(mesh: BarMesh, bars: Bools, combinations: Sequence[str] = ()) -> Iterator[Note]:
    """Keeps bars from passing or failing on forces that an unstable frame does not have."""
    if bars.any():
        when = f" in {named(combinations)}" if combinations else ""
        reason = f"Its forces are not known{when}, because the frame that it belongs to is unstable."
        yield UnknownForces(reason, mesh.elements(bars), tuple(combinations))


def first_order_only(combinations: Sequence[str], factor: float) -> Finding:
    """That the project file asks for less than EN 1993-1-1 5.2.1 does."""
    message = (
        f"αcr is under 10 in {named(combinations)}, down to {factor:.1f}, but the project file asks for a first-order "
        'analysis, which understates sway and its moments. Set order = "auto" under [analysis].'
    )
    return Finding("second-order", "warning", message)
