"""Chooses the members, walls and columns that carry a roof or a floor."""

from collections.abc import Collection

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from analysis.frame.families import ROOF_GIRDERS, SLAB_CARRIERS, is_strut
from analysis.frame.geometry import PARALLEL_MAX_DEG, angle_between
from analysis.frame.runways import runways
from analysis.load_paths.bars import UP, Bars
from analysis.load_paths.cells import LONGEST_SPAN_M, Carriers, Cells
from analysis.load_paths.deck import Plane
from analysis.load_paths.plan import Plan
from analysis.load_paths.planar import ROUND_OFF_M, ROUND_OFF_SHARE, Polygons, across, united, without
from analysis.load_paths.tributary import cells_of
from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import indexed_ranges

# No clause sets these. They are judgement, from the usual details of roofs and floors.
STEEPEST_ROOF_DEG = 75.0
"""A steeper surface is a wall, and a steeper member carries no roof. The wind tables end here too."""
SHORTEST_CARRIER_M = 0.3
"""A member that is shorter in plan is a stub, and carries no sheeting."""
IN_PLANE_M, TOUCHING_M = 0.5, 0.3
"""How far the top of a member may lie from a surface that it carries: off its plane, and outside it in plan."""
RESTING_M, RESTING_SPREAD_SHARE = 0.06, 1 / 3
"""A member rests on another if its underside is less than this below that one's top. The lower one then carries no
sheeting, if such members are spread over this much of its length."""
BESIDE_PURLINS_M, SUNK_PURLIN_SHARE, SUNK_MEMBER_SHARE = 1.5, 0.9, 0.5
"""Sheeting clears a purlin, or another member, this near a purlin and lower by this share of that one's depth."""
STRUT_DEPTH_SHARE = 0.5
"""By judgement: sheeting spans past a strut that has less than this share of the depth of the deepest beam under it."""
MAIN_CARRIERS_SHARE = 1 / 3
"""Purlins or rafters set the sheeting's span if they make up this much of the length of its carriers."""
STRIP_END_SPACING_M, NEAR_CIRCLE_RATIO = 1.0, 1.001
"""Column strips end at points this far apart on beams and walls. The ratio keeps out a square bay's diagonals."""


class Beams:
    """Every bar in the building's axes. `ends` are on its axis, and `tops` straight above them on its upper face.

    The `bearing` ones can carry a roof or a floor: no brace, tie, column, rail, wall plate or crane runway.
    """

    def __init__(self, bars: Bars, plan: Plan, named_runways: Collection[int] = ()) -> None:
        self.bars, self.purlin = bars, bars.with_role("purlin")
        self.ends = plan.local(bars.ends)
        run = self.ends[:, 1, :2] - self.ends[:, 0, :2]
        reach = np.linalg.norm(run, axis=1)
        self.heading: Floats = run / reach.clip(ROUND_OFF_M)[:, None]
        self.bearing = bars.with_role(*SLAB_CARRIERS) & (bars.slope < STEEPEST_ROOF_DEG) & (reach > SHORTEST_CARRIER_M)
        self.bearing &= ~runways(bars.graph, named_runways)
        secant = 1 / np.abs(bars.axes[:, 2, 2]).clip(0.5)  # A section on its side counts at most twice its depth.
        above_axis = np.abs(bars.face_towards(np.arange(len(bars)), UP)) * secant
        self.tops: Floats = self.ends + np.outer(above_axis, UP)[:, None]
        self.depth: Floats = np.diff(bars.faces)[:, 0] * secant
        self.lines: Polygons = np.asarray(shapely.linestrings(self.ends[..., :2]))
        self.bearing[[k for k in np.flatnonzero(self.purlin).tolist() if self._is_wall_plate(k)]] = False

    def _is_wall_plate(self, bar: int) -> bool:
        """It lies on a wall under its rafters, so the roof reaches it through them."""
        graph = self.bars.graph
        if not graph.is_bedded(bar):
            return False
        axes = graph.members
        met = [own for node in graph.connected[bar] for own in graph.others(node, bar)]
        rafters = [own for own in met if graph.frame.bars[own.bar].role in ROOF_GIRDERS]
        levels = [axes.point(own.bar, graph.attachment(own).at)[2] for own in rafters]
        return bool(levels and min(levels) > axes.ends[bar, :, 2].max())

    def lying_in(self, plane: Plane) -> Bools:
        return np.asarray(self.bearing & (np.abs(self.tops[..., 2] - plane.z(self.tops)) <= IN_PLANE_M).all(axis=1))

    def in_plane(self, outline: BaseGeometry, plane: Plane) -> Ints:
        """The bearing members that lie in this surface."""
        near = np.flatnonzero(self.lying_in(plane))
        shapely.prepare(outline)
        return near[shapely.dwithin(outline, self.lines[near], TOUCHING_M)]

    def carriers(self, chosen: Ints) -> Carriers:
        at = np.outer(self.bars.length[chosen], [0, 1])
        return Carriers.along(self.ends[chosen, :, :2], chosen, at)

    def sheeting(self, outline: BaseGeometry, plane: Plane, under: Ints, span: Floats | None) -> Cells:
        """The cells of a surface that is not modelled, on the uppermost of the members `under` it."""
        chosen = self.uppermost(under, plane)
        if span is not None:
            return cells_of(outline, self.carriers(chosen), span)
        beams = np.setdiff1d(chosen, self.struts(chosen))
        cells = cells_of(outline, self.carriers(beams), self._natural_span(beams))
        if len(beams) == len(chosen) or shapely.area(cells.polygon).sum() > outline.area * (1 - ROUND_OFF_SHARE):
            return cells
        rest = without(outline, united(cells.polygon))
        return Cells.joined([cells, cells_of(rest, self.carriers(chosen))])

    def struts(self, chosen: Ints) -> Ints:
        """The struts among these members, between far deeper beams."""
        depth = np.diff(self.bars.faces[chosen])[:, 0]
        bars = (self.bars.frame.bars[k] for k in chosen)
        struts = np.array([bar.role == "beam" and is_strut(bar) for bar in bars], bool)
        return np.asarray(chosen[struts & (depth < STRUT_DEPTH_SHARE * depth.max(initial=0))])

    def uppermost(self, chosen: Ints, plane: Plane) -> Ints:
        """Without rafters that carry purlins or joists, and without struts that run below those."""
        height = (self.tops[chosen, :, 2] - plane.z(self.tops[chosen])).mean(axis=1)
        if len(chosen) < 3 or (np.ptp(height) < RESTING_M and not self.purlin[chosen].any()):
            return chosen
        lines, purlin = self.lines[chosen], self.purlin[chosen]
        tree = shapely.STRtree(lines)
        low, high = tree.query(lines, "dwithin", TOUCHING_M)
        crossing = angle_between(self.heading[chosen[low]], self.heading[chosen[high]]) > PARALLEL_MAX_DEG
        stacked = height[high] - self.depth[chosen[high]] > height[low] - RESTING_M
        resting = crossing & ~purlin[low] & (purlin[high] | stacked)
        low, high = low[resting], high[resting]
        crossing_point = shapely.get_point(shapely.shortest_line(lines[low], lines[high]), 0)
        place = shapely.line_locate_point(lines[low], crossing_point, normalized=True)
        first, last = np.full(len(chosen), np.inf), np.full(len(chosen), -np.inf)
        np.minimum.at(first, low, place)
        np.maximum.at(last, low, place)
        covered = last - first >= RESTING_SPREAD_SHARE
        upper = np.union1d(high[covered[low]], np.flatnonzero(purlin))
        near, beside = tree.query(lines[upper], "dwithin", BESIDE_PURLINS_M)
        drop = (height[upper[near]] - height[beside]) / self.depth[chosen[upper[near]]]
        covered[beside[drop > np.where(np.isin(beside, upper), SUNK_PURLIN_SHARE, SUNK_MEMBER_SHARE)]] = True
        return np.asarray(chosen[~covered])

    def _natural_span(self, chosen: Ints) -> Floats | None:
        """Sheeting spans across purlins, or failing those across rafters, if most of them run one way."""
        length = self.bars.length[chosen]
        for kind in (self.purlin[chosen], self.bars.with_role(*ROOF_GIRDERS)[chosen]):
            if length[kind].sum() > MAIN_CARRIERS_SHARE * length.sum():
                heading = self.heading[chosen[kind]]
                turns = length[kind] @ np.exp(2j * np.arctan2(heading[:, 1], heading[:, 0]))
                if abs(turns) > length[kind].sum() / 2:
                    return across(np.array([np.cos(np.angle(turns) / 2), np.sin(np.angle(turns) / 2)]))
        return None


