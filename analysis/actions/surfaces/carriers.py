"""Chooses the members, walls and columns that carry a roof or a floor."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.bars import UP, Bars
from analysis.actions.plan import Plan
from analysis.actions.surfaces.cells import LONGEST_SPAN, Carriers, Cells
from analysis.actions.surfaces.deck import Plane
from analysis.actions.surfaces.planar import HAIR, Polygons, across, runs, united, without
from analysis.actions.surfaces.tributary import cells_of
from analysis.model.arrays import Bools, Floats, Ints

STEEPEST = np.sin(np.radians(75))
SHORTEST = 0.3
IN_PLANE = 0.5
"""How far the top of a member may lie from the plane of a surface that it carries."""
TOUCHING = 0.3
SEATED = 0.06
"""A member whose underside is less than this below the top of another lies on it."""
BESIDE_PURLINS = 1.5
PARALLEL = np.cos(np.radians(10))
STRUT_SHAPES = ("rhs", "chs", "round", "rectangle", "angle")
STRUT_SLENDERNESS = 40.0
BAND_STEP = 1.0
"""The spacing of the points on beams and walls that a band from a column may reach."""


@dataclass(frozen=True, eq=False)
class Beams:
    """Every bar in the building's axes. `ends` are on its axis, and `tops` straight above them on its upper face."""

    bars: Bars
    ends: Floats
    tops: Floats
    depth: Floats
    lines: Polygons
    heading: Floats
    bearing: Bools
    """Those that can carry a roof or a floor: no brace, tie, column or rail."""
    purlin: Bools

    @classmethod
    def of(cls, bars: Bars, plan: Plan) -> "Beams":
        ends = plan.local(np.stack([bars.start, bars.end], axis=1))
        run = ends[:, 1, :2] - ends[:, 0, :2]
        reach = np.linalg.norm(run, axis=1)
        bearing = bars.with_role("beam", "rafter", "purlin", "chord") & (reach > SHORTEST)
        bearing &= np.abs(bars.axes[:, 0, 2]) < STEEPEST
        secant = 1 / np.abs(bars.axes[:, 2, 2]).clip(0.5)
        tops = ends + (np.abs(bars.face_towards(np.arange(len(bars)), UP)) * secant)[:, None, None] * UP
        depth = np.diff(bars.faces)[:, 0] * secant
        lines = np.asarray(shapely.linestrings(ends[..., :2]))
        return cls(bars, ends, tops, depth, lines, run / reach.clip(HAIR)[:, None], bearing, bars.with_role("purlin"))

    def lying_in(self, plane: Plane) -> Bools:
        return np.asarray(self.bearing & (np.abs(self.tops[..., 2] - plane.z(self.tops)) <= IN_PLANE).all(axis=1))

    def in_plane(self, outline: BaseGeometry, plane: Plane) -> Ints:
        """The bearing members that lie in this surface."""
        near = np.flatnonzero(self.lying_in(plane))
        shapely.prepare(outline)
        return near[shapely.dwithin(outline, self.lines[near], TOUCHING)]

    def carriers(self, chosen: Ints) -> Carriers:
        at = np.outer(self.bars.length[chosen], [0, 1])
        return Carriers.along(self.ends[chosen, :, :2], chosen, at)

    def sheeting(self, outline: BaseGeometry, plane: Plane, under: Ints, span: Floats | None) -> Cells:
        """The cells of a surface that is not modelled, on the uppermost of the members `under` it."""
        chosen = self.uppermost(under, plane)
        if span is not None:
            return cells_of(outline, self.carriers(chosen), span)
        stout = np.setdiff1d(chosen, self.struts(chosen))
        cells = cells_of(outline, self.carriers(stout), self._natural_span(stout))
        if len(stout) == len(chosen) or shapely.area(cells.polygon).sum() > outline.area * (1 - HAIR):
            return cells
        rest = without(outline, united(cells.polygon))
        return Cells.joined([cells, cells_of(rest, self.carriers(chosen))])

    def struts(self, chosen: Ints) -> Ints:
        """Long thin tubes, bars and angles between far deeper beams, which tie those together."""
        bars = [self.bars.frame.bars[k] for k in chosen]
        spans = np.array([np.diff([each.at for each in bar.attachments]).max() for bar in bars])
        is_tube = np.array([bar.role == "beam" and bar.line.section.shape in STRUT_SHAPES for bar in bars], bool)
        depth = np.diff(self.bars.faces[chosen])[:, 0]
        return np.asarray(chosen[is_tube & (spans > STRUT_SLENDERNESS * depth) & (depth < depth.max(initial=0) / 2)])

    def uppermost(self, chosen: Ints, plane: Plane) -> Ints:
        """Without rafters that carry purlins or joists, and without struts that run below those."""
        height = (self.tops[chosen, :, 2] - plane.z(self.tops[chosen])).mean(axis=1)
        if len(chosen) < 3 or (np.ptp(height) < SEATED and not self.purlin[chosen].any()):
            return chosen
        lines, purlin = self.lines[chosen], self.purlin[chosen]
        tree = shapely.STRtree(lines)
        low, high = tree.query(lines, "dwithin", TOUCHING)
        crossing = np.abs((self.heading[chosen[low]] * self.heading[chosen[high]]).sum(axis=1)) < PARALLEL
        stacked = height[high] - self.depth[chosen[high]] > height[low] - SEATED
        seated = crossing & ~purlin[low] & (purlin[high] | stacked)
        low, high = low[seated], high[seated]
        seat = shapely.get_point(shapely.shortest_line(lines[low], lines[high]), 0)
        place = shapely.line_locate_point(lines[low], seat, normalized=True)
        first, last = np.full(len(chosen), np.inf), np.full(len(chosen), -np.inf)
        np.minimum.at(first, low, place)
        np.maximum.at(last, low, place)
        covered = last - first >= 1 / 3
        upper = np.union1d(high[covered[low]], np.flatnonzero(purlin))
        near, beside = tree.query(lines[upper], "dwithin", BESIDE_PURLINS)
        drop = (height[upper[near]] - height[beside]) / self.depth[chosen[upper[near]]]
        # The sheeting clears a purlin that is sunk by nearly its neighbour's depth, and another member by half.
        covered[beside[drop > np.where(np.isin(beside, upper), 0.9, 0.5)]] = True
        return np.asarray(chosen[~covered])

    def _natural_span(self, chosen: Ints) -> Floats | None:
        """Sheeting spans across purlins, or failing those across rafters."""
        length = self.bars.length[chosen]
        for kind in (self.purlin[chosen], self.bars.with_role("rafter", "chord")[chosen]):
            if length[kind].sum() > length.sum() / 3:
                heading = self.heading[chosen[kind]]
                turns = length[kind] @ np.exp(2j * np.arctan2(heading[:, 1], heading[:, 0]))
                if abs(turns) > length[kind].sum() / 2:
                    return across(np.array([np.cos(np.angle(turns) / 2), np.sin(np.angle(turns) / 2)]))
        return None


