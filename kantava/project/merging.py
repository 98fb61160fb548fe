"""Where several `[[member]]` tables select one element."""

from collections.abc import Sequence
from typing import Any, TypeVar

from kantava.project.table import Table

Keys = TypeVar("Keys", bound=Table)
MemberTables = Sequence[tuple[frozenset[int], Keys]]
"""Each table, after the elements that it selects."""


def merged(kind: type[Keys], tables: MemberTables[Keys]) -> dict[int, Keys]:
    """The keys of `kind` for each element that any table gives one to. The later table wins."""
    given: dict[int, dict[str, Any]] = {}
    for elements, table in tables:
        values = {name: value for name in kind.model_fields if (value := getattr(table, name)) is not None}
        for element in elements if values else ():
            given.setdefault(element, {}).update(values)
    return {element: kind(**values) for element, values in given.items()}
