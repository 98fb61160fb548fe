"""Directions, angles and lengths. Limits on angles are stated in degrees."""

import math
from collections.abc import Iterable

import numpy as np

from analysis.model.arrays import Floats

LEVEL_MAX_DEG = 16.0
"""A member within this of the horizontal is level, and one within this of the vertical is upright. By judgement: it
takes in the usual roof slopes, up to 1:3.5, and raking columns, and leaves out the diagonals of trusses."""
PARALLEL_MAX_DEG = 8.0
"""Axes within this of each other are parallel. By judgement: flatter than this, their crossing says nothing of where
two members meet."""
ROUNDING = 1e-3
"""A part of a unit vector that is smaller than this is the exporter's rounding."""


def cos_deg(angle: float) -> float:
    return math.cos(math.radians(angle))


def sin_deg(angle: float) -> float:
    return math.sin(math.radians(angle))


def dot(a: Floats, b: Floats) -> Floats:
    """The scalar products of vectors along the last axis."""
    return np.asarray(np.einsum("...i,...i->...", a, b))


def angle_between(a: Floats, b: Floats) -> Floats:
    """In degrees from 0 to 90, between lines with these unit directions."""
    return np.asarray(np.degrees(np.arccos(np.minimum(np.abs(dot(a, b)), 1.0))))


def in_plan(direction: Floats) -> Floats:
    """The unit vectors of these directions as seen from above; zero for a plumb one."""
    flat = direction * (1, 1, 0)
    size = np.linalg.norm(flat, axis=-1, keepdims=True)
    return np.where(size > ROUNDING, flat / np.maximum(size, ROUNDING), 0.0)


def spaced_cuts(positions: Iterable[float], start: float, end: float, least: float) -> list[float]:
    """Both ends of a length, and between them the positions that leave no piece as short as `least`."""
    cuts = [start]
    for at in sorted(positions):
        if cuts[-1] + least < at < end - least:
            cuts.append(at)
    return [*cuts, end]
