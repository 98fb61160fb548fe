"""Pads, strips, rafts and piles."""

import shapely
from shapely import Polygon

from analysis.materials import default_material
from analysis.model.building import Footing, FootingKind, Size
from analysis.model.material import Material
from ifc_io.elements.materials import stated_material
from ifc_io.elements.reading import Reading
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.vectors import ALONG_Z
from ifc_io.measure.box import least_rectangle, oriented_box, wall_thickness
from ifc_io.measure.planar import projection, volume_of
from ifc_io.products import Product
from ifc_io.tolerances import WIDEST_PAD_M

_PILE_RATIO = 3.0
"""A footing this many times deeper than it is long in plan is a pile."""
_STRIP_RATIO, _WIDEST_STRIP_M = 3.5, 3.0
"""A strip footing is this many times longer than wide, or turns corners, and is no wider than this."""


def read_footing(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    """One footing for each separate part of its plan."""
    material = material or stated_material(product) or default_material("concrete")
    turn, origin = placed.matrix[:3, :3], placed.matrix[:3, 3]
    levels = placed.body.mesh.vertices @ turn[2] + origin[2]
    top, bottom = float(levels.max()), float(levels.min())
    parts = polygons_of(projection(placed.body, ALONG_Z @ turn))
    plans = [shapely.transform(part, lambda points: points + origin[:2]) for part in parts]
    footings = tuple(Footing(product.index, _kind(product, plan, top - bottom), plan, top, bottom) for plan in plans)
    length = float(oriented_box(placed.body).extents.max())
    name = footings[0].kind if footings else "footing"
    return Reading(material, Size(name, volume_of(placed.body) / length, length), footings=footings)


def _kind(product: Product, plan: Polygon, height: float) -> FootingKind:
    _, length, width = least_rectangle(plan)
    if product.base_class == "IfcPile" or height > _PILE_RATIO * length:
        return "pile"
    if wall_thickness(plan) < _WIDEST_STRIP_M and (length > _STRIP_RATIO * width or plan.area < width * length / 2):
        return "strip"
    return "raft" if width > WIDEST_PAD_M else "pad"
