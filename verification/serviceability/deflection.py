"""Deflection of beams: from the chord between their supports, or at a cantilever's tip."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Bar
from verification.layout import Chain, Layout
from verification.serviceability.limits import Limits, ServiceSettings
from verification.serviceability.trusses import Trusses

BENT_ROLES = ("beam", "rafter", "purlin", "rail", "chord")
FLOOR_LOADS = "ABCDEFG"
SHORTEST = 0.5
"""Shorter spans and overhangs, in metres, only follow what carries them."""
PARALLEL = 0.999
UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Gauge:
    """Measures the displacement of `stations` along `direction`, from the line between the two `references`.

    `shares` places each station on that line. With no references the displacement is absolute, and with no direction
    it is the resultant. An `overhang` counts only where its own bending moves it the same way.
    """

    id: str
    what: str
    stations: Ints
    shares: Floats
    references: tuple[int, int] | None
    direction: Floats | None
    length: float
    ratio: float
    precamber: float = 0.0
    overhang: bool = False
    bars: tuple[int, ...] = ()


def floor_bars(layout: Layout) -> Bools:
    """The bars that carry the imposed load of a floor, themselves or through the beams that rest on them."""
    solved, places, contacts = layout.solved, layout.places, layout.contacts
    floor = np.zeros(len(solved.frame.bars), bool)
    for case in solved.actions.cases:
        if case.action[0] in FLOOR_LOADS:
            floor[case.lines.bar] = floor[case.points.bar] = True
    resting = layout.seat[contacts.other] & (layout.lift[contacts.own] < 0)
    for _ in ("girders of joists", "girders of girders"):
        floor[places.bar[contacts.own[resting & floor[places.bar[contacts.other]]]]] = True
    return floor


def ratio_of(bar: Bar, floor: bool, limits: Limits) -> float:
    """The n of the bar's limit, length / n."""
    if floor and bar.role != "rail":
        return limits.floor
    return {"purlin": limits.purlin, "rail": limits.rail}.get(bar.role, limits.roof)


def _load_axis(bar: Bar) -> Floats:
    """The section's axis that takes the load, pointing up: the more level one of a rail, else the more upright."""
    _, y, z = bar.line.axes
    axis: Floats = z if (abs(z[2]) >= abs(y[2])) != (bar.role == "rail") else y
    return axis if axis[2] >= 0 else -axis


def _distinct(places: Sequence[float]) -> list[float]:
    return [at for before, at in pairwise([-1.0, *places]) if at - before > 1e-6]


