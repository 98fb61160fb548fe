"""A bent or curved body as a chain of straight runs."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import axes_along, matrix_of, norm, unit
from ifc_io.measure.box import box_along, commonest_normal, faces_of
from ifc_io.measure.runs import Run, plain_slice, sides
from ifc_io.measure.slices import Sliced

_CUTS = 60
_STRAY = 0.1
"""How far the chain may lie from the centroids, as a share of the section's size."""
_BENT = 0.25
"""How far both edges must leave the straight, as a share of the size, for a body to be bent. Camber is less."""
_FAR_OUT = 4.0
"""A body this many times wider than its plain section has a leg that turns off."""
_VOLUME_TOLERANCE = 0.12


def is_bent(body: Sliced) -> bool:
    """Whether opposite edges leave the straight together. Those of a taper or haunch do not."""
    if len(body.slices) == 1:
        return False
    size = sides(plain_slice(body.slices).middle)
    x = np.array([(piece.start, (piece.start + piece.end) / 2, piece.end) for piece in body.slices]).ravel()
    bounds = np.concatenate([piece.bounds for piece in body.slices])
    full = (bounds[:, 2:] - bounds[:, :2] > 0.8 * size).all(axis=1)
    x, bounds = x[full], bounds[full]
    if len(x) > 2:
        strays = bounds - bounds[0] - np.outer((x - x[0]) / max(x[-1] - x[0], 1e-9), bounds[-1] - bounds[0])
        low, high = strays[:, :2], strays[:, 2:]
        together = np.where(low * high > 0, np.minimum(np.abs(low), np.abs(high)), 0)
        if (together > _BENT * size + 1e-3 * body.length).any():
            return True
    return any((np.ptp(piece.bounds[1].reshape(2, 2), axis=0) > _FAR_OUT * size.max()).any() for piece in body.slices)


def chain(body: Body, volume: float) -> tuple[Run, ...]:
    """Straight runs from end to end; none if they do not account for the body's volume."""
    vertices = body.mesh.vertices
    first = _farthest(vertices, vertices.mean(axis=0))
    box = box_along(body.mesh, unit(_farthest(vertices, first) - first))
    aligned = body.moved(matrix_of(np.zeros(3), box.axes.T))
    levels = np.linspace(box.low[0], box.high[0], _CUTS + 2)[1:-1]
    cuts = [(level, cut) for level in levels.tolist() if not (cut := aligned.cut(level)).is_empty]
    if len(cuts) < _CUTS / 2:
        return ()
    centres = np.array([(level, *cut.centroid.coords[0]) for level, cut in cuts]) @ box.axes
    size = float(np.median([sides(cut).max() for _, cut in cuts]))
    corners = _simplified(centres, _STRAY * size)
    legs = [leg for a, b in pairwise(corners) if norm(b - a) > size and (leg := _leg(body, a, b))]
    runs = _joined(legs, vertices)
    found = sum(run.outline.area * run.length for run in runs)
    sound = all(run.length > 0 for run in runs) and abs(found - volume) < _VOLUME_TOLERANCE * volume
    return runs if sound else ()


def _farthest(points: Floats, origin: Floats) -> Floats:
    return np.asarray(points[np.argmax(np.sum((points - origin) ** 2, axis=1).round(9))])


def _simplified(points: Floats, tolerance: float) -> list[Floats]:
    """Douglas and Peucker's algorithm, in space."""
    chord = unit(points[-1] - points[0])
    offsets = points - points[0]
    strays = np.linalg.norm(offsets - np.outer(offsets @ chord, chord), axis=1)
    worst = int(np.argmax(strays))
    if strays[worst] <= tolerance:
        return [points[0], points[-1]]
    return _simplified(points[: worst + 1], tolerance)[:-1] + _simplified(points[worst:], tolerance)


def _leg(body: Body, a: Floats, b: Floats) -> Run | None:
    """The run through the middle of a chord, along the faces that it meets there."""
    middle, direction = (a + b) / 2, unit(b - a)
    normals, areas = faces_of(body.mesh)
    corners = body.mesh.vertices[body.mesh.triangles] - middle
    levels = corners @ direction
    near = np.linalg.norm(corners, axis=2).min(axis=1) < norm(b - a)
    met = (levels.min(axis=1) < 0) & (levels.max(axis=1) > 0) & near & (np.abs(normals @ direction) < 0.3)
    if not met.any():
        return None
    values, vectors = np.linalg.eigh(normals[met].T @ normals[met])
    if values[0] < 1e-3 * values[1]:
        direction = vectors[:, 0] * np.sign(vectors[:, 0] @ direction)
    axes = axes_along(direction, commonest_normal(normals[met], areas[met]))
    x, *across = axes @ middle
    parts = polygons_of(body.moved(matrix_of(np.zeros(3), axes.T)).cut(x))
    outline: Polygon | None = min(parts, key=shapely.Point(across).distance, default=None)
    return Run(axes, float(a @ direction), float(b @ direction), outline) if outline else None


def _joined(legs: list[Run], vertices: Floats) -> tuple[Run, ...]:
    """The legs, extended to where they meet each other and to the body's ends."""
    if not legs:
        return ()
    starts, ends = [_reach(legs[0], vertices, -1)], []
    for before, after in pairwise(legs):
        a, b = before.point(before.end), after.point(after.start)
        corner = (a + b) / 2
        if before.axes[0] @ after.axes[0] < 0.9999:
            steps = np.linalg.lstsq(np.column_stack([before.axes[0], -after.axes[0]]), b - a)[0]
            corner = a + steps[0] * before.axes[0]
        ends.append(float(corner @ before.axes[0]))
        starts.append(float(corner @ after.axes[0]))
    ends.append(_reach(legs[-1], vertices, 1))
    return tuple(Run(leg.axes, start, end, leg.outline) for leg, start, end in zip(legs, starts, ends, strict=True))


def _reach(run: Run, vertices: Floats, sign: int) -> float:
    local = vertices @ run.axes.T
    beside = np.abs(local[:, 1:] - run.outline.centroid.coords[0]).max(axis=1) < 1.5 * sides(run.outline).max()
    return sign * float(np.max(sign * local[beside, 0], initial=sign * (run.end if sign > 0 else run.start)))