def with_bands(lines: Carriers, points: Floats, target: Ints, at: Floats) -> Carriers:
    """Adds the bands of a flat slab: from each column to its neighbours and to the nearest points of beams and walls.

    Two supports are neighbours if no third lies in or near the circle that has them at the ends of its diameter.
    """
    columns = len(points)
    if not columns:
        return lines
    steps = np.ceil(np.linalg.norm(np.diff(lines.ends, axis=1)[:, 0], axis=1) / BAND_STEP).clip(1).astype(np.intp)
    line, step = runs(np.zeros(len(lines), np.intp), steps + 1)
    share = (step / steps[line])[:, None]
    points = np.vstack([points, lines.ends[line, 0] * (1 - share) + lines.ends[line, 1] * share])
    target = np.r_[target, lines.target[line, 0]]
    at = np.r_[at, lines.at[line, 0] + share[:, 0] * np.diff(lines.at[line])[:, 0]]
    keep = np.sort(np.unique(points.round(2), axis=0, return_index=True)[1])
    spots = np.asarray(shapely.points(points[keep]))
    tree = shapely.STRtree(spots)
    edges = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(spots), only_edges=True))
    pairs = tree.nearest(shapely.points(shapely.get_coordinates(edges))).reshape(-1, 2)
    lengths = shapely.length(edges)
    inside, _ = tree.query(shapely.centroid(edges), "dwithin", lengths / 2 * (1 + 1e-3))
    alone = np.bincount(inside, minlength=len(edges)) <= 2
    pairs = keep[pairs[alone & (lengths <= LONGEST_SPAN)]]
    pairs = pairs[pairs.min(axis=1) < columns]
    lonely = np.setdiff1d(np.arange(columns), pairs)
    stubs = points[lonely, None] + [[-SHORTEST, 0], [SHORTEST, 0]]
    heads = Carriers.along(stubs, target[lonely], np.column_stack([at[lonely], at[lonely]]))
    return Carriers.joined([lines, Carriers(points[pairs], target[pairs], at[pairs]), heads])
