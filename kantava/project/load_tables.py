"""`[site]`, `[loads]` and `[[surface]]`: what the generated loads start from."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.actions import settings
from analysis.actions.settings import KILO, Cladding, LoadSettings, Site, SurfaceRule
from analysis.load_paths.deck import Use
from kantava.project.load_values import TEXT, AreaLoad, CategoryName, Corners, Direction, Fraction, from_kilo
from kantava.project.own_load_tables import ImpactTable, OwnLoadTable, RemovalTable
from kantava.project.table import LOWER, UPPER, Selector, Table

Upstand = Annotated[float, Field(ge=0, le=10)]
Elevation = Annotated[float, Field(ge=-1000, le=9000)]
Concentrated = Annotated[float, Field(ge=0, le=2000)]
Offset = Annotated[float, Field(ge=-2000, le=2000)]


class SiteTable(Table):
    """The weather and the ground."""

    snow_kN_m2: Annotated[float, Field(ge=0, le=30)] | None = None
    wind_m_s: Annotated[float, Field(ge=0, le=100)] | None = None
    terrain: Annotated[settings.Terrain, UPPER, TEXT] | None = None
    exposure: Annotated[settings.Exposure, LOWER] = Site.exposure
    thermal_coefficient: Annotated[float, Field(gt=0, le=1.5)] = Site.thermal_coefficient
    orography_factor: Annotated[float, Field(ge=1, le=2)] = Site.orography_factor
    return_period_years: Annotated[float, Field(ge=2, le=10_000)] = Site.return_period
    peak_pressure_kN_m2: Annotated[float, Field(gt=0, le=10)] | None = None
    ground_level_m: Elevation | None = None

    def setting(self) -> Site:
        return Site(
            snow=from_kilo(self.snow_kN_m2),
            wind=self.wind_m_s,
            terrain=self.terrain,
            exposure=self.exposure,
            thermal_coefficient=self.thermal_coefficient,
            orography_factor=self.orography_factor,
            return_period=self.return_period_years,
            peak_pressure=from_kilo(self.peak_pressure_kN_m2),
            ground=self.ground_level_m,
        )


class LoadsTable(Table):
    """Which loads to generate, and their values for the whole building."""

    generate: tuple[Annotated[settings.Generated, LOWER], ...] | None = None
    from_file: bool = True
    combinations: Annotated[Literal["auto", "all", "thinned"], LOWER] = "auto"
    roof_kN_m2: AreaLoad | None = None
    floor_kN_m2: AreaLoad | None = None
    deck_kN_m2: AreaLoad | None = None
    category: CategoryName | None = None
    imposed_kN_m2: AreaLoad | None = None
    concentrated_kN: Concentrated | None = None
    partitions_kN_m2: AreaLoad | None = None
    reductions: tuple[Annotated[settings.Reduction, LOWER], ...] = ()
    snow_guards: bool | None = None
    envelope: Annotated[settings.EnvelopeKind, LOWER] | None = None
    wind_method: Annotated[settings.WindMethod, LOWER] = Cladding.method
    wind_torsion: bool | None = None
    blockage: Fraction | None = None
    fascia_m: Upstand | None = None
    parapet_m: Upstand | None = None
    roughness: Annotated[settings.Roughness, LOWER] = Cladding.roughness
    structural_factor: Annotated[float, Field(ge=0.5, le=3)] | None = None
    loaded_area_m2: Annotated[float, Field(gt=0, le=10_000)] = Cladding.loaded_area
    lean_mm: tuple[Offset, Offset] = (0.0, 0.0)

    def cladding(self) -> Cladding:
        return Cladding(
            envelope=self.envelope,
            method=self.wind_method,
            torsion=self.wind_torsion,
            blockage=self.blockage,
            fascia=self.fascia_m,
            parapet=self.parapet_m,
            roughness=self.roughness,
            structural_factor=self.structural_factor,
            loaded_area=self.loaded_area_m2,
        )


class SurfaceTable(Table):
    """Adds a roof, a floor or a wall by its corners, or changes those that were found."""

    select: str | None = None
    storey: Annotated[str, TEXT] | None = None
    level_m: Elevation | None = None
    corners_m: Corners | None = None
    kind: Annotated[settings.SurfaceKind, LOWER] | None = None
    remove: bool = False
    span: Direction | None = None
    finishes_kN_m2: AreaLoad | None = None
    category: CategoryName | None = None
    imposed_kN_m2: AreaLoad | None = None
    concentrated_kN: Concentrated | None = None
    partitions_kN_m2: AreaLoad | None = None
    snow_guards: bool | None = None

    @model_validator(mode="after")
    def _adds_or_picks(self) -> Self:
        picks = any(value is not None for value in (self.select, self.storey, self.level_m))
        if picks == bool(self.corners_m):
            raise ValueError("give corners_m to add a surface, or else select, storey or level_m to change one")
        if self.corners_m and self.remove:
            raise ValueError("pick the surface to remove with select, storey or level_m, not with corners_m")
        return self

    def setting(self, place: str, select: Selector) -> SurfaceRule:
        return SurfaceRule(
            place,
            elements=None if self.select is None else select(self.select, place),
            storey=self.storey,
            level=self.level_m,
            corners=self.corners_m or (),
            kind=self.kind,
            remove=self.remove,
            span=self.span,
            use=replace(_use(self, self.finishes_kN_m2), snow_guards=self.snow_guards),
        )


def _use(table: LoadsTable | SurfaceTable, finishes_kN_m2: float | None) -> Use:
    return Use(
        finishes=from_kilo(finishes_kN_m2),
        category=table.category,
        imposed=from_kilo(table.imposed_kN_m2),
        partitions=from_kilo(table.partitions_kN_m2),
        concentrated=from_kilo(table.concentrated_kN),
    )


class LoadKeys(Table):
    """The project file's tables of loads."""

    site: SiteTable = SiteTable()
    loads: LoadsTable = LoadsTable()
    surface: tuple[SurfaceTable, ...] = ()
    load: tuple[OwnLoadTable, ...] = ()
    impact: tuple[ImpactTable, ...] = ()
    removal: tuple[RemovalTable, ...] = ()


def load_settings(keys: LoadKeys, select: Selector) -> LoadSettings:
    """The tables in SI units, with their selections made."""
    loads = keys.loads
    return LoadSettings(
        generate=None if loads.generate is None else frozenset(loads.generate),
        site=keys.site.setting(),
        cladding=loads.cladding(),
        roof=Use(finishes=from_kilo(loads.roof_kN_m2), snow_guards=loads.snow_guards),
        floor=_use(loads, loads.floor_kN_m2),
        deck_weight=from_kilo(loads.deck_kN_m2),
        surfaces=tuple(table.setting(f"[[surface]] {n}", select) for n, table in enumerate(keys.surface, 1)),
        loads=tuple(table.setting(f"[[load]] {n}", select) for n, table in enumerate(keys.load, 1)),
        impacts=tuple(table.setting(f"[[impact]] {n}", select) for n, table in enumerate(keys.impact, 1)),
        removals=tuple(table.setting(f"[[removal]] {n}", select) for n, table in enumerate(keys.removal, 1)),
        lean=(loads.lean_mm[0] / KILO, loads.lean_mm[1] / KILO),
        combinations=loads.combinations,
        from_file=loads.from_file,
        reductions=frozenset(loads.reductions),
    )
