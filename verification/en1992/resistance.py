"""The N-My-Mz resistance of any reinforced section, by strain compatibility (6.1).

The faces of the convex hull of the failure surface turn the check of any number of loads into one matrix product. The
surface of any section but a rectangle or a circle may have dents and sharp ridges, so its governing load is traced to
the surface itself.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from analysis.model.arrays import Floats, Ints
from analysis.model.section import Section
from verification.en1992.equations.materials import Strengths
from verification.en1992.rebars import RebarLayout
from verification.en1992.strain_planes import STATES, planes, surface_points, whole_grid
from verification.en1992.stresses import AXIS, SENSE

_COARSE = (slice(None, None, 6), slice(None, None, 4))
"""The points of the grid that give a quick estimate."""
_ROUND_OFF_SHARE = 1e-9
"""Of the size of the surface."""
_DEEPEST_DENT_SHARE = 0.94
"""A load can govern in a dent if its utilisation by the hull is this share of the largest. Kantava's choice."""
_MOST_TRACED = 32
"""Loads that are traced to the surface itself, which bounds the time."""
_PATCH = np.linspace(-1, 2, 13)
"""The finer grid round a cell, in steps of the whole one."""
_CURVE_POINTS = 73
"""Of a drawn curve: one in every 5°."""
_STEEL_RATIOS = np.geomspace(0.002, 0.2, 22)
"""Areas are found between these steps, whose resistances all members of one section share."""


class Resistance:
    """A utilisation is the load over the point where the ray from zero through the load meets the surface."""

    def __init__(self, section: Section, layout: RebarLayout, strengths: Strengths) -> None:
        self.section, self.layout, self.strengths = section, layout, strengths
        self._points = surface_points(whole_grid(section, strengths), layout, strengths)
        self._dented = section.shape not in ("rectangle", "round")
        self.scale: Floats = np.abs(self._points).max(axis=(0, 1))
        """The size of the surface along each axis."""

    @cached_property
    def _faces(self) -> Floats:
        return _hull(self._points, self.scale)

    @cached_property
    def _few_faces(self) -> Floats:
        return _hull(self._points[_COARSE], self.scale)

    @cached_property
    def _mesh(self) -> "_SurfaceMesh":
        return _SurfaceMesh(np.concatenate([self._points, self._points[:1]]) / self.scale)

    def utilisation(self, loads: Floats) -> Floats:
        """Of each load (..., 3), by the hull."""
        return _farthest(loads, self._faces)

    def estimate(self, loads: Floats) -> Floats:
        """A quick upper bound of that, by the hull of a few of the points."""
        return _farthest(loads, self._few_faces)

    def governing(self, loads: Floats, estimates: Floats | None = None) -> tuple[float, int]:
        """The largest utilisation of the loads (n, 3) and its index, worked out only for those that can give it."""
        bounds = self.estimate(loads) if estimates is None else estimates
        first = np.argmax(bounds)
        floor = min(float(self.utilisation(loads[first])), bounds[first]) * (_DEEPEST_DENT_SHARE if self._dented else 1)
        contenders = np.flatnonzero(bounds >= floor) if floor > 0 else np.array([first])
        found = self.utilisation(loads[contenders])
        if self._dented and floor > 0:
            return self._traced(loads, contenders[np.argsort(-found, kind="stable")[:_MOST_TRACED]])
        return float(found.max()), int(contenders[np.argmax(found)])

    def _traced(self, loads: Floats, contenders: Ints) -> tuple[float, int]:
        """By the triangles between the grid's points, and then by a finer grid where the worst ray meets them."""
        found, cells = self._mesh.crossings(loads[contenders] / self.scale)
        found = np.maximum(found, self.utilisation(loads[contenders]))
        worst = int(np.argmax(found))
        angle, state = divmod(int(cells[worst]), STATES - 1)
        patch = planes(self.section, self.strengths, angle + _PATCH, np.clip(state + _PATCH, 0, STATES - 1))
        mesh = _SurfaceMesh(surface_points(patch, self.layout, self.strengths) / self.scale)
        finer, _ = mesh.crossings(loads[contenders[[worst]]] / self.scale)
        return float(finer[0] or found[worst]), int(contenders[worst])

    def curve(self, direction: int) -> Floats:
        """Points (N, M) of the closed curve, with M positive in one of `stresses.DIRECTIONS`."""
        return np.asarray(self._curves[AXIS[direction]] * (1, SENSE[direction]))

    @cached_property
    def _curves(self) -> Floats:
        """The closed N-M curves about y and about z, as (axis, point, (N, M))."""
        angles = np.linspace(0, 2 * np.pi, _CURVE_POINTS)
        rays = np.column_stack([np.cos(angles), np.sin(angles), np.sin(angles)]) * self.scale
        in_plane = [rays * mask for mask in ((1, 1, 0), (1, 0, 1))]
        points = [plane / self.utilisation(plane)[:, None] for plane in in_plane]
        return np.stack([points[0][:, :2], points[1][:, ::2]])


