"""Loads that are stated or called for and that land nowhere, with the members that might have carried them."""

from collections.abc import Iterator, Sequence
from typing import get_args

import numpy as np
import shapely

from analysis.actions.settings import GivenLoad
from analysis.actions.sums import lost_loads
from analysis.actions.surfaces.envelope import Envelope
from analysis.frame.families import SLAB_CARRIERS
from analysis.frame.runways import across_brackets
from analysis.load_paths.carriers import TOUCHING_M
from analysis.load_paths.cells import GROUND, LOST
from analysis.load_paths.deck import FLAT_PITCH_DEG, SAME_LEVEL_M, Category, Plane
from analysis.load_paths.planar import united, without
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase
from analysis.model.notes import Finding, Note, UnknownLoad

NEGLIGIBLE_SHARE = 0.01
"""Less of a stated load than this is a sliver along an outline. It is in the account, but casts no doubt. Judgement."""


def off_the_members(load: GivenLoad, outside: tuple[int, ...], envelope: Envelope) -> tuple[LoadCase, list[Note]]:
    """A load on elements that are not in the frame is lost, unless they are duplicates or the project left them out."""
    left_out = {element for element, _ in envelope.bars.frame.ignored}
    missed = tuple(element for element in outside if element not in left_out and load.settlement is None)
    elements = [envelope.building.elements[element] for element in missed]
    if load.line is None:
        forces = np.tile(np.array(load.force or (0, 0, 0), float), (len(missed), 1))
    else:
        lengths = np.array([element.size.length if element.size else 0.0 for element in elements])
        forces = np.outer(lengths * np.ptp(load.stretch), np.add(load.line, load.line_end or load.line) / 2)
    levels = np.array([each.mesh.vertices[:, 2].mean() if each.mesh else envelope.ground for each in elements])
    reason = f"The load of {load.place} on it is not applied, since it is no member of the frame."
    return lost_loads(levels, forces), [UnknownLoad(reason, missed)] if missed else []


def beside_the_decks(points: Floats, normal: Floats, envelope: Envelope) -> tuple[Shares, list[int]]:
    """Of a unit pressure on those parts of a patch that lie on no roof or floor, and the beams that run under them."""
    patch, panels = shapely.make_valid(shapely.Polygon(points[:, :2])), envelope.panels
    grounded = [slab for k, slab in panels.slabs.items() if panels.bearings[k].grounded]
    decks, on_soil = (
        united(
            [each.outline for each in surfaces if (np.abs(each.plane.z(points) - points[:, 2]) <= SAME_LEVEL_M).all()]
        )
        for surfaces in ((*envelope.roofs, *envelope.floors), grounded)
    )
    bare = without(patch, decks)
    rest, level = without(bare, on_soil), np.full(2, points[:, 2].mean())
    areas = np.array([bare.area - rest.area, rest.area])
    shares = Shares.even(np.array([GROUND, LOST]), level, level, areas, np.zeros(2, np.intp))
    inner = rest.buffer(-2 * TOUCHING_M)
    beams = (
        [] if inner.is_empty else envelope.beams.in_plane(inner, Plane.through(points.mean(axis=0), normal)).tolist()
    )
    return shares.only(areas > 0), beams


def short_of_load(load: GivenLoad, surfaces: list[Shares], envelope: Envelope) -> set[int]:
    """The members under those surfaces that lose some of a load, and the selected slabs that nothing carries."""
    bars, panels = envelope.bars, envelope.panels
    losing = [own for own in surfaces if own.force[own.target == LOST].sum() > NEGLIGIBLE_SHARE * own.force.sum()]
    selected = (k for k in panels.slabs if panels.all[k].element in load.elements)
    adrift = {panels.all[k].element for k in selected if not len(panels.cells(k).polygon)}
    return adrift.union(bars.elements(Shares.joined(losing).on_bars(len(bars)).target))


def area_notes(load: GivenLoad, shares: Shares, might_carry: set[int]) -> Iterator[Note]:
    """Of the `shares` of a unit pressure, so that they are areas."""
    lost, whole = float(shares.force[shares.target == LOST].sum()), float(shares.force.sum())
    if lost > NEGLIGIBLE_SHARE * whole:
        message = f"{load.place}: the load on {lost:.1f} m² of its {whole:.1f} m² reaches no member, and is lost."
        yield Finding("load-not-applied", "warning", message, tuple(sorted(might_carry)))
        reason = f"Part of the load of {load.place} reaches no member, and it may be meant to carry that."
        yield from [UnknownLoad(reason, tuple(sorted(might_carry)))] if might_carry else []
    elif (shares.target < 0).all():
        yield Finding(
            "load-not-applied", "warning", f"{load.place}: all of this load goes to the ground past the frame."
        )


def floorless(envelope: Envelope) -> Iterator[Note]:
    """The project states a load for floors, and none was found: a level roof or bare beams may be that floor.

    A category alone casts no doubt on a building with a roof, since one project file may serve several buildings.
    """
    settings, bars = envelope.settings, envelope.bars
    by_hand = any(load.action in get_args(Category) for load in settings.loads)
    by_hand |= any(rule.remove for rule in settings.surfaces)
    if envelope.floors or by_hand or not (settings.floor.category or settings.floor.imposed):
        return
    if envelope.roofs:
        may_be_floor = settings.floor.imposed and not settings.roof.finishes
        level = (roof for roof in envelope.roofs if may_be_floor and roof.assumed and roof.plane.pitch < FLAT_PITCH_DEG)
        doubted = {element for roof in level for element in roof.elements}
    elif len(envelope.fixtures.walked.on_bars(len(bars)).target):
        return
    else:
        doubted = set(bars.elements(np.flatnonzero(bars.with_role(*SLAB_CARRIERS) & bars.level)))
    message = (
        "[loads] states an imposed load for floors, but no floor was found to put it on. "
        'Name the floor in a [[surface]] with kind = "floor".'
    )
    yield Finding("load-not-applied", "warning", message)
    if doubted:
        yield UnknownLoad("It may carry the floor whose imposed load the project states.", tuple(sorted(doubted)))


def idle_runways(envelope: Envelope, cases: Sequence[LoadCase]) -> Iterator[Note]:
    """Crane loads are not generated, so a runway's load is unknown until the project puts a variable one on it."""
    wheels = (load for load in envelope.settings.loads if (load.force or load.line) and load.action != "permanent")
    loaded = {element for load in wheels for element in load.elements}
    named = [member for member in envelope.building.members if member.runway]
    if idle := tuple(each.element for each in named if loaded.isdisjoint((each.element, *each.parts))):
        yield UnknownLoad("No wheel loads are on it. Give them with [[load]], so that what carries it can pass.", idle)
    others = [case for case in cases if case.name != "self-weight" and case.action != "wind"]
    used = {bar for case in others for loads in (case.lines, case.points) for bar in np.unique(loads.bar).tolist()}
    used.update(bar for bearing in envelope.bars.frame.bearings for bar in bearing.bars)
    bare = envelope.bars.elements(sorted(set(across_brackets(envelope.bars.graph)) - used))
    if unnamed := tuple(sorted(set(bare) - {each.element for each in named})):
        reason = "It lies on brackets as a crane runway does, and nothing loads it. Give its loads with [[load]]."
        yield UnknownLoad(reason, unnamed)
