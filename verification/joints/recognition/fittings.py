"""Splits a cleat, a tee or a haunch cutting into the plates that it is made of."""

import numpy as np
import shapely
from shapely import Polygon

from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from analysis.model.building import Mesh
from verification.joints.recognition.bodies import PlateBody
from verification.joints.tolerances import COPLANAR_MAX_ANGLE_DEG

_SMALLEST_FITTING_M = 0.07
"""The diagonal of a part. Nuts and washers are smaller than this."""
_THICKEST_LEG_M, _NARROWEST_LEG_M = 0.045, 0.03
"""The range of the legs and flanges of rolled sections from which fittings are cut."""
_LEAST_OVERLAP_SHARE = 0.3
"""Of a plate's two faces. By judgement: it keeps the facets of a root radius from passing for a face."""
_SAME_FACE_M, _SEAM_M = 2e-3, 1e-4
"""The round-off of exported meshes: across a face, and between its triangles."""


def silhouette(triangles: Floats) -> Polygon:
    """The largest piece of what flat triangles, (triangle, corner, 2), cover together, without its holes."""
    polygons = np.asarray(shapely.polygons(triangles))
    areas, hull = shapely.area(polygons), shapely.convex_hull(shapely.linestrings(triangles.reshape(-1, 2)))
    if isinstance(hull, Polygon) and hull.area > _SEAM_M**2 and abs(hull.area - areas.sum()) < _SEAM_M**2:
        return Polygon(shapely.get_coordinates(hull.exterior.simplify(_SEAM_M)))
    covered = shapely.union_all(polygons[areas > _SEAM_M**2])
    pieces = shapely.get_parts(covered.buffer(_SEAM_M, join_style="mitre").buffer(-_SEAM_M, join_style="mitre"))
    largest = max(pieces, key=lambda piece: piece.area, default=Polygon())
    return Polygon(shapely.get_coordinates(largest.exterior.simplify(_SEAM_M)))


def plates_of(element: int, mesh: Mesh) -> list[PlateBody]:
    """A plate for each pair of opposite faces that lie close together."""
    if not len(mesh.triangles) or np.linalg.norm(np.ptp(mesh.vertices, axis=0)) < _SMALLEST_FITTING_M:
        return []
    corners = mesh.vertices[mesh.triangles]
    crosses = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(crosses, axis=1)
    corners, crosses, areas = corners[areas > 0], crosses[areas > 0], areas[areas > 0]
    normals, plates = crosses / areas[:, None], []
    left, coplanar = areas > _NARROWEST_LEG_M**2, cos_deg(COPLANAR_MAX_ANGLE_DEG)
    while left.any():
        normal = normals[np.argmax(areas * left)]
        facing = normals @ normal
        left &= np.abs(facing) < coplanar
        plates += _between(element, corners[facing < -coplanar], corners[facing > coplanar], normal)
    return plates


def _between(element: int, backs: Floats, fronts: Floats, normal: Floats) -> list[PlateBody]:
    first = np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))])
    first /= np.linalg.norm(first)
    axes = np.array([first, np.cross(normal, first), normal])
    origin = fronts[0, 0]
    plates = []
    front_faces = _faces((fronts - origin) @ axes.T, 1)
    for low, back in _faces((backs - origin) @ axes.T, -1):
        for high, front in front_faces:
            outline = max(front, back, key=lambda face: face.area)
            thin = 0 < high - low <= _THICKEST_LEG_M
            paired = thin and front.intersection(back).area > _LEAST_OVERLAP_SHARE * outline.area
            if paired and not outline.buffer(-max(_NARROWEST_LEG_M / 2, high - low)).is_empty:
                plates.append(PlateBody(element, origin + (low + high) / 2 * normal, axes, outline, high - low))
    return plates


def _faces(triangles: Floats, way: int) -> list[tuple[float, Polygon]]:
    """Triangles that look along z (`way` 1) or against it, as faces. A coarse face lies at its innermost corner."""
    if not len(triangles):
        return []
    levels = triangles[:, :, 2].mean(axis=1)
    order = np.argsort(levels)
    faces = np.split(triangles[order], np.flatnonzero(np.diff(levels[order]) > _SAME_FACE_M) + 1)
    return [(way * float((way * face[:, :, 2]).min()), silhouette(face[:, :, :2])) for face in faces]
