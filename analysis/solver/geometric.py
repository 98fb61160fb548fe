"""Geometric stiffness: the work that axial forces do as the pieces rotate (P-Δ) and bow (P-δ)."""

from dataclasses import dataclass

import numpy as np

from analysis.frame.families import AXIAL, CLADDING_SUPPORTS
from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.lateral_restraint import laterally_restrained, straight_in_plan
from analysis.solver.mesh import NO_NODE, BarMesh
from analysis.solver.shapes import GRADIENT, MOMENT, SHEAR, TERMS, bubble_terms, end_terms
from analysis.solver.sparse import Sparse, blocks, diagonal, in_single_precision, scatter
from analysis.solver.structure import Structure

OWN_SHARE = 0.9
"""The part of its own buckling load up to which a piece's bow is followed. Near 1 the iterations diverge."""
END_FIXITY = np.array([1.0, 2.04, 4.0])
"""The Euler load with none, one and both of the ends clamped, over that with none."""
SECONDARY = (*AXIAL, *CLADDING_SUPPORTS)
"""Members whose chord rotation is no sway of the frame."""


@dataclass(frozen=True, eq=False)
class Axial:
    """Axial forces (piece, column), tension positive: the `mean`, and by how much the far end exceeds it."""

    mean: Floats
    gradient: Floats

    def __getitem__(self, columns: Ints) -> "Axial":
        return Axial(self.mean.take(columns, axis=1), self.gradient.take(columns, axis=1))

    def envelope(self) -> "Axial":
        """One column that is nowhere less compressed than any of these, and so buckles no later."""
        least = (self.mean - np.abs(self.gradient)).min(axis=1, keepdims=True)
        return Axial(least, np.zeros_like(least))

    def without(self, marked: Bools) -> "Axial":
        """With no force at all where `marked`, (piece, column)."""
        return Axial(self.mean * ~marked, self.gradient * ~marked) if marked.any() else self

    def relieved(self, pieces: Bools) -> "Axial":
        """Without the compression in these pieces."""
        marked = pieces[:, None]
        return Axial(np.where(marked, np.maximum(self.mean, 0), self.mean), np.where(marked, 0.0, self.gradient))


@dataclass(frozen=True, eq=False)
class Stress:
    """Axial forces as they act on the slopes' terms. `bowing` (plane, piece, column) acts on all but the chord's."""

    mean: Floats
    bowing: Floats
    gradient: Floats

    def __getitem__(self, columns: Ints) -> "Stress":
        return Stress(*(values.take(columns, axis=-1) for values in (self.mean, self.bowing, self.gradient)))

    @property
    def single(self) -> "Stress":
        """In single precision."""
        return Stress(*(in_single_precision(values) for values in (self.mean, self.bowing, self.gradient)))

    def times(self, slopes: Floats) -> Floats:
        """The terms of N w′, from those of w′."""
        terms = slopes.reshape(TERMS, *self.bowing.shape[:2], -1)
        result: Floats = (GRADIENT.astype(terms.dtype) @ terms.reshape(TERMS, -1)).reshape(terms.shape)
        result *= self.gradient
        result[0] += self.mean * terms[0]
        for term in range(1, TERMS):
            result[term] += self.bowing * terms[term]
        return result.reshape(slopes.shape)


@dataclass(frozen=True, eq=False)
class Geometry:
    """`slopes` gives the terms of w′ in rows (term, plane, piece).

    `sway` gives, in rows (plane, piece), only the rotation of the chord from storey to storey, or from end to end of a
    main member. `own_load` (plane, piece) is the most that a piece could bear if its ends did not move.
    """

    slopes: Sparse
    sway: Sparse
    own_load: Floats

    def stress(self, axial: Axial, factor: Floats | float = 1.0) -> Stress:
        """Limit the forces on the bows, so that up to `factor` times the load no piece buckles by itself.

        That is left to the member checks, and one slender brace neither hides the frame's modes nor stops its analysis.
        """
        limit = OWN_SHARE * self.own_load[:, :, None] / factor
        return Stress(axial.mean, np.clip(axial.mean, -limit, limit), np.clip(axial.gradient, -limit, limit))


