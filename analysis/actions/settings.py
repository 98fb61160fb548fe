"""What the project says about the loads. None stands for a value left to the annex's screening defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from analysis.load_paths.deck import Use
from analysis.model.sheeting import StatedSheeting

Generated: TypeAlias = Literal["self-weight", "finishes", "imposed", "snow", "wind"]
Reduction: TypeAlias = Literal["area", "storeys"]
Terrain: TypeAlias = Literal["0", "I", "II", "III", "IV"]
Exposure: TypeAlias = Literal["windswept", "normal", "sheltered"]
EnvelopeKind: TypeAlias = Literal["closed", "canopy", "open"]
Roughness: TypeAlias = Literal["smooth", "rough", "very-rough"]
WindMethod: TypeAlias = Literal["pressure", "force-coefficient"]
Level: TypeAlias = Literal["top", "centre", "bottom"]
Position: TypeAlias = Literal["top", "foot"] | float
SurfaceKind: TypeAlias = Literal["roof", "floor", "wall"]
Traffic: TypeAlias = Literal["motorway", "rural", "urban", "cars", "lorries"]
Vector: TypeAlias = tuple[float, float, float]

EVERYTHING: frozenset[Generated] = frozenset(get_args(Generated))
KILO = 1000.0
"""The annex's loads are in kN."""


@dataclass(frozen=True)
class Site:
    """`snow` lies on the ground. `peak_pressure` replaces the wind profile; `ground` is the level it starts from."""

    snow: float | None = None
    wind: float | None = None
    terrain: Terrain | None = None
    exposure: Exposure = "normal"
    thermal_coefficient: float = 1.0
    orography_factor: float = 1.0
    return_period: float = 50.0
    peak_pressure: float | None = None
    ground: float | None = None


@dataclass(frozen=True)
class Cladding:
    """How the building meets the wind. `blockage` and `fascia` belong to a canopy."""

    envelope: EnvelopeKind | None = None
    method: WindMethod = "pressure"
    blockage: float | None = None
    fascia: float | None = None
    parapet: float | None = None
    roughness: Roughness = "very-rough"
    structural_factor: float | None = None
    loaded_area: float = 10.0
    torsion: bool | None = None


@dataclass(frozen=True)
class SurfaceRule:
    """Adds the surface with these `corners`, or changes those that `elements`, `storey` and `level` all pick out."""

    place: str
    elements: frozenset[int] | None = None
    storey: str | None = None
    level: float | None = None
    corners: tuple[Vector, ...] = ()
    kind: SurfaceKind | None = None
    remove: bool = False
    span: tuple[float, float] | None = None
    use: Use = field(default_factory=Use)


@dataclass(frozen=True)
class GivenLoad:
    """One load of the project's own. `place` names its table in messages, and one kind of value is set.

    `stretch` limits a line load to a part of each member, as fractions of its length. `temperature` is a uniform
    change, and by how much more the upper face warms than the lower.
    """

    place: str
    case: str
    action: str
    elements: frozenset[int] = frozenset()
    line: Vector | None = None
    line_end: Vector | None = None
    stretch: tuple[float, float] = (0.0, 1.0)
    force: Vector | None = None
    moment: Vector | None = None
    at: Position = 0.5
    area: Vector | None = None
    corners: tuple[Vector, ...] = ()
    settlement: Vector | None = None
    temperature: tuple[float, float] | None = None
    level: Level = "top"
    twists: bool = False
    """Whether the part across the web acts at the `level` too, and not through the centroid."""
    group: str | None = None


@dataclass(frozen=True)
class Impact:
    """A vehicle that may hit each of `elements`, travelling along the plan `direction` if that is known."""

    place: str
    elements: frozenset[int]
    traffic: Traffic = "urban"
    force: float | None = None
    height: float = 0.5
    direction: tuple[float, float] | None = None


@dataclass(frozen=True)
class Removal:
    """Members that an accident takes away, each in turn or all `together`."""

    place: str
    elements: frozenset[int]
    together: bool = False


@dataclass(frozen=True)
class LoadSettings:
    """`generate` is None where the project does not say: everything, unless the file brings loads of its own.

    `lean` is the surveyed offset of the frame's top from its base, towards x and y. `sheeting` is by element.
    """

    generate: frozenset[Generated] | None = None
    site: Site = Site()
    cladding: Cladding = Cladding()
    roof: Use = field(default_factory=Use)
    floor: Use = field(default_factory=Use)
    deck_weight: float | None = None
    surfaces: tuple[SurfaceRule, ...] = ()
    loads: tuple[GivenLoad, ...] = ()
    impacts: tuple[Impact, ...] = ()
    removals: tuple[Removal, ...] = ()
    lean: tuple[float, float] = (0.0, 0.0)
    combinations: Literal["auto", "all", "thinned"] = "auto"
    from_file: bool = True
    reductions: frozenset[Reduction] = frozenset()
    sheeting: Mapping[int, StatedSheeting] = field(default_factory=dict)


def basis(settings: LoadSettings) -> Literal["assumed", "project"]:
    """Whether the loads are the user's own: the project gives the site or loads, or leaves the weather out."""
    site = settings.site
    no_weather = settings.generate is not None and not settings.generate & {"snow", "wind"}
    has_site = any(value is not None for value in (site.snow, site.wind, site.peak_pressure))
    return "project" if has_site or settings.loads or no_weather else "assumed"
