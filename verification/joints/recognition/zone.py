"""One end of a bar with the parts around it, and the grades that those are given."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, TypeVar

import numpy as np
import shapely
from shapely import Polygon

from analysis.materials import default_material
from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Building, Weld
from analysis.model.frame import Frame
from analysis.model.material import Material
from verification.joints.components.bolts import GRADES, BoltSize
from verification.joints.detail import Plate
from verification.joints.forces import End
from verification.joints.recognition.bodies import MemberPiece, Part, PlateBody
from verification.joints.recognition.contacts import PartContacts
from verification.joints.settings import Grades
from verification.joints.tolerances import SIZE_DECIMALS

Assumed: TypeAlias = Literal["bolt", "anchor", "plate", "concrete", "throat"]

Default = TypeVar("Default")

USUAL_BOLT, USUAL_ANCHOR = "8.8", "4.6"
"""The commonest grade of structural bolts, and the lowest in which anchors are sold."""


class NotCovered(Exception):
    """The parts make no joint of a kind that is covered. The message completes "It is not checked, since ..."."""


def rounded(value: float | np.floating) -> float:
    return round(float(value), SIZE_DECIMALS) + 0.0


def rounded_polygon(points: Floats) -> Polygon:
    return shapely.normalize(Polygon(np.round(points, SIZE_DECIMALS) + 0.0))


@dataclass(frozen=True, eq=False)
class Axes:
    """A joint's own coordinates."""

    origin: Floats
    rows: Floats

    @staticmethod
    def of(origin: Floats, x: Floats, towards_y: Floats) -> "Axes":
        y = towards_y - (towards_y @ x) * x
        y = y / np.linalg.norm(y)
        return Axes(origin, np.array([x, y, np.cross(x, y)]))

    def local(self, points: Floats) -> Floats:
        return np.asarray((points - self.origin) @ self.rows.T)


@dataclass(frozen=True, eq=False)
class JointZone:
    """The `piece` of the bar at `end`, which lies at `point`, and the pieces that it meets, each with its bar.

    `stated` grades replace those of the file and `common` ones fill in for them. `assumed` collects what neither gave.
    """

    building: Building
    frame: Frame
    end: End
    point: Floats
    piece: MemberPiece
    adjoining: dict[MemberPiece, End]
    parts: Sequence[Part]
    contacts: PartContacts
    stated: Grades
    common: Grades
    small_parts: Sequence[int] = ()
    assumed: dict[Assumed, set[int]] = field(default_factory=lambda: defaultdict(set))

    @property
    def plates(self) -> list[PlateBody]:
        return [part for part in self.parts if isinstance(part, PlateBody)]

    @property
    def bolts(self) -> list[Bolt]:
        return [part for part in self.parts if isinstance(part, Bolt)]

    def cap_of(self, piece: MemberPiece) -> PlateBody | None:
        """The plate across the piece's end: of several, the one nearest to it."""
        end = piece.end_near(self.point)[0]
        caps = [plate for plate in self.plates if piece in self.contacts.capped[plate]]
        return min(caps, key=lambda plate: abs((end - plate.origin) @ plate.normal) - plate.thickness / 2, default=None)

    def wall(self, piece: MemberPiece, thickness: float) -> Plate:
        """A web or flange of a member."""
        bar = self.end[0] if piece is self.piece else self.adjoining[piece][0]
        if self.frame.bars[bar].material.kind != "steel":
            raise NotCovered("it joins a member that is not of steel")
        return Plate.of(self.frame.bars[bar].material, rounded(thickness))

    def graded(self, plate: PlateBody) -> Plate:
        modelled = None if plate.element is None else self.building.elements[plate.element].material
        material = self._material("plate", self.stated.plate, modelled, self.common.plate)
        return Plate.of(material, rounded(plate.thickness))

    def concrete(self, element: int | None) -> Material:
        modelled = None if element is None else self.building.elements[element].material
        return self._material("concrete", self.stated.concrete, modelled, self.common.concrete)

    def _material(self, what: Assumed, *choices: Material | None) -> Material:
        default = default_material("steel" if what == "plate" else "concrete")
        known = (choice for choice in choices if choice and choice.kind == default.kind and choice.source != "assumed")
        return next(known, None) or self._assume(what, default)

    def size(self, bolts: Sequence[Bolt], what: Literal["bolt", "anchor"] = "bolt") -> BoltSize:
        """Of the weakest among the bolts."""
        stated, common = (getattr(grades, what) for grades in (self.stated, self.common))
        usual = USUAL_BOLT if what == "bolt" else USUAL_ANCHOR
        sizes = []
        for bolt in bolts:
            grade = stated or (bolt.grade if bolt.grade in GRADES else common) or self._assume(what, usual)
            sizes.append(BoltSize(rounded(bolt.diameter), grade, bolt.hole and rounded(bolt.hole)))
        return min(sizes, key=lambda size: size.fub * size.area)

    @property
    def throat(self) -> float | None:
        """The thinnest of the joint's welds, or None for full strength."""
        modelled = [part.throat for part in self.parts if isinstance(part, Weld) and part.throat]
        return self.stated.throat or min(modelled, default=None) or self.common.throat or self._assume("throat", None)

    def _assume(self, what: Assumed, value: Default) -> Default:
        self.assumed[what].add(self.piece.element)
        return value
