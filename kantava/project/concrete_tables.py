"""The project file's keys for concrete members and pads."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from kantava.project.merging import MemberTables, merged
from kantava.project.steel_tables import BucklingKeys
from kantava.project.table import LOWER, UPPER, Table
from verification.en1992.settings import (
    Arrangement,
    Cement,
    ConcreteMemberSettings,
    ConcreteSettings,
    LinkGroup,
    Method,
    PadSettings,
    RebarGroup,
)
from verification.sheets.units import KN, MM, MPA

AxisDistance = Annotated[float, Field(ge=10, le=300)]
StiffnessFactor = Annotated[float, Field(ge=0.05, le=1)]


class ConcreteTable(Table):
    """[concrete]: the method for slender columns, and what applies to all members."""

    method: Annotated[Method, LOWER] = "nominal-curvature"
    first_order_moment: Annotated[Literal["m0e", "m02"], LOWER] = "m0e"
    slenderness_limit: Annotated[Literal["default", "computed"], LOWER] = "default"
    steel_strength_MPa: float | None = Field(default=None, ge=200, le=700)
    axis_distance_mm: AxisDistance = 50
    humidity_percent: float = Field(default=50, ge=20, le=100)
    loading_age_days: float = Field(default=28, ge=1, le=10_000)
    cement: Annotated[Cement, UPPER] = "N"
    stiffness_factor: StiffnessFactor | None = None


class PadsTable(Table):
    """[pads]: the ground. `loads` are those for which the allowable pressure is given."""

    allowable_kN_m2: float | None = Field(default=None, ge=20, le=15_000)
    loads: Annotated[Literal["characteristic", "design"], LOWER] = "characteristic"
    friction: float | None = Field(default=None, ge=0.05, le=1.5)
    overburden_kN_m2: float = Field(default=0, ge=0, le=200)


class ConcreteKeys(Table):
    """The top-level tables for concrete."""

    concrete: ConcreteTable = ConcreteTable()
    pads: PadsTable = PadsTable()


class LayerTable(Table):
    """One layer of equal rebars."""

    count: int = Field(ge=1, le=200)
    diameter_mm: float = Field(ge=4, le=60)
    axis_distance_mm: AxisDistance | None = None

    @model_validator(mode="after")
    def _covered(self) -> Self:
        if self.axis_distance_mm and self.axis_distance_mm <= self.diameter_mm / 2:
            raise ValueError("axis_distance_mm runs from the face to the rebars' axes, so it must exceed their radius")
        return self


class RebarsTable(LayerTable):
    """Equal rebars, half of them at each end of the depth or of the width, or all of them round the perimeter."""

    layout: Annotated[Arrangement, LOWER] = "two-faces"

    @model_validator(mode="after")
    def _divisible(self) -> Self:
        if self.layout != "perimeter" and self.count % 2:
            raise ValueError('two faces need an even count; use layout = "perimeter", or top_bars and bottom_bars')
        return self


class LinksTable(Table):
    """Equal links along the whole member."""

    diameter_mm: float = Field(ge=4, le=32)
    spacing_mm: float = Field(ge=30, le=2000)
    legs: int = Field(default=2, ge=1, le=20)


class ConcreteMemberKeys(BucklingKeys):
    """The keys of [[member]] for concrete."""

    creep_ratio: float | None = Field(default=None, ge=0, le=8)
    stiffness_factor: StiffnessFactor | None = None
    bars: RebarsTable | None = None
    top_bars: LayerTable | None = None
    bottom_bars: LayerTable | None = None
    links: LinksTable | None = None
    torsion: Annotated[Literal["equilibrium", "compatibility"], LOWER] | None = None
    brittle_partitions: bool | None = None


def concrete_settings(keys: ConcreteKeys, members: MemberTables[ConcreteMemberKeys]) -> ConcreteSettings:
    """Merge the tables of each element, the later winning, and convert the units."""
    table, pads = keys.concrete, keys.pads
    return ConcreteSettings(
        method=table.method,
        larger_end_moment=table.first_order_moment == "m02",
        computed_limit=table.slenderness_limit == "computed",
        steel_strength=table.steel_strength_MPa and table.steel_strength_MPa * MPA,
        axis_distance=table.axis_distance_mm * MM,
        humidity=table.humidity_percent / 100,
        loading_age_days=table.loading_age_days,
        cement=table.cement,
        stiffness_factor=table.stiffness_factor,
        members={element: _member(found) for element, found in merged(ConcreteMemberKeys, members).items()},
        pads=PadSettings(
            allowable_pressure=pads.allowable_kN_m2 and pads.allowable_kN_m2 * KN,
            under_design_loads=pads.loads == "design",
            friction=pads.friction,
            overburden=pads.overburden_kN_m2 * KN,
        ),
    )


def _member(table: ConcreteMemberKeys) -> ConcreteMemberSettings:
    links = table.links
    return ConcreteMemberSettings(
        buckling_length_factor=table.buckling_length_factor,
        creep_ratio=table.creep_ratio,
        stiffness_factor=table.stiffness_factor,
        rebars=_group(table.bars),
        top_rebars=_group(table.top_bars),
        bottom_rebars=_group(table.bottom_bars),
        links=LinkGroup(links.diameter_mm * MM, links.spacing_mm * MM, links.legs) if links else None,
        compatibility_torsion=table.torsion == "compatibility",
        brittle_partitions=table.brittle_partitions,
    )


def _group(table: LayerTable | None) -> RebarGroup | None:
    if table is None:
        return None
    arrangement = table.layout if isinstance(table, RebarsTable) else "two-faces"
    axis_distance = table.axis_distance_mm and table.axis_distance_mm * MM
    return RebarGroup(table.count, table.diameter_mm * MM, axis_distance, arrangement)
