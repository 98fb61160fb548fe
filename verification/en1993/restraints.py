"""Gathers the restraints of every steel bar, and says what was assumed of them."""

from collections.abc import Iterator, Mapping

from analysis.model.notes import Assumption, Note
from verification.checks import Check
from verification.en1993 import cladding
from verification.en1993.spans import Span, spans_of
from verification.en1993.steel_frame import SteelFrame

NO_FOUND_RESTRAINTS = "found_restraints = false"
SPACED_RESTRAINTS = 'restraints = [{ holds = "top", spacing_m = 2.0 }]'
CONTINUOUS_RESTRAINT = 'restraints = [{ holds = "top" }]'
SLABS = "Slabs are assumed to restrain the flange that they rest on against lateral-torsional buckling."
SHEETING = "The sheeting that brings snow and wind to purlins and rails is assumed to restrain their outer flange."
ANCHORED = (
    "Purlins, rails and joists that no modelled bracing reaches are assumed to be anchored by what they carry, "
    "so they restrain these members laterally."
)
UNANCHORED = (
    "The beams that frame into these members reach no bracing, slab or column, so they give no lateral restraint."
)
UNMODELLED_DECK = "The roof or floor on these members is not modelled, so it is assumed to give no lateral restraint."
SHEAR_CENTRE = "Channels and angles are assumed to be loaded through their shear centre, or restrained against twist."
TWIST_MATTERS_UTILISATION = 0.5
"""Above this in lateral-torsional buckling, a load off the shear centre could decide the verdict. Judgement."""


def restrained_spans(steel: SteelFrame) -> tuple[list[list[Span]], list[Note]]:
    """The spans of each chain of bars, and the assumptions behind their restraints."""
    restraints, bar_at = steel.restraints, steel.restraints.attached.bar
    derived = {bar for bar in steel.bars if steel.settings_of(bar).found_restraints}
    slabs = [(bar, restraint) for bar, restraint in cladding.by_slabs(steel.solved) if bar in derived]
    sheeting = [(bar, restraint) for bar, restraint in cladding.by_sheeting(restraints) if bar in derived]
    along = [*slabs, *sheeting, *cladding.by_project(steel.solved, steel.settings)]
    unanchored = derived.intersection(bar_at[restraints.unanchored].tolist()) - {bar for bar, _ in slabs + sheeting}
    under_deck = derived.intersection(cladding.under_unmodelled_deck(steel.solved)) - {bar for bar, _ in along}
    notes: list[Note] = [
        *steel.assumed(SLABS, NO_FOUND_RESTRAINTS, (bar for bar, _ in slabs)),
        *steel.assumed(SHEETING, NO_FOUND_RESTRAINTS, (bar for bar, _ in sheeting)),
        *steel.assumed(ANCHORED, NO_FOUND_RESTRAINTS, derived.intersection(bar_at[restraints.by_sheeting].tolist())),
        *steel.assumed(UNANCHORED, SPACED_RESTRAINTS, (b for b in unanchored if not steel.settings_of(b).restraints)),
        *steel.assumed(UNMODELLED_DECK, CONTINUOUS_RESTRAINT, under_deck),
    ]
    return spans_of(restraints, steel.bars, along, steel.sections, steel.settings), notes


def shear_centre_assumption(steel: SteelFrame, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[Assumption]:
    """Names the highly utilised beams with no continuous restraint whose shear centre lies off their web."""
    eccentric = (bar for bar in steel.bars if steel.solved.frame.bars[bar].line.section.ys)
    ltb = {bar: checks[bar]["steel.ltb"] for bar in eccentric if "steel.ltb" in checks[bar]}
    unrestrained = (bar for bar, check in ltb.items() if check.values["lateral_restraints"] != "continuous")
    critical = (bar for bar in unrestrained if ltb[bar].utilisation > TWIST_MATTERS_UTILISATION)
    return steel.assumed(SHEAR_CENTRE, CONTINUOUS_RESTRAINT, critical)
