"""What rises above a roof and gathers drifts on it: higher roofs and walls, at its edge, across a gap or within it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from analysis.actions.surfaces.edges import HIGHEST_PARAPET_M, NEIGHBOUR_REACH_M, NOTCH_M, Edge
from analysis.actions.surfaces.envelope import Envelope
from analysis.frame.geometry import cos_deg
from analysis.load_paths.deck import SAME_LEVEL_M
from analysis.load_paths.planar import FAR_M, boxes
from analysis.model.arrays import Floats

LOWEST_STEP_M = 0.3
"""A lower step or wall gathers no drift from the wind. Judgement."""
DRIFT_HEIGHT_STEP_M = 0.5
"""Along a step whose height varies, each change of this much gets a drift of its own. Judgement."""
FACING_DEG = 45.0
"""An obstacle faces the edge of a roof if it runs within this angle of it. Judgement."""


@dataclass(frozen=True, eq=False)
class Obstacle:
    """It rises `height` above a roof, `gap` beyond its edge: the higher roof number `upper`, or else a wall.

    A wall that `may_be_building` is a storey high, and nothing is modelled behind it.
    """

    height: float
    gap: float = 0.0
    upper: int | None = None
    may_be_building: bool = False


def _screens(envelope: Envelope) -> Iterator[Floats]:
    """The corners of each flat upright curtain wall or pane, in the order of a wall's elevation."""
    for fixture in envelope.building.fixtures:
        if fixture.kind == "cladding" and (mesh := envelope.building.elements[fixture.element].mesh):
            points = envelope.plan.local(mesh.vertices)
            middle = points[:, :2].mean(axis=0)
            axes = np.linalg.svd(points[:, :2] - middle, full_matrices=False)[2]
            along, across = axes @ (points[:, :2] - middle).T
            if np.ptp(across) < NEIGHBOUR_REACH_M:
                ends = middle + np.outer([along.min(), along.max()], axes[0])
                yield np.array([[*end, z] for z in (points[:, 2].min(), points[:, 2].max()) for end in ends])


