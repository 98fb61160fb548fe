"""Shakes a frame with its own weight, to see which hinges let it fall over.

Every hinge gets a very soft spring, so that the equations can always be solved: a hinge that is part of a mechanism
then turns without bound, and any other hardly at all. The figures choose assumptions and are used in no check.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from analysis.derivation.sticks import Sticks, dot
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import HELD, Diaphragm, Frame

SOFT = 1.0
STIFF = 1e12
"""In N/m or Nm/rad: what stands for a free and for a held freedom."""
DRIFT = 1e-4
"""A spring on every freedom, which keeps those that nothing holds from making the equations singular."""
SHORT = 0.3
PLANE_TOLERANCE = 0.005


@dataclass(frozen=True, eq=False)
class Turns:
    """Rotations in radians, (attachment or support, local axis), the largest under gravity or a push of the same size.

    Attachments are counted through the bars in order; those of bar i start at `first[i]`.
    """

    first: Ints
    hinges: Floats
    feet: Floats


class Probe:
    """The parts of the equations that no joint changes. The freedoms are the nodes', the floors', then the hinges'."""

    def __init__(self, frame: Frame, sticks: Sticks) -> None:
        counts = [len(bar.attachments) for bar in frame.bars]
        self.first = np.cumsum([0, *counts])
        bar = np.repeat(np.arange(len(counts)), counts)
        node = np.array([attachment.node for b in frame.bars for attachment in b.attachments])
        at = np.array([attachment.at for b in frame.bars for attachment in b.attachments])
        self.size = 6 * len(frame.nodes) + 3 * len(frame.diaphragms)
        left = np.flatnonzero(bar[1:] == bar[:-1])
        length = at[left + 1] - at[left]
        self.strains = _strains(sticks, bar[left], left, length, len(bar))
        self.motion = _rigid_motion(node, sticks.point(bar, at) - frame.nodes[node], sticks.axes[bar], self.size)
        floors = [
            _floor(frame.nodes, floor, 6 * len(frame.nodes) + 3 * i, self.size)
            for i, floor in enumerate(frame.diaphragms)
        ]
        supported = np.array([support.node for support in frame.supports])
        axes = np.array([support.axes for support in frame.supports])
        self.seats = _rigid_motion(supported, np.zeros((len(supported), 3)), axes, self.size)
        self.floors = sparse.vstack([sparse.csr_array((0, self.size)), *floors], format="csr")
        weights = np.array([s.A * m.unit_weight for s, m in zip(sticks.sections, sticks.materials, strict=True)])
        lumped = np.bincount(
            np.concatenate([node[left], node[left + 1]]), np.tile(weights[bar[left]] * length / 2, 2), len(frame.nodes)
        )
        self.loads = _loads(frame.nodes, lumped)

    def turns(self, frame: Frame) -> Turns:
        """How far the hinges and the supports turn with this frame's springs."""
        springs = np.array([attachment.springs for bar in frame.bars for attachment in bar.attachments]).ravel()
        free = np.flatnonzero(springs < HELD)
        slips = sparse.csr_array((np.ones(len(free)), (free, np.arange(len(free)))), shape=(len(springs), len(free)))
        held = np.minimum([support.springs for support in frame.supports], STIFF).ravel()
        rows = sparse.block_array(
            [
                [self.strains @ self.motion, self.strains @ slips],
                [sparse.diags_array(np.sqrt(np.maximum(held, SOFT))) @ self.seats, None],
                [self.floors, None],
            ],
            format="csc",
        )
        diagonal = np.concatenate([np.full(self.size, DRIFT), np.maximum(springs[free], SOFT)])
        stiffness = sparse.csc_array(rows.T @ rows + sparse.diags_array(diagonal))
        loads = np.zeros((len(diagonal), self.loads.shape[1]))
        loads[: len(self.loads)] = self.loads
        moved = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve(loads)
        hinges = np.zeros(len(springs))
        hinges[free] = _largest(moved[self.size :])
        feet = _largest(self.seats @ moved[: self.size])
        return Turns(self.first, hinges.reshape(-1, 6)[:, 3:], feet.reshape(-1, 6)[:, 3:])