@lru_cache(maxsize=1024)
def resistance(section: Section, layout: RebarLayout, strengths: Strengths) -> Resistance:
    """The failure surface of a section with these rebars, shared by all who ask for it."""
    return Resistance(section, layout, strengths)


def _hull(points: Floats, scale: Floats) -> Floats:
    """A row for each face, which gives 1 when multiplied by a load on that face."""
    equations = ConvexHull(np.vstack([points.reshape(-1, 3) / scale, np.zeros(3)])).equations
    return np.asarray(equations[:, :3] / np.maximum(-equations[:, 3:], _ROUND_OFF_SHARE) / scale)


def _farthest(loads: Floats, faces: Floats) -> Floats:
    largest: Floats = (faces @ loads.reshape(-1, 3).T).max(axis=0)
    return largest.reshape(loads.shape[:-1])


class _SurfaceMesh:
    """Two triangles to each cell of a grid. `weights` write a load as a sum of a triangle's corners."""

    def __init__(self, points: Floats) -> None:
        a, b, c, d = (p.reshape(-1, 3) for p in (points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]))
        corners = np.concatenate([np.stack([a, b, c], axis=2), np.stack([a, c, d], axis=2)])
        solid = np.flatnonzero(np.abs(np.linalg.det(corners)) > _ROUND_OFF_SHARE)
        self.weights, self.cells = np.linalg.inv(corners[solid]).transpose(1, 0, 2).copy(), solid % len(a)

    def crossings(self, loads: Floats) -> tuple[Floats, Ints]:
        """Each load's utilisation, zero if its ray misses the mesh, and the cell that it meets."""
        if not len(self.cells):
            return np.zeros(len(loads)), np.zeros(len(loads), np.intp)
        weights = self.weights @ loads.T
        found = np.where(weights.min(axis=0) >= -_ROUND_OFF_SHARE, weights.sum(axis=0), 0)
        return found.max(axis=0), self.cells[found.argmax(axis=0)]


def required_area(section: Section, layout: RebarLayout, utilisation: Callable[[RebarLayout], float]) -> float:
    """The least area, arranged as `layout` and from 0.2 % of the section up, at which the utilisation is 1."""
    areas = _STEEL_RATIOS * section.A
    low, high = 0, len(areas) - 1
    found = {low: utilisation(layout.scaled(areas[low]))}
    if found[low] <= 1:
        return float(areas[low])

    def between_steps() -> float:
        return float(np.interp(1, [1 / found[low], 1 / found[high]], areas[[low, high]]))

    while high - low > 1:
        likely = int(np.searchsorted(areas, between_steps())) if high in found else (low + high) // 2
        middle = min(max(likely, low + 1), high - 1)
        found[middle] = utilisation(layout.scaled(areas[middle]))
        low, high = (low, middle) if found[middle] <= 1 else (middle, high)
    if high not in found:
        found[high] = utilisation(layout.scaled(areas[high]))
    return float(areas[high] * found[high]) if found[high] > 1 else between_steps()
