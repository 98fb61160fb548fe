"""The iterations of a second-order analysis, for many columns at once."""

from collections.abc import Callable

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import dots, ratio

TOLERANCE = 1e-3
"""The unbalance that may remain, as a part of that which the first-order solution leaves."""
ROUND_OFF = 1e-9
MOST_ROUNDS = 30
PATIENCE = 6
"""Rounds without a new least unbalance, after which a column is given up."""
STEP_TOLERANCE = 0.01
MOST_STEPS = 60


class Progress:
    """Watches the rounds. `found` marks the columns that have reached equilibrium."""

    def __init__(self, first_order: Floats) -> None:
        count = first_order.shape[1]
        self.found = np.zeros(count, bool)
        self._allowed = ROUND_OFF**2 * dots(first_order, first_order)
        self._history: list[Floats] = []

    def goes_on(self, active: Ints, residual: Floats) -> Bools:
        """Which of the `active` columns need another round, and may still gain by it."""
        self._history.append(unbalance := np.full(len(self.found), np.inf))
        unbalance[active] = dots(residual, residual)
        if len(self._history) == 1:
            self._allowed += TOLERANCE**2 * unbalance
        self.found |= unbalance <= self._allowed
        gaining = len(self._history) - np.argmin(self._history, axis=0) <= PATIENCE
        return np.asarray(~self.found & gaining & (len(self._history) < MOST_ROUNDS))[active]


def conjugate_gradients(tangent: Callable[[Floats], Floats], residual: Floats) -> Floats:
    """Solve roughly for each column, and overwrite `residual`.

    Where the stiffness is not positive the step goes on downhill, so that an unstable frame runs away.
    """
    solution, direction = np.zeros_like(residual), residual.copy()
    size = dots(residual, residual)
    enough, going = STEP_TOLERANCE**2 * size, np.ones(len(size), bool)
    for _ in range(MOST_STEPS):
        image = tangent(direction)
        curvature = dots(direction, image)
        step = ratio(size, np.abs(curvature)) * going
        solution += step * direction
        image *= step
        residual -= image
        size, previous = dots(residual, residual), size
        going &= (curvature > 0) & (size > enough)
        if not going.any():
            break
        direction *= ratio(size, previous) * going
        direction += residual
    return solution
