"""A free flange as a beam on a bed of springs, EN 1993-1-3 10.1.2, by finite elements.

Its moments and buckling lengths are those that tables 10.1 and 10.2 give for equal spans under a uniform load.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis.frame.geometry import spaced_cuts
from analysis.model.arrays import Floats
from verification.en1993.critical.elements import interpolation, shape_functions, weighted_product
from verification.en1993.segment import SAME_POSITION_M

ELEMENTS, LEAST_PER_BAY = 24, 4
"""In a span, and between two supports. Numerical: the moments are then met within 0.3 % of q L²/8."""
SHORTEST_BAY_SHARE = 0.02
"""Of the span. Supports that are closer are one, since a real pair of them would not clamp the flange. Judgement."""
STEP_SHARE = 0.01
"""Stresses are rounded up to this share of their greatest, so that like combinations share an eigenproblem. Safe."""
RIGID_RATIO = 1e6
"""A spring of this many times EI/L is as good as rigid. Numerical."""
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class BeddedFlange:
    """With stations at `x`, held sideways at `supports`, on springs of `K` per metre.

    At an end that is `continuous` it is clamped against its load. It buckles as if pinned there, since the next span
    goes the other way. `roots` are the places where a joint keeps it from turning, each with its stiffness.
    """

    x: tuple[float, ...]
    supports: tuple[float, ...]
    continuous: tuple[bool, bool]
    EI: float
    K: float
    roots: tuple[tuple[float, float], ...] = ()

    @cached_property
    def _nodes(self) -> Floats:
        length = self.x[-1]
        bays = pairwise(spaced_cuts(self.supports, 0.0, length, SHORTEST_BAY_SHARE * length))
        each = (np.linspace(a, b, max(LEAST_PER_BAY, math.ceil(ELEMENTS * (b - a) / length)) + 1) for a, b in bays)
        return np.concatenate([[0.0], *(nodes[1:] for nodes in each)])

    def _quadrature(self, cuts: Floats) -> tuple[Floats, Floats]:
        sizes = np.diff(cuts)[:, None]
        return (cuts[:-1, None] + sizes * (_GAUSS + 1) / 2).ravel(), (sizes * _WEIGHTS / 2).ravel()

    @cached_property
    def _stiffness(self) -> Floats:
        points, weights = self._quadrature(self._nodes)
        value, _, curvature = shape_functions(self._nodes, points)
        springs = np.zeros(2 * len(self._nodes))
        for at, stiffness in self.roots:
            springs[2 * np.abs(self._nodes - at).argmin() + 1] = min(stiffness, RIGID_RATIO * self.EI / self.x[-1])
        bedding = weighted_product(value, self.K * weights, value)
        return weighted_product(curvature, self.EI * weights, curvature) + bedding + np.diag(springs)

    def _free(self, clamped: tuple[bool, bool]) -> Floats:
        """(freedom, free one): picks the freedoms that nothing holds."""
        free = np.ones(2 * len(self._nodes), bool)
        free[[2 * np.abs(self._nodes - at).argmin() for at in self.supports]] = False
        free[[1, -1]] = np.logical_not(clamped)
        return np.eye(len(free))[:, free]

    @cached_property
    def influence(self) -> Floats:
        """(station, gap): the moment from a unit force along +y, spread over the gap between two stations.

        A positive moment compresses the edge at +y.
        """
        x, free = np.array(self.x), self._free(self.continuous)
        points, _ = self._quadrature(x)
        spread = shape_functions(self._nodes, points)[0].reshape(len(x) - 1, len(_GAUSS), -1)
        loads = np.einsum("g,igf->fi", _WEIGHTS / 2, spread)
        sway = free @ np.linalg.solve(free.T @ self._stiffness @ free, free.T @ loads)
        return np.asarray(self.EI * shape_functions(self._nodes, x)[2] @ sway)

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats]:
        """At the integration points: of the shapes of unit strain energy, and the weight of each station's stress."""
        (points, weights), free = self._quadrature(self._nodes), self._free((False, False))
        shapes = np.linalg.solve(np.linalg.cholesky(free.T @ self._stiffness @ free), free.T).T
        return shape_functions(self._nodes, points)[1] @ shapes, weights[:, None] * interpolation(
            np.array(self.x), points
        )

    def buckling_lengths(self, stresses: Floats) -> Floats:
        """lfz for each row of stresses at the stations, compression positive, where that is greatest."""
        shapes = np.ceil(stresses / stresses.max(axis=1, keepdims=True) / STEP_SHARE - 1e-6) * STEP_SHARE
        distinct, which = np.unique(shapes, axis=0, return_inverse=True)
        slopes, weights = self._slopes
        mu = np.linalg.eigvalsh(weighted_product(slopes, distinct @ weights.T, slopes))[:, -1]
        return np.asarray(np.maximum(math.pi * np.sqrt(self.EI * np.maximum(mu, 0)), SAME_POSITION_M)[which.ravel()])