class _Line:
    """Makes the gauges of one chain."""

    def __init__(self, layout: Layout, chain: Chain, floor: Bools, limits: Limits, settings: ServiceSettings) -> None:
        self.layout, self.chain, self.floor, self.limits, self.settings = layout, chain, floor, limits, settings

    def _between(self, start: float, end: float) -> tuple[Ints, Floats, list[int]]:
        first, last = np.searchsorted(self.chain.x, (start + 1e-6, end - 1e-6)).tolist()
        own = slice(max(first - 1, 0), last + 1)
        stations = self.chain.stations[own]
        bars = np.searchsorted(self.layout.solved.response.first, stations, "right") - 1
        return stations, (self.chain.x[own] - start) / (end - start), list(dict.fromkeys(bars.tolist()))

    def _limit(self, bars: list[int], usual: float | None = None) -> tuple[float, float]:
        """The strictest ratio of these bars, and their least precamber."""
        own = [(self.layout.solved.frame.bars[bar], bool(self.floor[bar])) for bar in bars]
        ratios = [self.settings.ratios.get(b.element) or usual or ratio_of(b, floor, self.limits) for b, floor in own]
        return max(ratios), min(self.settings.precambers.get(bar.element, 0.0) for bar, _ in own)

    def _direction(self, bars: list[int]) -> Floats:
        """Upwards, if the bars bend in the vertical plane."""
        first, last = (_load_axis(self.layout.solved.frame.bars[bar]) for bar in (bars[0], bars[-1]))
        return UP if first @ last < PARALLEL and first[2] > 0.5 else first

    def span(self, start: float, end: float) -> Gauge:
        stations, shares, bars = self._between(start, end)
        direction = self._direction(bars)
        ends = int(stations[0]), int(stations[-1])
        what = "from the chord of the span"
        return Gauge(
            "deflection", what, stations, shares, ends, direction, end - start, *self._limit(bars), bars=tuple(bars)
        )

    def overhang(self, root: float, tip: float) -> Gauge:
        stations, _, bars = self._between(min(root, tip), max(root, tip))
        stations = stations if tip > root else stations[::-1]
        direction, ends = self._direction(bars), (int(stations[0]),) * 2
        ratio, precamber = self._limit(bars, self.limits.cantilever)
        shares, length = np.zeros(len(stations)), abs(tip - root)
        return Gauge(
            "deflection",
            "of the cantilever",
            stations,
            shares,
            ends,
            direction,
            length,
            ratio,
            precamber,
            True,
            tuple(bars),
        )

    def ridge(self, start: float, at: float, end: float) -> Gauge:
        """The drop of a ridge, against the distance between the rafters' supports."""
        stations, shares, bars = self._between(start, end)
        own = np.abs(shares - (at - start) / (end - start)).argmin(axis=0, keepdims=True)
        feet = [self.chain.places[int(np.abs(np.array(self.chain.place_x) - x).argmin())] for x in (start, end)]
        length = float(np.linalg.norm(np.subtract(*self.layout.places.centre[feet])))
        ends = int(stations[0]), int(stations[-1])
        return Gauge(
            "deflection",
            "of the ridge",
            stations[own],
            shares[own],
            ends,
            UP,
            length,
            *self._limit(bars),
            bars=tuple(bars),
        )

    def gauges(self, borne: tuple[float, float] | None) -> Iterator[Gauge]:
        """A chord overhangs beyond the places between which its truss is `borne`."""
        listed = list(zip(self.chain.places, self.chain.place_x, strict=True))
        seats = _distinct([at for place, at in listed if self.layout.seat[place]])
        ridges = _distinct([at for place, at in listed if self.layout.ridge[place]])
        end = float(self.chain.x[-1])
        seats, borne = seats or [0.0, end], borne or (0.0, end)
        for start, stop in pairwise(seats):
            inside = [at for at in ridges if start + SHORTEST < at < stop - SHORTEST]
            yield from (self.span(a, b) for a, b in pairwise([start, *inside, stop]) if b - a >= SHORTEST)
            yield from (self.ridge(start, at, stop) for at in inside)
        first, last = max(seats[0], borne[0]), min(seats[-1], borne[1])
        for root, tip in ((first, 0.0), (last, end)):
            if abs(tip - root) >= SHORTEST:
                # Only a span behind it can lift an overhang.
                yield replace(self.overhang(root, tip), overhang=borne[1] - borne[0] >= SHORTEST)


def span_gauges(layout: Layout, bars: Sequence[int], limits: Limits, settings: ServiceSettings) -> Iterator[Gauge]:
    """For beams, rafters, purlins, rails and the chords of trusses."""
    floor, every, trusses = floor_bars(layout), layout.solved.frame.bars, Trusses(layout)
    bent = [bar for bar in bars if every[bar].role in BENT_ROLES]
    for chain in layout.chains(bent, rigid=False):
        is_chord = all(every[bar].role == "chord" for bar in chain.bars)
        borne = trusses.borne_between(chain) if is_chord else None
        yield from _Line(layout, chain, floor, limits, settings).gauges(borne)


def absolute_gauges(layout: Layout, bars: Sequence[int], limits: Limits, settings: ServiceSettings) -> Iterator[Gauge]:
    """The whole displacement of each column, beam and rafter against its own length."""
    floor, first = floor_bars(layout), layout.solved.response.first
    for index in bars:
        bar = layout.solved.frame.bars[index]
        if bar.role in ("column", "beam", "rafter") and bar.line.length >= SHORTEST:
            ratio = settings.ratios.get(bar.element) or ratio_of(bar, bool(floor[index]), limits)
            stations = np.arange(first[index], first[index + 1])
            shares = np.zeros(len(stations))
            yield Gauge(
                "deflection",
                "in all, by the absolute criterion",
                stations,
                shares,
                None,
                None,
                bar.line.length,
                ratio,
                bars=(index,),
            )
