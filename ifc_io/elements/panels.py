"""Slabs, roofs, walls and plates."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from analysis.materials import default_material, identify
from analysis.model.arrays import Floats
from analysis.model.building import Panel, PanelKind, Size
from analysis.model.material import Material
from ifc_io.elements import words
from ifc_io.elements.materials import stated_material, unit_weight
from ifc_io.elements.reading import Reading
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.vectors import UP, cross, perpendicular, transform
from ifc_io.measure.box import natural_box
from ifc_io.measure.flats import Flat, Flats, as_flats, volume_of
from ifc_io.measure.linear import as_linear
from ifc_io.measure.runs import fullness
from ifc_io.products import Product

UPRIGHT = math.sin(math.radians(15))
"""A panel whose normal rises less than this is a wall."""
HOLLOW_CORE_SHARE = 0.55
"""The concrete in a hollow-core unit, over its gross volume: 3.8 kN/m² for a common unit 265 mm deep."""
_FILLERS = (words.INSULATION, words.WEIGHTLESS, words.SOFT, words.LINING)
_LONGEST_BARE_NAME = 12
"""A part named "EPS100" is insulation, and an "Insulated concrete roof" is not."""
_LEVEL = 1e-4
_THINNEST_BEARING_WALL = 0.09
_THINNEST_UNKNOWN_WALL = 0.14
_THINNEST_FLOOR = 0.06
_THICKEST_SHEETING = 0.02
_SMALLEST_SHEET = (0.8, 3.0)
"""The width and area from which an IfcPlate is a floor, a roof or cladding, and no part of a connection."""
_STRUCTURAL_PLATE = (0.0035, 0.08)
_WIDEST_PLANK = 1.25
_WIDEST_UNIT = 3.05
"""Precast floor units are 1.2, 2.4 or 3 m wide."""


def read_floor(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    flats = as_flats(placed.body, placed.up)
    roof = product.family == "IfcRoof" or "IfcRoof" in product.within or product.predefined in ("ROOF", "ROOFING")
    reading = _read(product, placed, flats, "roof" if roof else "slab", material)
    span = _span(product, placed, flats, reading.material)
    drawn_solid = flats.solid_thickness > 0.95 * flats.parts[0].thickness
    share = HOLLOW_CORE_SHARE if drawn_solid and is_named_hollow_core(product) else 1.0
    thin_finish = flats.parts[0].thickness < _THINNEST_FLOOR and words.FINISH.search(product.words)
    bearing = product.family != "IfcCovering" and not thin_finish and not is_filler(product)
    panels = tuple(replace(p, span=span, weight=p.weight * share, load_bearing=bearing) for p in reading.panels)
    return replace(reading, panels=panels, remarks=reading.remarks + (("hollow-core",) if share < 1 else ()))


def read_wall(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    reading = _read(product, placed, as_flats(placed.body, placed.up, upright=True), "wall", material)
    bearing = bool(reading.panels) and _wall_bears(product, reading.panels[0].thickness)
    return replace(reading, panels=tuple(replace(panel, load_bearing=bearing) for panel in reading.panels))


def read_plate(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    """A steel plate, unless it is as large as a floor or a wall."""
    material = material or stated_material(product)
    if _is_sheet(placed, material):
        return read_sheet(product, placed, material)
    if (material and material.kind != "steel") or is_filler(product):
        return Reading(material)
    return _read(product, placed, as_flats(placed.body), "plate", material or default_material("steel"))


def _is_sheet(placed: Placed, material: Material | None) -> bool:
    """A large upright plate of structural thickness is a girder's web, and a thick level one a base plate."""
    box = natural_box(placed.body)
    thin, wide, long = np.sort(box.extents)
    if wide < _SMALLEST_SHEET[0] or wide * long < _SMALLEST_SHEET[1]:
        return False
    if material and material.kind != "steel":
        return True
    solid = volume_of(placed.body) > thin * wide * long / 3
    structural = solid and _STRUCTURAL_PLATE[0] <= thin <= _STRUCTURAL_PLATE[1]
    return not structural or (not _is_upright(placed) and (thin < _THICKEST_SHEETING or wide * long > 10))


def _is_upright(placed: Placed) -> bool:
    box = natural_box(placed.body)
    return bool(abs(box.axes[np.argmin(box.extents)] @ placed.up) < UPRIGHT)