def _delaunay_edges(points: Floats) -> NDArray[np.object_]:
    """GEOS can lose its way among points that only round-off keeps out of line. They are then taken to a millimetre."""
    try:
        edges = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
    except shapely.errors.GEOSException:
        edges = shapely.delaunay_triangles(shapely.multipoints((1e3 * points).round()), only_edges=True)
        edges = shapely.transform(edges, lambda millimetres: millimetres / 1e3)
    return np.asarray(shapely.get_parts(edges))


def with_column_strips(lines: Carriers, points: Floats, target: Ints, at: Floats) -> Carriers:
    """Adds a flat slab's column strips: from each column to its neighbours and the nearest points of beams and walls.

    Two supports are neighbours if no third lies in or near the circle that has them at the ends of its diameter.
    """
    columns = len(points)
    if not columns:
        return lines
    steps = np.ceil(np.linalg.norm(np.diff(lines.ends, axis=1)[:, 0], axis=1) / STRIP_END_SPACING_M)
    steps = steps.clip(1).astype(np.intp)
    line, step = indexed_ranges(0 * steps, steps + 1)
    share = (step / steps[line])[:, None]
    points = np.vstack([points, lines.ends[line, 0] * (1 - share) + lines.ends[line, 1] * share])
    target = np.r_[target, lines.target[line, 0]]
    at = np.r_[at, lines.at[line, 0] + share[:, 0] * np.diff(lines.at[line])[:, 0]]
    keep = np.sort(np.unique(points.round(2), axis=0, return_index=True)[1])
    spots = np.asarray(shapely.points(points[keep]))
    tree = shapely.STRtree(spots)
    edges = _delaunay_edges(points[keep])
    pairs = tree.nearest(shapely.points(shapely.get_coordinates(edges))).reshape(-1, 2)
    lengths = shapely.length(edges)
    inside, _ = tree.query(shapely.centroid(edges), "dwithin", lengths / 2 * NEAR_CIRCLE_RATIO)
    alone = np.bincount(inside, minlength=len(edges)) <= 2
    pairs = keep[pairs[alone & (lengths <= LONGEST_SPAN_M)]]
    pairs = pairs[pairs.min(axis=1) < columns]
    isolated = np.setdiff1d(np.arange(columns), pairs)
    stubs = points[isolated, None] + [[-SHORTEST_CARRIER_M, 0], [SHORTEST_CARRIER_M, 0]]
    heads = Carriers.along(stubs, target[isolated], np.column_stack([at[isolated], at[isolated]]))
    return Carriers.joined([lines, Carriers(points[pairs], target[pairs], at[pairs]), heads])
