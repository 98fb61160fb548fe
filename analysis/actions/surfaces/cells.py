"""The lines that carry a surface, and the cells that span between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.actions.surfaces.planar import (
    HAIR,
    Polygons,
    boxes,
    common,
    polygons,
    runs,
)
from analysis.model.arrays import Floats, Ints

GROUND = -1
"""The target of a load that the frame never feels."""
LONGEST_SPAN = 20.0
LONGEST_OVERHANG = 4.0
SCRAP = 1.0
"""The side of the squares in which corners that no span reaches join their neighbours."""


@dataclass(frozen=True, eq=False)
class Carriers:
    """Lines in a surface's plane. Both `ends` lie on a `target`, a bar or a wall, `at` a distance along it.

    A line with two different targets is a band of slab from column to column, which loads only its ends.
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
        return cls(
            np.concatenate([np.zeros((0, 2, 2)), *(part.ends for part in parts)]),
            np.concatenate([np.zeros((0, 2), np.intp), *(part.target for part in parts)]),
            np.concatenate([np.zeros((0, 2)), *(part.at for part in parts)]),
        )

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

    @property
    def spans_both_ways(self) -> bool:
        """Whether more than a fifth of the area spans across the rest."""
        areas = shapely.area(self.polygon)
        return bool(abs(areas @ (self.span @ [1, 1j]) ** 2) < 0.6 * areas.sum())

    def extended(self, scraps: Polygons) -> "Cells":
        """With those of the scraps that lie near a cell, each carried like the nearest."""
        if not len(scraps) or not len(self.polygon):
            return self
        pieces = _diced(scraps)
        piece, cell = shapely.STRtree(self.polygon).query_nearest(
            shapely.centroid(pieces), max_distance=LONGEST_OVERHANG / 2, all_matches=False
        )
        return Cells(
            self.carriers,
            np.concatenate([self.polygon, pieces[piece]]),
            np.concatenate([self.span, self.span[cell]]),
            np.concatenate([self.pair, self.pair[cell]]),
        )


def _diced(pieces: Polygons) -> Polygons:
    """Cut into squares from each piece's own corner."""
    bounds = shapely.bounds(pieces)
    counts = np.ceil((bounds[:, 2:] - bounds[:, :2]) / SCRAP - HAIR).clip(1).astype(np.intp)
    piece, square = runs(np.zeros(len(pieces), np.intp), counts.prod(axis=1))
    size = ((bounds[:, 2:] - bounds[:, :2]) / counts)[piece]
    x, y = (bounds[piece, :2] + size * np.column_stack(np.divmod(square, counts[piece, 1]))).T
    squares = boxes(np.array([1.0, 0.0]), x, x + size[:, 0], y, y + size[:, 1])
    return polygons(common(squares, pieces[piece]))[0]
