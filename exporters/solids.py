"""The shapes that pictures are made of."""

import numpy as np

from analysis.model.building import Building, Mesh, Segment
from ifc_io.geometry.meshes import joined, moved, prism
from ifc_io.geometry.solids import coarse_outline
from ifc_io.geometry.vectors import UP, matrix_of
from verification.study import Study


def element_meshes(study: Study) -> dict[int, Mesh]:
    """The mesh of each element that has one, and otherwise the prisms of its member."""
    building = study.solved.building
    meshes = {index: e.mesh for index, e in enumerate(building.elements) if e.mesh and len(e.mesh.triangles)}
    bare = (member for member in building.members if member.element not in meshes)
    return meshes | {member.element: joined([_prism(segment) for segment in member.segments]) for member in bare}


def structure(study: Study) -> set[int]:
    """The elements that make up a picture of the building: not its bolts, welds and reinforcement."""
    building = study.solved.building
    return {*study.listed, *(panel.element for panel in building.panels), *(pad.element for pad in building.footings)}


def slabs_and_walls(building: Building) -> set[int]:
    """The elements that would hide the frame, and are drawn faintly."""
    return {panel.element for panel in building.panels if panel.kind != "plate"}


def _prism(segment: Segment) -> Mesh:
    along_z = prism(coarse_outline(segment.section.outline), segment.length * UP)
    return moved(along_z, matrix_of(segment.start, np.roll(segment.axes, -1, axis=0)))
