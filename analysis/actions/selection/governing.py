"""Chooses few combinations among which every member, joint and support finds its worst."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from analysis.actions.selection.effects import CaseEffects, EffectsAlong
from analysis.actions.selection.families import Families
from analysis.model.arrays import Floats
from analysis.model.frame import Frame
from analysis.model.loads import LimitState, LoadCase
from analysis.solver import solve_cases
from analysis.solver.sparse import ratio

TOLERANCE = 0.005
"""By this share of its nominal resistance, or of itself if that is more, an effect may fall short of its greatest.
It lets one combination serve the many members for which it is all but the worst. Accuracy against run time."""
ROUND_OFF = 1e-5
"""Of a nominal resistance; the effects are in single precision."""
CANDIDATES = 24
"""Combinations that are compared for each one that is chosen. For run time."""
WIND_SHARE, SECOND_ORDER_SHARE = 0.2, 0.15
"""By judgement: an effect with this much of wind in it, or of a nominal resistance, may grow by this much with sway."""
SWAY_DIRECTIONS = 4
"""A combination without wind is solved with its initial sway in this many directions, and costs so much more."""


class CombinationSelector:
    """Selects by the responses of the `frame` to each of the `cases`, which are found when they are first needed."""

    def __init__(self, frame: Frame, cases: Sequence[LoadCase], tolerance: float = TOLERANCE) -> None:
        self._frame, self._cases, self._tolerance = frame, cases, max(tolerance, 10 * ROUND_OFF)

    def governing(
        self, limit_state: LimitState, families: Families, always: Sequence[Floats], removed: tuple[int, ...] = ()
    ) -> list[Floats]:
        """Rows of factors: those that are `always` solved, the heaviest, and then those that some effect needs."""
        effects = CaseEffects(self._frame, solve_cases(self._frame, self._cases, removed)) if removed else self._whole
        values = [_peaks(each, families, self._tolerance) for each in self._in_members(limit_state, effects)]
        if limit_state not in ("frequent", "quasi-permanent"):
            values += [self._amplified(each, families) for each in values]
            values.append(effects.reactions().astype(np.float32))
        rows = [*always, *self._heaviest(families)]
        return (
            rows + sorted(self._cover(np.hstack(values), families, rows), key=tuple, reverse=True) if values else rows
        )

    @cached_property
    def _whole(self) -> CaseEffects:
        return CaseEffects(self._frame, solve_cases(self._frame, self._cases))

    def _in_members(self, limit_state: LimitState, effects: CaseEffects) -> Iterator[EffectsAlong]:
        """What is checked in this limit state. The creep of concrete goes by its quasi-permanent forces."""
        bars = np.arange(len(self._frame.bars))
        if limit_state in ("ULS", "accidental"):
            yield from effects.forces(bars)
        elif limit_state == "characteristic":
            yield from effects.displacements(bars)
        elif limit_state == "quasi-permanent":
            yield from effects.forces(bars[[bar.material.kind == "concrete" for bar in self._frame.bars]])

    def _amplified(self, values: Floats, families: Families) -> Floats:
        """The large effects of wind again, with a nominal share for each vertical load that magnifies the sway."""
        greatest, windy = families.greatest(values), np.array([case.action == "wind" for case in self._cases])
        chosen = values[windy].max(axis=0, initial=0) > WIND_SHARE * np.maximum(greatest, 1)
        weight = self._weight.clip(0).astype(values.dtype)
        return np.asarray(
            values[:, chosen] + SECOND_ORDER_SHARE * ratio(weight, families.greatest(weight)) * greatest[chosen],
            values.dtype,
        )

    @cached_property
    def _weight(self) -> Floats:
        """(case, 1), of all but wind."""
        return np.array([[-case.resultant[2] * (case.action != "wind")] for case in self._cases]).round()

    def _heaviest(self, families: Families) -> Iterator[Floats]:
        """Without wind, for each set of fixed factors. They bring the initial sway in every direction, and αcr."""
        for fixed in dict.fromkeys(tuple(family.fixed) for family in families.each):
            alike = [family for family in families.each if tuple(family.fixed) == fixed]
            yield Families(alike, families.alternatives).worst(self._weight)[0]

    def _cover(self, values: Floats, families: Families, rows: Sequence[Floats]) -> Iterator[Floats]:
        """Again and again, the worst combination of some effect that satisfies the most of those that are left."""
        greatest = families.greatest(values)
        needed = greatest - self._tolerance * np.maximum(np.abs(greatest), 1)
        left = np.flatnonzero((np.array(rows, np.float32) @ values).max(axis=0) < needed)
        left = left[np.argsort(-greatest[left].round(3), kind="stable")]
        values, needed = values[:, left].T.copy(), needed[left]
        windy = np.array([case.action == "wind" for case in self._cases])
        while len(needed):
            sample = np.unique(np.linspace(0, len(needed) - 1, CANDIDATES).astype(int))
            candidates = families.worst(values[sample].T.astype(float), ROUND_OFF)
            met = candidates.astype(np.float32) @ values.T >= needed
            met[np.arange(len(sample)), sample] = True
            best = (met.sum(axis=1) / np.where(candidates[:, windy].any(axis=1), 1, SWAY_DIRECTIONS)).argmax()
            values, needed = values[~met[best]], needed[~met[best]]
            yield candidates[best]


def _peaks(effects: EffectsAlong, families: Families, least: float) -> Floats:
    """(case, effect): each kind at the station of each zone where it can be greatest, unless that is under `least`."""
    cases, kinds, _ = effects.values.shape
    values = effects.values.reshape(cases, -1)
    greatest = families.greatest(values)
    starts = np.tile(np.diff(effects.zone, prepend=-1) != 0, kinds)
    zone = np.cumsum(starts) - 1
    peak = np.maximum.reduceat(greatest, np.flatnonzero(starts))
    found = np.flatnonzero((greatest == peak[zone]) & (greatest > least))
    return values[:, found[np.diff(zone[found], prepend=-1) != 0]]
