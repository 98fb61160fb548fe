"""Finds the roofs and floors that a model leaves out, from the bays between its beams."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.frame.continuity import joined_groups
from analysis.frame.families import BEAMS, ROOF_GIRDERS
from analysis.load_paths import planar
from analysis.load_paths.bars import concatenated
from analysis.load_paths.carriers import IN_PLANE_M, Beams
from analysis.load_paths.deck import LEVEL_DEG, Plane, Surface, gradient_of
from analysis.load_paths.planar import Polygons, across, closed, opened, polygons, united
from analysis.model.arrays import Bools, Floats, Ints

# No clause sets these. They are judgement, from the usual sizes of roofs and floors.
ONE_LEVEL_M = 0.3
"""Beams whose tops lie within this of each other frame one level."""
SHORTFALL_M = 0.4
"""How far a beam may stop short of the one that closes its bay."""
WIDEST_BAY_M, WIDEST_PURLIN_BAY_M, WIDEST_JOIST_BAY_M = 13.0, 6.5, 3.0
"""The longest spans of floor units between beams, of sheeting between purlins, and of a deck between joists."""
NARROWEST_BAY_M = 0.15
"""Members that are closer lie side by side, with nothing to span between them."""
STEEPEST_BETWEEN_PURLINS_DEG, STEEPEST_BETWEEN_BEAMS_DEG = 65.0, 20.0
"""A steeper strip is a wall, a step or the web of a truss."""
SIDE_BY_SIDE_DEG, SIDE_BY_SIDE_SHARE = 25.0, 1 / 3
"""A strip lies between members within this angle, as on a fan-shaped roof, that overlap by this much of the shorter."""
SAME_SLOPE_DEG = 2.0
"""Bays whose slopes differ by less lie in one plane."""
NARROWEST_DECK_M, LEAST_OVERHANG_M = 0.5, 0.6
"""A narrower surface is a sliver between outlines, and a shorter projection only a beam's end past its support."""
STEEP_DEG, STEEP_COVER_SHARE, FULL_COVER_SHARE = 45.0, 0.5, 0.99
"""A strip between purlins gives way to those between rafters if they cover all of it, or half of a steep one."""


@dataclass(frozen=True, eq=False)
class _Bays:
    """`planes` has rows of level and gradient. `framed` bays could be floors: closed, or between joists."""

    polygon: Polygons
    planes: Floats
    framed: Bools


def framed_decks(beams: Beams) -> list[Surface]:
    """Closed level bays, and strips between neighbouring parallel members, gathered plane by plane."""
    enclosed, bounding = _closed_bays(beams)
    found = enclosed, _strips(beams, bounding, _overhanging(beams, enclosed, bounding)), _hip_ends(beams)
    bays = concatenated(found)
    sloping = shapely.STRtree(bays.polygon[bays.planes[:, 1:].any(axis=1)])
    surfaces = []
    for plane, chosen in _planes(bays):
        outline = united(bays.polygon[chosen])
        if plane.gradient.any():
            faces = _faces(beams, np.flatnonzero(beams.lying_in(plane)))
            taken, _ = sloping.query(shapely.point_on_surface(faces), "dwithin", NARROWEST_BAY_M)
            faces = np.delete(faces, taken)
            outline = united([outline, *faces[shapely.dwithin(outline, faces, NARROWEST_BAY_M)]])
        outline = opened(closed(outline, SHORTFALL_M), NARROWEST_DECK_M).simplify(planar.COLLINEAR_M)
        for part in polygons(outline)[0]:
            inside = chosen[shapely.intersects(part, bays.polygon[chosen])]
            areas = shapely.area(bays.polygon[inside])
            elements = frozenset(beams.bars.elements(beams.in_plane(part, plane)))
            is_framed = bool(areas[bays.framed[inside]].sum() > areas.sum() / 2)
            surfaces.append(Surface(part, plane, "frame", elements, may_be_floor=is_framed))
    return surfaces


def _closed_bays(beams: Beams) -> tuple[_Bays, Bools]:
    """Also tells which members bound one."""
    is_level = beams.bearing & ~beams.purlin & (beams.bars.slope < LEVEL_DEG)
    heights = beams.tops[..., 2].mean(axis=1)
    is_beam = beams.bars.with_role(*BEAMS)
    bounding = np.zeros(len(heights), bool)
    faces: list[shapely.Polygon] = []
    planes, framed = [], []
    for level in _levels(np.flatnonzero(is_level), heights):
        found = _faces(beams, level)
        touching, _ = shapely.STRtree(found).query(shapely.centroid(beams.lines[level]), "dwithin", NARROWEST_BAY_M)
        bounding[level[touching]] = True
        faces += list(found)
        planes += [(np.median(heights[level]), 0.0, 0.0)] * len(found)
        framed += [is_beam[level].mean() > 1 / 2] * len(found)
    return _Bays(np.array(faces, object), np.reshape(planes, (-1, 3)), np.array(framed, bool)), bounding


