"""Sorts surfaces into roofs, which the sky sees, and floors, which something covers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.surfaces.bays import NARROWEST_DECK, SAME_SLOPE
from analysis.actions.surfaces.cells import Cells
from analysis.actions.surfaces.deck import FLAT_PITCH, SAME_LEVEL, Deck, Draft, Plane
from analysis.actions.surfaces.planar import areal, closed, common, opened, polygons, united, without
from analysis.actions.surfaces.slabs import Panels

JOINT_WIDTH = 0.8
"""Slabs this close, as on the two sides of a beam, make one floor."""
SAME_TOP = 0.15
LARGEST_SHAFT = 40.0
"""Smaller holes, in m², let no weather in."""
LEAST_HEADROOM = 1.5
PRECEDENCE = ("project", "model", "frame")

Layer = tuple[Draft, list[int]]
"""A surface with the slabs that it is made of."""


def roofs_and_floors(drafts: Sequence[Draft], panels: Panels) -> tuple[list[Deck], list[Deck]]:
    """Of two surfaces in one place, the project's comes first, then the modelled one, then the larger."""
    layers = [*_merged([d for d in drafts if d.panel is not None]), *((d, []) for d in drafts if d.panel is None)]
    layers.sort(key=lambda layer: (PRECEDENCE.index(layer[0].source), -round(layer[0].outline.area, 3)))
    layers = _without_doubles(layers)
    covers = np.array([_filled(draft.outline) for draft, _ in layers], object)
    tree = shapely.STRtree(covers)
    roofs, floors = [], []
    for draft, slabs in layers:
        if slabs and all(panels.bearings[k].grounded for k in slabs):
            continue
        near = [(layers[k][0], covers[k]) for k in np.sort(tree.query(draft.outline))]
        roof, floor = _divided(draft, [(other, cover) for other, cover in near if _rise(draft, other) > SAME_LEVEL])
        if roof.is_empty and floor.is_empty:
            continue
        guessed = draft.kind is None and draft.source != "project"
        cells = _cells(draft, slabs, panels)
        deck = Deck(draft.outline, _measured(draft, panels), cells, draft.elements, draft.use, bool(slabs), guessed)
        roofs += [replace(deck, outline=part) for part in polygons(roof)[0]]
        floors += [] if floor.is_empty else [replace(deck, outline=floor, guessed=guessed and not slabs)]
    return roofs, floors


def _merged(slabs: list[Draft]) -> Iterator[Layer]:
    """Slabs of one plane and one use, such as a floor's hollow-core units, as one surface."""
    slabs = sorted(slabs, key=lambda draft: -round(draft.outline.area, 3))
    centres = np.reshape([shapely.get_coordinates(draft.outline.centroid)[0] for draft in slabs], (-1, 2))
    tops = np.array([draft.plane.z(centre) for draft, centre in zip(slabs, centres, strict=True)])
    gradients = np.reshape([draft.plane.gradient for draft in slabs], (-1, 2))
    left = np.ones(len(slabs), bool)
    for index, seed in enumerate(slabs):
        if left[index]:
            alike = np.linalg.norm(gradients - seed.plane.gradient, axis=1) < SAME_SLOPE / 10
            in_plane = np.flatnonzero(left & alike & (np.abs(tops - seed.plane.z(centres)) < SAME_TOP))
            chosen = [k for k in in_plane if (slabs[k].kind, slabs[k].use) == (seed.kind, seed.use)]
            left[chosen] = False
            union = united([slabs[k].outline for k in chosen])
            outline = closed(union, JOINT_WIDTH).simplify(1e-4) if len(chosen) > 1 else union
            elements = frozenset().union(*(slabs[k].elements for k in chosen))
            yield (
                replace(seed, outline=outline, elements=elements),
                [p for k in chosen if (p := slabs[k].panel) is not None],
            )


