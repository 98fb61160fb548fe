"""Concrete and reinforcing steel, EN 1992-1-1 section 3 and Annex B. Compression is positive."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.numerics import ONE_THIRD, TWO_THIRDS
from verification.en1992.settings import Cement
from verification.sheets import Term, found, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import MPa, ln, mm
from verification.sheets.units import MPA

E_S = given("E_s_MPa", 200e9)
"""3.2.7(4)."""
_PER_MILLE = 1e-3
"""Table 3.1 gives strains in ‰."""


@dataclass(frozen=True, eq=False)
class Strengths:
    """Of one concrete class in one design situation. They compare by identity, and key the caches of resistances."""

    f_ck: Term
    f_cm: Term
    f_ctm: Term
    f_cd: Term
    f_ctd: Term
    E_cd: Term
    gamma_c: Term
    gamma_s: Term

    def f_yd(self, f_yk: float | Floats) -> Term:
        return let("f_yd_MPa", given("f_yk_MPa", f_yk) / self.gamma_s, "figure 3.8")

    def f_ywd(self, f_ywk: float) -> Term:
        return let("f_ywd_MPa", given("f_ywk_MPa", f_ywk) / self.gamma_s, "figure 3.8")


@lru_cache(maxsize=256)
def design_strengths(strength: float, annex: ConcreteAnnex, *, accidental: bool = False) -> Strengths:
    f_ck, gamma_cE = givens(f_ck_MPa=strength, gamma_cE=annex.gamma_cE)
    alpha_cc, alpha_ct = givens(alpha_cc=annex.alpha_cc, alpha_ct=annex.alpha_ct)
    gamma_c = given("gamma_c", annex.gamma_c_accidental if accidental else annex.gamma_c)
    gamma_s = given("gamma_s", annex.gamma_s_accidental if accidental else annex.gamma_s)
    f_cm = let("f_cm_MPa", f_ck + MPa(8), "table 3.1")
    tensile = 0.30 * (f_ck / MPa(1)) ** TWO_THIRDS if f_ck <= MPa(50) else 2.12 * ln(1 + f_cm / MPa(10))
    f_ctm = let("f_ctm_MPa", tensile * MPa(1), "table 3.1")
    E_cm = let("E_cm_MPa", MPa(22_000) * (f_cm / MPa(10)) ** 0.3, "table 3.1")
    f_cd = let("f_cd_MPa", alpha_cc * f_ck / gamma_c, "(3.15)")
    f_ctd = let("f_ctd_MPa", alpha_ct * 0.7 * f_ctm / gamma_c, "(3.16)")
    E_cd = let("E_cd_MPa", E_cm / gamma_cE, "(5.20)")
    return Strengths(f_ck, f_cm, f_ctm, f_cd, f_ctd, E_cd, gamma_c, gamma_s)


def final_creep(f_cm: Term, A_c: Term, u: Term, RH: Term, t_0_T: Term, cement: Cement) -> Term:
    """φ(∞, t0). u is the perimeter, RH the relative humidity in per cent, and t0,T the age at loading in days."""
    h_0 = let("h_0_mm", 2 * A_c / u, "(B.6)")
    alpha_1 = let("alpha_1", minimum(MPa(35) / f_cm, 1) ** 0.7, "(B.8c)")
    alpha_2 = let("alpha_2", minimum(MPa(35) / f_cm, 1) ** 0.2, "(B.8c)")
    phi_RH = let("phi_RH", (1 + (1 - RH / 100) / (0.1 * (h_0 / mm(1)) ** ONE_THIRD) * alpha_1) * alpha_2, "(B.3)")
    alpha = found("alpha_cement", {"S": -1, "N": 0, "R": 1}[cement], f"from the cement's class, {cement}", "(B.9)")
    t_0 = let("t_0_days", maximum(t_0_T * (9 / (2 + t_0_T**1.2) + 1) ** alpha, 0.5), "(B.9)")
    return let("phi_0", phi_RH * 16.8 / sqrt(f_cm / MPa(1)) / (0.1 + t_0**0.2), "(B.2), (B.4), (B.5)")


def steel_stress(strain: Floats, f_yd: float) -> Floats:
    """Figure 3.8 with the horizontal top branch, which has no strain limit."""
    return np.clip(float(E_S) * strain, -f_yd, f_yd)


@dataclass(frozen=True)
class ParabolaRectangle:
    """(3.17) and (3.18), for the resistance of sections."""

    f_cd: float
    peak_strain: float
    ultimate_strain: float
    n: float

    def stress(self, strain: Floats) -> Floats:
        return self.f_cd * (1 - np.maximum(1 - strain / self.peak_strain, 0) ** self.n)


def parabola_rectangle(strengths: Strengths) -> ParabolaRectangle:
    """With εc2, εcu2 and n of table 3.1."""
    f_cd, f_ck = float(strengths.f_cd), float(strengths.f_ck) / MPA
    if f_ck <= 50:
        return ParabolaRectangle(f_cd, peak_strain=2 * _PER_MILLE, ultimate_strain=3.5 * _PER_MILLE, n=2)
    remainder = ((90 - f_ck) / 100) ** 4
    ultimate = (2.6 + 35 * remainder) * _PER_MILLE
    peak = min((2 + 0.085 * (f_ck - 50) ** 0.53) * _PER_MILLE, ultimate)
    return ParabolaRectangle(f_cd, peak_strain=peak, ultimate_strain=ultimate, n=1.4 + 23.4 * remainder)


@dataclass(frozen=True)
class AnalysisCurve:
    """(3.14), for nonlinear analysis."""

    f_cd: float
    peak_strain: float
    ultimate_strain: float
    k: float

    def stress(self, strain: Floats) -> Floats:
        eta = strain / self.peak_strain
        return self.f_cd * (self.k * eta - eta**2) / (1 + (self.k - 2) * eta)


def analysis_curve(strengths: Strengths, phi_ef: float) -> AnalysisCurve:
    """5.8.6(3) and (4): with fcd and Ecd, and every strain of table 3.1 multiplied by 1 + φef."""
    f_cd, f_cm = float(strengths.f_cd), float(strengths.f_cm) / MPA
    peak = min(0.7 * f_cm**0.31, 2.8) * _PER_MILLE
    ultimate = (3.5 if strengths.f_ck < MPa(50) else 2.8 + 27 * ((98 - f_cm) / 100) ** 4) * _PER_MILLE
    k = 1.05 * float(strengths.E_cd) * peak / f_cd
    return AnalysisCurve(f_cd, peak_strain=peak * (1 + phi_ef), ultimate_strain=ultimate * (1 + phi_ef), k=k)
