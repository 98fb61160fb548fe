"""What each slab and wall bears on, and the floors that tie the frame together."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.derivation.connectivity.bars import BarLayout
from analysis.derivation.supports.prisms import CROSSING_MIN_DEG, Prism, overlapping
from analysis.derivation.supports.stacking import Bearers, Stacking
from analysis.derivation.tolerances import (
    BEDDING_M,
    FLOOR_MAX_SLOPE_DEG,
    FLOOR_MIN_WEIGHT_N_M2,
    FLOOR_SPRING_N_M,
    FLOOR_ZONE_M,
    GROUT_M,
)
from analysis.frame.families import GIRDERS
from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.graphs import components
from analysis.model.arrays import Floats
from analysis.model.building import Building, Panel
from analysis.model.frame import HELD, Bearing, Diaphragm, Frame, NamedRule, Springs, Support
from analysis.model.notes import Assumption

NO_BEARERS = ("brace", "web")
FLOOR_JOINT_M, FLOOR_STEP_M = 0.45, 0.15
"""By judgement: floor units this close in plan, as across a beam, and in level, as at a wet room, are one floor."""
WALL_OVERHANG_M = 1.0
"""By judgement: a wall reaches this far past the beams and walls under it without bearing on the slab."""
SHEAR_WALL_MIN_M = 1.0
"""By judgement: a shorter wall is a pier, and is not counted on to hold a floor."""
SHEAR_WALL = NamedRule("shear-wall", "A wall that reaches the ground restrains the floor on it, along its length.")
RETURN_WALL = NamedRule("return-wall", "Concrete walls that meet at a corner, as in a core, restrain a floor together.")
IN_ITS_PLANE: Springs = (HELD, HELD, 0.0, HELD, HELD, HELD)
RIGID_FLOORS = Assumption(
    "Concrete floors are assumed rigid in their plane, and restrained by the load-bearing walls under them.",
    "[floors]\ndiaphragms = false",
)


def find_bearings(graph: FrameGraph, layout: BarLayout, stacking: Stacking) -> tuple[Bearing, ...]:
    """One for each slab and wall."""
    pairs = zip(stacking.prisms, stacking.bearers, strict=True)
    return tuple(_bearing(graph, layout, stacking, p, p.panel, beneath) for p, beneath in pairs if p.panel is not None)


def _bearing(
    graph: FrameGraph, layout: BarLayout, stacking: Stacking, prism: Prism, panel: int, beneath: Bearers
) -> Bearing:
    """A wall rests on beams, walls and slabs, in turn as it needs them; a slab on all, unless it lies on a slab."""
    if beneath.grounded:
        return Bearing(panel, grounded=True)
    bars = graph.frame.bars
    beams = [layout.bar_of[member] for member in beneath.beams if member in layout.bar_of]
    under = tuple(bar for bar in beams if bars[bar].role not in NO_BEARERS)
    walls, slabs = (_panels(stacking, prisms) for prisms in (beneath.walls, beneath.slabs))
    columns = _columns(graph, layout, beneath, framed=bool(under))
    if beneath.wall:
        lines = list(np.asarray(shapely.linestrings(graph.members.ends[list(under), :, :2])))
        walls = () if _bears_all_along(prism, lines) else walls
        lines += [stacking.prisms[index].plan for index in beneath.walls]
        slabs = () if _bears_all_along(prism, lines) else slabs
        return Bearing(panel, under, () if under or walls or slabs else columns, walls, slabs)
    return Bearing(panel, panels=slabs) if slabs else Bearing(panel, under, columns, walls)


def _bears_all_along(wall: Prism, under: list[shapely.Geometry]) -> bool:
    """Whether no end or stretch of a wall lies further from these plans than it can span."""
    return bool(under) and bool(shapely.buffer(shapely.union_all(under), WALL_OVERHANG_M).covers(wall.plan))


def _panels(stacking: Stacking, prisms: list[int]) -> tuple[int, ...]:
    return tuple(panel for index in prisms if (panel := stacking.prisms[index].panel) is not None)


def _columns(graph: FrameGraph, layout: BarLayout, beneath: Bearers, *, framed: bool) -> tuple[tuple[int, float], ...]:
    """The columns that carry a panel directly. If it is `framed` by beams, these are the columns that no beam meets."""
    bars = graph.frame.bars
    found = {}
    for member, along in beneath.columns:
        if (bar := layout.bar_of.get(member)) is None or bars[bar].role != "column":
            continue
        at = min(max(along - layout.shift[member], 0.0), bars[bar].line.length)
        near = (a.node for a in bars[bar].attachments if abs(a.at - at) <= FLOOR_ZONE_M)
        if not framed or not any(bars[own.bar].role in GIRDERS for node in near for own in graph.at[node]):
            found[bar] = at
    return tuple(found.items())


def with_diaphragms(frame: Frame, layout: BarLayout, stacking: Stacking, building: Building) -> Frame:
    """Each heavy floor ties its beams and columns together, and to the firm walls under it along their length."""
    nodes, supports, diaphragms = list(frame.nodes), list(frame.supports), []
    for floor in _floors(stacking, building.panels):
        tied = sorted({n for i in floor for n in _floor_nodes(frame, layout, stacking.prisms[i], stacking.bearers[i])})
        if not tied:
            continue
        level = float(frame.nodes[tied, 2].mean())
        beside = sorted({wall for i in floor for wall in stacking.bearers[i].walls if stacking.firm[wall]})
        returns = _return_walls(stacking, building, beside, min(stacking.prisms[i].bottom for i in floor))
        for index in beside + returns:
            wall = stacking.prisms[index]
            if np.ptp(wall.outline.bounds[::2]) >= SHEAR_WALL_MIN_M:
                tied.append(len(nodes))
                rule = RETURN_WALL if index in returns else SHEAR_WALL
                supports.append(Support(len(nodes), IN_ITS_PLANE, wall.axes, "wall", wall.element, rule))
                nodes.append(_wall_head(wall, level))
        if len(tied) > 1:
            diaphragms.append(Diaphragm(tuple(tied), stacking.prisms[floor[0]].axes[2], FLOOR_SPRING_N_M))
    notes = (*frame.notes, RIGID_FLOORS) if diaphragms else frame.notes
    points = np.array(nodes).reshape(-1, 3)
    return replace(frame, nodes=points, supports=tuple(supports), diaphragms=tuple(diaphragms), notes=notes)


def _return_walls(stacking: Stacking, building: Building, beside: list[int], soffit: float) -> list[int]:
    """The firm concrete walls that rise to a floor, and there make a corner with a concrete wall `beside` it."""
    if not beside:
        return []
    rising = {
        i: wall
        for i, wall in enumerate(stacking.prisms)
        if wall.kind == "wall" and wall.load_bearing and stacking.firm[i] and wall.bottom < soffit - GROUT_M <= wall.top
        if (material := building.elements[wall.element].material) and material.kind == "concrete"
    }
    tied = [rising.pop(i) for i in beside if i in rising]

    def corner(wall: Prism, other: Prism) -> bool:
        across = abs(wall.axes[0] @ other.axes[0]) < cos_deg(CROSSING_MIN_DEG)
        return bool(across and shapely.dwithin(wall.plan, other.plan, BEDDING_M))

    return [i for i, wall in rising.items() if any(corner(wall, other) for other in tied)]


def _wall_head(wall: Prism, level: float) -> Floats:
    x, y, _ = wall.origin + np.mean(wall.outline.bounds[::2]) * wall.axes[0]
    return np.array([x, y, level])


def _floors(stacking: Stacking, panels: tuple[Panel, ...]) -> list[list[int]]:
    """Groups of slabs that lie side by side at one level."""
    slabs = [
        i
        for i, (prism, beneath) in enumerate(zip(stacking.prisms, stacking.bearers, strict=True))
        if prism.kind == "slab"
        and prism.load_bearing
        and not beneath.grounded
        and prism.axes[2, 2] > cos_deg(FLOOR_MAX_SLOPE_DEG)
        if prism.panel is not None and panels[prism.panel].weight >= FLOOR_MIN_WEIGHT_N_M2 and not beneath.slabs
    ]
    if not slabs:
        return []
    boxes = np.array([stacking.prisms[i].bounds for i in slabs])
    plans = np.array([stacking.prisms[i].plan for i in slabs], object)
    a, b = overlapping(boxes, boxes, FLOOR_JOINT_M)
    level = np.maximum(boxes[a, 0, 2], boxes[b, 0, 2]) <= np.minimum(boxes[a, 1, 2], boxes[b, 1, 2]) + FLOOR_STEP_M
    joined = level & shapely.dwithin(plans[a], plans[b], FLOOR_JOINT_M)
    labels = components(len(slabs), a[joined], b[joined])
    return [np.array(slabs)[labels == label].tolist() for label in range(labels.max() + 1)]


def _floor_nodes(frame: Frame, layout: BarLayout, slab: Prism, beneath: Bearers) -> list[int]:
    """The nodes of a slab's beams that lie under it, but for those within a truss, and the nearest on each column."""
    nodes = []
    for bar in (frame.bars[layout.bar_of[member]] for member in beneath.beams if member in layout.bar_of):
        if bar.role not in NO_BEARERS:
            held = (bar.attachments[0], bar.attachments[-1]) if bar.role == "chord" else bar.attachments
            nodes += [attachment.node for attachment in held]
    near = np.asarray(shapely.dwithin(slab.plan, shapely.points(frame.nodes[nodes, :2]), FLOOR_ZONE_M))
    nodes = [node for node, inside in zip(nodes, near, strict=True) if inside]
    for member, at in beneath.columns:
        if member in layout.bar_of:
            attachments = frame.bars[layout.bar_of[member]].attachments
            distance, node = min((abs(a.at + layout.shift[member] - at), a.node) for a in attachments)
            if distance <= FLOOR_ZONE_M:
                nodes.append(node)
    return nodes
