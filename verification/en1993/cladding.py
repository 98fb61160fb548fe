"""Restraints along a bar: by slabs, by the sheeting on purlins and rails, and from the project file."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence

import numpy as np
import shapely

from analysis.frame.families import CLADDING_SUPPORTS, GIRDERS
from analysis.frame.geometry import cos_deg
from analysis.model.building import Panel
from analysis.model.frame import Bar
from analysis.model.notes import InputError
from verification.checks import Solved
from verification.en1993.segment import Restraint
from verification.en1993.settings import GivenRestraint, SteelSettings
from verification.restraints import FrameRestraints

SLAB_GAP_M = 0.12
"""A slab this far from a flange still rests on it: exporters leave out the deck or the bearing strip between them."""
FLANGE_TILT_DEG = 31.8
"""A slab rests on a flange, and studs stand on one, that is tilted by less than this. Judgement."""
END_OVERRUN_M = 0.3
"""How far past the member's end a given position may lie, since the frame trims members at their joints. Judgement."""
OUTER_FLANGE_SHARE = 0.5
"""Sheeting lies on the flange that faces up, or away from the supports, by this share of the depth. Judgement."""
LEVELS = {"top": (1.0,), "bottom": (-1.0,), "centre": (0.0,), "both": (1.0, -1.0)}


def bar_offsets(bars: Sequence[Bar]) -> tuple[list[float], dict[int, float]]:
    """How far along its element each bar starts, and each element's whole length."""
    starts: list[float] = []
    lengths: dict[int, float] = defaultdict(float)
    for bar in bars:
        starts.append(lengths[bar.element])
        lengths[bar.element] += bar.attachments[-1].at
    return starts, lengths


def _under_panel(panel: Panel, bars: Sequence[Bar]) -> Iterator[tuple[int, Restraint]]:
    """The stretches of these bars, by their place in the list, that the panel touches."""
    ends = (np.array([[bar.line.start, bar.line.end] for bar in bars]) - panel.origin) @ panel.axes.T
    reach = max(bar.line.section.b for bar in bars) / 2 + SLAB_GAP_M
    covered = shapely.intersection(shapely.linestrings(ends[..., :2]), panel.outline.buffer(reach, join_style="mitre"))
    parts, owners = shapely.get_parts(covered, return_index=True)
    for part, i in zip(parts, owners.tolist(), strict=True):
        line = bars[i].line
        facing, half = float(line.axes[2] @ panel.axes[2]), max(section.h for _, section in line.profile) / 2
        height = -float(ends[i, :, 2].mean()) * np.sign(facing)
        on_flange = abs(facing) > cos_deg(FLANGE_TILT_DEG) and abs(height) < half + panel.thickness / 2 + SLAB_GAP_M
        if on_flange and part.length > 2 * reach:
            along = ends[i, 1, :2] - ends[i, 0, :2]
            shares = (shapely.get_coordinates(part) - ends[i, 0, :2]) @ along / (along @ along)
            near, far = (float(share) * line.length for share in (shares.min(), shares.max()))
            level = math.copysign(min((abs(height) + panel.thickness / 2) / half, 1), height)
            yield i, Restraint(near, level, until=far)


def _resting_panels(solved: Solved, among: Container[int]) -> Iterator[tuple[Panel, int, Restraint]]:
    """Each slab or roof that rests on one of these bars, with the bar and the stretch. Gratings are only clipped on."""
    for bearing in solved.frame.bearings:
        panel, bars = solved.building.panels[bearing.panel], [bar for bar in bearing.bars if bar in among]
        if bars and panel.kind in ("slab", "roof") and panel.access != "platform":
            for i, restraint in _under_panel(panel, [solved.frame.bars[bar] for bar in bars]):
                yield panel, bars[i], restraint


def by_slabs(solved: Solved) -> Iterator[tuple[int, Restraint]]:
    """A slab or a roof restrains the flange that it rests on."""
    steel = {index for index, bar in enumerate(solved.frame.bars) if bar.material.kind == "steel"}
    return ((bar, restraint) for _, bar, restraint in _resting_panels(solved, steel))


def under_concrete(solved: Solved, among: Container[int]) -> Iterator[int]:
    """Those of these bars that a concrete slab touches."""
    for panel, bar, _ in _resting_panels(solved, among):
        material = solved.building.elements[panel.element].material
        if material and material.kind == "concrete":
            yield bar


def under_unmodelled_deck(solved: Solved) -> set[int]:
    """The beams, rafters and chords that generated roof or floor loads lie on, with no modelled panel between."""
    cases = (case for case in solved.actions.cases if case.values and case.action != "wind")
    loaded = {bar for case in cases for bar in np.unique(case.lines.bar).tolist()}
    under_panels = {bar for bearing in solved.frame.bearings for bar in bearing.bars}
    return {bar for bar in loaded - under_panels if solved.frame.bars[bar].role in GIRDERS}


def by_sheeting(restraints: FrameRestraints) -> Iterator[tuple[int, Restraint]]:
    """Generated snow and wind reach a purlin or a rail through sheeting, which restrains its outer flange."""
    solved, attached = restraints.solved, restraints.attached
    weather = [case.lines.bar for case in solved.actions.cases if case.action in ("snow", "wind") and case.values]
    clad = np.unique(np.concatenate([np.zeros(0, np.intp), *weather]))
    outwards = np.einsum("ni,ni->n", attached.centre - solved.frame.nodes[attached.node], attached.axes[:, 2])
    sides = np.bincount(attached.bar, outwards * restraints.support)
    for index in clad.tolist():
        bar = solved.frame.bars[index]
        _, across, upright = bar.line.axes[:, 2]
        side = upright if bar.role == "purlin" and abs(upright) > abs(across) else sides[index] / bar.line.section.h
        if bar.role in CLADDING_SUPPORTS and abs(side) > OUTER_FLANGE_SHARE:
            yield index, Restraint(0.0, float(np.sign(side)), until=bar.line.length)


def refuse_beyond_end(solved: Solved, element: int, key: str, positions: Sequence[float], length: float) -> None:
    """Refuse distances from the project file that lie beyond the member."""
    if positions and max(positions) > length + END_OVERRUN_M:
        name = solved.building.elements[element].name
        raise InputError(
            f"[[member]] {key}: at_m = {max(positions):g} lies beyond the end of {name}, which is {length:.2f} m long. "
            "Give distances in metres from the member's start."
        )


def _positions_of(given: GivenRestraint, length: float) -> Sequence[float]:
    return np.arange(given.spacing, length, given.spacing).tolist() if given.spacing else given.at


def by_project(solved: Solved, settings: SteelSettings) -> Iterator[tuple[int, Restraint]]:
    starts, lengths = bar_offsets(solved.frame.bars)
    for index, (bar, start) in enumerate(zip(solved.frame.bars, starts, strict=True)):
        for given in settings.of(bar.element).restraints:
            whole, length = lengths[bar.element], bar.attachments[-1].at
            refuse_beyond_end(solved, bar.element, "restraints", given.at, whole)
            for level in LEVELS[given.holds]:
                if not given.at and not given.spacing:
                    yield index, Restraint(0.0, level, until=length)
                here = [min(at, whole) - start for at in _positions_of(given, whole)]
                yield from ((index, Restraint(at, level)) for at in here if 0 <= at <= length)
