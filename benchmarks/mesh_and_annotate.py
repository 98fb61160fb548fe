"""The peer of the whole check: IfcOpenShell only opening, meshing, annotating and saving a model."""

import sys

import ifcopenshell
import ifcopenshell.api.owner.settings
import ifcopenshell.api.pset
import ifcopenshell.geom


def mesh_and_annotate(source: str, target: str) -> None:
    model = ifcopenshell.open(source)
    shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 1)
    more = shapes.initialize()
    while more:
        shapes.get()
        more = shapes.next()
    user, application = model.by_type("IfcPersonAndOrganization")[0], model.by_type("IfcApplication")[0]
    ifcopenshell.api.owner.settings.get_user = lambda _: user
    ifcopenshell.api.owner.settings.get_application = lambda _: application
    for element in model.by_type("IfcElement"):
        pset = ifcopenshell.api.pset.add_pset(model, element, "Verification")
        ifcopenshell.api.pset.edit_pset(model, pset, properties={"Status": "pass", "Utilisation": 0.5})
    model.write(target)


if __name__ == "__main__":
    mesh_and_annotate(*sys.argv[1:])
