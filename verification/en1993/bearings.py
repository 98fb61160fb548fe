"""Where members, supports and point loads press on the flange of a beam."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.en1993.steel_frame import SteelFrame
from verification.layout.places import STEEP, stations_around

ASSUMED_LENGTH = 0.1
SUNK, PACKED = 0.02, 0.08
"""How far, in metres, a member that bears on a flange may be sunk into it, or stand off it on plates."""
SAME_POINT = 0.01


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
    place: int | None = None
    through: int | None = None


def _at_place(
    steel: SteelFrame, place: int, on_top: bool, length: float | None, other: int | None = None
) -> FlangeLoad:
    places = steel.layout.places
    before = int(places.before[place]) if places.inward[place] <= 0 else None
    after = int(places.after[place]) if places.inward[place] >= 0 else None
    return FlangeLoad(int(places.bar[place]), float(places.at[place]), before, after, on_top, length, other)


def _stiff_length(steel: SteelFrame, own: int, other: int) -> float:
    """Of a crossing I or channel, its web spread at 45° through its flange, figure 6.2; else its whole width."""
    places = steel.layout.places
    section, (_, wide, deep) = steel.sections[places.before[other]], np.abs(places.axes[other] @ places.axes[own, 0])
    crossing = abs(places.axes[other, 0] @ places.axes[own, 2]) < STEEP
    if crossing and section.shape in ("I", "channel") and wide > deep:
        return float(section.tw + (section.tf + 0.6 * section.r) * (2 if section.shape == "I" else 1))
    return float(max(wide * section.b + deep * section.h, section.tw))


def _by_members(steel: SteelFrame, webbed: Bools) -> Iterator[FlangeLoad]:
    """Nothing bears on a beam where it frames into the side of a column."""
    places, contacts = steel.layout.places, steel.layout.contacts
    own, other = contacts.own, contacts.other
    bearing = (
        webbed[places.bar[own]] & ~places.role("brace", "web", "tie")[other] & (other != steel.layout.partner[own])
    )
    beside = (contacts.low < 0) & (contacts.high > 0) & places.role("column")[other]
    bearing &= ~contacts.any(beside, len(places.bar))[own]
    for on_top, gap in ((True, contacts.low - places.box[own, 3]), (False, places.box[own, 1] - contacts.high)):
        for i in np.flatnonzero(bearing & (gap > -SUNK) & (gap < PACKED)).tolist():
            yield _at_place(steel, own[i], on_top, _stiff_length(steel, own[i], other[i]), int(other[i]))


def _by_supports(steel: SteelFrame, webbed: Bools) -> Iterator[FlangeLoad]:
    places, layout = steel.layout.places, steel.layout
    grounded = np.isin(places.node, [support.node for support in steel.solved.frame.supports])
    upright = np.abs(places.axes[:, 2, 2]) > STEEP
    for place in np.flatnonzero(webbed[places.bar] & grounded & layout.seat & upright & ~layout.fixed).tolist():
        yield _at_place(steel, place, bool(places.axes[place, 2, 2] < 0), None)


def _by_point_loads(steel: SteelFrame, webbed: Bools) -> Iterator[FlangeLoad]:
    loads = [case.points for case in steel.solved.actions.cases]
    bar, at, height = (np.concatenate([getattr(points, name) for points in loads]) for name in ("bar", "at", "height"))
    on_flange = webbed[bar] & (height != 0)
    bar, at, height = bar[on_flange], at[on_flange], height[on_flange]
    for index, distance, top, before, after in zip(
        bar, at, height > 0, *stations_around(steel.solved, bar, at), strict=True
    ):
        start, end = before == steel.solved.response.first[index], after == steel.solved.response.first[index + 1] - 1
        yield FlangeLoad(
            int(index), float(distance), None if start else int(before), None if end else int(after), bool(top), None
        )


def bearing_sites(steel: SteelFrame, webbed: Bools, slender: Bools) -> dict[int, list[FlangeLoad]]:
    """The sites on the `webbed` bars. One of unknown length is a joint's matter, unless the web is `slender`."""
    sites: dict[tuple[int, int, bool], FlangeLoad] = {}
    for site in (*_by_members(steel, webbed), *_by_supports(steel, webbed), *_by_point_loads(steel, webbed)):
        length = steel.settings.of(steel.solved.frame.bars[site.bar].element).bearing_length or site.length
        if length or slender[site.bar]:
            sites.setdefault((site.bar, round(site.at / SAME_POINT), site.on_top), replace(site, length=length))
    found: dict[int, list[FlangeLoad]] = defaultdict(list)
    for (bar, at, on_top), site in sites.items():
        opposite = sites.get((bar, at, not on_top))
        upper = site if on_top else opposite
        found[bar].append(replace(site, through=upper.place) if opposite and upper else site)
    return found


def force_through(steel: SteelFrame, site: FlangeLoad) -> Floats:
    """For each combination, how hard the bar on top presses towards the own bar's -z."""
    if site.through is None:
        return np.zeros(len(steel.combinations))
    places, response, place = steel.layout.places, steel.solved.response, site.through
    bar = places.bar[place]
    forces = np.nan_to_num(response.forces(np.array([bar]), steel.combinations)[:, :, :3])
    before, after = (forces[:, station[place] - response.first[bar]] for station in (places.before, places.after))
    held = before * (places.inward[place] <= 0) - after * (places.inward[place] >= 0)
    pressed: Floats = held @ places.axes[place] @ steel.solved.frame.bars[site.bar].line.axes[2]
    return pressed
