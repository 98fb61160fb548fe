"""Finds the modelled rebars of each member by where they lie, since exporters seldom say whose they are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Rebar
from analysis.model.frame import Bar
from analysis.model.section import Section
from verification.en1992.effects import design_axes
from verification.en1992.equations.detailing import l_b_rqd, lap_lengths, poor_bond
from verification.en1992.equations.materials import Strengths
from verification.en1992.rebars import Links

Extent = tuple[float, float]
_LONGITUDINAL_MAX_ANGLE_DEG = 12.0
"""A run this near the member's axis is longitudinal, which takes in a crank of 1 in 6. Kantava's choice."""
_LINK_SIZE_RATIO = 1.6
"""A link may stand out of the section, into a topping, until it is this many times as large. Kantava's choice."""
_SAME_LINK_M = 0.03
"""Legs nearer to each other than this along the member are one set, as modellers draw overlapping links."""
_LINK_REACH_DEPTHS = 2
"""Links go on this far past the last one modelled, since those in a joint are often left out. Kantava's choice."""
_ANCHORED_WITHIN_M = 0.2
"""A rebar that ends this near the member's end is taken to be anchored there. Kantava's choice."""
_LAP_SPACING_DIAMETERS = 5
"""Rebars lap if their axes are at most this far apart, 8.7.2(3)."""


@dataclass(frozen=True, eq=False)
class Cage:
    """A member's longitudinal rebars, which run from `starts` to `ends` at `points` (y, z), and its links.

    They are `graded` if the file gives the strength of every one.
    """

    starts: Floats
    ends: Floats
    points: Floats
    diameters: Floats
    f_yk: Floats
    poor_bond: Bools
    graded: bool
    links: Links | None

    def effective(self, extent: Extent, strengths: Strengths) -> tuple[Floats, Floats, float]:
        """Where each rebar counts: from an anchorage length inside its end, or from the middle of a lap.

        The third value is the least share of its strength that a lap can pass on, by (8.10).
        """
        l_b = l_b_rqd(self.diameters, strengths.f_yd(self.f_yk).array, float(strengths.f_ctd), self.poor_bond)
        (l_0, l_0_min), overlaps = lap_lengths(l_b, self.diameters), self._overlaps(l_b)
        lapped = overlaps >= l_0_min
        inset = np.where(lapped, np.minimum(overlaps, l_0) / 2, l_b)
        return (
            np.where(self.starts <= extent[0] + _ANCHORED_WITHIN_M, -np.inf, self.starts + inset[0]),
            np.where(self.ends >= extent[1] - _ANCHORED_WITHIN_M, np.inf, self.ends - inset[1]),
            float((overlaps / l_0)[lapped].min(initial=np.inf)),
        )

    def _overlaps(self, l_b: Floats) -> Floats:
        """How far the start and the end of each rebar run beside a rebar that carries on from there, (2, rebar)."""
        apart = np.linalg.norm(self.points[:, None] - self.points, axis=-1)
        beside = apart <= _LAP_SPACING_DIAMETERS * np.maximum.outer(self.diameters, self.diameters)
        starts, ends = self.starts[:, None], self.ends[:, None]
        before = np.where(beside & (self.starts < starts - l_b) & (self.ends < ends), self.ends - starts, 0)
        after = np.where(beside & (self.ends > ends + l_b) & (self.starts > starts), ends - self.starts, 0)
        return np.stack([before.max(axis=1), after.max(axis=1)])


