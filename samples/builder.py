"""Writes small IFC models the way Tekla or Revit would. All lengths are in metres.

Tekla's habits: IFC2X3, the profile's name in Description, materials such as STEEL/S355J2, LoadBearing false, no axis.
Revit's: IFC4, names as Family:Type:id, mapped bodies, outlines for all but I sections, and an axis on a beam's top.
"""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from analysis.materials import identify
from analysis.model.arrays import Floats
from analysis.model.section import Section
from analysis.sections import named
from samples import solids
from samples.step_file import Entity, StepFile

Plane: TypeAlias = tuple[ArrayLike, ArrayLike]
"""A point and the normal towards the side that is cut away."""

CUT_OVERRUN = 1.0
SQUARE = ((-1, -1), (1, -1), (1, 1), (-1, 1))


def _unit(vector: ArrayLike) -> Floats:
    return np.asarray(vector, float) / float(np.linalg.norm(np.asarray(vector, float)))


def member_axes(start: ArrayLike, end: ArrayLike, up: ArrayLike | None = None) -> Floats:
    """Rows along the member, across it and along its depth, which is towards `up`: upwards, or along x in a column."""
    along = _unit(np.asarray(end, float) - np.asarray(start, float))
    if up is None:
        up = (1, 0, 0) if abs(along[2]) > 0.999 else (0, 0, 1)
    across = _unit(np.cross(np.asarray(up, float), along))
    return np.array([along, across, np.cross(along, across)])


