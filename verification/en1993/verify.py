"""All the checks of a frame's steel members."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check, Outcome, Solved, Verified
from verification.en1993 import cladding
from verification.en1993.annex import SteelAnnex
from verification.en1993.composite import bare_beams, with_composite_members
from verification.en1993.coverage import beyond_the_rules, decided
from verification.en1993.critical.load_heights import load_heights
from verification.en1993.cuts.notches import Notches
from verification.en1993.girders.checks import Girders
from verification.en1993.girders.stiffness import SoftBeams
from verification.en1993.joint_zones import JointZones
from verification.en1993.pairs import built_up_checks, pair_assumptions
from verification.en1993.part1_3.purlins import HeldPurlins
from verification.en1993.part1_3.web_checks import ThinWebs
from verification.en1993.restraint_forces import RestraintForces
from verification.en1993.restraints import restrained_spans
from verification.en1993.search.buckling import stability_checks
from verification.en1993.search.sections import section_checks
from verification.en1993.search.span_forces import SpanForces
from verification.en1993.search.span_terms import BucklingLengths
from verification.en1993.search.ties import bolt_hole_checks, gross_sections, hole_rows, net_section_checks
from verification.en1993.search.torsion import torsion_checks
from verification.en1993.settings import SteelSettings
from verification.en1993.slim_floors import SlimFloors
from verification.en1993.spans import Span
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.en1993.torsion.members import FrameTorsion
from verification.en1993.web_panels import WebPanels
from verification.restraints import read_restraints
from verification.serviceability import verify_serviceability
from verification.sheets.units import GREATEST_UTILISATION

CASES_AT_ONCE = 400_000
"""Stations times combinations in one batch. It bounds the memory."""


def _batches(chains: Sequence[list[Span]], combinations: int) -> Iterator[list[Span]]:
    """Whole chains, with like numbers of stations together so that little is padded."""
    batch: list[Span] = []
    for longest, index in sorted((max(len(span.stations) for span in chain), i) for i, chain in enumerate(chains)):
        if batch and (len(batch) + len(chains[index])) * longest * combinations > CASES_AT_ONCE:
            yield batch
            batch = []
        batch += chains[index]
    yield batch


def _strength_checks(
    steel: SteelFrame,
    girders: Girders,
    notches: Notches,
    floors: SlimFloors,
    panels: WebPanels,
    torsion: FrameTorsion,
    purlins: HeldPurlins,
    webs: ThinWebs,
    chains: Sequence[list[Span]],
    profile: Floats,
) -> Iterator[BarCheck]:
    lengths, zones = BucklingLengths(steel, [span for chain in chains for span in chain]), panels.zones
    heights, drilled = load_heights(steel.restraints, steel.sections), hole_rows(steel)
    for spans in _batches(chains, len(steel.combinations)):
        bars = list(dict.fromkeys(bar for span in spans for bar in span.bars))
        batch, unsheeted = purlins.relieve(Batch(steel, bars)), [span for span in spans if span not in purlins]
        twisted = torsion.split(batch, unsheeted)
        faced = zones.at_faces(batch)
        yield from zones.placed(section_checks(faced, profile))
        yield from zones.placed(torsion_checks(faced, twisted, profile)) if twisted else ()
        yield from panels.checks(batch)
        yield from net_section_checks(batch)
        yield from bolt_hole_checks(faced, drilled)
        yield from notches.checks(batch)
        yield from girders.checks(batch, faced, profile)
        yield from floors.checks(batch, profile)
        yield from webs.checks(batch, profile)
        yield from purlins.checks(batch, spans, lengths, profile)
        if steel.settings.equivalent_columns:
            faced = zones.at_faces(Batch(steel, bars, first_order=True))
        if stiff := [span for span in unsheeted if not steel.tension_only[span.bars[0]]]:
            yield from zones.placed(stability_checks(SpanForces(faced, stiff), lengths, heights, twisted))


def _governing(found: Iterable[BarCheck]) -> dict[int, dict[str, Check]]:
    """The worst check of each id on each bar."""
    checks: dict[int, dict[str, Check]] = defaultdict(dict)
    for bar, check in found:
        if check.id not in checks[bar] or check.utilisation > checks[bar][check.id].utilisation:
            checks[bar][check.id] = check
    return checks


def _outcomes(
    girders: Girders,
    notches: Notches,
    floors: SlimFloors,
    webs: ThinWebs,
    checks: dict[int, dict[str, Check]],
    profile: Floats,
) -> Iterator[Outcome]:
    solved = girders.steel.solved
    profiles = np.split(np.minimum(profile, GREATEST_UTILISATION), solved.response.first[1:-1])
    _, lengths = cladding.bar_offsets(solved.frame.bars)
    for index in girders.steel.bars:
        bar = solved.frame.bars[index]
        openings, slender = girders.openings.get(index, ()), bool(girders.slender[index])
        reasons = beyond_the_rules(bar, openings, slender, lengths[bar.element])
        sized, unsized = webs.decided(index, checks[index])
        standing, doubts = decided(bar, sized, one_sided=bool(floors.one_sided[index]))
        doubts += notches.unverified(index, checks[index])
        doubts += floors.unverified(index)
        yield Outcome(
            bar.element, standing, tuple(dict.fromkeys((*reasons, *unsized, *doubts))), index, profiles[index]
        )


def verify_steel(solved: Solved, settings: SteelSettings, annex: SteelAnnex, *, prune: bool = True) -> Verified:
    """An outcome for each steel bar. Without `prune`, cases that cannot govern are worked out too."""
    bars = solved.frame.bars
    steel_bars = [index for index, bar in enumerate(bars) if bar.material.kind == "steel"]
    combinations = solved.actions.indices("ULS", "accidental")
    if not steel_bars or not len(combinations):
        unverified = ("No combination of the ultimate limit state loads the frame.",)
        return Verified(tuple(Outcome(bars[bar].element, unverified=unverified, bar=bar) for bar in steel_bars))
    steel = SteelFrame(read_restraints(solved), settings, annex, steel_bars, combinations, prune)
    (spans, notes), girders, profile = restrained_spans(steel), Girders(steel), np.zeros(len(solved.response.x))
    chains, notches = spans.chains, Notches(steel)
    softening = SoftBeams(steel, notches).softening
    service = verify_serviceability(steel.restraints, steel_bars, settings.service, annex.limits, softening)
    floors, panels, torsion = SlimFloors(steel), WebPanels(JointZones(steel)), FrameTorsion(steel, chains)
    purlins, webs = HeldPurlins(steel, chains), ThinWebs(steel)
    strength_of = partial(_strength_checks, steel, girders, notches, floors, panels, torsion, purlins, webs)
    strength = list(strength_of(chains, profile))
    strength += RestraintForces(spans, _governing(strength)).needed(lambda some: strength_of(some, profile.copy()))
    checks = _governing([*strength, *service])
    for bar, check in list(built_up_checks(steel, checks)):
        checks[bar][check.id] = check
    outcomes = tuple(with_composite_members(steel, list(_outcomes(girders, notches, floors, webs, checks, profile))))
    notes += [*torsion.assumptions(), *gross_sections(steel, checks), *pair_assumptions(steel)]
    notes += [*girders.assumptions(), *floors.assumptions(), *bare_beams(steel, outcomes), *panels.doubts()]
    notes += [*purlins.assumptions(), *webs.assumptions()]
    return Verified(outcomes, notes=tuple(notes))