def read_sheet(product: Product, placed: Placed, material: Material | None = None) -> Reading:
    """A floor or a wall, by the way it faces."""
    return (read_wall if _is_upright(placed) else read_floor)(product, placed, material)


def is_named_hollow_core(product: Product) -> bool:
    return any(map(words.HOLLOW_CORE.search, (product.words, *product.makeup.names)))


def is_filler(product: Product) -> bool:
    """Whether all its materials are insulation, lining or nothing at all."""
    names = product.makeup.names
    if _are_fillers(names):
        return True
    bare_name = len(product.name) <= _LONGEST_BARE_NAME and identify(*names) is None
    return bare_name and any(filler.search(product.name) for filler in _FILLERS[:2])


@lru_cache(1024)
def _are_fillers(names: tuple[str, ...]) -> bool:
    return bool(names) and all(any(filler.search(name) for filler in _FILLERS) for name in names)


def _read(product: Product, placed: Placed, flats: Flats, kind: PanelKind, material: Material | None) -> Reading:
    stated = material or stated_material(product)
    sheeting = flats.solid_thickness < _THICKEST_SHEETING
    material = stated or default_material("steel" if sheeting else "other" if kind == "wall" else "concrete")
    weight = flats.solid_thickness * unit_weight(product, material, 0 if kind == "plate" else flats.solid_thickness)
    panels = tuple(_panel(product.index, kind, flat, placed.matrix, weight) for flat in flats.parts)
    length = float(natural_box(placed.body).extents.max())
    thickness = flats.parts[0].thickness
    size = Size(f"t{thickness * 1000:.0f}", flats.solid_thickness * flats.area / length, length)
    return Reading(material, size, panels=panels, remarks=() if stated or kind == "plate" else ("panel-material",))


def _panel(element: int, kind: PanelKind, flat: Flat, matrix: Floats, weight: float) -> Panel:
    normal, *plane = flat.axes @ matrix[:3, :3].T
    centre = np.array(flat.outline.centroid.coords[0])
    origin = transform(matrix, np.array([flat.level, *centre]) @ flat.axes)
    if normal[2] < -_LEVEL:
        normal = -normal
    second = perpendicular(normal, UP) if abs(normal[2]) < 1 - _LEVEL**2 else cross(normal, plane[1])
    axes = np.array([cross(second, normal), second, normal])
    outline = shapely.transform(flat.outline, lambda points: (points - centre) @ plane @ axes[:2].T)
    if kind in ("slab", "roof") and abs(normal[2]) < UPRIGHT:
        kind = "wall"
    return Panel(element, kind, origin, axes, shapely.orient_polygons(outline), flat.thickness, weight)


def _span(product: Product, placed: Placed, flats: Flats, material: Material | None) -> Floats | None:
    """Along the cores or ribs of a unit, or along a plank or a precast unit."""
    box = natural_box(placed.body)
    direction: Floats = placed.matrix[:3, :3] @ box.axes[0]
    if abs(box.axes[0] @ flats.parts[0].axes[0]) > UPRIGHT:
        return None
    width = float(box.extents[1:].max())
    if flats.solid_thickness < 0.85 * flats.parts[0].thickness and box.extents[0] > flats.parts[0].thickness:
        outline = polygons_of(as_linear(placed.body).longest.outline)[0]
        if outline.interiors or fullness(outline) < 0.7:
            return direction
    precast = is_named_hollow_core(product) or (material is not None and material.precast)
    plank = width < min(_WIDEST_PLANK, box.extents[0] / 2)
    return direction if plank or (precast and width < min(_WIDEST_UNIT, box.extents[0])) else None


def _wall_bears(product: Product, thickness: float) -> bool:
    """LoadBearing is False on everything from Tekla, and by default in an architect's model, so it is only a hint."""
    if thickness < _THINNEST_BEARING_WALL or product.family in ("IfcPlate", "IfcCovering") or is_filler(product):
        return False
    material = stated_material(product)
    if product.properties.get("loadbearing") is True or (material and material.kind == "concrete"):
        return True
    studs = any(words.STUDS.search(name) or words.LINING.search(name) for name in product.makeup.names[:1])
    disowned = product.properties.get("loadbearing") is False and product.reader.flags_bearing_walls
    return thickness >= _THINNEST_UNKNOWN_WALL and not studs and not disowned and product.predefined != "PARTITIONING"
