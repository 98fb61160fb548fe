"""Passes vertical loads down through walls, metre by metre, to whatever each strip stands on."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.frame.geometry import PARALLEL_MAX_DEG, cos_deg
from analysis.load_paths.carriers import TOUCHING_M
from analysis.load_paths.cells import LOST, Carriers
from analysis.load_paths.fixtures import BRACKET_M
from analysis.load_paths.planar import FAR_M, ROUND_OFF_M, ROUND_OFF_SHARE, across, areal, common
from analysis.load_paths.shares import Shares
from analysis.load_paths.slabs import LOWEST_WALL_M, Panels
from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import indexed_ranges

STRIP_WIDTH_M = 1.0
"""A wall passes its load straight down in vertical strips this wide, with no arching. Judgement."""
EQUALLY_NEAR_M = 0.05
"""Supports whose distances from a strip differ by less share its load. Judgement."""
LOWEST_STOREY_M, MOST_STOREYS = 1.5, 200
"""A floor this far from both ends of a wall is one that the wall runs past. The count ends a circular load path."""


class Walls:
    """The walls that stand on something other than the ground, each cut into strips."""

    def __init__(self, panels: Panels) -> None:
        self._panels = panels
        self._bars = len(panels.beams.bars)
        raised = [k for k in panels.walls if not panels.bearings[k].grounded]
        self._left, self._width = np.zeros(len(panels.all)), np.ones(len(panels.all))
        self._count = np.zeros(len(panels.all), np.intp)
        for k in raised:
            left, _, right, _ = panels.all[k].outline.bounds
            self._count[k] = max(int(np.ceil((right - left) / STRIP_WIDTH_M - ROUND_OFF_SHARE)), 1)
            self._left[k], self._width[k] = left, max(right - left, ROUND_OFF_M) / self._count[k]
        self._first = np.cumsum(self._count) - self._count
        bases = [np.full(self._count[k], panels.elevations[k][0, 2]) for k in raised]
        paths = [self._load_path(k).accounted(np.ones(len(z)), z) for k, z in zip(raised, bases, strict=True)]
        self._bases = np.zeros(self._count.sum())
        for k, levels in zip(raised, bases, strict=True):
            self._bases[self._first[k] : self._first[k] + self._count[k]] = levels
        numbered = [replace(r, source=r.source + self._first[k]) for k, r in zip(raised, paths, strict=True)]
        self._paths, self._raised = Shares.joined(numbered), sorted(raised)
        self.unsupported = [k for k, path in zip(raised, paths, strict=True) if (path.target == LOST).any()]
        """Walls of which some part has no load path."""
        self._slabs_on: dict[int, list[int]] = {}
        for slab in panels.slabs:
            for wall in panels.bearings[slab].walls:
                self._slabs_on.setdefault(wall, []).append(slab)

    def weight(self) -> Shares:
        """Where the walls' weight ends. A wall that runs past floor beams loads them storey by storey."""
        handed, at_bases = [], [np.zeros(0)]
        for wall in self._raised:
            top = FAR_M
            for level, beams in self._floors_passed(wall):
                path = _onto_lines(self._strips(wall), self._panels.beams.carriers(beams))
                handed.append(path.times(self._weight(wall, level, top)))
                top = level
            at_bases.append(self._weight(wall, -FAR_M, top))
        shares = Shares.joined([*handed, self._taken_down(np.concatenate(at_bases))])
        return self._summing(
            shares, sum(self._panels.all[k].weight * self._panels.all[k].outline.area for k in self._raised)
        )

    def _summing(self, shares: Shares, total: float) -> Shares:
        """With what they lack of the total as lost, such as a load that goes round in a circle."""
        if abs(missing := total - shares.force.sum()) <= ROUND_OFF_SHARE * np.abs(shares.force).sum():
            return shares
        level, source = np.array([self._bases.min()]), np.zeros(1, np.intp)
        return Shares.joined([shares, Shares.even(np.array([LOST]), level, level, np.array([missing]), source)])

    def _floors_passed(self, wall: int) -> list[tuple[float, Ints]]:
        """From the top down: the height above its origin of each floor with beams along it, and those beams."""
        panels = self._panels
        bottom, top = panels.elevations[wall][[0, 2], 2]
        floors = []
        for slab in self._slabs_on.get(wall, []) if top - bottom > 2 * LOWEST_STOREY_M else []:
            level = float(panels.slabs[slab].plane.z(panels.elevations[wall][:2].mean(axis=0)))
            beams = panels.beams_along(wall, np.array(panels.bearings[slab].bars, np.intp))
            if len(beams) and bottom + LOWEST_STOREY_M < level < top - LOWEST_STOREY_M:
                floors.append((level - panels.all[wall].origin[2], beams))
        return sorted(floors, key=lambda floor: -floor[0])

    def passed_down(self, shares: Shares) -> Shares:
        """Where those of the shares that fall on walls end: on bars, on the ground, or lost."""
        total = float(shares.force[shares.target >= self._bars].sum())
        return self._summing(self._taken_down(self._on_strips(shares)), total)

    def _taken_down(self, forces: Floats) -> Shares:
        total = np.zeros(len(forces))
        onto_walls = self._paths.only(self._paths.target >= self._bars)
        for _ in range(MOST_STOREYS):
            if not forces.any():
                break
            total += forces
            forces = self._on_strips(onto_walls.times(forces))
        shares = self._paths.times(total)
        return shares.only((shares.force != 0) & (shares.target < self._bars))

    def _on_strips(self, shares: Shares) -> Floats:
        shares = shares.only((shares.target >= self._bars) & (shares.force != 0))
        wall = shares.target - self._bars
        start, end = ((at - self._left[wall]) / self._width[wall] for at in (shares.start, shares.end))
        first, last = (np.floor(at).astype(np.intp).clip(0, self._count[wall] - 1) for at in (start, end))
        row, strip = indexed_ranges(first, last + 1)
        length = (end - start)[row].clip(ROUND_OFF_M)
        low = np.where(strip == first[row], 0.0, ((strip - start[row]) / length).clip(0, 1))
        high = np.where(strip == last[row], 1.0, ((strip + 1 - start[row]) / length).clip(0, 1))
        values = shares.values[row]
        forces = (high - low) * (values[:, 0] + (values[:, 1] - values[:, 0]) * (low + high) / 2)
        return np.bincount(self._first[wall[row]] + strip, forces, int(self._count.sum())).astype(float)

    def _weight(self, wall: int, bottom: float, top: float) -> Floats:
        """Of each strip, between two heights above the wall's origin."""
        panel = self._panels.all[wall]
        edges = self._left[wall] + self._width[wall] * np.arange(self._count[wall] + 1)
        parts = common(shapely.box(edges[:-1], bottom, edges[1:], top), areal(shapely.make_valid(panel.outline)))
        return np.asarray(panel.weight * shapely.area(parts))

    def _strips(self, wall: int) -> Floats:
        """The two ends of each, in plan."""
        start, end = self._panels.elevations[wall][:2, :2]
        edges = np.linspace(start, end, self._count[wall] + 1)
        return np.stack([edges[:-1], edges[1:]], axis=1)

    def _load_path(self, wall: int) -> Shares:
        """The shares of a unit force on each strip: on a beam along it, or else a wall along it, or else a slab.

        A strip that has none of them under it hands its load to the nearest support.
        """
        panels, bearing = self._panels, self._panels.bearings[wall]
        corners = panels.elevations[wall]
        strips = self._strips(wall)
        slabs = [k for k in bearing.panels if k in panels.slabs]
        walls = panels.wall_carriers(bearing.walls, corners[0, 2] + LOWEST_WALL_M - EQUALLY_NEAR_M)
        beams, thickness = panels.beams.carriers(np.array(bearing.bars, np.intp)), panels.all[wall].thickness
        lines = Carriers.joined([beams, walls])
        if slabs and not len(lines):
            return _handed_sideways(self._onto_slabs(strips, slabs, thickness), len(strips))
        if not len(lines) and bearing.columns:
            columns = np.array([bar for bar, _ in bearing.columns], np.intp)
            at = np.array([[distance, distance] for _, distance in bearing.columns])
            lines = Carriers.along(panels.beams.ends[columns, :1, :2].repeat(2, axis=1), columns, at)
        if not len(lines) and not panels.all[wall].load_bearing:
            return self._hung(wall, strips)
        parts, left = [], np.arange(len(strips))
        for carriers in (beams, walls):
            along = _runs_under(strips[left], carriers, thickness)
            own = along.any(axis=1)
            parts.append(_of(left[own], _onto_lines(strips[left[own]], carriers, along[own])))
            left = left[~own]
        if slabs and len(left):
            parts.append(_of(left, self._onto_slabs(strips[left], slabs, thickness)))
            left = np.setdiff1d(left, parts[-1].source)
        return Shares.joined([*parts, _of(left, _onto_lines(strips[left], lines))])

    def _hung(self, wall: int, strips: Floats) -> Shares:
        """Cladding that stands on nothing hangs on the rails and beams behind it, or else on the columns."""
        beams, corners = self._panels.beams, self._panels.elevations[wall]
        bars, levels, thickness = beams.bars, beams.ends[..., 2], self._panels.all[wall].thickness
        near = shapely.dwithin(shapely.LineString(corners[:2, :2]), beams.lines, thickness / 2 + BRACKET_M)
        near &= (levels.max(axis=1) > corners[0, 2] - TOUCHING_M) & (levels.min(axis=1) < corners[2, 2] + TOUCHING_M)
        rails = beams.carriers(np.flatnonzero(near & (beams.bearing | bars.with_role("rail")) & bars.level))
        if (along := _runs_under(strips, rails, thickness)).any():
            return _onto_lines(strips, rails, np.asarray(along.any(axis=0)))
        columns = np.flatnonzero(near & bars.with_role("column") & ~bars.level)
        share = ((corners[:, 2].mean() - levels[columns, :1]) / np.diff(levels[columns])).clip(0, 1)
        at = (share * bars.length[columns, None]).repeat(2, axis=1)
        return _onto_lines(strips, Carriers.along(beams.ends[columns, :1, :2].repeat(2, axis=1), columns, at))

    def _onto_slabs(self, strips: Floats, slabs: list[int], thickness: float) -> Shares:
        run = strips[0, 1] - strips[0, 0]
        side = across(run) / max(float(np.linalg.norm(run)), ROUND_OFF_M) * max(thickness, EQUALLY_NEAR_M)
        patches = shapely.polygons(np.concatenate([strips - side, strips[:, ::-1] + side], axis=1))
        return self._panels.spread(slabs, list(np.asarray(patches)), np.ones(len(strips)))


