"""Writes a new IFC4 file as STEP text, which is many times quicker than building it entity by entity."""

from collections.abc import Sequence
from typing import TypeAlias

import ifcopenshell.guid
import numpy as np

from analysis.model.arrays import Floats
from exporters import step_text
from exporters.identifiers import stable_uuid
from exporters.wording import printable


class Token(str):
    """Text that is written as it stands: a reference, an enumeration or a typed value."""


Value: TypeAlias = "str | float | Floats | Sequence[Value] | None"


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(measure: str, value: Value) -> Token:
    return Token(f"{measure.upper()}({literal(value)})")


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


class StepWriter:
    """`seed` keeps the GlobalIds of one model apart from another's, and the same from run to run."""

    def __init__(self, seed: str) -> None:
        self._seed = seed
        self._lines: list[str] = []
        self._shared: dict[str, Token] = {}

    def add(self, ifc_class: str, *attributes: Value) -> Token:
        """An instance, or the equal one that there already is."""
        text = f"{ifc_class.upper()}{literal(attributes)}"
        if text not in self._shared:
            self._shared[text] = self._append(text)
        return self._shared[text]

    def own(self, ifc_class: str, *attributes: Value) -> Token:
        """An instance that is shared with nothing."""
        return self._append(f"{ifc_class.upper()}{literal(attributes)}")

    def root(self, ifc_class: str, name: str | None, *attributes: Value, global_id: str | None = None) -> Token:
        """An IfcRoot; `attributes` are those after its description."""
        global_id = global_id or self.global_id(len(self._lines))
        return self.own(ifc_class, global_id, None, name and name[:255], None, *attributes)

    def global_id(self, *parts: object) -> str:
        return str(ifcopenshell.guid.compress(stable_uuid(self._seed, *parts).hex))

    def to_bytes(self, view_definition: str, program: str) -> bytes:
        header = (
            f"FILE_DESCRIPTION(('ViewDefinition [{view_definition}]'),'2;1');",
            f"FILE_NAME{literal(('', '1970-01-01T00:00:00', ('',), ('',), program, program, ''))};",
            "FILE_SCHEMA(('IFC4'));",
        )
        lines = ("ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;")
        return "".join(line + "\n" for line in lines).encode("ascii")

    def _append(self, text: str) -> Token:
        self._lines.append(f"#{len(self._lines) + 1}={text};")
        return Token(f"#{len(self._lines)}")
