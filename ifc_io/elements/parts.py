"""What an IfcBeam, IfcColumn or IfcMember is when it is no member: nuts, plates and walls have those classes too."""

from dataclasses import replace

import numpy as np

from analysis.frame.geometry import LEVEL_MAX_DEG, cos_deg, sin_deg
from analysis.materials import identify
from analysis.model.material import Material
from ifc_io.elements import keywords, panels
from ifc_io.elements.footings import read_footing
from ifc_io.elements.reading import Reading
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.measure.box import oriented_box, wall_thickness
from ifc_io.measure.linear import Linear
from ifc_io.measure.segments import segments_of
from ifc_io.measure.straight import sides, solidity
from ifc_io.products import Product
from ifc_io.tolerances import ELONGATED_RATIO, PLATE_FILL_SHARE, ROUND_OFF_M, SOLID_SHARE, THIN_WALLED_SHARE

PLATE = "It is a plate of a connection, not a member of the frame."
FITTING = "It is too small to be a member of the frame: a fitting or a part of a connection."
WINDOW_PART = "It is part of a window, a door or a railing."

_NOT_FRAME_WHOLES = {
    "IfcCurtainWall": "curtain wall",
    "IfcRailing": "railing",
    "IfcStair": "stair",
    "IfcWindow": "window",
    "IfcDoor": "door",
}
_NOT_FRAME_TYPES = {"MULLION": "curtain wall", "STRINGER": "stair"}
_SMALLEST_M, _SHORTEST_MEMBER_M = 0.1, 0.3
"""Anything under the first is a fitting. So is a cleat, or a beam that is not of steel, under the second."""
_CLEAT_SHAPES = ("angle", "tee", "other", "pair", "paired-angles")
_LONGEST_CLEAT_M, _CLEAT_RATIO, _SPACER_RATIO = 0.5, 7.0, 3.0
"""A shorter piece is a member only if it is this many times longer than wide: of a cleat's shape, or of any other."""
_SMALLEST_STUB_M = 0.07
"""A short piece of an I, a channel or a tube this wide is a stub that carries load."""
_SHORTEST_BAR_M, _WIDEST_FLAT_M = 0.8, 0.35
"""A shorter flat or rod is a stiffener, an anchor or a dowel, and a wider flat is a plate."""
_THICKEST_FLAT_M = 0.06
"""Connections seldom have a thicker plate or pin."""
_THICKEST_DECK_M, _THINNEST_CONCRETE_M = 0.003, 0.035
"""Steel with walls under the first is sheeting. Concrete under the second is a duct, as Tekla's users draw one."""
_WALL_RATIO = 4.0
"""EN 1992-1-1 5.3.1(7): a column is at most four times as wide as it is thick."""
_SLAB_RATIO = 5.0
"""EN 1992-1-1 5.3.1(4): a slab is at least five times as wide as it is thick."""
_BEAM_SPAN_RATIO = 3.0
"""EN 1992-1-1 5.3.1(3): a beam spans at least three times its depth."""
_LOWEST_WALL_M, _NARROWEST_WALL_M, _NARROWEST_SLAB_M = 2.0, 0.9, 0.45
"""Whatever its proportions, a lower panel that spans is a beam, and a narrower one a column or a beam."""
_PLAIN_WALL_SHARE = 0.8
"""Of its hull. A deep section that fills less has flanges, and is a girder."""
_NARROWEST_TT_M = 2.0
"""Double-tee units are 2.4 or 3 m wide."""
_RAKE_DEG = 42.2
"""A member that is named as a pile is one up to this far from the vertical."""


def ignored_because(product: Product, placed: Placed) -> str | None:
    """Why it is no part of the frame, as far as that can be told without measuring it."""
    for key in product.within:
        if key in _NOT_FRAME_WHOLES:
            return f"It is part of a {_NOT_FRAME_WHOLES[key]}."
    if product.base_class == "IfcMember" and product.predefined in _NOT_FRAME_TYPES:
        return f"It is part of a {_NOT_FRAME_TYPES[product.predefined]}."
    if not keywords.FRAMING.search(product.name) and _is_window_or_railing(product):
        return WINDOW_PART
    if panels.is_non_structural(product) and not keywords.COMPOSITE.search(product.text):
        return "Its material is not structural: insulation, lining, rubber or a weightless modelling aid."
    if keywords.CASING.search(product.text) and not _is_steel_or_concrete(product):
        return "It is a casing or formwork."
    return FITTING if placed.body.size < _SMALLEST_M else None


def _is_window_or_railing(product: Product) -> bool:
    """Steel named after a window or a door is what frames the opening, and bears load."""
    if keywords.RAILING.search(product.text) or keywords.RAILING.search(product.assembly_name):
        return True
    return bool(keywords.WINDOW_OR_DOOR.search(product.text)) and not _is_steel_or_concrete(product)


