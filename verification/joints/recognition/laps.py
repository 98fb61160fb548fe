"""Reads a fin plate, a pair of web cleats or a gusset."""

import math
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from analysis.frame.families import AXIAL
from analysis.model.arrays import Floats
from analysis.model.building import Bolt
from verification.joints.components.bolt_group import BoltGroup, Ply, depth_at
from verification.joints.connection import PlacedDetail
from verification.joints.detail import Plate
from verification.joints.forces import End
from verification.joints.kinds.lap import Lap
from verification.joints.kinds.lap_root import Cleats, Edge, Root
from verification.joints.recognition.bodies import Body, MemberPiece, Part, PlateBody
from verification.joints.recognition.contacts import direction
from verification.joints.recognition.fittings import silhouette
from verification.joints.recognition.zone import Axes, JointZone, NotCovered, rounded, rounded_polygon
from verification.joints.tolerances import CONTACT_M, FAR_M, parallel, perpendicular

_EDGE_POINTS = 41
"""An edge or a shank is probed for contact at fortieths of its length."""
_SHORTEST_WELD_M = 0.03
"""A shorter fillet carries no load, 4.5.1(2)."""
_END_GAP_M = 0.01
"""The usual clearance between a beam's end and its support."""
_NEAR_WEB_M = 0.03
"""By judgement: a plate on a flange passes its force straight to a web that lies this near its plane."""
_PLANE = [0, 2]


def read_lap(zone: JointZone) -> PlacedDetail:
    tongue = _tongue(zone)
    bolts = zone.contacts.through(tongue or zone.piece, zone.bolts)
    plates = [plate for plate in zone.plates if plate is not tongue and zone.contacts.through(plate, bolts)]
    if not plates or any(zone.contacts.through(piece, bolts) for piece in zone.adjoining):
        raise NotCovered("the members are bolted straight to each other")
    axes = _axes(zone, bolts, plates[0])
    sides = {np.sign((plate.origin - (tongue.origin if tongue else axes.origin)) @ axes.rows[1]) for plate in plates}
    if len(sides) < len(plates) or any(zone.contacts.through(plate, bolts) != bolts for plate in plates):
        raise NotCovered("it has several groups of bolts, or packings")
    plate = min(plates, key=lambda plate: plate.thickness)
    outline = _outline(plate, axes)
    cleats, used = _cleats(zone, plates, axes)
    support, root = _heel(zone, plate, outline) if cleats else _root(zone, plate, axes)
    group = BoltGroup(zone.size(bolts), _positions(bolts, axes))
    detail = Lap(
        zone.piece.line.section,
        group,
        Ply("tongue plate", zone.graded(tongue), _outline(tongue, axes)) if tongue else _web(zone, axes, root, group),
        Ply(_name(zone, cleats, len(plates)), zone.graded(plate), outline, len(plates)),
        root,
        cleats,
        rounded(_overlap(zone, tongue)) if tongue else 0.0,
        None if tongue else notch_of(zone.piece, axes),
        None if cleats else zone.throat,
        zone.wall(zone.piece, zone.piece.line.section.tw) if tongue else None,
    )
    others = [bolt for bolt in zone.contacts.through(plate, zone.bolts) if bolt not in bolts]
    unverified = ("The plate also carries another member; its root is checked for one at a time.",) if others else ()
    parts = frozenset([*plates, *bolts, *used, *([tongue] if tongue else [])])
    return PlacedDetail(detail, zone.end, axes.origin, axes.rows, support, parts, simple=True, unverified=unverified)


def is_lap(zone: JointZone) -> bool:
    return bool(zone.contacts.through(_tongue(zone) or zone.piece, zone.bolts))


def _name(zone: JointZone, cleats: Cleats | None, count: int) -> str:
    if cleats:
        return "web cleats" if count > 1 else "web cleat"
    return "gusset" if zone.frame.bars[zone.end[0]].role in AXIAL else "fin plate"


def _tongue(zone: JointZone) -> PlateBody | None:
    """A bolted plate that is slotted into a tube along its axis."""
    piece = zone.piece
    if piece.line.section.shape not in ("rhs", "chs") or zone.contacts.through(piece, zone.bolts):
        return None
    end = piece.end_near(zone.point)[0]
    for plate in (plate for plate in zone.plates if not zone.contacts.capped[plate]):
        centred = abs((end - plate.origin) @ plate.normal) <= plate.thickness
        axial = centred and perpendicular(plate.normal, piece.line.axes[0])
        if axial and _overlap(zone, plate) > _SHORTEST_WELD_M and plate.distance(end[None])[0] <= plate.thickness:
            return plate
    return None


