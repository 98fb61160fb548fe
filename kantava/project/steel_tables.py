"""The project file's keys for steel members."""

from pydantic import Field

from kantava.project.table import Table


class BucklingKeys(Table):
    """The key of `[[member]]` that steel and concrete share: Lcr over the member's length, about both axes."""

    buckling_length_factor: float | None = Field(None, ge=0.05, le=20)
