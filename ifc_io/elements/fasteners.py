"""Bolts, anchors and welds. One IfcMechanicalFastener is often a whole group of bolts."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Weld
from ifc_io.elements import words
from ifc_io.elements.reading import Reading
from ifc_io.entities import optional
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import norm, transform
from ifc_io.measure.box import REMEMBERED, box_along, faces_of
from ifc_io.measure.slices import sliced
from ifc_io.products import Product

_DIAMETERS = (0.003, 0.12)
"""What a bolt can measure, which tells a value in the wrong unit."""
_GRADE = re.compile(r"(?<![\d.])(?:[456]\.[68]|8\.8|10\.9|12\.9)(?![\d.])|\b(?:A ?(?:307|325|490)|F1554)")
_GRADE_PROPERTIES = ("boltgrade", "bolt grade", "grade", "bolt standard", "boltstandard")
_HOLE_PROPERTIES = ("bolt hole diameter", "holediameter")
_THROAT_PROPERTIES = ("nominalthroatthickness", "a", "effective throat1", "effective throat2")
_LEG_PROPERTIES = ("z", "size1", "size2")
"""Tekla's size is a fillet's leg unless its prefix is "a"."""
_COAXIAL = 2e-3
_SAME_SHANK = 1.1


@dataclass(frozen=True, eq=False)
class _Shank:
    """The slimmest stretch of a turned body, which for a nut or a washer is the whole of it."""

    ends: Floats
    diameter: float
    solid: bool
    headed: bool


@lru_cache(REMEMBERED)
def _shank(body: Body) -> _Shank:
    """A turned body has the same surface in every direction round its axis, and more or less along it."""
    normals, areas = faces_of(body.mesh)
    (least, middle, most), directions = np.linalg.eigh((normals.T * areas) @ normals)
    box = box_along(body.mesh, directions[:, 0 if middle - least > most - middle else 2])
    slices = sliced(body, box).slices
    hulls = np.array([piece.middle.convex_hull.area for piece in slices])
    slimmest = int(np.argmin(hulls + [piece.length < box.extents[0] / 10 for piece in slices]))
    slim = [piece for piece, hull in zip(slices, hulls, strict=True) if hull < 1.05 * hulls[slimmest]]
    section = slices[slimmest].middle
    centre = section.centroid.coords[0]
    ends = np.array([(slim[0].start, *centre), (slim[-1].end, *centre)]) @ box.axes
    diameter = 2 * float(shapely.minimum_bounding_radius(section))
    return _Shank(ends, diameter, section.area > 0.9 * hulls[slimmest], len(slim) < len(slices))


def read_bolts(product: Product) -> Reading:
    """A bolt for each axis that has a shank on it. Heads, nuts and washers share their bolt's axis.

    Tekla exports a plain hole as a bolt with neither head nor nut, and that is no bolt.
    """
    shanks = [(transform(piece.matrix, shank.ends), shank) for piece in product.pieces if (shank := _shank(piece.body))]
    shanks.sort(key=lambda pair: (not pair[1].solid, -round(norm(pair[0][1] - pair[0][0]) / pair[1].diameter, 3)))
    stated = _length(
        product, optional(product.entity, "NominalDiameter"), *_values(product, ("bolt size", "nominaldiameter"))
    )
    hole, grade = _length(product, *_values(product, _HOLE_PROPERTIES)), bolt_grade(product)
    bolts: list[Bolt] = []
    for (start, end), shank in shanks:
        owner = next((i for i, bolt in enumerate(bolts) if _on_axis(bolt, (start + end) / 2)), None)
        if owner is None:
            bolts.append(Bolt(product.index, start, end, stated or round(shank.diameter, 4), hole, grade))
        elif shank.solid and shank.diameter < _SAME_SHANK * bolts[owner].diameter:
            bolts[owner] = _extended(bolts[owner], start, end)
    bare = len(bolts) == len(shanks) and not any(shank.headed for _, shank in shanks)
    return Reading() if bare and product.properties.get("nut count") == 0 else Reading(bolts=tuple(bolts))


def _extended(bolt: Bolt, *points: Floats) -> Bolt:
    """Advance Steel draws a shank in two pieces, one on each side of the nut."""
    start, *_, end = sorted((bolt.start, bolt.end, *points), key=lambda point: point @ (bolt.end - bolt.start))
    return replace(bolt, start=start, end=end)


def _on_axis(bolt: Bolt, point: Floats) -> bool:
    length = norm(bolt.end - bolt.start)
    direction = (bolt.end - bolt.start) / length
    offset = point - (bolt.start + bolt.end) / 2
    along = offset @ direction
    return bool(norm(offset - along * direction) < max(_COAXIAL, bolt.diameter / 2) and abs(along) < length + 0.3)


def _values(product: Product, names: tuple[str, ...]) -> list[object]:
    return [product.properties.get(name) for name in names]


def _length(product: Product, *values: object) -> float | None:
    """The first value that is a plausible size of a bolt or a weld."""
    lengths = (value * product.reader.file.length_unit for value in values if isinstance(value, float))
    return next((round(length, 6) for length in lengths if _DIAMETERS[0] / 2 < length < _DIAMETERS[1]), None)


def bolt_grade(product: Product) -> str | None:
    texts = (*_values(product, _GRADE_PROPERTIES), *product.makeup.names, product.words)
    return next((found[0] for text in texts if isinstance(text, str) and (found := _GRADE.search(text))), None)


def read_weld(product: Product) -> Reading:
    """Tekla gives a weld a body, and Advance Steel only a line."""
    if product.predefined not in ("", "WELD") or not (product.predefined or words.WELD.search(product.words)):
        return Reading()
    points = [transform(piece.matrix, piece.body.mesh.vertices) for piece in product.pieces]
    curves = product.reader.bodies.curves
    points += [transform(matrix, curves.points(item)) for matrix, item in product.items if item.is_a("IfcCurve")]
    if not points:
        return Reading()
    every = np.concatenate(points)
    centre = (every.min(axis=0) + every.max(axis=0)) / 2
    return Reading(welds=(Weld(product.index, centre, _throat(product)),))


def _throat(product: Product) -> float | None:
    throat, size = (_length(product, *_values(product, names)) for names in (_THROAT_PROPERTIES, _LEG_PROPERTIES))
    if throat or not size:
        return throat
    return size if "a" in _values(product, ("size prefix1", "size prefix2")) else size / math.sqrt(2)
