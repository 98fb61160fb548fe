"""The interaction factors of (6.61) and (6.62) by EN 1993-1-1 Annex B. n is NEd / (χ NRk / γM1)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.en1993.cases import standing_in
from verification.en1993.part1_1.members import BeamColumn, InteractionFactors
from verification.sheets import Term, found, givens, let, maximum, minimum, select, where

SWAY_MOMENT_FACTOR = 0.9
"""Cm of a member with a sway buckling mode, table B.3."""
TRANSITION_SHARE = 0.02
"""Cm passes from one row of table B.3 to the other as the span's moment outgrows the end's by this share, so that it
does not jump. Judgement."""
ROUND_OFF_NM = 1e-3
"""A moment up to this is round-off of the analysis, and the shape of its diagram means nothing."""


@dataclass(frozen=True, eq=False)
class MomentDiagram:
    """Between two restraints: the moments at the larger end, at the other, at mid-span, and the greatest, positive."""

    M_h: Term
    M_end: Term
    M_s: Term
    M_peak: Term

    @classmethod
    def of(cls, start: Floats, middle: Floats, end: Floats, peak: Floats) -> Self:
        sign, at_start = np.where(peak < 0, -1.0, 1.0), np.abs(start) > np.abs(end)
        larger, other = sign * np.where(at_start, start, end), sign * np.where(at_start, end, start)
        larger, other = (np.where(np.abs(moment) > ROUND_OFF_NM, moment, 0.0) for moment in (larger, other))
        return cls(*givens(M_h_kNm=larger, M_end_kNm=other, M_s_kNm=sign * middle, M_peak_kNm=sign * peak))

    def over_M_h(self, key: str, moment: Term) -> Term:
        """A ratio of table B.3."""
        none = self.M_h.array == 0
        ratio = let(key, moment / standing_in(self.M_h, np.where(none, 1.0, self.M_h.array)), "table B.3")
        return where(none, found(key, 0.0, "from the absence of end moments").beside(moment, self.M_h), ratio)


def moment_factor(diagram: MomentDiagram) -> Term:
    """Cm of table B.3, as for a distributed load."""
    psi, alpha_s = diagram.over_M_h("psi", diagram.M_end), diagram.over_M_h("alpha_s", diagram.M_s)
    alpha_h = let("alpha_h", diagram.M_h / diagram.M_peak.guarded(), "table B.3")
    by_ends = maximum(0.4, where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, 0.1 * (1 - minimum(psi, 0)) - 0.8 * alpha_s))
    by_span = 0.95 + where((alpha_h < 0) & (psi < 0), 0.05 * alpha_h * (1 + 2 * psi), 0.05 * alpha_h)
    share = let("span_share", (1 - abs(alpha_h)) / TRANSITION_SHARE)
    return select((share <= 0, by_ends), (share >= 1, by_span), otherwise=share * by_span + (1 - share) * by_ends)


def span_moment_factor(bay: MomentDiagram, M_span: Term, *, sway: Bools) -> Term:
    """Cm of a `bay`, scaled to the greatest moment in the whole span, which is the one that it multiplies."""
    own = moment_factor(bay)
    C_m = where(bay.M_peak < M_span, let("C_m_bay", own, "table B.3") * bay.M_peak / M_span.guarded(), own)
    uniform = found("C_m", 1.0, "from the absence of a moment diagram")
    return select((M_span <= ROUND_OFF_NM, uniform), (sway, maximum(SWAY_MOMENT_FACTOR, C_m)), otherwise=C_m)


def with_shift_moment(axis: str, C_m: Term, *, M: Term, M_Ed: Term) -> Term:
    """Cm of MEd = M + ΔM, from that of M. The ΔM of class 4 is uniform along the member, so it is not reduced."""
    return where(M_Ed - M > ROUND_OFF_NM, 1 - (1 - let(f"C_m{axis}_M", C_m, "table B.3")) * M / M_Ed.guarded(), C_m)


def k_plastic(C_m: Term, lambda_bar: Term, n: Term) -> Term:
    """kyy of classes 1 and 2, and kzz of a hollow section; table B.1."""
    return C_m * (1 + (minimum(1, lambda_bar) - 0.2) * minimum(1, n))


def k_zz_plastic_open(C_mz: Term, lambda_z: Term, n_z: Term) -> Term:
    """kzz of an I section of class 1 or 2, table B.1."""
    return C_mz * (1 + (2 * minimum(1, lambda_z) - 0.6) * minimum(1, n_z))


def k_elastic(C_m: Term, lambda_bar: Term, n: Term) -> Term:
    """kyy and kzz of classes 3 and 4, table B.1."""
    return C_m * (1 + 0.6 * minimum(1, lambda_bar) * minimum(1, n))


def k_zy_twisting_plastic(C_mLT: Term, lambda_z: Term, n_z: Term) -> Term:
    """Classes 1 and 2, table B.2."""
    k_zy = 1 - 0.1 * minimum(1, lambda_z) * minimum(1, n_z) / (C_mLT - 0.25)
    return where(lambda_z < 0.4, minimum(0.6 + lambda_z, k_zy), k_zy)


def k_zy_twisting_elastic(C_mLT: Term, lambda_z: Term, n_z: Term) -> Term:
    """Classes 3 and 4, table B.2."""
    return 1 - 0.05 * minimum(1, lambda_z) * minimum(1, n_z) / (C_mLT - 0.25)


def interaction_factors(member: BeamColumn) -> InteractionFactors:
    """Table B.1 for closed sections, and table B.2 for open ones, which can twist."""
    y, z, plastic, table = member.y, member.z, member.axial.section_class <= 2, "table B.1"
    about_y, about_z = (y.C_m, y.lambda_bar, y.n), (z.C_m, z.lambda_bar, z.n)
    lateral = member.C_mLT, z.lambda_bar, z.n
    k_yy = let("k_yy", where(plastic, k_plastic(*about_y), k_elastic(*about_y)), table)
    k_zz_plastic = where(member.can_twist, k_zz_plastic_open(*about_z), k_plastic(*about_z))
    k_zz = let("k_zz", where(plastic, k_zz_plastic, k_elastic(*about_z)), table)
    k_yz = let("k_yz", where(plastic, 0.6 * k_zz, k_zz), table)
    twisting = where(plastic, k_zy_twisting_plastic(*lateral), k_zy_twisting_elastic(*lateral))
    closed = where(plastic, 0.6, 0.8) * k_yy
    k_zy = where(member.can_twist, let("k_zy", twisting, "table B.2"), let("k_zy", closed, table))
    return InteractionFactors(k_yy=k_yy, k_yz=k_yz, k_zy=k_zy, k_zz=k_zz)
