"""Sections and materials as IFC material profile sets."""

import numpy as np
from shapely import LinearRing

from analysis.model.material import Material
from analysis.model.section import Section
from exporters.analysis_view.writer import ViewWriter
from exporters.step_writer import LABEL_CHARS, Token, enum, typed

CENTROID = 10
"""The cardinal point."""


class ProfileWriter:
    """Writes each section and material once."""

    def __init__(self, writer: ViewWriter) -> None:
        self._writer = writer
        self._materials: dict[Material, Token] = {}
        self._sets: dict[tuple[Material, Section], Token] = {}

    def usage(self, material: Material, start: Section, end: Section) -> Token:
        """Of a prismatic member, or a tapered one."""
        first, last = self._set(material, start), self._set(material, end)
        if start is end:
            return self._writer.add("IfcMaterialProfileSetUsage", first, CENTROID)
        return self._writer.add("IfcMaterialProfileSetUsageTapering", first, CENTROID, None, last, CENTROID)

    def _set(self, material: Material, section: Section) -> Token:
        if (material, section) not in self._sets:
            parts = self._material(material), self._profile(section)
            profile = self._writer.own("IfcMaterialProfile", None, None, *parts)
            self._sets[material, section] = self._writer.own("IfcMaterialProfileSet", None, None, [profile])
        return self._sets[material, section]

    def _material(self, material: Material) -> Token:
        if material not in self._materials:
            writer = self._writer
            self._materials[material] = entity = writer.own("IfcMaterial", material.name, None, material.kind)
            stated = {"YoungModulus": material.E, "ShearModulus": material.G}
            moduli = {name: typed("IfcModulusOfElasticityMeasure", float(value)) for name, value in stated.items()}
            writer.add("IfcMaterialProperties", "Pset_MaterialMechanical", None, writer.single_values(moduli), entity)
        return self._materials[material]

    def _profile(self, section: Section) -> Token:
        head = enum("AREA"), section.name[:LABEL_CHARS]
        if parametric := _parametric(section):
            ifc_class, sizes = parametric
            return self._writer.add(ifc_class, *head, None, *map(float, sizes))
        outer, holes = self._ring(section.outline.exterior), [self._ring(ring) for ring in section.outline.interiors]
        if holes:
            return self._writer.add("IfcArbitraryProfileDefWithVoids", *head, outer, holes)
        return self._writer.add("IfcArbitraryClosedProfileDef", *head, outer)

    def _ring(self, ring: LinearRing) -> Token:
        return self._writer.add("IfcPolyline", [self._writer.point(point) for point in np.array(ring.coords)])


def _parametric(s: Section) -> tuple[str, tuple[float, ...]] | None:
    """The class and the dimensions after the position, where IFC has a parametric profile for the shape."""
    if s.plates:
        return None
    if s.shape == "I" and (s.b, s.tf) != (s.b2, s.tf2):
        return "IfcAsymmetricIShapeProfileDef", (s.b2, s.h, s.tw, s.tf2, s.r, s.b, s.tf, s.r)
    profiles: dict[str, tuple[str, tuple[float, ...]]] = {
        "I": ("IfcIShapeProfileDef", (s.b, s.h, s.tw, s.tf, s.r)),
        "channel": ("IfcUShapeProfileDef", (s.h, s.b, s.tw, s.tf, s.r)),
        "angle": ("IfcLShapeProfileDef", (s.h, s.b, s.tw, s.r)),
        "tee": ("IfcTShapeProfileDef", (s.h, s.b, s.tw, s.tf, s.r)),
        "rhs": ("IfcRectangleHollowProfileDef", (s.b, s.h, s.tw, max(s.r - s.tw, 0.0), s.r)),
        "chs": ("IfcCircleHollowProfileDef", (s.h / 2, s.tw)),
        "rectangle": ("IfcRectangleProfileDef", (s.b, s.h)),
        "round": ("IfcCircleProfileDef", (s.h / 2,)),
    }
    return profiles.get(s.shape)
