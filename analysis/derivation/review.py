"""Findings on the model itself: what is unsupported, what nearly meets, and what is only part of a building."""

from collections.abc import Iterator

import numpy as np
import shapely

from analysis.derivation.contacts import TOUCH
from analysis.derivation.junctions import Junction
from analysis.derivation.loose import cantilever_limits
from analysis.derivation.proximity import Pairs
from analysis.derivation.seats import COLUMN_LENGTH, foot_of
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.stacking import Stacking
from analysis.derivation.sticks import PARALLEL
from analysis.derivation.topology import Topology
from analysis.model.building import Building
from analysis.model.frame import Frame
from analysis.model.notes import Finding, Gap, Note

PARTIAL_GROUPS = 3
PARTIAL_SHARE = 0.2
"""A model with this many separate loose pieces, which make up this share of its length, is part of a building."""
NEAR_MISS = 0.5
IN_LINE = 0.3


def review_loose(skeleton: Skeleton, pairs: Pairs, building: Building) -> Iterator[Note]:
    """A loose member is an error in a whole building, and merely unverified in part of one."""
    sticks, loose = skeleton.junctions.sticks, np.flatnonzero(~skeleton.keep).tolist()
    if not loose:
        return
    elements = sticks.elements(loose)
    if _is_partial(skeleton, pairs, building):
        yield Finding(
            "partial-model",
            "warning",
            "The model is only part of a building: these members rest on something that is not in it. "
            "Check it together with the files that hold the rest, or give them a [[support]].",
            elements,
        )
        yield Gap("What it rests on is not in the model, so it was not analysed.", elements)
    else:
        yield Finding(
            "unsupported",
            "error",
            "Nothing carries these members to the ground, or only one end is held and they are too long to be "
            "cantilevers. Correct the model, or give them a [[support]] or a rigid [[joint]].",
            elements,
        )


def _is_partial(skeleton: Skeleton, pairs: Pairs, building: Building) -> bool:
    sticks, loose = skeleton.junctions.sticks, ~skeleton.keep
    if loose.all():
        return True
    pieces = len(set(skeleton.junctions.groups(np.flatnonzero(loose).tolist())[loose].tolist()))
    return pieces >= PARTIAL_GROUPS and bool(sticks.length[loose].sum() >= PARTIAL_SHARE * sticks.length.sum())


def review_near_misses(skeleton: Skeleton, pairs: Pairs) -> Iterator[Finding]:
    """Ends that meet nothing although another member is close, unless they merely overhang their last support."""
    junctions = skeleton.junctions
    sticks = junctions.sticks
    missed: set[int] = set()
    for row in np.flatnonzero((pairs.gap > TOUCH) & (pairs.gap <= NEAR_MISS) & (pairs.end >= 0)).tolist():
        a, b, end = int(pairs.a[row]), int(pairs.b[row]), int(pairs.end[row])
        if junctions.at_end(a, end) or sticks.stiffness[b] < 0.1 * sticks.stiffness[a]:
            continue
        tip = end * sticks.length[a]
        if not any(b in j.places or abs(j.places[a].at - tip) < 3 * NEAR_MISS for j in junctions.on[a]):
            missed |= {a, b}
    if missed:
        message = f"An end stops within {NEAR_MISS} m of another member without meeting it. They were not joined."
        yield Finding("near-miss", "warning", message, sticks.elements(missed))


def review_missing_columns(
    skeleton: Skeleton, stacking: Stacking, topology: Topology, frame: Frame
) -> Iterator[Finding]:
    """Places where a column seems to be missing: beams end in the air, or a column hangs above its footing."""
    sticks = topology.sticks
    given = {
        frame.bars[j.bar].attachments[j.attachment].node
        for j in frame.joints
        if j.source == "project" and j.kind != "pinned"
    }
    vacant = _vacant_places(skeleton, stacking)
    limits = cantilever_limits(sticks)
    sure: list[int] = []
    doubtful: list[int] = []
    for node, ties in topology.at.items():
        beams = [tie for tie in ties if frame.bars[tie.bar].role in ("beam", "rafter")]
        carried = any(tie.end < 0 or sticks.bent[tie.bar, tie.end] for tie in beams)
        propped = any(topology.goes_down(t) or frame.bars[t.bar].role in ("brace", "web", "chord", "tie") for t in ties)
        if not beams or carried or propped or node in topology.supported:
            continue
        x, y, z = frame.nodes[node]
        bars = [tie.bar for tie in ties if frame.bars[tie.bar].role in ("beam", "rafter", "column")]
        goes_on = any(topology.goes_on(a, b) for a in beams for b in beams)
        hung = any(sticks.upright[tie.bar] and sticks.length[tie.bar] >= COLUMN_LENGTH for tie in ties)
        long = all(_overhang(topology, tie.bar, tie.end) > limits[tie.bar] for tie in beams)
        if any(level < z and plan.contains(shapely.Point(x, y)) for plan, level in vacant):
            sure += bars
        elif not goes_on and long and node not in given and not hung:
            sure += bars
        elif hung or (len(beams) > 2 and all(sticks.rise[tie.bar] < PARALLEL for tie in beams)):
            doubtful += bars
    if sure:
        message = (
            "These members end in the air where a column should carry them. Restore the column, or add a [[support]]."
        )
        yield Finding("unsupported", "error", message, sticks.elements(sure))
    if doubtful:
        message = "These members meet with nothing under them, and were taken to carry each other. Is a column missing?"
        yield Finding("no-column", "warning", message, sticks.elements(doubtful))


