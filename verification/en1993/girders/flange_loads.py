"""Where members, supports and point loads press on the flange of a beam."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.frame.families import AXIAL
from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats
from verification.en1993.steel_frame import Batch, SteelFrame
from verification.restraints.attachments import STEEP_MAX_DEG, stations_around

ASSUMED_BEARING_M = 0.1
"""The stiff bearing of a support or a point load that nothing sizes. Judgement; it is listed as an assumption."""
OVERLAP_M, PACKING_M = 0.02, 0.08
"""A member that bears on a flange may overlap it, as exporters draw it, or stand off it on plates, by so much."""
SAME_POINT_M = 0.01
"""Forces on a flange that are this close act at one point. Judgement."""


@dataclass(frozen=True)
class FlangeLoad:
    """A force on a flange, `at` a distance along a bar: the step in the shear from station `before` to `after`.

    At the bar's ends one of those is None. `length` is the stiff bearing, or None where nothing gives it. `place` is
    that of the bar that presses, and `through` the same where the other flange passes its force on.
    """

    bar: int
    at: float
    before: int | None
    after: int | None
    on_top: bool
    length: float | None
    row: int | None = None
    through: int | None = None


def _at_attachment(
    steel: SteelFrame, row: int, on_top: bool, length: float | None, other: int | None = None
) -> FlangeLoad:
    attached = steel.restraints.attached
    before = int(attached.before[row]) if attached.inward[row] <= 0 else None
    after = int(attached.after[row]) if attached.inward[row] >= 0 else None
    return FlangeLoad(int(attached.bar[row]), float(attached.at[row]), before, after, on_top, length, other)


def _stiff_length(steel: SteelFrame, own: int, other: int) -> float:
    """Of a crossing I or channel, its web spread at 45° through its flange, figure 6.2; else its whole width."""
    attached = steel.restraints.attached
    section = steel.sections[attached.before[other]]
    _, wide, deep = np.abs(attached.axes[other] @ attached.axes[own, 0])
    crossing = abs(attached.axes[other, 0] @ attached.axes[own, 2]) < cos_deg(STEEP_MAX_DEG)
    if crossing and section.shape in ("I", "channel") and wide > deep:
        return float(section.tw + (section.tf + 0.6 * section.r) * (2 if section.shape == "I" else 1))
    return float(max(wide * section.b + deep * section.h, section.tw))


def _by_members(steel: SteelFrame, open_web: Bools) -> Iterator[FlangeLoad]:
    """Nothing bears on a beam where it frames into the side of a column."""
    attached, contacts = steel.restraints.attached, steel.restraints.contacts
    own, other = contacts.own, contacts.other
    bearing = open_web[attached.bar[own]] & (other != steel.restraints.partner[own])
    bearing &= ~attached.role(*AXIAL)[other]
    beside = (contacts.low < 0) & (contacts.high > 0) & attached.role("column")[other]
    bearing &= ~contacts.any(beside, len(attached.bar))[own]
    for on_top, gap in ((True, contacts.low - attached.box[own, 3]), (False, attached.box[own, 1] - contacts.high)):
        for i in np.flatnonzero(bearing & (gap > -OVERLAP_M) & (gap < PACKING_M)).tolist():
            yield _at_attachment(steel, own[i], on_top, _stiff_length(steel, own[i], other[i]), int(other[i]))


def _by_supports(steel: SteelFrame, open_web: Bools) -> Iterator[FlangeLoad]:
    attached, restraints = steel.restraints.attached, steel.restraints
    grounded = np.isin(attached.node, [support.node for support in steel.solved.frame.supports])
    upright = np.abs(attached.axes[:, 2, 2]) > cos_deg(STEEP_MAX_DEG)
    bearing = open_web[attached.bar] & grounded & restraints.support & upright & ~restraints.fixed
    for row in np.flatnonzero(bearing).tolist():
        yield _at_attachment(steel, row, bool(attached.axes[row, 2, 2] < 0), None)


def _by_point_loads(steel: SteelFrame, open_web: Bools) -> Iterator[FlangeLoad]:
    loads = [case.points for case in steel.solved.actions.cases]
    bar, at, height = (np.concatenate([getattr(points, name) for points in loads]) for name in ("bar", "at", "height"))
    on_flange = open_web[bar] & (height != 0)
    bar, at, height = bar[on_flange], at[on_flange], height[on_flange]
    first, columns = steel.solved.response.first, (bar, at, height > 0, *stations_around(steel.solved, bar, at))
    for index, distance, on_top, before, after in zip(*(column.tolist() for column in columns), strict=True):
        at_start, at_end = before == first[index], after == first[index + 1] - 1
        yield FlangeLoad(index, distance, None if at_start else before, None if at_end else after, on_top, None)


def flange_loads(steel: SteelFrame, open_web: Bools, slender: Bools) -> dict[int, list[FlangeLoad]]:
    """Those on the beams with an `open_web`. One of unknown length is a joint's matter, unless the web is `slender`."""
    loads: dict[tuple[int, int, bool], FlangeLoad] = {}
    for load in (*_by_members(steel, open_web), *_by_supports(steel, open_web), *_by_point_loads(steel, open_web)):
        length = steel.settings.of(steel.solved.frame.bars[load.bar].element).bearing_length or load.length
        if length or slender[load.bar]:
            loads.setdefault((load.bar, round(load.at / SAME_POINT_M), load.on_top), replace(load, length=length))
    found: dict[int, list[FlangeLoad]] = defaultdict(list)
    for (bar, at, on_top), load in loads.items():
        opposite = loads.get((bar, at, not on_top))
        upper = load if on_top else opposite
        found[bar].append(replace(load, through=upper.row) if opposite and upper else load)
    return found


def _force_through(steel: SteelFrame, load: FlangeLoad) -> Floats:
    """For each combination, how hard the bar on top presses towards the own bar's -z."""
    if load.through is None:
        return np.zeros(len(steel.combinations))
    attached, response, row = steel.restraints.attached, steel.solved.response, load.through
    bar = attached.bar[row]
    forces = np.nan_to_num(response.forces(np.array([bar]), steel.combinations)[:, :, :3])
    before, after = (forces[:, station[row] - response.first[bar]] for station in (attached.before, attached.after))
    carried = before * (attached.inward[row] <= 0) - after * (attached.inward[row] >= 0)
    return np.asarray(carried @ attached.axes[row] @ steel.solved.frame.bars[load.bar].line.axes[2])


def transverse_force(batch: Batch, load: FlangeLoad) -> Floats:
    """For each combination, how hard the load presses into the web."""
    sides = (load.before, load.after)
    before, after = (0.0 if s is None else batch.forces[np.searchsorted(batch.stations, s), :, 2] for s in sides)
    rising, through = before - after, _force_through(batch.steel, load)
    if not load.on_top:
        return np.maximum(through + rising, 0)
    return np.maximum(-rising if load.through is None else through, 0)
