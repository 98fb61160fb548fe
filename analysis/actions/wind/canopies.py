"""Wind on canopies, EN 1991-1-4 7.3, and on open frames."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from analysis.actions.settings import KILO
from analysis.actions.sums import added
from analysis.actions.wind.coefficients import MULTIBAY, CanopyTable, Range, canopy
from analysis.actions.wind.direction import FACING_DEG, WindDirection, group_extent
from analysis.actions.wind.local_pressure import balancing_forces
from analysis.actions.wind.zones import is_flat, is_leeward, signed_pitch
from analysis.frame.geometry import cos_deg
from analysis.load_paths.deck import Deck
from analysis.load_paths.planar import FAR_M, across, boxes, extent
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Floats, Ints
from analysis.model.loads import LoadCase

UPWARDS, DOWNWARDS = 0, 1
ASSUMED_FASCIA_M = 0.5
"""The depth of a canopy's edge where the project gives none. Judgement, listed as an assumption."""
AT_THE_EAVES_M = 0.5
"""A slope that ends this close to the canopy's edge ends at the eaves, and not at a ridge or a valley. Judgement."""


@dataclass(frozen=True, eq=False)
class _Slope:
    """One plane of a canopy. `fall` is the building's axis along which it slopes."""

    roof: Deck
    group: Sequence[Deck]
    fall: Floats
    table: CanopyTable
    pitch: float
    reduction: Range = (1.0, 1.0)

    @property
    def is_leeward(self) -> bool:
        return is_leeward(self.roof, self.group, self.fall)

    def coefficient(self, zone: str, sense: int, blockage: float | None) -> float:
        return canopy(self.table, zone, self.pitch, blockage)[sense] * self.reduction[sense]


def canopy_cases(winds: Sequence[WindDirection]) -> Iterator[LoadCase]:
    """For one direction: up and down, and across a ridge also with each slope loaded alone."""
    slopes = [(wind, slope) for wind in winds for group in wind.groups for slope in _slopes(group)]
    fascia = ASSUMED_FASCIA_M if winds[0].cladding.fascia is None else winds[0].cladding.fascia
    shared = [each for wind in winds for each in (*wind.roof_friction(0.0, faces=2), *wind.upstands(fascia))]
    shared += _unclad_loads(winds[0], np.flatnonzero(winds[0].envelope.bars.with_role("column")))
    falls = (abs(s.fall @ wind.towards) for wind, s in slopes if s.table == "duopitch_canopy")
    crossed = any(fall > cos_deg(FACING_DEG) for fall in falls)
    for sense, unloaded in product((UPWARDS, DOWNWARDS), (None, True, False) if crossed else (None,)):
        loaded = [(b, s) for b, s in slopes if s.table == "monopitch_canopy" or s.is_leeward != unloaded]
        c_f = [slope.coefficient("c_f", sense, wind.cladding.blockage) for wind, slope in loaded]
        forces = [_overall(wind, slope, c) for (wind, slope), c in zip(loaded, c_f, strict=True)]
        yield added(LoadCase("", "wind", values=winds[0].values | {"c_f": max(c_f, key=abs)}), *shared, *forces)


def open_case(winds: Sequence[WindDirection]) -> LoadCase:
    """For one direction: the wind on every member of a frame with no cladding."""
    wind = winds[0]
    return added(LoadCase("", "wind", values=wind.values), *_unclad_loads(wind, np.arange(len(wind.envelope.bars))))


def purlin_cases(winds: Sequence[WindDirection]) -> Iterator[LoadCase]:
    """cp,net, up and down, on the purlins alone: their reactions are taken off where they meet the frame."""
    envelope = winds[0].envelope
    purlins = np.flatnonzero(envelope.beams.purlin)
    for sense in (UPWARDS, DOWNWARDS) if len(purlins) else ():
        parts, peak = [], 0.0
        for wind in winds:
            for slope in (slope for group in wind.groups for slope in _slopes(group)):
                shares, net = _net_pressures(wind, slope, sense)
                parts.append(wind.on_roof(slope.roof, shares.only(np.isin(shares.target, purlins))))
                peak = max([peak, *net], key=abs)
        values = {"q_p_kN_m2": winds[0].q_p / KILO, "c_p_net": peak}
        local = added(LoadCase("", "wind", values=values), *parts)
        yield added(local, balancing_forces(local, envelope.bars))


