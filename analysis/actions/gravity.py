"""Finishes and imposed loads, EN 1991-1-1."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.actions.annex import ActionsAnnex
from analysis.actions.concentrated import Floor, axle_loads, point_loads
from analysis.actions.settings import KILO
from analysis.actions.sums import added, is_empty
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.layers import adjoins
from analysis.actions.surfaces.rules import overridden
from analysis.frame.geometry import cos_deg
from analysis.frame.graph import FrameGraph
from analysis.load_paths.deck import Category, Deck, Use
from analysis.load_paths.planar import FAR_M, boxes
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Bools, Floats
from analysis.model.frame import ABOUT_Y
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Note
from analysis.offered_lines import assumption

SAME_GRID_LINE_M = 1.5
"""Columns closer than this stand on one grid line, with no span to load between them. Judgement."""
ALONG_AXIS_DEG = 45.6
"""A beam gets load patterns along each axis within this angle: just over 45°, so that a diagonal one gets both."""
VEHICLES, PARTITIONED = ("F", "G"), ("A", "B")

Uses = Sequence[tuple[Deck, Use]]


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
        given = [0.0 if p is None and _is_grating(deck, envelope) else p for deck, p in zip(decks, given, strict=True)]
        pressures = [default * KILO if each is None else each for each in given]
        shares += [deck.evenly(p * deck.plane.slope_factor) for deck, p in zip(decks, pressures, strict=True)]
        values |= {f"{kind}_kN_m2": max(pressures) / KILO} if decks else {}
        if None in given:
            message = f"The {kind} finishes are assumed to weigh {default:g} kN/m², besides what is modelled."
            notes.append(Assumption(message, f"[loads]\n{kind}_kN_m2 = {default:g}"))
    bare = [deck for deck in envelope.floors if not deck.modelled]
    deck_kN_m2 = defaults.grating_kN_m2 if all(deck.access for deck in bare) else defaults.deck_kN_m2
    weight = deck_kN_m2 * KILO if settings.deck_weight is None else settings.deck_weight
    shares += [deck.evenly(weight * deck.plane.slope_factor) for deck in bare]
    values |= {"deck_kN_m2": weight / KILO} if bare else {}
    if bare and settings.deck_weight is None:
        message = f"The deck of a floor that is not modelled is assumed to weigh {deck_kN_m2:g} kN/m²."
        notes.append(Assumption(message, f"[loads]\ndeck_kN_m2 = {deck_kN_m2:g}"))
    return [added(LoadCase("finishes", "permanent", values=values), envelope.gravity_loads(shares))], notes


def _is_grating(deck: Deck, envelope: Envelope) -> bool:
    """Gratings and floor plates have no finishes; a slab in an open frame may."""
    return (deck.access if deck.panel is None else envelope.building.panels[deck.panel].access) == "platform"


def imposed(envelope: Envelope, annex: ActionsAnnex, least_snow: float) -> tuple[list[LoadCase], list[Note]]:
    """A case for each category, with alternate and adjacent spans where beams are continuous, and with Qk.

    Category H is left out where `least_snow`, the lightest snow on any roof, is heavier: it could not govern.
    """
    general = overridden(Use(category=annex.screening.category), envelope.settings.floor)
    uses = [(deck, _use_of_floor(deck, general)) for deck in envelope.floors]
    uses += [(deck, overridden(_use_of_roof(deck, uses, general), deck.use)) for deck in envelope.roofs]
    loaded: dict[str, list[Floor]] = {}
    for deck, use in uses:
        category: Category = use.category or annex.screening.category
        floor = _floor(deck, use, category, annex)
        if category != "H" or floor.pressure > least_snow or deck not in envelope.roofs:
            loaded.setdefault(category[0], []).append(floor)
    stairs = _stairs(envelope, annex, general, uses[: len(envelope.floors)])
    actions = sorted({*loaded, *stairs})
    cases = [case for a in actions for case in _arrangements(a, loaded.get(a, []), stairs.get(a), envelope)]
    return cases, list(_imposed_notes(envelope, annex, general, uses, has_stairs=bool(stairs)))


def _use_of_floor(deck: Deck, general: Use) -> Use:
    return overridden(replace(general, partitions=None) if deck.access else general, deck.use)


def _use_of_roof(roof: Deck, floors: Uses, general: Use) -> Use:
    """A balcony is used as the floor that it adjoins is."""
    if roof.access is None or roof.kind == "roof":
        return Use(category="H")
    return replace(next((use for floor, use in floors if adjoins(roof, floor)), general), partitions=None)


def _floor(deck: Deck, use: Use, category: Category, annex: ActionsAnnex) -> Floor:
    """Movable partitions add to qk, 6.3.1.2(8). A floor that the project leaves unloaded has no Qk either."""
    least = annex.balcony_kN_m2.get(category, 0.0) if deck.access == "balcony" else 0.0
    pressure = max(annex.imposed_kN_m2[category], least) * KILO if use.imposed is None else use.imposed
    force = annex.concentrated_kN.get(category, 0.0) * KILO * bool(pressure)
    return Floor(deck, pressure + (use.partitions or 0.0), force if use.concentrated is None else use.concentrated)


def _stairs(envelope: Envelope, annex: ActionsAnnex, general: Use, floors: Uses) -> dict[str, float]:
    """The action and the qk of the stairs: of the project's category, or else of that of the largest floor."""
    if not envelope.fixtures.walked.values.any():
        return {}
    use = general
    if floors and not envelope.settings.floor.category:
        use = max(floors, key=lambda floor: round(floor[0].outline.area, 3))[1]
    category = use.category or annex.screening.category
    return {
        category[0]: max(annex.stairs_kN_m2.get(category, annex.imposed_kN_m2[category]) * KILO, use.imposed or 0.0)
    }


