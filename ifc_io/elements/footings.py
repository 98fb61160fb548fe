"""Pads, strips, rafts and piles."""

import numpy as np
import shapely
from shapely import Polygon

from analysis.materials import default_material
from analysis.model.building import Footing, FootingKind, Size
from analysis.model.material import Material
from ifc_io.elements.materials import stated_material
from ifc_io.elements.reading import Reading
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.vectors import IDENTITY
from ifc_io.measure.box import natural_box
from ifc_io.measure.flats import shadow, volume_of
from ifc_io.products import Product

_PLAN_AXES = IDENTITY[[2, 0, 1], :3]
_PILE_SLENDERNESS = 3.0
_STRIP_SLENDERNESS = 3.5
_WIDEST_PAD = 6.0
_WIDEST_STRIP = 3.0


def read_footing(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    """One footing for each separate part of its plan."""
    material = material or stated_material(product) or default_material("concrete")
    turn, origin = placed.matrix[:3, :3], placed.matrix[:3, 3]
    levels = placed.body.mesh.vertices @ turn[2] + origin[2]
    top, bottom = float(levels.max()), float(levels.min())
    parts = polygons_of(shadow(placed.body, _PLAN_AXES @ turn))
    plans = [shapely.transform(part, lambda points: points + origin[:2]) for part in parts]
    footings = tuple(Footing(product.index, _kind(product, plan, top - bottom), plan, top, bottom) for plan in plans)
    length = float(natural_box(placed.body).extents.max())
    name = footings[0].kind if footings else "footing"
    return Reading(material, Size(name, volume_of(placed.body) / length, length), footings=footings)


def _kind(product: Product, plan: Polygon, height: float) -> FootingKind:
    corners = shapely.get_coordinates(plan.oriented_envelope)
    width, length = np.sort(np.linalg.norm(np.diff(corners[:3], axis=0), axis=1))
    if product.family == "IfcPile" or height > _PILE_SLENDERNESS * length:
        return "pile"
    mean_width = 2 * plan.area / plan.length
    if mean_width < _WIDEST_STRIP and (length > _STRIP_SLENDERNESS * width or plan.area < width * length / 2):
        return "strip"
    return "raft" if width > _WIDEST_PAD else "pad"
