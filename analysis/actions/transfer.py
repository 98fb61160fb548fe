"""Passes on the load of members that stand on a slab or a wall which the frame itself carries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from analysis.actions.sums import added, scaled, without_moments
from analysis.actions.surfaces.envelope import Envelope
from analysis.derivation.tolerances import GROUT_M
from analysis.load_paths.bars import UP
from analysis.load_paths.shares import Shares
from analysis.load_paths.slabs import Panels
from analysis.model.arrays import Bools, Floats
from analysis.model.loads import Actions, LoadCase, NodeValues, OffFrame
from analysis.model.notes import Finding, Note, UnknownLoad, Unverified
from analysis.solver import solve

BEARING_WIDTH_M = 0.5
"""A support's load enters a slab over a square of this side, and a wall over this length. Judgement."""
NOTED_SHARE = 0.1
"""By judgement: this much of a support's load, or of the building's horizontal load, matters to the frame under it."""
LEAST_SWAY_SHARE = 0.005
"""No frame has less horizontal load than this share of its weight: the initial sway of EN 1993-1-1 5.3.2(3)."""
MOST_AMPLIFICATION = 1e3
"""A load that comes round to its own support more often has no other way down. Against a singular matrix."""

TRANSFER = (
    "These members stand on a slab or a wall that the frame carries. Their vertical load is passed on through it, "
    "as if it did not deflect. The slab or wall is not checked for that load."
)
SIDEWAYS = "It carries a slab or a wall that holds other members sideways, and that force is not passed on to it."
NO_PATH = "It stands on a slab or a wall whose load could not be followed to the ground."


def with_transfers(cases: Sequence[LoadCase], envelope: Envelope) -> tuple[list[LoadCase], list[Note]]:
    """Each case also has the vertical reactions at such supports, as loads on whatever carries their panels.

    Those loads may in turn reach such a support, so the reactions come from one set of equations.
    """
    frame = envelope.bars.frame
    under = _panels_at(envelope)
    units = dict(_unit_loads(envelope, under))
    if not units or not cases:
        return list(cases), []
    response = solve(frame, Actions((*cases, *units.values()), ()))
    reactions = np.nan_to_num(response.case_reactions[:, list(units), :3])
    first, returning = reactions[: len(cases), :, 2], np.eye(len(units)) - reactions[len(cases) :, :, 2]
    is_circular = np.linalg.svd(returning, compute_uv=False).min() < 1 / MOST_AMPLIFICATION
    forces = first if is_circular else np.linalg.solve(returning.T, first.T).T
    supports = [frame.supports[index] for index in units]
    carried = np.array([-unit.resultant[2] for unit in units.values()])
    lost = np.array([-unit.off_frame.force[:, 2].sum() for unit in units.values()])
    nodes, found = np.array([support.node for support in supports], np.intp), []
    for case, own in zip(cases, forces, strict=True):
        loads = (scaled(unit, force) for unit, force in zip(units.values(), own, strict=True) if round(force, 3))
        passed_on = NodeValues(nodes, without_moments(np.outer(own * (carried + lost), UP)))
        found.append(replace(added(case, *loads), passed_on=passed_on))

    def standing(chosen: Bools) -> tuple[int, ...]:
        return envelope.bars.elements(bar for node in nodes[chosen] for bar in envelope.bars.graph.bars_at(node))

    def panels(chosen: Bools) -> tuple[int, ...]:
        own = (k for index in np.flatnonzero(chosen) for k in under[supports[index].on])
        return tuple(sorted({envelope.panels.all[k].element for k in own}))

    notes: list[Note] = []
    if (on_frame := carried > NOTED_SHARE).any():
        notes.append(Finding("transfer", "warning", TRANSFER, standing(on_frame)))
        if _holds_sideways(reactions[: len(cases)] * carried[:, None], response.applied[: len(cases)]):
            notes.append(UnknownLoad(SIDEWAYS, panels(on_frame)))
    if (adrift := (lost > NOTED_SHARE) | is_circular).any():
        notes += [Unverified(NO_PATH, standing(adrift)), UnknownLoad(NO_PATH, panels(adrift))]
    return found, notes


