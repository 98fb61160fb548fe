"""A camera that frames given points. Everything is in metres, in the IFC file's world axes."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats

ASPECT_RATIO = 4 / 3
FIELD_OF_VIEW = 60.0
"""Horizontal, in degrees. The points fit the vertical field too, whichever way a viewer reads this."""
ELEVATION = math.radians(24)
SWING = math.radians(32)
"""Away from square on, so that depth shows."""
FILL = 0.72
LEAST_DISTANCE = 1.5


@dataclass(frozen=True, eq=False)
class Camera:
    """`axes` has the directions right, up and forward as rows."""

    eye: Floats
    axes: Floats

    def local(self, points: Floats) -> Floats:
        return (points - self.eye) @ self.axes.T


def framing(points: Floats, building_centre: Floats) -> Camera:
    """Looks down across the longest plan direction of the points, from the side that faces out of the building."""
    centre = (points.min(0) + points.max(0)) / 2
    plan = points[:, :2] - centre[:2]
    across = np.linalg.eigh(plan.T @ plan)[1][:, 0]
    outwards = centre[:2] - building_centre[:2] + (-1e-3, -2e-3)
    if across @ outwards < 0:
        across = -across
    azimuth = math.atan2(across[1], across[0]) + SWING
    level = np.array([math.cos(azimuth), math.sin(azimuth), 0.0])
    forward = -math.cos(ELEVATION) * level - (0, 0, math.sin(ELEVATION))
    right = np.array([-level[1], level[0], 0.0])
    axes = np.array([right, np.cross(right, forward), forward])
    local = (points - centre) @ axes.T
    reach = FILL * math.tan(math.radians(FIELD_OF_VIEW / 2))
    needed = np.maximum(np.abs(local[:, 0]), np.abs(local[:, 1]) * ASPECT_RATIO) / reach
    distance = float(np.max(np.maximum(needed, LEAST_DISTANCE) - local[:, 2]))
    return Camera(centre - distance * forward, axes)
