"""A section as the equations of shear see it in one direction: its web, its effective depth and its tension steel."""

from functools import lru_cache

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.annex import ShearValues
from verification.en1992.equations import shear as eq
from verification.en1992.equations.materials import Strengths
from verification.en1992.rebars import RebarLayout
from verification.en1992.stresses import DIRECTIONS, extent
from verification.sheets import Term, given, givens, let
from verification.sheets.units import MM

_WEB_LEVEL_SHARES = np.linspace(0.2, 0.8, 13)
"""Of the depth. The web's width is measured at these levels, which lie between the chords. Kantava's choice."""
_DEFAULT_DEPTH_SHARE = 0.85
"""d over h, where the tension face has no rebars. Kantava's choice."""


class ShearSection:
    """`A_sl` is the tension steel, and `A_c` the area that an axial force spreads over."""

    def __init__(self, b_w: Term, d: Term, A_sl: Term, A_c: Term, strengths: Strengths, annex: ShearValues) -> None:
        self.b_w, self.d, self.A_sl, self.A_c, self.strengths = b_w, d, A_sl, A_c, strengths
        self.k_1, self.cot_theta_max = givens(k_1=annex.k_1, cot_theta_max=annex.cot_theta_max)
        c_factor, v_min_factor = givens(c_factor=annex.c_factor, v_min_factor=annex.v_min_factor)
        k, self.z, self.nu = eq.k(d), eq.z(d), eq.nu(strengths.f_ck)
        self.v_c = eq.v_c(c_factor, strengths.gamma_c, k, eq.rho_l(A_sl, b_w, d), strengths.f_ck)
        self.v_min = eq.v_min(v_min_factor, k, strengths.f_ck)
        self.greatest_resistance = eq.V_Rd_max(b_w, self.z, self.nu, strengths.f_cd, eq.COT_THETA_MIN)
        """What the struts carry at 45°, whatever the links."""

    def V_Rd_c(self, N_Ed: Floats) -> Term:
        sigma_cp = eq.sigma_cp(given("N_Ed_kN", N_Ed), self.A_c, self.strengths.f_cd)
        return eq.V_Rd_c(self.v_c, self.v_min, self.k_1, sigma_cp, self.b_w, self.d)

    def V_Rd(self, V_Rd_c: Term, A_sw: Term, f_ywd: Term) -> Term:
        """With these links."""
        f_cd = self.strengths.f_cd
        cot_theta = eq.cot_theta_balanced(self.b_w, self.nu, f_cd, A_sw, f_ywd, self.cot_theta_max)
        V_Rd_s = eq.V_Rd_s(A_sw, self.z, f_ywd, cot_theta)
        return eq.V_Rd(V_Rd_c, V_Rd_s, eq.V_Rd_max(self.b_w, self.z, self.nu, f_cd, cot_theta))


@lru_cache(maxsize=1024)
def shear_sections(
    section: Section, layout: RebarLayout, strengths: Strengths, annex: ShearValues
) -> tuple[ShearSection, ...]:
    """With each face of `stresses.DIRECTIONS` in compression."""
    webs = []
    for direction, towards in enumerate(DIRECTIONS):
        (area, depth), (low, high) = layout.face(section, -towards), extent(section, towards)
        b_w, A_sl, A_c = givens(b_w_mm=_web_width(section, direction // 2), A_sl_mm2=area, A_c_mm2=section.A)
        d = given("d_mm", depth) if depth else let("d_mm", _DEFAULT_DEPTH_SHARE * given("h_mm", high - low))
        webs.append(ShearSection(b_w, d, A_sl, A_c, strengths, annex))
    return tuple(webs)


@lru_cache(maxsize=2048)
def _web_width(section: Section, axis: int) -> float:
    """The least width between the chords, for bending about y (0) or z (1)."""
    towards = DIRECTIONS[2 * axis]
    low, high = extent(section, towards)
    across = towards[::-1] * (section.h + section.b)
    centres = (low + (high - low) * _WEB_LEVEL_SHARES)[:, None] * towards
    cuts = shapely.linestrings(np.stack([centres - across, centres + across], axis=1))
    return max(float(np.min(shapely.length(shapely.intersection(cuts, section.outline)))), MM)
