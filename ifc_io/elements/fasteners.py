"""Bolts, anchors and welds. One IfcMechanicalFastener is often a whole group of bolts."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Bolt, Weld
from ifc_io.elements import keywords
from ifc_io.elements.reading import Reading
from ifc_io.entities import optional, texts_in
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import norm, transform
from ifc_io.measure.box import CACHED_BODIES, box_along, diameter_of, faces_of
from ifc_io.measure.slices import sliced
from ifc_io.products import Product
from ifc_io.tolerances import FLUSH_M

_PLAUSIBLE_SIZES_M = (0.0015, 0.12)
"""From a weld's throat to the largest bolt. Exporters state some properties in another unit than the file's."""
_GRADE = re.compile(r"(?<![\d.])(?:[456]\.[68]|8\.8|10\.9|12\.9)(?![\d.])|\b(?:A ?(?:307|325|490)|F1554)")
_GRADE_PROPERTIES = ("boltgrade", "bolt grade", "grade", "bolt standard", "boltstandard")
_SIZE_PROPERTIES = ("bolt size", "nominaldiameter")
_HOLE_PROPERTIES = ("bolt hole diameter", "holediameter")
_THROAT_PROPERTIES = ("nominalthroatthickness", "a", "effective throat1", "effective throat2")
_LEG_PROPERTIES = ("z", "size1", "size2")
"""Tekla's size is a fillet's leg unless its prefix is "a"."""
_SAME_AREA_RATIO, _SAME_DIAMETER_RATIO = 1.05, 1.1
"""Pieces of one shank differ by no more, since exporters give them different numbers of facets."""
_SHORTEST_SHANK_SHARE, _UNBORED_SHARE = 0.1, 0.9
"""A shank has this share of the length, unlike a chamfered tip, and fills this share of its hull, unlike a nut."""
_LONGEST_GRIP_M = 0.3
"""A nut may lie this far beyond the piece of shank that is drawn."""


@dataclass(frozen=True, eq=False)
class _Shank:
    """The slimmest stretch of a turned body, which for a nut or a washer is the whole of it."""

    ends: Floats
    diameter: float
    solid: bool
    headed: bool


@lru_cache(CACHED_BODIES)
def _shank(body: Body) -> _Shank:
    """A turned body has the same surface in every direction round its axis, and more or less along it."""
    normals, areas = faces_of(body.mesh)
    (least, middle, most), directions = np.linalg.eigh((normals.T * areas) @ normals)
    box = box_along(body.mesh, directions[:, 0 if middle - least > most - middle else 2])
    slices = sliced(body, box).slices
    hulls = np.array([piece.middle.convex_hull.area for piece in slices])
    slimmest = int(np.argmin(hulls + [piece.length < _SHORTEST_SHANK_SHARE * box.extents[0] for piece in slices]))
    slim = [piece for piece, hull in zip(slices, hulls, strict=True) if hull < _SAME_AREA_RATIO * hulls[slimmest]]
    section = slices[slimmest].middle
    centre = section.centroid.coords[0]
    ends = np.array([(slim[0].start, *centre), (slim[-1].end, *centre)]) @ box.axes
    return _Shank(ends, diameter_of(section), section.area > _UNBORED_SHARE * hulls[slimmest], len(slim) < len(slices))


def read_bolts(product: Product) -> Reading:
    """A bolt for each axis that has a shank on it. Heads, nuts and washers share their bolt's axis.

    Tekla exports a plain hole as a bolt with neither head nor nut, and that is no bolt.
    """
    shanks = [(transform(piece.matrix, shank.ends), shank) for piece in product.pieces if (shank := _shank(piece.body))]
    shanks.sort(key=lambda pair: (not pair[1].solid, -round(norm(pair[0][1] - pair[0][0]) / pair[1].diameter, 3)))
    stated = _length(product, optional(product.entity, "NominalDiameter"), *product.stated(_SIZE_PROPERTIES))
    hole, grade = _length(product, *product.stated(_HOLE_PROPERTIES)), bolt_grade(product)
    bolts: list[Bolt] = []
    for (start, end), shank in shanks:
        owner = next((i for i, bolt in enumerate(bolts) if _on_axis(bolt, (start + end) / 2)), None)
        if owner is None:
            bolts.append(Bolt(product.index, start, end, stated or round(shank.diameter, 4), hole, grade))
        elif shank.solid and shank.diameter < _SAME_DIAMETER_RATIO * bolts[owner].diameter:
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
    coaxial = norm(offset - along * direction) < max(FLUSH_M, bolt.diameter / 2)
    return bool(coaxial and abs(along) < length + _LONGEST_GRIP_M)


def _length(product: Product, *values: object) -> float | None:
    """The first value that is a plausible size of a bolt or a weld."""
    lengths = (value * product.reader.file.length_unit for value in values if isinstance(value, float))
    return next((round(size, 6) for size in lengths if _PLAUSIBLE_SIZES_M[0] < size < _PLAUSIBLE_SIZES_M[1]), None)


def bolt_grade(product: Product) -> str | None:
    texts = (*product.stated(_GRADE_PROPERTIES), *product.materials.names, product.text)
    return next((found[0] for text in texts_in(texts) if (found := _GRADE.search(text))), None)


def read_weld(product: Product) -> Reading:
    """Tekla gives a weld a body, and Advance Steel only a line."""
    if product.predefined not in ("", "WELD") or not (product.predefined or keywords.WELD.search(product.text)):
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
    throat, size = (_length(product, *product.stated(names)) for names in (_THROAT_PROPERTIES, _LEG_PROPERTIES))
    if throat or not size:
        return throat
    return size if "a" in product.stated(("size prefix1", "size prefix2")) else size / math.sqrt(2)
