"""Reads a base plate."""

import numpy as np
import shapely

from analysis.model.building import Bolt, Building
from verification.joints.components.anchors import Anchors
from verification.joints.connection import PlacedDetail
from verification.joints.kinds.base_plate import USUAL_SPREAD, BasePlate
from verification.joints.recognition.bodies import PlateBody
from verification.joints.recognition.end_plates import cap_axes
from verification.joints.recognition.zone import Axes, JointZone, NotCovered, rounded, rounded_polygon
from verification.joints.tolerances import CONTACT_M, parallel

_LARGEST_SPREAD_RATIO = 3.0
"""Of √(Ac1/Ac0): EN 1992-1-1 (6.63)."""
_LEAST_COVER_SHARE = 0.9
"""Of the column's area, under which the plate must lie. By judgement: the rest allows for a chamfered corner."""
_THICKEST_ROD_M = 0.064
"""M64, the largest bolt of ISO 261's first choices. A thicker part is no anchor."""
_GROUT_M = 0.05
"""A usual bed of grout, allowed for between the plate and the concrete that holds the anchors."""


def read_base_plate(zone: JointZone, cap: PlateBody, ground: int | None) -> PlacedDetail:
    """`ground` is the footing, wall or slab under it."""
    axes = cap_axes(zone, cap)
    if not parallel(axes.rows[0], zone.piece.line.axes[0]) or axes.rows[0] @ zone.piece.line.axes[0] < 0:
        raise NotCovered("its plate does not lie square under a column")
    material = None if ground is None else zone.building.elements[ground].material
    if material and material.kind != "concrete" and material.source != "assumed" and not zone.stated.concrete:
        raise NotCovered("its base plate does not stand on concrete")
    section, drift = zone.piece.section_near(axes.origin)
    axes = Axes(axes.origin + drift * axes.rows[2], axes.rows)
    bolts = zone.contacts.through(cap, zone.bolts) or _rods(zone, cap, axes)
    outline = rounded_polygon(axes.local(cap.corners)[:, 1:])
    if not outline.is_valid or outline.intersection(section.outline).area < _LEAST_COVER_SHARE * section.A:
        raise NotCovered("its base plate does not cover the column's end")
    detail = BasePlate(
        section,
        zone.wall(zone.piece, max(section.tf, section.tw)),
        zone.graded(cap),
        outline,
        zone.concrete(ground),
        _anchors(zone, bolts, cap, axes) if bolts else None,
        _spread(zone.building, cap, ground),
        zone.throat,
    )
    return PlacedDetail(detail, zone.end, axes.origin, axes.rows, used=frozenset([cap, *bolts]))


def _rods(zone: JointZone, cap: PlateBody, axes: Axes) -> list[Bolt]:
    """Bent bars that stand through the plate, each as the straight anchor that its top suggests."""
    rods = []
    for element in zone.small_parts:
        mesh = zone.building.elements[element].mesh
        points = axes.local(mesh.vertices) if mesh else np.zeros((0, 3))
        top = points[points[:, 0] > 0]
        if len(top) and points[:, 0].min() < -cap.thickness - _GROUT_M:
            start = axes.origin + (top.min(axis=0) + top.max(axis=0))[1:] / 2 @ axes.rows[1:]
            diameter = round(float(np.ptp(top[:, 1:], axis=0).max()), 3)
            if 0 < diameter <= _THICKEST_ROD_M and cap.distance(start[None])[0] <= CONTACT_M:
                rods.append(Bolt(element, start, start + points[:, 0].min() * axes.rows[0], diameter))
    return rods


def _anchors(zone: JointZone, bolts: list[Bolt], cap: PlateBody, axes: Axes) -> Anchors:
    """Tekla often has a bolt only for the hole, and a rod in it, so the rods count for the embedment too."""
    meshes = (zone.building.elements[element].mesh for element in zone.small_parts)
    rods = [axes.local(mesh.vertices) for mesh in meshes if mesh]
    positions, depths = set(), []
    for bolt in bolts:
        ends = axes.local(np.array([bolt.start, bolt.end]))
        positions.add((rounded(ends[0, 1]), rounded(ends[0, 2])))
        in_hole = [rod for rod in rods if np.linalg.norm(rod[:, 1:] - ends[0, 1:], axis=1).min() <= bolt.diameter]
        depths.append(-min(points[:, 0].min() for points in (ends, *in_hole)) - cap.thickness - _GROUT_M)
    anchorage = zone.stated.anchorage or zone.common.anchorage
    return Anchors(zone.size(bolts, "anchor"), tuple(sorted(positions)), rounded(max(min(depths), 0)), anchorage)


def _spread(building: Building, cap: PlateBody, ground: int | None) -> float:
    """√(Ac1/Ac0) of EN 1992-1-1 figure 6.29, with the whole plate as the loaded area; a wall or a column adds none."""
    plan = shapely.MultiPoint(cap.corners[:, :2]).convex_hull
    footing = next((f for f in building.footings if f.element == ground and f.plan.intersects(plan)), None)
    if footing is None:
        on_slab = any(panel.element == ground and panel.kind == "slab" for panel in building.panels)
        return USUAL_SPREAD if ground is None or on_slab else 1.0
    side = float(np.ptp(shapely.get_coordinates(cap.outline), axis=0).max())
    room = min(footing.top - footing.bottom, 2 * footing.plan.exterior.distance(plan))
    return round(min(1 + room / side, _LARGEST_SPREAD_RATIO), 2)
