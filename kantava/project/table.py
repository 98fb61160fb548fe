"""What every table of the project file shares."""

from typing import Any, Protocol

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidatorFunctionWrapHandler, field_validator


class Table(BaseModel):
    """A table with no unknown keys. Give each number bounds that catch a unit wrong by a factor of 1000."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="wrap")
    @classmethod
    def _true_is_no_number(cls, value: Any, read: ValidatorFunctionWrapHandler) -> Any:
        result = read(value)
        if isinstance(value, bool) and not isinstance(result, bool):
            raise ValueError("write a number, not true or false")
        return result


class Selecting(Table):
    """A table that applies to the elements that `select` matches."""

    select: str


class Selector(Protocol):
    """Finds the elements that a query matches, or raises an InputError that names `place`, as in "[[load]] 2"."""

    def __call__(self, query: str, place: str) -> frozenset[int]: ...


LOWER = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
"""Annotate a keyword with this or `UPPER`, and users may write it in any case."""
UPPER = BeforeValidator(lambda value: value.strip().upper() if isinstance(value, str) else value)
