"""The boundary conditions: the supports, and the plane of a plane frame."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from analysis.frame.continuity import joined_groups
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.loads import LoadCase
from analysis.solver.mesh import NO_NODE, BarMesh
from analysis.solver.sparse import Sparse, blocks, scatter
from analysis.solver.structure import RIGID_STIFFNESS, Structure, link, plane_axes

PLANE_TOLERANCE_M = 0.1
"""How far the ends of a plane frame's bars may lie from its plane: about half a flange. Judgement."""
ACROSS_PLANE_SHARE = 1e-3
"""A load with a smaller part across the plane lies in it, but for the rounding of coordinates."""
DEPENDENT_RATIO = 1e-2
"""Restrained directions at a node count as one if their singular values differ by this ratio: about 1° apart."""


@dataclass(frozen=True, eq=False)
class Constraints:
    """The columns of `free` are the movements that remain, each in the place of one `coordinate`.

    `springs` gives the stretch of the supports' springs, which have `stiffness` and may be `angular`. `nodes` marks the
    nodes that are restrained.
    """

    free: Sparse
    coordinate: Ints
    springs: Sparse
    stiffness: Floats
    angular: Bools
    nodes: Bools


def constrain(structure: Structure, normal: Floats | None = None) -> Constraints:
    """Apply the supports and, if given, restrain every node of the frame along `normal`."""
    frame = structure.mesh.frame
    fixed = _fixed_directions(structure, normal)
    count = len(structure.vertex)
    bases = np.tile(np.eye(3), (2 * structure.nodes, 1, 1))
    remains = np.ones(count, bool)
    for triple, directions in fixed.items():
        free = _complement(np.array(directions))
        bases[triple, :, : free.shape[1]] = free
        remains[3 * triple + free.shape[1] : 3 * triple + 3] = False
    triples, releases, shape = np.arange(len(bases)), np.arange(3 * len(bases), count), (structure.size, count)
    movements = blocks(bases, triples, triples, shape) + scatter(1.0, releases, releases, shape)

    node = np.array([support.node for support in frame.supports], np.intp)
    axes = np.array([support.axes for support in frame.supports]).reshape(-1, 3, 3)
    stiffness = np.array([support.springs for support in frame.supports], float).ravel()
    rows = blocks(link(axes, np.zeros((len(node), 3))), np.arange(len(node)), node, (len(stiffness), structure.size))
    sprung = np.flatnonzero((stiffness > 0) & (stiffness < RIGID_STIFFNESS))
    nodes = np.zeros(structure.nodes, bool)
    nodes[node] = nodes[[triple // 2 for triple in fixed]] = True
    coordinate = np.flatnonzero(remains)
    return Constraints(movements[:, coordinate], coordinate, rows[sprung], stiffness[sprung], sprung % 6 >= 3, nodes)


def _fixed_directions(structure: Structure, normal: Floats | None) -> dict[int, list[Floats]]:
    """By triple of coordinates: 2n for the translations of node n, and 2n + 1 for its rotations."""
    frame = structure.mesh.frame
    fixed = defaultdict(list)
    for support in frame.supports:
        for component, spring in enumerate(support.springs):
            if spring >= RIGID_STIFFNESS:
                fixed[2 * support.node + component // 3].append(support.axes[component % 3])
    for centre, diaphragm in enumerate(frame.diaphragms, structure.nodes - len(frame.diaphragms)):
        axes = plane_axes(diaphragm.normal)
        fixed[2 * centre].append(axes[2])
        fixed[2 * centre + 1].extend(axes[:2])
    if normal is not None:
        for node in range(len(frame.nodes)):
            fixed[2 * node].append(normal)
    return fixed


def _complement(directions: Floats) -> Floats:
    if len(directions) == 3 and abs(np.linalg.det(directions)) > 0.5:
        return np.zeros((3, 0))
    return np.asarray(null_space(directions, rcond=DEPENDENT_RATIO), float)


def part_labels(mesh: BarMesh) -> Ints:
    """A number for each bar, shared by all that are joined through any bars or floors. The rest cannot feel them."""
    graph, floors, bars = mesh.graph, mesh.frame.diaphragms, len(mesh.frame.bars)
    ties = np.array([(floor.nodes[0], node) for floor in floors for node in floor.nodes], np.intp).reshape(-1, 2)
    first, second = np.append(graph.bar_of, bars + ties[:, 0]), bars + np.append(graph.node_of, ties[:, 1])
    return components(bars + len(mesh.frame.nodes), first, second)[:bars]


def whole_parts(mesh: BarMesh, bars: Bools) -> Bools:
    """These bars and all that are joined to them."""
    labels = part_labels(mesh)
    return np.isin(labels, labels[bars])


def plane_normal(mesh: BarMesh) -> Floats | None:
    """The normal of the vertical plane in which the whole model is one frame. A single line of bars has no plane."""
    points = mesh.frame.nodes[mesh.cuts.node[mesh.cuts.node != NO_NODE]]
    points = points - points.mean(axis=0)
    normal = np.append(np.linalg.eigh(points[:, :2].T @ points[:, :2])[1][:, 0], 0.0)
    line = np.linalg.eigh(points.T @ points)[1][:, 2]
    off_line = np.linalg.norm(np.cross(points, line), axis=1).max()
    if np.abs(points @ normal).max() > PLANE_TOLERANCE_M or off_line < PLANE_TOLERANCE_M:
        return None
    return None if joined_groups(mesh.graph, np.ones(len(mesh.axes), bool)).any() else normal


def loaded_across(cases: Iterable[LoadCase], normal: Floats) -> bool:
    """Whether any force pushes the frame out of its plane, or any moment bends it so."""
    for case in cases:
        concentrated = np.vstack([case.points.load, case.nodal.value])
        forces, moments = np.vstack([case.lines.q_start, case.lines.q_end, concentrated[:, :3]]), concentrated[:, 3:]
        for across, whole in ((forces @ normal, forces), (np.cross(moments, normal), moments)):
            if np.abs(across).max(initial=0) > ACROSS_PLANE_SHARE * np.abs(whole).max(initial=0):
                return True
    return False
