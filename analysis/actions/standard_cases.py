"""The cases that follow from the building itself: its weight, finishes, imposed loads, snow and wind."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.actions.annex import ActionsAnnex
from analysis.actions.bars import Bars, added, is_empty, scaled
from analysis.actions.gravity import finishes, imposed
from analysis.actions.members import own_weight
from analysis.actions.settings import KILO, Generated, Site
from analysis.actions.snow import Snow
from analysis.actions.surfaces.deck import Deck
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.reach import unreached
from analysis.actions.wind.cases import wind_cases
from analysis.actions.wind.profile import WindProfile
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Gap, Note


def ground_snow(site: Site, annex: ActionsAnnex) -> float:
    return annex.screening.snow_kN_m2 * KILO if site.snow is None else site.snow


def wind_profile(site: Site, annex: ActionsAnnex) -> WindProfile:
    speed = annex.screening.wind_m_s if site.wind is None else site.wind
    terrain = site.terrain or annex.screening.terrain
    return WindProfile(annex.wind, speed, terrain, site.orography_factor, site.return_period, site.peak_pressure)


def standard_cases(
    envelope: Envelope, annex: ActionsAnnex, wanted: frozenset[Generated], given: Sequence[LoadCase]
) -> tuple[list[LoadCase], list[Note]]:
    """The `given` cases, with the weight that they ask for, and then those of the `wanted` that load anything."""
    site = envelope.settings.site
    snow = Snow(envelope, ground_snow(site, annex), annex.snow)
    weight = LoadCase("self-weight", "permanent")
    notes: list[Note] = []
    if wanted or any(case.self_weight for case in given):
        weight = added(weight, own_weight(envelope.bars), envelope.panel_weight())
        notes += _unreached_panels(envelope)
    found: list[tuple[list[LoadCase], list[Note]]] = [([weight], [])] if "self-weight" in wanted else []
    permanent = [weight]
    if "finishes" in wanted:
        found.append(finishes(envelope, annex))
        permanent += found[-1][0]
    if "imposed" in wanted:
        found.append(imposed(envelope, annex, snow.least if "snow" in wanted else 0.0))
    if "snow" in wanted:
        found.append(snow.cases())
    if "wind" in wanted:
        found.append(wind_cases(envelope, wind_profile(site, annex), added(*permanent)))
        walls = [(wall.outline, wall.cells, wall.elements) for wall in envelope.facades]
        notes += unreached("outer walls", walls, envelope.bars)
    if wanted - {"self-weight"}:
        notes += _surface_notes(envelope, annex, wanted)
    if wanted & {"snow", "wind"} and not envelope.roofs and envelope.settings.cladding.envelope != "open":
        notes += _roofless(envelope, wanted, bool(given))
    cases = _weighted(given, weight)
    cases += [case for own, _ in found for case in own if not is_empty(case)]
    return cases, notes + [note for own, said in found if not all(map(is_empty, own)) for note in said]


def weight_alone(
    bars: Bars, wanted: frozenset[Generated], given: Sequence[LoadCase], error: Exception
) -> tuple[list[LoadCase], list[Note]]:
    """What is left where the surfaces defeat the geometry library: members can still fail, but none can pass."""
    weight = added(LoadCase("self-weight", "permanent"), own_weight(bars))
    reason = f"The slabs, roofs and walls could not be traced, so they load nothing ({error})."
    cases = _weighted(given, weight) + [weight] * ("self-weight" in wanted)
    return cases, [Gap(reason, bars.elements(np.arange(len(bars))))]


def _weighted(given: Sequence[LoadCase], weight: LoadCase) -> list[LoadCase]:
    return [added(case, scaled(weight, case.self_weight)) if case.self_weight else case for case in given]


def _unreached_panels(envelope: Envelope) -> list[Note]:
    panels = envelope.panels
    borne = [k for k in panels.slabs if panels.rests(k) and not panels.bearings[k].grounded]
    slabs = [(panels.slabs[k].outline, panels.cells(k), panels.slabs[k].elements) for k in borne]
    notes = unreached("slabs", slabs, envelope.bars)
    if walls := tuple(sorted({panels.all[k].element for k in envelope.walls.stranded})):
        message = "The load of these walls reaches no member and no ground. Give it with [[load]] where it belongs."
        notes.append(Finding("load-not-carried", "warning", message, walls))
    return notes


def _surface_notes(envelope: Envelope, annex: ActionsAnnex, wanted: frozenset[Generated]) -> Iterator[Note]:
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
    if "snow" in wanted and envelope.roofs and settings.site.snow is None:
        load = annex.screening.snow_kN_m2
        yield Assumption(f"The snow on the ground weighs {load:g} kN/m².", f"[site]\nsnow_kN_m2 = {load:g}")


def _struts(envelope: Envelope, decks: Sequence[Deck]) -> Iterator[Note]:
    idle: set[int] = set()
    for deck in decks:
        struts = envelope.beams.struts(envelope.beams.in_plane(deck.outline, deck.plane))
        idle.update(envelope.bars.elements(np.setdiff1d(struts, deck.unit.target)) if deck.guessed else ())
    if idle:
        message = "Slender tubes and angles between deeper beams are struts, which carry no roof or floor."
        yield Assumption(message, '[[surface]]\nselect = "IfcBeam"\nspan = [0, 1]  # across them', tuple(sorted(idle)))


def _roofless(envelope: Envelope, wanted: frozenset[Generated], file_has_loads: bool) -> Iterator[Note]:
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
