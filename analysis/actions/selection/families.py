"""Families of combinations, and the one of each that is the worst for a linear effect."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Family:
    """The combinations of one expression with one leading action, as factors on the cases.

    The `fixed` ones always apply. Each of the `variable` ones applies or not, within what the cases' groups allow.
    `leads` marks the cases of the leading action.
    """

    fixed: Floats
    variable: Floats
    leads: Bools


@dataclass(frozen=True, eq=False)
class Families:
    """All the combinations of a limit state. Of each set of `alternatives`, at most one case acts.

    Effects are arrays (case, effect). The worst combination for one takes from each set the case that adds most, or
    none if none adds, so it is found without listing the combinations.
    """

    each: Sequence[Family]
    alternatives: Sequence[Ints]

    def greatest(self, effects: Floats) -> Floats:
        """The greatest value that each effect takes in any combination."""
        peaks = [[effects[cases].max(axis=0, initial=0) for cases in alike] for alike in self._factored_alike]
        greatest = np.full(effects.shape[1], -np.inf, effects.dtype)
        for family in self.each:
            total = family.fixed.astype(effects.dtype) @ effects
            for alike, own in zip(self._factored_alike, peaks, strict=True):
                gains = [float(family.variable[cases[0]]) * peak for cases, peak in zip(alike, own, strict=True)]
                total += gains[0] if len(gains) == 1 else np.max(gains, axis=0)
            np.maximum(greatest, total, out=greatest)
        return greatest

    def worst(self, effects: Floats, negligible: float = 0.0) -> Floats:
        """The factors (effect, case) that give those values. A case that adds no more than `negligible` is left out."""
        rows = np.array(list(self._worst_of_each(effects, negligible)))
        totals = np.einsum("fec,ce->fe", rows, effects)
        first = (totals >= totals.max(axis=0) - negligible).argmax(axis=0)
        return np.asarray(rows[first, np.arange(effects.shape[1])])

    def _worst_of_each(self, effects: Floats, negligible: float) -> Iterator[Floats]:
        every = np.arange(effects.shape[1])
        for family in self.each:
            rows = np.tile(family.fixed, (len(every), 1))
            for cases in self.alternatives:
                gains = family.variable[cases, None] * effects[cases]
                chosen = cases[(gains >= gains.max(axis=0) - negligible).argmax(axis=0)]
                rows[every, chosen] = family.variable[chosen] * (gains.max(axis=0) > negligible)
            yield rows

    @cached_property
    def _factored_alike(self) -> list[list[Ints]]:
        """Each set of alternatives, parted into the cases that have the same factor in every family."""
        kind = np.unique([family.variable for family in self.each], axis=1, return_inverse=True)[1].ravel()
        return [[cases[kind[cases] == k] for k in np.unique(kind[cases])] for cases in self.alternatives]
