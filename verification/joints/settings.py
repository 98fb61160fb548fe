"""What the project file says about connections."""

from dataclasses import dataclass, field, fields, replace
from typing import Literal, TypeAlias

from analysis.model.material import Material

DrawnKind: TypeAlias = Literal["end-plate", "base-plate", "fin-plate", "welded", "none"]


@dataclass(frozen=True)
class Grades:
    """What an IFC file seldom says. `anchorage` is the design resistance of one anchor's hold in the concrete."""

    bolt: str | None = None
    anchor: str | None = None
    plate: Material | None = None
    concrete: Material | None = None
    throat: float | None = None
    anchorage: float | None = None

    def over(self, other: "Grades") -> "Grades":
        """These, with those of `other` where these are silent."""
        stated = {item.name: getattr(self, item.name) for item in fields(self)}
        return replace(other, **{name: value for name, value in stated.items() if value is not None})


@dataclass(frozen=True)
class Drawing:
    """A joint's dimensions. `rows` run down from the plate's top, which is `above` the member's, or else centred.

    A fin plate's `width` is its reach from the support, and `offset` is that of its first line of bolts.
    """

    kind: DrawnKind
    thickness: float = 0.0
    width: float = 0.0
    depth: float = 0.0
    above: float | None = None
    diameter: float = 0.0
    rows: tuple[float, ...] = ()
    gauge: float = 0.0
    offset: float = 0.0
    embedment: float = 0.0
    haunch: float = 0.0
    stiffener: float = 0.0


@dataclass(frozen=True)
class ConnectionRule:
    """Applies to the joints of `elements` with `to`, or with anything. `place` names it in messages."""

    place: str
    elements: frozenset[int]
    to: frozenset[int] | None = None
    grades: Grades = field(default_factory=Grades)
    drawing: Drawing | None = None


@dataclass(frozen=True)
class JointSettings:
    """`grades` fill in what the files lack; those of a rule replace the files' own.

    `braced` lowers the bound for a rigid joint, and `initial` runs semi-rigid joints with Sj,ini instead of Sj,ini/η.
    """

    grades: Grades = field(default_factory=Grades)
    rules: tuple[ConnectionRule, ...] = ()
    braced: bool = False
    initial: bool = False