def _overhanging(beams: Beams, enclosed: _Bays, bounding: Bools) -> Bools:
    """The members of closed bays that run on beyond them, as under eaves or a balcony."""
    chosen, overhanging = np.flatnonzero(bounding), np.zeros_like(bounding)
    tips = beams.tops[chosen].reshape(-1, 3)
    tip, bay = shapely.STRtree(enclosed.polygon).query(shapely.points(tips[:, :2]), "dwithin", LEAST_OVERHANG_M)
    covered = tip[np.abs(tips[tip, 2] - enclosed.planes[bay, 0]) <= ONE_LEVEL_M]
    overhanging[np.delete(chosen.repeat(2), covered)] = True
    return overhanging


def _levels(chosen: Ints, heights: Floats) -> Iterator[Ints]:
    while len(chosen):
        top = heights[chosen] >= heights[chosen].max() - ONE_LEVEL_M
        yield chosen[top]
        chosen = chosen[~top]


def _faces(beams: Beams, chosen: Ints) -> Polygons:
    """The areas that the members enclose in plan and that something could span; a ring round a hall is no bay."""
    lines = shapely.linestrings(beams.ends[chosen, :, :2] + SHORTFALL_M * beams.heading[chosen, None] * [[-1], [1]])
    faces = polygons(shapely.polygonize([shapely.union_all(lines, grid_size=planar.ROUND_OFF_M)]))[0]
    narrow = shapely.area(faces) <= WIDEST_BAY_M**2 * np.pi / 4
    narrow[~narrow] = shapely.is_empty(shapely.buffer(faces[~narrow], -WIDEST_BAY_M / 2))
    return np.asarray(faces[narrow])


def _strips(beams: Beams, bounding: Bools, overhanging: Bools) -> _Bays:
    inside = bounding & ~overhanging
    i, j, corners = _facing_pairs(beams, inside)
    gap = corners[:, 3] - corners[:, 0]
    width = np.abs((gap[:, :2] * across(beams.heading[i])).sum(axis=1))
    purlins = beams.purlin[i] & beams.purlin[j]
    fits = (width > NARROWEST_BAY_M) & (width <= np.where(purlins, WIDEST_PURLIN_BAY_M, WIDEST_BAY_M))
    slope = np.degrees(np.arctan2(np.abs(gap[:, 2]), width))
    fits &= slope <= np.where(purlins, STEEPEST_BETWEEN_PURLINS_DEG, STEEPEST_BETWEEN_BEAMS_DEG)
    i, j, corners, gap, width = (each[fits] for each in (i, j, corners, gap, width))
    keep = _mutually_nearest(beams, i, j, gap)
    keep[keep] = _within_one_building(beams, i[keep], j[keep], bounding)
    keep &= np.where(overhanging[i], overhanging[j] & (i < j), (i < j) | bounding[j])
    i, j, corners, width = i[keep], j[keep], corners[keep], width[keep]
    planes = _planes_through(corners)
    joists = beams.bars.with_role("beam")
    shapes, source = polygons(shapely.make_valid(shapely.polygons(corners[..., :2])))
    framed = joists[i] & joists[j] & ((width <= WIDEST_JOIST_BAY_M) | overhanging[i])
    bays = _Bays(shapes, planes[source], framed[source])
    rafters = beams.bars.with_role(*ROOF_GIRDERS)
    return _rafters_preferred(bays, (rafters[i] & rafters[j])[source], beams.purlin[i[source]])


def _rafters_preferred(bays: _Bays, of_rafters: Bools, of_purlins: Bools) -> _Bays:
    """Rafters show a roof's planes better than purlins, which also pair up across ridges and steps."""
    roofed = closed(united(bays.polygon[of_rafters]), SHORTFALL_M)
    purlins = bays.polygon[of_purlins]
    steep = np.linalg.norm(bays.planes[of_purlins, 1:], axis=1) > gradient_of(STEEP_DEG)
    share = shapely.area(planar.common(purlins, roofed)) / shapely.area(purlins)
    keep = np.ones(len(of_purlins), bool)
    keep[of_purlins] = share < np.where(steep, STEEP_COVER_SHARE, FULL_COVER_SHARE)
    return _Bays(bays.polygon[keep], bays.planes[keep], bays.framed[keep])


