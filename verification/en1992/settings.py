"""What the project file decides about concrete."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Method: TypeAlias = Literal["nominal-stiffness", "nominal-curvature", "general", "rakmk-b4"]
Arrangement: TypeAlias = Literal["two-faces", "two-sides", "perimeter"]
Cement: TypeAlias = Literal["S", "N", "R"]


@dataclass(frozen=True)
class RebarGroup:
    """Equal rebars along the whole member. Without an axis distance the project's own applies."""

    count: int
    diameter: float
    axis_distance: float | None = None
    arrangement: Arrangement = "two-faces"


@dataclass(frozen=True)
class LinkGroup:
    """Equal links along the whole member, with `legs` legs in each direction."""

    diameter: float
    spacing: float
    legs: int = 2


@dataclass(frozen=True)
class ConcreteMemberSettings:
    """What is stated for one element; None leaves it to the model. Top and bottom rebars add to `rebars`."""

    buckling_length_factor: float | None = None
    creep_ratio: float | None = None
    stiffness_factor: float | None = None
    rebars: RebarGroup | None = None
    top_rebars: RebarGroup | None = None
    bottom_rebars: RebarGroup | None = None
    links: LinkGroup | None = None
    compatibility_torsion: bool = False
    brittle_partitions: bool | None = None


@dataclass(frozen=True)
class PadSettings:
    """The ground under the pads. `overburden` is the pressure of the fill and floor on top of them."""

    allowable_pressure: float | None = None
    under_design_loads: bool = False
    friction: float | None = None
    overburden: float = 0.0


@dataclass(frozen=True)
class ConcreteSettings:
    """`larger_end_moment` puts M02 in place of M0e; `computed_limit` works out A, B and C of (5.13N)."""

    method: Method = "nominal-curvature"
    larger_end_moment: bool = False
    computed_limit: bool = False
    steel_strength: float | None = None
    axis_distance: float = 0.05
    humidity: float = 0.5
    loading_age_days: float = 28.0
    cement: Cement = "N"
    stiffness_factor: float | None = None
    members: Mapping[int, ConcreteMemberSettings] = field(default_factory=dict)
    pads: PadSettings = PadSettings()

    def of(self, element: int) -> ConcreteMemberSettings:
        """What is stated for this element."""
        return self.members.get(element, _NOTHING_STATED)


_NOTHING_STATED = ConcreteMemberSettings()
