"""The lines that carry a surface, and the cells that span between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.load_paths.bars import concatenated
from analysis.load_paths.planar import ROUND_OFF_SHARE, Polygons, boxes, common, polygons
from analysis.model.arrays import Floats, Ints
from analysis.solver.sparse import indexed_ranges

GROUND, LOST = -1, -2
"""The targets of a load that goes to the ground without the frame, and of one that finds no carrier."""
LONGEST_SPAN_M, LONGEST_OVERHANG_M = 20.0, 4.0
"""No slab or sheeting reaches further; a load beyond is reported as not carried. Judgement."""
REMNANT_SIZE_M = 1.0
"""The side of the squares in which corners that no span reaches join their neighbours. Judgement."""
CROSS_SPAN_SHARE = 0.2
"""A surface is listed as two-way if more than this much of it spans across the rest. Judgement."""


@dataclass(frozen=True, eq=False)
class Carriers:
    """Lines in a surface's plane. Both `ends` lie on a `target`, a bar or a wall, `at` a distance along it.

    A line with two different targets is a column strip of a flat slab, which loads only its ends.
    """

    ends: Floats
    target: Ints
    at: Floats

    @classmethod
    def along(cls, ends: Floats, target: Ints, at: Floats) -> "Carriers":
        """Lines that each follow one target."""
        return cls(ends, np.column_stack([target, target]), at)

    @classmethod
    def joined(cls, parts: Sequence["Carriers"]) -> "Carriers":
        return concatenated([cls(np.zeros((0, 2, 2)), np.zeros((0, 2), np.intp), np.zeros((0, 2))), *parts])

    def __len__(self) -> int:
        return len(self.ends)


@dataclass(frozen=True, eq=False)
class Cells:
    """Each polygon spans along `span` between its `pair` of carriers, or overhangs the first of them."""

    carriers: Carriers
    polygon: Polygons
    span: Floats
    pair: Ints

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        offsets = np.cumsum([0, *(len(part.carriers) for part in parts)])
        return cls(
            Carriers.joined([part.carriers for part in parts]),
            np.concatenate([np.zeros(0, object), *(part.polygon for part in parts)]),
            np.concatenate([np.zeros((0, 2)), *(part.span for part in parts)]),
            np.concatenate([np.zeros((0, 2), np.intp), *(p.pair + k for p, k in zip(parts, offsets, strict=False))]),
        )

    @classmethod
    def on_the_ground(cls, outline: BaseGeometry) -> "Cells":
        left, bottom, right, _ = outline.bounds
        soil = Carriers.along(np.array([[[left, bottom], [right, bottom]]]), np.array([GROUND]), np.array([[0.0, 1.0]]))
        parts = polygons(outline)[0]
        return cls(soil, parts, np.tile([0.0, 1.0], (len(parts), 1)), np.zeros((len(parts), 2), np.intp))

    @property
    def spans_both_ways(self) -> bool:
        areas = shapely.area(self.polygon)
        return bool(abs(areas @ (self.span @ [1, 1j]) ** 2) < (1 - 2 * CROSS_SPAN_SHARE) * areas.sum())

    def extended(self, remnants: Polygons) -> "Cells":
        """With those of the remnants that lie near a cell, each carried like the nearest."""
        if not len(remnants) or not len(self.polygon):
            return self
        pieces = _in_squares(remnants)
        tree, centres = shapely.STRtree(self.polygon), shapely.centroid(pieces)
        piece, cell = tree.query_nearest(centres, max_distance=LONGEST_OVERHANG_M / 2, all_matches=False)
        like = np.r_[np.arange(len(self.polygon)), cell]
        return Cells(self.carriers, np.concatenate([self.polygon, pieces[piece]]), self.span[like], self.pair[like])


def _in_squares(pieces: Polygons) -> Polygons:
    """Cut into squares from each piece's own corner."""
    bounds = shapely.bounds(pieces)
    counts = np.ceil((bounds[:, 2:] - bounds[:, :2]) / REMNANT_SIZE_M - ROUND_OFF_SHARE).clip(1).astype(np.intp)
    piece, square = indexed_ranges(np.zeros(len(pieces), np.intp), counts.prod(axis=1))
    size = ((bounds[:, 2:] - bounds[:, :2]) / counts)[piece]
    x, y = (bounds[piece, :2] + size * np.column_stack(np.divmod(square, counts[piece, 1]))).T
    squares = boxes(np.array([1.0, 0.0]), x, x + size[:, 0], y, y + size[:, 1])
    return polygons(common(squares, pieces[piece]))[0]
