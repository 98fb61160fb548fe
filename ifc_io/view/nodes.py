"""The point connections of a view, and the supports that they carry."""

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Support
from ifc_io.entities import Entity, optional
from ifc_io.tolerances import FLUSH_M
from ifc_io.view.source import ViewSource


class Nodes:
    """`of` numbers the connections by their STEP ids. A member's end that names no connection finds one by position."""

    def __init__(self, source: ViewSource) -> None:
        self.points: list[Floats] = []
        self.of: dict[int, int] = {}
        self.supports: list[Support] = []
        self._cells: dict[tuple[int, ...], int] = {}
        for connection in source.items("IfcStructuralPointConnection"):
            if (point := source.vertex(connection)) is not None:
                self.of[connection.id()] = node = self.add(point)
                self._support(source, connection, node)

    def add(self, point: Floats) -> int:
        self._cells.setdefault(_cell(point), len(self.points))
        self.points.append(point)
        return len(self.points) - 1

    def at(self, point: Floats) -> int:
        """The node at a point, which is added if there is none."""
        return self._cells[_cell(point)] if _cell(point) in self._cells else self.add(point)

    def _support(self, source: ViewSource, connection: Entity, node: int) -> None:
        """AxisVM gives every node a condition, which restrains nothing at most of them."""
        condition = connection.AppliedCondition
        if condition and condition.is_a("IfcBoundaryNodeCondition") and any(springs := source.springs(condition, 0.0)):
            self.supports.append(Support(node, springs, condition_axes(source, connection), "file"))


def condition_axes(source: ViewSource, connection: Entity) -> Floats:
    """The axes of a point connection, as rows."""
    own = source.placements.of_axes(optional(connection, "ConditionCoordinateSystem"))
    return (source.matrix(connection) @ own)[:3, :3].T


def _cell(point: Floats) -> tuple[int, ...]:
    # The odd offset keeps round coordinates away from the cells' borders.
    return tuple(np.floor(point / FLUSH_M + 0.37).astype(int).tolist())
