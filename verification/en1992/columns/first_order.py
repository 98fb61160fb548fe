"""First-order moments with the imperfection (5.2, 5.8.8.2), and the least eccentricity (6.1(4))."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.checks import Step
from verification.en1992.columns.model import Case, Column, at
from verification.en1992.terms import TINY

LEAST_ECCENTRICITY = 0.02


def imperfection_eccentricity(l_0: Floats, theta_0: float) -> Floats:
    """ei of (5.2) with αh = 1, which is l0/400 for θ0 = 1/200."""
    return theta_0 * l_0 / 2


def equivalent_moment(M_01: Floats, M_02: Floats) -> Floats:
    """M0e, (5.32)."""
    return np.maximum(0.6 * M_02 + 0.4 * M_01, 0.4 * M_02)


@lru_cache(maxsize=1)
def plain_moment(column: Column) -> Floats:
    """The first-order moment in the span with no imperfection: M0e of a braced column, and otherwise the largest."""
    loading = column.loading
    M_0e = np.maximum(equivalent_moment(loading.low, loading.peak), 0) + loading.bulge
    return np.where(column.whole & ~column.sway, np.minimum(M_0e, loading.peak), loading.peak)


@dataclass(frozen=True, eq=False)
class FirstOrder:
    """`M_i` is the larger of N·ei and the moment of the frame's own lean, so that the imperfection counts once.

    `M_0Ed` is what second-order effects add to: M0e where it is `equivalent`, and otherwise the largest moment `M_02`.
    """

    M_ei: Floats
    M_i: Floats
    M_01: Floats
    M_02: Floats
    M_0Ed: Floats
    M_least: Floats
    equivalent: Bools
    terms: dict[str, Floats | float]

    def steps(self, case: Case) -> tuple[Step, ...]:
        """The lines up to M0Ed."""
        equivalent = "max(0.6 · {M_02_kNm} + 0.4 · {M_01_kNm}, 0.4 · {M_02_kNm}, {M_i_kNm}) + {M_bulge_kNm}"
        return (
            *IMPERFECTION_STEPS,
            Step("M_0Ed_kNm", f"min({equivalent}, {{M_02_kNm}})", "(5.32)")
            if at(self.equivalent, case)
            else Step("M_0Ed_kNm", "{M_02_kNm}", "5.8.8.2(1)"),
        )


IMPERFECTION_STEPS = (
    Step("e_i_mm", "{theta_0} · {l_0_m} / 2", "(5.2)"),
    Step("M_i_kNm", "max({N_kN} · {e_i_mm}, {M_tilt_kNm})", "5.2(7)"),
    Step("M_02_kNm", "max({M_analysis_kNm} + {M_i_kNm}, 0)", "5.8.8.2(1)"),
    Step("M_least_kNm", "{N_kN} · max({h_mm} / 30, 20 mm)", "6.1(4)"),
)


@lru_cache(maxsize=1)
def first_order(column: Column) -> FirstOrder:
    """These do not depend on the bars, so a search for the required area works them out once."""
    loading = column.loading
    e_i = imperfection_eccentricity(column.l_0, column.theta_0)
    M_ei = column.compression * e_i
    M_i = np.maximum(M_ei, loading.tilt)
    M_02 = np.maximum(loading.peak + M_i, 0)
    # The imperfection enlarges both end moments of a braced column. It changes sides gradually, so that rounding in a
    # moment of zero decides nothing. A sway column leans, which adds nothing at its point of contraflexure.
    side = np.clip(1 + 2 * loading.low / np.maximum(M_i, TINY), -1, 1)
    M_01 = np.where(column.sway, np.maximum(loading.low, 0), loading.low + side * M_i)
    equivalent = column.whole & ~column.sway & (not column.settings.larger_end_moment)
    M_0e = np.minimum(np.maximum(equivalent_moment(M_01, M_02), M_i) + loading.bulge, M_02)
    M_0Ed = np.where(equivalent, M_0e, M_02)
    M_least = column.compression * np.maximum(column.depth / 30, LEAST_ECCENTRICITY)
    terms: dict[str, Floats | float] = {
        "theta_0": column.theta_0,
        "e_i_mm": e_i,
        "M_i_kNm": M_i,
        "M_01_kNm": M_01,
        "M_02_kNm": M_02,
        "M_0Ed_kNm": M_0Ed,
        "phi_ef": column.creep,
    }
    return FirstOrder(M_ei, M_i, M_01, M_02, M_0Ed, M_least, equivalent, terms)
