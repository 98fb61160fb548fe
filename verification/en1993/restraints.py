"""Gathers the restraints of every steel bar, and says what was assumed of them."""

from analysis.model.notes import Note
from verification.en1993 import cladding
from verification.en1993.part1_3.twist_restraint import bedded
from verification.en1993.sheeting_notes import sheeting_notes
from verification.en1993.spans import Span, spans_of
from verification.en1993.steel_frame import SteelFrame

NO_FOUND_RESTRAINTS = "found_restraints = false"
SPACED_RESTRAINTS = 'restraints = [{ holds = "top", spacing_m = 2.0 }]'
ANCHORED = (
    "Purlins, rails and joists that no modelled bracing reaches are assumed to be anchored by what they carry, "
    "so they restrain these members laterally."
)
UNANCHORED = (
    "The beams that frame into these members reach no bracing, slab or column, so they give no lateral restraint."
)


def restrained_spans(steel: SteelFrame) -> tuple[list[list[Span]], list[Note]]:
    """The spans of each chain of bars, and the assumptions behind their restraints."""
    restraints, bar_at = steel.restraints, steel.restraints.attached.bar
    derived = {bar for bar in steel.bars if steel.settings_of(bar).found_restraints}
    sheeting = list(cladding.by_sheeting(restraints))
    along = list(bedded(steel.solved, [*sheeting, *cladding.by_project(steel.solved, steel.settings)]))
    unanchored = derived.intersection(bar_at[restraints.unanchored].tolist()) - {bar for bar, _ in sheeting}
    notes: list[Note] = [
        *sheeting_notes(steel),
        *steel.assumed(ANCHORED, NO_FOUND_RESTRAINTS, derived.intersection(bar_at[restraints.by_sheeting].tolist())),
        *steel.assumed(UNANCHORED, SPACED_RESTRAINTS, (b for b in unanchored if not steel.settings_of(b).restraints)),
    ]
    return spans_of(restraints, steel.bars, along, steel.sections, steel.settings), notes
