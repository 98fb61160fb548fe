"""EIw φ⁗ - GIt φ″ = m along many members at once, by exact elements between their stations."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from analysis.model.arrays import Bools, Floats, Ints
from analysis.sections.warping_torsion import twist_stiffness
from analysis.solver.sparse import diagonal, scatter


class Twist(NamedTuple):
    """(station, combination): the twist φ, the whole torque, its St Venant part, and the bimoment."""

    phi: Floats
    T: Floats
    T_t: Floats
    B: Floats


class TwistedMembers:
    """Stations in a row, member after member. Those at one place share a `node`.

    Each lies a `gap` beyond the one before, unless it `starts` a member. Warping does not pass into one at a `kink`.
    """

    def __init__(self, gap: Floats, GIt: Floats, EIw: Floats, *, starts: Bools, kink: Bools, fixed: Bools) -> None:
        far = np.flatnonzero((gap > 0) & ~starts)
        near, apart = far - 1, starts | (gap > 0)
        self.node: Ints = np.cumsum(apart) - 1
        self._GIt, self._warps, self._ends = GIt, EIw > 0, (near, far)
        self._element = np.maximum(np.searchsorted(near, np.arange(len(gap)), side="right") - 1, 0)
        self._at_start = near[self._element] == np.arange(len(gap))
        self._rate = np.cumsum(apart * 1 + (apart | kink)) - 1
        self._twist = self._rate[apart] - 1
        self._fixed = self._rate[fixed]

        self._k = k = twist_stiffness((GIt[near] + GIt[far]) / 2, (EIw[near] + EIw[far]) / 2, gap[far])
        count, self._size = len(far), int(self._rate[-1]) + 1
        ends = [self._twist[self.node[near]], self._twist[self.node[far]], self._rate[near], self._rate[far]]
        one, shares = np.ones(count), np.zeros((3, 4, count))
        shares[0], shares[1, 2:], shares[2, 2:] = [-one, one, -k.lever / 2, -k.lever / 2], 0.5, [-one, one]
        rows = np.arange(3 * count).reshape(3, 1, count)
        self._deformation = scatter(shares, rows, np.array(ends), (3 * count, self._size))
        self._forces = diagonal(np.concatenate([k.twist, k.mean, k.change])) @ self._deformation
        self._matrix = (self._deformation.T @ self._forces).tocsr()

    def on_nodes(self, at_stations: Floats) -> Floats:
        """The sums over the stations of each node."""
        return np.add.reduceat(at_stations, np.flatnonzero(np.diff(self.node, prepend=-1)))

    def loads_behind(self, torque: Floats) -> Floats:
        """The torques on the nodes that this internal torque is in equilibrium with."""
        near, far = self._ends
        mean, loads = (torque[near] + torque[far]) / 2, np.zeros((len(self._twist), torque.shape[1]))
        loads[self.node[far]] += mean
        loads[self.node[near]] -= mean
        return loads

    def solve(self, loads: Floats, held: Bools) -> Floats:
        """The freedoms under torques on the nodes. Each member must be `held` at one node at least."""
        free, forces = np.ones(self._size), np.zeros((self._size, loads.shape[1]))
        free[self._twist[held]] = free[self._fixed] = 0
        forces[self._twist] = loads * ~held[:, None]
        rows, columns = np.repeat(np.arange(self._size), np.diff(self._matrix.indptr)), self._matrix.indices
        lower = rows >= columns
        rows, columns = rows[lower], columns[lower]
        band = np.zeros((int((rows - columns).max()) + 1, self._size))
        band[rows - columns, columns] = self._matrix.data[lower] * free[rows] * free[columns]
        band[0, band[0] == 0] = 1
        return np.asarray(solveh_banded(band, forces, lower=True, check_finite=False))

    def reactions(self, freedoms: Floats, loads: Floats) -> Floats:
        return self._matrix[self._twist] @ freedoms - loads

    def twist(self, freedoms: Floats, torque: Floats) -> Twist:
        """`torque` is what the loads were taken from, and gives back its change along each element."""
        (near, far), element = self._ends, self._element
        whole, mean, change = np.split(self._forces @ freedoms, 3)
        even = (mean - self._k.lever[:, None] * whole) / 2
        B = np.where(self._at_start, 1.0, -1.0)[:, None] * even[element] - change[element]
        T = (whole - (torque[near] + torque[far]) / 2)[element] + torque
        warps = self._warps[:, None]
        T_t = np.where(warps, self._GIt[:, None] * freedoms[self._rate], T)
        return Twist(freedoms[self._twist[self.node]], T, T_t, B * warps)