class Obstacles:
    """Of the roofs of `envelope`, as far as `reach` from their edges. They are lines in plan: the walls, then edges."""

    def __init__(self, envelope: Envelope, reach: float) -> None:
        self._envelope, self._reach = envelope, reach
        panels, screens = envelope.panels, list(_screens(envelope))
        self._walls = [*(panels.all[k].outline for k in panels.elevations), *[shapely.box(0, 0, 1, 1)] * len(screens)]
        self._corners = np.reshape([*panels.elevations.values(), *screens], (-1, 4, 3))
        self._eaves = [edge for edge in envelope.edges if edge.is_exposed]
        self._lines = np.reshape([*self._corners[:, :2, :2], *(edge.ends for edge in self._eaves)], (-1, 2, 2))
        self._tops = np.array([*self._corners[..., 2].max(axis=1), *(edge.levels.max() for edge in self._eaves)])
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._lines)) if len(self._lines) else [])

    def stretches(self) -> Iterator[tuple[Edge, Floats, list[Obstacle]]]:
        """Each stretch of an edge that has obstacles, between two distances along its heading."""
        for edge in self._envelope.edges:
            yield from self._along(edge, self._facing(edge), within=False)
        for edge, wall in self._walls_within():
            yield from self._along(edge, {wall: edge.ends @ edge.heading}, within=True)

    def _along(
        self, edge: Edge, facing: dict[int, Floats], within: bool
    ) -> Iterator[tuple[Edge, Floats, list[Obstacle]]]:
        start, end = edge.ends @ edge.heading
        rise = np.ptp(edge.beyond - edge.levels) if edge.step > LOWEST_STEP_M else np.ptp(edge.levels) * bool(facing)
        cuts = list(np.linspace(start, end, int(rise / DRIFT_HEIGHT_STEP_M) + 2))
        for place in sorted(place for limits in facing.values() for place in limits):
            cuts += [place] if np.abs(np.subtract(cuts, place)).min() > NOTCH_M else []
        for limits in map(np.array, pairwise(sorted(cuts))):
            middle = limits.mean()
            levels, beyond = (np.interp(limits, [start, end], each) for each in (edge.levels, edge.beyond))
            found = [
                self._obstacle(edge, k, middle, levels.min(), within) for k, (a, b) in facing.items() if a < middle < b
            ]
            found = [each for each in found if each.height > LOWEST_STEP_M]
            if edge.neighbour is not None and edge.step > -LOWEST_STEP_M:
                found.append(Obstacle(max(float((beyond - levels).max()), 0.0), upper=edge.neighbour))
            if found := self._distinct(edge, found):
                yield edge, limits, found

    def _distinct(self, edge: Edge, found: list[Obstacle]) -> list[Obstacle]:
        """Without the walls of a higher roof, and with the edge's parapet in place of the walls that make it."""
        roofs = [each for each in found if each.upper is not None]
        nearest = min((each.gap for each in roofs if each.height > LOWEST_STEP_M), default=np.inf)
        walls = [each for each in found if each.upper is None and each.gap < nearest - NEIGHBOUR_REACH_M]
        if edge.is_exposed and (edge.parapet or self._envelope.settings.cladding.parapet is not None):
            walls = [each for each in walls if each.gap or each.height >= HIGHEST_PARAPET_M]
            walls += [Obstacle(edge.parapet)] if edge.parapet else []
        return roofs + walls

    def _facing(self, edge: Edge) -> dict[int, Floats]:
        """The lines that rise above an edge and face it, each with its limits along the edge.

        Where the roof goes on beyond the edge, or a higher one adjoins it, only a wall on the edge counts.
        """
        (start, end), face = edge.ends @ edge.heading, -float(edge.ends[0] @ edge.outwards)
        reach = self._reach if edge.is_exposed else NEIGHBOUR_REACH_M
        strip = boxes(edge.heading, start, end, face - reach, face + NEIGHBOUR_REACH_M)[0]
        found = {}
        for k in np.sort(self._tree.query(strip, "intersects")).tolist():
            if self._tops[k] <= edge.levels.min() + LOWEST_STEP_M:
                continue
            if k < len(self._walls):
                run = self._lines[k, 1] - self._lines[k, 0]
                faces = abs(run @ edge.heading) > cos_deg(FACING_DEG) * np.linalg.norm(run)
            else:
                faces = edge.is_exposed and -self._eaves[k - len(self._walls)].outwards @ edge.outwards > cos_deg(
                    FACING_DEG
                )
            if faces:
                along = shapely.get_coordinates(strip.intersection(self._tree.geometries[k])) @ edge.heading
                found[k] = np.array([along.min(), along.max()])
        return found

    def _obstacle(self, edge: Edge, line: int, along: float, level: float, within: bool) -> Obstacle:
        first, last = self._lines[line]
        share = float((along - first @ edge.heading) / ((last - first) @ edge.heading))
        distance = float((first + share * (last - first) - edge.ends[0]) @ edge.outwards)
        gap = distance if distance > NEIGHBOUR_REACH_M else 0.0
        if line >= len(self._walls):
            eaves = self._eaves[line - len(self._walls)]
            return Obstacle(float(np.interp(share, [0, 1], eaves.levels)) - level, gap, eaves.roof)
        height = self._wall_top(line, share) - level
        return Obstacle(height, gap, may_be_building=edge.is_exposed and not within and height >= HIGHEST_PARAPET_M)

    def _wall_top(self, line: int, share: float) -> float:
        """At this share of its length, so that a gable follows its roof."""
        outline, corners = self._walls[line], self._corners[line]
        left, bottom, right, top = outline.bounds
        at = left + share * (right - left)
        heights = shapely.get_coordinates(outline.intersection(shapely.LineString([(at, -FAR_M), (at, FAR_M)])))[:, 1]
        return float(np.interp(heights, [bottom, top], corners[::2, 2]).max(initial=-np.inf))

    def _walls_within(self) -> Iterator[tuple[Edge, int]]:
        """Both faces of each wall that stands on a roof or passes through it. Of two side by side, the taller."""
        for index, roof in enumerate(self._envelope.roofs):
            free = roof.outline.buffer(-NEIGHBOUR_REACH_M, join_style="mitre")
            walls = [k for k in np.sort(self._tree.query(free, "intersects")).tolist() if k < len(self._walls)]
            for wall in sorted(walls, key=lambda k: -round(self._tops[k], 3)):
                line = self._tree.geometries[wall]
                if self._tops[wall] <= roof.plane.z(self._lines[wall]).min() + SAME_LEVEL_M:
                    continue
                for part in shapely.get_parts(line.intersection(free)):
                    if part.length > NOTCH_M:
                        whole = line.intersection(part.buffer(NEIGHBOUR_REACH_M))
                        ends = shapely.get_coordinates(whole)[[0, -1]]
                        levels = roof.plane.z(ends)
                        edge = Edge(index, ends, levels, None, levels, 0.0)
                        yield edge, wall
                        yield replace(edge, ends=ends[::-1], levels=levels[::-1], beyond=levels[::-1]), wall
                free = free.difference(line.buffer(NEIGHBOUR_REACH_M, cap_style="flat"))
