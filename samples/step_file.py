"""An IFC file with a project, a site and storeys, whose bytes depend only on what is put in it."""

import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import ifcopenshell
import ifcopenshell.guid
import numpy as np
from numpy.typing import ArrayLike

Entity: TypeAlias = ifcopenshell.entity_instance

METRES = {"mm": 0.001, "m": 1.0, "ft": 0.3048, "in": 0.0254}
CREATED = 1_767_225_600


class StepFile:
    """Takes lengths in metres and writes them in `unit`. The site is turned by `turn_deg` and moved to `origin`."""

    def __init__(
        self, name: str, exporter: str, schema: str, unit: str, origin: ArrayLike = (0, 0, 0), turn_deg: float = 0.0
    ) -> None:
        self.name, self.exporter, self.scale = name, exporter, 1 / METRES[unit]
        self.file = ifcopenshell.file(schema=schema)  # type: ignore[arg-type]
        self.old = schema == "IFC2X3"
        self._rooted = 0
        self._points: dict[tuple[float, ...], Entity] = {}
        self._history = self._owner_history()
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        project = self.rooted("IfcProject", Name=name, RepresentationContexts=[self.context])
        project.UnitsInContext = self._units(unit)
        east = (math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg)), 0)
        self.placement = self.new("IfcLocalPlacement", None, self.axes(origin, (0, 0, 1), east))
        site = self._place("IfcSite", "Site", self.placement)
        self._building = self._place("IfcBuilding", name, self.placed())
        self.aggregate(project, [site])
        self.aggregate(site, [self._building])
        self._storeys: dict[float, tuple[Entity, list[Entity]]] = {}
        self._materials: dict[str, list[Entity]] = {}
        self.storey("Ground floor", 0.0)

    def new(self, ifc_class: str, *values: Any, **attributes: Any) -> Entity:
        return self.file.create_entity(ifc_class, *values, **attributes)

    def rooted(self, ifc_class: str, **attributes: Any) -> Entity:
        self._rooted += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self.name} {self._rooted}").hex)
        return self.new(ifc_class, GlobalId=guid, OwnerHistory=self._history, **attributes)

    def length(self, metres: float) -> float:
        return round(float(metres) * self.scale, 7) + 0.0

    def point(self, point: ArrayLike) -> Entity:
        key = tuple(self.length(value) for value in np.asarray(point, float))
        if key not in self._points:
            self._points[key] = self.new("IfcCartesianPoint", key)
        return self._points[key]

    def direction(self, vector: ArrayLike) -> Entity:
        unit = np.asarray(vector, float) / np.linalg.norm(np.asarray(vector, float))
        return self.new("IfcDirection", (np.round(unit, 12) + 0.0).tolist())

    def axes(self, origin: ArrayLike = (0, 0, 0), z: ArrayLike = (0, 0, 1), x: ArrayLike = (1, 0, 0)) -> Entity:
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def placed(self, origin: ArrayLike = (0, 0, 0), z: ArrayLike = (0, 0, 1), x: ArrayLike = (1, 0, 0)) -> Entity:
        return self.new("IfcLocalPlacement", self.placement, self.axes(origin, z, x))

    def shape(self, kind: str, items: Sequence[Entity], identifier: str = "Body") -> Entity:
        return self.new("IfcShapeRepresentation", self.context, identifier, kind, items)

    def storey(self, name: str, level: float) -> None:
        storey = self._place("IfcBuildingStorey", name, self.placed((0, 0, level)))
        storey.Elevation = self.length(level)
        self._storeys[level] = storey, []

    def aggregate(self, whole: Entity, parts: Sequence[Entity]) -> None:
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def product(
        self,
        ifc_class: str,
        name: str,
        placement: Entity,
        shapes: Sequence[Entity],
        material: str | None,
        level: float = 0.0,
        **attributes: Any,
    ) -> Entity:
        """An element in the highest storey at or below `level`."""
        shape = self.new("IfcProductDefinitionShape", Representations=shapes) if shapes else None
        product = self.rooted(ifc_class, Name=name, ObjectPlacement=placement, Representation=shape, **attributes)
        self._storeys[max((z for z in self._storeys if z <= level), default=0.0)][1].append(product)
        if material:
            self._materials.setdefault(material, []).append(product)
        return product

    def properties(self, product: Entity, name: str, values: dict[str, bool | int | float | str]) -> None:
        """A property set, in which a float is a length."""
        types = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcLengthMeasure", str: "IfcLabel"}
        properties = [
            self.new(
                "IfcPropertySingleValue",
                key,
                None,
                self.new(types[type(v)], self.length(v) if isinstance(v, float) else v),
            )
            for key, v in values.items()
        ]
        pset = self.rooted("IfcPropertySet", Name=name, HasProperties=properties)
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=pset)

    def save(self, path: Path) -> Path:
        """Closes the relations and writes the file; call it once."""
        self.aggregate(self._building, [storey for storey, _ in self._storeys.values()])
        for storey, products in self._storeys.values():
            if loose := [product for product in products if not product.Decomposes]:
                self.rooted("IfcRelContainedInSpatialStructure", RelatedElements=loose, RelatingStructure=storey)
        for name, products in self._materials.items():
            self.rooted(
                "IfcRelAssociatesMaterial", RelatedObjects=products, RelatingMaterial=self.new("IfcMaterial", name)
            )
        header = self.file.header.file_name
        header.name, header.time_stamp = path.name, "2026-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", self.exporter
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path

    def _place(self, ifc_class: str, name: str, placement: Entity) -> Entity:
        return self.rooted(ifc_class, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT")

    def _owner_history(self) -> Entity:
        maker = self.new("IfcOrganization", Name="Kantava")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", FamilyName="Undefined"), maker)
        application = self.new("IfcApplication", maker, "1", self.exporter, "sample")
        return self.new("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=CREATED)

    def _units(self, unit: str) -> Entity:
        length = self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if unit == "mm" else None, Name="METRE")
        if unit in ("ft", "in"):
            factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", METRES[unit]), length)
            exponents = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = self.new(
                "IfcConversionBasedUnit", exponents, "LENGTHUNIT", "FOOT" if unit == "ft" else "INCH", factor
            )
        return self.new("IfcUnitAssignment", [length, self.new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")])
