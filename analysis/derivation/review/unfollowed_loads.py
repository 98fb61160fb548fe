"""Loads that the frame does not follow to the ground, and the members whose forces are therefore not known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from analysis.derivation.connectivity.contacts import could_carry
from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.settings import SupportRule
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.supports.carried import is_adrift
from analysis.derivation.supports.inferred import GROUND_BEAM
from analysis.derivation.supports.prisms import Prism
from analysis.derivation.supports.stacking import Stacking
from analysis.derivation.tolerances import FLOOR_MIN_WEIGHT_N_M2, FLOOR_ZONE_M
from analysis.frame.families import SLAB_CARRIERS
from analysis.model.building import Building
from analysis.model.frame import Frame
from analysis.model.notes import Finding, Note, UnknownLoad, Unverified

ON_THE_GROUND = "It is a ground beam with no foundation in the model, and is assumed to lie on the ground."
ADRIFT_SLABS = (
    "These slabs rest on nothing. A light one weighs on the beams close under it; the weight of others is lost."
)
PANEL_ABOVE = "It may have to carry a slab or a wall above that rests on nothing, and whose weight is not on it."
UNDER_LOOSE = "It may have to carry a member that was left out of the frame, and whose load is not on it."
SLIGHT_N = 2e3
"""Loose members that weigh less are within the concentrated load Qk of any floor, EN 1991-1-1 table 6.2."""
BELOW_M, BESIDE_M = 3.0, 0.3
"""By judgement: a member within a storey under a panel, or this close beside it or a loose member, may carry it."""


def review_panels(building: Building, skeleton: Skeleton, frame: Frame) -> Iterator[Note]:
    """Slabs and walls that rest on nothing, and beams that are only assumed to lie on the ground."""
    yield from _adrift(building, skeleton.stacking, frame)
    yield from _under_loose(building, skeleton)
    elements = skeleton.junctions.members.elements
    if bedded := elements(site.place.member for site in skeleton.sites.values() if site.rule == GROUND_BEAM):
        yield Unverified(ON_THE_GROUND, bedded)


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


def review_feet(skeleton: Skeleton, rules: Sequence[SupportRule]) -> Iterator[Note]:
    """The columns that a rule for feet selects and passes over."""
    junctions, members = skeleton.junctions, skeleton.junctions.members
    given = {junction for junction, site in skeleton.sites.items() if site.source == "project"}
    for number, rule in enumerate(rules, 1):
        if rule.at != "foot":
            continue
        selected = np.flatnonzero(np.isin(members.element, list(rule.elements))).tolist()
        held = members.elements(member for member in selected if junctions.find(junctions.lower_end(member)) in given)
        if passed := tuple(sorted(set(members.elements(selected)) - set(held))):
            message = (
                f"[[support]] {number} passes over these columns, which stand on the structure and not on the ground. "
                "To support them all the same, select them alone."
            )
            yield Finding("support-passed-over", "warning", message, passed)


def _under_loose(building: Building, skeleton: Skeleton) -> Iterator[Note]:
    """The slabs and walls that loose members of some weight touch, and so may carry."""
    junctions, stacking = skeleton.junctions, skeleton.stacking
    loose = np.flatnonzero(~skeleton.keep)
    if not len(loose):
        return
    members, groups = junctions.members, junctions.groups(loose.tolist())
    unit_weight = {member.element: member.material.unit_weight for member in building.members}
    weights = members.length[loose] * [members.sections[k].A * unit_weight[members.element[k]] for k in loose]
    touching: dict[int, set[int]] = defaultdict(set)
    for touch in stacking.touches:
        beneath = stacking.bearers[touch.prism]
        is_under = touch.member in beneath.beams or (not beneath.wall and touch.member in dict(beneath.columns))
        if not (skeleton.keep[touch.member] or is_under or beneath.grounded):
            touching[stacking.prisms[touch.prism].element].add(groups[touch.member])
    loaded = (panel for panel, own in touching.items() if weights[np.isin(groups[loose], list(own))].sum() > SLIGHT_N)
    if panels := tuple(sorted(loaded)):
        yield UnknownLoad(UNDER_LOOSE, panels)


def _adrift(building: Building, stacking: Stacking, frame: Frame) -> Iterator[Note]:
    adrift = {bearing.panel for bearing in frame.bearings if is_adrift(bearing)}
    prisms = [prism for prism in stacking.prisms if prism.panel in adrift and prism.load_bearing]
    if slabs := {prism.element for prism in prisms if prism.kind != "wall"}:
        yield Finding("unsupported-slab", "warning", ADRIFT_SLABS, tuple(sorted(slabs)))
    heavy = {panel for panel in adrift if building.panels[panel].weight >= FLOOR_MIN_WEIGHT_N_M2}
    if beneath := set(_beams_under(frame, [prism for prism in prisms if prism.panel in heavy])):
        yield UnknownLoad(PANEL_ABOVE, tuple(sorted(beneath)))


def _beams_under(frame: Frame, panels: list[Prism]) -> Iterator[int]:
    """Those of the first floor or roof that each panel would come down on."""
    beams = [bar for bar in frame.bars if bar.role in SLAB_CARRIERS]
    if not beams or not panels:
        return
    ends = np.array([(bar.line.start, bar.line.end) for bar in beams])
    plans, levels = shapely.linestrings(ends[..., :2]), ends[..., 2].max(axis=1)
    for panel in panels:
        under = (levels > panel.bottom - BELOW_M) & (levels < panel.top) & shapely.dwithin(plans, panel.plan, BESIDE_M)
        under &= levels > min(levels[under].max(initial=-np.inf), panel.bottom) - FLOOR_ZONE_M
        yield from (beams[index].element for index in np.flatnonzero(under))
