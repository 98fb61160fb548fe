"""Reads a base plate."""

import numpy as np
import shapely

from analysis.model.building import Bolt, Building
from verification.joints.components.anchors import Anchors
from verification.joints.connection import Reading
from verification.joints.kinds.base_plate import USUAL_SPREAD, BasePlate
from verification.joints.recognition.bodies import CONTACT, Flat, parallel
from verification.joints.recognition.end_plates import cap_axes
from verification.joints.recognition.site import Axes, NotCovered, Site, tidy, tidy_polygon

_LARGEST_SPREAD = 3.0
_LEAST_COVER = 0.9
_THICKEST_ROD = 0.064
_GROUT = 0.05
"""Allowed for between the plate and the concrete that holds the anchors."""


def read_base_plate(site: Site, cap: Flat, ground: int | None) -> Reading:
    """`ground` is the footing, wall or slab under it."""
    axes = cap_axes(site, cap)
    if not parallel(axes.rows[0], site.piece.line.axes[0]) or axes.rows[0] @ site.piece.line.axes[0] < 0:
        raise NotCovered("its plate does not lie square under a column")
    material = None if ground is None else site.building.elements[ground].material
    if material and material.kind != "concrete" and material.source != "assumed" and not site.stated.concrete:
        raise NotCovered("its base plate does not stand on concrete")
    section, drift = site.piece.section_near(axes.origin)
    axes = Axes(axes.origin + drift * axes.rows[2], axes.rows)
    bolts = site.contacts.through(cap, site.bolts) or _rods(site, cap, axes)
    outline = tidy_polygon(axes.local(cap.corners)[:, 1:])
    if not outline.is_valid or outline.intersection(section.outline).area < _LEAST_COVER * section.A:
        raise NotCovered("its base plate does not cover the column's end")
    detail = BasePlate(
        section,
        site.wall(site.piece, max(section.tf, section.tw)),
        site.plate(cap),
        outline,
        site.concrete(ground),
        _anchors(site, bolts, cap, axes) if bolts else None,
        _spread(site.building, cap, ground),
        site.throat,
    )
    return Reading(detail, site.end, axes.origin, axes.rows, used=frozenset([cap, *bolts]))


def _rods(site: Site, cap: Flat, axes: Axes) -> list[Bolt]:
    """Bent bars that stand through the plate, each as the straight anchor that its top suggests."""
    rods = []
    for element in site.trinkets:
        mesh = site.building.elements[element].mesh
        points = axes.local(mesh.vertices) if mesh else np.zeros((0, 3))
        top = points[points[:, 0] > 0]
        if len(top) and points[:, 0].min() < -cap.thickness - _GROUT:
            start = axes.origin + (top.min(axis=0) + top.max(axis=0))[1:] / 2 @ axes.rows[1:]
            diameter = round(float(np.ptp(top[:, 1:], axis=0).max()), 3)
            if 0 < diameter <= _THICKEST_ROD and cap.distance(start[None])[0] <= CONTACT:
                rods.append(Bolt(element, start, start + points[:, 0].min() * axes.rows[0], diameter))
    return rods


def _anchors(site: Site, bolts: list[Bolt], cap: Flat, axes: Axes) -> Anchors:
    """Tekla often has a bolt only for the hole, and a rod in it, so the rods count for the embedment too."""
    meshes = (site.building.elements[element].mesh for element in site.trinkets)
    rods = [axes.local(mesh.vertices) for mesh in meshes if mesh]
    places, depths = set(), []
    for bolt in bolts:
        ends = axes.local(np.array([bolt.start, bolt.end]))
        places.add((tidy(ends[0, 1]), tidy(ends[0, 2])))
        in_hole = [rod for rod in rods if np.linalg.norm(rod[:, 1:] - ends[0, 1:], axis=1).min() <= bolt.diameter]
        depths.append(-min(points[:, 0].min() for points in (ends, *in_hole)) - cap.thickness - _GROUT)
    anchorage = site.stated.anchorage or site.common.anchorage
    return Anchors(site.size(bolts, "anchor"), tuple(sorted(places)), tidy(max(min(depths), 0)), anchorage)


def _spread(building: Building, cap: Flat, ground: int | None) -> float:
    """√(Ac1/Ac0) of EN 1992-1-1 figure 6.29, with the whole plate as the loaded area; a wall or a column adds none."""
    plan = shapely.MultiPoint(cap.corners[:, :2]).convex_hull
    footing = next((f for f in building.footings if f.element == ground and f.plan.intersects(plan)), None)
    if footing is None:
        on_slab = any(panel.element == ground and panel.kind == "slab" for panel in building.panels)
        return USUAL_SPREAD if ground is None or on_slab else 1.0
    side = float(np.ptp(shapely.get_coordinates(cap.outline), axis=0).max())
    room = min(footing.top - footing.bottom, 2 * footing.plan.exterior.distance(plan))
    return round(min(1 + room / side, _LARGEST_SPREAD), 2)