def _largest(values: Floats) -> Floats:
    """Over the load cases, in a way that does not depend on how the building is turned."""
    return np.asarray(np.linalg.norm(values, axis=1))


def _blocks(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """A matrix of small blocks, each placed from its first row and column."""
    block, i, j = np.nonzero(values)
    return sparse.csr_array((values[block, i, j], (rows[block] + i, columns[block] + j)), shape=shape)


def _rigid_motion(node: Ints, links: Floats, axes: Floats, size: int) -> sparse.csr_array:
    """From the nodes' freedoms to the six movements, in `axes`, of points tied to them by rigid links."""
    values = np.zeros((len(node), 6, 6))
    values[:, :3, :3] = values[:, 3:, 3:] = axes
    values[:, :3, 3:] = np.cross(links[:, None], axes)
    return _blocks(values, 6 * np.arange(len(node)), 6 * node, (6 * len(node), size))


def _strains(sticks: Sticks, bar: Ints, left: Ints, length: Floats, attachments: int) -> sparse.csr_array:
    """From the attachments' movements to each piece's six deformations, each times the root of its stiffness."""
    pairs = zip(sticks.sections, sticks.materials, strict=True)
    rigidity = np.array([(m.E * s.A, m.G * s.It, m.E * s.Iy, m.E * s.Iz) for s, m in pairs])[bar]
    values = np.zeros((len(bar), 6, 12))
    values[:, 0, [0, 6]] = values[:, 1, [3, 9]] = values[:, 2, [4, 10]] = values[:, 3, [5, 11]] = -1, 1
    values[:, 4, [4, 10]] = values[:, 5, [5, 11]] = 1
    values[:, 4, 8] = values[:, 5, 1] = 2 / length
    values[:, 4, 2] = values[:, 5, 7] = -2 / length
    stiffness = np.column_stack([rigidity, 3 * rigidity[:, 2:]]) / np.maximum(length, SHORT)[:, None]
    stiffness[:, 4:] *= np.minimum(length / SHORT, 1)[:, None] ** 2
    values *= np.sqrt(stiffness)[:, :, None]
    return _blocks(values, 6 * np.arange(len(bar)), 6 * left, (6 * len(bar), 6 * attachments))


def _floor(nodes: Floats, floor: Diaphragm, first: int, size: int) -> sparse.csr_array:
    """The slip of each node against a rigid floor whose three freedoms start at `first`, times the springs' root."""
    tied = np.array(floor.nodes)
    plane = np.linalg.svd(floor.normal[None])[2][1:]
    arms = np.cross(floor.normal, nodes[tied] - nodes[tied].mean(axis=0))
    carried = np.concatenate([np.tile(np.eye(2), (len(tied), 1, 1)), dot(plane, arms[:, None])[:, :, None]], axis=2)
    rows, shape = 2 * np.arange(len(tied)), (2 * len(tied), size)
    own = _blocks(np.tile(plane, (len(tied), 1, 1)), rows, 6 * tied, shape)
    return sparse.csr_array((own - _blocks(carried, rows, np.full(len(tied), first), shape)) * np.sqrt(floor.stiffness))


def _loads(nodes: Floats, weights: Floats) -> Floats:
    """Gravity, pushes along x and y, a twist about z and uneven gravity; none out of the plane of a plane frame."""
    arms = nodes - nodes.mean(axis=0)
    arms /= max(float(np.linalg.norm(arms[:, :2], axis=1).max()), 1.0)
    fields = np.zeros((len(nodes), 3, 6))
    fields[:, :, :3] = np.eye(3)
    fields[:, 0, 3], fields[:, 1, 3] = -arms[:, 1], arms[:, 0]
    fields[:, 2, 4:] = arms[:, :2]
    plan = nodes[:, :2] - nodes[:, :2].mean(axis=0)
    across, along = np.linalg.eigh(plan.T @ plan)[1].T
    if np.ptp(plan @ across) <= PLANE_TOLERANCE < np.ptp(plan @ along):
        fields[:, :2] = np.outer(along, along) @ fields[:, :2]
    loads = np.zeros((len(nodes), 6, 6))
    loads[:, :3] = fields * weights[:, None, None]
    return loads.reshape(-1, 6)
