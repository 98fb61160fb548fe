"""The N-My-Mz resistance of any reinforced section, by strain compatibility (6.1).

The ultimate strain planes of figure 6.1 give points on the failure surface. The faces of their convex hull turn the
check of any number of loads into one matrix product.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.layout import Layout
from verification.en1992.materials import Strengths, parabola_rectangle
from verification.en1992.stresses import concrete_forces, extent, steel_forces

_ANGLES = 40
_NEUTRAL_AXES = np.maximum(np.linspace(0, 1, 37) ** 1.4, 1e-4)
"""Depths of the compressed zone, over the section's."""
_PIVOTS = np.linspace(0, 1, 9)[1:]
"""From zero strain on the far face to uniform compression."""
_COARSE = (slice(None, None, 5), slice(None, None, 4))
_LEAST_OFFSET = 1e-9
_CURVE_POINTS = 73
_STEEL_RATIOS = np.geomspace(0.002, 0.2, 22)
"""Areas are found between these steps, whose resistances all members of one section share."""


@dataclass(frozen=True, eq=False)
class Resistance:
    """`faces` has a column for each face of the surface, such that a load on that face times the column is 1.

    A utilisation is the load over the point where the ray from zero through the load meets the surface. `coarse` holds
    a smaller surface of few faces, which can only overstate it. `scale` is the size of the surface along each axis.
    """

    faces: Floats
    coarse: Floats
    scale: Floats

    def utilisation(self, loads: Floats) -> Floats:
        """Of each load (..., 3)."""
        return _farthest(loads, self.faces)

    def estimate(self, loads: Floats) -> Floats:
        """A quick upper bound of the utilisation."""
        return _farthest(loads, self.coarse)

    def governing(self, loads: Floats, estimates: Floats | None = None) -> tuple[float, int]:
        """The largest utilisation of the loads (n, 3) and its index, worked out only for those that can give it."""
        bounds = self.estimate(loads) if estimates is None else estimates
        first = np.argmax(bounds)
        contenders = np.flatnonzero(bounds >= min(float(self.utilisation(loads[first])), bounds[first]))
        exact = self.utilisation(loads[contenders])
        return float(exact.max()), int(contenders[np.argmax(exact)])

    @cached_property
    def curves(self) -> Floats:
        """The closed N-M curves about y and about z, as (axis, point, (N, M))."""
        angles = np.linspace(0, 2 * np.pi, _CURVE_POINTS)
        rays = np.column_stack([np.cos(angles), np.sin(angles), np.sin(angles)]) * self.scale
        in_plane = [rays * mask for mask in ((1, 1, 0), (1, 0, 1))]
        points = [plane / self.utilisation(plane)[:, None] for plane in in_plane]
        return np.stack([points[0][:, :2], points[1][:, ::2]])


def _farthest(loads: Floats, faces: Floats) -> Floats:
    largest: Floats = (faces.T @ loads.reshape(-1, 3).T).max(axis=0)
    return largest.reshape(loads.shape[:-1])


@lru_cache(maxsize=2048)
def resistance(section: Section, layout: Layout, strengths: Strengths) -> Resistance:
    """The failure surface of a section with these bars."""
    f_yd = layout.f_yk / strengths.gamma_s
    points = np.stack(
        [concrete + steel_forces(layout, f_yd, *plane) for plane, concrete in _ultimate_planes(section, strengths)]
    )
    scale = np.abs(points).max(axis=(0, 1))
    return Resistance(_faces(points, scale), _faces(points[_COARSE], scale), scale)


def _faces(points: Floats, scale: Floats) -> Floats:
    equations = ConvexHull(np.vstack([points.reshape(-1, 3) / scale, np.zeros(3)])).equations
    return (equations[:, :3] / np.maximum(-equations[:, 3:], _LEAST_OFFSET) / scale).T


@lru_cache(maxsize=512)
def _ultimate_planes(section: Section, strengths: Strengths) -> list[tuple[tuple[Floats, Floats, Floats], Floats]]:
    """For each direction of the neutral axis, the planes of figure 6.1 and what the concrete carries in them."""
    law = parabola_rectangle(strengths)
    far_face = law.peak_strain * _PIVOTS
    near_face = law.ultimate_strain + (law.peak_strain - law.ultimate_strain) * _PIVOTS
    top = np.concatenate([np.full(len(_NEUTRAL_AXES), law.ultimate_strain), near_face])
    fall = np.concatenate([law.ultimate_strain / _NEUTRAL_AXES, near_face - far_face])
    planes = []
    for angle in np.linspace(0, 2 * np.pi, _ANGLES, endpoint=False):
        towards = np.array([np.cos(angle) / section.b, np.sin(angle) / section.h])
        towards /= np.linalg.norm(towards)
        low, high = extent(section, towards)
        curvature = fall / (high - low)
        plane = (towards, top - curvature * high, curvature)
        planes.append((plane, concrete_forces(section, law, *plane)))
    return planes


def required_area(section: Section, layout: Layout, utilisation: Callable[[Layout], float]) -> float:
    """The least area, arranged as `layout` and from 0.2 % of the section up, at which the utilisation is 1."""
    areas = _STEEL_RATIOS * section.A
    low, high = 0, len(areas) - 1
    found = {low: utilisation(layout.scaled(areas[low]))}
    if found[low] <= 1:
        return float(areas[low])
    while high - low > 1:
        middle = (low + high) // 2
        found[middle] = utilisation(layout.scaled(areas[middle]))
        low, high = (low, middle) if found[middle] <= 1 else (middle, high)
    if high not in found:
        found[high] = utilisation(layout.scaled(areas[high]))
    if found[high] > 1:
        return float(areas[high] * found[high])
    return float(np.interp(1, [1 / found[low], 1 / found[high]], areas[[low, high]]))
