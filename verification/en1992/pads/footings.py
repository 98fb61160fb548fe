"""Which modelled footings are pads, and their sizes."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from analysis.materials import default_material
from analysis.model.building import Building, Footing
from analysis.model.frame import Frame

_TOUCHING_M = 0.05
"""The gap in level within which one footing stands on another. Kantava's choice, for grout and loose modelling."""
_LEAST_LOADED_AREA_M2 = 0.01
"""For punching: a plate of 100 mm square under the smallest column. Kantava's choice."""


class Pad:
    """The rectangle of the same area and proportions as the underside, whose middle is `centre`.

    `elements` are the pad and the pedestals on it, and `volume` is theirs together. `depth` is the pad's own mean
    depth, and `loaded_sides` has for each support the side of a square as large as the pedestal or the column there.
    """

    def __init__(self, building: Building, base: Footing, stack: list[Footing], supports: dict[int, float]) -> None:
        """`supports` has the loaded area of each."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(base.plan))
        first, second = corners[1] - corners[0], corners[2] - corners[1]
        L, B = float(np.hypot(*first)), float(np.hypot(*second))
        shrink = (base.plan.area / (L * B)) ** 0.5
        self.plan, self.along, self.L, self.B = base.plan, first / L, L * shrink, B * shrink
        self.centre = np.array([*base.plan.centroid.coords[0], base.bottom])
        self.elements = tuple(dict.fromkeys(footing.element for footing in stack))
        self.volume = sum(_volume(building, footing) for footing in stack)
        self.depth = _volume(building, base) / base.plan.area
        material = building.elements[base.element].material
        self.f_ck = (material if material and material.kind == "concrete" else default_material("concrete")).strength
        self.supports, self.loaded_sides = list(supports), [area**0.5 for area in supports.values()]


def find_pads(building: Building, frame: Frame) -> tuple[list[Pad], list[int]]:
    """The pads that the frame stands on, and the other footings under it: strips, rafts, piles and their caps."""
    footings = building.footings
    plans = shapely.STRtree([footing.plan for footing in footings])
    elements = {footing.element for footing in footings}
    stacks: dict[Footing, dict[Footing, None]] = defaultdict(dict)
    supports: dict[Footing, dict[int, float]] = defaultdict(dict)
    areas = _column_areas(frame)
    for index, support in enumerate(frame.supports):
        if support.on not in elements:
            continue
        point = shapely.Point(frame.nodes[support.node, :2])
        own = [footing for footing in footings if footing.element == support.on]
        stack = [min(own, key=lambda footing: (footing.plan.distance(point), -footing.top))]
        while below := _under(stack[-1], footings, plans):
            stack.append(min(below, key=lambda footing: (footing.kind != "pile", -footing.plan.area)))
        stacks[stack[-1]] |= dict.fromkeys(stack)
        supports[stack[-1]][index] = stack[-2].plan.area if len(stack) > 1 else areas[support.node]
    pads = [Pad(building, base, list(stack), supports[base]) for base, stack in stacks.items() if base.kind == "pad"]
    others = [footing.element for base, stack in stacks.items() if base.kind != "pad" for footing in stack]
    return pads, list(dict.fromkeys(others))


def _column_areas(frame: Frame) -> dict[int, float]:
    """At each supported node, the area of the rectangle round the largest section there."""
    areas = {support.node: _LEAST_LOADED_AREA_M2 for support in frame.supports}
    for bar in frame.bars:
        for node in areas.keys() & {attachment.node for attachment in bar.attachments}:
            areas[node] = max(areas[node], bar.line.section.b * bar.line.section.h)
    return areas


def _under(upper: Footing, footings: Sequence[Footing], plans: shapely.STRtree) -> list[Footing]:
    in_plan = (footings[index] for index in plans.query(upper.plan, "intersects"))
    return [lower for lower in in_plan if lower.bottom < upper.bottom - _TOUCHING_M <= lower.top]


def _volume(building: Building, footing: Footing) -> float:
    """A stepped or sloping pad weighs less than the block round it."""
    block, mesh = footing.plan.area * (footing.top - footing.bottom), building.elements[footing.element].mesh
    if mesh is None:
        return float(block)
    solid = abs(np.linalg.det((mesh.vertices - mesh.vertices[0])[mesh.triangles]).sum()) / 6
    return float(min(block, solid or block))
