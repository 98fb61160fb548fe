"""Helpers to write small IFC models and read them back."""

import numpy as np

from analysis.model.notes import Finding, Unverified
from ifc_io import open_models, read_building
from samples import solids


def read(model, folder, name="model.ifc"):
    return read_building(open_models([model.save(folder / name)]))


def only(items):
    (item,) = items
    return item


def findings(building, kind):
    return [note for note in building.notes if isinstance(note, Finding) and note.kind == kind]


def unverified_notes(building):
    return [note for note in building.notes if isinstance(note, Unverified)]


def names(building, elements):
    return sorted(building.elements[index].name for index in elements)


def member_names(building):
    return names(building, (member.element for member in building.members))


def volume(element):
    return element.size.area * element.size.length


def i_ring(h, b, tw, tf):
    """A welded I in y and z, anticlockwise, with its top at z = 0."""
    half = [(b / 2, -h), (b / 2, tf - h), (tw / 2, tf - h), (tw / 2, -tf), (b / 2, -tf), (b / 2, 0)]
    return np.array(half + [(-y, z) for y, z in reversed(half)])


def box_ring(b, h):
    return np.array([(b, -h), (b, h), (-b, h), (-b, -h)]) / 2


def along_x(x, ring):
    """One station of a lofted solid."""
    return [np.column_stack([np.full(len(ring), x), ring])]


def prism(model, outline, depth, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0), holes=(), name=None):
    return solids.extrusion(
        model, solids.outline_profile(model, name, outline, *holes), model.axes(origin, z, x), depth
    )


def along(model, outline, length, start=(0, 0, 0), holes=()):
    """An outline in y and z, extruded along x."""
    return prism(model, outline, length, start, (1, 0, 0), (0, 1, 0), holes)


def element(model, ifc_class, name, items, material="S355", **attributes):
    return model.product(ifc_class, name, model.placed(), [model.shape("SweptSolid", items)], material, **attributes)


def void(model, host, solid):
    opening = model.rooted("IfcOpeningElement", ObjectPlacement=model.placed())
    opening.Representation = model.new(
        "IfcProductDefinitionShape", Representations=[model.shape("SweptSolid", [solid])]
    )
    model.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)


def level(x0, x1, y0, y1, z):
    return [(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)]


def upright(x0, x1, z0, z1, y=0.0):
    return [(x0, y, z0), (x1, y, z0), (x1, y, z1), (x0, y, z1)]
