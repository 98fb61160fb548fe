"""Shakes a frame with its own weight, to see which hinges let it fall over.

Every hinge gets a very soft spring: one that is part of a mechanism then turns without bound. Pushed sideways by its
own weight, a sound frame leans by about 1/αcr, so one that is merely far too soft shows too. In a `LARGE` frame the
nodes that are rigidly joined move as one body, which leaves few equations. The figures enter no check.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from analysis.frame.geometry import dot
from analysis.frame.graph import FrameGraph
from analysis.frame.members import MemberAxes
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Panel
from analysis.model.frame import HELD, Diaphragm, Frame, Joint

SOFT, STIFF = 1.0, 1e9
"""In N/m or Nm/rad: what stands for a free and for a held freedom, as far apart as double precision allows."""
DRIFT = 1e-2
"""In N/m or Nm/rad, on every freedom: it keeps those that nothing holds from making the equations singular."""
NUDGE_NM = 30.0
"""A moment on every hinge and base, for members so light or so well balanced that their weight turns nothing."""
CASES = 7
"""Load cases: six of weight, then the nudges."""
LARGE = 2500
"""Nodes. Beyond this, a probe with every freedom would take longer than the analysis."""
SHORT_M = 0.3
"""A shorter piece is given the stiffness of one this long, for the conditioning of the equations."""
PLANE_TOLERANCE_M = 0.005
"""Nodes that stray from one plane by less do so by the exporter's rounding."""


@dataclass(frozen=True, eq=False)
class Turns:
    """Rotations in radians, (attachment or support, local axis, load case), under gravity and pushes of the same size.

    Attachments are counted through the bars in order; those of bar i start at `first[i]`.
    """

    first: Ints
    hinges: Floats
    bases: Floats

    def of(self, joint: Joint) -> Floats:
        """A joint's rotations about y and z."""
        if joint.support is not None:
            return self.bases[joint.support, 1:]
        return self.hinges[int(self.first[joint.bar]) + joint.attachment, 1:]


class Probe:
    """The parts of the equations that no joint changes, on the freedoms of the nodes and then of the floors."""

    def __init__(self, frame: Frame, graph: FrameGraph, panels: Sequence[Panel]) -> None:
        members, bar, self.first, self.node = graph.members, graph.bar_of, graph.first, graph.node_of
        at = np.array([attachment.at for b in frame.bars for attachment in b.attachments])
        nodes, size = frame.nodes, 6 * len(frame.nodes) + 3 * len(frame.diaphragms)
        self.left = np.flatnonzero(bar[1:] == bar[:-1])
        length = at[self.left + 1] - at[self.left]
        self.strains = _strains(members, bar[self.left], self.left, length, len(bar))
        self.motion = _rigid_motion(self.node, members.point(bar, at) - nodes[self.node], members.axes[bar], size)
        supported = np.array([support.node for support in frame.supports])
        axes = np.array([support.axes for support in frame.supports])
        self.supports = _rigid_motion(supported, np.zeros((len(supported), 3)), axes, size)
        floors = [_floor(nodes, floor, 6 * len(nodes) + 3 * i, size) for i, floor in enumerate(frame.diaphragms)]
        self.floors = sparse.vstack([sparse.csr_array((0, size)), *floors], format="csr")
        weights = np.array([s.A * m.unit_weight for s, m in zip(members.sections, members.materials, strict=True)])
        halves = weights[bar[self.left]] * length / 2
        lumped = sum(np.bincount(self.node[self.left + end], halves, len(nodes)) for end in (0, 1))
        along = _plane_direction(nodes)
        self.loads = np.zeros((size, CASES))
        self.loads[: 6 * len(nodes), :-1] = _loads(nodes, lumped + _floor_weights(frame, panels), along)
        if along is None:
            self.loads[:, -1] = self.supports.T @ _nudges(self.supports.shape[0])

    def turns(self, frame: Frame) -> Turns:
        """How far the hinges and the supports turn with this frame's springs."""
        springs = np.array([attachment.springs for bar in frame.bars for attachment in bar.attachments])
        bodies, hinged = self._bodies(frame, (springs == HELD).all(axis=1))
        free = np.flatnonzero(springs.ravel() < HELD)
        strains = self.strains[np.repeat(hinged, 6)]
        held = np.clip([support.springs for support in frame.supports], SOFT, STIFF).ravel()
        supports = self.supports @ bodies
        blocks = [
            [strains @ self.motion @ bodies, strains[:, free]],
            [sparse.diags_array(np.sqrt(held)) @ supports, None],
            [self.floors @ bodies, None],
        ]
        rows = sparse.block_array(blocks, format="csc")
        size = bodies.shape[1]
        diagonal = np.concatenate([np.full(size, DRIFT), np.maximum(springs.ravel()[free], SOFT)])
        stiffness = sparse.csc_array(rows.T @ rows + sparse.diags_array(diagonal))
        loads = np.vstack([bodies.T @ self.loads, np.zeros((len(free), CASES))])
        loads[size:, -1] = _nudges(len(free))
        moved = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve(loads)
        hinges = np.zeros((springs.size, CASES))
        hinges[free] = moved[size:]
        bases = supports @ moved[:size]
        return Turns(self.first, hinges.reshape(-1, 6, CASES)[:, 3:], bases.reshape(-1, 6, CASES)[:, 3:])

    def _bodies(self, frame: Frame, rigid: Bools) -> tuple[sparse.csr_array, Bools]:
        """From the freedoms of the rigid bodies and floors to those of the nodes and floors; and the hinged pieces."""
        whole = rigid[self.left] & rigid[self.left + 1] & (len(frame.nodes) > LARGE)
        body = components(len(frame.nodes), self.node[self.left[whole]], self.node[self.left[whole] + 1])
        centres = np.column_stack([np.bincount(body, column) for column in frame.nodes.T]) / np.bincount(body)[:, None]
        world = np.broadcast_to(np.eye(3), (len(body), 3, 3))
        motion = _rigid_motion(body, frame.nodes - centres[body], world, 6 * len(centres))
        return sparse.block_diag([motion, sparse.eye_array(3 * len(frame.diaphragms))], format="csr"), ~whole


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