class Model(StepFile):
    """A model to add elements to, and then to `save`."""

    def __init__(
        self,
        name: str,
        habits: Literal["tekla", "revit"] = "tekla",
        *,
        schema: str | None = None,
        unit: str = "mm",
        origin: ArrayLike = (0, 0, 0),
        turn_deg: float = 0.0,
    ) -> None:
        self.tekla = habits == "tekla"
        exporter = f"Kantava sample in the manner of {'Tekla Structures' if self.tekla else 'Revit'}"
        super().__init__(name, exporter, schema or ("IFC2X3" if self.tekla else "IFC4"), unit, origin, turn_deg)
        self._profiles: dict[tuple[str, Section], Entity] = {}

    def member(
        self,
        ifc_class: str,
        name: str,
        start: ArrayLike,
        end: ArrayLike,
        section: str | Section,
        material: str | None = "S355J2",
        *,
        up: ArrayLike | None = None,
        body: Literal["extrusion", "brep"] = "extrusion",
        start_cut: Plane | None = None,
        end_cut: Plane | None = None,
    ) -> Entity:
        """A straight member whose section's box is centred on the line from `start` to `end`."""
        label, shape = (section, named(section)) if isinstance(section, str) else (section.name, section)
        if shape is None:
            raise ValueError(f"no section is named {section}")
        origin, axes = np.asarray(start, float), member_axes(start, end, up)
        length = float(np.linalg.norm(np.asarray(end, float) - origin))
        cuts = [
            cut and (axes @ (np.asarray(cut[0], float) - origin), axes @ _unit(cut[1])) for cut in (start_cut, end_cut)
        ]
        solid = self._faceted(shape, length, cuts) if body == "brep" else self._swept(label, shape, length, cuts)
        shapes = [solid if self.tekla else solids.mapped(self, solid)]
        if not self.tekla and ifc_class == "IfcBeam":
            line = solids.polyline(self, [(0, 0, shape.h / 2), (length, 0, shape.h / 2)])
            shapes.append(self.shape("Curve3D", [line], "Axis"))
        return self._element(ifc_class, name, label, self.placed(origin, axes[2], axes[0]), shapes, material, origin[2])

    def lofted(
        self, ifc_class: str, name: str, label: str, stations: Sequence[Sequence[Floats]], material: str = "S355J2"
    ) -> Entity:
        """A Brep through cross-sections, as `solids.brep` takes them."""
        shapes = [self.shape("Brep", [solids.brep(self, stations)])]
        return self._element(ifc_class, name, label, self.placed(), shapes, material, stations[0][0][0, 2])

    def plate(
        self,
        name: str,
        corners: ArrayLike,
        thickness: float,
        material: str | None = "S355J2",
        ifc_class: str = "IfcPlate",
        **attributes: Any,
    ) -> Entity:
        """A plate, slab or wall, from the corners of its middle plane."""
        points = np.asarray(corners, float)
        normal = _unit(np.cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum(axis=0))
        first = _unit(points[1] - points[0])
        flat = (points - points[0]) @ np.array([first, np.cross(normal, first)]).T
        label = f"PL{thickness * 1000:g}*{np.ptp(flat, axis=0).min() * 1000:.0f}"
        position = self.axes((0, 0, -thickness / 2))
        solid = solids.extrusion(self, solids.outline_profile(self, label, flat), position, thickness)
        placement, shapes = self.placed(points[0], normal, first), [self.shape("SweptSolid", [solid])]
        return self._element(ifc_class, name, label, placement, shapes, material, points[:, 2].min(), **attributes)

    def pad(self, name: str, top: ArrayLike, side: float, depth: float, material: str = "C30/37") -> Entity:
        """A square footing under the point `top`; Revit calls it a slab."""
        corners = np.asarray(top, float) + [(x * side / 2, y * side / 2, -depth / 2) for x, y in SQUARE]
        ifc_class, kind = ("IfcFooting", "PAD_FOOTING") if self.tekla else ("IfcSlab", "BASESLAB")
        return self.plate(name, corners, depth, material, ifc_class, PredefinedType=kind)

    def bolts(
        self, heads: ArrayLike, direction: ArrayLike, diameter: float, length: float, standard: str = "4014-8.8"
    ) -> Entity:
        """A bolt group. Each shank runs `length` along `direction` from the underside of its head."""
        points = np.asarray(heads, float)
        axes = member_axes((0, 0, 0), direction)

        def prism(sides: int, radius: float, near: float, far: float) -> Entity:
            turns = np.linspace(0, 2 * np.pi, sides, endpoint=False)
            ring = [
                np.column_stack([np.full(sides, x), radius * np.cos(turns), radius * np.sin(turns)])
                for x in (near, far)
            ]
            return solids.brep(self, [[ring[0]], [ring[1]]])

        bolt = self.shape("Brep", [prism(6, 0.87 * diameter, -0.65 * diameter, 0), prism(12, diameter / 2, 0, length)])
        group = self.product(
            "IfcMechanicalFastener",
            "Bolt assembly",
            self.placed(points[0], axes[2], axes[0]),
            [solids.mapped(self, bolt, list((points - points[0]) @ axes.T))],
            None,
            points[0, 2],
            NominalDiameter=self.length(diameter),
            NominalLength=self.length(length),
        )
        hole = diameter + (0.002 if diameter < 0.027 else 0.003)
        sizes = {"Bolt size": float(diameter), "Bolt length": float(length), "Bolt hole diameter": float(hole)}
        self.properties(group, "Tekla Bolt", {"Bolt count": len(points), "Bolt standard": standard, **sizes})
        return group

    def rebars(
        self, name: str, path: ArrayLike, offsets: Sequence[ArrayLike], diameter: float, grade: str = "B500B"
    ) -> Entity:
        """A group of equal bars: the polyline `path`, moved by each of the offsets."""
        points = np.asarray(path, float)
        line = solids.polyline(self, points - points[0])
        disk = self.new("IfcSweptDiskSolid", line, self.length(diameter / 2), None, 0.0, float(len(points) - 1))
        shapes = [solids.mapped(self, self.shape("AdvancedSweptSolid", [disk]), offsets)]
        sizes = {"NominalDiameter": self.length(diameter), "CrossSectionArea": 0.0}
        role = {"BarRole": "NOTDEFINED"} if self.old else {}
        group = self.product(
            "IfcReinforcingBar", name, self.placed(points[0]), shapes, None, points[0, 2], **sizes, **role
        )
        self.properties(group, "Tekla Reinforcement", {"Size": f"{diameter * 1000:g}", "Grade": grade})
        return group

    def assembly(self, name: str, parts: Sequence[Entity]) -> Entity:
        whole = self.product("IfcElementAssembly", name, self.placed(), [], None, PredefinedType="RIGID_FRAME")
        self.aggregate(whole, parts)
        return whole

    def _swept(self, label: str, section: Section, length: float, cuts: list[tuple[Floats, Floats] | None]) -> Entity:
        if (label, section) not in self._profiles:
            drawn = not self.tekla and section.shape not in ("I", "rectangle", "round")
            self._profiles[label, section] = (
                solids.outline_profile(self, label, *solids.rings(section))
                if drawn
                else solids.profile(self, label, section)
            )
        before, after = (CUT_OVERRUN if cut else 0.0 for cut in cuts)
        position = self.axes((-before, 0, 0), (1, 0, 0), (0, 1, 0))
        solid = solids.extrusion(self, self._profiles[label, section], position, before + length + after)
        for cut in filter(None, cuts):
            solid = solids.clipped(self, solid, *cut)
        return self.shape("Clipping" if any(cuts) else "SweptSolid", [solid])

    def _faceted(self, section: Section, length: float, cuts: list[tuple[Floats, Floats] | None]) -> Entity:
        def on(plane: tuple[Floats, Floats], ring: Floats) -> Floats:
            point, normal = plane
            return np.column_stack([(point @ normal - ring @ normal[1:]) / normal[0], ring])

        along = np.array([1.0, 0, 0])
        planes = [cut or (x * along, along) for cut, x in zip(cuts, (0, length), strict=True)]
        stations = [[on(plane, ring) for ring in solids.rings(section)] for plane in planes]
        return self.shape("Brep", [solids.brep(self, stations)])

    def _element(
        self,
        ifc_class: str,
        name: str,
        label: str,
        placement: Entity,
        shapes: Sequence[Entity],
        material: str | None,
        level: float,
        **attributes: Any,
    ) -> Entity:
        if self.tekla and material and (known := identify(material)) and known.kind != "other":
            material = f"{known.kind.upper()}/{material}"
        if self.tekla:
            attributes |= {"Description": label, "ObjectType": label}
        else:
            attributes |= {"ObjectType": f"{name}:{label}", "Tag": str(self._rooted)}
            name = f"{name}:{label}:{self._rooted}"
        element = self.product(ifc_class, name, placement, shapes, material, level, **attributes)
        if ifc_class in ("IfcBeam", "IfcColumn", "IfcMember"):
            self.properties(element, f"Pset_{ifc_class[3:]}Common", {"LoadBearing": not self.tekla})
        return element
