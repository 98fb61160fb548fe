"""Where members, supports, point loads and the flange's own kinks press on the web of a beam, and how hard."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.frame.families import AXIAL
from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats
from verification.en1993.girders.bearings import BearingSolids, solid_ends
from verification.en1993.girders.kinks import flange_force, kinks_of
from verification.en1993.steel_frame import Batch, SteelFrame
from verification.restraints.attachments import STEEP_MAX_DEG, stations_around

ASSUMED_BEARING_M = 0.1
"""The stiff bearing of a support or a point load that nothing sizes. Judgement; it is listed as an assumption."""
OVERLAP_M, PACKING_M = 0.02, 0.08
"""A member that bears on a flange may overlap it, as exporters draw it, or stand off it on plates, by so much."""


@dataclass(eq=False)
class _Place:
    """All that acts at one point of a bar, where the shear steps from station `before` to `after`.

    At the bar's ends one of those is None. `bearings` has the middle and the stiff length, where that is known, of what
    lies against the top flange (True) and the bottom one, and `propped` says whether a support or a bar does so below.
    `on_top` and `on_web` are the attachments of the other bars that load it there. `point_loads` are each a load case,
    a downward force and its height.
    """

    before: int | None
    after: int | None
    bearings: dict[bool, tuple[float, float | None]] = field(default_factory=dict)
    propped: bool = False
    on_top: list[int] = field(default_factory=list)
    on_web: list[int] = field(default_factory=list)
    point_loads: list[tuple[int, float, float]] = field(default_factory=list)

    def bear(self, on_top: bool, at: float, length: float | None) -> None:
        if self.bearings.get(on_top, (at, None))[1] is None:
            self.bearings[on_top] = at, length


@dataclass(frozen=True, eq=False)
class FlangeLoad:
    """A force on a flange, on a stiff `length` whose middle is `at` a distance along a bar. It may be `assumed`.

    At a `kink` it is that share of the flange's own tension.
    """

    bar: int
    at: float
    on_top: bool
    length: float
    place: _Place
    assumed: bool = False
    kink: float = 0.0

    @property
    def stations(self) -> tuple[int, int]:
        """Those on either side of it, or twice the one at an end."""
        found = [station for station in (self.place.before, self.place.after) if station is not None]
        return found[0], found[-1]


class _Places:
    """By bar and station."""

    def __init__(self, steel: SteelFrame) -> None:
        self.steel = steel
        self.found: dict[tuple[int, int], _Place] = {}

    def between(self, bar: int, before: int, after: int) -> _Place:
        start, end = self.steel.solved.response.first[bar : bar + 2].tolist()
        place = _Place(None, after) if before == start else _Place(before, None if after == end - 1 else after)
        return self.found.setdefault((bar, end - 1 if place.after is None else before), place)

    def of(self, row: int) -> _Place:
        attached = self.steel.restraints.attached
        return self.between(int(attached.bar[row]), int(attached.before[row]), int(attached.after[row]))


def _stiff_length(steel: SteelFrame, own: int, other: int) -> float:
    """Of a crossing I or channel, its web spread at 45° through its flange, figure 6.2; else its whole width."""
    attached = steel.restraints.attached
    section = steel.sections[attached.before[other]]
    _, wide, deep = np.abs(attached.axes[other] @ attached.axes[own, 0])
    crossing = abs(attached.axes[other, 0] @ attached.axes[own, 2]) < cos_deg(STEEP_MAX_DEG)
    if crossing and section.shape in ("I", "channel") and wide > deep:
        return float(section.tw + (section.tf + 0.6 * section.r) * (2 if section.shape == "I" else 1))
    return float(max(wide * section.b + deep * section.h, section.tw))


def _add_supports(places: _Places, open_web: Bools) -> None:
    steel = places.steel
    attached, restraints, solids = steel.restraints.attached, steel.restraints, BearingSolids(steel.solved.building)
    grounded = np.isin(attached.node, [support.node for support in steel.solved.frame.supports])
    upright = attached.axes[:, 2, 2] > cos_deg(STEEP_MAX_DEG)
    bearing = open_web[attached.bar] & grounded & restraints.support & upright & ~restraints.fixed
    for row in np.flatnonzero(bearing).tolist():
        place, ends = places.of(row), solids.under(steel, row)
        place.bear(False, *((sum(ends) / 2, ends[1] - ends[0]) if ends else (float(attached.at[row]), None)))
        place.propped = True


def _add_members(places: _Places, open_web: Bools) -> None:
    """Nothing bears on a beam where it frames into the side of a column. What ends against its web loads a bearing."""
    steel = places.steel
    attached, contacts = steel.restraints.attached, steel.restraints.contacts
    own, other = contacts.own, contacts.other
    meeting = open_web[attached.bar[own]] & (other != steel.restraints.partner[own])
    beside = (contacts.low < 0) & (contacts.high > 0) & attached.role("column")[other]
    meeting &= ~contacts.any(beside, len(attached.bar))[own]
    gaps = {True: contacts.low - attached.box[own, 3], False: attached.box[own, 1] - contacts.high}
    for on_top, gap in gaps.items():
        bearing = meeting & ~attached.role(*AXIAL)[other] & (gap > -OVERLAP_M) & (gap < PACKING_M)
        for row, pressing in zip(own[bearing].tolist(), other[bearing].tolist(), strict=True):
            place = places.of(row)
            place.bear(on_top, float(attached.at[row]), _stiff_length(steel, row, pressing))
            place.on_top += [pressing] if on_top else []
            place.propped |= not on_top
    framing = meeting & (np.maximum(*gaps.values()) <= -OVERLAP_M) & (attached.inward[own] == 0)
    framing &= (attached.inward[other] != 0) & ~attached.role(*AXIAL)[other]
    for row, pressing in zip(own[framing].tolist(), other[framing].tolist(), strict=True):
        places.of(row).on_web.append(pressing)


def _add_point_loads(places: _Places, open_web: Bools) -> None:
    solved = places.steel.solved
    depthwise = places.steel.restraints.attached.axes[places.steel.restraints.attached.first[:-1], 2]
    for case, points in enumerate(case.points for case in solved.actions.cases):
        down = -np.einsum("ni,ni->n", points.load[:, :3], depthwise[points.bar])
        if (across := open_web[points.bar] & (down != 0)).any():
            bar, at = points.bar[across], points.at[across]
            columns = (bar, at, points.height[across], down[across], *stations_around(solved, bar, at))
            for index, x, height, force, before, after in zip(*(column.tolist() for column in columns), strict=True):
                place = places.between(index, before, after)
                place.point_loads.append((case, force, height))
                if height:
                    place.bear(height > 0, x, None)


def _of_kinks(steel: SteelFrame, flanged: Bools) -> Iterator[FlangeLoad]:
    for bar in np.flatnonzero(flanged).tolist():
        for at, on_top, share in kinks_of(steel, bar):
            before, after = stations_around(steel.solved, np.array([bar]), np.array([at]))
            yield FlangeLoad(bar, at, on_top, 0.0, _Place(int(before[0]), int(after[0])), kink=share)


def flange_loads(steel: SteelFrame, flanged: Bools, slender: Bools) -> dict[int, list[FlangeLoad]]:
    """In order along each bar that is `flanged`, with an open web. A column has only those of its kinks.

    One of unknown length is a joint's matter, unless the web is `slender`.
    """
    places, found = _Places(steel), defaultdict(list)
    open_web = flanged & [bar.role != "column" for bar in steel.solved.frame.bars]
    for add in (_add_members, _add_supports, _add_point_loads):
        add(places, open_web)
    for (bar, _), place in places.found.items():
        for on_top, (at, modelled) in place.bearings.items():
            length = steel.settings_of(bar).bearing_length or modelled
            if length or slender[bar]:
                load = FlangeLoad(bar, at, on_top, length or ASSUMED_BEARING_M, place, assumed=not length)
                found[bar].append(load if modelled else _within_the_steel(steel, load))
    for load in _of_kinks(steel, flanged):
        found[load.bar].append(load)
    return {bar: sorted(loads, key=lambda load: load.at) for bar, loads in found.items()}


def _within_the_steel(steel: SteelFrame, load: FlangeLoad) -> FlangeLoad:
    """A bearing that is not modelled lies wholly on the flange."""
    start, end = solid_ends(steel, load.bar)
    return replace(load, at=min(max(load.at, start + load.length / 2), end - load.length / 2))


def _brought_by(steel: SteelFrame, bar: int, rows: Sequence[int]) -> Floats:
    """For each combination, how hard the bars of these attachments press towards the own bar's -z."""
    attached, response, total = steel.restraints.attached, steel.solved.response, np.zeros(len(steel.combinations))
    for row in rows:
        other = attached.bar[row]
        forces = np.nan_to_num(response.forces(np.array([other]), steel.combinations)[:, :, :3])
        before, after = (forces[:, each[row] - response.first[other]] for each in (attached.before, attached.after))
        carried = before * (attached.inward[row] <= 0) - after * (attached.inward[row] >= 0)
        total += carried @ attached.axes[row] @ steel.solved.frame.bars[bar].line.axes[2]
    return total


