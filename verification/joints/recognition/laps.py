"""Reads a fin plate, a pair of web cleats or a gusset."""

import math
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from analysis.model.arrays import Floats
from analysis.model.building import Bolt
from verification.joints.components.bolt_group import BoltGroup, Ply
from verification.joints.components.bolts import FAR
from verification.joints.connection import Reading
from verification.joints.detail import Plate
from verification.joints.forces import End
from verification.joints.kinds.lap import Lap
from verification.joints.kinds.lap_root import Cleats, Edge, Root
from verification.joints.recognition.bodies import CONTACT, Body, Flat, Piece, parallel, square
from verification.joints.recognition.contacts import direction
from verification.joints.recognition.fittings import shadow
from verification.joints.recognition.knots import Part
from verification.joints.recognition.site import Axes, NotCovered, Site, tidy, tidy_polygon

_EDGE_POINTS = 41
_SHORTEST_WELD = 0.03
_END_GAP = 0.01
_NEAR_WEB = 0.03
_PLANE = [0, 2]


def read_lap(site: Site) -> Reading:
    tongue = _tongue(site)
    bolts = site.contacts.through(tongue or site.piece, site.bolts)
    plates = [flat for flat in site.flats if flat is not tongue and site.contacts.through(flat, bolts)]
    if not plates or any(site.contacts.through(piece, bolts) for piece in site.partners):
        raise NotCovered("the members are bolted straight to each other")
    axes = _axes(site, bolts, plates[0])
    sides = {np.sign((flat.origin - (tongue.origin if tongue else axes.origin)) @ axes.rows[1]) for flat in plates}
    if len(sides) < len(plates) or any(site.contacts.through(flat, bolts) != bolts for flat in plates):
        raise NotCovered("it has several groups of bolts, or packings")
    flat = min(plates, key=lambda flat: flat.thickness)
    outline = _outline(flat, axes)
    cleats, used = _cleats(site, plates, axes)
    support, root = _heel(site, flat, outline) if cleats else _root(site, flat, axes)
    group = BoltGroup(site.size(bolts), _places(bolts, axes))
    member = (
        Ply("tongue plate", site.plate(tongue), _outline(tongue, axes)) if tongue else _web(site, axes, root, group)
    )
    detail = Lap(
        site.piece.line.section,
        group,
        member,
        Ply(_name(site, cleats, len(plates)), site.plate(flat), outline, len(plates)),
        root,
        cleats,
        tidy(_overlap(site, tongue)) if tongue else 0.0,
        None if tongue else notch_of(site.piece, axes),
        None if cleats else site.throat,
        site.wall(site.piece, site.piece.line.section.tw) if tongue else None,
    )
    others = [bolt for bolt in site.contacts.through(flat, site.bolts) if bolt not in bolts]
    gaps = ("The plate also carries another member; its root is checked for one at a time.",) if others else ()
    parts = frozenset([*plates, *bolts, *used, *([tongue] if tongue else [])])
    return Reading(detail, site.end, axes.origin, axes.rows, support, parts, simple=True, gaps=gaps)


def is_lap(site: Site) -> bool:
    return bool(site.contacts.through(_tongue(site) or site.piece, site.bolts))


def _name(site: Site, cleats: Cleats | None, count: int) -> str:
    if cleats:
        return "web cleats" if count > 1 else "web cleat"
    return "gusset" if site.frame.bars[site.end[0]].role in ("brace", "web", "tie") else "fin plate"


def _tongue(site: Site) -> Flat | None:
    """A bolted plate that is slotted into a tube along its axis."""
    piece = site.piece
    if piece.line.section.shape not in ("rhs", "chs") or site.contacts.through(piece, site.bolts):
        return None
    end = piece.end_near(site.point)[0]
    for flat in (flat for flat in site.flats if not site.contacts.capped[flat]):
        axial = square(flat.normal, piece.line.axes[0]) and abs((end - flat.origin) @ flat.normal) <= flat.thickness
        if axial and _overlap(site, flat) > _SHORTEST_WELD and flat.distance(end[None])[0] <= flat.thickness:
            return flat
    return None


