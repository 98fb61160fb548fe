"""Effective lengths from the frame, 5.8.3.2."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Solved
from verification.en1992.columns.model import EffectiveLength
from verification.en1992.effects import design_axes
from verification.en1992.equations import second_order as eq
from verification.restraints import FrameRestraints
from verification.sheets import Term, found, given, givens, let, maximum

LEAST_FLEXIBILITY = 0.1
"""No restraint is rigid, 5.8.3.2(3)."""
_PINNED = 1e6
"""Stands for the infinite flexibility k of a hinge."""
_STIFF_FRAME_ALPHA_CR = 10.0
"""From this αcr up, no column leans on another enough to lengthen it beyond (5.16). The 10 % of 5.8.2(6)."""
_SAME_LENGTH_RATIO = 1.001
"""Round-off between two lengths."""


class SwayModes:
    """The sway modes of the intact frame in every combination, worked out when first asked for."""

    def __init__(self, solved: Solved, bars: Sequence[int]) -> None:
        actions, strength = solved.actions, solved.actions.indices("ULS", "accidental")
        self._response, self._row = solved.response, {bar: row for row, bar in enumerate(bars)}
        self._intact = strength[[not actions.combinations[index].removed for index in strength]]
        self.alpha_cr = float(np.fmin.reduce(self._response.alpha_cr[self._intact], initial=math.inf))

    @cached_property
    def _factors(self) -> Floats:
        """(bar, about y and z): the least in any pattern of compression. No sway mode is lower than the least αcr."""
        if not len(self._intact):
            return np.full((len(self._row), 2), math.inf)
        stations = np.diff(self._response.first)
        members = np.repeat([self._row.get(bar, -1) for bar in range(len(stations))], stations)
        modes = self._response.lowest_modes(members, self._intact).sway
        heaviest = np.zeros((len(modes.scale), modes.factor.shape[2]))
        np.maximum.at(heaviest, (np.arange(len(heaviest))[:, None], modes.pattern), modes.scale)
        factors = (modes.factor / np.maximum(heaviest, 1)[modes.part, None]).min(axis=2)
        return np.asarray(np.maximum(factors, self.alpha_cr if math.isfinite(self.alpha_cr) else 0))

    def critical_forces(self, bar: int, compression: float) -> Floats:
        """Ncr about the bar's own y and z, where `compression` is its largest in any combination."""
        return np.asarray(self._factors[self._row[bar]] * compression if compression > 0 else np.full(2, math.inf))


@dataclass(frozen=True)
class ColumnSegment:
    """A length of a bar with no restraint in it, and its effective lengths about y and z."""

    start: float
    end: float
    lengths: tuple[EffectiveLength, EffectiveLength]


@dataclass(frozen=True)
class _End:
    """The next restraint, `beyond` the segment's end. A column that `goes_on` shares its stiffness, 5.8.3.2(4)."""

    beyond: float
    restrained: bool
    stiffness: float
    goes_on: bool


def column_segments(
    index: int, compression: float, factor: float | None, restraints: FrameRestraints, modes: SwayModes
) -> Iterator[ColumnSegment]:
    """Cut the bar at its restraints. `compression` is its largest, and `factor` the user's l0 over its length."""
    bar, attached = restraints.solved.frame.bars[index], restraints.attached
    _, y, z = design_axes(bar)
    own = range(attached.first[index], attached.first[index + 1])
    critical = np.full(2, math.inf) if factor else modes.critical_forces(index, compression)
    for first, last in pairwise([own[0], *(row for row in own[1:-1] if restraints.restrained[row].any()), own[-1]]):
        start, end = attached.at[[first, last]].tolist()
        if end <= start:
            continue
        lengths = []
        for about, direction in ((y, z), (z, y)):
            ends = _next_restraint(restraints, first, -1, direction), _next_restraint(restraints, last, 1, direction)
            axis, section = attached.nearest_axis(first, about), bar.line.section
            EI = bar.stiffness_factor * bar.material.E * (section.Iy, section.Iz)[axis]
            stated = given("beta", factor) * given("L_m", bar.line.length) if factor else None
            lengths.append(_length(end - start, ends, EI, float(critical[axis]), modes.alpha_cr, stated))
        yield ColumnSegment(start, end, (lengths[0], lengths[1]))


