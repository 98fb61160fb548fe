"""Small analysis views, written with the habits of other programs."""

import numpy as np

from ifc_io import open_models, read_building
from ifc_io.view import read_view
from samples.builder import Model

FIXED = (True,) * 6
HINGE = (True, True, True, True, False, False)


class ViewModel(Model):
    """Takes metres and kilonewtons. The file is in millimetres and kilonewtons."""

    def __init__(self, schema="IFC4"):
        super().__init__("View", schema=schema, unit="mm")
        (units,) = self.file.by_type("IfcUnitAssignment")
        units.Units = (*units.Units, self.new("IfcSIUnit", None, "FORCEUNIT", "KILO", "NEWTON"))
        self.rooted("IfcStructuralAnalysisModel", PredefinedType="LOADING_3D")
        self._connections = {}

    def _vertex(self, point):
        return self.new("IfcVertexPoint", self.new("IfcCartesianPoint", [1e3 * value for value in map(float, point)]))

    def _shape(self, item):
        representation = self.new("IfcTopologyRepresentation", self.context, None, None, [item])
        return self.new("IfcProductDefinitionShape", None, None, [representation])

    def _condition(self, held):
        if held is None:
            return None
        values = [-float(each) if self.old else self.new("IfcBoolean", each) for each in held]
        return self.new("IfcBoundaryNodeCondition", None, *values)

    def node(self, point, held=None):
        if point not in self._connections:
            shape = self._shape(self._vertex(point))
            self._connections[point] = self.rooted("IfcStructuralPointConnection", Representation=shape)
        if held:
            self._connections[point].AppliedCondition = self._condition(held)
        return self._connections[point]

    def curve(self, start, end, *, releases=(None, None), size=(0.1, 0.2), material="S355", z=None, of=None):
        """A member of solid rectangular section, `size` being width and depth. `of` is its physical member."""
        shape = self._shape(self.new("IfcEdge", self._vertex(start), self._vertex(end)))
        member = self.rooted("IfcStructuralCurveMember", Representation=shape, PredefinedType="RIGID_JOINED_MEMBER")
        for point, held in zip((start, end), releases, strict=True):
            ends = {"RelatingStructuralMember": member, "RelatedStructuralConnection": self.node(point)}
            self.rooted("IfcRelConnectsStructuralMember", **ends, AppliedCondition=self._condition(held))
        profile = size and self.new("IfcRectangleProfileDef", "AREA", None, None, *(1e3 * each for each in size))
        makeup, direction = self.new("IfcMaterial", material), z and self.new("IfcDirection", [*map(float, z)])
        if self.old:
            properties = self.new("IfcGeneralProfileProperties", None, profile)
            own = {"RelatingProfileProperties": properties, "ProfileOrientation": direction}
            self.rooted("IfcRelAssociatesProfileProperties", RelatedObjects=[member], **own)
        else:
            member.Axis = direction
            makeup = self.new(
                "IfcMaterialProfileSet", None, None, [self.new("IfcMaterialProfile", None, None, makeup, profile)]
            )
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[member], RelatingMaterial=makeup)
        if of:
            self.rooted("IfcRelAssignsToProduct", RelatedObjects=[member], RelatingProduct=of)
        return member

    def shell(self, *corners):
        loop = self.new("IfcPolyLoop", [self._vertex(corner).VertexGeometry for corner in corners])
        face = self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)])
        return self.rooted("IfcStructuralSurfaceMember", Representation=self._shape(face), Thickness=200.0)

    def action(self, item, kind, values, **fields):
        """`kind` is SingleForce, LinearForce, PlanarForce or Temperature."""
        ifc_class, per = {"SingleForce": ("Point", 1), "PlanarForce": ("Planar", 1e-6)}.get(kind, ("Linear", 1e-3))
        load = self.new(f"IfcStructuralLoad{kind}", None, *(per * np.array(values, float)).tolist())
        action = self.rooted(
            f"IfcStructural{ifc_class}Action", AppliedLoad=load, **({"GlobalOrLocal": "GLOBAL_COORDS"} | fields)
        )
        self.rooted("IfcRelConnectsStructuralActivity", RelatingElement=item, RelatedStructuralActivity=action)
        return action

    def group(self, name, kind, items, factor=None, ifc_class="IfcStructuralLoadGroup", **fields):
        group = self.rooted(ifc_class, Name=name, PredefinedType=kind, **fields)
        if factor:
            self.rooted("IfcRelAssignsToGroupByFactor", RelatedObjects=items, RelatingGroup=group, Factor=factor)
        elif items:
            self.rooted("IfcRelAssignsToGroup", RelatedObjects=items, RelatingGroup=group)
        return group

    def read(self, folder):
        return view_of(self.save(folder / "view.ifc"))


def view_of(path):
    files = open_models([path])
    return read_view(files, read_building(files))
