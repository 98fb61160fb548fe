"""All the checks of a frame's steel members."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check, Outcome, Solved, Verified
from verification.en1993 import cladding
from verification.en1993.annex import SteelAnnex
from verification.en1993.composite import bare_beams, with_composite_members
from verification.en1993.coverage import decided, gaps_of
from verification.en1993.critical_forces import frame_critical_forces, given_lengths, swaying_combinations
from verification.en1993.demands import Demands, Lengths
from verification.en1993.girders import Girders
from verification.en1993.job import Batch, Found, Job
from verification.en1993.load_heights import load_heights
from verification.en1993.openings import notch_gaps
from verification.en1993.restraints import restrained_spans, untwisted
from verification.en1993.settings import SteelSettings
from verification.en1993.spans import Span
from verification.en1993.stability import stability_checks
from verification.en1993.stations import section_checks
from verification.en1993.ties import gross_sections, net_section_checks
from verification.layout import read_layout
from verification.serviceability import verify_serviceability
from verification.sheets.units import GREATEST_UTILISATION

CASES_AT_ONCE = 400_000
"""Stations times combinations in one batch."""


def _batches(chains: Sequence[list[Span]], combinations: int) -> Iterator[list[Span]]:
    """Whole chains, with like numbers of stations together so that little is padded."""
    batch: list[Span] = []
    for longest, index in sorted((max(len(span.stations) for span in chain), i) for i, chain in enumerate(chains)):
        if batch and (len(batch) + len(chains[index])) * longest * combinations > CASES_AT_ONCE:
            yield batch
            batch = []
        batch += chains[index]
    yield batch


def _strength_checks(job: Job, girders: Girders, chains: Sequence[list[Span]], profile: Floats) -> Iterator[Found]:
    swaying = swaying_combinations(job.solved, job.combinations, job.settings)
    frame = frame_critical_forces(job.solved, job.bars, job.combinations[swaying])
    lengths = Lengths(frame, given_lengths(job.solved, job.settings), swaying)
    heights = load_heights(job.layout, np.array([section.zs for section in job.sections]))
    for spans in _batches(chains, len(job.combinations)):
        bars = list(dict.fromkeys(bar for span in spans for bar in span.bars))
        batch = Batch.of(job, bars)
        yield from section_checks(batch, profile)
        yield from net_section_checks(batch)
        yield from girders.checks(batch, profile)
        if job.settings.equivalent_columns:
            batch = Batch.of(job, bars, first_order=True)
        if stiff := [span for span in spans if not job.tension_only[span.bars[0]]]:
            yield from stability_checks(Demands(batch, stiff, lengths), heights)


def _governing(found: Iterable[Found]) -> dict[int, dict[str, Check]]:
    """The worst check of each id on each bar."""
    checks: dict[int, dict[str, Check]] = defaultdict(dict)
    for bar, check in found:
        if check.id not in checks[bar] or check.utilisation > checks[bar][check.id].utilisation:
            checks[bar][check.id] = check
    return checks


def _outcomes(girders: Girders, checks: dict[int, dict[str, Check]], profile: Floats) -> Iterator[Outcome]:
    solved = girders.job.solved
    profiles = np.split(np.minimum(profile, GREATEST_UTILISATION), solved.response.first[1:-1])
    _, lengths = cladding.offsets(solved.frame.bars)
    notches = {member.element: member.notches for member in solved.building.members}
    for index in girders.job.bars:
        bar = solved.frame.bars[index]
        gaps = gaps_of(bar, girders.holes.get(index, ()), bool(girders.slender[index]), lengths[bar.element])
        standing, doubts = decided(bar, checks[index])
        doubts += notch_gaps(solved, index, notches.get(bar.element, ()), profile, checks[index])
        yield Outcome(bar.element, standing, tuple(dict.fromkeys((*gaps, *doubts))), index, profiles[index])


def verify_steel(solved: Solved, settings: SteelSettings, annex: SteelAnnex, *, prune: bool = True) -> Verified:
    """An outcome for each steel bar. Without `prune`, cases that cannot govern are worked out too."""
    bars = solved.frame.bars
    steel = [index for index, bar in enumerate(bars) if bar.material.kind == "steel"]
    combinations = solved.actions.indices("ULS", "accidental")
    if not steel or not len(combinations):
        gaps = ("No combination of the ultimate limit state loads the frame.",)
        return Verified(tuple(Outcome(bars[bar].element, gaps=gaps, bar=bar) for bar in steel))
    job = Job(read_layout(solved), settings, annex, steel, combinations, prune)
    (chains, notes), girders, profile = restrained_spans(job), Girders.of(job), np.zeros(len(solved.response.x))
    service = verify_serviceability(job.layout, steel, settings.service, annex.limits)
    checks = _governing([*_strength_checks(job, girders, chains, profile), *service])
    outcomes = tuple(with_composite_members(job, list(_outcomes(girders, checks, profile))))
    notes += [*untwisted(job, checks), *gross_sections(job, checks), *girders.assumptions(), *bare_beams(job, outcomes)]
    return Verified(outcomes, notes=tuple(notes))
