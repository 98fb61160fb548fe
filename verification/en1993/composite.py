"""Steel beams that act with their slab. EN 1994 is not covered, so the bare steel neither passes nor fails them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Building, Segment
from analysis.model.notes import Assumption
from verification.checks import Check, Outcome
from verification.en1993 import cladding
from verification.en1993.job import Job

COMPOSITE = "It acts with its slab as a composite beam, and EN 1994 is not covered."
BARE = "These failing beams under concrete slabs are taken as bare steel, with no composite action."
DECLARE = '[[member]]\nselect = "…"\ncomposite = true'
HELPED = ("steel.section", "steel.ltb", "steel.beam-column", "steel.bending-shear", "steel.opening", "deflection")
"""The checks in which the slab takes a share. The web carries the shear alone."""
FEWEST_STUDS, STUDDED_SHARE = 4, 0.5
SHORTEST_STUD = 0.05
WELDED_WITHIN = 0.004
"""How near the flange's face a stud begins. A bolt goes on through the flange."""
LEVEL = 0.85


def _has_studs(segment: Segment, shanks: Floats) -> bool:
    """Whether shanks (shank, end, 3) stand on the upper flange, over half of its length."""
    local = (shanks - segment.start) @ segment.axes.T
    heights = local[..., 2] * np.sign(segment.axes[2, 2])
    section, along = segment.section, local[:, 0, 0]
    _, bottom, _, top = section.outline.bounds
    face = top if segment.axes[2, 2] > 0 else -bottom
    standing = (np.abs(heights.min(axis=1) - face) < WELDED_WITHIN) & (heights.max(axis=1) > face + SHORTEST_STUD)
    places = along[standing & (np.abs(local[:, 0, 1]) < section.b / 2) & (along > 0) & (along < segment.length)]
    return len(places) >= FEWEST_STUDS and bool(np.ptp(places) > STUDDED_SHARE * segment.length)


def _studded(building: Building) -> Iterator[int]:
    shanks = np.array([(bolt.start, bolt.end) for bolt in building.bolts]).reshape(-1, 2, 3)
    plan = shapely.STRtree(np.asarray(shapely.points(shanks[:, 0, :2])))
    for member in building.members if len(shanks) else ():
        for segment in (segment for segment in member.segments if abs(segment.axes[2, 2]) > LEVEL):
            line = shapely.LineString([segment.start[:2], segment.end[:2]])
            near = plan.query(line, "dwithin", segment.section.b + segment.section.h)
            if len(near) >= FEWEST_STUDS and _has_studs(segment, shanks[near]):
                yield member.element


def _fails_for_want_of_slab(check: Check) -> bool:
    """A patch load counts where the web bears the force itself, and only its interaction with the moment fails."""
    with_moment = check.id == "steel.patch-load" and float(check.values.get("eta_2", np.inf)) <= 1
    return check.utilisation > 1 and (check.id in HELPED or with_moment)


def _undecided(outcome: Outcome) -> Outcome:
    standing = tuple(check for check in outcome.checks if not _fails_for_want_of_slab(check))
    return replace(outcome, checks=standing, gaps=(*outcome.gaps, COMPOSITE))


def with_composite_beams(job: Job, outcomes: Iterable[Outcome]) -> list[Outcome]:
    """A beam is composite if the project file says so or, where that is silent, if studs stand on it."""
    stated = {element: own.composite for element, own in job.settings.members.items() if own.composite is not None}
    composite = dict.fromkeys(_studded(job.solved.building), True) | stated
    return [_undecided(outcome) if composite.get(outcome.element) else outcome for outcome in outcomes]


def bare_beams(job: Job, outcomes: Sequence[Outcome]) -> Iterator[Assumption]:
    """Names the beams that fail where the slab on them might help. Most exports leave the studs out."""
    failing = {outcome.bar for outcome in outcomes if any(map(_fails_for_want_of_slab, outcome.checks))}
    unstated = {bar for bar in job.bars if bar in failing and job.settings.of(job.elements([bar])[0]).composite is None}
    if elements := job.elements(cladding.under_concrete(job.solved, unstated)):
        yield Assumption(BARE, DECLARE, elements)
