"""Tells the struts of a bracing system from beams, so that no roof or floor is laid on a thin tube."""

from analysis.frame.continuity import KINK_MAX_DEG
from analysis.frame.families import BENDING_MIN_ASPECT, TUBES_AND_ANGLES
from analysis.frame.graph import FrameGraph
from analysis.model.frame import Role

STRUT_MIN_DEPTHS = 40
"""Span over depth. By judgement: a tube this slender could not carry a roof."""
STIFFER_RATIO = 4
"""By judgement: the beams that a strut ties together have this many times its EI."""
KNEE_ZONE_M = 1.0
"""Detailers join an eaves strut to the column within this of the rafter."""


def is_strut(graph: FrameGraph, roles: list[Role], bar: int) -> bool:
    """Whether a thin compact bar carries nothing, and lies between far stiffer beams or is part of a braced bay."""
    members, line = graph.members, graph.frame.bars[bar].line
    section, ends = line.section, [graph.node(bar, 0), graph.node(bar, 1)]
    compact = section.shape != "I" and max(section.h, section.b) < BENDING_MIN_ASPECT * min(section.h, section.b)
    thin = members.materials[bar].kind == "steel" and members.length[bar] >= STRUT_MIN_DEPTHS * members.depth[bar]
    if not compact or not thin or graph.connected[bar] != ends:
        return False
    if line.start[2] - graph.frame.nodes[ends[0], 2] > members.depth[bar]:
        return False
    if all(_stiffer_beam_near(graph, bar, node) for node in ends):
        return True
    at_node = [own for node in ends for own in graph.others(node, bar)]
    halfway_up = all(own.end < 0 for own in at_node if roles[own.bar] == "column") and "column" in (
        roles[t.bar] for t in at_node
    )
    return any(roles[own.bar] == "brace" for own in at_node) and (halfway_up or section.shape in TUBES_AND_ANGLES)


def _stiffer_beam_near(graph: FrameGraph, bar: int, node: int) -> bool:
    """At this node, or just above or below it on a column."""
    members, nodes = graph.members, graph.frame.nodes
    on_columns = [other for own in graph.at[node] if members.upright[own.bar] for other in graph.connected[own.bar]]
    near = [node, *(other for other in on_columns if abs(nodes[other, 2] - nodes[node, 2]) <= KNEE_ZONE_M)]
    beams = (own.bar for other in near for own in graph.at[other] if not members.upright[own.bar])
    across = (beam for beam in beams if members.angle(beam, bar) > KINK_MAX_DEG)
    return any(members.stiffness[beam] >= STIFFER_RATIO * members.stiffness[bar] for beam in across)