def _strains(members: MemberAxes, bar: Ints, left: Ints, length: Floats, attachments: int) -> sparse.csr_array:
    """From the attachments' movements to each piece's six deformations, each times the root of its stiffness."""
    pairs = zip(members.sections, members.materials, strict=True)
    rigidity = np.array([(m.E * s.A, m.G * s.It, m.E * s.Iy, m.E * s.Iz) for s, m in pairs])[bar]
    values = np.zeros((len(bar), 6, 12))
    values[:, 0, [0, 6]] = values[:, 1, [3, 9]] = values[:, 2, [4, 10]] = values[:, 3, [5, 11]] = -1, 1
    values[:, 4, [4, 10]] = values[:, 5, [5, 11]] = 1
    values[:, 4, 8] = values[:, 5, 1] = 2 / length
    values[:, 4, 2] = values[:, 5, 7] = -2 / length
    stiffness = np.column_stack([rigidity, 3 * rigidity[:, 2:]]) / np.maximum(length, SHORT_M)[:, None]
    stiffness[:, 4:] *= np.minimum(length / SHORT_M, 1)[:, None] ** 2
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


def _floor_weights(frame: Frame, panels: Sequence[Panel]) -> Floats:
    """The weight of each slab, shared evenly by the ends of its beams and the nearest nodes of its columns."""
    weights = np.zeros(len(frame.nodes))
    for bearing in frame.bearings:
        panel = panels[bearing.panel]
        nodes = [frame.bars[bar].attachments[end].node for bar in bearing.bars for end in (0, -1)]
        nodes += [min((abs(a.at - at), a.node) for a in frame.bars[bar].attachments)[1] for bar, at in bearing.columns]
        if nodes and panel.kind != "wall":
            np.add.at(weights, nodes, panel.weight * panel.outline.area / (len(nodes) + 2 * len(bearing.walls)))
    return weights


def _nudges(count: int) -> Floats:
    """Of uneven sizes, so that those on one mechanism do not cancel."""
    return NUDGE_NM * (1 + np.arange(count) * np.pi % 1)


def _plane_direction(nodes: Floats) -> Floats | None:
    """The direction in plan of a model that is one upright plane frame."""
    plan = nodes[:, :2] - nodes[:, :2].mean(axis=0)
    across, along = np.linalg.eigh(plan.T @ plan)[1].T
    return np.asarray(along) if np.ptp(plan @ across) <= PLANE_TOLERANCE_M < np.ptp(plan @ along) else None


def _loads(nodes: Floats, weights: Floats, along: Floats | None) -> Floats:
    """Pushes along x, y and z, a twist about z and uneven gravity; in a plane frame, only what acts `along` it."""
    arms = nodes - nodes.mean(axis=0)
    arms /= max(float(np.linalg.norm(arms[:, :2], axis=1).max()), 1.0)
    fields = np.zeros((len(nodes), 6, CASES - 1))
    fields[:, :3, :3] = np.eye(3)
    fields[:, 0, 3], fields[:, 1, 3] = -arms[:, 1], arms[:, 0]
    fields[:, 2, 4:] = arms[:, :2]
    if along is not None:
        fields[:, :2] = np.outer(along, along) @ fields[:, :2]
    return (fields * weights[:, None, None]).reshape(-1, CASES - 1)
