"""What an IfcBeam, IfcColumn or IfcMember is when it is no member: nuts, plates and walls have those classes too."""

from dataclasses import replace

import numpy as np

from analysis.materials import identify
from analysis.model.material import Material
from ifc_io.elements import words
from ifc_io.elements.footings import read_footing
from ifc_io.elements.materials import wall_thickness
from ifc_io.elements.panels import (
    UPRIGHT,
    is_filler,
    is_named_hollow_core,
    read_floor,
    read_plate,
    read_sheet,
    read_wall,
)
from ifc_io.elements.reading import Reading
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.measure.box import natural_box
from ifc_io.measure.linear import Linear
from ifc_io.measure.runs import fullness, sides
from ifc_io.measure.segments import segments_of
from ifc_io.products import Product

PLATE = "It is a plate of a connection, not a member of the frame."
FITTING = "It is too small to be a member of the frame: a fitting or a part of a connection."

_NOT_FRAME = {
    "IfcCurtainWall": "It is part of a curtain wall.",
    "IfcRailing": "It is part of a railing.",
    "IfcStair": "It is part of a stair.",
    "IfcWindow": "It is part of a window.",
    "IfcDoor": "It is part of a door.",
    "MULLION": "It is part of a curtain wall.",
    "STRINGER": "It is part of a stair.",
}
JOINERY = "It is part of a window, a door or a railing."
_SMALLEST = 0.1
_SHORTEST_MEMBER = 0.3
_CLEAT_SHAPES = ("angle", "tee", "other")
_LONGEST_CLEAT = 0.5
_CLEAT_SLENDERNESS = 7.0
_THICKEST_DECK = 0.003
_SHORTEST_BAR = 0.8
"""A shorter flat or rod is a stiffener, an anchor or a dowel."""
_THICKEST_BAR = 0.06
_SMALLEST_STUB = 0.07
_WIDEST_FLAT = 0.35
_THINNEST_CONCRETE = 0.035
"""As twice the area over the perimeter."""
_WALL_RATIO = 4.0
"""EN 1992-1-1 5.3.1(7): a column is at most four times as wide as it is thick."""
_SLAB_RATIO = 5.0
"""EN 1992-1-1 5.3.1(4): a slab is at least five times as wide as it is thick."""
_LOWEST_WALL = 2.0
_NARROWEST_PANEL = 0.9


def ignored_because(product: Product, placed: Placed) -> str | None:
    """Why it is no part of the frame, as far as that can be told without measuring it."""
    for key in product.within:
        if key in _NOT_FRAME:
            return _NOT_FRAME[key]
    if product.family == "IfcMember" and product.predefined in _NOT_FRAME:
        return _NOT_FRAME[product.predefined]
    if not words.FRAMING.search(product.name) and _is_joinery(product):
        return JOINERY
    if is_filler(product) and not words.COMPOSITE.search(product.words):
        return "Its material bears no load: insulation, lining, rubber or a weightless aid."
    if words.CASING.search(product.words) and not _is_steel_or_concrete(product):
        return "It is a casing or formwork."
    return FITTING if placed.body.size < _SMALLEST else None


def _is_joinery(product: Product) -> bool:
    """Steel named after a window or a door is what frames the opening, and bears load."""
    if words.RAILING.search(product.words) or words.RAILING.search(product.assembly_name):
        return True
    return bool(words.JOINERY.search(product.words)) and not _is_steel_or_concrete(product)


def _is_steel_or_concrete(product: Product) -> bool:
    material = identify(*product.makeup.names)
    return material is not None and material.kind in ("steel", "concrete")


def as_other(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    """The plate, fitting, panel or footing that it is; None for a member."""
    return (_steel_part if material.kind == "steel" else _massive_part)(product, placed, linear, material)


def _steel_part(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    """Flats, rods and cleats are members only from a certain length. A stub of a heavy section always is."""
    outline = linear.longest.outline
    narrow, broad = sorted(sides(outline))
    solid = fullness(outline) > 0.7
    if linear.length >= _SHORTEST_BAR and not solid and broad < _SLAB_RATIO * narrow:
        return None
    thin, wide, long = np.sort(natural_box(placed.body).extents)
    flat = (
        thin <= _THICKEST_BAR and wide > 2 * thin and linear.volume > thin * wide * long / 3 and len(linear.runs) == 1
    )
    if flat and (long < _SHORTEST_BAR or wide > _WIDEST_FLAT):
        reading = read_plate(product, placed, material)
        return replace(reading, ignored=PLATE) if all(panel.kind == "plate" for panel in reading.panels) else reading
    if wide > max(_SLAB_RATIO * thin, _NARROWEST_PANEL / 2) and wall_thickness(outline) < _THICKEST_DECK:
        return read_sheet(product, placed, material)
    if linear.length >= _SHORTEST_BAR:
        return None
    if not linear.regular or linear.length < _SMALLEST or (solid and broad <= _THICKEST_BAR):
        return Reading(material, ignored=FITTING)
    cleat = segments_of(linear.runs, placed.matrix, ())[0].section.shape in _CLEAT_SHAPES
    stub = narrow >= _SMALLEST_STUB and not cleat
    slender = linear.length > max(_SHORTEST_MEMBER, _CLEAT_SLENDERNESS * broad) if cleat else linear.length > 3 * broad
    is_member = stub or slender or linear.length >= _LONGEST_CLEAT
    return None if is_member else Reading(material, ignored=FITTING)


def _massive_part(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    outline = linear.longest.outline
    if material.kind == "concrete" and wall_thickness(outline) < _THINNEST_CONCRETE:
        return Reading(material, ignored="It is too thin to be concrete: a fitting or a duct that is cast in.")
    if material.kind == "concrete" and _is_named_footing(product, placed, linear):
        return read_footing(product, placed, material)
    if panel := _as_panel(product, placed, linear, material):
        return panel
    if (linear.length < _SHORTEST_MEMBER and product.family != "IfcColumn") or linear.length < _SMALLEST:
        return Reading(material, ignored=FITTING)
    return None


def _is_named_footing(product: Product, placed: Placed, linear: Linear) -> bool:
    """A foundation beam spans between its piles, and is a member."""
    if words.PILE.search(product.words) and abs(linear.longest.axes[0] @ placed.up) > 1 - UPRIGHT:
        return True
    return bool(words.FOOTING.search(product.words) and not words.FRAMING.search(product.name))


def _as_panel(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    box = natural_box(placed.body)
    order = np.argsort(box.extents)
    thin, wide, long = box.extents[order]
    normal, *in_plane = np.abs(box.axes[order] @ placed.matrix[2, :3])
    outline = polygons_of(linear.longest.outline)[0]
    if len(linear.runs) > 1:
        return None
    if normal < UPRIGHT:
        height, run = (wide, long) if in_plane[0] > in_plane[1] else (long, wide)
        plain = fullness(outline) > 0.8
        beam = product.family != "IfcColumn" and height < _LOWEST_WALL and run > 3 * height
        tall_girder = not plain and run > 3 * height
        is_wall = wide > max(_WALL_RATIO * thin, _NARROWEST_PANEL) and not beam and not tall_girder
        return read_wall(product, placed, material) if is_wall else None
    cored = material.kind == "concrete" and (len(outline.interiors) > 1 or is_named_hollow_core(product))
    ribbed = material.kind == "concrete" and wide > max(2 * thin, 2.0) and outline.area < 0.5 * thin * wide
    if cored or ribbed or wide > max(_SLAB_RATIO * thin - 1e-6, _NARROWEST_PANEL / 2):
        return read_floor(product, placed, material)
    return None
