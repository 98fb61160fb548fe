"""Finds the roofs and floors that a model leaves out, from the bays between its beams."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.actions.surfaces.carriers import IN_PLANE, Beams
from analysis.actions.surfaces.deck import Draft, Plane
from analysis.actions.surfaces.planar import HAIR, Polygons, across, closed, common, opened, polygons, united
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints

LEVEL_SLOPE = 0.01
ONE_LEVEL = 0.3
"""Beams whose tops lie within this of each other frame one level."""
SHORTFALL = 0.4
"""How far a beam may stop short of the one that closes its bay."""
WIDEST_BAY = 13.0
WIDEST_PURLIN_BAY = 6.5
WIDEST_JOIST_BAY = 3.0
NARROWEST_BAY = 0.15
STEEPEST_BETWEEN_PURLINS = np.tan(np.radians(65))
STEEPEST_BETWEEN_BEAMS = np.tan(np.radians(20))
SIDE_BY_SIDE = np.cos(np.radians(25))
SAME_SLOPE = np.tan(np.radians(2))
NARROWEST_DECK = 0.5
LEAST_OVERHANG = 0.6


@dataclass(frozen=True, eq=False)
class _Bays:
    """`planes` has rows of level and gradient. `framed` bays could be floors: closed, or between joists."""

    polygon: Polygons
    planes: Floats
    framed: Bools


def framed_decks(beams: Beams) -> list[Draft]:
    """Closed level bays, and strips between neighbouring parallel members, gathered plane by plane."""
    enclosed, bounding = _closed_bays(beams)
    found = enclosed, _strips(beams, bounding, _overhanging(beams, enclosed, bounding)), _hip_ends(beams)
    bays = _Bays(*(np.concatenate([getattr(each, field.name) for each in found]) for field in fields(_Bays)))
    sloping = shapely.STRtree(bays.polygon[bays.planes[:, 1:].any(axis=1)])
    drafts = []
    for plane, chosen in _planes(bays):
        outline = united(bays.polygon[chosen])
        if plane.gradient.any():
            faces = _faces(beams, np.flatnonzero(beams.lying_in(plane)))
            taken, _ = sloping.query(shapely.point_on_surface(faces), "dwithin", NARROWEST_BAY)
            faces = np.delete(faces, taken)
            outline = united([outline, *faces[shapely.dwithin(outline, faces, NARROWEST_BAY)]])
        outline = opened(closed(outline, SHORTFALL), NARROWEST_DECK).simplify(1e-4)
        for part in polygons(outline)[0]:
            inside = chosen[shapely.intersects(part, bays.polygon[chosen])]
            areas = shapely.area(bays.polygon[inside])
            elements = frozenset(beams.bars.elements(beams.in_plane(part, plane)))
            is_framed = bool(areas[bays.framed[inside]].sum() > areas.sum() / 2)
            drafts.append(Draft(part, plane, "frame", elements, may_be_floor=is_framed))
    return drafts


def _closed_bays(beams: Beams) -> tuple[_Bays, Bools]:
    """Also tells which members bound one."""
    is_level = beams.bearing & ~beams.purlin & (np.abs(beams.bars.axes[:, 0, 2]) < LEVEL_SLOPE)
    heights = beams.tops[..., 2].mean(axis=1)
    is_beam = beams.bars.with_role("beam", "rafter")
    bounding = np.zeros(len(heights), bool)
    faces: list[shapely.Polygon] = []
    planes, framed = [], []
    for level in _levels(np.flatnonzero(is_level), heights):
        found = _faces(beams, level)
        touching, _ = shapely.STRtree(found).query(shapely.centroid(beams.lines[level]), "dwithin", NARROWEST_BAY)
        bounding[level[touching]] = True
        faces += list(found)
        planes += [(np.median(heights[level]), 0.0, 0.0)] * len(found)
        framed += [is_beam[level].mean() > 1 / 2] * len(found)
    return _Bays(np.array(faces, object), np.reshape(planes, (-1, 3)), np.array(framed, bool)), bounding


def _overhanging(beams: Beams, enclosed: _Bays, bounding: Bools) -> Bools:
    """The members of closed bays that run on beyond them, as under eaves or a balcony."""
    chosen, overhanging = np.flatnonzero(bounding), np.zeros_like(bounding)
    tips = beams.tops[chosen].reshape(-1, 3)
    tip, bay = shapely.STRtree(enclosed.polygon).query(shapely.points(tips[:, :2]), "dwithin", LEAST_OVERHANG)
    covered = tip[np.abs(tips[tip, 2] - enclosed.planes[bay, 0]) <= ONE_LEVEL]
    overhanging[np.delete(chosen.repeat(2), covered)] = True
    return overhanging


def _levels(chosen: Ints, heights: Floats) -> Iterator[Ints]:
    while len(chosen):
        top = heights[chosen] >= heights[chosen].max() - ONE_LEVEL
        yield chosen[top]
        chosen = chosen[~top]


def _faces(beams: Beams, chosen: Ints) -> Polygons:
    """The areas that the members enclose in plan and that something could span; a ring round a hall is no bay."""
    lines = shapely.linestrings(beams.ends[chosen, :, :2] + SHORTFALL * beams.heading[chosen, None] * [[-1], [1]])
    faces = polygons(shapely.polygonize([shapely.union_all(lines, grid_size=HAIR)]))[0]
    narrow = shapely.area(faces) <= WIDEST_BAY**2 * np.pi / 4
    narrow[~narrow] = shapely.is_empty(shapely.buffer(faces[~narrow], -WIDEST_BAY / 2))
    return np.asarray(faces[narrow])


def _strips(beams: Beams, bounding: Bools, overhanging: Bools) -> _Bays:
    inside = bounding & ~overhanging
    i, j, corners = _facing_pairs(beams, inside)
    gap = corners[:, 3] - corners[:, 0]
    width = np.abs((gap[:, :2] * across(beams.heading[i])).sum(axis=1))
    purlins = beams.purlin[i] & beams.purlin[j]
    fits = (width > NARROWEST_BAY) & (width <= np.where(purlins, WIDEST_PURLIN_BAY, WIDEST_BAY))
    fits &= np.abs(gap[:, 2]) <= width * np.where(purlins, STEEPEST_BETWEEN_PURLINS, STEEPEST_BETWEEN_BEAMS)
    i, j, corners, gap, width = (each[fits] for each in (i, j, corners, gap, width))
    keep = _mutually_nearest(beams, i, j, gap)
    keep[keep] = _within_one_building(beams, i[keep], j[keep], bounding)
    keep &= np.where(overhanging[i], overhanging[j] & (i < j), (i < j) | bounding[j])
    i, j, corners, width = i[keep], j[keep], corners[keep], width[keep]
    planes = _planes_through(corners)
    joists = beams.bars.with_role("beam")
    shapes, source = polygons(shapely.make_valid(shapely.polygons(corners[..., :2])))
    framed = joists[i] & joists[j] & ((width <= WIDEST_JOIST_BAY) | overhanging[i])
    bays = _Bays(shapes, planes[source], framed[source])
    rafters = beams.bars.with_role("rafter", "chord")
    return _led_by_rafters(bays, (rafters[i] & rafters[j])[source], beams.purlin[i[source]])


def _led_by_rafters(bays: _Bays, of_rafters: Bools, of_purlins: Bools) -> _Bays:
    """Rafters show a roof's planes better than purlins, which also pair up across ridges and steps."""
    roofed = closed(united(bays.polygon[of_rafters]), SHORTFALL)
    purlins = bays.polygon[of_purlins]
    steep = np.linalg.norm(bays.planes[of_purlins, 1:], axis=1) > 1
    share = shapely.area(common(purlins, roofed)) / shapely.area(purlins)
    keep = np.ones(len(of_purlins), bool)
    keep[of_purlins] = share < np.where(steep, 0.5, 0.99)
    return _Bays(bays.polygon[keep], bays.planes[keep], bays.framed[keep])


