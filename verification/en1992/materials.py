"""Concrete and reinforcing steel, EN 1992-1-1 section 3 and Annex B. Compression is positive."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.settings import Cement
from verification.en1992.terms import PER_MILLE
from verification.sheets.units import MM, MPA

STEEL_MODULUS = 200e9
DEFAULT_STEEL_STRENGTH = 500 * MPA
HIGH_STRENGTH = 50 * MPA
"""Above this fck the strain limits of table 3.1 fall."""
STRENGTH_RANGE = (12 * MPA, 90 * MPA)
_CEMENT_EXPONENT: dict[Cement, int] = {"S": -1, "N": 0, "R": 1}


@dataclass(frozen=True)
class Strengths:
    """Design values in one design situation. The steel's strength is its layout's, over `gamma_s`."""

    f_ck: float
    f_cd: float
    f_ctd: float
    E_cd: float
    gamma_c: float
    gamma_s: float


def design_strengths(f_ck: float, annex: ConcreteAnnex, *, accidental: bool = False) -> Strengths:
    """(3.15), (3.16) and (5.20)."""
    gamma_c = annex.gamma_c_accidental if accidental else annex.gamma_c
    return Strengths(
        f_ck=f_ck,
        f_cd=annex.alpha_cc * f_ck / gamma_c,
        f_ctd=annex.alpha_ct * 0.7 * mean_tensile_strength(f_ck) / gamma_c,
        E_cd=22e3 * MPA * (_mean_strength_MPa(f_ck) / 10) ** 0.3 / annex.gamma_cE,
        gamma_c=gamma_c,
        gamma_s=annex.gamma_s_accidental if accidental else annex.gamma_s,
    )


def _mean_strength_MPa(f_ck: float) -> float:
    return f_ck / MPA + 8


def mean_tensile_strength(f_ck: float) -> float:
    """fctm, table 3.1."""
    if f_ck <= HIGH_STRENGTH:
        return 0.30 * math.pow(f_ck / MPA, 2 / 3) * MPA
    return 2.12 * math.log(1 + _mean_strength_MPa(f_ck) / 10) * MPA


def anchorage_length(diameter: Floats, f_yd: Floats, f_ctd: float, poor_bond: Bools) -> Floats:
    """lb,rqd (8.3) of straight, fully stressed bars, with fbd by (8.2)."""
    eta_1, eta_2 = np.where(poor_bond, 0.7, 1.0), np.minimum((132 - diameter / MM) / 100, 1)
    return np.asarray(diameter / 4 * f_yd / (2.25 * eta_1 * eta_2 * f_ctd))


def steel_stress(strain: Floats, f_yd: float) -> Floats:
    """Figure 3.8 with the horizontal top branch, which has no strain limit."""
    return np.clip(STEEL_MODULUS * strain, -f_yd, f_yd)


class ConcreteLaw(Protocol):
    """A stress-strain curve that is smooth on either side of `peak_strain` and carries no tension."""

    @property
    def peak_strain(self) -> float: ...

    def stress(self, strain: Floats) -> Floats:
        """For strains of zero or more."""


@dataclass(frozen=True)
class ParabolaRectangle:
    """(3.17) and (3.18), for the resistance of sections."""

    f_cd: float
    peak_strain: float
    ultimate_strain: float
    exponent: float

    def stress(self, strain: Floats) -> Floats:
        return self.f_cd * (1 - np.maximum(1 - strain / self.peak_strain, 0) ** self.exponent)


def parabola_rectangle(strengths: Strengths) -> ParabolaRectangle:
    """With εc2, εcu2 and n of table 3.1."""
    if strengths.f_ck <= HIGH_STRENGTH:
        return ParabolaRectangle(strengths.f_cd, 2 * PER_MILLE, 3.5 * PER_MILLE, 2)
    f_ck = strengths.f_ck / MPA
    remainder = ((90 - f_ck) / 100) ** 4
    ultimate = (2.6 + 35 * remainder) * PER_MILLE
    peak = min((2 + 0.085 * (f_ck - 50) ** 0.53) * PER_MILLE, ultimate)
    return ParabolaRectangle(strengths.f_cd, peak, ultimate, 1.4 + 23.4 * remainder)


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


def analysis_curve(strengths: Strengths, creep_ratio: float) -> AnalysisCurve:
    """5.8.6(3) and (4): with fcd and Ecd, and every strain multiplied by 1 + φef."""
    f_cm = _mean_strength_MPa(strengths.f_ck)
    peak = min(0.7 * f_cm**0.31, 2.8) * PER_MILLE
    ultimate = (3.5 if strengths.f_ck < HIGH_STRENGTH else 2.8 + 27 * ((98 - f_cm) / 100) ** 4) * PER_MILLE
    k = 1.05 * strengths.E_cd * peak / strengths.f_cd
    return AnalysisCurve(strengths.f_cd, peak * (1 + creep_ratio), ultimate * (1 + creep_ratio), k)


def final_creep(f_ck: float, notional_size: float, humidity: float, age_days: float, cement: Cement) -> float:
    """φ(∞, t0) by (B.2) to (B.5) and (B.9). `notional_size` is 2 Ac/u, and `humidity` is between 0 and 1."""
    f_cm = _mean_strength_MPa(f_ck)
    relative = min(35 / f_cm, 1)
    drying = (1 - humidity) / (0.1 * math.cbrt(notional_size / MM))
    phi_rh = (1 + drying * math.pow(relative, 0.7)) * math.pow(relative, 0.2)
    age = max(age_days * math.pow(9 / (2 + age_days**1.2) + 1, _CEMENT_EXPONENT[cement]), 0.5)
    return phi_rh * 16.8 / math.sqrt(f_cm) / (0.1 + math.pow(age, 0.2))
