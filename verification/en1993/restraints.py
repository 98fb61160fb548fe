"""Gathers the restraints of every steel bar, and says what was assumed of them."""

import numpy as np

from analysis.model.arrays import Bools
from analysis.model.notes import Note
from analysis.offered_lines import assumption
from verification.en1993 import cladding
from verification.en1993.part1_3.twist_restraint import bedded
from verification.en1993.sheeting_notes import sheeting_notes
from verification.en1993.spans import Spans
from verification.en1993.steel_frame import SteelFrame

NO_FOUND_RESTRAINTS = "found_restraints = false"
SPACED_RESTRAINTS = 'restraints = [{ holds = "top", spacing_m = 2.0 }]'
TRUE_PIN = 'to = "IfcColumn"\ntype = "pinned"'
ANCHORED = (
    "Purlins, rails and joists that no modelled bracing reaches are assumed to be anchored by what they carry, "
    "so they restrain these members laterally."
)
UNANCHORED = (
    "The bars that meet these members reach no bracing, slab or column that holds them, so they give no lateral "
    "restraint."
)
CAP_PLATES = (
    "These beams run on over the heads of columns, and are assumed to be bolted to cap plates, so that the columns "
    "resist their twist by bending. A true pin would not."
)


def _unloaded_rails(steel: SteelFrame) -> Bools:
    """A building with a sheeted roof has cladding on its rails too, even if no wind is generated to load them."""
    sheeting, rails = steel.solved.actions.sheeting, steel.solved.graph.of_role("rail")
    rails[[each.bar for each in sheeting]] = False
    return np.asarray(rails & any(each.holds for each in sheeting))


def restrained_spans(steel: SteelFrame) -> tuple[Spans, list[Note]]:
    """The spans, and the assumptions behind their restraints."""
    restraints, bar_at = steel.restraints, steel.restraints.attached.bar
    derived = {bar for bar in steel.bars if steel.settings_of(bar).found_restraints}
    sheeting = list(cladding.by_sheeting(restraints))
    along = list(bedded(steel.solved, [*sheeting, *cladding.by_project(steel.solved, steel.settings)]))
    rails = _unloaded_rails(steel)
    spans = Spans(steel, along, np.flatnonzero(rails).tolist())
    rows, clad = spans.springs.lines.row, spans.springs.clad
    anchored = derived.intersection(
        bar_at[rows[clad & (restraints.by_sheeting[rows] | spans.springs.lines.reaching(rails))]].tolist()
    )
    unanchored = derived.intersection(bar_at[rows[spans.springs.loose]].tolist()) - {bar for bar, _ in sheeting}
    notes: list[Note] = [
        *sheeting_notes(steel),
        *steel.assumed(ANCHORED, NO_FOUND_RESTRAINTS, anchored),
        *steel.assumed(UNANCHORED, SPACED_RESTRAINTS, (b for b in unanchored if not steel.settings_of(b).restraints)),
    ]
    bars = steel.solved.frame.bars
    if capped := [bars[bar].element for bar in set(steel.bars).intersection(bar_at[restraints.props.capped].tolist())]:
        notes.append(assumption(steel.solved.building, CAP_PLATES, "joint", capped, TRUE_PIN))
    return spans, notes
