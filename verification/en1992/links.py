"""The links along a member."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from verification.en1992.settings import LinkGroup


@dataclass(frozen=True, eq=False)
class Links:
    """Links at the rising distances `x`. `areas` are those of each one's legs along z and along y, (axis, link).

    Up to `reach` beyond the first and the last, as inside a joint, they are taken to go on as they began.
    """

    x: Floats
    areas: Floats
    diameter: float
    f_yk: float
    reach: float

    @staticmethod
    def stated(group: LinkGroup, length: float, f_yk: float) -> "Links":
        x = group.spacing * np.arange(math.ceil(length / group.spacing) + 1, dtype=float)
        areas = np.full((2, len(x)), group.legs * math.pi / 4 * group.diameter**2)
        return Links(x, areas, group.diameter, f_yk, group.spacing)

    @property
    def spacing(self) -> float:
        """The widest, to the millimetre."""
        return round(float(np.diff(self.x).max()), 3)

    def density(self, axis: int, x: Floats, window: float) -> Floats:
        """Asw/s at these places, averaged over the length that a crack crosses."""
        window = min(window, self.x[-1] - self.x[0])
        start = np.clip(x - window / 2, self.x[0], self.x[-1] - window)
        running = np.cumsum(self.areas[axis]) - self.areas[axis] / 2
        density = (np.interp(start + window, self.x, running) - np.interp(start, self.x, running)) / window
        return np.where((x >= self.x[0] - self.reach) & (x <= self.x[-1] + self.reach), density, 0)