def _next_restraint(restraints: FrameRestraints, row: int, way: int, direction: Floats) -> _End:
    """Walk from an attachment along the column, and over its splices, to a restraint in `direction` or a free end."""
    attached, beyond, passed = restraints.attached, 0.0, set()
    while True:
        axis, at_end = attached.nearest_axis(row, direction), attached.inward[row] == -way
        restrained, goes_on = bool(restraints.restrained[row, axis]), bool(not at_end or restraints.onward[row] >= 0)
        if restrained or not goes_on or row in passed:
            return _End(beyond, restrained, float(restraints.rotational_stiffness[row, 1 - axis]), goes_on)
        passed.add(row)
        if at_end:
            row = int(restraints.onward[row])
            way = int(attached.inward[row])
        beyond += abs(float(attached.at[row + way] - attached.at[row]))
        row += way


def _flexibility(number: int, end: _End, EI: Term, span: Term) -> Term:
    """k = (θ/M)(EI/l), where M/θ is the stiffness S of the end's restraint. A column beyond doubles EI/l."""
    if (1 + end.goes_on) * float(EI / span) >= _PINNED * end.stiffness:
        return found("k_hinge", _PINNED, "by Kantava's choice, for the infinite flexibility of a hinge")
    S = found(f"S_end_{number}_kNm_rad", end.stiffness, "from the members and supports that restrain that end, as M/θ")
    return (2 * EI if end.goes_on else EI) / span / S


def _length(
    segment: float, ends: Sequence[_End], EI: float, N_cr: float, alpha_cr: float, stated: Term | None
) -> EffectiveLength:
    """A column sways if an end is free, or if a sway mode of the frame makes it longer than it is."""
    span = segment + sum(end.beyond for end in ends)
    whole, free = span <= segment * _SAME_LENGTH_RATIO, not all(end.restrained for end in ends)

    def length(l_0: Term, clause: str, *, sway: bool) -> EffectiveLength:
        return EffectiveLength(let("l_0_m", l_0, clause), sway, whole, clause)

    if stated is not None:
        return length(stated, "project", sway=free or float(stated) > span * _SAME_LENGTH_RATIO)
    flexibilities = [_flexibility(i, end, *givens(EI_frame_kNm2=EI, l_m=span)) for i, end in enumerate(ends, 1)]
    exact = [float(own) for own in flexibilities]
    k = [let(f"k_end_{i}", maximum(own, LEAST_FLEXIBILITY), "5.8.3.2(3)") for i, own in enumerate(flexibilities, 1)]
    braced, unbraced = (given("l_m", span) * factor(*k) for factor in (eq.braced_factor, eq.unbraced_factor))
    by_mode = eq.buckling_length(*givens(EI_frame_kNm2=EI, N_cr_kN=N_cr if N_cr > 0 else math.inf))
    if min(exact) >= _PINNED and not (free and by_mode > span):
        return length(braced, "(5.15)", sway=False)
    if by_mode > span:
        ratio = eq.unbraced_factor(*k) / eq.unbraced_factor(*givens(k_1=exact[0], k_2=exact[1]))
        method = "from (5.16) with {} and {}, over (5.16) with the frame's stiffer restraints"
        by_mode *= found("flexibility_factor", ratio.value, method, "5.8.3.2(3)", *k)
        if alpha_cr < _STIFF_FRAME_ALPHA_CR or by_mode <= unbraced:
            return length(by_mode, "sway mode, (5.17)", sway=True)
        return length(unbraced, "(5.16)", sway=True)
    if free and by_mode <= 0:
        return length(unbraced, "(5.16)", sway=True)
    return length(braced, "(5.15)", sway=False) if braced >= by_mode else length(by_mode, "(5.17)", sway=False)
