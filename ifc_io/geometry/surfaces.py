"""Breps and face sets as meshes, and the geometry kernel for whatever has curved faces."""

from collections.abc import Sequence

import numpy as np

from analysis.model.building import Mesh
from ifc_io.entities import Entity, UnreadableError, UnsupportedError, attributes, optional
from ifc_io.geometry import meshes

_KERNEL_DEFLECTION_M, _KERNEL_FACET_DEG = 0.001, 17.2
"""How finely the kernel meshes a curved face: a round bar keeps 98 % of its area."""


def surface_meshes(item: Entity, scale: float) -> list[Mesh] | None:
    """The shells of an item with plane faces, as one if they only close together; None for any other item."""
    if item.is_a("IfcManifoldSolidBrep"):
        shells = [item.get_argument(0)]
    elif item.is_a() in ("IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"):
        shells = item.get_argument(0)
    elif item.is_a("IfcTessellatedFaceSet"):
        return [_face_set(item, scale)]
    else:
        return None
    apart = [_shell(shell.get_argument(0), scale) for shell in shells]
    if len(apart) == 1 or all(map(meshes.is_closed, apart)):
        return apart
    return [_shell([face for shell in shells for face in shell.get_argument(0)], scale)]


def _shell(its_faces: Sequence[Entity], scale: float) -> Mesh:
    index: dict[tuple[float, ...], int] = {}
    faces = []
    for face in its_faces:
        loops: list[list[int]] = []
        for bound in face.get_argument(0):
            corners = [index.setdefault(point.get_argument(0), len(index)) for point in _corners(face, bound)]
            outer = bound.is_a() == "IfcFaceOuterBound"
            loops.insert(0 if outer else len(loops), corners if bound.get_argument(1) else corners[::-1])
        faces.append(loops)
    return meshes.consistent(meshes.from_faces(np.array(list(index), dtype=float) * scale, faces))


def _corners(face: Entity, bound: Entity) -> list[Entity]:
    loop = bound.get_argument(0)
    if loop.is_a() == "IfcPolyLoop":
        return list(loop.get_argument(0))
    edges = [(edge.EdgeElement, edge.Orientation) for edge in loop.EdgeList]
    if not face.FaceSurface.is_a("IfcPlane") or not all(_is_straight(edge.EdgeGeometry) for edge, _ in edges):
        raise UnsupportedError("it has curved faces")
    return [(edge.EdgeStart if forwards else edge.EdgeEnd).VertexGeometry for edge, forwards in edges]


def _is_straight(curve: Entity) -> bool:
    if curve.is_a("IfcTrimmedCurve"):
        curve = curve.BasisCurve
    return bool(curve.is_a("IfcLine") or (curve.is_a("IfcPolyline") and len(curve.Points) == 2))


def _face_set(item: Entity, scale: float) -> Mesh:
    listed = np.array(item.Coordinates.CoordList, dtype=float) * scale
    if order := optional(item, "PnIndex"):
        listed = listed[np.array(order) - 1]
    # IFC counts from 1.
    vertices = np.concatenate([listed[:1], listed])
    if item.is_a("IfcTriangulatedFaceSet"):
        return meshes.facing_out(meshes.from_triangles(vertices[np.array(item.CoordIndex)]))
    faces = ([outer, *(inner[0] if inner else ())] for outer, *inner in map(attributes, item.Faces))
    mesh = meshes.from_faces(vertices, faces)
    return meshes.from_triangles(mesh.vertices[mesh.triangles])


def kernel_mesh(item: Entity) -> Mesh:
    """The last resort, some hundred times slower than reading directly."""
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("mesher-linear-deflection", _KERNEL_DEFLECTION_M)
    settings.set("mesher-angular-deflection", np.radians(_KERNEL_FACET_DEG).item())
    try:
        shape: Entity = ifcopenshell.geom.create_shape(settings, item)
    except RuntimeError:
        raise UnreadableError(f"its {item.is_a()} #{item.id()} is no valid solid") from None
    if not shape.faces:
        raise UnreadableError(f"its {item.is_a()} #{item.id()} is empty")
    return meshes.facing_out(meshes.from_triangles(np.reshape(shape.verts, (-1, 3))[np.reshape(shape.faces, (-1, 3))]))
