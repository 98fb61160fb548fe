"""Openings in webs. EN 1993-1-1 has no rule for them; a modest hole is checked as a Vierendeel panel."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import affinity

from analysis.model.arrays import Ints
from analysis.model.building import Opening, Segment
from analysis.model.section import Section
from analysis.sections.properties import moments
from verification.en1993.part1_1.cross_section import OpeningTees, opening_sheet
from verification.en1993.properties import steel_section
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.restraints.attachments import stations_around
from verification.sheets import found, givens, maximum

SMALL_HOLE_SHARE = 0.05
"""A hole up to this share of the depth is passed over, EN 1993-1-5 2.3(1)."""
BOLT_HOLE_M = 0.04
"""In a web that does not buckle, a hole up to this size is for a bolt, and is a joint's matter. Judgement."""
HIGHEST_SHARE, LONGEST_SHARE = 0.4, 1.0
"""The largest opening that is checked, over the section's depth. Judgement: beyond it, the tees may buckle."""
SHORT_STEM_RATIO, STOCKY_STEM_RATIO = 36, 14
"""A tee's stem does not buckle if it is this short, or as shallow as an outstand of class 3, over ε tw. Judgement."""


@dataclass(frozen=True, eq=False)
class WebOpening:
    """An opening with the `stations` around it."""

    stations: Ints
    tees: OpeningTees


def _tees(section: Section, length: float, low: float, high: float) -> OpeningTees:
    """What is left beyond two levels."""
    left, bottom, right, top = section.outline.bounds
    parts = [section.outline & shapely.box(left, a, right, b) for a, b in ((bottom, low), (high, top))]
    centred = [affinity.translate(part, 0, -part.centroid.y) for part in parts if isinstance(part, shapely.Polygon)]
    modulus = min(moments(tee).Iy / max(tee.bounds[3], -tee.bounds[1]) for tee in centred)
    l_o, h_T = givens(l_o_mm=length, h_T_mm=min(top - high, low - bottom))
    A_T = found("A_T_mm2", min(part.area for part in parts), "from the outline of the smaller tee")
    W_T = found("W_T_cm3", modulus, "from the outline of the weaker tee")
    z = found("z_mm", parts[1].centroid.y - parts[0].centroid.y, "from the centroids of the two tees")
    return OpeningTees(l_o=l_o, h_T=h_T, A_T=A_T, W_T=W_T, z=z)


def _checkable(steel: SteelFrame, bar: int, opening: Opening, others: Sequence[Opening]) -> WebOpening | None:
    """None unless it is a modest opening in a stocky web, a depth away from the bar's ends and from the others."""
    line, material = steel.solved.frame.bars[bar].line, steel.solved.frame.bars[bar].material
    at, aside, level = (line.axes @ (opening.centre - line.start)).tolist()
    (first, _), (_, last) = stations_around(steel.solved, np.full(2, bar), at + opening.length * np.array([-0.5, 0.5]))
    section, level = steel.sections[first], level - float(line.drift_at(at))
    s, low, high = steel_section(section, material, steel.annex), level - opening.height / 2, level + opening.height / 2
    scale, deeper_stem = s.epsilon * s.t_w, maximum(s.top.z - high, low - s.bottom.z)
    clear = [float(np.linalg.norm(o.centre - opening.centre)) - o.length / 2 for o in others if o is not opening]
    conditions = (
        section.shape in ("I", "channel") and not s.webs.slender and maximum(s.top.part_class, s.bottom.part_class) < 4,
        opening.height <= HIGHEST_SHARE * section.h and opening.length <= LONGEST_SHARE * section.h,
        s.webs.z_bottom < low and s.webs.z_top > high and s.webs.y + section.tw > abs(aside),
        min(at, line.length - at, *clear) - opening.length / 2 >= section.h,
        SHORT_STEM_RATIO * scale >= opening.length or deeper_stem <= STOCKY_STEM_RATIO * scale,
    )
    if not all(conditions):
        return None
    return WebOpening(np.arange(first, last + 1), _tees(section, opening.length, low, high))


def _is_plain_cut(line: Segment, opening: Opening, others: Sequence[Opening]) -> bool:
    """Whether its net section is all that it needs: it is short, by itself, and in no web of an I or a channel."""
    section, aside = line.section, float(line.axes[1] @ (opening.centre - line.start))
    web = section.outline.bounds[0] if section.shape == "channel" else 0.0
    in_flange = section.shape in ("I", "channel") and abs(aside - web) > section.tw + section.r
    beside = (o for o in others if abs(line.axes[0] @ (o.centre - opening.centre)) > opening.length / 2)
    clear = (np.linalg.norm(o.centre - opening.centre) - (o.length + opening.length) / 2 for o in beside)
    plain = in_flange or section.shape in ("rectangle", "rhs", "chs", "angle", "tee")
    return plain and opening.length <= LONGEST_SHARE * section.h and all(gap >= section.h for gap in clear)


def _lies_on(line: Segment, opening: Opening) -> bool:
    at, *across = line.axes @ (opening.centre - line.start)
    reach = max(section.h + section.b for _, section in line.profile)
    return bool(-reach <= at <= line.length + reach and np.hypot(*across) <= reach)


def openings_of(steel: SteelFrame) -> dict[int, list[WebOpening | None]]:
    """For each bar, its openings that are too large to pass over; None stands for one that cannot be checked."""
    openings = {member.element: member.openings for member in steel.solved.building.members if member.openings}
    by_bar, cut = {}, {member.element for member in steel.solved.building.members if member.cuts}
    for index in (bar for bar in steel.bars if steel.solved.frame.bars[bar].element in openings):
        bar = steel.solved.frame.bars[index]
        slender = steel.properties(steel.stations_of(np.array([index]))).webs.slender.any()
        small = max(SMALL_HOLE_SHARE * bar.line.section.h, 0.0 if slender else BOLT_HOLE_M)
        large = [o for o in openings[bar.element] if max(o.height, o.length) > small and _lies_on(bar.line, o)]
        own = [o for o in large if slender or bar.element not in cut or not _is_plain_cut(bar.line, o, large)]
        by_bar[index] = [_checkable(steel, index, opening, large) for opening in own]
    return by_bar


def opening_checks(batch: Batch, openings: Mapping[int, Sequence[WebOpening | None]]) -> Iterator[BarCheck]:
    """Under the greatest of each force along the opening."""
    steel = batch.steel
    for opening in (opening for bar in batch.bars.tolist() for opening in openings.get(bar, ()) if opening):
        rows = batch.rows(opening.stations)
        forces = np.abs(batch.forces[rows]).max(axis=0, keepdims=True)
        sheet = opening_sheet(batch.properties(rows[:1, None]), opening.tees, forces, steel.gamma("gamma_M0"))
        yield from steel.record_worst(sheet, opening.stations[:1])