def _of(strips: Ints, shares: Shares) -> Shares:
    """With sources that counted through these strips alone."""
    return replace(shares, source=strips[shares.source])


def _handed_sideways(shares: Shares, strips: int) -> Shares:
    """A strip that has no share hands its load to the nearest that has."""
    carried = np.unique(shares.source)
    missing = np.setdiff1d(np.arange(strips), carried) if len(carried) else carried
    nearest = {int(k): carried[np.abs(carried - k).argmin()] for k in missing}
    copies = [(k, shares.only(shares.source == other)) for k, other in nearest.items()]
    return Shares.joined([shares, *(replace(copy, source=np.full_like(copy.source, k)) for k, copy in copies)])


def _runs_under(strips: Floats, lines: Carriers, thickness: float) -> Bools:
    """(strip, line): whether the line follows the wall, and reaches the strip."""
    if not len(strips) or not len(lines):
        return np.zeros((len(strips), len(lines)), bool)
    runs = np.vstack([strips[:1], lines.ends])
    headings = (runs[:, 1] - runs[:, 0]) / np.linalg.norm(runs[:, 1] - runs[:, 0], axis=1).clip(ROUND_OFF_M)[:, None]
    follows = np.abs(headings[1:] @ headings[0]) > cos_deg(PARALLEL_MAX_DEG)
    middles = np.asarray(shapely.points(strips.mean(axis=1)))[:, None]
    return np.asarray(
        follows & shapely.dwithin(middles, shapely.linestrings(lines.ends), STRIP_WIDTH_M + thickness / 2)
    )


def _onto_lines(strips: Floats, lines: Carriers, allowed: Bools | bool = True) -> Shares:
    """Each strip goes to the nearest line that it is `allowed`, or in equal parts to several that are equally near."""
    if not len(lines) or not len(strips):
        return Shares.joined([])
    start, run = lines.ends[:, 0], lines.ends[:, 1] - lines.ends[:, 0]

    def nearest(points: Floats) -> Floats:
        along = ((points[:, None] - start) * run).sum(axis=2)
        return np.asarray(along / (run**2).sum(axis=1).clip(ROUND_OFF_M)).clip(0, 1)

    middles = strips.mean(axis=1)
    distance = np.linalg.norm(start + nearest(middles)[..., None] * run - middles[:, None], axis=2)
    distance = np.where(allowed, distance, np.inf)
    strip, line = np.nonzero(distance <= distance.min(axis=1, keepdims=True) + EQUALLY_NEAR_M)
    first, length = lines.at[line, 0], np.diff(lines.at[line])[:, 0]
    places = [first + nearest(strips[:, end])[strip, line] * length for end in (0, 1)]
    target: Ints = lines.target[line, 0]
    return Shares.even(target, np.minimum(*places), np.maximum(*places), 1 / np.bincount(strip)[strip], strip)
