"""Finishes and imposed loads, EN 1991-1-1."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.actions.annex import ActionsAnnex
from analysis.actions.settings import KILO
from analysis.actions.sums import added
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.rules import overridden
from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.load_paths.deck import Category, Deck, Use
from analysis.load_paths.planar import FAR_M, boxes
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Bools, Floats
from analysis.model.frame import ABOUT_Y
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Note
from analysis.offered_lines import assumption

SAME_GRID_LINE_M = 1.5
"""Columns closer than this stand on one grid line, with no span to load between them. Judgement."""
ALONG_AXIS_DEG = 45.6
"""A beam gets load patterns along each axis within this angle: just over 45°, so that a diagonal one gets both."""
VEHICLES = ("F", "G")

Imposed = tuple[Deck, float]
ByAction = dict[str, list[Imposed]]


def finishes(envelope: Envelope, annex: ActionsAnnex) -> tuple[list[LoadCase], list[Note]]:
    """On the sloping area. A floor that is not modelled has the weight of its deck as well."""
    settings, defaults = envelope.settings, annex.screening
    shares: list[Shares] = []
    notes: list[Note] = []
    values: dict[str, float] = {}
    for kind, decks, general, default in (
        ("roof", envelope.roofs, settings.roof, defaults.roof_kN_m2),
        ("floor", envelope.floors, settings.floor, defaults.floor_kN_m2),
    ):
        given = [overridden(general, deck.use).finishes for deck in decks]
        pressures = [default * KILO if each is None else each for each in given]
        shares += [deck.evenly(p * deck.plane.slope_factor) for deck, p in zip(decks, pressures, strict=True)]
        values |= {f"{kind}_kN_m2": max(pressures) / KILO} if decks else {}
        if None in given:
            message = f"The {kind} finishes are assumed to weigh {default:g} kN/m², besides what is modelled."
            notes.append(Assumption(message, f"[loads]\n{kind}_kN_m2 = {default:g}"))
    bare = [deck for deck in envelope.floors if not deck.modelled]
    weight = defaults.deck_kN_m2 * KILO if settings.deck_weight is None else settings.deck_weight
    shares += [deck.evenly(weight * deck.plane.slope_factor) for deck in bare]
    values |= {"deck_kN_m2": weight / KILO} if bare else {}
    if bare and settings.deck_weight is None:
        message = f"The deck of a floor that is not modelled is assumed to weigh {defaults.deck_kN_m2:g} kN/m²."
        notes.append(Assumption(message, f"[loads]\ndeck_kN_m2 = {defaults.deck_kN_m2:g}"))
    return [added(LoadCase("finishes", "permanent", values=values), envelope.gravity_loads(shares))], notes


def imposed(envelope: Envelope, annex: ActionsAnnex, least_snow: float) -> tuple[list[LoadCase], list[Note]]:
    """A case for each category, with alternate and adjacent spans where beams are continuous.

    Category H is left out where `least_snow`, the lightest snow on any roof, is heavier: it could not govern.
    """
    floor = overridden(Use(category=annex.screening.category), envelope.settings.floor)
    uses = [(deck, overridden(floor, deck.use)) for deck in envelope.floors]
    uses += [(deck, overridden(Use(category="H"), deck.use)) for deck in envelope.roofs]
    loaded: ByAction = {}
    for deck, use in uses:
        category: Category = use.category or annex.screening.category
        pressure = annex.imposed_kN_m2[category] * KILO if use.imposed is None else use.imposed
        if category != "H" or pressure > least_snow or deck not in envelope.roofs:
            loaded.setdefault(category[0], []).append((deck, pressure))
    cases = [case for action in sorted(loaded) for case in _arrangements(action, loaded[action], envelope)]
    return cases, list(_imposed_notes(envelope, annex, floor, loaded))


def _imposed_notes(envelope: Envelope, annex: ActionsAnnex, floor: Use, loaded: ByAction) -> Iterator[Note]:
    if not envelope.settings.floor.category and not all(deck.use.category for deck in envelope.floors):
        default = annex.screening.category
        pressure = annex.imposed_kN_m2[default] if floor.imposed is None else floor.imposed / KILO
        message = f"The imposed load on floors is assumed to be of category {default}: qk = {pressure:g} kN/m²."
        yield Assumption(message, f'[loads]\ncategory = "{default}"')
    if loaded.keys() & VEHICLES:
        message = "The axle loads Qk of vehicles are not generated, and may govern. Give them with [[load]]."
        yield Finding("axle-loads", "warning", message)
    elif actions := sorted(loaded.keys() - {"H"}):
        yield _loads_left_out(envelope, actions[0], [deck for action in actions for deck, _ in loaded[action]])


def _loads_left_out(envelope: Envelope, action: str, decks: Sequence[Deck]) -> Assumption:
    """Offers Qk on the floors' beams, apart from qk as in 6.3.1.2(3); with no beams, partitions, 6.3.1.2(8)."""
    message = "The concentrated load Qk, which can govern a short joist, and movable partitions are not applied."
    if beams := envelope.bars.elements(np.flatnonzero(_beams_under(decks, envelope))):
        lines = f'case = "Qk"\naction = "{action}"\ngroup = "imposed {action}"\nforce_kN = [0, 0, -2]\nat = 0.5'
        return assumption(envelope.building, message, "load", beams, lines)
    lines = f'case = "partitions"\naction = "{action}"\narea_kN_m2 = [0, 0, -0.5]'
    return assumption(envelope.building, message, "load", (k for deck in decks for k in deck.elements), lines)