def _hip_ends(beams: Beams) -> _Bays:
    """Triangles of two hip rafters and the level member between their lower ends, with no third rafter inside."""
    eaves = beams.bars.slope <= LEVEL_DEG
    rafters = beams.tops[beams.bars.with_role("rafter") & ~eaves]
    lower, upper = np.take_along_axis(rafters, rafters[..., 2].argsort(axis=1)[..., None], axis=1).transpose(1, 0, 2)
    i, j = KDTree(upper).query_pairs(2 * SHORTFALL_M, output_type="ndarray").T
    corners = np.stack([lower[i], lower[j], upper[j], upper[i]], axis=1)
    shapes = np.asarray(shapely.convex_hull(shapely.multipoints(corners[..., :2])))
    joined = KDTree(beams.tops[eaves].mean(axis=1)).query(corners[:, :2].mean(axis=1))[0] < 2 * SHORTFALL_M
    middles = shapely.STRtree(shapely.points((lower + upper)[:, :2] / 2))
    crowded, _ = middles.query(shapely.buffer(shapes, -NARROWEST_BAY_M), "contains")
    keep = joined & ~np.isin(np.arange(len(i)), crowded)
    keep &= ~shapely.is_empty(shapely.buffer(shapes, -SHORTFALL_M))
    return _Bays(shapes[keep], _planes_through(corners[keep]), np.zeros(keep.sum(), bool))


def _planes_through(corners: Floats) -> Floats:
    """The level and the gradient of each quadrilateral."""
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    gradient = -normal[:, :2] / normal[:, 2:]
    centre = corners.mean(axis=1)
    return np.column_stack([centre[:, 2] - (gradient * centre[:, :2]).sum(axis=1), gradient])


def _facing_pairs(beams: Beams, bounding: Bools) -> tuple[Ints, Ints, Floats]:
    """Parallel members side by side, the first in no closed bay, with the corners of the strip between them."""
    every = np.flatnonzero(beams.bearing)
    free = every[~bounding[every]]
    sides = shapely.buffer(beams.lines[free], WIDEST_BAY_M, cap_style="flat")
    first, second = shapely.STRtree(beams.lines[every]).query(sides)
    i, j = free[first], every[second]
    parallel = (beams.bars.angle(i, j) < SIDE_BY_SIDE_DEG) & (i != j)
    i, j = i[parallel], j[parallel]
    own, other = (np.einsum("nei,ni->ne", beams.tops[k, :, :2], beams.heading[i]) for k in (i, j))
    shared = np.column_stack([np.maximum(own.min(1), other.min(1)), np.minimum(own.max(1), other.max(1))])
    shorter = np.minimum(np.ptp(own, 1), np.ptp(other, 1))
    side_by_side = np.diff(shared)[:, 0] > np.maximum(SIDE_BY_SIDE_SHARE * shorter, NARROWEST_BAY_M)
    i, j, own, other, shared = (each[side_by_side] for each in (i, j, own, other, shared))
    on_own, on_other = (
        beams.tops[k, :1] + ((shared - at[:, :1]) / np.diff(at))[..., None] * np.diff(beams.tops[k], axis=1)
        for k, at in ((i, own), (j, other))
    )
    return i, j, np.concatenate([on_own, on_other[:, ::-1]], axis=1)


def _mutually_nearest(beams: Beams, i: Ints, j: Ints, gap: Floats) -> Bools:
    """Whether neither member of a pair has a clearly nearer neighbour on that side. Purlins mind only purlins."""
    distance = np.linalg.norm(gap, axis=1)
    alike = beams.purlin[i] == beams.purlin[j]
    nearest = np.full((len(beams.lines), 2), np.inf)
    sides = [(k, ((across(beams.heading[k]) * gap[:, :2]).sum(1) * s > 0).astype(int)) for k, s in ((i, 1), (j, -1))]
    for k, side in sides:
        np.minimum.at(nearest, (k[alike], side[alike]), distance[alike])
    return np.asarray(alike & (distance <= NARROWEST_BAY_M + np.minimum(nearest[sides[0]], nearest[sides[1]])))


def _within_one_building(beams: Beams, i: Ints, j: Ints, bounding: Bools) -> Bools:
    """Frames that only the sheeting joins are one building, but two frames that each have bays of their own are not."""
    part = joined_groups(beams.bars.graph, np.ones(len(beams.bars), bool))
    same = part[i] == part[j]
    has_bays = np.zeros(len(part), bool)
    has_bays[part[i[same]]] = has_bays[part[np.flatnonzero(bounding)]] = True
    return np.asarray(same | ~(has_bays[part[i]] & has_bays[part[j]]))


def _planes(bays: _Bays) -> Iterator[tuple[Plane, Ints]]:
    """The plane of the largest bay left, with all the bays that lie in it, until none is left."""
    points, owner = shapely.get_coordinates(bays.polygon, return_index=True)
    heights = bays.planes[owner, 0] + (points * bays.planes[owner, 1:]).sum(axis=1)
    left = np.ones(len(bays.polygon), bool)
    for seed in np.argsort(-shapely.area(bays.polygon).round(3), kind="stable"):
        if left[seed]:
            plane = Plane(float(bays.planes[seed, 0]), bays.planes[seed, 1:])
            difference = np.linalg.norm(bays.planes[:, 1:] - plane.gradient, axis=1)
            fits = left & (difference <= gradient_of(SAME_SLOPE_DEG) * plane.slope_factor**2)
            fits[owner[np.abs(heights - plane.z(points)) > IN_PLANE_M]] = False
            left &= ~fits
            yield plane, np.flatnonzero(fits)
