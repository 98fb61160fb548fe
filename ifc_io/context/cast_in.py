"""What lies in concrete: bars and anchors exported as beams or accessories, and notches that are cast full."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Bools, Floats
from analysis.model.building import Bolt, Panel
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements import words
from ifc_io.elements.fasteners import bolt_grade
from ifc_io.elements.reading import Reading
from ifc_io.entities import FAILURES
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.vectors import transform
from ifc_io.measure.box import natural_box
from ifc_io.measure.linear import as_linear
from ifc_io.measure.runs import sides

_THICKEST_BAR = 0.065
_THINNEST_ANCHOR = 0.008
_SAMPLES = np.linspace(0.1, 0.9, 5)
_CAST_IN = "It is a bar, an anchor or a fitting that is cast into concrete."


def embedded(scene: Scene) -> Revisions:
    """A slim member with most of its length inside concrete."""
    for member in scene.members():
        segment = max(member.segments, key=lambda segment: segment.length)
        if max(segment.section.h, segment.section.b) > _THICKEST_BAR:
            continue
        points = segment.start + np.outer(_SAMPLES, segment.end - segment.start)
        if _in_concrete(scene, member.element, points).mean() > 0.5:
            yield member.element, Reading(member.material, ignored=_CAST_IN)


def filled_notches(scene: Scene) -> Revisions:
    """Where concrete elements cross, exporters cut one out of the other. That is no notch."""
    for member in (member for member in scene.members("concrete") if member.notches):
        filled = _in_concrete(scene, member.element, np.array([notch.centre for notch in member.notches]))
        notches = tuple(notch for notch, full in zip(member.notches, filled, strict=True) if not full)
        yield member.element, replace(scene.readings[member.element], member=replace(member, notches=notches))


def _in_concrete(scene: Scene, index: int, points: Floats) -> Bools:
    """Which of these points of a product lie inside another one of concrete."""
    hosts = (scene.products[other].placed for other in scene.near(index, 0) if _is_mass(scene, other))
    inside = np.array([_contains(host, points) for host in hosts if host], bool)
    return np.asarray(inside.reshape(-1, len(points)).any(axis=0))


def _is_mass(scene: Scene, index: int) -> bool:
    return scene.is_of(index, "concrete") and scene.readings[index].size is not None


def _contains(placed: Placed, points: Floats) -> list[bool]:
    box = natural_box(placed.body)
    local = (points - placed.matrix[:3, 3]) @ placed.matrix[:3, :3]
    along = local @ box.axes.T
    in_box = map(all, (along > box.low) & (along < box.high))
    return [
        bool(near and shapely.contains_xy(placed.body.cut(x), y, z))
        for near, (x, y, z) in zip(in_box, local, strict=True)
    ]


def anchors(scene: Scene) -> Revisions:
    """A loose rod that passes through a steel plate is a bolt or an anchor."""
    if not any(panel.kind == "plate" for reading in scene.readings for panel in reading.panels):
        return
    for index, reading in enumerate(scene.readings):
        if not _is_loose(scene, index):
            continue
        plates = [p for other in scene.near(index, 0) for p in scene.readings[other].panels if p.kind == "plate"]
        rod = _rod(scene, index) if plates else None
        if rod and any(_pierces(rod, plate) for plate in plates):
            yield index, replace(reading, bolts=(replace(rod, grade=bolt_grade(scene.products[index])),))


def _is_loose(scene: Scene, index: int) -> bool:
    product, reading = scene.products[index], scene.readings[index]
    if reading.size or reading.bolts or reading.gap or np.isnan(scene.bounds[index, 0, 0]):
        return False
    if product.family == "IfcBuildingElementProxy":
        return bool(words.ANCHOR.search(product.words))
    return bool(reading.ignored or product.family == "IfcDiscreteAccessory") and not scene.is_of(index, "concrete")


def _rod(scene: Scene, index: int) -> Bolt | None:
    """The straight shank of a round bar, which may have a hook or a head."""
    placed = scene.products[index].placed
    try:
        run = as_linear(placed.body).longest if placed else None
    except FAILURES:
        return None
    if not placed or not run:
        return None
    diameter = 2 * float(shapely.minimum_bounding_radius(run.outline))
    is_round = run.outline.area > 0.88 * np.pi * diameter**2 / 4 and np.ptp(sides(run.outline)) < diameter / 10
    if not is_round or not _THINNEST_ANCHOR <= diameter <= min(_THICKEST_BAR, run.length / 2):
        return None
    start, end = transform(placed.matrix, np.array([run.point(run.start), run.point(run.end)]))
    return Bolt(index, start, end, round(diameter, 4))


def _pierces(rod: Bolt, plate: Panel) -> bool:
    start, end = (np.array([rod.start, rod.end]) - plate.origin) @ plate.axes.T
    if min(start[2], end[2]) > -plate.thickness / 2 or max(start[2], end[2]) < plate.thickness / 2:
        return False
    y, z, _ = start + (end - start) * start[2] / (start[2] - end[2])
    return bool(shapely.contains_xy(shapely.Polygon(plate.outline.exterior), y, z))
