"""What the frame carries by way of a panel: columns that stand on a floor, and walls that just miss their support."""

from collections import Counter
from dataclasses import replace

import numpy as np
import shapely

from analysis.derivation.supports.inferred import COLUMN_BASE
from analysis.derivation.supports.prisms import Prism
from analysis.derivation.tolerances import FLOOR_ZONE_M
from analysis.frame.families import SLAB_CARRIERS
from analysis.frame.graph import FrameGraph
from analysis.model.building import Panel
from analysis.model.frame import Bearing, Frame
from analysis.model.notes import Finding

BRACKET_REACH_M = 0.6
"""By judgement: a wall this near a beam in plan may stand on a ledge or a bracket that is not modelled."""
STRAY_WALLS = (
    "These walls stand on nothing in the model. They are assumed to bear on the beams and slabs at their base."
)


def is_adrift(bearing: Bearing) -> bool:
    return not (bearing.bars or bearing.columns or bearing.walls or bearing.panels or bearing.grounded)


def with_stray_walls(graph: FrameGraph, frame: Frame, prisms: tuple[Prism, ...]) -> Frame:
    """A wall that rests on nothing bears on the beams and slabs within a floor's depth of its base."""
    of_panel = {prism.panel: prism for prism in prisms}
    stray = [each.panel for each in frame.bearings if is_adrift(each) and of_panel[each.panel].kind == "wall"]
    if not stray:
        return frame
    slabs = {each.panel: of_panel[each.panel] for each in frame.bearings if not is_adrift(each)}
    slabs = {panel: prism for panel, prism in slabs.items() if prism.kind == "slab"}
    beams = np.flatnonzero(graph.of_role(*SLAB_CARRIERS) & graph.members.level)
    ends = graph.members.ends[beams]
    plans = shapely.linestrings(ends[..., :2])
    found = {}
    for panel, wall in ((panel, of_panel[panel]) for panel in stray):
        near = (np.abs(ends[:, 0, 2] - wall.bottom) <= FLOOR_ZONE_M) & shapely.dwithin(
            plans, wall.plan, BRACKET_REACH_M
        )
        level = (k for k, slab in slabs.items() if abs(slab.top - wall.bottom) <= FLOOR_ZONE_M)
        under = tuple(k for k in level if slabs[k].plan.intersects(wall.plan))
        if near.any() or under:
            found[panel] = Bearing(panel, tuple(beams[near].tolist()), panels=under)
    walls = tuple(sorted({of_panel[panel].element for panel in found}))
    notes = (*frame.notes, Finding("near-miss", "warning", STRAY_WALLS, walls)) if found else frame.notes
    return replace(frame, bearings=tuple(found.get(each.panel, each) for each in frame.bearings), notes=notes)


def with_bases_in_floors(frame: Frame, panels: tuple[Panel, ...]) -> Frame:
    """A column that stands on a diaphragm sways with it, so its support no longer holds it sideways.

    A base at which braces end keeps its support, whose reaction is the force on its base plate.
    """
    meeting = Counter(each.node for bar in frame.bars for each in bar.attachments)
    floor_at = {node: index for index, floor in enumerate(frame.diaphragms) for node in floor.nodes}
    bearings = {bearing.panel: bearing for bearing in frame.bearings}
    slabs = {panels[k].element: bearing for k, bearing in bearings.items() if panels[k].kind != "wall"}
    supports, diaphragms = list(frame.supports), list(frame.diaphragms)
    for index, support in enumerate(frame.supports):
        if support.rule != COLUMN_BASE or support.on is None or support.on not in slabs or meeting[support.node] > 1:
            continue
        layers = [slabs[support.on], *(bearings[k] for k in slabs[support.on].panels)]
        under = (frame.bars[bar] for each in layers for bar in (*each.bars, *(bar for bar, _ in each.columns)))
        tied = [each.node for bar in under for each in bar.attachments if each.node in floor_at]
        level = [node for node in tied if abs(frame.nodes[node, 2] - frame.nodes[support.node, 2]) <= FLOOR_ZONE_M]
        if level:
            floor = diaphragms[floor_at[level[0]]]
            if support.node not in floor_at:
                diaphragms[floor_at[level[0]]] = replace(floor, nodes=(*floor.nodes, support.node))
            along, _, _, *turning = support.springs
            supports[index] = replace(support, springs=(along, 0.0, 0.0, turning[0], turning[1], turning[2]))
    return replace(frame, supports=tuple(supports), diaphragms=tuple(diaphragms))
