"""Reinforcing bars. One IfcReinforcingBar is often a group of them."""

import re

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Rebar
from ifc_io.elements import keywords
from ifc_io.elements.reading import Reading
from ifc_io.entities import Entity, optional, texts_in
from ifc_io.geometry.vectors import transform
from ifc_io.measure.box import diameter_of
from ifc_io.measure.linear import as_linear
from ifc_io.products import Product

_OVER_RIBS_RATIOS = (0.74, 1.01)
"""The nominal diameter over the drawn one. Tekla may draw a bar over its ribs: 10 mm for an 8 mm bar."""
_STRENGTH = re.compile(r"(?<!\d)(400|420|450|500|550|600|700)(?!\d)")
_STRAND_GRADE = re.compile(r"(?<!\d)(1[4-9]|20)\d0(?!\d)")
_STRAND_STRENGTH_PA = 1860e6
"""Of Y1860, the usual strand."""
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def read_rebars(product: Product) -> Reading:
    """The count comes from the solids, since Allplan's stated count is not theirs."""
    drawn = [bar for matrix, item in product.items for bar in _drawn(product, matrix, item)]
    sizes = {diameter: _nominal(product, diameter) for diameter in {diameter for _, diameter in drawn}}
    strength = _strength(product)
    return Reading(rebars=tuple(Rebar(product.index, path, sizes[diameter], strength) for path, diameter in drawn))


def _strength(product: Product) -> float | None:
    """A prestressing strand must not pass for a bar."""
    stated = (optional(product.entity, "SteelGrade"), product.properties.get("grade"), *product.materials.names)
    grades = " ".join(texts_in(stated))
    if product.base_class == "IfcTendon" or keywords.STRAND.search(product.text) or _STRAND_GRADE.search(grades):
        return _STRAND_STRENGTH_PA
    found = _STRENGTH.search(grades)
    return float(found[1]) * 1e6 if found else None


def _drawn(product: Product, matrix: Floats, item: Entity) -> list[tuple[Floats, float]]:
    """The path and diameter of a swept disk, or of a bar exported as any other solid."""
    bodies = product.reader.bodies
    if item.is_a("IfcSweptDiskSolid"):
        diameter = 2 * item.Radius * product.reader.file.length_unit * float(np.linalg.norm(matrix[:3, 0]))
        return [(transform(matrix, bodies.curves.points(item.Directrix)), round(diameter, 6))]
    bars = []
    for piece in bodies.pieces([(matrix, item)]):
        linear = as_linear(piece.body)
        stations = [(linear.parts[0], linear.parts[0].start), *((part, part.end) for part in linear.parts)]
        path = transform(piece.matrix, np.array([part.point(x) for part, x in stations]))
        bars.append((path, round(diameter_of(linear.longest.outline), 4)))
    return bars


def _nominal(product: Product, drawn: float) -> float:
    """The stated size where it suits the drawn one. Allplan states millimetres in a file of metres."""
    size = _NUMBER.search(str(product.properties.get("size", "")))
    kind = product.reader.relations.type_of(product.entity.id())
    nominal = [optional(source, "NominalDiameter") or 0.0 for source in (product.entity, kind) if source is not None]
    candidates = [float(size[0]) / 1000] if size else []
    candidates += [value * unit for value in nominal for unit in (product.reader.file.length_unit, 1e-3)]
    return next((round(d, 6) for d in candidates if _OVER_RIBS_RATIOS[0] < d / drawn < _OVER_RIBS_RATIOS[1]), drawn)
