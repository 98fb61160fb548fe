"""The shapes that pictures are made of."""

import numpy as np

from analysis.model.building import Building, Mesh, Segment
from ifc_io.geometry.meshes import joined, moved, prism
from ifc_io.geometry.solids import coarse_outline
from ifc_io.geometry.vectors import UP, matrix_of
from verification.study import Study


def element_meshes(study: Study) -> dict[int, Mesh]:
    """The mesh of each element that has one, and otherwise the prisms of its member or its bars."""
    building = study.solved.building
    meshes = {
        index: element.mesh
        for index, element in enumerate(building.elements)
        if element.mesh is not None and len(element.mesh.triangles)
    }
    segments_of = {member.element: list(member.segments) for member in building.members}
    physical = set(segments_of)
    for bar in study.solved.frame.bars:
        if bar.element not in physical:
            segments_of.setdefault(bar.element, []).append(bar.line)
    for index, segments in segments_of.items():
        if index not in meshes and segments:
            meshes[index] = joined([_prism(segment) for segment in segments])
    return meshes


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
