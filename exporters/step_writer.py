"""Writes IFC instances as STEP text, which is many times quicker than building them entity by entity."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from analysis.model.arrays import Floats
from exporters import step_text
from exporters.identifiers import stable_uuid
from exporters.wording import printable

LABEL_CHARS = 255
"""The most that an IfcLabel holds."""


class Token(str):
    """Text that is written as it stands: a reference, an enumeration or a typed value."""


Value: TypeAlias = "str | float | Floats | Sequence[Value] | None"


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(measure: str, value: Value) -> Token:
    return Token(f"{measure.upper()}({literal(value)})")


def label(text: str) -> Token:
    return typed("IfcLabel", text[:LABEL_CHARS])


def literal(value: Value) -> str:
    if isinstance(value, Token):
        return value
    if value is None:
        return "$"
    if isinstance(value, str):
        return step_text.string(printable(value))
    if isinstance(value, int):
        return (".T." if value else ".F.") if isinstance(value, bool) else str(value)
    if isinstance(value, float):
        return step_text.real(value + 0.0)
    return f"({','.join(map(literal, value.tolist() if isinstance(value, np.ndarray) else value))})"


def stable_global_id(*parts: object) -> str:
    return str(ifcopenshell.guid.compress(stable_uuid(*parts).hex))


class StepWriter:
    """Collects `lines`, numbered on from `last_id`. The attributes that a call leaves off the end are unset."""

    def __init__(self, last_id: int = 0) -> None:
        self.lines: list[str] = []
        self._last_id = last_id
        self._shared: dict[str, Token] = {}

    def add(self, ifc_class: str, *attributes: Value) -> Token:
        """An instance, or the equal one that there already is."""
        text = _instance(ifc_class, attributes)
        if text not in self._shared:
            self._shared[text] = self._append(text)
        return self._shared[text]

    def own(self, ifc_class: str, *attributes: Value) -> Token:
        """An instance that is shared with nothing."""
        return self._append(_instance(ifc_class, attributes))

    def single_value(self, name: str, value: Token) -> Token:
        return self.add("IfcPropertySingleValue", name, None, value)

    def _append(self, text: str) -> Token:
        self._last_id += 1
        self.lines.append(f"#{self._last_id}={text};")
        return Token(f"#{self._last_id}")


def _instance(ifc_class: str, attributes: tuple[Value, ...]) -> str:
    return ifc_class.upper() + literal(attributes + (None,) * (_attribute_count(ifc_class) - len(attributes)))


@cache
def _attribute_count(ifc_class: str) -> int:
    """In IFC4. Property sets and their owners, which are added to files of any schema, have as many in each."""
    return len(ifcopenshell.create_entity(ifc_class, schema="IFC4"))
