"""A product's material: from its association, its properties or its type's name, and failing those from its shape."""

from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from analysis.materials import default_material, identify
from analysis.model.material import Material
from ifc_io.elements import words
from ifc_io.measure.runs import fullness, sides
from ifc_io.products import Product

_GRADE_PROPERTIES = ("grade", "material", "structural material", "steelgrade", "steel grade", "strengthclass")
_LONGEST_MARK = 6
"""A name no longer than this is a mark, and column C24 is not of timber."""
_THICKEST_STEEL = 0.03
"""As twice the area over the perimeter, which is a wall's thickness or half a square bar's."""
_SLIMMEST_CONCRETE = 0.14
_LIGHT_CONCRETE = Material("lightweight concrete", "other", 20e9, 8e9, 20e3)
"""Section 11 of EN 1992-1-1 is not covered, and the usual rules would overrate its stiffness and shear."""
_LAYER_WEIGHTS = (
    (words.WEIGHTLESS, 0.0),
    (words.INSULATION, 1e3),
    (words.STUDS, 1e3),
    (words.LINING, 9e3),
    (words.SOFT, 12e3),
    (words.MASONRY, 18e3),
)
"""In N/m³. A layer of studs or joists is mostly air."""
_RIBS = 0.6
"""The share of a composite deck's depth that its concrete fills."""
_METAL = 60e9
"""Only a metal is stiffer than this."""
_THICKEST_FLOOR_PLATE = 0.024
_SHEETING = 0.005
"""The metal in a thicker layer, which is a grating, a profiled sheet or a sandwich panel drawn solid."""


def stated_material(product: Product) -> Material | None:
    """Revit's materials seldom carry a grade, which is then sometimes in the type's name."""
    material = identify(*product.makeup.names)
    if material and material.source != "assumed":
        return material
    named = [text for text in (*product.labels, product.plain_name) if len(text) > _LONGEST_MARK]
    material = identify(*product.makeup.names, *named)
    if material and material.source != "assumed":
        return material
    return identify(*product.makeup.names, *named, *_grades(product))


def _grades(product: Product) -> list[str]:
    return [value for name in _GRADE_PROPERTIES if isinstance(value := product.properties.get(name), str)]


def wall_thickness(outline: BaseGeometry) -> float:
    return 2 * outline.area / outline.length


def member_material(product: Product, outline: BaseGeometry) -> Material:
    """With no usable material, a thin-walled or slim section is steel, a stout one concrete, and the rest timber."""
    thin = wall_thickness(outline) <= _THICKEST_STEEL
    hollow = fullness(outline) < 0.6
    if words.COMPOSITE.search(product.words):
        like = default_material("steel" if thin else "concrete")
        return replace(like, name="composite beam", kind="other", strength=0.0, ultimate=0.0, source="file")
    if light := next(filter(words.LIGHT_CONCRETE.search, product.makeup.names), None):
        return replace(_LIGHT_CONCRETE, name=light)
    if material := stated_material(product):
        return material
    if any(name.upper().startswith("MISCELLANEOUS/") for name in product.makeup.names):
        return replace(default_material("other"), name=product.makeup.names[0], source="file")
    if thin or (hollow and wall_thickness(outline) <= 2 * _THICKEST_STEEL):
        return default_material("steel")
    return default_material("concrete" if sides(outline).min() >= _SLIMMEST_CONCRETE else "timber")


def unit_weight(product: Product, material: Material, thickness: float) -> float:
    """Of a panel: the mean of its layers, where it has any."""
    layers = product.makeup.layers or ((next(iter(product.makeup.names), ""), thickness),)
    weights = [_layer_weight(name, depth, material) for name, depth in layers]
    return float(np.average(weights, weights=[depth or 1.0 for _, depth in layers]))


def _layer_weight(name: str, thickness: float, otherwise: Material) -> float:
    material = identify(name)
    if words.DECK.search(name) and otherwise.kind == "concrete" and not (material and material.kind == "concrete"):
        return _RIBS * otherwise.unit_weight
    listed = next((weight for pattern, weight in _LAYER_WEIGHTS if pattern.search(name)), None)
    if listed is not None and not (material and material.kind == "concrete" and not words.MASONRY.search(name)):
        return listed
    material = material or otherwise
    if material.E > _METAL and thickness > _THICKEST_FLOOR_PLATE:
        return material.unit_weight * _SHEETING / thickness
    return material.unit_weight
