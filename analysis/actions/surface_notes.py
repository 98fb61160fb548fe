"""What the engineer is told about the surfaces: what was assumed, and what load reaches no member."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.annex import ActionsAnnex
from analysis.actions.settings import Generated
from analysis.actions.surfaces.envelope import Envelope
from analysis.frame.families import BEAMS
from analysis.load_paths.bars import Bars
from analysis.load_paths.cells import LONGEST_OVERHANG_M, LONGEST_SPAN_M, Cells
from analysis.load_paths.deck import Deck
from analysis.load_paths.planar import across, united, without
from analysis.model.arrays import Floats, Ints
from analysis.model.building import Building
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Note, UnknownLoad, Unverified
from analysis.offered_lines import assumption, selection

NEGLIGIBLE_AREA_M2, NEGLIGIBLE_AREA_SHARE = 1.0, 0.01
"""An uncarried part within the larger of these is a sliver of the outline, and is not reported. Judgement."""
SMALL_AREA_M2 = 5.0
"""A smaller part is reported, but leaves no member unverified. Judgement."""
LANDING_M = 1.5
"""A stair that ends within the depth of a usual landing from a beam may be meant to bear on it. Judgement."""
CLOSED_SHAPES = ("rhs", "box", "chs", "round", "rectangle")


def uncarried(what: str, surfaces: Iterable[tuple[BaseGeometry, Cells, frozenset[int]]], bars: Bars) -> list[Note]:
    """Of surfaces as (outline, cells, elements). Members within two overhangs of a lost part are unverified."""
    area, named, beside = 0.0, set[int](), set[int]()
    for outline, cells, elements in surfaces:
        negligible = max(NEGLIGIBLE_AREA_M2, NEGLIGIBLE_AREA_SHARE * outline.area)
        if outline.area - shapely.area(cells.polygon).sum() <= negligible:
            continue
        rest = without(outline, united(cells.polygon))
        area += rest.area
        named |= elements
        if len(cells.carriers) and rest.area > SMALL_AREA_M2:
            is_near = shapely.dwithin(rest, shapely.linestrings(cells.carriers.ends), 2 * LONGEST_OVERHANG_M)
            near = cells.carriers.target[is_near].ravel()
            beside.update(bars.elements(near[(near >= 0) & (near < len(bars))].astype(np.intp)))
    if not area:
        return []
    message = (
        f"The load on {area:.0f} m² of {what} reaches no member: it would have to span more than {LONGEST_SPAN_M:g} m "
        f"or overhang more than {LONGEST_OVERHANG_M:g} m. Model what carries it, or give its load with [[load]]."
    )
    reason = f"Part of the load on the {what} beside it reaches no member, and it may be meant to carry that."
    unverified = [UnknownLoad(reason, tuple(sorted(beside)))] if beside else []
    return [Finding("load-not-carried", "warning", message, tuple(sorted(named))), *unverified]


def uncarried_panels(envelope: Envelope) -> list[Note]:
    panels = envelope.panels
    carrying = [k for k in panels.slabs if panels.is_supported(k) and not panels.bearings[k].grounded]
    slabs = [(panels.slabs[k].outline, panels.cells(k), panels.slabs[k].elements) for k in carrying]
    notes = uncarried("slabs", slabs, envelope.bars)
    if walls := tuple(sorted({panels.all[k].element for k in envelope.walls.unsupported})):
        message = "The load of these walls reaches no member and no ground. Give it with [[load]] where it belongs."
        notes.append(Finding("load-not-carried", "warning", message, walls))
    return notes


def fixture_notes(envelope: Envelope) -> Iterator[Note]:
    if lost := tuple(sorted(each.element for each in envelope.fixtures.lost)):
        message = (
            "These stairs or pieces of cladding meet nothing that could carry them. Give their load with [[load]]."
        )
        yield Finding("load-not-carried", "warning", message, lost)
    if seats := [each.seats for each in envelope.fixtures.lost if each.kind != "cladding"]:
        stated = {element for load in envelope.settings.loads for element in load.elements}
        beams = envelope.bars.elements(_nearest_beams(envelope, np.vstack(seats)))
        if beams and stated.isdisjoint(beams):
            yield UnknownLoad(
                "It may have to carry a stair that stops short of it, and whose load is not on it.", beams
            )


def _nearest_beams(envelope: Envelope, points: Floats) -> Ints:
    """For each point the nearest that can bear, if it is within reach of a landing that is not modelled."""
    bearing = np.flatnonzero(envelope.beams.bearing)
    if not len(bearing):
        return bearing
    start, run = envelope.beams.tops[bearing, 0], np.diff(envelope.beams.tops[bearing], axis=1)[:, 0]
    found = []
    for point in points:
        share = (((point - start) * run).sum(axis=1) / (run**2).sum(axis=1)).clip(0, 1)
        distance = np.linalg.norm(start + share[:, None] * run - point, axis=1)
        found += [distance.argmin()] if distance.min() <= LANDING_M else []
    return bearing[sorted(set(found))]


def cantilever_notes(envelope: Envelope) -> Iterator[Note]:
    """Concrete and hollow steel sections are checked for the torque; an open section carries it by warping."""
    bars, (twisted, backed, overlong) = envelope.bars, envelope.cantilevers
    if warped := [bar for bar in twisted if not bars.concrete[bar] and bars.sections[bar].shape not in CLOSED_SHAPES]:
        reason = "A slab with no backspan twists it, and the warping torsion of an open section is not checked."
        yield Unverified(reason, bars.elements(warped))
    if len(overlong):
        reason = "A slab rests on it alone, and is too slender to cantilever. Model what carries the slab's other edge."
        yield Unverified(reason, bars.elements(overlong))
    if len(backed):
        message = "Slabs that cantilever from these beams are assumed to be tied into those behind, and twist nothing."
        lines = 'action = "permanent"\nmoment_kNm = [10, 0, 0]\nat = 0.5'
        yield assumption(envelope.building, message, "load", bars.elements(backed), lines)


def surface_notes(envelope: Envelope, annex: ActionsAnnex, wanted: frozenset[Generated]) -> Iterator[Note]:
    settings = envelope.settings
    bare = [deck for deck in (*envelope.roofs, *envelope.floors) if not deck.modelled]
    yield from uncarried("roofs and floors", [(d.outline, d.cells, d.elements) for d in bare], envelope.bars)
    for kind, other, decks in (("roof", "floor", envelope.roofs), ("floor", "roof", envelope.floors)):
        if assumed := [deck for deck in decks if deck.assumed]:
            level = max(float(deck.levels.max()) for deck in assumed)
            what = "Uncovered slabs and bays between beams" if kind == "roof" else "Covered bays between beams"
            what = "Level bays of the open frame" if all(deck.access for deck in assumed) else what
            cure = f'kind = "{other}"' if kind == "roof" else "remove = true"
            area = sum(deck.outline.area for deck in assumed)
            message = f"{what} are assumed to be {kind}s: {area:.0f} m², up to {level:+.1f} m."
            elements = tuple(sorted(element for deck in assumed for element in deck.elements))
            yield Assumption(message, f"[[surface]]\nlevel_m = {level:.1f}\n{cure}", elements)
    yield from _struts(envelope, bare)
    yield from _low_bays(envelope)
    if "wind" in wanted and envelope.for_wind() is not envelope:
        message = "A frame with platforms and no roof is assumed to be open, with the wind on its bare members."
        yield Assumption(message, '[loads]\nenvelope = "open"')
    if "snow" in wanted and (envelope.roofs or envelope.open_platforms) and settings.site.snow is None:
        load = annex.screening.snow_kN_m2
        message = f"The ground snow load sk is assumed to be {load:g} kN/m²."
        yield Assumption(message, f"[site]\nsnow_kN_m2 = {load:g}")


def span_notes(envelope: Envelope, *, with_bays: bool) -> Iterator[Note]:
    """Names the surfaces that span both ways, for want of a known direction."""
    panels = envelope.panels
    surfaces = [(panels.cells(k), slab.elements) for k, slab in panels.slabs.items() if panels.is_supported(k)]
    if with_bays:
        surfaces += [(deck.cells, deck.elements) for deck in (*envelope.roofs, *envelope.floors) if not deck.modelled]
    both_ways = {element for cells, elements in surfaces if cells.spans_both_ways for element in elements}
    if both_ways:
        message = (
            "These roofs and floors are assumed to span two ways in nearly square bays, simply supported. One-way "
            "units or sheeting can put 50 % more load on their beams, and continuity up to 25 % more."
        )
        yield assumption(envelope.building, message, "surface", both_ways, _span(envelope.plan.axes[0, :2]))


def _span(direction: Floats) -> str:
    return f"span = {(direction.round(3) + 0.0).tolist()}"


def _low_bays(envelope: Envelope) -> Iterator[Note]:
    loaded = {element for deck in envelope.floors for element in deck.elements}
    carrying = [bar for bearing in envelope.bars.frame.bearings for bar in bearing.bars]
    loaded.update(envelope.bars.element[carrying].tolist())
    if bays := [bay for bay in envelope.low_bays if bay.may_be_floor and not bay.elements <= loaded]:
        corners = shapely.get_coordinates(bays[0].outline.envelope)[:-1]
        points = envelope.plan.world_point(np.column_stack([corners, bays[0].plane.z(corners)]))
        message = "Beams close to the ground are assumed to carry no floor unless it is modelled."
        elements = tuple(sorted({element for bay in bays for element in bay.elements} - loaded))
        yield Assumption(message, f'[[surface]]\ncorners_m = {points.round(2).tolist()}\nkind = "floor"', elements)


def _struts(envelope: Envelope, decks: Sequence[Deck]) -> Iterator[Note]:
    """The override lets the sheeting span across the struts, with a table for each direction."""
    beams, by_span = envelope.beams, defaultdict[str, set[int]](set)
    for deck in (deck for deck in decks if deck.assumed):
        if len(struts := np.setdiff1d(beams.struts(beams.in_plane(deck.outline, deck.plane)), deck.unit.target)):
            span = envelope.plan.world_vector(np.append(across(beams.heading[struts[0]]), 0))
            by_span[_span(span[:2])].update(envelope.bars.elements(struts))
    if by_span:
        message = "Slender tubes and angles between deeper beams are assumed to be struts, with no roof or floor load."
        tables = (f"[[surface]]\n{selection(envelope.building, sorted(own))}\n{span}" for span, own in by_span.items())
        yield Assumption(message, "\n".join(tables), tuple(sorted(set().union(*by_span.values()))))


def unloaded_beams(building: Building, bars: Bars, cases: Sequence[LoadCase]) -> Iterator[Note]:
    """Names the beams on which no load was found, such as a crane's or those of a floor that is left open."""
    frame, loaded = bars.frame, np.zeros(len(bars), bool)
    for case in cases:
        if case.name != "self-weight" and case.action != "wind":
            loaded[case.lines.bar] = loaded[case.points.bar] = True
    loaded[[bar for bearing in frame.bearings for bar in bearing.bars]] = True
    loaded[[joint.to[0] for joint in frame.joints if joint.to and joint.kind == "pinned"]] = True
    unloaded = set(bars.element[bars.with_role(*BEAMS, "purlin")].tolist()) - set(bars.element[loaded].tolist())
    if unloaded:
        message = "No roof, floor or wall was found to rest on these beams, so they carry only their self-weight."
        yield assumption(building, message, "load", unloaded, 'action = "B"\nline_kN_m = [0, 0, -10]')


def roofless(envelope: Envelope, wanted: frozenset[Generated], file_has_loads: bool) -> Iterator[Note]:
    """A frame cannot pass on its weight alone when more was asked for, nor its members without the project's snow."""
    settings = envelope.settings
    yield Finding(
        "no-roof",
        "warning",
        "No roof was found on the frame, so it has no snow and no wind from one. Add it with [[surface]], "
        'give the loads with [[load]], or set envelope = "open" in [loads] for wind on bare members.',
    )
    if settings.loads or envelope.floors or file_has_loads:
        return
    if "snow" in wanted and settings.site.snow:
        reason = "The project gives a snow load, but no roof was found to put it on."
        yield Unverified(reason, envelope.bars.elements(range(len(envelope.bars))))
    else:
        reason = "No roof or floor was found and no load was given, so the frame carries only its own weight."
        yield Unverified(reason, ())
