"""The shapes that pictures are made of."""

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.building import Building, Mesh, Segment
from verification.study import Study

OUTLINE_TOLERANCE = 0.02
"""As a share of the section's depth: root radii are not worth their triangles."""


def element_meshes(study: Study) -> dict[int, Mesh]:
    """The mesh of each element that has one, and otherwise the prisms of its member or its bars."""
    building = study.solved.building
    meshes = {
        index: element.mesh
        for index, element in enumerate(building.elements)
        if element.mesh is not None and len(element.mesh.triangles)
    }
    runs = {member.element: list(member.segments) for member in building.members}
    physical = set(runs)
    for bar in study.solved.frame.bars:
        if bar.element not in physical:
            runs.setdefault(bar.element, []).append(bar.line)
    for index, segments in runs.items():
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


def joined(meshes: list[Mesh]) -> Mesh:
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
    triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(triangles))


def _prism(segment: Segment) -> Mesh:
    """The sides of the section's outline, open at the ends."""
    section = segment.section
    outline = shapely.orient_polygons(section.outline).exterior.simplify(OUTLINE_TOLERANCE * min(section.h, section.b))
    ring: Floats = shapely.get_coordinates(outline)[:-1] @ segment.axes[1:]
    here = np.arange(len(ring))
    after, far = np.roll(here, -1), len(ring)
    triangles = np.concatenate([np.c_[here, after, after + far], np.c_[here, after + far, here + far]])
    return Mesh(np.concatenate([segment.start + ring, segment.end + ring]), triangles)
