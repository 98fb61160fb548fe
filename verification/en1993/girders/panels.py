"""A bar's web, divided into panels by its stiffeners."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.girders.flange_loads import FlangeLoad
from verification.en1993.part1_5.stiffeners import StiffenerFlats, is_rigid
from verification.en1993.settings import Stiffener
from verification.en1993.steel_frame import SteelFrame
from verification.sheets import given, givens

NEAR_END_SHARE, NEAR_LOAD_SHARE = 0.4, 0.1
"""A stiffener serves an end, or a load, that lies within this share of the web's depth. Judgement."""
UNSTIFFENED_M = 1e3
"""The length that stands for a panel with no stiffeners. It only keeps the formulas finite."""
BESIDE_M = 1e-3
"""The panels on either side of a stiffener are looked up this far from it, and none is shorter. Numerical."""


@dataclass(frozen=True, eq=False)
class StiffenedWeb:
    """`bounds` are the panels' ends, far away where no stiffener closes the web. `ends` are those of the solid.

    By station of the bar: its `panel`, that panel's length `a`, and whether it is anchored as by a `rigid` end post.
    By stiffener: the nearest of the frame's `stations`, its `flats`, and whether it is `intermediate` between panels.
    """

    stiffeners: Sequence[Stiffener]
    depth: float
    ends: tuple[float, float]
    bounds: Floats
    panel: Ints
    a: Floats
    rigid: Bools
    stations: Ints
    flats: StiffenerFlats
    intermediate: Bools

    def panel_length(self, at: float) -> float:
        return float(_lengths(self.bounds)[_panel(self.bounds, np.array(at))])

    @property
    def longer_panels(self) -> Floats:
        """The longer of the two panels beside each stiffener."""
        sides = (-BESIDE_M, BESIDE_M)
        return np.array([max(self.panel_length(s.at + side) for side in sides) for s in self.stiffeners])

    def to_open_end(self, at: float) -> float:
        return min(at - self.ends[0], self.ends[1] - at)

    def under(self, load: FlangeLoad) -> int | None:
        """The stiffener that takes this load, if there is one."""
        at_end = load.before is None or load.after is None
        reach = self.depth * (NEAR_END_SHARE if at_end else NEAR_LOAD_SHARE) + (load.length or 0) / 2
        gaps = [abs(stiffener.at - load.at) for stiffener in self.stiffeners]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= reach else None


def _panel(bounds: Floats, x: Floats) -> Ints:
    return np.clip(np.searchsorted(bounds, x) - 1, 0, len(bounds) - 2)


def _lengths(bounds: Floats) -> Floats:
    return np.minimum(np.diff(bounds), UNSTIFFENED_M)


def _rigid_post(stiffeners: Sequence[Stiffener], hw: float, tw: float) -> bool:
    """Whether the stiffeners at one end make a rigid end post: two pairs, over 0.1 hw apart and large enough; 9.3.1."""
    pairs = [s for s in stiffeners if s.sides == 2]
    e = pairs[-1].at - pairs[0].at if pairs else 0.0
    return e > 0.1 * hw and all(2 * s.width * s.thickness >= 4 * hw * tw**2 / e for s in (pairs[0], pairs[-1]))


def _solid_ends(steel: SteelFrame, bar: int) -> tuple[float, float]:
    """Where the steel stops, along the bar; far away where another bar carries it on."""
    attached, line = steel.restraints.attached, steel.solved.frame.bars[bar].line
    start, end = attached.first[bar], attached.first[bar + 1] - 1
    near, far = (attached.body[[start, end]] - line.start) @ line.axes[0]
    rigid = [steel.restraints.partner[row] >= 0 and np.isinf(attached.springs[row, 4]) for row in (start, end)]
    return -UNSTIFFENED_M if rigid[0] else min(near, 0.0), UNSTIFFENED_M if rigid[1] else max(far, line.length)


def _flats(stiffeners: Sequence[Stiffener], gaps: Floats) -> StiffenerFlats:
    """One row each. Neighbours share the web between them."""
    at = np.array([stiffener.at for stiffener in stiffeners])
    a_1, a_2 = np.array([gaps[:-1], gaps[1:]]) / np.where([at > at.min(initial=0), at < at.max(initial=0)], 2, 1)
    b_st, t_st, sides = np.reshape([(s.width, s.thickness, s.sides) for s in stiffeners], (-1, 3)).T[..., None]
    return StiffenerFlats(*givens(b_st_mm=b_st, t_st_mm=t_st, sides=sides, a_1_mm=a_1[:, None], a_2_mm=a_2[:, None]))


def web_of(steel: SteelFrame, bar: int, stiffeners: Sequence[Stiffener]) -> StiffenedWeb:
    """Only a rigid intermediate stiffener bounds a panel. Inner panels anchor each other as a rigid end post would."""
    own = steel.stations_of(np.array([bar]))
    x, section, ends = steel.solved.response.x[own], steel.properties(own), _solid_ends(steel, bar)
    h_w, t_w, at = section.webs.h_w.array, section.t_w.array, np.array([stiffener.at for stiffener in stiffeners])
    nearest, gaps = own[np.abs(x - at[:, None]).argmin(axis=1)], np.diff([ends[0], *at, ends[1]])
    at_start, at_end = at <= NEAR_END_SHARE * h_w[0], at >= x[-1] - NEAR_END_SHARE * h_w[-1]
    flats, inner = _flats(stiffeners, gaps), ~at_start & ~at_end
    if inner.any():
        a = given("a_mm", np.maximum(np.minimum(gaps[:-1], gaps[1:]), BESIDE_M)[:, None])
        inner &= is_rigid(steel.properties(nearest[:, None]), flats, a=a)[:, 0]
    bounds = np.array([at[at_start].max(initial=-UNSTIFFENED_M), *at[inner], at[at_end].min(initial=2 * UNSTIFFENED_M)])
    anchored, stated = np.ones(len(bounds) - 1, bool), steel.settings_of(bar).rigid_end_post
    for index, here in ((0, at_start), (-1, at_end)):
        post = [stiffener for stiffener, close in zip(stiffeners, here, strict=True) if close]
        anchored[index] &= _rigid_post(post, h_w[index], t_w[index]) if stated is None else stated
    panel = _panel(bounds, x)
    lengths, depth = _lengths(bounds)[panel], float(h_w.min())
    return StiffenedWeb(stiffeners, depth, ends, bounds, panel, lengths, anchored[panel], nearest, flats, inner)
