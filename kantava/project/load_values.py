"""Kinds of value that the tables of loads share."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from analysis.actions.settings import KILO, Vector
from analysis.load_paths.deck import Category
from kantava.project.table import UPPER


def _not_zero(direction: tuple[float, float]) -> tuple[float, float]:
    if not any(direction):
        raise ValueError("a direction cannot be [0, 0]; [1, 0] is along x")
    return direction


TEXT = BeforeValidator(lambda value: str(value) if type(value) is int else value)
"""Lets a name that is a whole number stand without quotes."""

AreaLoad = Annotated[float, Field(ge=0, le=100)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Direction = Annotated[tuple[float, float], AfterValidator(_not_zero)]
Corners = Annotated[tuple[Vector, ...], Field(min_length=3)]
CategoryName = Annotated[Category, UPPER]


def from_kilo(value: float | None) -> float | None:
    return None if value is None else value * KILO


def vector_times(vector: Vector | None, factor: float) -> Vector | None:
    return None if vector is None else (vector[0] * factor, vector[1] * factor, vector[2] * factor)
