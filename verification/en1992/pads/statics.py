"""The equilibrium of a rigid rectangular pad. Arrays broadcast, over combinations and over trial sizes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.model.arrays import Floats
from verification.en1992.terms import TINY
from verification.sheets.units import GREATEST_UTILISATION

_LEAST_AREA = 1e-4


@dataclass(frozen=True, eq=False)
class Base:
    """The underside of a pad, with the sides `L` and `B`.

    `N` is the frame's downward force and `W` the weight of the pad and what lies on it. `H` is the horizontal force,
    and `M_L` and `M_B` are the moments that move the resultant along each side.
    """

    L: Floats
    B: Floats
    N: Floats
    W: Floats
    H: Floats
    M_L: Floats
    M_B: Floats

    @cached_property
    def V(self) -> Floats:
        return self.N + self.W

    @cached_property
    def e_L(self) -> Floats:
        return np.abs(self.M_L) / np.maximum(self.V, TINY)

    @cached_property
    def e_B(self) -> Floats:
        return np.abs(self.M_B) / np.maximum(self.V, TINY)

    @cached_property
    def overturning(self) -> Floats:
        """About an edge: the eccentricity over half the side. A pad that lifts off is left to `uplift`."""
        return np.where(self.V > 0, _capped(np.maximum(2 * self.e_L / self.L, 2 * self.e_B / self.B)), 0)

    @cached_property
    def pressure(self) -> Floats:
        """On the effective area, EN 1997-1 6.5.4 and D.1. It is kept finite where no area is left."""
        area = np.maximum(self.L - 2 * self.e_L, 0) * np.maximum(self.B - 2 * self.e_B, 0)
        return np.asarray(np.maximum(self.V, 0) / np.maximum(area, _LEAST_AREA))

    @cached_property
    def uplift(self) -> Floats:
        return _capped(np.maximum(-self.N, 0) / self.W)

    def sliding(self, friction: float) -> Floats:
        """EN 1997-1 (6.3), with no help from the soil beside the pad."""
        return np.where(self.V > 0, _capped(self.H / np.maximum(friction * self.V, TINY)), 0)


def _capped(utilisation: Floats) -> Floats:
    return np.minimum(utilisation, GREATEST_UTILISATION)
