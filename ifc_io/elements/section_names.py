"""The names that a product gives its section. They are hints: they add the radii, and are checked against the shape."""

import re
from functools import lru_cache

import numpy as np

from analysis.model.building import Segment
from analysis.model.section import Section
from analysis.sections import named
from analysis.sections.names import stated_fabrication
from analysis.sections.recognition import WELDED
from ifc_io.entities import texts_in
from ifc_io.products import Product

_PROPERTIES = ("profile", "section", "reference")
_MARK = re.compile(r"\D*|[A-HJ-TV-Z]?[-/ ]?\d+", re.IGNORECASE)
"""What cannot be a catalogue's name. Most marks are unique, so parsing them would be slow."""
_SIDE_SHARE, _AREA_SHARE = 0.03, 0.16
"""How far a drawn section may be off the named one. Exporters leave out root radii, or draw a tube's corners sharp."""


def section_names(product: Product) -> tuple[str, ...]:
    """Only the fields that tell something, so that equal sections have equal names. Properties are asked last."""
    fields = _fields(*product.profile_names, *product.labels, product.plain_name)
    if not any(map(_section, fields)):
        fields += _fields(*texts_in(product.stated(_PROPERTIES)))
    return tuple(filter(_is_informative, fields))


def _fields(*texts: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(field for text in texts for field in text.split(":")))


def _section(field: str) -> Section | None:
    return None if _MARK.fullmatch(field) else named(field)


@lru_cache(4096)
def _is_informative(field: str) -> bool:
    return bool(_section(field) or stated_fabrication(field) or WELDED.search(field))


def contradicted(names: tuple[str, ...], drawn: Segment) -> Section | None:
    """A named section that is not the drawn one. Only a catalogue's counts: a flat's sizes may be those of its side."""
    listed = (section for section in map(_section, names) if section and section.source == "catalogue")
    return next((a for a in listed if not any(_resembles(a, b) for _, b in drawn.profile)), None)


@lru_cache(4096)
def _resembles(a: Section, b: Section) -> bool:
    b = b.chords.section if b.chords else b
    sizes = np.sort([[a.h, a.b], [b.h, b.b]])
    return bool(np.abs(sizes[0] / sizes[1] - 1).max() < _SIDE_SHARE and abs(a.A / b.A - 1) < _AREA_SHARE)
