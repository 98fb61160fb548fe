"""Welded girders and columns that are modelled as their plates."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.graphs import components
from analysis.model.arrays import Floats
from analysis.model.building import Panel
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements.members import as_member
from ifc_io.elements.panels import read_plate
from ifc_io.elements.reading import Reading
from ifc_io.entities import FAILURES
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import cross, unit
from ifc_io.measure.box import least_rectangle
from ifc_io.measure.linear import as_linear
from ifc_io.tolerances import CONTACT_M, ELONGATED_RATIO

_SHORTEST_PLATE_M, _SHORTEST_GIRDER_M = 1.0, 1.5
"""Shorter plates, and shorter weldments of them, are parts of a connection."""
_SQUARE_DEG, _TAPER_DEG = 5.7, 21.6
"""A web may stand 1 in 10 off square to its flange, and a tapered web's edge run this far off its length."""
WELDED_SHARE = 0.6
"""Of the shorter plate's length. Plates that touch along less only cross or lap."""


@dataclass(frozen=True, eq=False)
class PlateStrip:
    """A steel plate with the direction and measures of its least enclosing rectangle."""

    panel: Panel
    direction: Floats
    length: float
    width: float


def strip_of(scene: Scene, index: int) -> PlateStrip | None:
    """Of a plate, or of a flat that was long enough to be taken for a member."""
    product, reading = scene.products[index], scene.readings[index]
    panels, member = reading.panels, reading.member
    if member and member.material.kind == "steel" and len(member.segments) == 1 and product.placed:
        section = member.segments[0].section
        if section.shape == "rectangle" and section.h > ELONGATED_RATIO * section.b:
            panels = read_plate(product, product.placed, member.material).panels
    if len(panels) != 1 or panels[0].kind != "plate":
        return None
    direction, length, width = least_rectangle(panels[0].outline)
    return PlateStrip(panels[0], unit(direction @ panels[0].axes[:2]), length, width)


def welded_along(a: PlateStrip, b: PlateStrip) -> bool:
    """Whether two plates stand square to each other and touch along most of the shorter one."""
    normals = np.array([a.panel.axes[2], b.panel.axes[2]])
    if abs(normals[0] @ normals[1]) > sin_deg(_SQUARE_DEG):
        return False
    along = unit(cross(*normals))
    if min(abs(along @ a.direction), abs(along @ b.direction)) < cos_deg(_TAPER_DEG):
        return False
    offset = normals[1] @ (b.panel.origin - a.panel.origin)
    point = a.panel.origin + np.linalg.solve(np.vstack([normals, along]), [0, offset, 0])
    line = point + np.outer([-1, 1], along) * (a.length + b.length)
    spans = np.array([_span(a.panel, line, b.panel.thickness), _span(b.panel, line, a.panel.thickness)])
    return bool(spans[:, 1].min() - spans[:, 0].max() > WELDED_SHARE * min(a.length, b.length))


def _span(panel: Panel, line: Floats, other_thickness: float) -> tuple[float, float]:
    """From where to where, along a line in its plane, a plate reaches the face of another plate centred on the line."""
    flat = (line - panel.origin) @ panel.axes[:2].T
    reached = panel.outline.buffer(other_thickness / 2 + CONTACT_M, join_style="mitre")
    distances = np.hypot(*(shapely.get_coordinates(reached.intersection(shapely.LineString(flat))) - flat[0]).T)
    return (distances.min(), distances.max()) if len(distances) else (0.0, 0.0)


def plate_girders(scene: Scene) -> Revisions:
    every = ((index, strip_of(scene, index)) for index in range(len(scene.products)) if _is_long(scene, index))
    strips = {index: strip for index, strip in every if strip and strip.length > ELONGATED_RATIO * strip.width}
    touching = ((a, b) for a in strips for b in scene.near(a, CONTACT_M) if b > a and b in strips)
    welds = np.array([(a, b) for a, b in touching if welded_along(strips[a], strips[b])], np.intp).reshape(-1, 2)
    weldment = components(len(scene.products), *welds.T)
    for label in np.unique(weldment[welds]):
        group = np.flatnonzero(weldment == label).tolist()
        yield from welded_together(scene, sorted(group, key=lambda index: -round(strips[index].panel.outline.area, 6)))


def _is_long(scene: Scene, index: int) -> bool:
    reading = scene.readings[index]
    long = reading.size is not None and reading.size.length >= _SHORTEST_PLATE_M
    return long and scene.is_of(index, "steel") and "built-up" not in reading.remarks


def welded_together(scene: Scene, group: list[int], names: tuple[str, ...] = ("welded",)) -> Revisions:
    """The first stands for the member, in the weakest of their grades."""
    head, *others = group
    placed = [scene.products[index].drilled(piece) for index in group if (piece := scene.products[index].placed)]
    whole = replace(placed[0], body=Body(tuple(s for piece in placed for s in piece.solids_in(placed[0].matrix))))
    material = min(filter(None, (scene.readings[index].material for index in group)), key=lambda m: m.strength)
    try:
        linear = as_linear(whole.body)
        girder = as_member(scene.products[head], whole, linear, material, names)
    except FAILURES:
        return
    if girder.member and girder.size and linear.length > _SHORTEST_GIRDER_M:
        own = scene.readings[head].size
        size = own and replace(own, section_name=girder.size.section_name)
        yield head, replace(girder.with_member(parts=tuple(others)), size=size, remarks=("built-up",))
        for index in others:
            yield index, Reading(scene.readings[index].material, scene.readings[index].size, remarks=("built-up",))
