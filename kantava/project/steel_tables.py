"""The project file's keys for steel members."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from kantava.project.merging import MemberTables, merged
from kantava.project.table import LOWER, UPPER, Table
from verification.en1993.annex import Method
from verification.en1993.settings import GivenRestraint, RestrainedPart, SteelMemberSettings, SteelSettings, Stiffener
from verification.serviceability.limits import Criterion, Ratio, ServiceSettings
from verification.sheets.units import MM

Distance = Annotated[float, Field(ge=0, le=200)]
Length = Annotated[float, Field(ge=0.05, le=200)]


class SteelTable(Table):
    """[steel]: choices of method."""

    interaction: Annotated[Method, UPPER] | None = None
    buckling_lengths: Annotated[Literal["auto", "equivalent-column"], LOWER] = "auto"


class ServiceabilityTable(Table):
    """[serviceability]: the criterion, and limits in place of the annex's, each as the n of length / n."""

    criterion: Annotated[Criterion, LOWER] = "span"
    roof: Ratio | None = None
    floor: Ratio | None = None
    cantilever: Ratio | None = None
    purlin: Ratio | None = None
    rail: Ratio | None = None
    sway: Ratio | None = None


class SteelKeys(Table):
    """The top-level tables for steel."""

    steel: SteelTable = SteelTable()
    serviceability: ServiceabilityTable = ServiceabilityTable()


class RestraintTable(Table):
    """A lateral restraint: at places, at a spacing, or with neither all along the member."""

    holds: Annotated[RestrainedPart, LOWER]
    at_m: list[Distance] = Field(default_factory=list)
    spacing_m: Length | None = None

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if self.at_m and self.spacing_m:
            raise ValueError("give either at_m or spacing_m, not both")
        return self


class StiffenerTable(Table):
    """Equal transverse stiffeners. `width_mm` is how far each flat stands out from the web."""

    at_m: list[Distance] = Field(min_length=1)
    width_mm: float = Field(ge=10, le=1000)
    thickness_mm: float = Field(ge=2, le=150)
    sides: Literal[1, 2] = 2


class BucklingKeys(Table):
    """The key of `[[member]]` that steel and concrete share: Lcr over the member's length, about both axes."""

    buckling_length_factor: float | None = Field(None, ge=0.05, le=20)


class SteelMemberKeys(BucklingKeys):
    """The keys of [[member]] for steel."""

    buckling_length_y_m: Length | None = None
    buckling_length_z_m: Length | None = None
    restraints: list[RestraintTable] | None = None
    found_restraints: bool | None = None
    stiffeners: list[StiffenerTable] | None = None
    end_post: Annotated[Literal["rigid", "non-rigid"], LOWER] | None = None
    bearing_length_mm: float | None = Field(None, ge=5, le=3000)
    weld_throat_mm: float | None = Field(None, ge=2, le=50)
    net_area_mm2: float | None = Field(None, ge=10, le=1e6)
    composite: bool | None = None
    deflection_limit: Ratio | None = None
    precamber_mm: float | None = Field(None, ge=0, le=1000)


def steel_settings(keys: SteelKeys, members: MemberTables[SteelMemberKeys]) -> SteelSettings:
    """Merge the tables of each element, the later winning, and convert the units."""
    tables = merged(SteelMemberKeys, members)
    limits = keys.serviceability.model_dump(exclude_none=True, exclude={"criterion"})
    if sway := limits.pop("sway", None):
        limits |= {"sway_low": sway, "sway_tall": sway}
    return SteelSettings(
        interaction=keys.steel.interaction,
        equivalent_columns=keys.steel.buckling_lengths == "equivalent-column",
        members={element: _member(table) for element, table in tables.items()},
        service=ServiceSettings(
            criterion=keys.serviceability.criterion,
            limits=limits,
            ratios={element: table.deflection_limit for element, table in tables.items() if table.deflection_limit},
            precambers={element: table.precamber_mm * MM for element, table in tables.items() if table.precamber_mm},
        ),
    )


def _member(table: SteelMemberKeys) -> SteelMemberSettings:
    stiffeners = ((each, at) for each in table.stiffeners or () for at in each.at_m)
    return SteelMemberSettings(
        length_factor=table.buckling_length_factor,
        length_y=table.buckling_length_y_m,
        length_z=table.buckling_length_z_m,
        restraints=tuple(GivenRestraint(r.holds, tuple(r.at_m), r.spacing_m) for r in table.restraints or ()),
        found_restraints=table.found_restraints is not False,
        stiffeners=tuple(Stiffener(at, s.width_mm * MM, s.thickness_mm * MM, s.sides) for s, at in stiffeners),
        rigid_end_post=None if table.end_post is None else table.end_post == "rigid",
        bearing_length=table.bearing_length_mm and table.bearing_length_mm * MM,
        weld_throat=table.weld_throat_mm and table.weld_throat_mm * MM,
        net_area=table.net_area_mm2 and table.net_area_mm2 * MM**2,
        composite=table.composite,
    )
