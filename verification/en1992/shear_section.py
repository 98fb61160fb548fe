"""A section as the equations of shear see it in one direction: its web, its effective depth and its tension steel."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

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


@dataclass(frozen=True, eq=False)
class ShearSection:
    """`A_sl` is the tension steel, and `A_c` the area that an axial force spreads over."""

    b_w: Term
    d: Term
    A_sl: Term
    A_c: Term
    strengths: Strengths
    annex: ShearValues

    @cached_property
    def z(self) -> Term:
        return eq.z(self.d)

    @cached_property
    def nu(self) -> Term:
        return eq.nu(self.strengths.f_ck)

    @cached_property
    def cot_theta_max(self) -> Term:
        return given("cot_theta_max", self.annex.cot_theta_max)

    @cached_property
    def greatest_resistance(self) -> Term:
        """What the struts carry at 45°, whatever the links."""
        return eq.V_Rd_max(self.b_w, self.z, self.nu, self.strengths.f_cd, eq.COT_THETA_MIN)

    @cached_property
    def _shear_strengths(self) -> tuple[Term, Term]:
        c_factor, v_min_factor = givens(c_factor=self.annex.c_factor, v_min_factor=self.annex.v_min_factor)
        k, rho_l, f_ck = eq.k(self.d), eq.rho_l(self.A_sl, self.b_w, self.d), self.strengths.f_ck
        return eq.v_c(c_factor, self.strengths.gamma_c, k, rho_l, f_ck), eq.v_min(v_min_factor, k, f_ck)

    def V_Rd_c(self, N_Ed: Floats) -> Term:
        sigma_cp = eq.sigma_cp(given("N_Ed_kN", N_Ed), self.A_c, self.strengths.f_cd)
        return eq.V_Rd_c(*self._shear_strengths, given("k_1", self.annex.k_1), sigma_cp, self.b_w, self.d)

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
