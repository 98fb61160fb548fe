"""What the equations need that no clause gives: round-off, and exact fractions."""

from typing import Any

import numpy as np

from verification.sheets import Term, where
from verification.sheets.terms import Operand, constant

TINY = 1e-12
"""Round-off, in any SI unit. It keeps a quotient finite."""
SAME_PLACE_M = 1e-5
"""Round-off: stations nearer to each other than this are at one place."""
ONE_THIRD, TWO_THIRDS = constant(1 / 3, "(1/3)"), constant(2 / 3, "(2/3)")


def nonzero(divisor: Term, least: Operand = TINY) -> Term:
    """Where it vanishes, the sheet shows the floor that takes its place, so that the line still adds up."""
    return where(divisor < least, least, divisor).beside(divisor)


def at(values: Any, case: tuple[int, ...]) -> float:
    """One case's entry of a term, or of an array that broadcasts over all cases."""
    array = np.asarray(values.value if isinstance(values, Term) else values)
    own = case[len(case) - array.ndim :]
    return float(array[tuple(index if size > 1 else 0 for index, size in zip(own, array.shape, strict=True))])
