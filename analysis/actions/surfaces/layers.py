"""Sorts surfaces into roofs, which nothing covers, and floors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.actions.surfaces.bays import NARROWEST_DECK_M
from analysis.frame.families import ROOF_GIRDERS
from analysis.load_paths.cells import Cells
from analysis.load_paths.deck import FLAT_PITCH_DEG, SAME_LEVEL_M, Deck, Plane, Surface, gradient_of
from analysis.load_paths.planar import COLLINEAR_M, areal, closed, common, opened, polygons, united, without
from analysis.load_paths.slabs import Panels

JOINT_WIDTH_M, SAME_TOP_M, SAME_SLAB_SLOPE_DEG = 0.8, 0.15, 0.2
"""Slabs this close in plan, level and slope, as on the two sides of a beam, make one floor. Judgement."""
LARGEST_SHAFT_M2 = 40.0
"""A smaller opening is a shaft or a rooflight, and lets no weather in. Judgement."""
LEAST_HEADROOM_M = 1.5
"""Beams closer than this under a roof, such as bottom chords, carry no floor. Judgement."""
WIDEST_BALCONY_M, LIGHTEST_BALCONY_N_M2 = 4.0, 2000.0
"""A wider slab beside a floor is the roof of a lower wing, and a lighter one a canopy. Judgement."""
PRECEDENCE = ("project", "model", "frame")

Layer = tuple[Surface, list[int]]
"""A surface with the slabs that it is made of."""


class Decks(NamedTuple):
    """`open_platforms` are the parts of the floors that snow falls on and the wind blows through."""

    roofs: list[Deck]
    floors: list[Deck]
    open_platforms: list[Deck]


def roofs_and_floors(surfaces: Sequence[Surface], panels: Panels) -> Decks:
    """Of two surfaces in one place, the project's comes first, then the modelled one, then the larger."""
    layers = [*_merged([d for d in surfaces if d.panel is not None]), *((d, []) for d in surfaces if d.panel is None)]
    layers.sort(key=lambda layer: (PRECEDENCE.index(layer[0].source), -round(layer[0].outline.area, 3)))
    layers = _without_duplicates(layers)
    covers = np.array([_filled(surface.outline) for surface, _ in layers], object)
    tree = shapely.STRtree(covers)
    roofs, floors, platforms = [], [], []
    for surface, slabs in layers:
        if slabs and all(panels.bearings[k].grounded for k in slabs):
            continue
        near = [(layers[k][0], covers[k]) for k in np.sort(tree.query(surface.outline))]
        above = [(other, cover) for other, cover in near if _height_above(surface, other) > SAME_LEVEL_M]
        roof, floor = _divided(surface, above)
        tight = [(other, cover) for other, cover in above if other.access != "platform"]
        if len(tight) < len(above) and surface.access != "platform" and roof.area > surface.outline.area / 2:
            roof, floor = _divided(surface, tight)  # A platform that stands on a roof lets the weather through.
        if roof.is_empty and floor.is_empty:
            continue
        assumed = surface.kind is None and surface.source != "project" and surface.access is None
        traced = replace(surface, plane=_reference_plane(surface, panels))
        deck = Deck(**vars(traced), cells=_cells(surface, slabs, panels), assumed=assumed)
        if surface.access == "platform" and surface.kind is None:
            platforms += [] if roof.is_empty else [replace(deck, outline=roof)]
            floors.append(replace(deck, assumed=not slabs))
            continue
        roofs += [replace(deck, outline=part) for part in polygons(roof)[0]]
        floors += [] if floor.is_empty else [replace(deck, outline=floor, assumed=assumed and not slabs)]
    return Decks(_with_balconies(roofs, floors, panels), floors, platforms)


def adjoins(surface: Surface, other: Surface) -> bool:
    """Whether one can step from one to the other."""
    is_level = abs(surface.levels.mean() - other.levels.mean()) <= SAME_LEVEL_M
    return bool(is_level and shapely.dwithin(surface.outline, other.outline, JOINT_WIDTH_M))


def _with_balconies(roofs: list[Deck], floors: list[Deck], panels: Panels) -> list[Deck]:
    """An uncovered slab beside a floor is a balcony if it is narrow, and the model does not call it a roof."""

    def is_balcony(roof: Deck) -> bool:
        if roof.panel is None or not roof.assumed or roof.plane.pitch >= FLAT_PITCH_DEG:
            return False
        is_narrow = opened(roof.outline, WIDEST_BALCONY_M).is_empty
        is_slab = panels.all[roof.panel].weight >= LIGHTEST_BALCONY_N_M2
        return is_narrow and is_slab and any(adjoins(roof, floor) for floor in floors)

    return [replace(roof, access="balcony") if is_balcony(roof) else roof for roof in roofs]