def _overlap(zone: JointZone, tongue: PlateBody) -> float:
    end, inward = zone.piece.end_near(zone.point)
    return float(((tongue.corners - end) @ inward).max())


def _axes(zone: JointZone, bolts: list[Bolt], plate: PlateBody) -> Axes:
    """Along the bolts' lines, as near to the member's direction as those allow, from the web abreast of the bolts."""
    line, inward = zone.piece.line, zone.piece.end_near(zone.point)[1]
    normal = plate.normal * (1 if plate.normal @ (line.axes[1] + line.axes[2] / 2) > 0 else -1)
    if not perpendicular(normal, inward) or not all(parallel(direction(bolt), normal) for bolt in bolts):
        raise NotCovered("its bolts pass through both the web and the flanges")
    points = np.array([plate.crossing(bolt.start, normal) for bolt in bolts])
    x = inward - (inward @ normal) * normal
    steps = [step for step in points[1:] - points[0] if np.linalg.norm(step) > CONTACT_M]
    if steps:
        step = min(steps, key=lambda step: float(step @ step))
        directions = (way * axis for way in (1, -1) for axis in (step, np.cross(normal, step)))
        x = max(directions, key=lambda axis: axis @ inward)
    x = x / np.linalg.norm(x)
    origin = line.start + line.axes[0] * ((points.mean(axis=0) - line.start) @ x) / (line.axes[0] @ x)
    shank = np.linspace(bolts[0].start, bolts[0].end, _EDGE_POINTS)
    inside = shank[zone.piece.distance(shank) <= 0]
    return Axes.of(origin + normal * ((inside.mean(axis=0) - origin) @ normal if len(inside) else 0), x, normal)


def _positions(bolts: list[Bolt], axes: Axes) -> tuple[tuple[float, float], ...]:
    positions = axes.local(np.array([bolt.start for bolt in bolts]))
    return tuple(sorted({(rounded(x), rounded(z)) for x, _, z in positions}))


def _outline(plate: PlateBody, axes: Axes) -> Polygon:
    return rounded_polygon(axes.local(plate.corners)[:, _PLANE])


def _side_view(piece: MemberPiece, axes: Axes) -> Polygon:
    """The member's silhouette near the joint."""
    if piece.mesh is not None and len(piece.mesh.triangles):
        triangles = axes.local(piece.mesh.vertices)[piece.mesh.triangles]
        facing = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 1] > 0
        return silhouette(triangles[facing][:, :, _PLANE])
    ring = shapely.get_coordinates(piece.line.section.outline) @ piece.line.axes[1:]
    corners = axes.local(np.vstack([piece.line.start + ring, piece.line.end + ring]))[:, _PLANE]
    return Polygon(shapely.get_coordinates(shapely.MultiPoint(corners).convex_hull))


def notch_of(piece: MemberPiece, axes: Axes) -> float | None:
    """How far along x the flange of an I section or channel is cut away, if it is cut away at the origin."""
    section = piece.line.section
    if section.shape not in ("I", "channel") or piece.mesh is None:
        return None
    view = _side_view(piece, axes)
    stations = sorted({0.0, *(at for at, _ in view.exterior.coords if 0 < at < FAR_M)})
    whole = [at for at in stations if depth_at(view, at + CONTACT_M) > section.h - section.tf / 2]
    return rounded(whole[0]) if whole and whole[0] > 0 else None


def _web(zone: JointZone, axes: Axes, root: Root, bolts: BoltGroup) -> Ply:
    """The web or leg that the bolts pass through. A member that runs into its support is taken as cut short of it."""
    piece, section = zone.piece, zone.piece.line.section
    through_web = parallel(piece.line.axes[1], axes.rows[1])
    if not (section.shape == "angle" or (through_web and section.shape in ("I", "channel", "tee", "rectangle"))):
        raise NotCovered("its bolts pass through a flange or a tube")
    upright = len(root.edges) == 1 and abs(root.edges[0][0][0] - root.edges[0][1][0]) < CONTACT_M
    start = root.centre[0] + _END_GAP_M if upright and root.centre[0] + _END_GAP_M < bolts.lines(0)[0] else -FAR_M
    view = _side_view(piece, axes)
    start = start if view.bounds[0] < start - _END_GAP_M else -FAR_M
    near = view.intersection(shapely.box(start, -2 * FAR_M, FAR_M, 2 * FAR_M))
    if not isinstance(near, Polygon) or not near.covers(shapely.multipoints(bolts.positions)):
        raise NotCovered("its bolts miss the member")
    thickness = section.b if section.shape == "rectangle" else section.tw
    return Ply("member", zone.wall(piece, thickness), rounded_polygon(shapely.get_coordinates(near.exterior)))


