"""Keeps stairs from bracing the frame that they lean on."""

from dataclasses import replace

import numpy as np

from analysis.derivation.roles.rules import STRINGER
from analysis.frame.graph import FrameGraph
from analysis.model.building import Building
from analysis.model.frame import HELD, Frame, NamedRule
from analysis.offered_lines import assumption

STAIR_SPRING_N_M = 1e4
"""Under a hundredth of any bracing's stiffness, yet enough that a stair on its own is no mechanism."""
STAIR_FOOT = NamedRule("stair-foot", "The feet of stair stringers are assumed to slide, so that they brace nothing.")


def with_sliding_stairs(building: Building, graph: FrameGraph, frame: Frame) -> Frame:
    """The frame with each inferred support at a stringer's foot bearing straight up, and soft along the flight."""
    members, supports, sliding = graph.members, list(frame.supports), []
    for index, support in enumerate(frame.supports):
        own, *others = graph.at[support.node]
        if others or support.source == "project" or frame.bars[own.bar].role_rule != STRINGER.rule:
            continue
        if own.end == members.lower_end[own.bar] and len(graph.supported.intersection(graph.connected[own.bar])) == 1:
            heading = members.heading[own.bar]
            axes = np.array([heading, np.cross((0, 0, 1), heading), (0, 0, 1)])
            springs = (STAIR_SPRING_N_M, HELD, HELD, HELD, 0.0, 0.0)
            supports[index] = replace(support, springs=springs, axes=axes, rule=STAIR_FOOT)
            sliding.append(frame.bars[own.bar].element)
    notes = [assumption(building, STAIR_FOOT.text, "member", sliding, 'role = "rafter"')] if sliding else []
    return replace(frame, supports=tuple(supports), notes=(*frame.notes, *notes))
