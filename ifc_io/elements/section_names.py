"""The names that a product gives its section. They are hints: they add the radii, and are checked against the shape."""

import re
from functools import lru_cache

import numpy as np

from analysis.model.building import Segment
from analysis.model.section import Section
from analysis.sections import named
from analysis.sections.names import stated_fabrication
from ifc_io.elements import words
from ifc_io.products import Product

_PROPERTIES = ("profile", "section", "reference")
_MARK = re.compile(r"\D*|[A-HJ-TV-Z]?[-/ ]?\d+", re.IGNORECASE)
"""What cannot be a catalogue's name. Most marks are unique, so parsing them would be slow."""
_SIDE_TOLERANCE = 0.03
_AREA_TOLERANCE = 0.16


def section_names(product: Product) -> tuple[str, ...]:
    """Only the fields that tell something, so that equal sections have equal names. Properties are asked last."""
    fields = _fields(*product.profile_names, *product.labels, product.plain_name)
    if not any(map(_section, fields)):
        fields += _fields(*(value for name in _PROPERTIES if isinstance(value := product.properties.get(name), str)))
    return tuple(filter(_tells, fields))


def _fields(*texts: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(field for text in texts for field in text.split(":")))


def _section(field: str) -> Section | None:
    return None if _MARK.fullmatch(field) else named(field)


@lru_cache(4096)
def _tells(field: str) -> bool:
    return bool(_section(field) or stated_fabrication(field) or words.WELDED.search(field))


def contradicted(names: tuple[str, ...], drawn: Segment) -> Section | None:
    """A named section that is not the drawn one. Only a catalogue's counts: a flat's sizes may be those of its side."""
    listed = (section for section in map(_section, names) if section and section.source == "catalogue")
    return next((a for a in listed if not any(_resembles(a, b) for _, b in drawn.profile)), None)


@lru_cache(4096)
def _resembles(a: Section, b: Section) -> bool:
    sizes = np.sort([[a.h, a.b], [b.h, b.b]])
    return bool(np.abs(sizes[0] / sizes[1] - 1).max() < _SIDE_TOLERANCE and abs(a.A / b.A - 1) < _AREA_TOLERANCE)
