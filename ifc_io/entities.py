"""Quick and safe access to the entities of a file."""

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

from ifcopenshell import entity_instance
from shapely.errors import ShapelyError

Entity: TypeAlias = Any
"""An IfcOpenShell entity, whose attributes depend on its class."""

GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_STATED = (1, 2)
"""IfcOpenShell's codes for a forward and an inverse attribute."""
MAX_NESTING = 100
"""Of placements, mapped items, composite curves and assemblies."""


class UnreadableError(Exception):
    """One element cannot be read. The message completes the sentence "Its shape cannot be read: ..."."""


class UnsupportedError(UnreadableError):
    """A valid item that only the geometry kernel can read."""


_BAD_VALUES = (AttributeError, IndexError, KeyError, TypeError, ValueError, ArithmeticError)
FAILURES = (UnreadableError, ShapelyError, RuntimeError, StopIteration, *_BAD_VALUES)
"""What reading one element raises where the file leaves out a value, or gives a wrong or degenerate one."""


def cause_of(failure: Exception) -> str:
    return str(failure) if isinstance(failure, UnreadableError) else "its geometry is incomplete or degenerate"


def attributes(entity: Entity) -> list[Any]:
    """All the attributes in the schema's order, which is several times quicker than asking for them by name."""
    return [entity.get_argument(index) for index in range(len(entity))]


def entities_in(value: object) -> list[Entity]:
    """The entities that an attribute holds, whether one or several, and nothing that is wrongly in their place."""
    values = value if isinstance(value, tuple) else (value,)
    return [item for item in values if isinstance(item, entity_instance) and item.id()]


def text_of(value: object) -> str:
    return value if isinstance(value, str) else ""


def texts_in(values: Iterable[object]) -> list[str]:
    return [value for value in values if isinstance(value, str)]


def optional(entity: Entity, name: str) -> Any:
    """An attribute that only some classes or schemas have, or None."""
    return getattr(entity, name) if entity.get_attribute_category(name) in _STATED else None


def instances(model: Any, ifc_class: str) -> list[Entity]:
    """The entities of a class in the order of their ids; none if the schema lacks the class."""
    try:
        return sorted(model.by_type(ifc_class), key=lambda entity: entity.id())
    except RuntimeError:
        return []


def check_nesting(depth: int, what: str) -> None:
    if depth > MAX_NESTING:
        raise UnreadableError(f"its {what} is cyclic, or nested more than {MAX_NESTING} deep")
