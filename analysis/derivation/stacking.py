"""What each slab and wall rests on, and which of them reach the ground without the frame."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.derivation.prisms import BEDDING, GROUT, Prism, Touch, overlapping
from analysis.derivation.sticks import LEVEL, Sticks
from analysis.model.arrays import Floats

GROUND_RANGE = 1.0
"""What starts within this of the lowest level of the model stands on the ground."""
FILL = 2.0
"""The same for a slab without beams, which lies on the fill above footings at frost depth."""
FLOOR_GAP = 0.45
"""A wall stands on the one below across a floor this thick."""
LEAST_BEARING = 0.25
"""The least length along which a beam or a wall carries a panel."""


@dataclass(eq=False)
class Rest:
    """The sticks and prisms under one prism. `columns` pairs an upright stick with the distance along it."""

    wall: bool
    beams: list[int] = field(default_factory=list)
    columns: list[tuple[int, float]] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    slabs: list[int] = field(default_factory=list)
    grounded: bool = False


@dataclass(frozen=True, eq=False)
class Stacking:
    """`rests` follows `prisms`. A `firm` prism reaches the ground through no member, so it can be a support."""

    prisms: tuple[Prism, ...]
    touches: list[Touch]
    ground: float
    rests: list[Rest]
    firm: list[bool]


def stack_prisms(sticks: Sticks, prisms: tuple[Prism, ...], touches: list[Touch]) -> Stacking:
    """Find what lies under each prism, from the lowest up."""
    bases = [prism.bottom if prism.panel is not None else prism.top for prism in prisms if prism.load_bearing]
    ground = min([*bases, float(sticks.ends[:, :, 2].min(initial=np.inf))])
    rests = [Rest(prism.kind == "wall", grounded=prism.panel is None) for prism in prisms]
    for touch in touches:
        _note_member(sticks, prisms[touch.prism], touch, rests[touch.prism])
    below = _prisms_below(prisms)
    terrace = max([ground, *(prism.top for prism in prisms if prism.panel is None)])
    firm = [rest.grounded for rest in rests]
    for i in sorted((i for i in range(len(prisms)) if not firm[i]), key=lambda i: prisms[i].bottom):
        prism, rest = prisms[i], rests[i]
        under = [j for j in below[i] if prisms[j].load_bearing or not prism.load_bearing]
        rest.walls = [j for j in under if prisms[j].kind == "wall" and prisms[j].load_bearing]
        rest.slabs = [j for j in under if prisms[j].kind == "slab"]
        if rest.wall and _covered(prism, [prisms[j] for j in rest.walls if firm[j]]):
            rest.beams.clear()
        level = prism.bottom if rest.wall else prism.top - prism.thickness
        lowest = level <= ground + (GROUND_RANGE if rest.wall else FILL)
        terraced = level <= terrace + GROUND_RANGE and not rest.slabs and not _on_columns(rest)
        on_soil = not rest.walls and (lowest or terraced)
        rest.grounded = not rest.beams and (on_soil or any(prisms[j].panel is None for j in under))
        on_frame = bool(rest.beams) or _on_columns(rest)
        firm[i] = rest.grounded or (not on_frame and any(firm[j] for j in rest.walls or rest.slabs))
    return Stacking(prisms, touches, ground, rests, firm)


def _on_columns(rest: Rest) -> bool:
    return not rest.wall and bool(rest.columns)


def _covered(wall: Prism, below: list[Prism]) -> bool:
    """Whether a wall stands straight on these walls for most of its length, whatever beams are cast into the joint."""
    direct = [other.plan for other in below if other.top >= wall.bottom - BEDDING]
    return bool(direct) and shapely.union_all(direct).intersection(wall.plan).area > 0.6 * wall.plan.area


def _note_member(sticks: Sticks, prism: Prism, touch: Touch, rest: Rest) -> None:
    stick = touch.stick
    if prism.panel is None or sticks.rod[stick]:
        return
    length = float(sticks.length[stick])
    middle = min(max((touch.start + touch.end) / 2, 0.0), length)
    level = float(sticks.point(stick, middle)[2])
    if sticks.upright[stick]:
        foot = sticks.ends[stick, sticks.foot[stick], 2]
        if prism.kind == "wall" or foot < level - prism.thickness - GROUT:
            rest.columns.append((stick, middle))
        return
    overlap = min(touch.end, length) - max(touch.start, 0.0)
    enough = overlap > min(LEAST_BEARING + sticks.depth[stick], 0.7 * length)
    if touch.across > LEVEL or not enough:
        return
    if prism.kind == "slab":
        under = touch.offset < prism.thickness / 2
    else:
        in_line = abs(touch.offset) < prism.thickness / 2 + sticks.half[stick, 0] - BEDDING / 2
        under = in_line and level < prism.bottom + GROUT
    if under and stick not in rest.beams:
        rest.beams.append(stick)


def _prisms_below(prisms: tuple[Prism, ...]) -> dict[int, list[int]]:
    below: dict[int, list[int]] = defaultdict(list)
    if not prisms:
        return below
    boxes = np.array([prism.bounds for prism in prisms])
    upper, lower = overlapping(boxes, boxes, FLOOR_GAP)
    keep = (boxes[lower, 0, 2] < boxes[upper, 0, 2] - 0.01) & np.array([p.panel is not None for p in prisms])[upper]
    upper, lower = upper[keep], lower[keep]
    plans = np.array([prism.plan for prism in prisms], object)
    shared = shapely.intersection(shapely.buffer(plans, BEDDING / 2, join_style="mitre")[upper], plans[lower])
    for i, j, common in zip(upper.tolist(), lower.tolist(), shared, strict=True):
        if common.length > 2 * LEAST_BEARING and _lies_on(prisms[i], prisms[j], common):
            below[i].append(j)
    return below


def _lies_on(upper: Prism, lower: Prism, common: BaseGeometry) -> bool:
    """Whether the upper prism is at the right level to be carried where their plans overlap."""
    plan = shapely.get_coordinates(common)
    if upper.kind == "wall":
        gap = FLOOR_GAP if lower.kind == "wall" else GROUT
        top = _face(lower, plan, 1).max() if lower.kind == "slab" else lower.top
        return bool(-FLOOR_GAP <= upper.bottom - top <= gap) or (lower.panel is None and upper.bottom < top)
    underside = _face(upper, plan, -1)
    if lower.kind == "slab":
        stacked = common.area > 0.3 * min(upper.plan.area, lower.plan.area)
        return stacked and bool(np.abs(underside - _face(lower, plan, 1)).min() <= BEDDING)
    return bool(lower.top >= underside.min() - GROUT and lower.bottom < underside.max() - GROUT)


def _face(slab: Prism, plan: Floats, side: int) -> Floats:
    """The levels of a slab's top (1) or underside (-1) above these points."""
    normal = slab.axes[2]
    rise = (side * slab.thickness / 2 - (plan - slab.origin[:2]) @ normal[:2]) / max(abs(normal[2]), 0.1)
    return np.asarray(slab.origin[2] + rise)