def _merged(slabs: list[Surface]) -> Iterator[Layer]:
    """Slabs of one plane and one use, such as a floor's hollow-core units, as one surface."""
    slabs = sorted(slabs, key=lambda surface: -round(surface.outline.area, 3))
    centres = np.reshape([shapely.get_coordinates(surface.outline.centroid)[0] for surface in slabs], (-1, 2))
    tops = np.array([surface.plane.z(centre) for surface, centre in zip(slabs, centres, strict=True)])
    gradients = np.reshape([surface.plane.gradient for surface in slabs], (-1, 2))
    left = np.ones(len(slabs), bool)
    for index, seed in enumerate(slabs):
        if left[index]:
            alike = np.linalg.norm(gradients - seed.plane.gradient, axis=1) < gradient_of(SAME_SLAB_SLOPE_DEG)
            in_plane = np.flatnonzero(left & alike & (np.abs(tops - seed.plane.z(centres)) < SAME_TOP_M))
            chosen = [k for k in in_plane if _purpose(slabs[k]) == _purpose(seed)]
            left[chosen] = False
            union = united([slabs[k].outline for k in chosen])
            outline = closed(union, JOINT_WIDTH_M).simplify(COLLINEAR_M) if len(chosen) > 1 else union
            elements = frozenset().union(*(slabs[k].elements for k in chosen))
            panels = [panel for k in chosen if (panel := slabs[k].panel) is not None]
            yield replace(seed, outline=outline, elements=elements), panels


def _purpose(surface: Surface) -> tuple[object, ...]:
    return surface.kind, surface.use, surface.access


def _height_above(surface: Surface, other: Surface) -> float:
    """How far `other` lies above `surface`, where they overlap; NaN if they do not."""
    overlap = areal(common(surface.outline, _filled(other.outline)))
    if overlap.is_empty:
        return np.nan
    spot = shapely.get_coordinates(overlap.centroid)[0]
    return float(other.plane.z(spot) - surface.plane.z(spot))


def _without_duplicates(layers: list[Layer]) -> list[Layer]:
    tree = shapely.STRtree([surface.outline for surface, _ in layers])
    kept: dict[int, Layer] = {}
    for index, (surface, slabs) in enumerate(layers):
        earlier = [kept[k][0] for k in np.sort(tree.query(surface.outline)) if k in kept]
        duplicates = [other for other in earlier if abs(_height_above(surface, other)) <= SAME_LEVEL_M]
        outline = surface.outline
        if duplicates:
            taken = [_filled(other.outline) if surface.source == "frame" else other.outline for other in duplicates]
            outline = opened(without(outline, united(taken)), NARROWEST_DECK_M)
        if not outline.is_empty:
            is_void = any(other.source == "model" for other in duplicates) and outline.area < surface.outline.area / 2
            kept[index] = replace(surface, outline=outline, may_be_floor=surface.may_be_floor and not is_void), slabs
    return list(kept.values())


def _filled(outline: BaseGeometry) -> BaseGeometry:
    parts = [
        shapely.Polygon(part.exterior, [r for r in part.interiors if shapely.Polygon(r).area > LARGEST_SHAFT_M2])
        for part in polygons(outline)[0]
    ]
    return parts[0] if len(parts) == 1 else united(parts)


def _divided(surface: Surface, above: list[tuple[Surface, BaseGeometry]]) -> tuple[BaseGeometry, BaseGeometry]:
    """The part that is a roof, and the part that is a floor."""
    nothing = shapely.Polygon()
    if surface.kind == "floor":
        return nothing, surface.outline
    if not above or (surface.kind == "roof" and surface.source == "project"):
        return surface.outline, nothing
    cover = closed(united([cover for _, cover in above]), NARROWEST_DECK_M)
    roof = opened(without(surface.outline, cover), NARROWEST_DECK_M)
    floor = surface.outline if roof.is_empty else opened(without(surface.outline, roof), NARROWEST_DECK_M / 10)
    if surface.source != "frame":
        return roof, nothing if surface.kind == "roof" else floor
    low = [cover for other, cover in above if _least_headroom(surface, other, cover) < LEAST_HEADROOM_M]
    return roof, opened(without(floor, united(low)), NARROWEST_DECK_M) if surface.may_be_floor else nothing


def _least_headroom(surface: Surface, other: Surface, cover: BaseGeometry) -> float:
    overlap = common(surface.outline, cover)
    return float((other.plane.levels(overlap) - surface.plane.levels(overlap)).min())


def _reference_plane(surface: Surface, panels: Panels) -> Plane:
    """The eaves and the ridge of a pitched roof that is not modelled are those of the rafters' centre lines."""
    if surface.source != "frame" or surface.plane.pitch < FLAT_PITCH_DEG:
        return surface.plane
    beams = panels.beams
    under = beams.in_plane(surface.outline, surface.plane)
    rafters = beams.ends[under[beams.bars.with_role(*ROOF_GIRDERS)[under]]]
    offset = float(np.median(rafters[..., 2] - surface.plane.z(rafters))) if len(rafters) else 0.0
    return replace(surface.plane, level=surface.plane.level + offset)


def _cells(surface: Surface, slabs: list[int], panels: Panels) -> Cells:
    if not slabs:
        under = panels.beams.in_plane(surface.outline, surface.plane)
        return panels.beams.sheeting(surface.outline, surface.plane, under, surface.span)
    if len(slabs) == 1:
        return panels.cells(slabs[0])
    joints = without(surface.outline, united([panels.slabs[k].outline for k in slabs]))
    return Cells.joined([panels.cells(k) for k in slabs]).extended(polygons(joints)[0])
