"""Small vector helpers. NumPy's general routines cost more than the arithmetic on three numbers."""

import math

import numpy as np

from analysis.model.arrays import Floats
from ifc_io.entities import UnreadableError

X, Y, UP = np.eye(3)
IDENTITY = np.eye(4)
ALONG_Z = IDENTITY[[2, 0, 1], :3]
"""Axes, as rows, whose first is z."""
_TINY = 1e-12
"""A length, or the square of one, that is only round-off."""


def cross(a: Floats, b: Floats) -> Floats:
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def norm(vector: Floats) -> float:
    return math.sqrt(vector @ vector)


def unit(vector: Floats) -> Floats:
    length = norm(vector)
    if not _TINY < length < math.inf:
        raise UnreadableError("a direction has no length")
    return vector / length


def perpendicular(direction: Floats, *wishes: Floats) -> Floats:
    """The unit vector square to `direction` that is nearest to the first wish not parallel to it."""
    rests = (wish - (wish @ direction) * direction for wish in (*wishes, X, Y))
    return unit(next(rest for rest in rests if rest @ rest > _TINY))


def axes_along(x: Floats, *z_wishes: Floats) -> Floats:
    """Right-handed axes as rows."""
    z = perpendicular(x, *z_wishes)
    return np.array([x, cross(z, x), z])


def turned_about_x(axes: Floats, angle: float) -> Floats:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.asarray(np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ axes)


def matrix_of(origin: Floats, axes: Floats) -> Floats:
    """The 4 x 4 matrix from coordinates along `axes` (rows) to those in which the axes are given."""
    matrix = IDENTITY.copy()
    matrix[:3, :3], matrix[:3, 3] = axes.T, origin
    return matrix


def inverse(matrix: Floats) -> Floats:
    """Of a matrix that only turns and shifts."""
    turn = matrix[:3, :3]
    return matrix_of(-matrix[:3, 3] @ turn, turn)


def transform(matrix: Floats, points: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def in_space(points: Floats) -> Floats:
    """Points of two or three coordinates, with three."""
    return points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])
