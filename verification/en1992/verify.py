"""The verification of every concrete member and pad."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from analysis.model.frame import Frame
from analysis.model.notes import Gap
from verification.checks import Outcome, Solved, Verified
from verification.en1992 import notes
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.beams.check import check_beam
from verification.en1992.columns.check import check_column, check_strut
from verification.en1992.columns.lengths import SwayModes
from verification.en1992.context import Found, Situation, combined
from verification.en1992.effects import BEAM_ROLES
from verification.en1992.layout import corner_points
from verification.en1992.materials import STRENGTH_RANGE
from verification.en1992.members import ConcreteBar
from verification.en1992.neighbours import Neighbours
from verification.en1992.pads.check import verify_pads
from verification.en1992.settings import ConcreteSettings
from verification.en1992.situations import situations
from verification.sheets.units import MM

CRACKED_SHARE = 0.4
"""EI over Ecd Ic, which allows for cracking and creep, H.1.2(3)."""


def cracked(frame: Frame, settings: ConcreteSettings, annex: ConcreteAnnex) -> Frame:
    """The frame with the stiffness of its concrete reduced. One factor for all keeps the elastic moments of 5.4."""
    common = settings.stiffness_factor or CRACKED_SHARE / annex.gamma_cE
    bars = (
        replace(bar, stiffness_factor=settings.of(bar.element).stiffness_factor or common)
        if bar.material.kind == "concrete"
        else bar
        for bar in frame.bars
    )
    return replace(frame, bars=tuple(bars))


def verify_concrete(solved: Solved, settings: ConcreteSettings, annex: ConcreteAnnex) -> Verified:
    """An outcome for each concrete bar and each pad."""
    frame, pads = solved.frame, verify_pads(solved, settings.pads, annex)
    concrete = [index for index, bar in enumerate(frame.bars) if bar.material.kind == "concrete"]
    if not concrete:
        return pads
    in_range = [i for i in concrete if STRENGTH_RANGE[0] <= frame.bars[i].material.strength <= STRENGTH_RANGE[1]]
    found = dict.fromkeys(concrete, Found(gaps=(notes.OUT_OF_RANGE,)))
    found |= dict.fromkeys(in_range, Found(gaps=(notes.NO_COMBINATION,)))
    found |= _check_bars(solved, in_range, settings, annex)

    outcomes, assumed = [], defaultdict(list)
    for index, result in found.items():
        element = frame.bars[index].element
        outcomes.append(Outcome(element, result.checks, result.gaps, index, result.profile, result.interaction))
        for name in result.assumed:
            assumed[name].append(element)
    all_notes = (*notes.assumptions(assumed, settings), *_openings(solved), *pads.notes)
    return Verified((*outcomes, *pads.outcomes), notes=all_notes)


def _check_bars(solved: Solved, bars: list[int], settings: ConcreteSettings, annex: ConcreteAnnex) -> dict[int, Found]:
    neighbours, modes = Neighbours(solved.frame), SwayModes(solved, bars)
    under_slabs = {bar for bearing in solved.frame.bearings for bar in bearing.bars}
    parts: dict[int, list[Found]] = defaultdict(list)
    for situation in situations(solved, bars, settings, annex):
        index = situation.member.index
        if situation.member.bar.role in BEAM_ROLES:
            parts[index].append(check_beam(situation, neighbours, held_sideways=index in under_slabs))
            parts[index].append(check_strut(situation, neighbours, modes, held_sideways=index in under_slabs))
        else:
            parts[index].append(check_column(situation, neighbours, modes))
        parts[index] += [_laps(situation.member, parts[index]), _what_is_known(situation)]
    return {index: combined(found) for index, found in parts.items()}


def _laps(member: ConcreteBar, parts: list[Found]) -> Found:
    """The member's utilisation in N and M stands for the stress in its lapped bars."""
    short = member.lap_share < 1 and any(p.profile is not None and p.profile.max() > member.lap_share for p in parts)
    return Found(gaps=(notes.SHORT_LAP,) if short else ())


def _what_is_known(situation: Situation) -> Found:
    member, settings = situation.member, situation.settings
    guesses = {
        "stiffness": not (settings.stiffness_factor or member.own.stiffness_factor),
        "steel": settings.steel_strength is None and not member.graded,
        "arrangement": member.source is None,
        "depth": _faces_in_doubt(member),
        "anchorage": member.source is not None,
    }
    gaps = (notes.PRESTRESSED,) if member.prestressed else () if member.source else (notes.NO_BARS,)
    return Found(gaps=gaps, assumed=frozenset(name for name, guessed in guesses.items() if guessed))


def _faces_in_doubt(member: ConcreteBar) -> bool:
    """Which two faces of a square column have the bars depends on how its section was drawn."""
    bars, section = member.own.bars, member.zones[0].section
    uneven = bars is not None and bars.arrangement == "two-faces" and bars.count > len(corner_points(section, MM)) > 0
    return uneven and member.bar.role not in BEAM_ROLES and abs(section.h - section.b) < MM


def _openings(solved: Solved) -> Iterator[Gap]:
    analysed = {bar.element for bar in solved.frame.bars if bar.material.kind == "concrete"}
    cut = (member.element for member in solved.building.members if member.openings or member.notches)
    if pierced := tuple(element for element in cut if element in analysed):
        yield Gap(notes.OPENINGS, pierced)