def _wall(zone: JointZone, body: Body, point: Floats, normal: Floats) -> tuple[Plate, bool]:
    """The wall of a support at a point, and whether a plate with this normal has a web or the like behind it."""
    if isinstance(body, PlateBody):
        return zone.graded(body), False
    section, (_, y, z) = body.section_near(point)[0], body.local(point)
    flange = section.shape in ("I", "channel") and abs(z) >= section.h / 2 - section.tf - CONTACT_M
    backed = flange and section.shape == "I" and parallel(normal, body.line.axes[1]) and abs(y) <= _NEAR_WEB_M
    return zone.wall(body, section.tf if flange else section.tw), backed


def _root(zone: JointZone, plate: PlateBody, axes: Axes) -> tuple[End | None, Root]:
    """The stretches of the plate's edge that stand on another member, or on a plate across it."""
    supports = [
        body
        for body in zone.contacts.welded[plate]
        if (body in zone.adjoining if isinstance(body, MemberPiece) else not parallel(body.normal, plate.normal))
    ]
    found: list[tuple[Edge, Body, Floats]] = []
    for start, end in pairwise([*plate.corners, plate.corners[0]]):
        points = np.linspace(start, end, _EDGE_POINTS)
        for body in supports:
            touching = points[body.distance(points) <= CONTACT_M]
            if len(touching) > 1 and math.dist(touching[0], touching[-1]) >= _SHORTEST_WELD_M:
                first, last = sorted((rounded(x), rounded(z)) for x, _, z in axes.local(touching[[0, -1]]))
                found.append(((first, last), body, touching.mean(axis=0)))
                break
    if not found:
        raise NotCovered("its plate does not stand edge on to the member that carries it")
    _, body, point = max(found, key=lambda item: math.dist(*item[0]))
    wall, backed = _wall(zone, body, point, plate.normal)
    edges = tuple(sorted(edge for edge, _, _ in found))
    return zone.adjoining[body] if isinstance(body, MemberPiece) else None, Root(edges, wall, backed or len(edges) > 1)


def _heel(zone: JointZone, plate: PlateBody, outline: Polygon) -> tuple[End | None, Root]:
    left, bottom, _, top = outline.bounds
    bolted = next(end for piece, end in zone.adjoining.items() if zone.contacts.through(piece, zone.bolts))
    return bolted, Root((((left, bottom), (left, top)),), zone.graded(plate), backed=True, welded=False)


def _cleats(zone: JointZone, plates: list[PlateBody], axes: Axes) -> tuple[Cleats | None, list[Part]]:
    """The other legs of the plates, if they are angles, with the bolts that fix those to the support."""
    own = {plate.element for plate in plates} - {None}
    legs = [plate for plate in zone.plates if plate.element in own and plate not in plates]
    if not legs:
        return None, []
    bolts = [zone.contacts.through(leg, zone.bolts) for leg in legs]
    support = next((piece for piece in zone.adjoining if zone.contacts.through(piece, bolts[0])), None)
    if support is None or len(legs) != len(plates) or len({len(group) for group in bolts}) > 1:
        raise NotCovered("its cleats are not bolted to the member that carries it")
    leg, group = legs[0], bolts[0]
    outwards = axes.rows[1] * np.sign(axes.local(leg.corners)[:, 1].mean())
    face = Axes.of(axes.origin, outwards, leg.normal)
    wall = _wall(zone, support, leg.crossing(group[0].start, leg.normal), axes.rows[1])[0]
    cleats = Cleats(
        BoltGroup(zone.size(group), _positions(group, face)),
        Ply("cleat", zone.graded(leg), _outline(leg, face)),
        Ply("support", wall, shapely.box(-FAR_M, -FAR_M, FAR_M, FAR_M)),
        len(legs),
    )
    return cleats, [*legs, *(bolt for group in bolts for bolt in group)]
