"""Equilibrium of many combinations at once, of the first order and the second, on one factorisation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from analysis.model.arrays import Bools, Floats
from analysis.solver.geometric import Axial, Geometry, Stress
from analysis.solver.loading import Loading
from analysis.solver.slack import Slackening, build_slackening
from analysis.solver.sparse import Sparse, diagonal, dots, ratio
from analysis.solver.system import System

TOLERANCE = 3e-4
"""The unbalance that may remain, as a part of that which the first-order solution leaves."""
MOST_ROUNDS = 40
STEP_TOLERANCE = 0.02
MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class State:
    """A column for each combination: the coordinates, the slack of tension-only bars, and the terms of N w′, if any."""

    weights: Floats
    coordinates: Floats
    slack: Floats
    leaning: Floats | None = None


@dataclass(frozen=True, eq=False)
class Statics:
    """A loaded system. `loads` maps the weights to forces on the coordinates, with the settlements' among them."""

    system: System
    geometry: Geometry
    loading: Loading
    slackening: Slackening
    loads: Sparse

    def linear(self, weights: Floats) -> State:
        """With tension-only bars that bear compression too, so that results may be added up."""
        coordinates = self.system.expand(self.system.reduce(self.loads @ weights)) + self.loading.ground @ weights
        return State(weights, coordinates, np.zeros((len(self.slackening.bars), weights.shape[1])))

    def first_order(self, weights: Floats) -> State:
        """Equilibrium of the undeformed frame."""
        guess = np.zeros((len(self.slackening.bars), weights.shape[1]))
        reduced, slack = self._respond(self.loads @ weights, weights, guess)
        return State(weights, self.system.expand(reduced) + self.loading.ground @ weights, slack)

    def second_order(self, weights: Floats, relieved: Bools) -> tuple[State, Bools]:
        """Equilibrium of the deformed frame, and whether it was found. Compression in `relieved` pieces does no work.

        Each round updates the axial forces and the slack, and corrects the displacements by conjugate gradients.
        """
        system, slopes = self.system, self.geometry.slopes
        loads, ground = self.loads @ weights, self.loading.ground @ weights
        reduced, slack = self._respond(loads, weights, np.zeros((len(self.slackening.bars), weights.shape[1])))
        state = State(weights, system.expand(reduced) + ground, slack)
        allowed, stable = None, np.ones(weights.shape[1], bool)
        for _ in range(MOST_ROUNDS):
            stress = self.geometry.stress(self.axial(state).relieved(relieved))
            leaning = stress.times(slopes @ state.coordinates)
            balanced, slack = self._respond(loads - slopes.T @ leaning, weights, slack)
            residual = balanced - reduced
            unbalance = dots(residual, residual)
            if allowed is None:
                allowed = TOLERANCE**2 * unbalance + 1e-20 * dots(reduced, reduced)
            stable &= unbalance < allowed / TOLERANCE**4 + 1e-20
            pending = stable & (unbalance > allowed)
            if not pending.any():
                break
            step, positive = _conjugate_gradients(self._tangent(stress), residual * pending)
            stable &= positive
            reduced += step * stable
            state = State(weights, system.expand(reduced) + ground, slack)
        return State(weights, system.expand(balanced) + ground, slack, leaning), stable & ~pending

    def axial(self, state: State) -> Axial:
        """The axial force in each piece."""
        rows = slice(0, 6 * len(self.system.structure.mesh.pieces), 6)
        stretch = self.system.structure.deformation[rows] @ state.coordinates
        stretch += self.slackening.spread[rows] @ state.slack
        return Axial(self.system.stiffness[rows, None] * stretch, self.loading.gradient @ state.weights)

    def reactions(self, state: State) -> Floats:
        """The forces of the supports and holds on the nodes, (node, 6, column)."""
        structure, loading = self.system.structure, self.loading
        strain = structure.deformation @ state.coordinates - loading.initial @ state.weights
        strain += self.slackening.spread @ state.slack
        forces = structure.deformation.T @ (self.system.stiffness[:, None] * strain)
        forces -= (loading.direct + loading.carried) @ state.weights
        if state.leaning is not None:
            forces += self.geometry.slopes.T @ state.leaning
        at_nodes: Floats = forces[: 6 * structure.nodes].reshape(structure.nodes, 6, -1)
        return at_nodes * self.system.grounded[:, None, None]

    def _respond(self, forces: Floats, weights: Floats, guess: Floats) -> tuple[Floats, Floats]:
        """The reduced displacements and the slack under `forces`."""
        system, slackening = self.system, self.slackening
        reduced = system.reduce(forces)
        if not len(slackening.bars):
            return reduced, guess
        tension = slackening.loads.T @ (system.expand(reduced) + self.loading.ground @ weights)
        slack = slackening.slack(tension, guess)
        return reduced - system.reduce(slackening.loads @ slack), slack

    def _tangent(self, stress: Stress) -> Callable[[Floats], Floats]:
        system, slopes = self.system, self.geometry.slopes
        return lambda reduced: reduced + system.reduce(slopes.T @ stress.times(slopes @ system.expand(reduced)))


def build_statics(system: System, geometry: Geometry, loading: Loading) -> Statics:
    """Put the loads on a system."""
    deformation = system.structure.deformation
    restraint = deformation.T @ diagonal(system.stiffness) @ (loading.initial - deformation @ loading.ground)
    loads = csr_array(loading.direct + loading.carried + restraint)
    return Statics(system, geometry, loading, build_slackening(system), loads)


def _conjugate_gradients(tangent: Callable[[Floats], Floats], residual: Floats) -> tuple[Floats, Bools]:
    """Solve roughly for each column, and tell whether the stiffness stayed positive. Overwrites `residual`."""
    solution, direction = np.zeros_like(residual), residual.copy()
    size = dots(residual, residual)
    enough, positive = STEP_TOLERANCE**2 * size, np.ones(len(size), bool)
    for _ in range(MOST_STEPS):
        image = tangent(direction)
        curvature = dots(direction, image)
        positive &= (curvature > 0) | (size == 0)
        step = ratio(size, curvature) * positive
        solution += step * direction
        image *= step
        residual -= image
        size, previous = dots(residual, residual), size
        if ((size <= enough) | ~positive).all():
            break
        direction *= ratio(size, previous)
        direction += residual
    return solution, positive
