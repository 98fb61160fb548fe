"""Finds the struts that are part of the bracing, and so are pinned and carry no roof or floor."""

from analysis.frame.continuity import KINK_MAX_DEG
from analysis.frame.families import TUBES_AND_ANGLES, is_light, is_strut
from analysis.frame.graph import FrameGraph
from analysis.model.frame import Role

STIFFER_RATIO = 4
"""By judgement: the beams that a strut ties together have this many times its EI."""
KNEE_ZONE_M = 1.0
"""Detailers join an eaves strut to the column within this of the rafter."""


def is_bracing(graph: FrameGraph, roles: list[Role], bar: int) -> bool:
    """Whether a light steel strut carries nothing, and lies between far stiffer beams or is part of a braced bay."""
    members, line = graph.members, graph.frame.bars[bar].line
    ends = [graph.node(bar, 0), graph.node(bar, 1)]
    light = members.materials[bar].kind == "steel" and is_light(line.section, members.materials[bar])
    if graph.connected[bar] != ends or not light or not is_strut(graph.frame.bars[bar]):
        return False
    within = max(members.half[own.bar, 1] * members.level[own.bar] for own in graph.at[ends[0]])
    if line.start[2] - graph.frame.nodes[ends[0], 2] > max(members.depth[bar], within):
        return False
    if all(_stiffer_beam_near(graph, bar, node) for node in ends):
        return True
    at_node = [own for node in ends for own in graph.others(node, bar)]
    columns = [own for own in at_node if roles[own.bar] == "column"]
    halfway_up = bool(columns) and all(own.end < 0 for own in columns)
    return any(roles[own.bar] == "brace" for own in at_node) and (halfway_up or line.section.shape in TUBES_AND_ANGLES)


def _stiffer_beam_near(graph: FrameGraph, bar: int, node: int) -> bool:
    """At this node, or just above or below it on a column."""
    members, nodes = graph.members, graph.frame.nodes
    on_columns = [other for own in graph.at[node] if members.upright[own.bar] for other in graph.connected[own.bar]]
    near = [node, *(other for other in on_columns if abs(nodes[other, 2] - nodes[node, 2]) <= KNEE_ZONE_M)]
    beams = (own.bar for other in near for own in graph.at[other] if not members.upright[own.bar])
    across = (beam for beam in beams if members.angle(beam, bar) > KINK_MAX_DEG)
    return any(members.stiffness[beam] >= STIFFER_RATIO * members.stiffness[bar] for beam in across)