def _imposed_notes(
    envelope: Envelope, annex: ActionsAnnex, general: Use, uses: Uses, *, has_stairs: bool
) -> Iterator[Note]:
    building = envelope.building
    balconies = [
        deck for deck, use in uses if deck.access == "balcony" and deck in envelope.roofs and use.category != "H"
    ]
    is_assumed = not all(deck.use.category for deck in (*envelope.floors, *balconies)) or (
        has_stairs and not envelope.floors
    )
    if is_assumed and not envelope.settings.floor.category:
        default = annex.screening.category
        pressure = annex.imposed_kN_m2[default] if general.imposed is None else general.imposed / KILO
        message = f"The imposed load on floors is assumed to be of category {default}: qk = {pressure:g} kN/m²."
        yield Assumption(message, f'[loads]\ncategory = "{default}"')
    if assumed := {k for deck in balconies if not deck.use.category for k in deck.elements}:
        message = (
            "These slabs are assumed to be balconies where nothing covers them, with a floor's imposed load and snow."
        )
        yield assumption(building, message, "surface", assumed, 'category = "H"')
    if any(use.category in PARTITIONED and use.partitions is None and not deck.access for deck, use in uses):
        message = "The floors are assumed to have no movable partitions. Light ones add 0.5 to 1.2 kN/m² to qk."
        yield Assumption(message, "[loads]\npartitions_kN_m2 = 0.5")


def _beams_under(decks: Iterable[Deck], envelope: Envelope) -> Bools:
    carrying = np.zeros(len(envelope.bars), bool)
    for deck in decks:
        carrying[deck.unit.on_bars(len(carrying)).target] = True
    return np.asarray(carrying & envelope.beams.bearing)


