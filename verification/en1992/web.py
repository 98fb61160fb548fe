"""The shear resistance of a section in one direction, 6.2.2 and 6.2.3, with upright links."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.annex import ShearValues
from verification.en1992.layout import RebarLayout
from verification.en1992.materials import Strengths
from verification.en1992.stresses import DIRECTIONS, extent
from verification.en1992.terms import TINY
from verification.sheets.units import MM, MPA

_LEVER = 0.9
_WEB_LEVELS = np.linspace(0.2, 0.8, 13)
"""The shares of the depth at which the web's width is measured."""
_DEFAULT_DEPTH = 0.85
"""d over h, where the tension face has no bars."""


@dataclass(frozen=True)
class ShearSection:
    """`A_sl` is the tension steel, and `A_c` the area that an axial force spreads over."""

    b_w: float
    d: float
    A_sl: float
    A_c: float
    strengths: Strengths
    values: ShearValues

    @property
    def z(self) -> float:
        return _LEVER * self.d

    @property
    def k(self) -> float:
        return min(1 + math.sqrt(200 * MM / self.d), 2)

    @property
    def rho_l(self) -> float:
        return min(self.A_sl / (self.b_w * self.d), 0.02)

    @property
    def v_c(self) -> float:
        """The first term of (6.2.a)."""
        C = self.values.c_factor / self.strengths.gamma_c
        return C * self.k * math.cbrt(100 * self.rho_l * self.strengths.f_ck / MPA) * MPA

    @property
    def v_min(self) -> float:
        """(6.3N)."""
        return self.values.v_min_factor * math.sqrt(self.k**3 * self.strengths.f_ck / MPA) * MPA

    @property
    def nu(self) -> float:
        """(6.6N)."""
        return 0.6 * (1 - self.strengths.f_ck / MPA / 250)

    def sigma_cp(self, N: Floats) -> Floats:
        return np.minimum(N / self.A_c, 0.2 * self.strengths.f_cd)

    def without_links(self, N: Floats) -> Floats:
        """VRd,c, (6.2)."""
        return np.maximum(max(self.v_c, self.v_min) + self.values.k_1 * self.sigma_cp(N), 0) * self.b_w * self.d

    def struts(self, cot_theta: Floats) -> Floats:
        """VRd,max, (6.9)."""
        return self.b_w * self.z * self.nu * self.strengths.f_cd / (cot_theta + 1 / cot_theta)

    def ties(self, density: Floats, f_ywd: float, cot_theta: Floats) -> Floats:
        """VRd,s, (6.8), of links with this Asw/s."""
        return density * self.z * f_ywd * cot_theta

    def best_angle(self, density: Floats, f_ywd: float) -> Floats:
        """The cot θ at which these links and the struts fail together."""
        balance = self.b_w * self.nu * self.strengths.f_cd / np.maximum(density * f_ywd, TINY)
        return np.clip(np.sqrt(np.maximum(balance - 1, 0)), 1, self.values.cot_theta_max)

    def flattest_angle(self, V: Floats) -> Floats:
        """The largest cot θ at which the struts carry V."""
        reserve = np.maximum(self.struts(np.ones(())) / np.maximum(V, TINY), 1)
        return np.asarray(np.minimum(reserve + np.sqrt(reserve**2 - 1), self.values.cot_theta_max))


@lru_cache(maxsize=4096)
def web_of(
    section: Section, layout: RebarLayout, direction: int, strengths: Strengths, values: ShearValues
) -> ShearSection:
    """With the face of `stresses.DIRECTIONS[direction]` in compression."""
    A_sl, d = layout.face(section, -DIRECTIONS[direction])
    low, high = extent(section, DIRECTIONS[direction])
    return ShearSection(
        web_width(section, direction // 2), d or _DEFAULT_DEPTH * (high - low), A_sl, section.A, strengths, values
    )


@lru_cache(maxsize=2048)
def web_width(section: Section, axis: int) -> float:
    """The least width between the chords, for bending about y (0) or z (1)."""
    towards = DIRECTIONS[2 * axis]
    low, high = extent(section, towards)
    across = towards[::-1] * (section.h + section.b)
    centres = (low + (high - low) * _WEB_LEVELS)[:, None] * towards
    cuts = shapely.linestrings(np.stack([centres - across, centres + across], axis=1))
    return max(float(np.min(shapely.length(shapely.intersection(cuts, section.outline)))), MM)
