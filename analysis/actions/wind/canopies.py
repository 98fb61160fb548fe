"""Wind on canopies, EN 1991-1-4 7.3, and on open frames."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from analysis.actions.bars import added
from analysis.actions.surfaces.deck import Deck
from analysis.actions.surfaces.planar import FAR, across, boxes, extent
from analysis.actions.surfaces.shares import Shares
from analysis.actions.wind.blast import Blast, group_extent
from analysis.actions.wind.coefficients import MULTIBAY, CanopyTable, Range, canopy
from analysis.actions.wind.relief import relief
from analysis.actions.wind.zones import SQUARE_ON, is_flat, is_leeward, signed_pitch
from analysis.model.arrays import Floats, Ints
from analysis.model.loads import LoadCase

UPWARDS, DOWNWARDS = 0, 1
ASSUMED_FASCIA = 0.5
AT_THE_EDGE = 0.5


@dataclass(frozen=True, eq=False)
class _Slope:
    """One plane of a canopy. `fall` is the building's axis along which it slopes."""

    roof: Deck
    group: Sequence[Deck]
    fall: Floats
    table: CanopyTable
    pitch: float
    reduction: Range

    def coefficient(self, zone: str, sense: int, blockage: float | None) -> float:
        return canopy(self.table, zone, self.pitch, blockage)[sense] * self.reduction[sense]


def canopy_cases(blasts: Sequence[Blast]) -> Iterator[LoadCase]:
    """For one direction: up and down, and across a ridge also with each slope loaded alone."""
    slopes = [(blast, slope) for blast in blasts for group in blast.groups for slope in _slopes(group)]
    fascia = ASSUMED_FASCIA if blasts[0].cladding.fascia is None else blasts[0].cladding.fascia
    steady = [each for blast in blasts for each in (*blast.roof_friction(0.0, faces=2), *blast.upstands(fascia))]
    steady += _bare(blasts[0], np.flatnonzero(blasts[0].envelope.bars.with_role("column")))
    crossed = any(s.table == "duopitch_canopy" and abs(s.fall @ blast.towards) > SQUARE_ON for blast, s in slopes)
    for sense, unloaded in product((UPWARDS, DOWNWARDS), (None, True, False) if crossed else (None,)):
        loaded = [
            (b, s)
            for b, s in slopes
            if s.table == "monopitch_canopy" or is_leeward(s.roof, s.group, s.fall) != unloaded
        ]
        c_f = [slope.coefficient("c_f", sense, blast.cladding.blockage) for blast, slope in loaded]
        forces = [_overall(blast, slope, c) for (blast, slope), c in zip(loaded, c_f, strict=True)]
        yield added(LoadCase("", "wind", values=blasts[0].values | {"c_f": max(c_f, key=abs)}), *steady, *forces)


def open_case(blasts: Sequence[Blast]) -> LoadCase:
    """For one direction: the wind on every member of a frame with no cladding."""
    blast = blasts[0]
    return added(LoadCase("", "wind", values=blast.values), *_bare(blast, np.arange(len(blast.envelope.bars))))


def purlin_cases(blasts: Sequence[Blast]) -> Iterator[LoadCase]:
    """cp,net, up and down, on the purlins alone: their reactions are taken off where they meet the frame."""
    envelope = blasts[0].envelope
    purlins = np.flatnonzero(envelope.beams.purlin)
    for sense in (UPWARDS, DOWNWARDS) if len(purlins) else ():
        parts, peak = [], 0.0
        for blast in blasts:
            for slope in (slope for group in blast.groups for slope in _slopes(group)):
                shares, net = _net_pressures(blast, slope, sense)
                parts.append(blast.on_roof(slope.roof, shares.only(np.isin(shares.target, purlins))))
                peak = max([peak, *net], key=abs)
        local = added(
            LoadCase("", "wind", values={"q_p_kN_m2": blasts[0].values["q_p_kN_m2"], "c_p_net": peak}), *parts
        )
        yield added(local, relief(local, envelope.bars))


