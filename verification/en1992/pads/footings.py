"""Which modelled footings are pads, and their sizes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Building, Footing
from analysis.model.frame import Frame

_TOUCHING = 0.05
"""The gap in level within which one footing stands on another."""


@dataclass(frozen=True, eq=False)
class Pad:
    """The rectangle of the same area and proportions as the underside, whose middle is `centre`.

    `elements` are the pad and the pedestals on it, and `volume` is theirs together.
    """

    elements: tuple[int, ...]
    supports: list[int]
    centre: Floats
    along: Floats
    L: float
    B: float
    volume: float


def find_pads(building: Building, frame: Frame) -> tuple[list[Pad], list[int]]:
    """The pads that the frame stands on, and the other footings under it: strips, rafts, piles and their caps."""
    footings = building.footings
    plans = shapely.STRtree([footing.plan for footing in footings])
    elements = {footing.element for footing in footings}
    stacks: dict[Footing, dict[Footing, None]] = defaultdict(dict)
    supports: dict[Footing, list[int]] = defaultdict(list)
    for index, support in enumerate(frame.supports):
        if support.on not in elements:
            continue
        point = shapely.Point(frame.nodes[support.node, :2])
        own = [footing for footing in footings if footing.element == support.on]
        stack = [min(own, key=lambda footing: (footing.plan.distance(point), -footing.top))]
        while below := [
            footings[i] for i in plans.query(stack[-1].plan, "intersects") if _under(footings[i], stack[-1])
        ]:
            stack.append(min(below, key=lambda footing: (footing.kind != "pile", -footing.plan.area)))
        stacks[stack[-1]] |= dict.fromkeys(stack)
        supports[stack[-1]].append(index)
    pads = [_pad(building, base, list(stack), supports[base]) for base, stack in stacks.items() if base.kind == "pad"]
    others = [footing.element for base, stack in stacks.items() if base.kind != "pad" for footing in stack]
    return pads, list(dict.fromkeys(others))


def _under(lower: Footing, upper: Footing) -> bool:
    return lower.bottom < upper.bottom - _TOUCHING <= lower.top


def _pad(building: Building, base: Footing, stack: list[Footing], supports: list[int]) -> Pad:
    corners = shapely.get_coordinates(shapely.oriented_envelope(base.plan))
    first, second = corners[1] - corners[0], corners[2] - corners[1]
    L, B = float(np.hypot(*first)), float(np.hypot(*second))
    shrink = (base.plan.area / (L * B)) ** 0.5
    centre = np.array([*base.plan.centroid.coords[0], base.bottom])
    volume = sum(_volume(building, footing) for footing in stack)
    elements = tuple(dict.fromkeys(footing.element for footing in stack))
    return Pad(elements, supports, centre, first / L, L * shrink, B * shrink, volume)


def _volume(building: Building, footing: Footing) -> float:
    """A stepped or sloping pad weighs less than the block round it."""
    block, mesh = footing.plan.area * (footing.top - footing.bottom), building.elements[footing.element].mesh
    if mesh is None:
        return float(block)
    solid = abs(np.linalg.det((mesh.vertices - mesh.vertices[0])[mesh.triangles]).sum()) / 6
    return float(min(block, solid or block))