def _rise(draft: Draft, other: Draft) -> float:
    """How far `other` lies above `draft`, where they overlap; NaN if they do not."""
    overlap = areal(common(draft.outline, _filled(other.outline)))
    if overlap.is_empty:
        return np.nan
    spot = shapely.get_coordinates(overlap.centroid)[0]
    return float(other.plane.z(spot) - draft.plane.z(spot))


def _without_doubles(layers: list[Layer]) -> list[Layer]:
    tree = shapely.STRtree([draft.outline for draft, _ in layers])
    kept: dict[int, Layer] = {}
    for index, (draft, slabs) in enumerate(layers):
        earlier = [kept[k][0] for k in np.sort(tree.query(draft.outline)) if k in kept]
        doubles = [other for other in earlier if abs(_rise(draft, other)) <= SAME_LEVEL]
        outline = draft.outline
        if doubles:
            taken = [_filled(other.outline) if draft.source == "frame" else other.outline for other in doubles]
            outline = opened(without(outline, united(taken)), NARROWEST_DECK)
        if not outline.is_empty:
            is_void = any(other.source == "model" for other in doubles) and outline.area < draft.outline.area / 2
            kept[index] = replace(draft, outline=outline, may_be_floor=draft.may_be_floor and not is_void), slabs
    return list(kept.values())


def _filled(outline: BaseGeometry) -> BaseGeometry:
    parts = [
        shapely.Polygon(part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).area > LARGEST_SHAFT])
        for part in polygons(outline)[0]
    ]
    return parts[0] if len(parts) == 1 else united(parts)


def _divided(draft: Draft, above: list[tuple[Draft, BaseGeometry]]) -> tuple[BaseGeometry, BaseGeometry]:
    """The part that is a roof, and the part that is a floor. Beams close under a roof are taken for no floor."""
    nothing = shapely.Polygon()
    if draft.kind == "floor":
        return nothing, draft.outline
    if not above or (draft.kind == "roof" and draft.source == "project"):
        return draft.outline, nothing
    cover = closed(united([cover for _, cover in above]), NARROWEST_DECK)
    roof = opened(without(draft.outline, cover), NARROWEST_DECK)
    floor = draft.outline if roof.is_empty else opened(without(draft.outline, roof), NARROWEST_DECK / 10)
    if draft.source != "frame":
        return roof, nothing if draft.kind == "roof" else floor
    low = [cover for other, cover in above if _least_headroom(draft, other, cover) < LEAST_HEADROOM]
    return roof, opened(without(floor, united(low)), NARROWEST_DECK) if draft.may_be_floor else nothing


def _least_headroom(draft: Draft, other: Draft, cover: BaseGeometry) -> float:
    overlap = common(draft.outline, cover)
    return float((other.plane.levels(overlap) - draft.plane.levels(overlap)).min())


def _measured(draft: Draft, panels: Panels) -> Plane:
    """The eaves and the ridge of a pitched roof that is not modelled are those of the rafters' centre lines."""
    if draft.source != "frame" or draft.plane.pitch < FLAT_PITCH:
        return draft.plane
    beams = panels.beams
    under = beams.in_plane(draft.outline, draft.plane)
    rafters = beams.ends[under[beams.bars.with_role("rafter", "chord")[under]]]
    offset = float(np.median(rafters[..., 2] - draft.plane.z(rafters))) if len(rafters) else 0.0
    return replace(draft.plane, level=draft.plane.level + offset)


def _cells(draft: Draft, slabs: list[int], panels: Panels) -> Cells:
    if not slabs:
        beams = panels.beams
        return beams.sheeting(draft.outline, draft.plane, beams.in_plane(draft.outline, draft.plane), draft.span)
    if len(slabs) == 1:
        return panels.cells(slabs[0])
    joints = without(draft.outline, united([panels.slabs[k].outline for k in slabs]))
    return Cells.joined([panels.cells(k) for k in slabs]).extended(polygons(joints)[0])
