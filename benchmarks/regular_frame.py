"""The benchmarks' model: a regular steel moment frame with fixed bases.

15 by 15 bays and 14 storeys make 10,304 members, and 6 by 6 by 8 make 1,064.
"""

from dataclasses import dataclass
from itertools import product
from typing import Literal, TypeAlias

BAY = 6.0
STOREY = 3.5
COLUMN = "HEB400"
BEAM = "IPE400"

Point: TypeAlias = tuple[float, float, float]


@dataclass(frozen=True)
class Line:
    """A member from node to node. A column runs upwards, with its web along x."""

    role: Literal["column", "beam"]
    start: Point
    end: Point

    @property
    def section(self) -> str:
        return COLUMN if self.role == "column" else BEAM


def regular_frame(bays_x: int, bays_y: int, storeys: int) -> list[Line]:
    """The members, storey by storey."""
    lines = []
    for k, i, j in product(range(1, storeys + 1), range(bays_x + 1), range(bays_y + 1)):
        x, y, z = top = (i * BAY, j * BAY, k * STOREY)
        lines.append(Line("column", (x, y, z - STOREY), top))
        if i < bays_x:
            lines.append(Line("beam", top, (x + BAY, y, z)))
        if j < bays_y:
            lines.append(Line("beam", top, (x, y + BAY, z)))
    return lines
