"""What lies in concrete: rebars and anchors exported as beams or accessories, and notches that are cast full."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Bools, Floats
from analysis.model.building import Bolt, Panel
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements import keywords
from ifc_io.elements.fasteners import bolt_grade
from ifc_io.elements.reading import Reading
from ifc_io.entities import FAILURES
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.vectors import transform
from ifc_io.measure.box import diameter_of, oriented_box
from ifc_io.measure.linear import as_linear
from ifc_io.measure.straight import sides
from ifc_io.tolerances import ELONGATED_RATIO, THICKEST_ROD_M

_THINNEST_ANCHOR_M = 0.008
"""M8. A thinner rod is a wire or a screw."""
_ROUND_AREA_SHARE, _OUT_OF_ROUND_SHARE = 0.88, 0.1
"""Exporters draw a rod with as few as eight faces, which keep 90 % of its area and nearly equal sides."""
_SAMPLES = np.linspace(0.1, 0.9, 5)
"""Shares of a length, clear of the ends, at which a member is looked for in concrete; an odd count has a majority."""
_CAST_IN = "It is a rebar, an anchor or a fitting that is cast into concrete."


def cast_in_parts(scene: Scene) -> Revisions:
    """A slim member with most of its length inside concrete."""
    for member in scene.members():
        segment = max(member.segments, key=lambda segment: segment.length)
        if max(segment.section.h, segment.section.b) > THICKEST_ROD_M:
            continue
        points = segment.start + np.outer(_SAMPLES, segment.end - segment.start)
        if _in_concrete(scene, member.element, points).mean() > 0.5:
            yield member.element, Reading(member.material, ignored=_CAST_IN)


def filled_notches(scene: Scene) -> Revisions:
    """Where concrete elements cross, exporters cut one out of the other. That is no notch."""
    for member in (member for member in scene.members("concrete") if member.notches):
        filled = _in_concrete(scene, member.element, np.array([notch.centre for notch in member.notches]))
        notches = tuple(notch for notch, full in zip(member.notches, filled, strict=True) if not full)
        yield member.element, scene.readings[member.element].with_member(notches=notches)


def _in_concrete(scene: Scene, index: int, points: Floats) -> Bools:
    """Which of these points of a product lie inside another one of concrete."""
    hosts = (scene.products[other].placed for other in scene.near(index, 0) if _is_concrete_body(scene, other))
    inside = np.array([_contains(host, points) for host in hosts if host], bool)
    return np.asarray(inside.reshape(-1, len(points)).any(axis=0))


def _is_concrete_body(scene: Scene, index: int) -> bool:
    return scene.is_of(index, "concrete") and scene.readings[index].size is not None


def _contains(placed: Placed, points: Floats) -> list[bool]:
    box = oriented_box(placed.body)
    local = (points - placed.matrix[:3, 3]) @ placed.matrix[:3, :3]
    along = local @ box.axes.T
    in_box = map(all, (along > box.low) & (along < box.high))
    points_near = zip(in_box, local, strict=True)
    return [bool(near and shapely.contains_xy(placed.body.cut(x), y, z)) for near, (x, y, z) in points_near]


def anchors(scene: Scene) -> Revisions:
    """A rod that passes through a steel plate is a bolt or an anchor."""
    if not any(panel.kind == "plate" for reading in scene.readings for panel in reading.panels):
        return
    for index, reading in enumerate(scene.readings):
        if not _may_be_anchor(scene, index):
            continue
        plates = [p for other in scene.near(index, 0) for p in scene.readings[other].panels if p.kind == "plate"]
        rod = _rod(scene, index) if plates else None
        if rod and any(_pierces(rod, plate) for plate in plates):
            yield index, replace(reading, bolts=(replace(rod, grade=bolt_grade(scene.products[index])),))


def _may_be_anchor(scene: Scene, index: int) -> bool:
    product, reading = scene.products[index], scene.readings[index]
    if reading.size or reading.bolts or reading.unverified or np.isnan(scene.bounds[index, 0, 0]):
        return False
    if product.base_class == "IfcBuildingElementProxy":
        return bool(keywords.ANCHOR.search(product.text))
    return bool(reading.ignored or product.base_class == "IfcDiscreteAccessory") and not scene.is_of(index, "concrete")


def _rod(scene: Scene, index: int) -> Bolt | None:
    """The straight shank of a round bar, which may have a hook or a head."""
    placed = scene.products[index].placed
    try:
        shank = as_linear(placed.body).longest if placed else None
    except FAILURES:
        return None
    if not placed or not shank:
        return None
    diameter = diameter_of(shank.outline)
    fills_circle = shank.outline.area > _ROUND_AREA_SHARE * np.pi * diameter**2 / 4
    is_round = fills_circle and np.ptp(sides(shank.outline)) < _OUT_OF_ROUND_SHARE * diameter
    if not is_round or not _THINNEST_ANCHOR_M <= diameter <= min(THICKEST_ROD_M, shank.length / ELONGATED_RATIO):
        return None
    start, end = transform(placed.matrix, np.array([shank.point(shank.start), shank.point(shank.end)]))
    return Bolt(index, start, end, round(diameter, 4))


def _pierces(rod: Bolt, plate: Panel) -> bool:
    start, end = (np.array([rod.start, rod.end]) - plate.origin) @ plate.axes.T
    if min(start[2], end[2]) > -plate.thickness / 2 or max(start[2], end[2]) < plate.thickness / 2:
        return False
    y, z, _ = start + (end - start) * start[2] / (start[2] - end[2])
    return bool(shapely.contains_xy(shapely.Polygon(plate.outline.exterior), y, z))