def transverse_force(batch: Batch, load: FlangeLoad) -> Floats:
    """For each combination, how hard the load presses into the web.

    The step in the shear is the sum of all that acts at its place. So a bearing under the beam takes that step and
    whatever comes down over it.
    """
    steel, place = batch.steel, load.place
    if load.kink:
        rows = batch.rows(np.array(load.stations))
        tension = flange_force(batch.properties(rows[:, None]), batch.forces[rows], on_top=load.on_top)
        return np.asarray(np.maximum(load.kink * tension, 0).max(axis=0))
    sides, direct = (place.before, place.after), np.zeros((3, len(steel.combinations)))
    before, after = (0.0 if s is None else batch.forces[np.searchsorted(batch.stations, s), :, 2] for s in sides)
    for case, force, height in place.point_loads:
        direct[1 + int(np.sign(height))] += steel.factors[:, case] * force
    below, on_web, on_top = direct
    if not load.on_top:
        above = on_top + on_web + _brought_by(steel, load.bar, place.on_top + place.on_web)
        return np.asarray(np.maximum(above + before - after if place.propped else -below, 0))
    if place.on_top and not place.propped:
        return np.asarray(np.maximum(np.maximum(after - before - below, on_top), 0))
    return np.asarray(np.maximum(on_top + _brought_by(steel, load.bar, place.on_top), 0))