def _overhang(topology: Topology, bar: int, end: int) -> float:
    """The length from this end to the nearest node at which a stiffer member or a support holds the bar."""
    stiffness = topology.sticks.stiffness
    attachments = topology.frame.bars[bar].attachments[:: 1 - 2 * end]
    for attachment in attachments[1:]:
        holders = topology.others(attachment.node, bar)
        if attachment.node in topology.supported or any(
            topology.sticks.upright[t.bar]
            or topology.sticks.rise[t.bar] > 0.5
            or stiffness[t.bar] >= 0.5 * stiffness[bar]
            for t in holders
        ):
            return abs(attachment.at - attachments[0].at)
    return float(topology.sticks.length[bar])


def _vacant_places(skeleton: Skeleton, stacking: Stacking) -> list[tuple[shapely.Geometry, float]]:
    """Plans and levels of the pads that carry nothing, in a building whose other pads do."""
    used = {touch.prism for touch in stacking.touches}
    pads = [i for i, prism in enumerate(stacking.prisms) if prism.kind == "footing" and prism.outline.area < 16]
    vacant = [stacking.prisms[i] for i in pads if i not in used]
    if 2 * len(vacant) > len(pads):
        return []
    walls = shapely.STRtree([prism.plan for prism in stacking.prisms if prism.kind == "wall"])
    return [(pad.plan, pad.top) for pad in vacant if not len(walls.query(pad.plan, "intersects"))]


def review_hanging_columns(skeleton: Skeleton) -> Iterator[Finding]:
    """Columns whose foot meets nothing, so that they hang from what they should carry."""
    junctions = skeleton.junctions
    sticks = junctions.sticks
    tall = np.flatnonzero(skeleton.keep & sticks.upright & ~sticks.rod & (sticks.length >= 2 * COLUMN_LENGTH)).tolist()
    hanging = [stick for stick in tall if _hangs(skeleton, stick, junctions.find(foot_of(junctions, stick)))]
    if hanging:
        message = (
            "The foot of these columns meets nothing, so they hang from the frame. Correct them or add a [[support]]."
        )
        yield Finding("unsupported", "error", message, sticks.elements(hanging))


def _hangs(skeleton: Skeleton, stick: int, foot: Junction | None) -> bool:
    junctions = skeleton.junctions
    if foot is not None:
        return False
    at_foot = foot_of(junctions, stick).at
    return all(
        abs(j.places[stick].at - at_foot) > COLUMN_LENGTH and j not in skeleton.seats for j in junctions.on[stick]
    )


def review_panels(frame: Frame, skeleton: Skeleton, stacking: Stacking, building: Building) -> Iterator[Note]:
    """Slabs that rest on nothing, and members under walls and slabs that carry a load which was not followed."""
    idle = [b.panel for b in frame.bearings if not (b.bars or b.columns or b.walls or b.panels or b.grounded)]
    slabs = tuple(p.element for p in (building.panels[i] for i in idle) if p.kind != "wall" and p.load_bearing)
    if slabs and frame.bars:
        yield Finding(
            "unsupported-slab", "warning", "These slabs rest on nothing, so their weight is on no member.", slabs
        )
    sticks = skeleton.junctions.sticks
    soft = [seat for seat in skeleton.seats.values() if not seat.firm and seat.on is not None]
    if carriers := _carriers(stacking, {seat.on for seat in soft if seat.on is not None}):
        message = (
            "These members rest on a slab or a wall that the frame itself carries. It was taken as a firm support."
        )
        yield Finding("transfer", "warning", message, sticks.elements(seat.place.stick for seat in soft))
        yield Gap(
            "It carries a slab or a wall on which other members rest, and their load was not passed on to it.",
            sticks.elements(carriers),
        )


def _carriers(stacking: Stacking, prisms: set[int]) -> set[int]:
    """The sticks at which the load of these prisms enters the frame."""
    found: set[int] = set()
    waiting, seen = list(prisms), set(prisms)
    while waiting:
        rest = stacking.rests[waiting.pop()]
        if rest.grounded:
            continue
        found.update(
            rest.beams or ([] if rest.wall and rest.walls + rest.slabs else [stick for stick, _ in rest.columns])
        )
        below = [] if rest.wall and rest.beams else (rest.walls or rest.slabs)
        waiting += set(below) - seen
        seen.update(below)
    return found
