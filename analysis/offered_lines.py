"""Lines for the project file that override an assumption. They select all its elements, and work as pasted."""

import json
import re
from collections.abc import Callable, Container, Iterable
from dataclasses import replace

from analysis.model.building import Building
from analysis.model.notes import Assumption, Finding, Note

NAMES = 4
"""A selection lists at most this many names, so that it can be read."""
PLAIN_NAME = re.compile(r"[\w][\w .:/*-]*")


def select_line(terms: Iterable[str], separator: str = ", ", key: str = "select") -> str:
    """The line that selects all of these classes, GlobalIds or queries."""
    return f"{key} = {json.dumps(separator.join(dict.fromkeys(filter(None, terms))), ensure_ascii=False)}"


def selection(building: Building, elements: Iterable[int], key: str = "select") -> str:
    """A line that selects these elements: by class or by name if that gives just them, else by GlobalId."""
    chosen = [building.elements[element] for element in elements]
    classes = tuple(sorted({element.ifc_class for element in chosen}))
    names = sorted({(element.ifc_class, element.name) for element in chosen})
    plain = len(names) <= NAMES and all(PLAIN_NAME.fullmatch(name) for _, name in names)
    # A class also selects its subclasses, which are named after it, as IfcBeamStandardCase is.
    matched = [element for element in building.elements if element.ifc_class.startswith(classes)]
    if len(matched) == len(chosen):
        return select_line(classes, key=key)
    if plain and len(chosen) == sum(
        e.name == name and e.ifc_class.startswith(kind) for e in matched for kind, name in names
    ):
        query = " + ".join(f'{ifc_class}, Name="{name}"' for ifc_class, name in names)
        return f"{key} = '{query}'"
    return select_line((element.global_id for element in chosen), key=key)


def assumption(building: Building, message: str, table: str, elements: Iterable[int], lines: str) -> Assumption:
    """A guess about these elements, which `lines` in a `table` that selects them would override."""
    elements = tuple(sorted(set(elements)))
    return Assumption(message, f"[[{table}]]\n{selection(building, elements)}\n{lines}", elements)


def is_about_grade(note: Note) -> bool:
    offers_grade = isinstance(note, Assumption) and "material =" in note.override
    return offers_grade or (isinstance(note, Finding) and note.kind == "missing-grade")


def offers(key: str) -> Callable[[Note], bool]:
    """The test of whether a note is an assumption that this key overrides."""
    return lambda note: isinstance(note, Assumption) and f"\n{key} =" in note.override


def settled(building: Building, about: Callable[[Note], bool], elements: Container[int]) -> Building:
    """Without what its notes on a subject say of these elements. Their lines then select only the others."""
    notes = []
    for note in building.notes:
        left = tuple(element for element in note.elements if element not in elements or not about(note))
        if isinstance(note, Assumption) and 0 < len(left) < len(note.elements):
            table, _, *lines = note.override.splitlines()
            note = replace(note, override="\n".join([table, selection(building, left), *lines]))
        if left or not note.elements:
            notes.append(replace(note, elements=left))
    return replace(building, notes=tuple(notes))
