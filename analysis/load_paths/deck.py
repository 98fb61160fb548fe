"""Roofs and floors. All their geometry is in plan, in the building's own axes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.load_paths.cells import Cells
from analysis.load_paths.planar import Polygons, common
from analysis.load_paths.shares import Shares, traced
from analysis.model.arrays import Floats
from analysis.model.building import Access

Category: TypeAlias = Literal["A", "B", "C", "C1", "C2", "C3", "C4", "C5", "D", "D1", "D2", "E", "E1", "F", "G", "H"]

FLAT_PITCH_DEG = 5.0
"""A roof that slopes less is flat, EN 1991-1-4 7.2.3(1)."""
LEVEL_DEG = 0.573
"""A beam or a roof that falls less than this, 1 in 100, is level: no roof drains at less. Judgement."""
SAME_LEVEL_M = 0.6
"""Surfaces closer than this, one above the other, are layers of one. Judgement."""


def gradient_of(pitch: float) -> float:
    return float(np.tan(np.radians(pitch)))


@dataclass(frozen=True)
class Use:
    """What lies on a roof or a floor."""

    finishes: float | None = None
    category: Category | None = None
    imposed: float | None = None
    snow_guards: bool | None = None
    partitions: float | None = None
    concentrated: float | None = None


@dataclass(frozen=True, eq=False)
class Plane:
    """z = `level` + `gradient` · (x, y)."""

    level: float
    gradient: Floats

    @classmethod
    def through(cls, point: Floats, normal: Floats) -> "Plane":
        gradient = -normal[:2] / normal[2]
        return cls(float(point[2] - gradient @ point[:2]), gradient)

    def z(self, points: Floats) -> Floats:
        return np.asarray(self.level + points[..., :2] @ self.gradient)

    def levels(self, geometry: BaseGeometry) -> Floats:
        """At the vertices."""
        return self.z(shapely.get_coordinates(geometry))

    @property
    def pitch(self) -> float:
        """In degrees, as the code's tables have it."""
        return float(np.degrees(np.arctan(np.linalg.norm(self.gradient))))

    @property
    def normal(self) -> Floats:
        """Upwards, and as long as the sloping area over a unit of plan."""
        return np.array([*-self.gradient, 1.0])

    @property
    def slope_factor(self) -> float:
        """The sloping area over a unit of plan."""
        return float(np.linalg.norm(self.normal))


@dataclass(frozen=True, eq=False)
class Surface:
    """A plane roof or floor, before its load is traced.

    `elements` are the slabs that it is, or the members that carry it. `kind` is set where the file or the project says
    what it is, and a surface with `may_be_floor` false is never taken for a floor. `panel` indexes the building's.
    One with `access` has the imposed load of a floor even where nothing covers it.
    """

    outline: BaseGeometry
    plane: Plane
    source: Literal["project", "model", "frame"]
    elements: frozenset[int]
    kind: Literal["roof", "floor"] | None = None
    may_be_floor: bool = True
    panel: int | None = None
    span: Floats | None = None
    use: Use = Use()
    access: Access | None = None

    @property
    def levels(self) -> Floats:
        return self.plane.levels(self.outline)

    @property
    def modelled(self) -> bool:
        """Whether it is made of slabs, and so has a weight of its own."""
        return self.panel is not None


@dataclass(frozen=True, eq=False, kw_only=True)
class Deck(Surface):
    """With its `cells`, which may reach beyond the outline. An `assumed` one is a roof or a floor by assumption."""

    cells: Cells
    assumed: bool

    @cached_property
    def unit(self) -> Shares:
        """The shares of a unit pressure on its plan."""
        return traced(self.cells, self.outline, self.plane.z)

    def evenly(self, pressure: float) -> Shares:
        return self.unit.times(np.array([pressure]))

    def under(self, patches: Polygons | BaseGeometry, pressures: Floats | None = None) -> Shares:
        """The shares of pressures on those parts of the patches that lie on the deck."""
        return traced(self.cells, common(patches, self.outline), self.plane.z, pressures)
