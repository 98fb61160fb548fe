"""The entities that all the items of an analysis view are made of. Units are SI."""

from collections import defaultdict
from collections.abc import Mapping

from analysis.model.arrays import Floats
from exporters.step_writer import StepWriter, Token, enum, typed
from ifc_io.view.pset import PSET

_UNITS = {"LENGTH": "METRE", "AREA": "SQUARE_METRE", "PLANEANGLE": "RADIAN", "FORCE": "NEWTON", "PRESSURE": "PASCAL"}
_DERIVED_UNITS = {
    "TORQUE": {"FORCE": 1, "LENGTH": 1},
    "LINEARFORCE": {"FORCE": 1, "LENGTH": -1},
    "LINEARSTIFFNESS": {"FORCE": 1, "LENGTH": -1},
    "ROTATIONALSTIFFNESS": {"FORCE": 1, "LENGTH": 1, "PLANEANGLE": -1},
    "MODULUSOFELASTICITY": {"FORCE": 1, "LENGTH": -2},
    "SHEARMODULUS": {"FORCE": 1, "LENGTH": -2},
}
Properties = Mapping[str, Token]


class ViewWriter(StepWriter):
    """Every item stands at the world's origin, in `placement`."""

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.origin = self.add("IfcAxis2Placement3D", self.add("IfcCartesianPoint", (0.0, 0.0, 0.0)), None, None)
        self.placement = self.add("IfcLocalPlacement", None, self.origin)
        self.context = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.origin, None)
        self._described: dict[tuple[Token, ...], list[Token]] = defaultdict(list)

    def units(self) -> Token:
        named = {
            kind: self.add("IfcSIUnit", Token("*"), enum(f"{kind}UNIT"), None, enum(name))
            for kind, name in _UNITS.items()
        }
        derived = [
            self.add(
                "IfcDerivedUnit",
                [self.add("IfcDerivedUnitElement", named[base], power) for base, power in powers.items()],
                enum(f"{kind}UNIT"),
                None,
            )
            for kind, powers in _DERIVED_UNITS.items()
        ]
        return self.add("IfcUnitAssignment", [*named.values(), *derived])

    def point(self, point: Floats) -> Token:
        return self.add("IfcCartesianPoint", point.astype(float))

    def direction(self, vector: Floats) -> Token:
        return self.add("IfcDirection", vector.astype(float))

    def axes(self, origin: Floats, axes: Floats) -> Token:
        return self.add("IfcAxis2Placement3D", self.point(origin), self.direction(axes[2]), self.direction(axes[0]))

    def vertex(self, point: Floats) -> Token:
        return self.add("IfcVertexPoint", self.point(point))

    def shape(self, kind: str, item: Token) -> Token:
        """A topological representation of `kind` Vertex, Edge or Face."""
        representation = self.own("IfcTopologyRepresentation", self.context, "Reference", kind, [item])
        return self.own("IfcProductDefinitionShape", None, None, [representation])

    def single_values(self, properties: Properties) -> tuple[Token, ...]:
        return tuple(self.add("IfcPropertySingleValue", name, None, value, None) for name, value in properties.items())

    def describe(self, item: Token, properties: Properties) -> None:
        """Give an item Kantava's own property set. Items with equal values share one."""
        if properties:
            self._described[self.single_values(properties)].append(item)

    def write_descriptions(self) -> None:
        for values, items in self._described.items():
            self.root("IfcRelDefinesByProperties", None, items, self.root("IfcPropertySet", PSET, values))

    def group(self, group: Token, items: list[Token]) -> None:
        if items:
            self.root("IfcRelAssignsToGroup", None, items, None, group)


def label(text: str) -> Token:
    return typed("IfcLabel", text[:255])