def _overlap(site: Site, tongue: Flat) -> float:
    end, inward = site.piece.end_near(site.point)
    return float(((tongue.corners - end) @ inward).max())


def _axes(site: Site, bolts: list[Bolt], plate: Flat) -> Axes:
    """Along the bolts' lines, as near to the member's direction as those allow, from the web abreast of the bolts."""
    line, inward = site.piece.line, site.piece.end_near(site.point)[1]
    normal = plate.normal * (1 if plate.normal @ (line.axes[1] + line.axes[2] / 2) > 0 else -1)
    if not square(normal, inward) or not all(parallel(direction(bolt), normal) for bolt in bolts):
        raise NotCovered("its bolts pass through both the web and the flanges")
    points = np.array([plate.crossing(bolt.start, normal) for bolt in bolts])
    x = inward - (inward @ normal) * normal
    steps = [step for step in points[1:] - points[0] if np.linalg.norm(step) > CONTACT]
    if steps:
        step = min(steps, key=lambda step: float(step @ step))
        x = max(
            (way * axis for way in (1, -1) for axis in (step, np.cross(normal, step))), key=lambda axis: axis @ inward
        )
    x = x / np.linalg.norm(x)
    origin = line.start + line.axes[0] * ((points.mean(axis=0) - line.start) @ x) / (line.axes[0] @ x)
    shank = np.linspace(bolts[0].start, bolts[0].end, _EDGE_POINTS)
    inside = shank[site.piece.distance(shank) <= 0]
    return Axes.of(origin + normal * ((inside.mean(axis=0) - origin) @ normal if len(inside) else 0), x, normal)


def _places(bolts: list[Bolt], axes: Axes) -> tuple[tuple[float, float], ...]:
    places = axes.local(np.array([bolt.start for bolt in bolts]))
    return tuple(sorted({(tidy(x), tidy(z)) for x, _, z in places}))


def _outline(flat: Flat, axes: Axes) -> Polygon:
    return tidy_polygon(axes.local(flat.corners)[:, _PLANE])


def _side_view(piece: Piece, axes: Axes) -> Polygon:
    """The member's silhouette near the joint."""
    if piece.mesh is not None and len(piece.mesh.triangles):
        triangles = axes.local(piece.mesh.vertices)[piece.mesh.triangles]
        facing = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 1] > 0
        return shadow(triangles[facing][:, :, _PLANE])
    ring = shapely.get_coordinates(piece.line.section.outline) @ piece.line.axes[1:]
    corners = axes.local(np.vstack([piece.line.start + ring, piece.line.end + ring]))[:, _PLANE]
    return Polygon(shapely.get_coordinates(shapely.MultiPoint(corners).convex_hull))


def notch_of(piece: Piece, axes: Axes) -> float | None:
    """How far along x the flange of an I section or channel is cut away, if it is cut away at the origin."""
    section = piece.line.section
    if section.shape not in ("I", "channel") or piece.mesh is None:
        return None
    view = _side_view(piece, axes)
    stations = sorted({0.0, *(at for at, _ in view.exterior.coords if 0 < at < FAR)})
    depths = [
        LineString([(at + CONTACT, -2 * FAR), (at + CONTACT, 2 * FAR)]).intersection(view).length for at in stations
    ]
    whole = [at for at, depth in zip(stations, depths, strict=True) if depth > section.h - section.tf / 2]
    return tidy(whole[0]) if whole and whole[0] > 0 else None


def _web(site: Site, axes: Axes, root: Root, bolts: BoltGroup) -> Ply:
    """The web or leg that the bolts pass through. A member that runs into its support is taken as cut short of it."""
    piece, section = site.piece, site.piece.line.section
    through_web = parallel(piece.line.axes[1], axes.rows[1])
    if not (section.shape == "angle" or (through_web and section.shape in ("I", "channel", "tee", "rectangle"))):
        raise NotCovered("its bolts pass through a flange or a tube")
    upright = len(root.edges) == 1 and abs(root.edges[0][0][0] - root.edges[0][1][0]) < CONTACT
    start = root.centre[0] + _END_GAP if upright and root.centre[0] + _END_GAP < bolts.lines(0)[0] else -FAR
    view = _side_view(piece, axes)
    start = start if view.bounds[0] < start - _END_GAP else -FAR
    near = view.intersection(shapely.box(start, -2 * FAR, FAR, 2 * FAR))
    if not isinstance(near, Polygon) or not near.covers(shapely.multipoints(bolts.places)):
        raise NotCovered("its bolts miss the member")
    thickness = section.b if section.shape == "rectangle" else section.tw
    return Ply("member", site.wall(piece, thickness), tidy_polygon(shapely.get_coordinates(near.exterior)))


