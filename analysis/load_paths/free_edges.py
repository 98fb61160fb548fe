"""Slabs with a free edge and no backspan, as a balcony on two brackets has."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.load_paths.carriers import TOUCHING_M
from analysis.load_paths.cells import LONGEST_SPAN_M, Carriers, Cells
from analysis.load_paths.planar import ROUND_OFF_M
from analysis.load_paths.tributary import cells_of
from analysis.model.arrays import Floats

HANGING_SHARE = 0.25
"""By judgement: less than this share of a slab is its rim, which may overhang one carrier with nothing behind it."""


def balanced_cells(outline: BaseGeometry, carriers: Carriers, span: Floats | None) -> Cells:
    """A slab is no cantilever if it can span: a strip along its free edge then goes from one carrier's tip to the next.

    So the carriers at its sides take the moment that it would otherwise put on the one along its root.
    """
    cells = cells_of(outline, carriers, span)
    if span is not None or _hanging(cells) <= HANGING_SHARE * outline.area:
        return cells
    if not len(strips := _edge_strips(outline, carriers)):
        return cells
    spanning = cells_of(outline, Carriers.joined([carriers, strips]))
    return spanning if _hanging(spanning) < _hanging(cells) / 2 else cells


def _hanging(cells: Cells) -> float:
    return float(shapely.area(cells.polygon[cells.pair[:, 0] == cells.pair[:, 1]]).sum())


def _edge_strips(outline: BaseGeometry, carriers: Carriers) -> Carriers:
    """Between the ends of carriers that are neighbours on the hull of them all, with no carrier along it there."""
    start, run = carriers.ends[:, :1], np.diff(carriers.ends, axis=1)
    abreast = ((shapely.get_coordinates(outline) - start) * run).sum(axis=2) / (run**2).sum(axis=2).clip(ROUND_OFF_M)
    share = np.column_stack([abreast.min(axis=1), abreast.max(axis=1)]).clip(0, 1)
    tips, at = (start + share[..., None] * run).reshape(-1, 2), carriers.at[:, :1] + share * np.diff(carriers.at)
    hull, spots = shapely.multipoints(tips).convex_hull, shapely.points(tips)
    if not isinstance(hull, shapely.Polygon):
        return Carriers.joined([])
    outer = np.flatnonzero(shapely.dwithin(hull.exterior, spots, TOUCHING_M))
    outer = outer[np.argsort(shapely.line_locate_point(hull.exterior, spots[outer]), kind="stable")]
    pairs = np.column_stack([outer, np.roll(outer, -1)])
    middles = shapely.points(tips[pairs].mean(axis=1))
    free = ~shapely.dwithin(shapely.multilinestrings(carriers.ends), middles, TOUCHING_M)
    free &= shapely.dwithin(outline, middles, TOUCHING_M)
    pairs = pairs[free & (np.linalg.norm(np.diff(tips[pairs], axis=1)[:, 0], axis=1) <= LONGEST_SPAN_M)]
    return Carriers(tips[pairs], carriers.target.ravel()[pairs], at.ravel()[pairs])
