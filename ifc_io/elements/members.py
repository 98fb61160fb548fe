"""What an IfcBeam, IfcColumn or IfcMember really is. The class says little: nuts, plates and walls have it too."""

from dataclasses import replace

import numpy as np

from analysis.materials import identify
from analysis.model.building import Member, Segment, Size
from analysis.model.material import Material
from ifc_io.elements import words
from ifc_io.elements.footings import read_footing
from ifc_io.elements.materials import member_material, wall_thickness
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
from ifc_io.elements.section_names import contradicted, section_names
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.vectors import UP
from ifc_io.measure.box import natural_box
from ifc_io.measure.linear import Linear, as_linear, as_linear_along
from ifc_io.measure.runs import fullness, sides
from ifc_io.measure.segments import openings_of, segments_of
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
_STUBBY = 2.0
"""A body less than this many times longer than wide does not show its own axis."""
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
_THINNEST_CONCRETE = 0.02
"""As twice the area over the perimeter."""
_WALL_RATIO = 4.0
"""EN 1992-1-1 5.3.1(7): a column is at most four times as wide as it is thick."""
_SLAB_RATIO = 5.0
"""EN 1992-1-1 5.3.1(4): a slab is at least five times as wide as it is thick."""
_LOWEST_WALL = 2.0
_NARROWEST_PANEL = 0.9
_DEEPEST_NOTCH = 0.1
"""As a share of the section's area."""
_SIZE_TOLERANCE = 0.08


def read_linear(product: Product, placed: Placed) -> Reading:
    if reason := _by_context(product):
        return Reading(ignored=reason)
    if placed.body.size < _SMALLEST:
        return Reading(ignored=FITTING)
    linear = _measured(product, placed)
    material = member_material(product, linear.longest.outline)
    if material.kind == "steel":
        other = _steel_part(product, placed, linear, material)
    else:
        other = _massive_part(product, placed, linear, material)
    return other or as_member(
        product, placed, linear, material, section_names(product) if material.kind == "steel" else ()
    )


def _by_context(product: Product) -> str | None:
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
    return None


def _is_joinery(product: Product) -> bool:
    """Steel named after a window or a door is what frames the opening, and bears load."""
    if words.RAILING.search(product.words) or words.RAILING.search(product.assembly_name):
        return True
    return bool(words.JOINERY.search(product.words)) and not _is_steel_or_concrete(product)


def _is_steel_or_concrete(product: Product) -> bool:
    material = identify(*product.makeup.names)
    return material is not None and material.kind in ("steel", "concrete")


def _measured(product: Product, placed: Placed) -> Linear:
    """A stubby solid column stands upright, and a stubby beam follows its modelling line."""
    linear = as_linear(placed.body)
    outline = linear.longest.outline
    if linear.length > _STUBBY * sides(outline).max() or fullness(outline) < 0.5:
        return linear
    direction = product.axis()
    if direction is None and product.family == "IfcColumn":
        direction = UP
    if direction is None:
        return linear
    axes = natural_box(placed.body).axes
    nearest = int(np.argmax(np.abs(axes @ (direction @ placed.matrix[:3, :3]))))
    return as_linear_along(placed.body, axes[nearest]) if nearest else linear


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


def as_member(product: Product, placed: Placed, linear: Linear, material: Material, names: tuple[str, ...]) -> Reading:
    runs = linear.runs
    if material.kind == "concrete" and _is_cut_by_others(linear, placed):
        runs = (replace(runs[0], outline=max((s for _, s in runs[0].stations), key=lambda s: s.area), stations=()),)
    segments = segments_of(runs, placed.matrix, names)
    openings = tuple(opening for run in runs for opening in openings_of(run, placed.matrix))
    gap = None
    if not linear.regular:
        gap = "Its shape is too irregular to be measured as a member, so its section is only an estimate."
    elif material.kind == "steel" and runs[0].notched > _DEEPEST_NOTCH:
        gap = "A notch between its ends cuts into the section, and the weakened section is not checked."
    remarks = [("name", contradicted(names, segments[0])), ("cut", _is_offcut(placed, linear))]
    member = Member(product.index, material, segments, openings=openings)
    size = size_of(segments, linear.volume)
    return Reading(material, size, member, gap=gap, remarks=tuple(key for key, applies in remarks if applies))


def _is_cut_by_others(linear: Linear, placed: Placed) -> bool:
    """Revit takes from a concrete beam what it shares with slabs, pads and columns. The beam is its fullest section."""
    run = linear.runs[0]
    if not run.stations or abs(run.axes[0] @ placed.up) > UPRIGHT:
        return False
    areas = np.array([section.area for _, section in run.stations])
    even = np.diff([x for x, _ in run.stations])[np.abs(np.diff(areas)) < 1e-6].sum()
    broken = even > 0.9 * run.length or len(placed.body.solids) > 1
    return bool(broken and linear.volume > 0.7 * areas.max() * run.length)


def size_of(segments: tuple[Segment, ...], volume: float) -> Size:
    """The section's own area, unless the member varies or is cut so much that the mean differs."""
    length = sum(segment.length for segment in segments)
    section = max(segments, key=lambda segment: segment.length).section
    plain = len(segments[0].profile) == 1 and abs(section.A * length - volume) < _SIZE_TOLERANCE * volume
    return Size(section.name, section.A if plain else volume / length, length)


def _is_offcut(placed: Placed, linear: Linear) -> bool:
    """Whether the cuts leave only a stump of a long solid, as when Revit exports a cut the wrong way round."""
    if placed.body.uncut is None:
        return False
    whole = float(np.ptp(placed.body.uncut.vertices, axis=0).max())
    return whole > 1 and linear.length < whole / 4
