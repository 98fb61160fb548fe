"""What each slab and wall rests on, and which of them reach the ground without the frame."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.derivation.supports.prisms import END_ON_MAX_DEG, Prism, Touch, overlapping
from analysis.derivation.tolerances import BEDDING_M, GROUND_RANGE_M, GROUT_M
from analysis.frame.geometry import LEVEL_MAX_DEG, sin_deg
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Floats

FILL_M = 2.0
"""A slab without beams this near the lowest level lies on the fill, above footings at Finnish frost depth."""
FLOOR_GAP_M = 0.45
"""Modellers stop walls at the floors. A wall stands on the one below across a floor this thick."""
LEAST_BEARING_M, SHORT_BEAM_SHARE = 0.25, 0.7
"""By judgement: a beam or a wall carries a panel along at least this length; a shorter beam, along this share of it."""
WALL_ON_WALL_SHARE, SLAB_ON_SLAB_SHARE = 0.6, 0.3
"""By judgement: with these shares of its plan over another, a panel lies on it and does not merely lap it."""
LEAST_PROPS = 3
"""Fewer columns cannot hold a slab up alone."""
LOWER_BY_M = 0.01
"""Undersides closer in level than this differ by the exporter's rounding."""


@dataclass(eq=False)
class Bearers:
    """The members and prisms under one prism. `columns` pairs an upright member with the distance along it."""

    wall: bool
    beams: list[int] = field(default_factory=list)
    columns: list[tuple[int, float]] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    slabs: list[int] = field(default_factory=list)
    grounded: bool = False


@dataclass(frozen=True, eq=False)
class Stacking:
    """`bearers` follows `prisms`. A `firm` prism reaches the ground through no member, so it can be a support."""

    prisms: tuple[Prism, ...]
    touches: list[Touch]
    ground: float
    bearers: list[Bearers]
    firm: list[bool]


def stack_prisms(members: MemberAxes, prisms: tuple[Prism, ...], touches: list[Touch]) -> Stacking:
    """Find what lies under each prism, from the lowest up."""
    bases = [prism.bottom if prism.panel is not None else prism.top for prism in prisms if prism.load_bearing]
    ground = min([*bases, float(members.ends[:, :, 2].min(initial=np.inf))])
    bearers = [Bearers(prism.kind == "wall", grounded=prism.panel is None) for prism in prisms]
    for touch in touches:
        _note_member(members, prisms[touch.prism], touch, bearers[touch.prism])
    below = _prisms_below(prisms)
    terrace = max([ground, *(prism.top for prism in prisms if prism.panel is None)])
    firm = [beneath.grounded for beneath in bearers]
    laid: list[Prism] = []
    for i in sorted((i for i in range(len(prisms)) if not firm[i]), key=lambda i: prisms[i].bottom):
        prism, beneath = prisms[i], bearers[i]
        under = [j for j in below[i] if prisms[j].load_bearing or not prism.load_bearing]
        beneath.walls = [j for j in under if prisms[j].kind == "wall" and _can_carry(prisms[j], prism)]
        beneath.slabs = [j for j in under if prisms[j].kind == "slab"]
        if beneath.wall and _covered(prism, [prisms[j] for j in beneath.walls if firm[j]]):
            beneath.beams.clear()
        level = prism.bottom if beneath.wall else prism.top - prism.thickness
        lowest = level <= ground + (GROUND_RANGE_M if beneath.wall else FILL_M)
        terraced = level <= terrace + GROUND_RANGE_M and not beneath.slabs and not _on_columns(beneath)
        on_soil = not beneath.walls and (lowest or terraced)
        suspended = [prisms[j] for j in beneath.slabs if not firm[j]]
        founded = beneath.wall and prism.load_bearing and not _stands_on(prism, suspended)
        on_soil = on_soil and (founded or not suspended)
        on_soil = on_soil and (beneath.wall or not _is_raised(members, prism, beneath, laid))
        beneath.grounded = not beneath.beams and (on_soil or any(prisms[j].panel is None for j in under))
        if beneath.grounded and prism.kind == "slab":
            laid.append(prism)
        on_frame = bool(beneath.beams) or _on_columns(beneath)
        firm[i] = beneath.grounded or (not on_frame and any(firm[j] for j in beneath.walls or beneath.slabs))
    return Stacking(prisms, touches, ground, bearers, firm)


def _can_carry(wall: Prism, upper: Prism) -> bool:
    """A wall that bears nothing else still carries the heavy cladding panel that is stacked straight on it."""
    stacked = upper.kind == "wall" and wall.heavy and abs(upper.bottom - wall.top) <= BEDDING_M
    return wall.load_bearing or stacked


def _is_raised(members: MemberAxes, slab: Prism, beneath: Bearers, laid: list[Prism]) -> bool:
    """Whether a slab near the ground stands on columns: most end under it, or it is over a slab `laid` on the fill."""
    if not _on_columns(beneath):
        return False
    lower = (other.plan for other in laid if other.top < slab.bottom - FLOOR_GAP_M)
    if sum(plan.intersection(slab.plan).area for plan in lower) > SLAB_ON_SLAB_SHARE * slab.plan.area:
        return True
    heads = np.array([members.ends[member, 1 - members.lower_end[member]] for member, _ in beneath.columns])
    above = members.ends[members.upright & (members.ends[:, :, 2].max(axis=1) > slab.top + GROUT_M)].reshape(-1, 3)
    go_on = heads[:, 2] > slab.top + GROUT_M
    go_on |= (np.linalg.norm(heads[:, None] - above, axis=2) < slab.thickness + FLOOR_GAP_M).any(axis=1)
    return bool(go_on.mean() <= 1 / 2 and (~go_on).sum() >= LEAST_PROPS)


