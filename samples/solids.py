"""Profiles and solids, as IFC entities."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from analysis.model.arrays import Floats
from analysis.model.section import Section
from samples.step_file import Entity, StepFile


def rings(section: Section) -> list[Floats]:
    """The outer ring anticlockwise, then any hole, about the centre of the section's box."""
    outline = shapely.orient_polygons(section.outline)
    centre = np.reshape(outline.bounds, (2, 2)).mean(axis=0)
    return [shapely.get_coordinates(ring)[:-1] - centre for ring in shapely.get_rings(outline)]


def polyline(ifc: StepFile, points: ArrayLike, closed: bool = False) -> Entity:
    corners = [ifc.point(point) for point in np.asarray(points, float)]
    return ifc.new("IfcPolyline", corners + corners[:closed])


def outline_profile(ifc: StepFile, name: str | None, outer: ArrayLike, *holes: ArrayLike) -> Entity:
    curves = [polyline(ifc, ring, closed=True) for ring in (outer, *holes)]
    if holes:
        return ifc.new("IfcArbitraryProfileDefWithVoids", "AREA", name, curves[0], curves[1:])
    return ifc.new("IfcArbitraryClosedProfileDef", "AREA", name, curves[0])


def profile(ifc: StepFile, name: str, section: Section) -> Entity:
    """Parametric where IFC has such a profile."""
    h, b, tw, tf, r = (ifc.length(size) for size in (section.h, section.b, section.tw, section.tf, section.r))
    parametric = {
        "I": ("IfcIShapeProfileDef", b, h, tw, tf, r or None),
        "channel": ("IfcUShapeProfileDef", h, b, tw, tf, r or None),
        "angle": ("IfcLShapeProfileDef", h, b, tw, r or None),
        "rhs": ("IfcRectangleHollowProfileDef", b, h, tw, max(r - tw, 0) or None, r or None),
        "chs": ("IfcCircleHollowProfileDef", h / 2, tw),
        "rectangle": ("IfcRectangleProfileDef", b, h),
        "round": ("IfcCircleProfileDef", h / 2),
    }
    if section.shape not in parametric or (section.b, section.tf) != (section.b2, section.tf2):
        return outline_profile(ifc, name, *rings(section))
    ifc_class, *sizes = parametric[section.shape]
    return ifc.new(str(ifc_class), "AREA", name, ifc.new("IfcAxis2Placement2D", ifc.point((0, 0))), *sizes)


def extrusion(ifc: StepFile, area: Entity, position: Entity, depth: float) -> Entity:
    return ifc.new("IfcExtrudedAreaSolid", area, position, ifc.direction((0, 0, 1)), ifc.length(depth))


def clipped(ifc: StepFile, solid: Entity, point: Floats, normal: Floats) -> Entity:
    """Without what lies on the side of the plane that `normal` points to."""
    across = np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))])
    beyond = ifc.new("IfcHalfSpaceSolid", ifc.new("IfcPlane", ifc.axes(point, normal, across)), False)
    return ifc.new("IfcBooleanClippingResult", "DIFFERENCE", solid, beyond)


def brep(ifc: StepFile, stations: Sequence[Sequence[Floats]]) -> Entity:
    """The solid through cross-sections, each a list of rings in space, the outer anticlockwise about the way ahead."""

    def face(*loops: ArrayLike) -> Entity:
        polygons = [ifc.new("IfcPolyLoop", [ifc.point(point) for point in np.asarray(loop)]) for loop in loops]
        bounds = [ifc.new("IfcFaceBound" if i else "IfcFaceOuterBound", loop, True) for i, loop in enumerate(polygons)]
        return ifc.new("IfcFace", bounds)

    faces = [face(*(ring[::-1] for ring in stations[0])), face(*stations[-1])]
    for near, far in pairwise(stations):
        for a, b in zip(near, far, strict=True):
            faces += [face([a[i - 1], a[i], b[i], b[i - 1]]) for i in range(len(a))]
    return ifc.new("IfcFacetedBrep", ifc.new("IfcClosedShell", faces))


def mapped(ifc: StepFile, shape: Entity, offsets: Sequence[ArrayLike] = ((0, 0, 0),)) -> Entity:
    """A representation made of copies of another."""
    source = ifc.new("IfcRepresentationMap", ifc.axes(), shape)
    moves = [ifc.new("IfcCartesianTransformationOperator3D", LocalOrigin=ifc.point(offset)) for offset in offsets]
    return ifc.shape("MappedRepresentation", [ifc.new("IfcMappedItem", source, move) for move in moves])
