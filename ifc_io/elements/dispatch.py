"""Reads one product by its class. One that cannot be read never stops the others."""

from dataclasses import replace

import numpy as np

from ifc_io.elements import words
from ifc_io.elements.fasteners import read_bolts, read_weld
from ifc_io.elements.footings import read_footing
from ifc_io.elements.materials import stated_material
from ifc_io.elements.members import read_linear
from ifc_io.elements.panels import read_floor, read_plate, read_sheet, read_wall
from ifc_io.elements.reading import Reading
from ifc_io.elements.rebars import read_rebars
from ifc_io.entities import FAILURES, UnreadableError, cause_of
from ifc_io.geometry.bodies import Placed
from ifc_io.measure.box import natural_box
from ifc_io.products import BAR_CLASSES, Product
from ifc_io.source import MEMBER_CLASSES

BEARING = (*MEMBER_CLASSES, "IfcSlab", "IfcRoof", "IfcWall", "IfcFooting", "IfcPile")
_BY_ITEMS = {"IfcMechanicalFastener": read_bolts, "IfcFastener": read_weld, **dict.fromkeys(BAR_CLASSES, read_rebars)}
_PROXY_SLENDERNESS = 4.0
_LEAST_LEFT_OUT = 1.5
"""A shorter proxy or assembly is taken for a fitting, and goes unmentioned."""
_STRUCTURAL_SHAPES = ("I", "channel", "angle", "tee", "zed", "lipped-channel")


def read_product(product: Product) -> Reading:
    try:
        with np.errstate(divide="raise", invalid="raise"):
            if product.status == "demolished":
                return Reading(ignored="Its status says that it is to be demolished.", remarks=("demolished",))
            reading = _read(product)
            return replace(reading, remarks=(*reading.remarks, "temporary")) if product.status else reading
    except FAILURES as failure:
        return Reading(gap=f"Its shape cannot be read: {cause_of(failure)}.", remarks=("unreadable",))


def _read(product: Product) -> Reading:
    if product.family in _BY_ITEMS:
        return _BY_ITEMS[product.family](product)
    if product.problem:
        raise UnreadableError(product.problem)
    if product.placed is not None:
        return _read_body(product, product.placed)
    if product.has_parts:
        return Reading(ignored="It only groups other elements, which are read on their own.")
    if product.family in BEARING:
        return Reading(stated_material(product), gap="It has no body in the file.", remarks=("bodiless",))
    return Reading()


def _read_body(product: Product, placed: Placed) -> Reading:
    if product.family in MEMBER_CLASSES:
        return read_linear(product, placed)
    match product.family:
        case "IfcFooting" | "IfcPile":
            return read_footing(product, placed)
        case "IfcSlab" | "IfcRoof":
            return _read_slab(product, placed)
        case "IfcWall":
            return read_wall(product, placed)
        case "IfcPlate" if "IfcCurtainWall" not in product.within:
            return read_plate(product, placed)
        case "IfcDiscreteAccessory" if _is_flat(placed):
            return read_plate(product, placed)
        case "IfcCovering" if product.predefined in ("ROOFING", "CLADDING"):
            return read_sheet(product, placed)
        case "IfcBuildingElementPart":
            return _read_layer(product, placed)
        case "IfcBuildingElementProxy":
            return _read_proxy(product, placed)
        case "IfcElementAssembly":
            return _read_assembly(product, placed)
        case "IfcStair" | "IfcStairFlight" | "IfcRamp" | "IfcRampFlight":
            return Reading(stated_material(product), remarks=("unweighed",))
    return Reading(stated_material(product))


def _read_slab(product: Product, placed: Placed) -> Reading:
    """Revit exports pads, pile caps and piles as slabs."""
    if "IfcStair" in product.within:
        return Reading(stated_material(product), remarks=("unweighed",))
    named = words.FOOTING.search(product.words) or words.PILE.search(product.words)
    if product.predefined == "BASESLAB" or named:
        return read_footing(product, placed)
    return read_floor(product, placed)


def _read_layer(product: Product, placed: Placed) -> Reading:
    """A wall or slab may be exported as its layers, and then has no body of its own."""
    wholes = product.reader.relations.wholes(product.entity.id())
    layered = wholes and any(map(wholes[0].is_a, ("IfcWall", "IfcSlab", "IfcRoof")))
    if layered and not product.reader.bodies.items(wholes[0]):
        return read_sheet(product, placed)
    return Reading(stated_material(product))


def _is_flat(placed: Placed) -> bool:
    thin, wide, _ = np.sort(natural_box(placed.body).extents)
    return bool(wide > 4 * thin)


def _read_proxy(product: Product, placed: Placed) -> Reading:
    """A proxy is a member if it is long, and either is named as one or has a section that only members have."""
    material = stated_material(product)
    _, wide, long = np.sort(natural_box(placed.body).extents)
    named = bool(words.FRAMING.search(product.words))
    if long > (1.5 if named else _PROXY_SLENDERNESS) * wide and not words.JOINERY.search(product.words):
        reading = read_linear(product, placed)
        member = reading.member
        if member and (named or not reading.gap):
            shapes = _STRUCTURAL_SHAPES if material else ("I",)
            if named or (member.material.kind == "steel" and member.segments[0].section.shape in shapes):
                return replace(reading, remarks=(*reading.remarks, "proxy"))
        if member and material and material.kind == "steel" and long > _LEAST_LEFT_OUT:
            return Reading(material, remarks=("left-out",))
    if material is None or material.kind != "concrete":
        return Reading(material)
    if words.FOOTING.search(product.words):
        return read_footing(product, placed)
    return Reading(material, remarks=("unweighed",))


def _read_assembly(product: Product, placed: Placed) -> Reading:
    """A truss or a cast unit that is exported as one body cannot be told into its members."""
    reading = _read_proxy(product, placed)
    if reading.member or reading.footings or placed.body.size < _LEAST_LEFT_OUT:
        return reading
    return Reading(reading.material, gap="It is an assembly exported as one body. Export it with its parts.")
