"""The building's own plan axes, so that moving or turning a model changes no load."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.load_paths.bars import Bars
from analysis.model.arrays import Floats

SAME_DIRECTION_DEG = 0.5
"""Members this close in direction follow one grid line; it allows for exporters' rounding."""


@dataclass(frozen=True, eq=False)
class Plan:
    """Local coordinates: x and y along the building's main directions, from near its middle, and z as in the world."""

    origin: Floats
    axes: Floats

    @classmethod
    def of(cls, bars: Bars) -> "Plan":
        """If all the bars are upright, their directions in plan say nothing, and their sections give the axes."""
        along = bars.axes[:, 2] if bars.upright.all() else bars.ends[:, 1] - bars.ends[:, 0]
        x, y = main_direction(along[:, :2])
        centre = bars.ends.mean(axis=1).mean(axis=0)
        return cls(centre * [1, 1, 0], np.array([[x, y, 0], [-y, x, 0], [0, 0, 1]]))

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def world_point(self, point: Floats) -> Floats:
        return self.origin + point @ self.axes

    def world_vector(self, vector: Floats) -> Floats:
        return vector @ self.axes

    def footprint(self, outline: BaseGeometry, origin: Floats, axes: Floats) -> BaseGeometry:
        """A polygon that is given in the first two `axes` from `origin`, as seen from above."""
        return shapely.transform(outline, lambda points: self.local(origin + points @ axes[:2])[:, :2])


def main_direction(vectors: Floats) -> Floats:
    """The unit vector, within 45° of x, along or across which the greatest length of these plan vectors runs."""
    lengths = np.linalg.norm(vectors, axis=1)
    if not lengths.any():
        return np.array([1.0, 0.0])
    turns = np.exp(4j * np.arctan2(vectors[:, 1], vectors[:, 0]))
    bins = np.round(np.angle(turns, deg=True) / (4 * SAME_DIRECTION_DEG)).astype(np.intp)
    totals = np.bincount(bins - bins.min(), lengths)
    commonest = turns[np.argmax(np.where(bins - bins.min() == totals.argmax(), lengths, -1))]
    near = np.abs(np.angle(turns / commonest, deg=True)) < 4 * SAME_DIRECTION_DEG
    angle = np.angle(lengths[near] @ turns[near]) / 4
    return np.array([np.cos(angle), np.sin(angle)])
