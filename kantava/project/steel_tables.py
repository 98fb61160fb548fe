"""The project file's keys for steel members."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.model.sheeting import ProfiledSheet, StatedSheeting
from kantava.project.load_values import from_kilo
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


class SheetTable(Table):
    """A trapezoidal sheet, by its dimensions or by its stiffness."""

    thickness_mm: float | None = Field(None, ge=0.3, le=3)
    depth_mm: float | None = Field(None, ge=10, le=300)
    fixed_every: Literal[1, 2] = 1
    screws_per_m: float | None = Field(None, ge=0.5, le=20)
    spacing_m: Length | None = None
    roof_width_m: Length | None = None
    shear_stiffness_kN: float | None = Field(None, ge=1, le=1e7)
    rotational_stiffness_kNm_m: float | None = Field(None, ge=0, le=1000)

    @model_validator(mode="after")
    def _has_a_stiffness(self) -> Self:
        has_size = self.thickness_mm and self.depth_mm
        if not has_size and not self.shear_stiffness_kN:
            raise ValueError("give thickness_mm and depth_mm, or else shear_stiffness_kN")
        if self.screws_per_m and (not has_size or self.rotational_stiffness_kNm_m is not None):
            raise ValueError("give screws_per_m with thickness_mm and depth_mm, or else rotational_stiffness_kNm_m")
        return self

    def setting(self) -> ProfiledSheet:
        return ProfiledSheet(
            thickness=self.thickness_mm and self.thickness_mm * MM,
            depth=self.depth_mm and self.depth_mm * MM,
            every=self.fixed_every,
            screws_per_m=self.screws_per_m,
            spacing=self.spacing_m,
            roof_width=self.roof_width_m,
            shear_stiffness=from_kilo(self.shear_stiffness_kN),
            rotational_stiffness=from_kilo(self.rotational_stiffness_kNm_m),
        )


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
    sheeting: bool | None = None
    sheet: SheetTable | None = None
    stiffeners: list[StiffenerTable] | None = None
    end_post: Annotated[Literal["rigid", "non-rigid"], LOWER] | None = None
    bearing_length_mm: float | None = Field(None, ge=5, le=3000)
    weld_throat_mm: float | None = Field(None, ge=2, le=50)
    net_area_mm2: float | None = Field(None, ge=10, le=1e6)
    composite: bool | None = None
    web_cleats: bool | None = None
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


def stated_sheeting(members: MemberTables[SteelMemberKeys]) -> dict[int, StatedSheeting]:
    """By element. Sheeting is among the restraints that are found, unless the project states it."""
    stated = {}
    for element, table in merged(SteelMemberKeys, members).items():
        holds = False if table.sheeting is None and table.found_restraints is False else table.sheeting
        if holds is not None or table.sheet:
            stated[element] = StatedSheeting(holds, table.sheet.setting() if table.sheet else None)
    return stated


def _member(table: SteelMemberKeys) -> SteelMemberSettings:
    stiffeners = ((each, at) for each in table.stiffeners or () for at in each.at_m)
    return SteelMemberSettings(
        length_factor=table.buckling_length_factor,
        length_y=table.buckling_length_y_m,
        length_z=table.buckling_length_z_m,
        restraints=tuple(GivenRestraint(r.holds, tuple(r.at_m), r.spacing_m) for r in table.restraints or ()),
        found_restraints=table.found_restraints is not False,
        sheet=table.sheet.setting() if table.sheet else None,
        stiffeners=tuple(Stiffener(at, s.width_mm * MM, s.thickness_mm * MM, s.sides) for s, at in stiffeners),
        rigid_end_post=None if table.end_post is None else table.end_post == "rigid",
        bearing_length=table.bearing_length_mm and table.bearing_length_mm * MM,
        weld_throat=table.weld_throat_mm and table.weld_throat_mm * MM,
        net_area=table.net_area_mm2 and table.net_area_mm2 * MM**2,
        composite=table.composite,
        web_cleats=table.web_cleats,
    )
