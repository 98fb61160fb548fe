"""The general method (5.8.6): a nonlinear analysis of the pin-ended column of length l0.

Deflections are integrated from the curvatures that the moments cause, and fed back until they settle. The load is then
raised until they no longer do. If the section is at its largest moment by then, the material has failed; if not, the
column has lost its stability.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.checks import Step
from verification.en1992.columns.curvature import RowTable, moment_curvature
from verification.en1992.columns.first_order import IMPERFECTION_STEPS, first_order
from verification.en1992.columns.model import Column, DesignMoments, LimitLoad
from verification.en1992.layout import RebarLayout
from verification.en1992.terms import TINY

INTERVALS = 20
_CREEP_STEP = 0.25
"""φef is rounded up to a multiple of this, so that combinations share their curves."""
_MOST_ITERATIONS = 150
_SETTLED = 2e-4
_FACTORS = (1e-2, 1e2)
_TRIALS = 18
"""Load factors tried at once."""
_FACTOR_PRECISION = 1.002
_EXHAUSTED = 0.98
"""The share of its largest moment at which a section counts as failed."""

_STEPS = (*IMPERFECTION_STEPS, Step("M_span_kNm", "{M_0_kNm} + {N_kN} · {e_2_mm}", "5.8.6(6)"))


@dataclass(frozen=True, eq=False)
class _Struts:
    """The cases in compression, each with its first-order moments `M_0` at the nodes."""

    column: Column
    layout: RebarLayout
    direction: Ints
    combination: Ints
    creep_steps: Ints
    M_0: Floats

    def stand(self, cases: Ints, factors: Floats) -> tuple[Bools, Floats, Floats]:
        """Whether each case is in equilibrium under its multiple of its load, its moments, and their limit."""
        N = factors * self.column.compression[self.combination[cases]]
        moments, curvatures = self._curves(cases, N)
        table = RowTable.of(moments)
        M_0 = factors[:, None] * self.M_0[cases]
        lever = N[:, None] * self.column.l_0[self.direction[cases]] ** 2
        M, failed = M_0, np.zeros(len(cases), bool)
        for _ in range(_MOST_ITERATIONS):
            M, before = M_0 + lever * (table.read(M, curvatures) @ _deflections(M_0.shape[1])), M
            failed |= ((table.high <= M) | (table.low >= M)).any(axis=1)
            settled = np.abs(M - before).max(axis=1) <= _SETTLED * np.abs(M).max(axis=1)
            if (settled | failed).all():
                break
        return settled & ~failed, M, table.high[:, 0]

    def _curves(self, cases: Ints, N: Floats) -> tuple[Floats, Floats]:
        keys = 4 * self.creep_steps[cases] + self.direction[cases]
        column, order = self.column, np.argsort(np.argsort(keys, kind="stable"))
        groups = [
            moment_curvature(
                column.section, self.layout, column.strengths, key // 4 * _CREEP_STEP, key % 4, N[keys == key]
            )
            for key in np.unique(keys).tolist()
        ]
        return np.vstack([group[0] for group in groups])[order], np.vstack([group[1] for group in groups])[order]


@cache
def _deflections(nodes: int) -> Floats:
    """Turns curvatures that are linear between the nodes into the deflections of a pin-ended bar of unit length."""
    x = np.linspace(0, 1, nodes)
    influence = np.minimum.outer(x, x) * (1 - np.maximum.outer(x, x))
    lumping = (4 * np.eye(nodes) + np.eye(nodes, k=1) + np.eye(nodes, k=-1)) / (6 * (nodes - 1))
    return np.asarray(lumping @ influence)


def _diagram(column: Column, intervals: int) -> Floats:
    """First-order moments along the column, (direction, combination, node). A sway column is its own mirror image."""
    x = np.linspace(0, 1, intervals + 1)
    loading, M_i = column.loading, first_order(column).M_i[..., None]
    high, low, peak, bulge = (values[..., None] for values in (loading.high, loading.low, loading.peak, loading.bulge))
    bow, triangle = M_i * np.sin(np.pi * x), 1 - np.abs(2 * x - 1)
    braced = np.minimum(high + (low - high) * x + bulge * 4 * x * (1 - x), peak) + bow
    tip = np.where(column.straight[..., None], np.clip(low, np.minimum(peak, 0), peak), peak)
    sway = tip + (peak - tip + M_i) * triangle
    return np.where(column.whole[..., None], np.where(column.sway[..., None], sway, braced), peak + bow)


def _limit(struts: _Struts, case: int, high: float) -> tuple[float, Floats, float]:
    """The largest factor below `high` at which one case stands, with its moments then and the section's largest."""
    low, cases = _FACTORS[0], np.full(_TRIALS, case)
    while True:
        factors = np.geomspace(low, high, _TRIALS + 1)
        standing, M, limit = struts.stand(cases, factors[:-1])
        last = max(int(np.logical_and.accumulate(standing).sum()) - 1, 0)
        low, high = float(factors[last]), float(factors[last + 1])
        if high <= low * _FACTOR_PRECISION:
            return low, M[last], float(limit[last])


def _collapse(struts: _Struts, likelihood: Floats) -> tuple[LimitLoad, Floats]:
    """Find the limit of the likeliest case, then of any that cannot stand that much. Also the moments at collapse."""
    cases, factor = np.argsort(-likelihood, kind="stable"), _FACTORS[1]
    while len(cases):
        worst, cases = int(cases[0]), cases[1:]
        factor, M, limit = _limit(struts, worst, factor)
        if factor <= _FACTORS[0] or not len(cases):
            break
        cases = cases[~struts.stand(cases, np.full(len(cases), factor))[0]]
    cause = "material" if M.max() >= _EXHAUSTED * limit else "stability"
    return LimitLoad(factor, (int(struts.direction[worst]), int(struts.combination[worst])), cause), M


def general(column: Column, layout: RebarLayout, intervals: int = INTERVALS) -> DesignMoments:
    """A case with no equilibrium has no moment of its own; the first to collapse is given its last, scaled up."""
    first = first_order(column)
    diagram = _diagram(column, intervals)
    total, collapse = diagram.copy(), None
    direction, combination = np.nonzero((column.compression > 0) & (first.M_02 > 0))
    if len(direction):
        creep = np.broadcast_to(column.creep, first.M_02.shape)[direction, combination]
        creep_steps = np.ceil(np.round(creep / _CREEP_STEP, 6)).astype(np.intp)
        struts = _Struts(column, layout, direction, combination, creep_steps, diagram[direction, combination])
        standing, M, limit = struts.stand(np.arange(len(direction)), np.ones(len(direction)))
        total[direction[standing], combination[standing]] = M[standing]
        collapse, last = _collapse(struts, M.max(axis=1) / np.maximum(limit, TINY))
        if collapse.factor < 1:
            total[collapse.case] = last / collapse.factor
    node = total.argmax(axis=2)[..., None]
    M_0, span = (np.take_along_axis(values, node, axis=2)[..., 0] for values in (diagram, total))
    e_2 = np.divide(span - M_0, column.compression, out=np.zeros_like(span), where=column.compression > 0)
    terms = first.terms | {"M_0_kNm": M_0, "e_2_mm": e_2, "M_0Ed_kNm": diagram.max(axis=2)}
    return DesignMoments(
        first.M_02, diagram.max(axis=2), span, first.M_ei, first.M_least, terms, lambda _: _STEPS, collapse
    )
