"""A bar's web, divided into panels by its stiffeners."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.bearings import FlangeLoad
from verification.en1993.settings import Stiffener
from verification.en1993.steel_frame import SteelFrame
from verification.en1993.stiffeners import TWISTING, least_inertia, strut_values
from verification.en1993.webs import UNSTIFFENED

NEAR_END, NEAR_LOAD = 0.4, 0.1
"""A stiffener serves an end, or a load, that lies within this share of the web's depth."""


@dataclass(frozen=True, eq=False)
class StiffenedWeb:
    """`bounds` are the panels' ends, far away where no stiffener closes the web. `ends` are those of the solid.

    By station of the bar: its `panel`, that panel's length `a`, and whether it is anchored as by a `rigid` end post.
    By stiffener: the nearest of the frame's `stations`, its `sizes`, the web's `room` on each side, and whether it is
    `intermediate` between two panels.
    """

    stiffeners: Sequence[Stiffener]
    depth: float
    ends: tuple[float, float]
    bounds: Floats
    panel: Ints
    a: Floats
    rigid: Bools
    stations: Ints
    sizes: Floats
    room: Floats
    intermediate: Bools

    def panel_length(self, at: float) -> float:
        return float(_lengths(self.bounds)[_panel(self.bounds, np.array(at))])

    @property
    def longer_panels(self) -> Floats:
        """The longer of the two panels beside each stiffener."""
        return np.array([max(self.panel_length(s.at + side) for side in (-1e-3, 1e-3)) for s in self.stiffeners])

    def to_open_end(self, at: float) -> float:
        return min(at - self.ends[0], self.ends[1] - at)

    def under(self, site: FlangeLoad) -> int | None:
        """The stiffener that takes a site's force, if there is one."""
        reach = (
            self.depth * (NEAR_END if site.before is None or site.after is None else NEAR_LOAD) + (site.length or 0) / 2
        )
        gaps = [abs(stiffener.at - site.at) for stiffener in self.stiffeners]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= reach else None


def _panel(bounds: Floats, x: Floats) -> Ints:
    return np.clip(np.searchsorted(bounds, x) - 1, 0, len(bounds) - 2)


def _lengths(bounds: Floats) -> Floats:
    return np.minimum(np.diff(bounds), UNSTIFFENED)


def _rigid_post(stiffeners: Sequence[Stiffener], hw: float, tw: float) -> bool:
    """Whether the stiffeners at one end make a rigid end post: two pairs, over 0.1 hw apart and large enough; 9.3.1."""
    pairs = [s for s in stiffeners if s.sides == 2]
    e = pairs[-1].at - pairs[0].at if pairs else 0.0
    return e > 0.1 * hw and all(2 * s.width * s.thickness >= 4 * hw * tw**2 / e for s in (pairs[0], pairs[-1]))


def _solid_ends(steel: SteelFrame, bar: int) -> tuple[float, float]:
    """Where the steel stops, along the bar; far away where another bar carries it on."""
    places, line = steel.layout.places, steel.solved.frame.bars[bar].line
    start, end = places.first[bar], places.first[bar + 1] - 1
    near, far = (places.body[[start, end]] - line.start) @ line.axes[0]
    rigid = [steel.layout.partner[place] >= 0 and np.isinf(places.springs[place, 4]) for place in (start, end)]
    return -UNSTIFFENED if rigid[0] else min(near, 0.0), UNSTIFFENED if rigid[1] else max(far, line.length)


def web_of(steel: SteelFrame, bar: int, stiffeners: Sequence[Stiffener]) -> StiffenedWeb:
    """An intermediate stiffener bounds a panel only if the width that cannot twist is stiff enough, 9.3.3(3).

    Inner panels anchor each other as a rigid end post would.
    """
    own = steel.stations_of(np.array([bar]))
    x, p, ends = steel.solved.response.x[own], steel.properties[own], _solid_ends(steel, bar)
    at = np.array([stiffener.at for stiffener in stiffeners])
    nearest = np.abs(x - at[:, None]).argmin(axis=1)
    sizes = np.reshape([(s.width, s.thickness, s.sides) for s in stiffeners], (-1, 3)).T.astype(float)
    gaps = np.diff([ends[0], *at, ends[1]])
    room = np.array([gaps[:-1], gaps[1:]]) / np.where([at > at.min(initial=0), at < at.max(initial=0)], 2, 1)
    at_start, at_end = at <= NEAR_END * p.hw[0], at >= x[-1] - NEAR_END * p.hw[-1]
    needed = least_inertia(p[nearest], np.maximum(np.minimum(gaps[:-1], gaps[1:]), 1e-3))
    sturdy = np.array([np.minimum(sizes[0], sizes[1] * np.sqrt(p.E[0] / (TWISTING * p.fy[0]))), *sizes[1:]])
    inner = ~at_start & ~at_end & (strut_values(p[nearest], sturdy, room, 1.0)["I_st_cm4"] >= needed)
    bounds = np.array([at[at_start].max(initial=-UNSTIFFENED), *at[inner], at[at_end].min(initial=2 * UNSTIFFENED)])
    anchored, given = (
        np.ones(len(bounds) - 1, bool),
        steel.settings.of(steel.solved.frame.bars[bar].element).rigid_end_post,
    )
    for index, here in ((0, at_start), (-1, at_end)):
        post = [stiffener for stiffener, close in zip(stiffeners, here, strict=True) if close]
        anchored[index] &= _rigid_post(post, p.hw[index], p.tw[index]) if given is None else given
    panel = _panel(bounds, x)
    a = _lengths(bounds)[panel]
    return StiffenedWeb(
        stiffeners, float(p.hw.min()), ends, bounds, panel, a, anchored[panel], own[nearest], sizes, room, inner
    )
