"""A column's effective creep ratio, 5.8.4."""

import numpy as np

from analysis.model.section import Section
from verification.en1992.columns.lengths import ColumnSegment
from verification.en1992.columns.model import ColumnLoading
from verification.en1992.equations import second_order as eq
from verification.en1992.equations.materials import final_creep
from verification.en1992.situations import Situation
from verification.en1992.stresses import AXIS
from verification.sheets import Term, given, givens, let, maximum, where

_ALL_PERMANENT_SHARE = 1 / given("gamma_G", 1.35)
"""M0Eqp/M0Ed where it cannot be worked out: as if all the load were permanent."""


def creep_ratio(
    situation: Situation, segment: ColumnSegment, section: Section, loading: ColumnLoading, e_i: Term
) -> Term:
    """φef, from the largest moments about each axis with their imperfections."""
    settings, linear, stated = situation.settings, situation.linear, situation.member.stated.creep_ratio
    if stated is not None:
        return given("phi_ef", stated)
    A_c, u = givens(A_c_mm2=section.A, u_mm=section.outline.length)
    RH, t_0_T = givens(RH=100 * settings.humidity, t_0_T_days=settings.loading_age_days)
    phi_0 = final_creep(situation.strengths.f_cm, A_c, u, RH, t_0_T, settings.cement)
    if linear is None or linear.quasi_permanent is None:
        return eq.phi_ef(phi_0, let("long_term_share", _ALL_PERMANENT_SHARE))
    loads = linear.quasi_permanent.between(segment.start, segment.end).loads
    M_Eqp, N_Eqp = givens(M_Eqp_kNm=np.abs(loads[1:]).max(axis=(1, 2))[AXIS, None], N_Eqp_kN=max(loads[0].max(), 0.0))
    M_max, N = givens(M_max_kNm=loading.peak.reshape(2, 2, -1).max(axis=1)[AXIS], N_kN=np.maximum(loading.N, 0))
    share = eq.long_term_share(M_Eqp, N_Eqp, M_max, N, e_i)
    return eq.phi_ef(phi_0, let("long_term_share", where(linear.factored, maximum(share, _ALL_PERMANENT_SHARE), share)))
