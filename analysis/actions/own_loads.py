"""Gathers the project's own loads into cases."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from analysis.actions.members import Members, member_load
from analysis.actions.settings import GivenLoad
from analysis.actions.stray_loads import area_notes, beside_the_decks, off_the_members, short_of_load
from analysis.actions.sums import NO_LOADS, added
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.facades import WALL_DEPTH_M, vertical_polygon
from analysis.actions.surfaces.rules import flat_polygon
from analysis.load_paths.bars import Bars
from analysis.load_paths.cells import LOST
from analysis.load_paths.deck import SAME_LEVEL_M
from analysis.load_paths.shares import Shares
from analysis.load_paths.slabs import is_wall_normal
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase
from analysis.model.notes import Finding, InputError, Note, Severity


def with_own_loads(
    cases: Sequence[LoadCase], own: Sequence[GivenLoad], members: Members, envelope: Envelope
) -> tuple[list[LoadCase], list[Note]]:
    """A load joins the case of its name, or starts a new one."""
    named = {case.name: case for case in cases}
    notes: list[Note] = []
    for load in own:
        case = named.get(load.case, LoadCase(load.case, load.action, group=load.group))
        if case.action != load.action:
            cause = f'the case "{load.case}" already has the action "{case.action}"'
            raise InputError(f"{load.place}: {cause}. Give this load the same action, or another case.")
        if load.area is None:
            lost, said = off_the_members(load, members.outside(load.elements), envelope)
            applied, said = added(_on_members(load, members, envelope.bars), lost), _outside(load, members) + said
        else:
            applied, said = _on_surfaces(load, envelope)
        notes += said
        named[load.case] = added(case, applied)
    return list(named.values()), notes


def _on_members(load: GivenLoad, members: Members, bars: Bars) -> LoadCase:
    is_force = load.settlement is None and load.temperature is None
    applied = member_load(load, (members.loaded if is_force else members.in_frame)(load.elements), bars)
    if load.settlement is not None and not len(applied.settlements.node):
        raise InputError(f"{load.place}: no selected member stands on a support. Select the columns that settle.")
    return applied


def _outside(load: GivenLoad, members: Members) -> list[Note]:
    """A load that reaches nothing at all fails the check, so that the frame cannot pass without it."""
    outside = members.outside(load.elements)
    cause = "selects elements that are not members of the frame, so its load on them is left out"
    message = f"{load.place} {cause}. To load a slab, use area_kN_m2."
    severity: Severity = "warning" if len(outside) < len(load.elements) else "error"
    return [Finding("load-not-applied", severity, message, outside)] if outside else []


def _on_surfaces(load: GivenLoad, envelope: Envelope) -> tuple[LoadCase, list[Note]]:
    """Per square metre of the surface itself."""
    force = envelope.plan.axes @ np.array(load.area)
    found = list(_within_corners(load, envelope) if load.corners else _selected(load, envelope))
    if not any((shares.target != LOST).any() for shares, _ in found):
        cure = "Check corners_m" if load.corners else "Select a slab, or the members that carry the surface"
        raise InputError(f"{load.place}: this lies on no roof, floor or wall. {cure}, or add one with [[surface]].")
    might_carry = short_of_load(load, [shares for shares, _ in found], envelope)
    if load.corners and not is_wall_normal((patch := flat_polygon(load.corners, envelope.plan, load.place))[1]):
        rest, beams = beside_the_decks(*patch, envelope)
        found.append((rest, patch[1] / patch[1][2]))
        might_carry.update(envelope.bars.elements(beams))
    notes = list(area_notes(load, Shares.joined([shares for shares, _ in found]), might_carry))
    pressed = (envelope.pressure_loads(shares, force * np.linalg.norm(normal), normal) for shares, normal in found)
    return added(NO_LOADS, *pressed), notes


def _selected(load: GivenLoad, envelope: Envelope) -> Iterator[tuple[Shares, Floats]]:
    """On the selected slabs; failing those, on the roofs and floors that selected members carry, or else the walls."""
    slabs = {k: slab for k, slab in envelope.panels.slabs.items() if slab.elements & load.elements}
    for k, slab in slabs.items():
        area, level = np.array([slab.outline.area]), np.array([slab.levels.mean()])
        yield envelope.panels.spread([k], [slab.outline], area).accounted(area, level), slab.plane.normal
    if slabs:
        return
    chosen = np.flatnonzero(np.isin(envelope.bars.element, list(load.elements)))
    decks = [deck for deck in (*envelope.roofs, *envelope.floors) if np.isin(deck.unit.target, chosen).any()]
    yield from ((deck.unit, deck.plane.normal) for deck in decks)
    for wall in [] if decks else envelope.facades:
        if wall.is_selected(load.elements):
            yield wall.under(wall.outline), wall.normal


def _within_corners(load: GivenLoad, envelope: Envelope) -> Iterator[tuple[Shares, Floats]]:
    points, normal = flat_polygon(load.corners, envelope.plan, load.place)
    if is_wall_normal(normal):
        _, own = vertical_polygon(load.corners, envelope.plan, load.place)
        for wall in envelope.facades:
            if wall.is_coplanar(own.outwards, points[0], WALL_DEPTH_M):
                yield wall.under(shapely.Polygon(wall.elevation(points))), wall.normal
        return
    for deck in (*envelope.roofs, *envelope.floors):
        if (np.abs(deck.plane.z(points) - points[:, 2]) <= SAME_LEVEL_M).all():
            yield deck.under(shapely.Polygon(points[:, :2])), deck.plane.normal