def _beams_under(decks: Iterable[Deck], envelope: Envelope) -> Bools:
    carrying = np.zeros(len(envelope.bars), bool)
    for deck in decks:
        carrying[deck.unit.on_bars(len(carrying)).target] = True
    return np.asarray(carrying & envelope.beams.bearing)


def _arrangements(action: str, loaded: Sequence[Imposed], envelope: Envelope) -> Iterator[LoadCase]:
    name = f"imposed {action}"
    case = LoadCase(name, action, group=name, values={"q_k_kN_m2": max(pressure for _, pressure in loaded) / KILO})
    yield added(case, envelope.gravity_loads(deck.evenly(pressure) for deck, pressure in loaded))
    if action == "H":
        return
    carrying = _beams_under((deck for deck, _ in loaded), envelope)
    headings = envelope.beams.heading[carrying & _continuous(envelope.bars.graph)]
    axes = [axis for axis in np.eye(2) if (np.abs(headings @ axis) > cos_deg(ALONG_AXIS_DEG)).any()]
    patterns = [pattern for axis in axes for pattern in _span_patterns(loaded, axis, envelope)]
    for number, pattern in enumerate(patterns, 1):
        yield added(replace(case, name=f"{name}, pattern {number}"), envelope.gravity_loads(pattern))


def _continuous(graph: FrameGraph) -> Bools:
    """Whether each bar passes a moment to another, or runs on over a column or a support."""
    has_moment = np.array([each.springs[ABOUT_Y] > 0 for bar in graph.frame.bars for each in bar.attachments])
    passes_moment = has_moment & (np.bincount(graph.node_of, has_moment)[graph.node_of] > 1)
    supported = np.isin(graph.node_of, [*graph.supported, *graph.nodes(np.flatnonzero(graph.of_role("column")))])
    is_end = np.isin(np.arange(len(has_moment)), [graph.first[:-1], graph.first[1:] - 1])
    return np.bincount(graph.bar_of, np.where(is_end, passes_moment, supported)) > 0


def _span_patterns(loaded: Sequence[Imposed], axis: Floats, envelope: Envelope) -> list[list[Shares]]:
    """Every other bay along the axis, and from three spans on every two bays in three. Each storey shifts by a bay."""
    frame = envelope.bars.frame
    supports = envelope.plan.local(frame.nodes[[support.node for support in frame.supports]])
    bases = np.vstack([envelope.beams.ends[envelope.bars.with_role("column"), 0], supports])
    lines = [-FAR_M]
    for place in np.sort(bases[:, :2] @ axis):
        lines += [place] if place - lines[-1] > SAME_GRID_LINE_M else []
    bays = boxes(axis, lines, [*lines[1:], FAR_M], -FAR_M, FAR_M)
    levels = [round(float(deck.levels.min())) for deck, _ in loaded]
    in_bays = [deck.under(bays).times(np.full(len(bays), pressure)) for deck, pressure in loaded]
    storeys = np.unique(levels, return_inverse=True)[1]
    spans = len(lines) - 2
    return [
        [shares.only((shares.source + storey) % period != gap) for shares, storey in zip(in_bays, storeys, strict=True)]
        for period in ((2, 3) if spans >= 3 else (2,))
        for gap in range(period)
    ]
