"""A bar's internal forces, in the axes and with the signs that concrete design uses."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from shapely.affinity import affine_transform

from analysis.frame.families import BEAMS, CLADDING_SUPPORTS
from analysis.model.arrays import Floats
from analysis.model.frame import Bar
from analysis.model.section import Section
from verification.en1992.numerics import SAME_PLACE_M, TINY

UpAxis: TypeAlias = tuple[int, int]
"""The local (y, z) that becomes the z of the design axes."""

AS_MODELLED: UpAxis = (0, 1)
BEAM_ROLES = (*BEAMS, *CLADDING_SUPPORTS)


def up_of(bar: Bar) -> UpAxis:
    """A beam is designed with its top along +z, however its section was drawn."""
    y, z = bar.line.axes[1:, 2]
    if bar.role not in BEAM_ROLES:
        return AS_MODELLED
    return (1 if y > 0 else -1, 0) if abs(y) > abs(z) else (0, -1 if z < 0 else 1)


def design_axes(bar: Bar) -> Floats:
    """The world directions of x, y and z, as rows."""
    a, b = up_of(bar)
    return np.asarray(np.array([[1, 0, 0], [0, b, -a], [0, a, b]]) @ bar.line.axes)


@lru_cache(maxsize=1024)
def turned(section: Section, up: UpAxis) -> Section:
    """The outline, its size and its second moments in the design axes."""
    if up == AS_MODELLED:
        return section
    a, b = up
    outline = affine_transform(section.outline, [b, -a, a, b, 0, 0])
    if a:
        return replace(section, outline=outline, h=section.b, b=section.h, Iy=section.Iz, Iz=section.Iy)
    return replace(section, outline=outline)


@dataclass(frozen=True, eq=False)
class Effects:
    """`values` are (component, station, combination): the load of `stresses`, then Vz, Vy and T."""

    x: Floats
    values: Floats

    @staticmethod
    def of(bar: Bar, x: Floats, forces: Floats) -> "Effects":
        """From the solver's (combination, station, component)."""
        a, b = up_of(bar)
        N, V_y, V_z, T, M_y, M_z = np.eye(6)
        into_design = np.array([-N, a * M_z - b * M_y, a * M_y + b * M_z, a * V_y + b * V_z, b * V_y - a * V_z, T])
        by_station = forces.transpose(1, 0, 2)
        return Effects(x, (into_design @ by_station.reshape(-1, 6).T).reshape(6, *by_station.shape[:2]))

    @property
    def loads(self) -> Floats:
        return self.values[:3]

    @property
    def shears(self) -> Floats:
        """The shear force that goes with bending about y, and the one with bending about z."""
        return self.values[3:5]

    @property
    def torques(self) -> Floats:
        return self.values[5, ...]

    def at(self, x: Floats) -> Floats:
        """The values at other places, interpolated."""
        after = np.clip(np.searchsorted(self.x, x), 1, len(self.x) - 1)
        share = np.clip((x - self.x[after - 1]) / np.maximum(self.x[after] - self.x[after - 1], TINY), 0, 1)[:, None]
        return self.values[:, after - 1] * (1 - share) + self.values[:, after] * share

    def between(self, start: float, end: float) -> "Effects":
        """The part from `start` to `end`. Of a station that stands twice at either end, the inner one is kept."""
        if start <= self.x[0] + SAME_PLACE_M and end >= self.x[-1] - SAME_PLACE_M:
            return self
        start, end = max(start, self.x[0]), min(end, self.x[-1])
        first = min(int(np.searchsorted(self.x, start + SAME_PLACE_M)), len(self.x) - 1) - 1
        last = max(int(np.searchsorted(self.x, end - SAME_PLACE_M)), first + 1)
        x, values = self.x[first : last + 1], self.values[:, first : last + 1]
        if x[0] < start - SAME_PLACE_M or x[-1] > end + SAME_PLACE_M:
            x = np.clip(x, start, end)
            ends = Effects(self.x[first : last + 1], values).at(x[[0, -1]])
            values = np.concatenate([ends[:, :1], values[:, 1:-1], ends[:, 1:]], axis=1)
        return Effects(x, values)
