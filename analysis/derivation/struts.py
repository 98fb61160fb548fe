"""Tells the struts of a bracing system from beams, so that no roof or floor is laid on a thin tube."""

from analysis.derivation.topology import Topology
from analysis.model.frame import Role

STRUT_DEPTHS = 40
DEEP = 1.3
"""A section that is this many times as deep as it is wide is made for bending."""
STIFFER = 4
KNEE_ZONE = 1.0
TUBES_AND_ANGLES = ("chs", "round", "angle")


def is_strut(topology: Topology, roles: list[Role], bar: int) -> bool:
    """Whether a thin compact bar carries nothing, and lies between far stiffer beams or is part of a braced bay."""
    sticks, line = topology.sticks, topology.frame.bars[bar].line
    section, ends = line.section, [topology.node(bar, 0), topology.node(bar, 1)]
    compact = section.shape != "I" and max(section.h, section.b) < DEEP * min(section.h, section.b)
    thin = sticks.materials[bar].kind == "steel" and sticks.length[bar] >= STRUT_DEPTHS * sticks.depth[bar]
    if not compact or not thin or topology.live[bar] != ends:
        return False
    if line.start[2] - topology.frame.nodes[ends[0], 2] > sticks.depth[bar]:
        return False
    if all(_stiffer_beam_near(topology, bar, node) for node in ends):
        return True
    ties = [tie for node in ends for tie in topology.others(node, bar)]
    halfway_up = all(tie.end < 0 for tie in ties if roles[tie.bar] == "column") and "column" in (
        roles[t.bar] for t in ties
    )
    return any(roles[tie.bar] == "brace" for tie in ties) and (halfway_up or section.shape in TUBES_AND_ANGLES)


def _stiffer_beam_near(topology: Topology, bar: int, node: int) -> bool:
    """At this node, or just above or below it on a column."""
    sticks, nodes = topology.sticks, topology.frame.nodes
    on_columns = [other for tie in topology.at[node] if sticks.upright[tie.bar] for other in topology.live[tie.bar]]
    near = [node, *(other for other in on_columns if abs(nodes[other, 2] - nodes[node, 2]) <= KNEE_ZONE)]
    beams = (tie.bar for other in near for tie in topology.at[other] if not sticks.upright[tie.bar])
    across = (beam for beam in beams if abs(sticks.direction[beam] @ sticks.direction[bar]) < 0.9)
    return any(sticks.stiffness[beam] >= STIFFER * sticks.stiffness[bar] for beam in across)