def build_geometry(structure: Structure) -> Geometry:
    mesh, pieces = structure.mesh, structure.mesh.pieces
    secondary = mesh.graph.of_role(*SECONDARY)[pieces.bar]
    whole, bows = np.diff(pieces.bar, prepend=-1) != 0, bowing_terms(mesh)
    followed = bows.diagonal()[: 2 * len(pieces)]
    chords = diagonal(followed) @ _chords(structure, np.ones_like(whole))
    chords += diagonal(1 - followed) @ _chords(structure, whole)
    chords.resize((2 * TERMS * len(pieces), structure.size))
    sway = diagonal(np.tile(~secondary, 2)) @ _chords(structure, whole | _storeys(mesh)[pieces.cut])
    straight = straight_in_plan(mesh.graph, structure.size)
    return Geometry(chords @ straight + bows @ bow_terms(structure), sway @ straight, _own_load(mesh))


def bowing_terms(mesh: BarMesh) -> Sparse:
    """Keeps the terms of the slopes except where a bar counts as straight from end to end.

    A tension-only bar does in both planes. A beam under a floor or cladding does sideways, since these restrain it.
    """
    bars, carrying = mesh.frame.bars, {bar for bearing in mesh.frame.bearings for bar in bearing.bars}
    clad = [bar.role in CLADDING_SUPPORTS or (i in carrying and bar.role != "column") for i, bar in enumerate(bars)]
    straight = np.array([bar.tension_only for bar in bars]) | np.array([clad, [False] * len(bars)])
    straight |= laterally_restrained(mesh.frame)
    return diagonal(np.tile(~straight[:, mesh.pieces.bar].ravel(), TERMS))


def term_rows(pieces: Ints, count: int) -> Ints:
    """The rows of these pieces among the slopes of `count` pieces, (piece, plane, term)."""
    return pieces[:, None, None] + count * (np.arange(2)[:, None] + 2 * np.arange(TERMS))


def deformation_terms(structure: Structure) -> Sparse:
    """From the deformations to the slopes' terms."""
    pieces = structure.mesh.pieces
    index, shape = np.arange(len(pieces)), (2 * TERMS * len(pieces), len(structure.stiffness))
    columns = 6 * index[:, None, None, None] + np.arange(6)
    return scatter(end_terms(pieces), term_rows(index, len(pieces))[..., None], columns, shape)


def bow_terms(structure: Structure) -> Sparse:
    """From the coordinates to the slopes' terms other than the chord's."""
    pieces = structure.mesh.pieces
    rows, shape = term_rows(np.arange(len(pieces)), len(pieces)), (2 * TERMS * len(pieces), structure.size)
    bubbles = scatter(bubble_terms(pieces), rows[..., None], structure.bubbles[:, :, None], shape)
    return deformation_terms(structure) @ structure.deformation + bubbles


def _chords(structure: Structure, starts: Bools) -> Sparse:
    """The first term of the slopes, from the chord of each run of pieces; `starts` marks the first of each run."""
    pieces = structure.mesh.pieces
    index, run = np.arange(len(pieces)), np.cumsum(starts) - 1
    first = np.flatnonzero(starts)
    last = np.append(first[1:], len(pieces)) - 1
    size = np.sqrt(pieces.elastic_length) / np.bincount(run, pieces.elastic_length)[run]
    across = size[:, None, None] * np.eye(6)[SHEAR]
    shape = (2 * len(pieces), 12 * len(pieces))
    rise = blocks(across, index, 2 * last[run] + 1, shape) - blocks(across, index, 2 * first[run], shape)
    return rise[np.concatenate([2 * index, 2 * index + 1])] @ structure.ends


def _storeys(mesh: BarMesh) -> Bools:
    """The cuts at which a column meets a support, a floor or a member that does more than carry cladding."""
    graph, cuts = mesh.graph, mesh.cuts
    main = ~graph.of_role(*CLADDING_SUPPORTS)[graph.bar_of]
    level = graph.anchored | (np.bincount(graph.node_of[main], minlength=len(graph.anchored)) > 1)
    return np.asarray((cuts.node != NO_NODE) & level[cuts.node] & graph.of_role("column")[cuts.bar])


def _own_load(mesh: BarMesh) -> Floats:
    pieces, cuts = mesh.pieces, mesh.cuts
    outer = (np.diff(cuts.bar, prepend=-1) != 0) | (np.diff(cuts.bar, append=-1) != 0)
    clamped = (~outer[:, None] | (cuts.springs[:, MOMENT] > 0)).astype(np.intp)
    fixity = END_FIXITY[clamped[pieces.cut] + clamped[pieces.cut + 1]]
    return np.ascontiguousarray((fixity * np.pi**2 * pieces.EI / pieces.elastic_length[:, None] ** 2).T)