def _holds_sideways(reactions: Floats, applied: Floats) -> bool:
    horizontal = np.linalg.norm(applied[:, :2], axis=1).max()
    limit = max(NOTED_SHARE * horizontal, LEAST_SWAY_SHARE * np.abs(applied[:, 2]).max())
    return bool(np.linalg.norm(reactions[..., :2].sum(axis=1), axis=1).max() > limit)


def _panels_at(envelope: Envelope) -> dict[int | None, list[int]]:
    """The panels off the ground, by their element and by that of each plinth that stands on one."""
    panels, found = envelope.panels, defaultdict[int | None, list[int]](list)
    raised = _off_the_ground(panels)
    for k in raised:
        found[panels.all[k].element].append(k)
    slabs = {k: panels.slabs[k] for k in raised if k in panels.slabs}
    for footing in envelope.building.footings if slabs else ():
        base = envelope.plan.local(np.array([*footing.plan.representative_point().coords[0], footing.bottom]))
        for k, slab in slabs.items():
            if abs(slab.plane.z(base) - footing.bottom) <= GROUT_M and shapely.intersects_xy(slab.outline, *base[:2]):
                found[footing.element].append(k)
    return dict(found)


def _unit_loads(envelope: Envelope, under: dict[int | None, list[int]]) -> Iterator[tuple[int, LoadCase]]:
    """For each such support, where a unit force on it goes. What reaches the ground stays the support's reaction."""
    bars = envelope.bars
    for index, support in enumerate(bars.frame.supports):
        if support.on in under and bars.graph.bars_at(support.node):
            point = envelope.plan.local(bars.frame.nodes[support.node])
            shares = _entering(envelope.panels, under[support.on], point).accounted(np.ones(1), point[2:])
            unit = envelope.gravity_loads([shares])
            lost = unit.off_frame.lost
            if len(unit.lines.bar) or len(unit.points.bar) or lost.any():
                off_frame = OffFrame(unit.off_frame.level[lost], unit.off_frame.force[lost], lost[lost])
                yield index, replace(unit, off_frame=off_frame)


def _off_the_ground(panels: Panels) -> list[int]:
    """The panels whose load may reach a member, or nothing."""
    bearings = [bearing for bearing in panels.bearings.values() if not bearing.grounded]
    found = {each.panel for each in bearings if each.bars or each.columns or not (each.walls or each.panels)}
    while above := {each.panel for each in bearings if not found.isdisjoint(each.walls + each.panels)} - found:
        found |= above
    return sorted(found)


def _entering(panels: Panels, chosen: list[int], point: Floats) -> Shares:
    """The shares of a unit force at a point on the nearest of these panels."""
    spot = shapely.Point(point[:2])
    plans = {k: panels.slabs[k].outline for k in chosen if k in panels.slabs}
    plans |= {k: shapely.LineString(panels.elevations[k][:2, :2]) for k in chosen if k in panels.elevations}
    if not plans:
        return Shares.joined([])
    panel = min(plans, key=lambda k: plans[k].distance(spot))
    if panel in panels.slabs:
        nearest = shapely.get_point(shapely.shortest_line(plans[panel], spot), 0)
        return panels.spread([panel], [nearest.buffer(BEARING_WIDTH_M / 2, cap_style="square")], np.ones(1))
    left, _, right, _ = panels.all[panel].outline.bounds
    at = left + plans[panel].project(spot)
    start, end = np.clip(at + np.array([[-0.5], [0.5]]) * BEARING_WIDTH_M, left, right)
    return Shares.even(np.array([len(panels.beams.bars) + panel]), start, end, np.ones(1), np.zeros(1, np.intp))
