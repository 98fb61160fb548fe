"""Pads and piles that are exported as something else, and floors that are exported as foundations."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Footing, Member
from ifc_io.context.scene import Revisions, Scene, is_upright
from ifc_io.elements.footings import read_footing
from ifc_io.elements.panels import read_floor
from ifc_io.geometry.vectors import UP

_TOUCH = 0.15
"""A base plate and its grout, or a pile's head in its cap."""
_PAD_SIDES = (0.5, 6.0)
_THINNEST_PAD = 0.2
_DEEP = 1000.0


def carried_slabs(scene: Scene) -> Revisions:
    """A foundation is a floor if the frame carries it, or the slab that it lies on, as with a plinth on a roof."""
    for index, reading in enumerate(scene.readings):
        product = scene.products[index]
        if reading.footings and product.family in ("IfcSlab", "IfcFooting") and product.placed:
            own = reading.footings[0]
            # An IfcFooting may well lie on steel piles, a grillage or the pier of a deeper one.
            itself = [own] if product.family == "IfcSlab" else []
            if any(_is_carried(scene, base) for base in (*itself, *_slabs_under(scene, own))):
                yield index, read_floor(product, product.placed)


def _is_carried(scene: Scene, base: Footing) -> bool:
    beneath = _beneath(scene, base)
    return any(_stands_on_something(scene, m) if is_upright(m) else m.material.kind == "steel" for m in beneath)


def _slabs_under(scene: Scene, footing: Footing) -> Iterator[Footing]:
    """The floors that a footing lies on, each as its box."""
    for other in scene.near(footing.element, _TOUCH):
        low, high = scene.bounds[other]
        plan = shapely.box(*low[:2], *high[:2])
        floor = any(panel.kind in ("slab", "roof") for panel in scene.readings[other].panels)
        if floor and abs(high[2] - footing.bottom) < _TOUCH / 3 and plan.contains(footing.plan.centroid):
            yield Footing(other, "raft", plan, high[2], low[2])


def pads(scene: Scene) -> Revisions:
    """A squat concrete block with a column on it and nothing under it."""
    for index, reading in enumerate(scene.readings):
        product = scene.products[index]
        if not product.placed or reading.footings or not reading.size or not scene.is_of(index, "concrete"):
            continue
        if reading.size.length > _PAD_SIDES[1] or product.family == "IfcWall" or not _is_squat(scene, index):
            continue
        low, high = scene.bounds[index]
        others = [other for other in scene.within(low - _DEEP * UP, high + _TOUCH * UP) if other != index]
        standing = (member for other in others if (member := scene.readings[other].member) and is_upright(member))
        lowest = not any(scene.bounds[other, 0, 2] < low[2] - _TOUCH for other in others if _is_frame(scene, other))
        if lowest and any(_is_on_top(member.segments[0].start, low, high) for member in standing):
            pad = read_footing(product, product.placed, reading.material)
            if all(footing.kind == "pad" for footing in pad.footings):
                yield index, replace(pad, remarks=("footing",))


def _is_squat(scene: Scene, index: int) -> bool:
    *plan, height = np.ptp(scene.bounds[index], axis=0)
    return bool(_THINNEST_PAD <= height < min(plan) and min(plan) > _PAD_SIDES[0] and max(plan) < 3 * min(plan))


def _is_frame(scene: Scene, index: int) -> bool:
    reading = scene.readings[index]
    return reading.member is not None or any(panel.kind != "plate" and panel.load_bearing for panel in reading.panels)


def _is_on_top(foot: Floats, low: Floats, high: Floats) -> bool:
    central = np.abs(foot - (low + high) / 2)[:2] < (high - low)[:2] / 3
    return bool(central.all() and low[2] < foot[2] < high[2] + _TOUCH)


def piles(scene: Scene) -> Revisions:
    """A column that ends under a footing and stands on nothing."""
    for footing in (footing for reading in scene.readings for footing in reading.footings if footing.kind != "pile"):
        for member in filter(is_upright, _beneath(scene, footing)):
            product = scene.products[member.element]
            if product.placed and not _stands_on_something(scene, member):
                pile = read_footing(product, product.placed, member.material)
                footings = tuple(replace(part, kind="pile") for part in pile.footings)
                yield member.element, replace(pile, footings=footings, remarks=("footing",))


def _beneath(scene: Scene, footing: Footing) -> Iterator[Member]:
    """The members that reach up to a footing from below, and no higher."""
    for other in scene.near(footing.element, _TOUCH):
        member, (low, high) = scene.readings[other].member, scene.bounds[other]
        under = member and low[2] < footing.bottom - _TOUCH / 2 and high[2] < footing.top + _TOUCH / 10
        if member and under and shapely.contains_xy(footing.plan, *(low + high)[:2] / 2):
            yield member


def _stands_on_something(scene: Scene, member: Member) -> bool:
    foot = member.segments[0].start
    others = (other for other in scene.within(foot - _TOUCH, foot + _TOUCH) if other != member.element)
    return any(_is_frame(scene, other) or scene.readings[other].footings for other in others)
