"""Lanczos iteration on many symmetric eigenproblems at once, one in each column."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from analysis.solver.sparse import dots, ratio

TOLERANCE = 2e-5
"""The iteration ends when two more steps change the watched eigenvalues by less than this part."""
FEWEST_STEPS = 6
DOMINANT = 0.3
EXHAUSTED = 1e-7
"""A new direction that is this small beside the matrix is only round-off."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Approximate eigenvalues (column, pair), largest first, and the `mixes` of the `basis` that are their vectors."""

    values: Floats
    mixes: Floats
    basis: tuple[Floats, ...]

    @property
    def weights(self) -> Floats:
        """The part of the starting vector that each pair holds, (column, pair)."""
        return self.mixes[:, 0] ** 2

    def vectors(self, amounts: Floats) -> Floats:
        """For each column, the sum of its eigenvectors in these `amounts` (column, pair)."""
        mix = np.einsum("csp,cp->sc", self.mixes, amounts)
        total = np.zeros_like(self.basis[0])
        for vector, amount in zip(self.basis, mix, strict=True):
            total += vector * amount
        return total

    def all_vectors(self, column: int) -> Floats:
        """The eigenvectors of one column."""
        return np.array([vector[:, column] for vector in self.basis]).T @ self.mixes[column]


def lanczos(matrix: Callable[[Floats], Floats], start: Floats, steps: int, *, watched: int = 1) -> Spectrum:
    """Iterate until the `watched` largest eigenvalues, and the one that holds most of `start`, have settled."""
    basis = [start * ratio(np.array(1.0), np.sqrt(dots(start, start)))]
    tridiagonal = np.zeros((start.shape[1], steps + 1, steps + 1))
    previous = None
    for step in range(steps):
        image = matrix(basis[step])
        if step:
            image -= tridiagonal[:, step, step - 1] * basis[step - 1]
        tridiagonal[:, step, step] = own = dots(basis[step], image)
        image -= own * basis[step]
        size = np.sqrt(dots(image, image))
        size *= size > EXHAUSTED * np.abs(tridiagonal).max(axis=(1, 2))
        tridiagonal[:, step + 1, step] = size
        values, mixes = np.linalg.eigh(tridiagonal[:, : step + 1, : step + 1])
        values, mixes = values[:, ::-1], mixes[:, :, ::-1]
        if step % 2 and step + 1 >= max(FEWEST_STEPS - 2, watched):
            heaviest = np.take_along_axis(values, np.abs(mixes[:, 0]).argmax(axis=1)[:, None], axis=1)
            current = np.hstack(
                [values[:, :watched], np.where((mixes[:, :1] ** 2).max(axis=2) > DOMINANT, heaviest, 0)]
            )
            if previous is not None and (np.abs(current - previous) <= TOLERANCE * np.abs(current[:, :1])).all():
                break
            previous = current
        if not size.any():
            break
        image *= ratio(np.array(1.0), size)
        basis.append(image)
    return Spectrum(values, mixes, tuple(basis[: step + 1]))