def _stands_on(wall: Prism, slabs: list[Prism]) -> bool:
    """Whether a wall starts on top of these slabs, and does not go down past them to a foundation of its own."""
    return _covered(wall, [slab for slab in slabs if wall.bottom >= slab.top - BEDDING_M])


def _on_columns(beneath: Bearers) -> bool:
    return not beneath.wall and bool(beneath.columns)


def _covered(wall: Prism, below: list[Prism]) -> bool:
    """Whether a wall stands straight on these walls for most of its length, whatever beams are cast into the joint."""
    direct = [other.plan for other in below if other.top >= wall.bottom - BEDDING_M]
    return bool(direct) and shapely.union_all(direct).intersection(wall.plan).area > WALL_ON_WALL_SHARE * wall.plan.area


def _has_ledge_under(members: MemberAxes, slab: Prism, touch: Touch) -> bool:
    """Whether a beam whose axis lies above a slab reaches under it with a flange or a ledge."""
    soffit = touch.offset - members.extent(np.array([touch.member]), slab.axes[2])[0]
    return bool(members.sections[touch.member].shape != "rectangle" and soffit < -slab.thickness / 2 - LOWER_BY_M)


def _note_member(members: MemberAxes, prism: Prism, touch: Touch, beneath: Bearers) -> None:
    member = touch.member
    if prism.panel is None or members.rod[member]:
        return
    length = float(members.length[member])
    middle = min(max((touch.start + touch.end) / 2, 0.0), length)
    level = float(members.point(member, middle)[2])
    if members.upright[member]:
        base = members.ends[member, members.lower_end[member], 2]
        if prism.kind == "wall" or base < level - prism.thickness - GROUT_M:
            beneath.columns.append((member, middle))
        return
    overlap = min(touch.end, length) - max(touch.start, 0.0)
    # A floor unit may be narrower than its beam is deep.
    across = np.ptp(prism.rim @ members.direction[member]) if prism.kind == "slab" else np.inf
    margin = min(members.depth[member], across / 2)
    enough = overlap > min(LEAST_BEARING_M + margin, SHORT_BEAM_SHARE * length)
    if touch.angle > LEVEL_MAX_DEG or not enough:
        return
    if prism.kind == "slab":
        under = touch.offset < prism.thickness / 2 or _has_ledge_under(members, prism, touch)
    else:
        in_plane = abs(touch.offset) < prism.thickness / 2 + members.half[member, 0] - BEDDING_M / 2
        under = in_plane and level < prism.bottom + GROUT_M
    if under and member not in beneath.beams:
        beneath.beams.append(member)


def _prisms_below(prisms: tuple[Prism, ...]) -> dict[int, list[int]]:
    below: dict[int, list[int]] = defaultdict(list)
    if not prisms:
        return below
    boxes = np.array([prism.bounds for prism in prisms])
    upper, lower = overlapping(boxes, boxes, FLOOR_GAP_M)
    is_panel = np.array([prism.panel is not None for prism in prisms])
    keep = is_panel[upper] & (boxes[lower, 0, 2] < boxes[upper, 0, 2] - LOWER_BY_M)
    upper, lower = upper[keep], lower[keep]
    plans = np.array([prism.plan for prism in prisms], object)
    shared = shapely.intersection(shapely.buffer(plans, BEDDING_M / 2, join_style="mitre")[upper], plans[lower])
    for i, j, common in zip(upper.tolist(), lower.tolist(), shared, strict=True):
        if common.length > 2 * LEAST_BEARING_M and _lies_on(prisms[i], prisms[j], common):
            below[i].append(j)
    return below


def _lies_on(upper: Prism, lower: Prism, common: BaseGeometry) -> bool:
    """Whether the upper prism is at the right level to be carried where their plans overlap."""
    plan = shapely.get_coordinates(common)
    if upper.kind == "wall":
        gap = FLOOR_GAP_M if lower.kind == "wall" else GROUT_M
        top = _face(lower, plan, 1).max() if lower.kind == "slab" else lower.top
        return bool(-FLOOR_GAP_M <= upper.bottom - top <= gap) or (lower.panel is None and upper.bottom < top)
    underside = _face(upper, plan, -1)
    if lower.kind == "slab":
        stacked = common.area > SLAB_ON_SLAB_SHARE * min(upper.plan.area, lower.plan.area)
        return stacked and bool(np.abs(underside - _face(lower, plan, 1)).min() <= BEDDING_M)
    return bool(lower.top >= underside.min() - GROUT_M and lower.bottom < underside.max() - GROUT_M)


def _face(slab: Prism, plan: Floats, side: int) -> Floats:
    """The levels of a slab's top (1) or underside (-1) above these points."""
    normal, cosine = slab.axes[2], max(abs(slab.axes[2, 2]), sin_deg(END_ON_MAX_DEG))
    rise = (side * slab.thickness / 2 - (plan - slab.origin[:2]) @ normal[:2]) / cosine
    return np.asarray(slab.origin[2] + rise)
