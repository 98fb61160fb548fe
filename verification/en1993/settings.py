"""What the project file says about steel members."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from analysis.model.sheeting import ProfiledSheet
from verification.en1993.annex import Method
from verification.serviceability import ServiceSettings

RestrainedPart: TypeAlias = Literal["top", "bottom", "centre", "both"]


@dataclass(frozen=True)
class GivenRestraint:
    """A lateral restraint: `at` distances along the member, or at a `spacing`, or failing both all along it."""

    holds: RestrainedPart
    at: tuple[float, ...] = ()
    spacing: float | None = None


@dataclass(frozen=True)
class Stiffener:
    """Flats across the web, `at` a distance along the member, standing `width` out from it on one or two `sides`.

    Without a yield strength `f_y` they are of the member's steel. They may stop short of a flange.
    """

    at: float
    width: float
    thickness: float
    sides: int = 2
    f_y: float | None = None
    reaches_top: bool = True
    reaches_bottom: bool = True


@dataclass(frozen=True)
class SteelMemberSettings:
    """Without `found_restraints`, only the member's supports and the given `restraints` restrain it."""

    length_factor: float | None = None
    length_y: float | None = None
    length_z: float | None = None
    restraints: tuple[GivenRestraint, ...] = ()
    found_restraints: bool = True
    sheet: ProfiledSheet | None = None
    stiffeners: tuple[Stiffener, ...] = ()
    rigid_end_post: bool | None = None
    bearing_length: float | None = None
    weld_throat: float | None = None
    net_area: float | None = None
    composite: bool | None = None
    web_cleats: bool | None = None


UNSET = SteelMemberSettings()


@dataclass(frozen=True)
class SteelSettings:
    """`equivalent_columns` takes first-order forces with sway lengths, 5.2.2(8), whatever the analysis was."""

    interaction: Method | None = None
    equivalent_columns: bool = False
    members: Mapping[int, SteelMemberSettings] = field(default_factory=dict)
    service: ServiceSettings = field(default_factory=ServiceSettings)

    def of(self, element: int) -> SteelMemberSettings:
        return self.members.get(element, UNSET)
