"""Tells the free movements of a structure apart: mechanisms, a member's own twist, and a node's free rotation."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats
from analysis.solver.mesh import NO_NODE, BarMesh
from analysis.solver.structure import Structure

STILL_SHARE = 1e-3
"""A bar that moves less than this part of the largest movement, with radians counted as metres, moves by round-off."""
TWIST_RADIUS_M = 0.05
"""A bar that turns about an axis within this distance, beyond its own links, only twists. Judgement."""


@dataclass(frozen=True, eq=False)
class FreeMovements:
    """The bars that move in a mechanism, those only free to twist, and those at a node that is free to turn."""

    moving: Bools
    twisting: Bools
    hinged: Bools


def classify(structure: Structure, stiffness: Floats, motions: Iterable[Floats]) -> FreeMovements:
    """Sort the bars by what they do in `motions`, batches of columns that strain nothing."""
    mesh = structure.mesh
    first = np.searchsorted(mesh.cuts.bar, np.arange(len(mesh.axes)))
    present = np.bincount(mesh.pieces.bar, stiffness[: 6 * len(mesh.pieces) : 6]) > 0
    radius = np.maximum.reduceat(_link_lengths(mesh), first) + TWIST_RADIUS_M
    moving, twisting = np.zeros((2, len(first)), bool)
    rotating = np.zeros(structure.nodes + 1, bool)
    for motion in motions:
        at_cuts = (structure.cuts @ motion).reshape(-1, 6, motion.shape[1])
        travel = np.maximum.reduceat(np.linalg.norm(at_cuts[:, :3], axis=1), first) * present[:, None]
        twist = np.abs(at_cuts[first, 3]) * present[:, None]
        noise = STILL_SHARE * np.abs(motion).max(axis=0)
        moves = travel > noise + radius[:, None] * twist
        twists = (twist > noise) & ~moves.any(axis=0)
        moving |= moves.any(axis=1)
        twisting |= twists.any(axis=1)
        turns = np.abs(motion[: 6 * structure.nodes]).reshape(structure.nodes, 6, -1)[:, 3:].max(axis=1) > noise
        rotating[:-1] |= turns[:, ~(moves | twists).any(axis=0)].any(axis=1)
    hinged = np.logical_or.reduceat(rotating[mesh.cuts.node], first) & present
    return FreeMovements(moving, twisting & ~moving, hinged & ~moving)


def _link_lengths(mesh: BarMesh) -> Floats:
    lengths = np.linalg.norm(mesh.positions - mesh.frame.nodes[mesh.cuts.node], axis=1)
    return np.where(mesh.cuts.node == NO_NODE, 0.0, lengths)
