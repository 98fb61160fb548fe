"""Gathers the restraints of every steel bar, and says what was assumed of them."""

from collections.abc import Iterable, Iterator, Mapping

from analysis.model.notes import Assumption, Note
from verification.checks import Check
from verification.en1993 import cladding
from verification.en1993.job import Job
from verification.en1993.spans import Span, spans_of

REMOVE = '[[member]]\nselect = "…"\nfound_restraints = false'
ADD = '[[member]]\nselect = "…"\nrestraints = [{ holds = "top", spacing_m = 2.0 }]'
SLABS = "Slabs hold the flange that they rest on against lateral buckling."
SHEETING = "The sheeting that brings snow and wind to purlins and rails holds their outer flange."
ANCHORED = "Purlins, rails and joists on top that no modelled bracing reaches are anchored by what they carry."
LOOSE = "The beams that frame into these members reach no bracing, slab or column, so they give no lateral restraint."
BARE = "These members carry a roof or a floor that is not modelled, and it was not taken to hold them sideways."
HOLD = '[[member]]\nselect = "…"\nrestraints = [{ holds = "top" }]'
SHEAR_CENTRE = "Channels and angles are loaded through their shear centre, or what loads them stops their twist."
WELL_USED = 0.5


def _assumed(job: Job, message: str, override: str, bars: Iterable[int]) -> Iterator[Assumption]:
    if elements := job.elements(bars):
        yield Assumption(message, override, elements)


def restrained_spans(job: Job) -> tuple[list[list[Span]], list[Note]]:
    """The spans of each chain of bars, and the assumptions behind their restraints."""
    layout, own = job.layout, {bar: job.settings.of(job.solved.frame.bars[bar].element) for bar in job.bars}
    found = {bar for bar in job.bars if own[bar].found_restraints}
    slabs = [held for held in cladding.by_slabs(job.solved) if held[0] in found]
    sheets = [held for held in cladding.by_sheeting(layout) if held[0] in found]
    loose = found.intersection(layout.places.bar[layout.loose].tolist()) - {bar for bar, _ in slabs + sheets}
    notes: list[Note] = [
        *_assumed(job, SLABS, REMOVE, (bar for bar, _ in slabs)),
        *_assumed(job, SHEETING, REMOVE, (bar for bar, _ in sheets)),
        *_assumed(job, ANCHORED, REMOVE, found.intersection(layout.places.bar[layout.by_sheeting].tolist())),
        *_assumed(job, LOOSE, ADD, (bar for bar in loose if not own[bar].restraints)),
    ]
    along = [*slabs, *sheets, *cladding.by_project(job.solved, job.settings)]
    bare = found.intersection(cladding.under_surfaces(job.solved)) - {bar for bar, _ in along}
    notes += _assumed(job, BARE, HOLD, bare)
    return spans_of(layout, job.bars, along, job.sections, job.settings), notes


def untwisted(job: Job, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[Assumption]:
    """Names the well-used beams that nothing holds all along and whose shear centre lies off their web."""
    skew = (bar for bar in job.bars if job.solved.frame.bars[bar].line.section.ys and "steel.ltb" in checks[bar])
    lateral = {bar: checks[bar]["steel.ltb"] for bar in skew}
    free = (bar for bar, check in lateral.items() if check.values["lateral_restraints"] != "continuous")
    return _assumed(job, SHEAR_CENTRE, ADD, (bar for bar in free if lateral[bar].utilisation > WELL_USED))
