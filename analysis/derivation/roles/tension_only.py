"""Decides which bars are too slender to take compression."""

import math

import numpy as np
from scipy.spatial import cKDTree

from analysis.derivation.connectivity.proximity import box_gap
from analysis.frame.families import AXIAL
from analysis.frame.geometry import PARALLEL_MAX_DEG
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools
from analysis.model.frame import Role

SLACK_MIN_SLENDERNESS = 200
"""L/i. By judgement: a rod, a flat or a crossed diagonal that is more slender, λ̄ > 2.6 in S355, goes slack."""
MIDDLES_M, CLEARANCE_M = 1.5, 0.2
"""By judgement: diagonals cross if their middles are this near, and they pass this close, but not at their ends."""


def tension_only(members: MemberAxes, roles: list[Role]) -> Bools:
    """Slender steel braces and ties that are rods or flats, or that another diagonal crosses."""
    radius = np.array([math.sqrt(_least_inertia(s.Iy, s.Iz, s.Iyz) / s.A) for s in members.sections])
    steel = np.array([material.kind == "steel" for material in members.materials], bool)
    slender = steel & np.isin(roles, AXIAL) & (members.length > SLACK_MIN_SLENDERNESS * radius)
    found = np.flatnonzero(slender)
    a, b = found[cKDTree(members.ends[found].mean(axis=1)).query_pairs(MIDDLES_M, output_type="ndarray")].T
    ends = np.linalg.norm(members.ends[a][:, :, None] - members.ends[b][:, None], axis=3).min(axis=(1, 2))
    crossing = (members.angle(a, b) > PARALLEL_MAX_DEG) & (box_gap(members, a, b) < CLEARANCE_M) & (ends > CLEARANCE_M)
    crossed = np.isin(np.arange(len(members)), [a[crossing], b[crossing]])
    return np.asarray(slender & (members.rod | crossed))


def _least_inertia(Iy: float, Iz: float, Iyz: float) -> float:
    return (Iy + Iz) / 2 - math.hypot((Iy - Iz) / 2, Iyz)
