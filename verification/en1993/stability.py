"""The search for the combinations that govern the buckling checks of each span."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.model.arrays import Floats, Ints
from verification.en1993 import member_checks
from verification.en1993.annex import Method
from verification.en1993.critical_forces import model_of
from verification.en1993.demands import Demands
from verification.en1993.load_heights import LoadHeights
from verification.en1993.segment import BucklingSegment
from verification.en1993.sheets import Sheet, Values
from verification.en1993.steel_frame import BarCheck
from verification.en1993.thin_walled import LateralEigenproblem

TOLERANCE = 1.001
"""A combination is passed over once it provably cannot exceed the best one by more than this factor."""
MATRIX_ENTRIES = 2_000_000


def _take(values: Values, spans: Ints, combinations: Ints, shape: tuple[int, ...]) -> Values:
    """Rows of values that are (span, combination), (span, 1) or the same for all."""
    flat = spans * shape[1] + combinations
    return {
        key: value.ravel()[flat] if value.shape == shape else value[spans, 0] if value.ndim == 2 else value
        for key, value in values.items()
    }


class Eigenvalues:
    """μ of lateral-torsional buckling for each span and combination: exact where `solved`, an upper bound elsewhere.

    μ is the greatest eigenvalue of a matrix that is linear in the diagram. So it is at most the μ of any multiple of a
    solved diagram, plus the Frobenius norm of what is left over.
    """

    def __init__(self, demands: Demands, heights: LoadHeights) -> None:
        batch = demands.batch
        lifted = heights.at(batch.stations, batch.steel.factors, batch.forces[:, :, 2].T).T
        self._parts = demands.major, lifted[demands.rows]
        groups: dict[BucklingSegment, list[int]] = defaultdict(list)
        for index in np.flatnonzero(demands.tips).tolist():
            groups[demands.spans[index].segment].append(index)
        self._problems: list[tuple[LateralEigenproblem, int]] = []
        self._group = np.full(len(demands.spans), -1)
        count, stations, combinations = demands.major.shape
        self._features = np.zeros((count, combinations, 2 * stations))
        for segment, spans in groups.items():
            problem, size = model_of(segment).bending, len(segment.x)
            self._group[spans] = len(self._problems)
            self._problems.append((problem, size))
            diagrams = np.concatenate([part[spans, :size] for part in self._parts], axis=1)
            self._features[spans, :, : 2 * size] = diagrams.mT @ problem.metric
        self._squares = np.einsum("sck,sck->sc", self._features, self._features)
        self.mu, self.solved = np.sqrt(self._squares), self._squares == 0

    def solve(self, spans: Ints, combinations: Ints) -> None:
        for group in np.unique(self._group[spans]).tolist():
            problem, size = self._problems[group]
            own = np.flatnonzero(self._group[spans] == group)
            for some in np.array_split(own, 1 + len(own) * problem.twist.shape[1] ** 2 // MATRIX_ENTRIES):
                diagrams = np.hstack([part[spans[some], :size, combinations[some]] for part in self._parts])
                self.mu[spans[some], combinations[some]] = problem.eigenvalues(diagrams)
        self.solved[spans, combinations] = True

    def tighten(self, spans: Ints, combinations: Ints) -> None:
        """Lower the bounds of these spans by one solved combination of each."""
        products = (self._features[spans] @ self._features[spans, combinations][..., None])[..., 0]
        multiple = np.maximum(products, 0) / self._squares[spans, combinations][:, None]
        rest = np.sqrt(np.maximum(self._squares[spans] - multiple * products, 0))
        bound = multiple * self.mu[spans, combinations][:, None] + rest
        self.mu[spans] = np.where(self.solved[spans], self.mu[spans], np.minimum(self.mu[spans], bound))

    def uniform(self) -> Floats:
        """(span, 1): μ under a unit uniform moment of the worse sign."""
        found = [p.eigenvalues(np.outer((1, -1), np.repeat((1.0, 0.0), size))).max() for p, size in self._problems]
        return np.array([*found, 0.0])[self._group, None]


def _ratios(values: Values, mu: Floats, method: Method) -> Floats:
    lateral = member_checks.lateral_values(values, mu)
    return np.stack([lateral["utilisation"], member_checks.beam_column_values(lateral, method)["utilisation"]])


def _governing(values: Values, eigenvalues: Eigenvalues, method: Method) -> Floats:
    """(2, span, combination): the utilisations in lateral buckling and as a beam-column, where they may govern.

    Both rise with μ, so its bound bounds them. Each round solves the most promising open combination of every span.
    """
    ratios = _ratios(values, eigenvalues.mu, method)
    while True:
        best = np.where(eigenvalues.solved, ratios, 0).max(axis=2, keepdims=True)
        promise = np.where(eigenvalues.solved | (ratios <= TOLERANCE * best), 0, ratios / np.maximum(best, 1e-9)).max(
            axis=0
        )
        spans = np.flatnonzero(promise.any(axis=1))
        if not len(spans):
            return np.where(eigenvalues.solved, ratios, 0)
        leaders = promise[spans].argmax(axis=1)
        eigenvalues.solve(spans, leaders)
        eigenvalues.tighten(spans, leaders)
        row, column = np.nonzero(promise)
        ratios[:, row, column] = _ratios(_take(values, row, column, promise.shape), eigenvalues.mu[row, column], method)


def _found(
    demands: Demands,
    ratios: Floats,
    evaluate: Callable[[Ints, Ints], Values],
    sheet_for: Callable[[Mapping[str, Any]], Sheet],
    stations: Ints,
) -> Iterator[BarCheck]:
    """The governing combination of each span, given to every bar of the span."""
    steel, spans = demands.batch.steel, np.flatnonzero(ratios.any(axis=1))
    combinations = np.round(ratios[spans], 9).argmax(axis=1)
    places = np.broadcast_to(stations, ratios.shape)[spans, combinations]
    checks = steel.record(evaluate(spans, combinations), sheet_for, combinations, places)
    for index, (own, check) in zip(spans.tolist(), checks, strict=True):
        for bar in demands.spans[index].bars:
            element = steel.solved.frame.bars[bar].element == steel.solved.frame.bars[own].element
            yield bar, check if element else replace(check, position=0.0)


def stability_checks(demands: Demands, heights: LoadHeights) -> Iterator[BarCheck]:
    """Buckling in compression, lateral-torsional buckling, and the two together."""
    steel, (alone, bending) = demands.batch.steel, demands.values()
    method, shape = steel.settings.interaction or steel.annex.interaction, alone["N_Ed_kN"].shape
    pressed = np.take_along_axis(demands.stations, demands.compression.max(axis=2).argmax(axis=1)[:, None], axis=1)

    def buckling(spans: Ints, combinations: Ints) -> Values:
        return member_checks.buckling_values(_take(alone, spans, combinations, shape))

    yield from _found(demands, member_checks.buckling_ratio(alone), buckling, member_checks.buckling_sheet, pressed)

    eigenvalues, values = Eigenvalues(demands, heights), member_checks.compression_terms(bending)
    if method == "A":
        values["lambda_bar_0"] = np.sqrt(values["M_y_Rk_kNm"] * eigenvalues.uniform())
    if not steel.prune:
        eigenvalues.solve(*np.nonzero(~eigenvalues.solved))
    ratios = _governing(values, eigenvalues, method)

    def lateral(spans: Ints, combinations: Ints) -> Values:
        return member_checks.lateral_values(
            _take(values, spans, combinations, shape), eigenvalues.mu[spans, combinations]
        )

    def combined(spans: Ints, combinations: Ints) -> Values:
        return member_checks.beam_column_values(lateral(spans, combinations), method)

    yield from _found(demands, ratios[0], lateral, member_checks.lateral_sheet, demands.bent_at)
    yield from _found(demands, ratios[1], combined, member_checks.beam_column_sheet, demands.bent_at)
