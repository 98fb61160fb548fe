"""The products with their readings, and which of them lie near each other."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import shapely

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from analysis.model.building import Member
from ifc_io.elements.reading import Reading
from ifc_io.products import Product

Revisions: TypeAlias = Iterator[tuple[int, Reading]]
"""New readings, each with its product's index."""
_RAKE_DEG = 18.2
"""A pile or a column may be raked by about 1 in 3."""


class Scene:
    def __init__(self, products: Sequence[Product], readings: Sequence[Reading]) -> None:
        self.products = products
        self.readings = list(readings)

    def members(self, kind: str | None = None) -> Iterator[Member]:
        return (r.member for r in self.readings if r.member and kind in (None, r.member.material.kind))

    def vertices(self, index: int) -> Floats:
        mesh = self.products[index].mesh
        return np.full((1, 3), np.nan) if mesh is None else mesh.vertices

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of each product's box; not a number where it has no body."""
        every = [self.vertices(index) for index in range(len(self.products))]
        starts, points = np.cumsum([0, *map(len, every[:-1])]), np.concatenate(every)
        return np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)

    @cached_property
    def _plans(self) -> shapely.STRtree:
        (left, front), (right, back) = self.bounds[:, :, :2].transpose(1, 2, 0)
        return shapely.STRtree(np.asarray(shapely.box(left, front, right, back)))

    def within(self, low: Floats, high: Floats) -> list[int]:
        """The products whose boxes meet this one, in order."""
        found = np.sort(self._plans.query(shapely.box(*low[:2], *high[:2])))
        return list(found[(self.bounds[found, 0, 2] <= high[2]) & (self.bounds[found, 1, 2] >= low[2])].tolist())

    def near(self, index: int, reach: float) -> list[int]:
        low, high = self.bounds[index]
        return [other for other in self.within(low - reach, high + reach) if other != index]

    def is_of(self, index: int, kind: str) -> bool:
        material = self.readings[index].material
        return material is not None and material.kind == kind


def is_vertical(member: Member) -> bool:
    return len(member.segments) == 1 and bool(member.segments[0].axes[0, 2] > cos_deg(_RAKE_DEG))
