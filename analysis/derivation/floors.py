"""What each slab and wall bears on, and the floors that tie the frame together."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.derivation.bars import Layout
from analysis.derivation.prisms import Prism, overlapping
from analysis.derivation.stacking import Rest, Stacking
from analysis.derivation.topology import Topology
from analysis.graphs import components
from analysis.model.arrays import Floats
from analysis.model.building import Panel
from analysis.model.frame import HELD, Bearing, Diaphragm, Frame, Support
from analysis.model.notes import Assumption

NO_BEARERS = ("brace", "web")
BEAMS = ("beam", "rafter", "chord")
FLOOR_WEIGHT = 900.0
"""In N/m². Lighter panels are sheeting or boards, which are not counted on to brace anything."""
FLOOR_FLATNESS = 0.98
FLOOR_JOINT = 0.45
"""Floor units this close, as across a beam, act as one floor."""
FLOOR_STEP = 0.15
FLOOR_SPRING = 1e8
"""In N/m, for each node: stiff beside the sway of any storey, but too soft to take the axial force out of a beam."""
FLOOR_ZONE = 1.0
SHEAR_WALL = 1.0
RIGID_FLOORS = Assumption(
    "Concrete floors are taken as rigid in their plane, and as held by the load-bearing walls under them.",
    "[floors]\ndiaphragms = false",
)


def find_bearings(topology: Topology, layout: Layout, stacking: Stacking) -> tuple[Bearing, ...]:
    """One for each slab and wall."""
    pairs = zip(stacking.prisms, stacking.rests, strict=True)
    return tuple(_bearing(topology, layout, stacking, p.panel, rest) for p, rest in pairs if p.panel is not None)


def _bearing(topology: Topology, layout: Layout, stacking: Stacking, panel: int, rest: Rest) -> Bearing:
    """A wall rests on the first kind of thing under it; a slab on all of them, unless it lies on another slab."""
    if rest.grounded:
        return Bearing(panel, grounded=True)
    bars = topology.frame.bars
    beams = [layout.bar_of[stick] for stick in rest.beams if stick in layout.bar_of]
    under = tuple(bar for bar in beams if bars[bar].role not in NO_BEARERS)
    walls, slabs = (_panels(stacking, prisms) for prisms in (rest.walls, rest.slabs))
    columns = _columns(topology, layout, rest, framed=bool(under))
    if rest.wall:
        choices = (Bearing(panel, under), Bearing(panel, walls=walls), Bearing(panel, panels=slabs))
        return next((c for c in choices if c.bars or c.walls or c.panels), Bearing(panel, columns=columns))
    return Bearing(panel, panels=slabs) if slabs else Bearing(panel, under, columns, walls)


def _panels(stacking: Stacking, prisms: list[int]) -> tuple[int, ...]:
    return tuple(panel for index in prisms if (panel := stacking.prisms[index].panel) is not None)


def _columns(topology: Topology, layout: Layout, rest: Rest, *, framed: bool) -> tuple[tuple[int, float], ...]:
    """The columns that carry a panel directly. If it is `framed` by beams, these are the columns that no beam meets."""
    bars = topology.frame.bars
    found = {}
    for stick, along in rest.columns:
        if (bar := layout.bar_of.get(stick)) is None or bars[bar].role != "column":
            continue
        at = min(max(along - layout.shift[stick], 0.0), bars[bar].line.length)
        near = (a.node for a in bars[bar].attachments if abs(a.at - at) <= FLOOR_ZONE)
        if not framed or not any(bars[tie.bar].role in BEAMS for node in near for tie in topology.at[node]):
            found[bar] = at
    return tuple(found.items())


def with_diaphragms(frame: Frame, layout: Layout, stacking: Stacking, panels: tuple[Panel, ...]) -> Frame:
    """Each heavy floor ties its beams and columns together, and to the firm walls under it along their length."""
    nodes, supports, diaphragms = list(frame.nodes), list(frame.supports), []
    for floor in _floors(stacking, panels):
        tied = sorted(
            {node for i in floor for node in _floor_nodes(frame, layout, stacking.prisms[i], stacking.rests[i])}
        )
        if not tied:
            continue
        level = float(frame.nodes[tied, 2].mean())
        for index in sorted({wall for i in floor for wall in stacking.rests[i].walls if stacking.firm[wall]}):
            wall = stacking.prisms[index]
            if np.ptp(wall.outline.bounds[::2]) >= SHEAR_WALL:
                tied.append(len(nodes))
                supports.append(
                    Support(len(nodes), (HELD, HELD, 0.0, HELD, HELD, HELD), wall.axes, "wall", wall.element)
                )
                nodes.append(_wall_head(wall, level))
        if len(tied) > 1:
            diaphragms.append(Diaphragm(tuple(tied), stacking.prisms[floor[0]].axes[2], FLOOR_SPRING))
    notes = (*frame.notes, RIGID_FLOORS) if diaphragms else frame.notes
    points = np.array(nodes).reshape(-1, 3)
    return replace(frame, nodes=points, supports=tuple(supports), diaphragms=tuple(diaphragms), notes=notes)


def _wall_head(wall: Prism, level: float) -> Floats:
    x, y, _ = wall.origin + np.mean(wall.outline.bounds[::2]) * wall.axes[0]
    return np.array([x, y, level])


def _floors(stacking: Stacking, panels: tuple[Panel, ...]) -> list[list[int]]:
    """Groups of slabs that lie side by side at one level."""
    slabs = [
        i
        for i, (prism, rest) in enumerate(zip(stacking.prisms, stacking.rests, strict=True))
        if prism.kind == "slab" and prism.load_bearing and not rest.grounded and prism.axes[2, 2] > FLOOR_FLATNESS
        if prism.panel is not None and panels[prism.panel].weight >= FLOOR_WEIGHT and not rest.slabs
    ]
    if not slabs:
        return []
    boxes = np.array([stacking.prisms[i].bounds for i in slabs])
    plans = np.array([stacking.prisms[i].plan for i in slabs], object)
    a, b = overlapping(boxes, boxes, FLOOR_JOINT)
    level = np.maximum(boxes[a, 0, 2], boxes[b, 0, 2]) <= np.minimum(boxes[a, 1, 2], boxes[b, 1, 2]) + FLOOR_STEP
    joined = level & shapely.dwithin(plans[a], plans[b], FLOOR_JOINT)
    labels = components(len(slabs), a[joined], b[joined])
    return [np.array(slabs)[labels == label].tolist() for label in range(labels.max() + 1)]


def _floor_nodes(frame: Frame, layout: Layout, slab: Prism, rest: Rest) -> list[int]:
    """The nodes of a slab's beams that lie under it, but for those within a truss, and the nearest on each column."""
    nodes = []
    for bar in (frame.bars[layout.bar_of[stick]] for stick in rest.beams if stick in layout.bar_of):
        if bar.role not in NO_BEARERS:
            held = (bar.attachments[0], bar.attachments[-1]) if bar.role == "chord" else bar.attachments
            nodes += [attachment.node for attachment in held]
    near = np.asarray(shapely.dwithin(slab.plan, shapely.points(frame.nodes[nodes, :2]), FLOOR_ZONE))
    nodes = [node for node, inside in zip(nodes, near, strict=True) if inside]
    for stick, at in rest.columns:
        if stick in layout.bar_of:
            attachments = frame.bars[layout.bar_of[stick]].attachments
            distance, node = min((abs(a.at + layout.shift[stick] - at), a.node) for a in attachments)
            if distance <= FLOOR_ZONE:
                nodes.append(node)
    return nodes