def _unclad_loads(wind: WindDirection, members: Ints) -> list[LoadCase]:
    """The wind on members, and on the free-standing walls that the project adds."""
    parts = [wind.on_members(members)]
    for wall in wind.envelope.facades:
        pressure = wind.c_s_c_d * wind.q_p * wind.profile.values.c_f_fascia * (wall.outwards @ wind.towards)
        parts.append(wind.envelope.pressure_loads(wall.under(wall.outline), pressure * wall.normal, wall.normal))
    return parts


def _slopes(group: Sequence[Deck]) -> list[_Slope]:
    """More than two slopes in a row make a multibay canopy, table 7.8."""
    slopes = []
    for roof in group:
        fall = np.eye(2)[np.abs(roof.plane.gradient).argmax()]
        pitch = None if is_flat(roof) else signed_pitch(roof, group, fall)
        if pitch is None:
            slopes.append(_Slope(roof, group, fall, "monopitch_canopy", roof.plane.pitch))
        else:
            slopes.append(_Slope(roof, group, fall, "duopitch_canopy", pitch))
    row = sorted((s for s in slopes if s.table == "duopitch_canopy"), key=lambda s: extent(s.roof.outline, s.fall))
    zigzag = all(a.roof.plane.gradient @ b.roof.plane.gradient < 0 for a, b in pairwise(row))
    if len(row) < 4 or not zigzag:
        return slopes
    bays = [min(k // 2, (len(row) - 1 - k) // 2, len(MULTIBAY) - 1) for k in range(len(row))]
    reduced = [replace(slope, reduction=MULTIBAY[bay]) for slope, bay in zip(row, bays, strict=True)]
    return reduced + [slope for slope in slopes if slope not in row]


def _overall(wind: WindDirection, slope: _Slope, c_f: float) -> LoadCase:
    """At the middle of each slope of a duopitch canopy; on a monopitch, at d/4, as twice cf on the windward half."""
    pressure = wind.c_s_c_d * wind.q_p * c_f
    if slope.table == "duopitch_canopy":
        return wind.on_roof(slope.roof, slope.roof.evenly(pressure))
    half = boxes(wind.towards, -FAR_M, np.mean(extent(slope.roof.outline, wind.towards)), -FAR_M, FAR_M)
    force = pressure * slope.roof.unit.force.sum()
    return wind.on_roof(slope.roof, slope.roof.under(half).summing_to(np.array([force])))


def _net_pressures(wind: WindDirection, slope: _Slope, sense: int) -> tuple[Shares, list[float]]:
    """Zone B lies along the gables, C along the eaves and D along a ridge or valley; a corner takes the worse."""
    fall, share = slope.fall, wind.profile.values.canopy_edge_zone
    whole, sides = group_extent(slope.group, fall), group_extent(slope.group, across(fall))
    own = extent(slope.roof.outline, fall)
    duopitch = slope.table == "duopitch_canopy"
    depth, width = share * np.ptp(own) * (2 if duopitch else 1), share * np.ptp(sides)
    first, last = ("D" if duopitch and abs(a - b) > AT_THE_EAVES_M else "C" for a, b in zip(own, whole, strict=True))
    bands = zip((first, "A", last), pairwise([-FAR_M, own[0] + depth, own[1] - depth, FAR_M]), strict=True)
    strips = zip("BAB", pairwise([-FAR_M, sides[0] + width, sides[1] - width, FAR_M]), strict=True)
    limits, net = [], []
    for (band, along), (strip, aside) in product(bands, strips):
        limits.append([*along, *aside])
        zones = sorted({band, strip} - {"A"}) or ["A"]
        net.append(max((slope.coefficient(zone, sense, wind.cladding.blockage) for zone in zones), key=abs))
    return slope.roof.under(boxes(fall, *np.transpose(limits))).times(wind.q_p * np.array(net)), net