def _is_steel_or_concrete(product: Product) -> bool:
    material = identify(*product.materials.names)
    return material is not None and material.kind in ("steel", "concrete")


def as_other(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    """The plate, fitting, panel or footing that it is; None for a member."""
    return (_steel_part if material.kind == "steel" else _concrete_or_timber_part)(product, placed, linear, material)


def _steel_part(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    """Flats, rods and cleats are members only from a certain length. A stub of a heavy section always is."""
    outline = linear.longest.outline
    narrow, broad = sorted(sides(outline))
    solid = solidity(outline) > SOLID_SHARE
    if linear.length >= _SHORTEST_BAR_M and not solid and broad < _SLAB_RATIO * narrow:
        return None
    thin, wide, long = oriented_box(placed.body).sides
    filled = linear.volume > PLATE_FILL_SHARE * thin * wide * long
    flat = filled and thin <= _THICKEST_FLAT_M and wide > ELONGATED_RATIO * thin and len(linear.parts) == 1
    if flat and (long < _SHORTEST_BAR_M or wide > _WIDEST_FLAT_M):
        reading = panels.read_plate(product, placed, material)
        return replace(reading, ignored=PLATE) if all(panel.kind == "plate" for panel in reading.panels) else reading
    if wide > max(_SLAB_RATIO * thin, _NARROWEST_SLAB_M) and wall_thickness(outline) < _THICKEST_DECK_M:
        return panels.read_sheet(product, placed, material)
    if linear.length >= _SHORTEST_BAR_M:
        return None
    if not linear.regular or linear.length < _SMALLEST_M or (solid and broad <= _THICKEST_FLAT_M):
        return Reading(material, ignored=FITTING)
    cleat = segments_of(linear.parts, placed.matrix, ())[0].section.shape in _CLEAT_SHAPES
    stub = narrow >= _SMALLEST_STUB_M and not cleat
    slender = linear.length > (max(_SHORTEST_MEMBER_M, _CLEAT_RATIO * broad) if cleat else _SPACER_RATIO * broad)
    is_member = stub or slender or linear.length >= _LONGEST_CLEAT_M
    return None if is_member else Reading(material, ignored=FITTING)


def _concrete_or_timber_part(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    outline = linear.longest.outline
    if material.kind == "concrete" and wall_thickness(outline) < _THINNEST_CONCRETE_M:
        return Reading(material, ignored="It is too thin to be concrete: a fitting or a duct that is cast in.")
    if material.kind == "concrete" and _is_named_footing(product, placed, linear):
        return read_footing(product, placed, material)
    if panel := _as_panel(product, placed, linear, material):
        return panel
    if (linear.length < _SHORTEST_MEMBER_M and product.base_class != "IfcColumn") or linear.length < _SMALLEST_M:
        return Reading(material, ignored=FITTING)
    return None


def _is_named_footing(product: Product, placed: Placed, linear: Linear) -> bool:
    """A foundation beam spans between its piles, and is a member."""
    if keywords.PILE.search(product.text) and abs(linear.longest.axes[0] @ placed.up) > cos_deg(_RAKE_DEG):
        return True
    return bool(keywords.FOOTING.search(product.text) and not keywords.FRAMING.search(product.name))


def _as_panel(product: Product, placed: Placed, linear: Linear, material: Material) -> Reading | None:
    box = oriented_box(placed.body)
    order = np.argsort(box.extents)
    thin, wide, long = box.extents[order]
    normal, *in_plane = np.abs(box.axes[order] @ placed.matrix[2, :3])
    outline = polygons_of(linear.longest.outline)[0]
    if len(linear.parts) > 1:
        return None
    if normal < sin_deg(LEVEL_MAX_DEG):
        height, length = (wide, long) if in_plane[0] > in_plane[1] else (long, wide)
        low = product.base_class != "IfcColumn" and height < _LOWEST_WALL_M
        is_beam = (low or solidity(outline) <= _PLAIN_WALL_SHARE) and length > _BEAM_SPAN_RATIO * height
        is_wall = wide > max(_WALL_RATIO * thin, _NARROWEST_WALL_M) and not is_beam
        return panels.read_wall(product, placed, material) if is_wall else None
    ribbed = wide > max(ELONGATED_RATIO * thin, _NARROWEST_TT_M) and outline.area < THIN_WALLED_SHARE * thin * wide
    floor_unit = ribbed or len(outline.interiors) > 1 or panels.is_named_hollow_core(product)
    broad = wide > max(_SLAB_RATIO * thin - ROUND_OFF_M, _NARROWEST_SLAB_M)
    is_slab = broad or (floor_unit and material.kind == "concrete")
    return panels.read_floor(product, placed, material) if is_slab else None