def _bare(blast: Blast, members: Ints) -> list[LoadCase]:
    """The wind on members, and on the free-standing walls that the project adds."""
    parts = [blast.on_members(members)]
    for wall in blast.envelope.facades:
        push = blast.factor * blast.q_p * blast.profile.values.c_f_fascia * (wall.outwards @ blast.towards)
        parts.append(
            blast.envelope.pressing(wall.under(np.array([wall.outline], object)), push * wall.normal, wall.normal)
        )
    return parts


def _slopes(group: Sequence[Deck]) -> list[_Slope]:
    """More than two slopes in a row make a multibay canopy, table 7.8."""
    slopes = []
    for roof in group:
        fall = np.eye(2)[np.abs(roof.plane.gradient).argmax()]
        pitch = None if is_flat(roof) else signed_pitch(roof, group, fall)
        if pitch is None:
            slopes.append(_Slope(roof, group, fall, "monopitch_canopy", roof.plane.pitch, (1.0, 1.0)))
        else:
            slopes.append(_Slope(roof, group, fall, "duopitch_canopy", pitch, (1.0, 1.0)))
    row = sorted((s for s in slopes if s.table == "duopitch_canopy"), key=lambda s: extent(s.roof.outline, s.fall))
    zigzag = all(a.roof.plane.gradient @ b.roof.plane.gradient < 0 for a, b in pairwise(row))
    if len(row) < 4 or not zigzag:
        return slopes
    bays = [min(k // 2, (len(row) - 1 - k) // 2, len(MULTIBAY) - 1) for k in range(len(row))]
    reduced = [replace(slope, reduction=MULTIBAY[bay]) for slope, bay in zip(row, bays, strict=True)]
    return reduced + [slope for slope in slopes if slope not in row]


def _overall(blast: Blast, slope: _Slope, c_f: float) -> LoadCase:
    """At the middle of each slope of a duopitch canopy; on a monopitch, at d/4, as twice cf on the windward half."""
    pressure = blast.factor * blast.q_p * c_f
    if slope.table == "duopitch_canopy":
        return blast.on_roof(slope.roof, slope.roof.evenly(pressure))
    half = boxes(blast.towards, -FAR, np.mean(extent(slope.roof.outline, blast.towards)), -FAR, FAR)
    return blast.on_roof(
        slope.roof, slope.roof.under(half).summing_to(np.array([pressure * slope.roof.unit.force.sum()]))
    )


def _net_pressures(blast: Blast, slope: _Slope, sense: int) -> tuple[Shares, list[float]]:
    """Zone B lies along the gables, C along the eaves and D along a ridge or valley; a corner takes the worse."""
    fall, share = slope.fall, blast.profile.values.canopy_edge_zone
    whole, own, sides = (
        group_extent(slope.group, fall),
        extent(slope.roof.outline, fall),
        group_extent(slope.group, across(fall)),
    )
    duopitch = slope.table == "duopitch_canopy"
    depth, width = share * np.ptp(own) * (2 if duopitch else 1), share * np.ptp(sides)
    first, last = ("D" if duopitch and abs(a - b) > AT_THE_EDGE else "C" for a, b in zip(own, whole, strict=True))
    bands = zip((first, "A", last), pairwise([-FAR, own[0] + depth, own[1] - depth, FAR]), strict=True)
    strips = zip("BAB", pairwise([-FAR, sides[0] + width, sides[1] - width, FAR]), strict=True)
    limits, net = [], []
    for (band, along), (strip, aside) in product(bands, strips):
        limits.append([*along, *aside])
        zones = sorted({band, strip} - {"A"}) or ["A"]
        net.append(max((slope.coefficient(zone, sense, blast.cladding.blockage) for zone in zones), key=abs))
    return slope.roof.under(boxes(fall, *np.transpose(limits))).times(blast.q_p * np.array(net)), net
