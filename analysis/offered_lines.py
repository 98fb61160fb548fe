"""Lines for the project file that override an assumption. They select all its elements, and work as pasted."""

import json
import re
from collections.abc import Iterable

from analysis.model.building import Building
from analysis.model.notes import Assumption

NAMES = 4
"""A selection lists at most this many names, so that it can be read."""
PLAIN_NAME = re.compile(r"[\w][\w .:/*-]*")


def select_line(terms: Iterable[str], separator: str = ", ") -> str:
    """The line that selects all of these classes, GlobalIds or queries."""
    return f"select = {json.dumps(separator.join(dict.fromkeys(filter(None, terms))), ensure_ascii=False)}"


def selection(building: Building, elements: Iterable[int]) -> str:
    """A line that selects these elements: by class or by name if that gives just them, else by GlobalId."""
    chosen = [building.elements[element] for element in elements]
    classes = sorted({element.ifc_class for element in chosen})
    names = sorted({(element.ifc_class, element.name) for element in chosen})
    plain = len(names) <= NAMES and all(PLAIN_NAME.fullmatch(name) for _, name in names)
    if len(chosen) == sum(element.ifc_class in classes for element in building.elements):
        return select_line(classes)
    if plain and len(chosen) == sum((element.ifc_class, element.name) in names for element in building.elements):
        query = " + ".join(f'{ifc_class}, Name="{name}"' for ifc_class, name in names)
        return f"select = '{query}'"
    return select_line(element.global_id for element in chosen)


def assumption(building: Building, message: str, table: str, elements: Iterable[int], lines: str) -> Assumption:
    """A guess about these elements, which `lines` in a `table` that selects them would override."""
    elements = tuple(sorted(set(elements)))
    return Assumption(message, f"[[{table}]]\n{selection(building, elements)}\n{lines}", elements)