def _hip_ends(beams: Beams) -> _Bays:
    """Triangles of two hip rafters and the level member that joins their feet, with no other rafter to that apex."""
    rafters = beams.tops[beams.bars.with_role("rafter") & (np.abs(beams.bars.axes[:, 0, 2]) > LEVEL_SLOPE)]
    feet, heads = np.take_along_axis(rafters, rafters[..., 2].argsort(axis=1)[..., None], axis=1).transpose(1, 0, 2)
    i, j = KDTree(heads).query_pairs(2 * SHORTFALL, output_type="ndarray").T
    corners = np.stack([feet[i], feet[j], heads[j], heads[i]], axis=1)
    shapes = np.asarray(shapely.convex_hull(shapely.multipoints(corners[..., :2])))
    eaves = np.abs(beams.bars.axes[:, 0, 2]) <= LEVEL_SLOPE
    joined = KDTree(beams.tops[eaves].mean(axis=1)).query(corners[:, :2].mean(axis=1))[0] < 2 * SHORTFALL
    crowded, _ = shapely.STRtree(shapely.points((feet + heads)[:, :2] / 2)).query(
        shapely.buffer(shapes, -NARROWEST_BAY), "contains"
    )
    keep = joined & ~np.isin(np.arange(len(i)), crowded)
    keep &= ~shapely.is_empty(shapely.buffer(shapes, -SHORTFALL))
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
    sides = shapely.buffer(beams.lines[free], WIDEST_BAY, cap_style="flat")
    first, second = shapely.STRtree(beams.lines[every]).query(sides)
    i, j = free[first], every[second]
    axis = beams.bars.axes[:, 0]
    parallel = (np.abs((axis[i] * axis[j]).sum(axis=1)) > SIDE_BY_SIDE) & (i != j)
    i, j = i[parallel], j[parallel]
    own, other = (np.einsum("nei,ni->ne", beams.tops[k, :, :2], beams.heading[i]) for k in (i, j))
    shared = np.column_stack([np.maximum(own.min(1), other.min(1)), np.minimum(own.max(1), other.max(1))])
    side_by_side = np.diff(shared)[:, 0] > np.maximum(np.minimum(np.ptp(own, 1), np.ptp(other, 1)) / 3, NARROWEST_BAY)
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
    return np.asarray(alike & (distance <= NARROWEST_BAY + np.minimum(nearest[sides[0]], nearest[sides[1]])))


def _within_one_building(beams: Beams, i: Ints, j: Ints, bounding: Bools) -> Bools:
    """Frames that only the sheeting joins are one building, but two frames that each have bays of their own are not."""
    frame = beams.bars.frame
    links = np.array([(k, len(frame.bars) + each.node) for k, bar in enumerate(frame.bars) for each in bar.attachments])
    part = components(len(frame.bars) + len(frame.nodes), *links.T)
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
            fits = left & (np.linalg.norm(bays.planes[:, 1:] - plane.gradient, axis=1) <= SAME_SLOPE * plane.stretch**2)
            fits[owner[np.abs(heights - plane.z(points)) > IN_PLANE]] = False
            left &= ~fits
            yield plane, np.flatnonzero(fits)
