"""A multifrontal Cholesky factorisation that fixes the unknowns which have no stiffness left.

Its fronts are dense, so many right-hand sides are solved together at the speed of matrix products.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import blas, lapack

from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.ordering import Tree
from analysis.solver.sparse import Sparse, in_single_precision


@dataclass(frozen=True, eq=False)
class Front:
    """The columns `own` of the factor L: the inverse of their diagonal block, and the rows `boundary` transposed."""

    own: slice
    boundary: Ints
    inverse: Floats
    coupling: Floats


@dataclass(frozen=True, eq=False)
class Factor:
    """L, where L Lᵀ is the matrix without its `fixed` unknowns. The methods work in place, on the leading rows."""

    fronts: tuple[Front, ...]
    fixed: Bools

    @cached_property
    def single(self) -> "Factor":
        """The same in single precision, which is twice as quick to apply."""
        single = in_single_precision
        fronts = (replace(each, inverse=single(each.inverse), coupling=single(each.coupling)) for each in self.fronts)
        return Factor(tuple(fronts), self.fixed)

    def forward(self, values: Floats) -> Floats:
        """Multiply by the inverse of L."""
        for front in self.fronts:
            values[front.own] = solved = front.inverse.dot(values[front.own])
            rest = values.take(front.boundary, axis=0)
            rest -= front.coupling.T.dot(solved)
            values[front.boundary] = rest
        return values

    def backward(self, values: Floats) -> Floats:
        """Multiply by the inverse of Lᵀ."""
        for front in reversed(self.fronts):
            known = front.coupling.dot(values.take(front.boundary, axis=0))
            values[front.own] = front.inverse.T.dot(values[front.own] - known)
        return values


def factorise(matrix: Sparse, tree: Tree, tolerance: float) -> Factor:
    """Factor a semi-definite matrix that is in the tree's order, fixing the unknowns with pivots under `tolerance`."""
    row_of = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    fixed = np.zeros(matrix.shape[0], bool)
    place = np.zeros(matrix.shape[0], np.intp)
    fronts = []
    updates: list[tuple[Ints, Floats]] = []
    stop = 0
    for size, children in zip(tree.sizes, tree.children, strict=True):
        start, stop = stop, stop + size
        entries = np.arange(matrix.indptr[start], matrix.indptr[stop])
        entries = entries[matrix.indices[entries] >= row_of[entries]]
        inherited = [updates.pop() for _ in range(children)]
        reached = np.unique(np.concatenate([matrix.indices[entries], *(rows for rows, _ in inherited)]))
        boundary = reached[reached >= stop].astype(np.intp)
        place[start:stop] = np.arange(size)
        place[boundary] = size + np.arange(len(boundary))
        dense = np.zeros((size + len(boundary),) * 2)
        dense[row_of[entries] - start, place[matrix.indices[entries]]] = matrix.data[entries]
        for rows, update in inherited:
            _add_upper(dense, place[rows], update)
        update = dense[size:, size:]
        if size:
            inverse = _inverse_root(dense[:size, :size], tolerance)
            coupling = inverse @ dense[:size, size:]
            fixed[start:stop] = ~inverse.any(axis=0)
            fronts.append(Front(slice(start, stop), boundary, inverse, coupling))
            if len(boundary):
                update = blas.dsyrk(-1.0, coupling.T, beta=1.0, c=update.T, lower=1).T
        updates.append((boundary, update))
    return Factor(tuple(fronts), fixed)


def _add_upper(dense: Floats, places: Ints, update: Floats, band: int = 64) -> None:
    """Add the upper triangle of `update` at the rising `places`, a band of rows at a time."""
    flat = dense.reshape(-1)
    for top in range(0, len(places), band):
        index = places[top : top + band, None] * len(dense) + places[top:]
        np.add.at(flat, index.ravel(), update[top : top + band, top:].ravel())


def _inverse_root(upper: Floats, tolerance: float) -> Floats:
    """W with W A Wᵀ = I, for the symmetric A. Its rows and columns are zero for unknowns that must be fixed."""
    root, failed = lapack.dpotrf(upper.T, lower=1)
    if not failed and root.diagonal().min() ** 2 > np.sqrt(tolerance):
        return np.asarray(lapack.dtrtri(root, lower=1, overwrite_c=1)[0])
    root, pivots, rank, _ = lapack.dpstrf(upper.T, tol=tolerance, lower=1)
    rank = np.count_nonzero(root.diagonal()[:rank] ** 2 > tolerance)
    inverse = np.zeros_like(upper)
    if rank:
        kept = pivots[:rank] - 1
        inverse[np.ix_(kept, kept)] = lapack.dtrtri(np.tril(root[:rank, :rank]), lower=1)[0]
    return inverse
