"""`[[load]]`, `[[impact]]` and `[[removal]]`: loads that the project gives itself."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analysis.actions.settings import KILO, GivenLoad, Impact, Level, Removal, Traffic
from analysis.load_paths.deck import Category
from kantava.project.load_values import TEXT, Corners, Direction, Fraction, from_kilo, vector_times
from kantava.project.table import LOWER, Selecting, Selector, Table

Intensity = Annotated[float, Field(ge=-5000, le=5000)]
Force = Annotated[float, Field(ge=-100_000, le=100_000)]
Pressure = Annotated[float, Field(ge=-200, le=200)]
Movement = Annotated[float, Field(ge=-1000, le=1000)]
Warming = Annotated[float, Field(ge=-200, le=200)]
OtherAction = Literal["permanent", "snow", "wind", "temperature", "accidental", "design"]
LONGEST_CATEGORY = 2
"""Characters, as in C5. A longer word names another action."""


def _spelling(action: Any) -> Any:
    if not isinstance(action, str):
        return action
    word = action.strip()
    return word.upper() if len(word) <= LONGEST_CATEGORY else word.lower()


def _place(at: Any) -> Any:
    """Refuses in one sentence what the two halves of the union would refuse in two."""
    is_fraction = isinstance(at, int | float) and not isinstance(at, bool) and 0 <= at <= 1
    if not is_fraction and at not in ("top", "foot"):
        raise ValueError('write "top", "foot" or a fraction of the length from 0 to 1')
    return at


class OwnLoadTable(Table):
    """One load. Tables with the same `case` add up."""

    case: Annotated[str, TEXT, Field(min_length=1)] | None = None
    action: Annotated[Literal[OtherAction, Category], BeforeValidator(_spelling)]
    select: str | None = None
    group: str | None = None
    line_kN_m: tuple[Intensity, Intensity, Intensity] | None = None
    line_end_kN_m: tuple[Intensity, Intensity, Intensity] | None = None
    between: tuple[Fraction, Fraction] | None = None
    force_kN: tuple[Force, Force, Force] | None = None
    moment_kNm: tuple[Force, Force, Force] | None = None
    at: Annotated[Literal["top", "foot"] | float, BeforeValidator(_place), LOWER] | None = None
    area_kN_m2: tuple[Pressure, Pressure, Pressure] | None = None
    corners_m: Corners | None = None
    settlement_mm: tuple[Movement, Movement, Movement] | None = None
    temperature_K: Warming | None = None
    temperature_difference_K: Warming | None = None
    level: Annotated[Level, LOWER] = "top"

    @model_validator(mode="after")
    def _is_one_load(self) -> Self:
        point = self.force_kN or self.moment_kNm
        kinds: tuple[object, ...] = (self.line_kN_m, point, self.area_kN_m2, self.settlement_mm, self._temperature)
        faults = {
            "give one of line_kN_m, force_kN (or moment_kNm), area_kN_m2, settlement_mm and temperature_K": (
                kinds.count(None) != len(kinds) - 1
            ),
            'a point load needs its place: add at = "top", "foot" or a fraction': point and self.at is None,
            "at belongs to force_kN and moment_kNm; limit a line load with between": not point and self.at is not None,
            "between and line_end_kN_m belong to line_kN_m": (self.between or self.line_end_kN_m) and not kinds[0],
            "between needs the smaller fraction first": self.between and self.between[0] >= self.between[1],
            "corners_m belongs to area_kN_m2": self.corners_m and not self.area_kN_m2,
            "give select, or corners_m for an area load, and not both": (self.select is None) == (not self.corners_m),
            "permanent cases always act, so they cannot have a group": self.group and self.action == "permanent",
        }
        for cure, found in faults.items():
            if found:
                raise ValueError(cure)
        return self

    @property
    def _temperature(self) -> tuple[float, float] | None:
        if self.temperature_K is None and self.temperature_difference_K is None:
            return None
        return self.temperature_K or 0.0, self.temperature_difference_K or 0.0

    def setting(self, place: str, select: Selector) -> GivenLoad:
        return GivenLoad(
            place,
            case=self.case or self.action,
            action=self.action[0] if len(self.action) <= LONGEST_CATEGORY else self.action,
            elements=frozenset() if self.select is None else select(self.select, place),
            line=vector_times(self.line_kN_m, KILO),
            line_end=vector_times(self.line_end_kN_m, KILO),
            stretch=self.between or (0.0, 1.0),
            force=vector_times(self.force_kN, KILO),
            moment=vector_times(self.moment_kNm, KILO),
            at=GivenLoad.at if self.at is None else self.at,
            area=vector_times(self.area_kN_m2, KILO),
            corners=self.corners_m or (),
            settlement=vector_times(self.settlement_mm, 1 / KILO),
            temperature=self._temperature,
            level=self.level,
            twists="level" in self.model_fields_set,
            group=self.group,
        )


class ImpactTable(Selecting):
    """A vehicle that may hit each selected member."""

    traffic: Annotated[Traffic, LOWER] = Impact.traffic
    force_kN: Annotated[float, Field(gt=0, le=10_000)] | None = None
    height_m: Annotated[float, Field(gt=0, le=10)] = Impact.height
    direction: Direction | None = None

    def setting(self, place: str, select: Selector) -> Impact:
        elements = select(self.select, place)
        return Impact(place, elements, self.traffic, from_kilo(self.force_kN), self.height_m, self.direction)


class RemovalTable(Selecting):
    """Members that an accident takes away, each in turn or all together."""

    together: bool = False

    def setting(self, place: str, select: Selector) -> Removal:
        return Removal(place, select(self.select, place), self.together)
