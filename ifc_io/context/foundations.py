"""Pads and piles that are exported as something else, and floors that are exported as foundations."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Footing, Member
from ifc_io.context.scene import Revisions, Scene, is_vertical
from ifc_io.elements.footings import read_footing
from ifc_io.elements.panels import read_floor
from ifc_io.geometry.bodies import MAX_SIZE_M
from ifc_io.geometry.vectors import UP
from ifc_io.tolerances import WIDEST_PAD_M

_BASE_GAP_M = 0.15
"""Between a column and its footing lie a base plate and its grout; a pile's head may reach as far into its cap."""
_BEDDING_M, _FLUSH_TOP_M = 0.05, 0.015
"""A plinth lies on a slab within a bed of mortar. A member that rises above a footing by more than a plate is on it."""
_NARROWEST_PAD_M, _THINNEST_PAD_M = 0.5, 0.2
"""A smaller block under a column is a pedestal or its grout."""
_PAD_SIDES_RATIO = 3.0
"""A block that is longer than this for its width is a ground beam."""
_OFF_CENTRE_SHARE = 1 / 3
"""Of a pad's side: a column that stands farther from the centre is not what the block is there for."""


def suspended_slabs(scene: Scene) -> Revisions:
    """A foundation is a floor if the frame carries it, or the slab that it lies on, as with a plinth on a roof."""
    for index, reading in enumerate(scene.readings):
        product = scene.products[index]
        if reading.footings and product.base_class in ("IfcSlab", "IfcFooting") and product.placed:
            own = reading.footings[0]
            # An IfcFooting may well lie on steel piles, a grillage or the pier of a deeper one.
            itself = [own] if product.base_class == "IfcSlab" else []
            if any(_is_suspended(scene, base) for base in (*itself, *_slabs_under(scene, own))):
                yield index, read_floor(product, product.placed)


def _is_suspended(scene: Scene, base: Footing) -> bool:
    beneath = _beneath(scene, base)
    return any(_is_supported(scene, m) if is_vertical(m) else m.material.kind == "steel" for m in beneath)


def _slabs_under(scene: Scene, footing: Footing) -> Iterator[Footing]:
    """The floors that a footing lies on, each as its box."""
    for other in scene.near(footing.element, _BASE_GAP_M):
        low, high = scene.bounds[other]
        plan = shapely.box(*low[:2], *high[:2])
        floor = any(panel.kind in ("slab", "roof") for panel in scene.readings[other].panels)
        if floor and abs(high[2] - footing.bottom) < _BEDDING_M and plan.contains(footing.plan.centroid):
            yield Footing(other, "raft", plan, high[2], low[2])


def pads(scene: Scene) -> Revisions:
    """A squat concrete block with a column on it and nothing under it."""
    for index, reading in enumerate(scene.readings):
        product = scene.products[index]
        if not product.placed or reading.footings or not reading.size or not scene.is_of(index, "concrete"):
            continue
        if reading.size.length > WIDEST_PAD_M or product.base_class == "IfcWall" or not _is_squat(scene, index):
            continue
        low, high = scene.bounds[index]
        others = [other for other in scene.within(low - MAX_SIZE_M * UP, high + _BASE_GAP_M * UP) if other != index]
        columns = (member for other in others if (member := scene.readings[other].member) and is_vertical(member))
        lowest = not any(scene.bounds[i, 0, 2] < low[2] - _BASE_GAP_M for i in others if _is_frame(scene, i))
        if lowest and any(_is_on_top(column.segments[0].start, low, high) for column in columns):
            pad = read_footing(product, product.placed, reading.material)
            if all(footing.kind == "pad" for footing in pad.footings):
                yield index, replace(pad, remarks=("footing-as-member",))


def _is_squat(scene: Scene, index: int) -> bool:
    *plan, height = np.ptp(scene.bounds[index], axis=0)
    width, length = sorted(plan)
    return bool(_THINNEST_PAD_M <= height < width and width > _NARROWEST_PAD_M and length < _PAD_SIDES_RATIO * width)


def _is_frame(scene: Scene, index: int) -> bool:
    reading = scene.readings[index]
    return reading.member is not None or any(panel.kind != "plate" and panel.load_bearing for panel in reading.panels)


def _is_on_top(base: Floats, low: Floats, high: Floats) -> bool:
    central = np.abs(base - (low + high) / 2)[:2] < _OFF_CENTRE_SHARE * (high - low)[:2]
    return bool(central.all() and low[2] < base[2] < high[2] + _BASE_GAP_M)


def piles(scene: Scene) -> Revisions:
    """A column that ends under a footing and stands on nothing."""
    for footing in (footing for reading in scene.readings for footing in reading.footings if footing.kind != "pile"):
        for member in filter(is_vertical, _beneath(scene, footing)):
            product = scene.products[member.element]
            if product.placed and not _is_supported(scene, member):
                pile = read_footing(product, product.placed, member.material)
                footings = tuple(replace(part, kind="pile") for part in pile.footings)
                yield member.element, replace(pile, footings=footings, remarks=("footing-as-member",))


def _beneath(scene: Scene, footing: Footing) -> Iterator[Member]:
    """The members that reach up to a footing from below, and no higher."""
    for other in scene.near(footing.element, _BASE_GAP_M):
        member, (low, high) = scene.readings[other].member, scene.bounds[other]
        under = member and low[2] < footing.bottom - _BASE_GAP_M / 2 and high[2] < footing.top + _FLUSH_TOP_M
        if member and under and shapely.contains_xy(footing.plan, *(low + high)[:2] / 2):
            yield member


def _is_supported(scene: Scene, member: Member) -> bool:
    base = member.segments[0].start
    others = (other for other in scene.within(base - _BASE_GAP_M, base + _BASE_GAP_M) if other != member.element)
    return any(_is_frame(scene, other) or scene.readings[other].footings for other in others)
