"""The general method (5.8.6): a nonlinear analysis of the pin-ended column of length l0.

Deflections are integrated from the curvatures that the moments cause, and fed back until they settle. The load is then
raised until they no longer do. If the section is at its largest moment by then, the material has failed; if not, the
column has lost its stability.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1992.columns.curvature import RowTable, moment_curvature
from verification.en1992.columns.first_order import first_order
from verification.en1992.columns.model import Column, DesignMoments, LimitLoad
from verification.en1992.equations.second_order import M_span
from verification.en1992.numerics import TINY
from verification.en1992.rebars import RebarLayout
from verification.sheets import found

INTERVALS = 20
"""Along the column. The moment is then within 0.2 % of that with eight times as many."""
_CREEP_STEP = 0.25
"""φef is rounded up to a multiple of this, so that combinations share their curves."""
_MOST_ITERATIONS, _SETTLED_SHARE = 150, 2e-4
"""Numerics: a column is in equilibrium if, within so many rounds, its moments change by less than this share."""
_FACTORS, _TRIALS, _FACTOR_PRECISION = (1e-2, 1e2), 18, 1.002
"""Numerics: the range of load factors, how many are tried at once, and the ratio of the last two."""
_MATERIAL_FAILURE_SHARE = 0.98
"""Of its largest moment, at which a section counts as failed. Kantava's choice; it names the cause and no more."""


@dataclass(frozen=True, eq=False)
class _CompressedCases:
    """The cases in compression, each with its first-order moments `M_0` at the nodes."""

    column: Column
    layout: RebarLayout
    direction: Ints
    combination: Ints
    creep_steps: Ints
    M_0: Floats

    def in_equilibrium(self, cases: Ints, factors: Floats) -> tuple[Bools, Floats, Floats]:
        """Whether each case is in equilibrium under its multiple of its load, its moments, and their limit."""
        N = factors * self.column.N.array[self.combination[cases]]
        moments, curvatures = self._curves(cases, N)
        table = RowTable(moments)
        M_0 = factors[:, None] * self.M_0[cases]
        lever = N[:, None] * self.column.l_0.array[self.direction[cases]] ** 2
        M, failed = M_0, np.zeros(len(cases), bool)
        for _ in range(_MOST_ITERATIONS):
            M, before = M_0 + lever * (table.read(M, curvatures) @ _deflections(M_0.shape[1])), M
            failed |= ((table.high <= M) | (table.low >= M)).any(axis=1)
            settled = np.abs(M - before).max(axis=1) <= _SETTLED_SHARE * np.abs(M).max(axis=1)
            if (settled | failed).all():
                break
        return settled & ~failed, M, table.high[:, 0]

    def _curves(self, cases: Ints, N: Floats) -> tuple[Floats, Floats]:
        keys = 4 * self.creep_steps[cases] + self.direction[cases]
        section, strengths, layout = self.column.section, self.column.strengths, self.layout
        groups = [
            moment_curvature(section, layout, strengths, key // 4 * _CREEP_STEP, key % 4, N[keys == key])
            for key in np.unique(keys).tolist()
        ]
        order = np.argsort(np.argsort(keys, kind="stable"))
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
    loading, M_i = column.loading, first_order(column).M_i.array[..., None]
    high, low, peak, bulge = (values[..., None] for values in (loading.high, loading.low, loading.peak, loading.bulge))
    bow, triangle = M_i * np.sin(np.pi * x), 1 - np.abs(2 * x - 1)
    braced = np.minimum(high + (low - high) * x + bulge * 4 * x * (1 - x), peak) + bow
    tip = np.where(column.linear[..., None], np.clip(low, np.minimum(peak, 0), peak), peak)
    sway = tip + (peak - tip + M_i) * triangle
    whole = np.where(column.sway[..., None], sway, braced)
    return np.asarray(np.where(column.whole[..., None], whole, peak + bow))


def _limit(compressed: _CompressedCases, case: int, high: float) -> tuple[float, Floats, float]:
    """The largest factor below `high` at which one case stands, with its moments then and the section's largest."""
    low, cases = _FACTORS[0], np.full(_TRIALS, case)
    while True:
        factors = np.geomspace(low, high, _TRIALS + 1)
        standing, M, limit = compressed.in_equilibrium(cases, factors[:-1])
        last = max(int(np.logical_and.accumulate(standing).sum()) - 1, 0)
        low, high = float(factors[last]), float(factors[last + 1])
        if high <= low * _FACTOR_PRECISION:
            return low, M[last], float(limit[last])


def _collapse(compressed: _CompressedCases, likelihood: Floats) -> tuple[LimitLoad, Floats]:
    """Find the limit of the likeliest case, then of any that cannot stand that much. Also the moments at collapse."""
    cases, factor = np.argsort(-likelihood, kind="stable"), _FACTORS[1]
    while len(cases):
        worst, cases = int(cases[0]), cases[1:]
        factor, M, limit = _limit(compressed, worst, factor)
        if factor <= _FACTORS[0] or not len(cases):
            break
        cases = cases[~compressed.in_equilibrium(cases, np.full(len(cases), factor))[0]]
    cause = "material" if M.max() >= _MATERIAL_FAILURE_SHARE * limit else "stability"
    return LimitLoad(factor, (int(compressed.direction[worst]), int(compressed.combination[worst])), cause), M


def general(column: Column, layout: RebarLayout, intervals: int = INTERVALS) -> DesignMoments:
    """A case with no equilibrium has no moment of its own; the first to collapse is given its last, scaled up."""
    first = first_order(column)
    diagram = _diagram(column, intervals)
    total, collapse = diagram.copy(), None
    direction, combination = np.nonzero((column.N > 0) & (first.M_02 > 0))
    if len(direction):
        creep = np.broadcast_to(column.phi_ef.array, diagram.shape[:2])[direction, combination]
        steps = np.ceil(np.round(creep / _CREEP_STEP, 6)).astype(np.intp)
        compressed = _CompressedCases(column, layout, direction, combination, steps, diagram[direction, combination])
        standing, M, limit = compressed.in_equilibrium(np.arange(len(direction)), np.ones(len(direction)))
        total[direction[standing], combination[standing]] = M[standing]
        collapse, last = _collapse(compressed, M.max(axis=1) / np.maximum(limit, TINY))
        if collapse.factor < 1:
            total[collapse.case] = last / collapse.factor
    node, N = total.argmax(axis=2)[..., None], column.N.array
    before, after = (np.take_along_axis(moments, node, axis=2)[..., 0] for moments in (diagram, total))
    deflection = np.divide(after - before, N, out=np.zeros_like(after), where=N > 0)
    M_0Ed = found("M_0Ed_kNm", diagram.max(axis=2), "from the peak of the first-order diagram with {}", "", first.M_i)
    M_0 = found("M_0_kNm", before, "from that diagram, where the total moment peaks").beside(first.M_01, M_0Ed)
    e_2 = found("e_2_mm", deflection, "by nonlinear analysis with {} and {}", "5.8.6", column.l_0, column.phi_ef)
    return DesignMoments(first.M_02, M_0Ed, M_span(M_0, column.N, e_2, "5.8.6(6)"), first.M_ei, first.M_least, collapse)
