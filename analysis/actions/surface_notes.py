"""What the engineer is told about the surfaces: what was guessed, and what could not be loaded."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from analysis.actions.annex import ActionsAnnex
from analysis.actions.bars import Bars
from analysis.actions.settings import Generated
from analysis.actions.surfaces.deck import Deck
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.reach import unreached
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Gap, Note


def unreached_panels(envelope: Envelope) -> list[Note]:
    panels = envelope.panels
    borne = [k for k in panels.slabs if panels.rests(k) and not panels.bearings[k].grounded]
    slabs = [(panels.slabs[k].outline, panels.cells(k), panels.slabs[k].elements) for k in borne]
    notes = unreached("slabs", slabs, envelope.bars)
    if walls := tuple(sorted({panels.all[k].element for k in envelope.walls.stranded})):
        message = "The load of these walls reaches no member and no ground. Give it with [[load]] where it belongs."
        notes.append(Finding("load-not-carried", "warning", message, walls))
    return notes


def surface_notes(envelope: Envelope, annex: ActionsAnnex, wanted: frozenset[Generated]) -> Iterator[Note]:
    settings = envelope.settings
    bare = [deck for deck in (*envelope.roofs, *envelope.floors) if not deck.modelled]
    yield from unreached(
        "roofs and floors", [(deck.outline, deck.cells, deck.elements) for deck in bare], envelope.bars
    )
    for kind, other, decks in (("roof", "floor", envelope.roofs), ("floor", "roof", envelope.floors)):
        if guessed := [deck for deck in decks if deck.guessed]:
            level = max(float(deck.plane.levels(deck.outline).max()) for deck in guessed)
            what = "Uncovered slabs and bays between beams" if kind == "roof" else "Covered bays between beams"
            cure = f'kind = "{other}"' if kind == "roof" else "remove = true"
            yield Assumption(
                f"{what} are {kind}s: {sum(deck.outline.area for deck in guessed):.0f} m², up to {level:+.1f} m.",
                f"[[surface]]\nlevel_m = {level:.1f}\n{cure}",
                tuple(sorted(element for deck in guessed for element in deck.elements)),
            )
    yield from _struts(envelope, bare)
    yield from _low_bays(envelope)
    if "snow" in wanted and envelope.roofs and settings.site.snow is None:
        load = annex.screening.snow_kN_m2
        yield Assumption(f"The snow on the ground weighs {load:g} kN/m².", f"[site]\nsnow_kN_m2 = {load:g}")


def span_notes(envelope: Envelope, *, with_bays: bool) -> Iterator[Note]:
    """Names the surfaces that span both ways, for want of a known direction."""
    panels = envelope.panels
    surfaces = [(panels.cells(k), slab.elements) for k, slab in panels.slabs.items() if panels.rests(k)]
    if with_bays:
        surfaces += [(deck.cells, deck.elements) for deck in (*envelope.roofs, *envelope.floors) if not deck.modelled]
    both_ways = {element for cells, elements in surfaces if cells.spans_both_ways for element in elements}
    if both_ways:
        yield Assumption(
            "These roofs and floors span both ways in squarish bays, as simple spans. Hollow-core units and sheeting "
            "span one way, which can put half as much again on their beams; continuity adds up to a quarter.",
            '[[surface]]\nselect = "IfcSlab, IfcBeam"\nspan = [1, 0]',
            tuple(sorted(both_ways)),
        )


def _low_bays(envelope: Envelope) -> Iterator[Note]:
    loaded = {element for deck in envelope.floors for element in deck.elements}
    borne = [bar for bearing in envelope.bars.frame.bearings for bar in bearing.bars]
    loaded.update(envelope.bars.element[borne].tolist())
    if bays := [bay for bay in envelope.low_bays if bay.may_be_floor and not bay.elements <= loaded]:
        corners = shapely.get_coordinates(bays[0].outline.envelope)[:-1]
        points = envelope.plan.world_point(np.column_stack([corners, bays[0].plane.z(corners)]))
        yield Assumption(
            "Beams close to the ground carry no floor that is not modelled.",
            f'[[surface]]\ncorners_m = {points.round(2).tolist()}\nkind = "floor"',
            tuple(sorted({element for bay in bays for element in bay.elements} - loaded)),
        )


def _struts(envelope: Envelope, decks: Sequence[Deck]) -> Iterator[Note]:
    idle: set[int] = set()
    for deck in decks:
        struts = envelope.beams.struts(envelope.beams.in_plane(deck.outline, deck.plane))
        idle.update(envelope.bars.elements(np.setdiff1d(struts, deck.unit.target)) if deck.guessed else ())
    if idle:
        message = "Slender tubes and angles between deeper beams are struts, which carry no roof or floor."
        yield Assumption(message, '[[surface]]\nselect = "IfcBeam"\nspan = [0, 1]  # across them', tuple(sorted(idle)))


def idle_beams(bars: Bars, cases: Sequence[LoadCase]) -> Iterator[Note]:
    """Names the beams that nothing was found to weigh on, such as a crane's or those of a floor that is left open."""
    frame, busy = bars.frame, np.zeros(len(bars), bool)
    for case in cases:
        if case.name != "self-weight" and case.action != "wind":
            busy[case.lines.bar] = busy[case.points.bar] = True
    busy[[bar for bearing in frame.bearings for bar in bearing.bars]] = True
    busy[[joint.to[0] for joint in frame.joints if joint.to and joint.kind == "pinned"]] = True
    idle = set(bars.elements(bars.with_role("beam", "rafter", "purlin"))) - set(bars.elements(busy))
    if idle:
        message = "No roof, floor or wall was found to rest on these beams, and they have no load of their own."
        yield Assumption(message, '[[load]]\naction = "B"\nselect = "…"\nline_kN_m = [0, 0, -10]', tuple(sorted(idle)))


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
        yield Gap(reason, envelope.bars.elements(np.arange(len(envelope.bars))))
    else:
        yield Gap("No roof or floor was found and no load was given, so the frame carries only its own weight.", ())
