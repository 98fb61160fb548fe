"""Loads that the frame does not follow to the ground, and the members whose forces are therefore not known."""

from collections.abc import Iterator

import numpy as np
import shapely

from analysis.derivation.connectivity.contacts import could_carry
from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.supports.inferred import GROUND_BEAM
from analysis.derivation.supports.prisms import Prism
from analysis.derivation.supports.stacking import Stacking
from analysis.derivation.tolerances import FLOOR_MIN_WEIGHT_N_M2
from analysis.frame.families import SLAB_CARRIERS
from analysis.model.building import Building
from analysis.model.frame import Frame
from analysis.model.notes import Finding, Note, UnknownLoad, Unverified

TRANSFER = "These members rest on a slab or a wall that the frame itself carries. It is assumed a firm support."
ON_THE_GROUND = "It is a ground beam with no foundation in the model, and is assumed to lie on the ground."
NOT_FOLLOWED = "It lies under a slab or a wall on which other members rest, and their load was not passed on to it."
SLAB_ABOVE = "It may have to carry a slab above that rests on nothing in the model, and whose weight is not on it."
UNDER_LOOSE = "It may have to carry a member that was left out of the frame, and whose load is not on it."
BELOW_M, BESIDE_M = 1.0, 0.3
"""By judgement: a member this close under or beside a slab or a loose member was probably meant to carry it."""


def review_panels(building: Building, skeleton: Skeleton, frame: Frame) -> Iterator[Note]:
    """Slabs that rest on nothing, and members whose load or support through walls and slabs is not known."""
    yield from _idle_slabs(building, skeleton.stacking, frame)
    elements = skeleton.junctions.members.elements
    if bedded := elements(site.place.member for site in skeleton.sites.values() if site.rule == GROUND_BEAM):
        yield Unverified(ON_THE_GROUND, bedded)
    soft = [site for site in skeleton.sites.values() if not site.firm]
    if carriers := _carriers(skeleton.stacking, {site.on for site in soft if site.on is not None}):
        yield Finding("transfer", "warning", TRANSFER, elements(site.place.member for site in soft))
        yield UnknownLoad(NOT_FOLLOWED, elements(carriers))


def review_loose(skeleton: Skeleton, pairs: Pairs) -> Iterator[Note]:
    """The members on which a loose one rests, or was probably meant to: near it, not above it, and stiff enough."""
    members, keep = skeleton.junctions.members, skeleton.keep
    near = ~keep[pairs.a] & keep[pairs.b] & (pairs.gap <= BESIDE_M)
    loose, kept, rows = pairs.a[near], pairs.b[near], np.flatnonzero(near)
    underside = members.point(kept, pairs.at[pairs.mirror[rows]])[:, 2] - members.depth[kept] / 2
    lies_on_it = ~members.upright[kept] & (underside > members.point(loose, pairs.at[rows])[:, 2])
    able = members.upright[kept] | members.upright[loose] | could_carry(members, kept, loose)
    joined = [other for member in np.flatnonzero(~keep) for j in skeleton.junctions.on[member] for other in j.places]
    carrying = able & ~members.rod[kept] & (~lies_on_it | (np.isin(kept, joined) & could_carry(members, kept, loose)))
    if carrying.any():
        yield UnknownLoad(UNDER_LOOSE, members.elements(kept[carrying].tolist()))


def _idle_slabs(building: Building, stacking: Stacking, frame: Frame) -> Iterator[Note]:
    idle = (b.panel for b in frame.bearings if not (b.bars or b.columns or b.walls or b.panels or b.grounded))
    slabs = {index: panel for index in idle if (panel := building.panels[index]).kind != "wall" and panel.load_bearing}
    if slabs:
        message = "These slabs rest on nothing, so their weight is on no member."
        yield Finding("unsupported-slab", "warning", message, tuple(sorted({slab.element for slab in slabs.values()})))
    heavy = {index for index, slab in slabs.items() if slab.weight >= FLOOR_MIN_WEIGHT_N_M2}
    if beneath := set(_beams_under(frame, [prism for prism in stacking.prisms if prism.panel in heavy])):
        yield UnknownLoad(SLAB_ABOVE, tuple(sorted(beneath)))


def _beams_under(frame: Frame, slabs: list[Prism]) -> Iterator[int]:
    beams = [bar for bar in frame.bars if bar.role in SLAB_CARRIERS]
    if not beams or not slabs:
        return
    ends = np.array([(bar.line.start, bar.line.end) for bar in beams])
    plans, levels = shapely.linestrings(ends[..., :2]), ends[..., 2].max(axis=1)
    for slab in slabs:
        under = (levels > slab.bottom - BELOW_M) & (levels < slab.top) & shapely.dwithin(plans, slab.plan, BESIDE_M)
        yield from (beams[index].element for index in np.flatnonzero(under))


def _carriers(stacking: Stacking, prisms: set[int]) -> set[int]:
    """The members at which the load of these prisms enters the frame."""
    found: set[int] = set()
    waiting, seen = list(prisms), set(prisms)
    while waiting:
        beneath = stacking.bearers[waiting.pop()]
        if beneath.grounded:
            continue
        below = [] if beneath.wall and beneath.beams else (beneath.walls or beneath.slabs)
        columns = [] if beneath.wall and below else [member for member, _ in beneath.columns]
        found.update(beneath.beams or columns)
        waiting += set(below) - seen
        seen.update(below)
    return found
