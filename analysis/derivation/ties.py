"""Decides which bars are too slender to take compression."""

import math

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.proximity import box_gap
from analysis.derivation.sticks import PARALLEL, Sticks
from analysis.model.arrays import Bools
from analysis.model.frame import Role

SLENDER = 200
"""L/i above which a rod, a flat or one of two crossed diagonals is taken to go slack."""
MIDDLES = 1.5
CLEARANCE = 0.2
"""Two diagonals cross if their middles are within the first, and they pass within the second but not at their ends."""


def tension_only(sticks: Sticks, roles: list[Role]) -> Bools:
    """Slender steel braces and ties that are rods or flats, or that another diagonal crosses."""
    radius = np.array([math.sqrt(_least_inertia(s.Iy, s.Iz, s.Iyz) / s.A) for s in sticks.sections])
    steel = np.array([material.kind == "steel" for material in sticks.materials], bool)
    slender = steel & np.isin(roles, ("brace", "tie", "web")) & (sticks.length > SLENDER * radius)
    found = np.flatnonzero(slender)
    a, b = found[cKDTree(sticks.ends[found].mean(axis=1)).query_pairs(MIDDLES, output_type="ndarray")].T
    sines = np.linalg.norm(np.cross(sticks.direction[a], sticks.direction[b]), axis=1)
    ends = np.linalg.norm(sticks.ends[a][:, :, None] - sticks.ends[b][:, None], axis=3).min(axis=(1, 2))
    crossing = (sines > PARALLEL) & (box_gap(sticks, a, b) < CLEARANCE) & (ends > CLEARANCE)
    crossed = np.isin(np.arange(len(sticks)), [a[crossing], b[crossing]])
    return np.asarray(slender & (sticks.rod | crossed))


def _least_inertia(Iy: float, Iz: float, Iyz: float) -> float:
    return (Iy + Iz) / 2 - math.hypot((Iy - Iz) / 2, Iyz)
