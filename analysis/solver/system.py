"""The factored stiffness of a restrained structure, with its mechanisms restrained."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats
from analysis.solver.cholesky import Factor, factorise
from analysis.solver.constraints import Constraints
from analysis.solver.mechanisms import FreeMovements, classify
from analysis.solver.ordering import Tree, dissect
from analysis.solver.sparse import Sparse, batches, diagonal, scatter, side_by_side, stacked
from analysis.solver.structure import Structure

LEVER_M = 3.0
"""The length at which a rotation weighs as much as a translation: about a storey."""
FREE_STIFFNESS = 1e-8
"""A movement is free if it meets less stiffness than this, where every piece and spring has a stiffness of one."""
ROUND_OFF = 1e-14
"""What is left of a diagonal term, relative to it, when nothing real is left."""


@dataclass(frozen=True, eq=False)
class System:
    """The stiffness K as L Lᵀ. In the reduced coordinates y = Lᵀ u it is the unit matrix, and energy is y·y / 2.

    `stiffness` goes with the structure's deformations. `grounded` marks the nodes at which a restraint acts.
    """

    structure: Structure
    stiffness: Floats
    basis: Sparse
    factor: Factor
    grounded: Bools
    free_movements: FreeMovements

    @property
    def size(self) -> int:
        """The number of reduced coordinates."""
        return self.basis.shape[1]

    def reduce(self, forces: Floats) -> Floats:
        """The reduced displacements under `forces`, a column for each load."""
        return self.factor.forward(self.basis.T @ forces)

    def expand(self, reduced: Floats) -> Floats:
        """The structure's coordinates."""
        return self.basis @ self.factor.backward(reduced.copy())


def build_system(structure: Structure, constraints: Constraints, stiffness: Floats) -> System:
    """Factor the stiffness. Unless it is plainly regular, first find the mechanisms from the geometry alone.

    Stiffnesses that differ by ten orders of magnitude cannot tell a mechanism from a soft member; unit ones can.
    """
    strains = stacked(structure.deformation, constraints.springs)
    tree = _order(structure, constraints, strains)
    coordinate = constraints.coordinate[tree.order]
    free = constraints.free[:, tree.order] @ diagonal(np.where(structure.turning[coordinate], 1 / LEVER_M, 1.0))
    strains = strains @ free
    springs = np.concatenate([stiffness, constraints.stiffness])
    matrix = (strains.T @ diagonal(springs) @ strains).tocsr()
    own = matrix.diagonal()
    largest = np.zeros(len(structure.positions))
    np.maximum.at(largest, structure.vertex[coordinate], own)
    scale = np.where(own > 0, own, np.inf) ** -0.5
    factor = factorise(diagonal(scale) @ matrix @ diagonal(scale), tree, ROUND_OFF)
    motions: list[Iterator[Floats]] = []
    if not _is_regular(factor, scale * np.sqrt(largest[structure.vertex[coordinate]])):
        weights = (springs > 0) * np.where(np.concatenate([structure.angular, constraints.angular]), LEVER_M**2, 1.0)
        unit = (strains.T @ diagonal(weights) @ strains).tocsr()
        kinematic = factorise(unit, tree, FREE_STIFFNESS)
        scale[kinematic.fixed] = 0
        matrix = diagonal(scale) @ matrix @ diagonal(scale)
        factor = factorise(matrix, tree, ROUND_OFF)
        in_bars = (abs(structure.cuts) @ abs(free)).sum(axis=0) + own > 0
        motions.append(_free_motions(unit, kinematic, kinematic.fixed & in_bars, free))
        motions.append(_free_motions(matrix, factor, factor.fixed & ~kinematic.fixed, free @ diagonal(scale)))

    bubbles = structure.bubbles.ravel()
    inside = scatter(1.0, bubbles, np.arange(len(bubbles)), (structure.size, len(bubbles)))
    grounded = constraints.nodes.copy()
    added = structure.vertex[coordinate[factor.fixed]]
    grounded[added[added < structure.nodes]] = True
    free_movements = classify(structure, stiffness, (batch for source in motions for batch in source))
    return System(structure, stiffness, side_by_side(free @ diagonal(scale), inside), factor, grounded, free_movements)


def _order(structure: Structure, constraints: Constraints, strains: Sparse) -> Tree:
    vertex = structure.vertex[constraints.coordinate]
    owners = scatter(1.0, np.arange(len(vertex)), vertex, (len(vertex), len(structure.positions)))
    touched = abs(strains) @ (abs(constraints.free) @ owners)
    return dissect((touched.T @ touched).tocsr(), np.round(structure.positions, 3), vertex)


def _is_regular(factor: Factor, weights: Floats) -> bool:
    """Whether inverse iteration finds no movement that is very soft beside the stiffest term at its node."""
    if factor.fixed.any():
        return False
    probe = np.random.default_rng(0).standard_normal((len(weights), 1))
    for _ in range(2):
        probe /= np.linalg.norm(probe)
        probe = weights[:, None] * factor.backward(factor.forward(weights[:, None] * probe))
    return bool(np.linalg.norm(probe) < 1 / FREE_STIFFNESS)


def _free_motions(matrix: Sparse, factor: Factor, fixed: Bools, basis: Sparse) -> Iterator[Floats]:
    """The structure's movement when one `fixed` unknown is let go, in batches of columns."""
    for batch in batches(np.flatnonzero(fixed), 64):
        motion = factor.backward(factor.forward(-matrix[batch].T.toarray(order="C")))
        motion[batch, np.arange(len(batch))] = 1
        yield basis @ motion
