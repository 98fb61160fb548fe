"""What lies beyond the edges of roofs, and which roofs make up one roof or one building."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from analysis.graphs import components
from analysis.load_paths.deck import SAME_LEVEL_M, Deck
from analysis.load_paths.planar import ROUND_OFF_M, across
from analysis.load_paths.slabs import Panels
from analysis.model.arrays import Floats

NOTCH_M = 0.25
"""Smaller steps in an outline are smoothed away. Judgement."""
NEIGHBOUR_REACH_M = 0.6
"""How far beyond an edge a roof or a wall still adjoins it, as across a gutter. Judgement."""
LOWEST_PARAPET_M, HIGHEST_PARAPET_M = 0.3, 2.5
"""A wall that rises less above a roof is a kerb, and one that rises more a storey. Judgement."""


@dataclass(frozen=True, eq=False)
class Edge:
    """A straight stretch of the edge of roof number `roof`, which lies to its left.

    `levels` are the roof's at the two `ends`, and `beyond` those of the `neighbour`, if there is one.
    """

    roof: int
    ends: Floats
    levels: Floats
    neighbour: int | None
    beyond: Floats
    parapet: float

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @property
    def heading(self) -> Floats:
        return np.asarray((self.ends[1] - self.ends[0]) / self.length)

    @property
    def outwards(self) -> Floats:
        return -across(self.heading)

    @property
    def step(self) -> float:
        """How far the neighbour lies above; minus infinity if there is none."""
        return -np.inf if self.neighbour is None else float((self.beyond - self.levels).mean())

    @property
    def is_exposed(self) -> bool:
        return self.step < -SAME_LEVEL_M


def roof_edges(roofs: Sequence[Deck], panels: Panels, parapet: float | None) -> list[Edge]:
    """Exposed edges get the `parapet` given, or else that of a modelled wall which rises past them."""
    tree = shapely.STRtree([roof.outline for roof in roofs])
    walls = np.reshape(list(panels.elevations.values()), (-1, 4, 3))
    wall_tree = shapely.STRtree(np.asarray(shapely.linestrings(walls[:, :2, :2])) if len(walls) else [])
    edges = []
    for index, roof in enumerate(roofs):
        outline = shapely.orient_polygons(roof.outline.simplify(NOTCH_M))
        for number, ring in enumerate(shapely.get_rings(outline)):
            for ends, neighbour in _stretches(shapely.get_coordinates(ring), tree, index):
                if neighbour is None and number:
                    continue
                levels = roof.plane.z(ends)
                beyond = levels if neighbour is None else roofs[neighbour].plane.z(ends)
                beside = wall_tree.query(shapely.Point(ends.mean(axis=0)), "dwithin", NEIGHBOUR_REACH_M)
                upstands = walls[beside, 2, 2] - levels.max()
                modelled = upstands[(upstands > LOWEST_PARAPET_M) & (upstands < HIGHEST_PARAPET_M)].max(initial=0.0)
                edges.append(Edge(index, ends, levels, neighbour, beyond, modelled if parapet is None else parapet))
    return edges


def _stretches(ring: Floats, tree: shapely.STRtree, own: int) -> Iterator[tuple[Floats, int | None]]:
    """The sides of a ring, cut wherever the roof beyond them changes."""
    for start, end in pairwise(ring):
        length = np.linalg.norm(end - start)
        if length < ROUND_OFF_M:
            continue
        probe = shapely.LineString(np.array([start, end]) - across(end - start) / length * NEIGHBOUR_REACH_M)
        near = [int(k) for k in np.sort(tree.query(probe, "intersects")) if k != own]
        crossings = shapely.get_coordinates(shapely.intersection(probe, tree.geometries[near]))
        cuts = np.unique((crossings - start) @ (end - start) / length**2)
        cuts = cuts[(np.diff(cuts, prepend=0) * length > NOTCH_M) & ((1 - cuts) * length > NOTCH_M)]
        for low, high in pairwise([0.0, *cuts, 1.0]):
            spot = probe.interpolate((low + high) / 2, normalized=True)
            neighbour = next((k for k in near if tree.geometries[k].intersects(spot)), None)
            yield start + np.outer([low, high], end - start), neighbour


def adjoining(roofs: int, edges: Sequence[Edge], step: float) -> list[list[int]]:
    """Sets of roofs that adjoin with steps of no more than `step`."""
    links = [(edge.roof, edge.neighbour) for edge in edges if edge.neighbour is not None and abs(edge.step) <= step]
    first, second = np.reshape(np.array(links, np.intp), (-1, 2)).T
    part = components(roofs, first, second)
    return [np.flatnonzero(part == k).tolist() for k in np.unique(part)]
