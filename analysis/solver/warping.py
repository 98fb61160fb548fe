"""Warping as a seventh freedom at the cuts of open sections.

It passes along a bar, and on into one that continues it rigidly. A fully fixed support prevents it. At any other end
it is free, since an end plate or the member beyond it is soft against the flanges' opposite bending.
"""

from dataclasses import dataclass

import numpy as np

from analysis.frame.continuity import KINK_MAX_DEG, in_line
from analysis.frame.geometry import angle_between
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.sections.warping_torsion import twist_stiffness
from analysis.solver.mesh import NO_NODE, BarMesh
from analysis.solver.sparse import Sparse, scatter

FLANGE_ARM_M = 0.1
"""A coordinate is the rate of twist times this: about a flange's rotation, and so as stiff as the others. Numerical."""


@dataclass(frozen=True, eq=False)
class Warping:
    """The `pieces` whose warping something restrains. Any other twists uniformly, and needs no further freedom.

    Each coordinate lies at a `cut`. From the coordinates, `relief` gives what warping takes off each of these pieces'
    twist, which then has the stiffness `twist`, and `deformation` two more rows for each, which have `stiffness`.
    """

    pieces: Ints
    cut: Ints
    relief: Sparse
    twist: Floats
    deformation: Sparse
    stiffness: Floats


def _rigid(mesh: BarMesh) -> Bools:
    """The attachments that pass on both twist and bending."""
    return np.asarray(np.isinf(mesh.cuts.springs[:, 3:]).all(axis=1) & (mesh.cuts.node != NO_NODE))


def _splices(mesh: BarMesh, warps: Bools) -> Ints:
    """(2, pair): the cuts at which two of the bars that warp continue each other, flange to flange."""
    cuts = mesh.cuts
    inward = (np.diff(cuts.bar, prepend=-1) != 0) * 1 - (np.diff(cuts.bar, append=-1) != 0)
    pairs = np.flatnonzero(cuts.node != NO_NODE)[mesh.graph.pairs]
    pairs = pairs[:, (_rigid(mesh) & (inward != 0) & warps[cuts.bar])[pairs].all(axis=0)]
    axes = mesh.axes[cuts.bar[pairs]]
    outwards = axes[:, :, 0] * inward[pairs][..., None]
    aligned = angle_between(axes[0, :, 1:], axes[1, :, 1:]).min(axis=1) < KINK_MAX_DEG
    return np.asarray(pairs[:, in_line(*outwards) & aligned])


def build_warping(mesh: BarMesh) -> Warping:
    cuts, pieces = mesh.cuts, mesh.pieces
    warps = np.bincount(pieces.bar, pieces.EIw, len(mesh.axes)) > 0
    shared = components(len(cuts.bar), *_splices(mesh, warps))
    clamped = [support.node for support in mesh.frame.supports if np.isinf(support.springs).all()]
    fixed = np.bincount(shared, _rigid(mesh) & np.isin(cuts.node, clamped)) > 0
    ends = shared[pieces.cut[:, None] + np.arange(2)]
    restrained = fixed | (np.bincount(ends.ravel(), minlength=len(fixed)) > 1)
    own = np.flatnonzero(warps[pieces.bar] & restrained[ends].any(axis=1))
    ends, moves = ends[own], ~fixed[ends[own]]
    labels, first = np.unique(ends[moves], return_index=True)
    column, row = np.searchsorted(labels, ends), np.arange(len(own))[:, None]
    k = twist_stiffness(pieces.GIt[own], pieces.EIw[own], pieces.elastic_length[own])
    shares = np.array([[0.5, 0.5], [-1.0, 1.0]])[:, None] * moves
    return Warping(
        own,
        (pieces.cut[own, None] + np.arange(2))[moves][first],
        scatter(shares[0] * k.lever[:, None] / FLANGE_ARM_M, row, column, (len(own), len(labels))),
        k.twist,
        scatter(shares, np.array([row, row + len(own)]), column, (2 * len(own), len(labels))),
        np.concatenate([k.mean, k.change]) / FLANGE_ARM_M**2,
    )
