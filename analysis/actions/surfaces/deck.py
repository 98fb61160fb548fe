"""Roofs and floors. All their geometry is in plan, in the building's own axes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.settings import Use
from analysis.actions.surfaces.cells import Cells
from analysis.actions.surfaces.planar import Polygons, common
from analysis.actions.surfaces.shares import Shares, pour
from analysis.model.arrays import Floats

FLAT_PITCH = 5.0
"""EN 1991-1-4 7.2.3, in degrees."""
SAME_LEVEL = 0.6
"""Surfaces closer than this, one above the other, are layers of one."""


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
    def stretch(self) -> float:
        """The sloping area over a unit of plan."""
        return float(np.linalg.norm(self.normal))


@dataclass(frozen=True, eq=False)
class Draft:
    """A surface before its load is traced.

    `elements` are the slabs that it is, or the members that carry it. `kind` is set where the file or the project says
    what it is, and a surface with `may_be_floor` false is never taken for a floor. `panel` indexes the building's.
    """

    outline: BaseGeometry
    plane: Plane
    source: Literal["project", "model", "frame"]
    elements: frozenset[int]
    kind: Literal["roof", "floor"] | None = None
    may_be_floor: bool = True
    panel: int | None = None
    span: Floats | None = None
    use: Use = field(default_factory=Use)


@dataclass(frozen=True, eq=False)
class Deck:
    """A plane roof or floor. Its `cells` may reach beyond the outline.

    A `modelled` deck has a weight of its own. A `guessed` one is a roof or a floor on no other word than ours.
    """

    outline: BaseGeometry
    plane: Plane
    cells: Cells
    elements: frozenset[int]
    use: Use
    modelled: bool
    guessed: bool

    @cached_property
    def unit(self) -> Shares:
        """The shares of a unit pressure on its plan."""
        return pour(self.cells, np.array([self.outline], object))

    def evenly(self, pressure: float) -> Shares:
        return self.unit.times(np.array([pressure]))

    def under(self, patches: Polygons, pressures: Floats | None = None) -> Shares:
        """The shares of pressures on those parts of the patches that lie on the deck."""
        return pour(self.cells, common(patches, self.outline), pressures)