def _wall(site: Site, body: Body, point: Floats, normal: Floats) -> tuple[Plate, bool]:
    """The wall of a support at a point, and whether a plate with this normal has a web or the like behind it."""
    if isinstance(body, Flat):
        return site.plate(body), False
    section, (_, y, z) = body.section_near(point)[0], body.local(point)
    flange = section.shape in ("I", "channel") and abs(z) >= section.h / 2 - section.tf - CONTACT
    backed = flange and section.shape == "I" and parallel(normal, body.line.axes[1]) and abs(y) <= _NEAR_WEB
    return site.wall(body, section.tf if flange else section.tw), backed


def _root(site: Site, flat: Flat, axes: Axes) -> tuple[End | None, Root]:
    """The stretches of the plate's edge that stand on another member, or on a plate across it."""
    supports = [
        body
        for body in site.contacts.welded[flat]
        if (body in site.partners if isinstance(body, Piece) else not parallel(body.normal, flat.normal))
    ]
    found: list[tuple[Edge, Body, Floats]] = []
    for start, end in pairwise([*flat.corners, flat.corners[0]]):
        points = np.linspace(start, end, _EDGE_POINTS)
        for body in supports:
            touching = points[body.distance(points) <= CONTACT]
            if len(touching) > 1 and math.dist(touching[0], touching[-1]) >= _SHORTEST_WELD:
                first, last = sorted((tidy(x), tidy(z)) for x, _, z in axes.local(touching[[0, -1]]))
                found.append(((first, last), body, touching.mean(axis=0)))
                break
    if not found:
        raise NotCovered("its plate does not stand edge on to the member that carries it")
    _, body, point = max(found, key=lambda item: math.dist(*item[0]))
    wall, backed = _wall(site, body, point, flat.normal)
    edges = tuple(sorted(edge for edge, _, _ in found))
    return site.partners[body] if isinstance(body, Piece) else None, Root(edges, wall, backed or len(edges) > 1)


def _heel(site: Site, flat: Flat, outline: Polygon) -> tuple[End | None, Root]:
    left, bottom, _, top = outline.bounds
    bolted = next(end for piece, end in site.partners.items() if site.contacts.through(piece, site.bolts))
    return bolted, Root((((left, bottom), (left, top)),), site.plate(flat), backed=True, welded=False)


def _cleats(site: Site, plates: list[Flat], axes: Axes) -> tuple[Cleats | None, list[Part]]:
    """The other legs of the plates, if they are angles, with the bolts that fix those to the support."""
    own = {plate.element for plate in plates} - {None}
    legs = [flat for flat in site.flats if flat.element in own and flat not in plates]
    if not legs:
        return None, []
    bolts = [site.contacts.through(leg, site.bolts) for leg in legs]
    support = next((piece for piece in site.partners if site.contacts.through(piece, bolts[0])), None)
    if support is None or len(legs) != len(plates) or len({len(group) for group in bolts}) > 1:
        raise NotCovered("its cleats are not bolted to the member that carries it")
    leg, group = legs[0], bolts[0]
    outwards = axes.rows[1] * np.sign(axes.local(leg.corners)[:, 1].mean())
    face = Axes.of(axes.origin, outwards, leg.normal)
    wall = _wall(site, support, leg.crossing(group[0].start, leg.normal), axes.rows[1])[0]
    cleats = Cleats(
        BoltGroup(site.size(group), _places(group, face)),
        Ply("cleat", site.plate(leg), _outline(leg, face)),
        Ply("support", wall, shapely.box(-FAR, -FAR, FAR, FAR)),
        len(legs),
    )
    return cleats, [*legs, *(bolt for group in bolts for bolt in group)]
