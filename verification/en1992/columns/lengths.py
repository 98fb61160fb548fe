"""Effective lengths from the frame, 5.8.3.2."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Bar
from verification.checks import Solved
from verification.en1992.columns.model import EffectiveLength
from verification.en1992.effects import design_axes
from verification.en1992.neighbours import Neighbours, bending_stiffness

LEAST_FLEXIBILITY = 0.1
"""No restraint is rigid, 5.8.3.2(3)."""
_PINNED = 1e6
"""The flexibility k of a hinge."""
_STIFF_FRAME = 10.0
"""From this αcr up, no column leans on another enough to lengthen it beyond (5.16)."""
_MOST_SPLICES = 50
_TOLERANCE = 1.001


def braced_factor(k_1: float, k_2: float) -> float:
    """l0/l by (5.15)."""
    return 0.5 * math.sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))


def unbraced_factor(k_1: float, k_2: float) -> float:
    """l0/l by (5.16)."""
    return max(math.sqrt(1 + 10 * k_1 * k_2 / max(k_1 + k_2, 1e-9)), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2)))


class SwayModes:
    """The buckling of the frame in the combination that is nearest to it, worked out when first asked for."""

    def __init__(self, solved: Solved, bars: Sequence[int]) -> None:
        actions = solved.actions
        self._response, self._bars = solved.response, bars
        intact = [c for c in actions.indices("ULS", "accidental").tolist() if not actions.combinations[c].removed]
        factors = np.nan_to_num(self._response.alpha_cr[intact], nan=math.inf, posinf=math.inf).tolist()
        uplifts = [(actions.combinations[c].factors @ self._response.applied)[2] for c in intact]
        worst = min(zip(factors, uplifts, intact, strict=True), default=(math.inf, 0.0, None))
        self.alpha_cr: float = worst[0]
        self._combination: int | None = worst[2]

    @cached_property
    def _forces(self) -> dict[int, Floats]:
        if self._combination is None:
            return {}
        forces = self._response.sway_critical_forces(np.array(self._bars, dtype=np.intp), self._combination)
        return dict(zip(self._bars, forces, strict=True))

    def critical_forces(self, bar: int, compression: float) -> Floats:
        """Ncr about the bar's own y and z, where `compression` is its largest in any combination."""
        forces = self._forces.get(bar, np.full(2, math.inf))
        # No combination buckles below the least αcr, however little this bar carries in the one that was analysed.
        return np.maximum(forces, self.alpha_cr * compression) if math.isfinite(self.alpha_cr) else forces


@dataclass(frozen=True)
class ColumnSegment:
    """A length of a bar with no hold in it, and its effective lengths about y and z."""

    start: float
    end: float
    lengths: tuple[EffectiveLength, EffectiveLength]


@dataclass(frozen=True)
class _End:
    """The next hold, `beyond` the segment's end. A column that `goes_on` shares the restraint there, 5.8.3.2(4)."""

    beyond: float
    held: bool
    restraint: float
    goes_on: bool


def column_segments(
    index: int, compression: float, factor: float | None, neighbours: Neighbours, modes: SwayModes
) -> Iterator[ColumnSegment]:
    """Cut the bar at its holds. `compression` is its largest, and `factor` the user's l0 over the bar's length."""
    bar = neighbours.frame.bars[index]
    _, y, z = design_axes(bar)
    inner = [
        k
        for k, attachment in enumerate(bar.attachments[1:-1], 1)
        if any(neighbours.holds(bar, attachment.node, direction) for direction in (y, z))
    ]
    critical = np.full(2, math.inf) if factor else modes.critical_forces(index, compression)
    for first, last in pairwise([0, *inner, len(bar.attachments) - 1]):
        start, end = bar.attachments[first].at, bar.attachments[last].at
        if end <= start:
            continue
        lengths = []
        for about, direction in ((y, z), (z, y)):
            ends = tuple(_next_hold(neighbours, bar, k, way, about, direction) for k, way in ((first, -1), (last, 1)))
            N_cr = float(critical[np.argmax(np.abs(bar.line.axes[1:] @ about))])
            stated = factor and factor * bar.line.length
            lengths.append(_length(end - start, ends, bending_stiffness(bar, about), N_cr, modes.alpha_cr, stated))
        yield ColumnSegment(start, end, (lengths[0], lengths[1]))


def _next_hold(neighbours: Neighbours, bar: Bar, k: int, way: int, about: Floats, direction: Floats) -> _End:
    """Walk from attachment `k` along the column, and over its splices, to a hold or a free end."""
    beyond, splices = 0.0, 0
    while True:
        attachment = bar.attachments[k]
        inside = 0 <= k + way < len(bar.attachments)
        following = None if inside else neighbours.continuation(bar, attachment.node)
        held = neighbours.holds(bar, attachment.node, direction)
        if held or not (inside or following) or splices > _MOST_SPLICES:
            return _End(beyond, held, neighbours.restraint(bar, attachment, about), inside or following is not None)
        if following:
            bar, joint = following
            k, splices = bar.attachments.index(joint), splices + 1
            way = 1 if joint.at < bar.line.length / 2 else -1
        beyond += abs(bar.attachments[k + way].at - bar.attachments[k].at)
        k += way


def _length(
    segment: float, ends: Sequence[_End], EI: float, N_cr: float, alpha_cr: float, stated: float | None
) -> EffectiveLength:
    """A column sways if an end is free, or if a sway mode of the frame makes it longer than it is."""
    span = segment + sum(end.beyond for end in ends)
    whole, free = span <= segment * _TOLERANCE, not all(end.held for end in ends)
    if stated:
        return EffectiveLength(stated, free or stated > span * _TOLERANCE, whole)
    exact = [min((1 + end.goes_on) * EI / span / end.restraint, _PINNED) if end.restraint else _PINNED for end in ends]
    k = [max(flexibility, LEAST_FLEXIBILITY) for flexibility in exact]
    braced, unbraced = span * braced_factor(*k), span * unbraced_factor(*k)
    by_mode = math.pi * math.sqrt(EI / N_cr) if N_cr > 0 else 0.0
    if min(k) >= _PINNED and not (free and by_mode > span):
        return EffectiveLength(braced, False, whole, "(5.15)")
    if by_mode > span:
        by_mode *= unbraced_factor(*k) / unbraced_factor(*exact)
        if alpha_cr >= _STIFF_FRAME and by_mode > unbraced:
            return EffectiveLength(unbraced, True, whole, "(5.16)")
        return EffectiveLength(by_mode, True, whole, "sway mode, (5.17)")
    if free and not by_mode:
        return EffectiveLength(unbraced, True, whole, "(5.16)")
    return (
        EffectiveLength(braced, False, whole, "(5.15)")
        if braced >= by_mode
        else EffectiveLength(by_mode, False, whole, "(5.17)")
    )