def _arrangements(
    action: str, floors: Sequence[Floor], on_stairs: float | None, envelope: Envelope
) -> Iterator[LoadCase]:
    """The stairs are loaded in every pattern."""
    name = f"imposed {action}"
    values = {"q_k_kN_m2": max(floor.pressure for floor in floors) / KILO} if floors else {}
    case = LoadCase(name, action, group=name, values=values)
    if on_stairs is not None:
        walked = envelope.fixtures.walked
        case = replace(case, values=values | {"q_k_stairs_kN_m2": on_stairs / KILO})
        case = added(case, envelope.gravity_loads([replace(walked, values=walked.values * on_stairs)]))
    whole = added(case, envelope.gravity_loads(floor.deck.evenly(floor.pressure) for floor in floors))
    yield whole
    if action == "H":
        return
    carrying = _beams_under((floor.deck for floor in floors), envelope)
    headings = envelope.beams.heading[carrying & _continuous(envelope.bars.graph)]
    axes = [axis for axis in np.eye(2) if (np.abs(headings @ axis) > cos_deg(ALONG_AXIS_DEG)).any()]
    patterns = [pattern for axis in axes for pattern in _span_patterns(floors, axis, envelope)]
    for number, pattern in enumerate(patterns, 1):
        yield added(replace(case, name=f"{name}, pattern {number}"), envelope.gravity_loads(pattern))
    yield from _concentrated(whole, [floor for floor in floors if floor.force], envelope)


def _concentrated(whole: LoadCase, floors: Sequence[Floor], envelope: Envelope) -> Iterator[LoadCase]:
    """An axle acts together with qk, 6.3.3.2(1); any other Qk acts in its place, 6.3.1.2(3)."""
    if not floors:
        return
    values = {"Q_k_kN": max(floor.force for floor in floors) / KILO}
    if whole.action in VEHICLES:
        case, label, found = replace(whole, values={**whole.values, **values}), "axle", axle_loads(floors, envelope)
    else:
        case, label, found = (
            LoadCase("", whole.action, group=whole.group, values=values),
            "Qk",
            point_loads(floors, envelope),
        )
    for number, loads in enumerate((each for each in found if not is_empty(each)), 1):
        yield added(replace(case, name=f"{whole.name}, {label} {number}"), loads)


def _continuous(graph: FrameGraph) -> Bools:
    """Whether each bar passes a moment to another, or runs on over a column or a support."""
    has_moment = np.array([each.springs[ABOUT_Y] > 0 for bar in graph.frame.bars for each in bar.attachments])
    passes_moment = has_moment & (np.bincount(graph.node_of, has_moment)[graph.node_of] > 1)
    supported = np.isin(graph.node_of, [*graph.supported, *graph.nodes(np.flatnonzero(graph.of_role("column")))])
    is_end = np.isin(np.arange(len(has_moment)), [graph.first[:-1], graph.first[1:] - 1])
    return np.bincount(graph.bar_of, np.where(is_end, passes_moment, supported)) > 0


def _span_patterns(loaded: Sequence[Floor], axis: Floats, envelope: Envelope) -> list[list[Shares]]:
    """Every other bay along the axis, and from three spans on every two bays in three. Each storey shifts by a bay."""
    frame = envelope.bars.frame
    supports = envelope.plan.local(frame.nodes[[support.node for support in frame.supports]])
    bases = np.vstack([envelope.beams.ends[envelope.bars.with_role("column"), 0], supports])
    lines = [-FAR_M]
    for place in np.sort(bases[:, :2] @ axis):
        lines += [place] if place - lines[-1] > SAME_GRID_LINE_M else []
    bays = boxes(axis, lines, [*lines[1:], FAR_M], -FAR_M, FAR_M)
    levels = [round(float(deck.levels.min())) for deck, _, _ in loaded]
    in_bays = [deck.under(bays).times(np.full(len(bays), pressure)) for deck, pressure, _ in loaded]
    storeys = np.unique(levels, return_inverse=True)[1]
    spans = len(lines) - 2
    return [
        [shares.only((shares.source + storey) % period != gap) for shares, storey in zip(in_bays, storeys, strict=True)]
        for period in ((2, 3) if spans >= 3 else (2,))
        for gap in range(period)
    ]