class RebarIndex:
    """All the modelled rebars, ready to be looked up by place."""

    def __init__(self, rebars: Sequence[Rebar], default_strength: float) -> None:
        rebars = [rebar for rebar in rebars if len(rebar.path) > 1]
        self._paths = [rebar.path for rebar in rebars]
        self._diameters = np.array([rebar.diameter for rebar in rebars])
        self._strengths = np.array([rebar.strength or default_strength for rebar in rebars])
        self._graded = np.array([rebar.strength is not None for rebar in rebars])
        self._low = np.array([path.min(axis=0) for path in self._paths]).reshape(-1, 3)
        self._high = np.array([path.max(axis=0) for path in self._paths]).reshape(-1, 3)
        self._plan = shapely.STRtree(shapely.box(*self._low[:, :2].T, *self._high[:, :2].T))

    def cage(self, bar: Bar, section: Section, extent: Extent, centroid: Floats) -> Cage | None:
        """The rebars between the ends `extent` and inside `section`, which stands at `centroid` in the design axes."""
        axes = design_axes(bar)
        origin = bar.line.start + centroid @ axes[1:]
        near = self._near(origin, axes, section, extent)
        if not len(near):
            return None
        owner = np.repeat(near, [len(self._paths[i]) for i in near])
        points = (np.concatenate([self._paths[i] for i in near]) - origin) @ axes.T
        joined = owner[1:] == owner[:-1]
        runs = _RebarRuns(points[:-1][joined], points[1:][joined], owner[1:][joined])
        starts, ends, places, owners = _longitudinal(runs, section, extent)
        if not len(owners):
            return None
        graded, links = bool(self._graded[owners].all()), self._links(runs, section, extent)
        poor = poor_bond(places[:, 1], bottom=section.outline.bounds[1], h=section.h, sin_slope=axes[0, 2])
        diameters, f_yk = self._diameters[owners], self._strengths[owners]
        return Cage(starts, ends, places + centroid, diameters, f_yk, poor, graded, links)

    def _near(self, origin: Floats, axes: Floats, section: Section, extent: Extent) -> Ints:
        if not self._paths:
            return np.zeros(0, np.intp)
        left, bottom, right, top = section.outline.bounds
        corners = origin + np.array([[x, y, z] for x in extent for y in (left, right) for z in (bottom, top)]) @ axes
        low, high = corners.min(axis=0), corners.max(axis=0)
        found = np.sort(self._plan.query(shapely.box(low[0], low[1], high[0], high[1])))
        return np.compress((self._low[found, 2] <= high[2]) & (self._high[found, 2] >= low[2]), found)

    def _links(self, runs: "_RebarRuns", section: Section, extent: Extent) -> Links | None:
        """The legs that cross the middle of the section, of bent rebars that keep within it."""
        size = np.array([section.b, section.h])
        leaves = (np.maximum(np.abs(runs.first), np.abs(runs.last))[:, 1:] > _LINK_SIZE_RATIO * size / 2).any(axis=1)
        rebars, count = np.unique(runs.owner, return_counts=True)
        lengthwise = runs.along & (runs.lengths > size.min() / 2)
        leg = ~np.isin(runs.owner, np.concatenate([runs.owner[leaves | lengthwise], rebars[count < 2]]))
        x, areas, owners = [], [], []
        for axis, across in enumerate((2, 1)):
            crossing = leg & ((runs.first[:, across] > 0) != (runs.last[:, across] > 0))
            middles = (runs.first[crossing, 0] + runs.last[crossing, 0]) / 2
            inside = (middles >= extent[0]) & (middles <= extent[1])
            x.append(middles[inside])
            owners.append(runs.owner[crossing][inside])
            areas.append(np.outer(np.eye(2)[axis], math.pi / 4 * self._diameters[owners[-1]] ** 2))
        places, owner = np.concatenate(x), np.concatenate(owners)
        order = np.argsort(places)
        sets = np.flatnonzero(np.diff(places[order], prepend=-np.inf) > _SAME_LINK_M)
        if len(sets) < 2:
            return None
        summed = np.add.reduceat(np.hstack(areas)[:, order], sets, axis=1)
        diameter, f_yk = float(np.median(self._diameters[owner])), float(self._strengths[owner].min())
        return Links(places[order][sets], summed, diameter, f_yk, reach=_LINK_REACH_DEPTHS * float(size.max()))


@dataclass(frozen=True, eq=False)
class _RebarRuns:
    """The straight pieces of the rebars near one member, in its design axes."""

    first: Floats
    last: Floats
    owner: Ints

    @property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.last - self.first, axis=1))

    @property
    def along(self) -> Bools:
        return np.abs(self.last[:, 0] - self.first[:, 0]) > cos_deg(_LONGITUDINAL_MAX_ANGLE_DEG) * self.lengths


def _longitudinal(runs: _RebarRuns, section: Section, extent: Extent) -> tuple[Floats, Floats, Floats, Ints]:
    """Each unbroken stretch of runs along the member: its ends, the place of its longest run, and whose it is."""
    along = runs.along
    stretch = np.cumsum(np.diff(runs.owner, prepend=-1).astype(bool) | np.diff(along, prepend=False))[along]
    if not len(stretch):
        return np.zeros(0), np.zeros(0), np.zeros((0, 2)), np.zeros(0, np.intp)
    first, last = runs.first[along], runs.last[along]
    low, high = np.minimum(first[:, 0], last[:, 0]), np.maximum(first[:, 0], last[:, 0])
    heads = np.flatnonzero(np.diff(stretch, prepend=-1))
    inside = np.minimum(high, extent[1]) - np.maximum(low, extent[0])
    longest = np.lexsort((-inside, stretch))[heads]
    middle = (np.clip(low, *extent) + np.clip(high, *extent))[longest] / 2
    share = (middle - first[longest, 0]) / (last - first)[longest, 0]
    places = (first[longest] + (last - first)[longest] * share[:, None])[:, 1:]
    kept = (inside[longest] > 0) & shapely.contains_xy(section.outline, places[:, 0], places[:, 1])
    starts, ends = np.minimum.reduceat(low, heads), np.maximum.reduceat(high, heads)
    return starts[kept], ends[kept], places[kept], runs.owner[along][longest][kept]
