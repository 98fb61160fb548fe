"""A column's first-order moments, with and without the imperfection (5.2, 5.8.8.2)."""

from dataclasses import dataclass
from functools import lru_cache

from analysis.model.arrays import Bools, Floats
from verification.en1992.columns.model import Column
from verification.en1992.equations import second_order as eq
from verification.sheets import Term, let, maximum, minimum, where


@lru_cache(maxsize=1)
def perfect_moment(column: Column) -> Term:
    """The first-order moment in the span with no imperfection: M0e of a braced column, and otherwise the largest."""
    M_0e = maximum(eq.M_0e(column.M_other_end, column.M_analysis), 0) + column.M_bulge
    return where(column.whole & ~column.sway, minimum(M_0e, column.M_analysis), column.M_analysis)


@dataclass(frozen=True, eq=False)
class FirstOrderMoments:
    """`M_0Ed` is what second-order effects add to: M0e where `equivalent`, and otherwise the largest moment `M_02`."""

    M_ei: Floats
    M_i: Term
    M_01: Term
    M_02: Term
    M_0Ed: Term
    M_least: Term
    equivalent: Bools


@lru_cache(maxsize=1)
def first_order(column: Column) -> FirstOrderMoments:
    """These do not depend on the rebars, so a search for the required area works them out once."""
    e_i = eq.e_i(column.theta_0, column.l_0)
    M_i = eq.M_i(column.N, e_i, column.M_tilt)
    M_01, M_02 = eq.M_01(column.M_other_end, M_i, sway=column.sway), eq.M_02(column.M_analysis, M_i)
    equivalent = column.whole & ~column.sway & (not column.settings.larger_end_moment)
    M_0e = minimum(maximum(eq.M_0e(M_01, M_02), M_i) + column.M_bulge, M_02)
    M_0Ed = let("M_0Ed_kNm", where(equivalent, M_0e, M_02), "5.8.8.2").beside(M_01)
    return FirstOrderMoments((column.N * e_i).array, M_i, M_01, M_02, M_0Ed, eq.M_least(column.N, column.h), equivalent)
