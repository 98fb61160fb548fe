"""The members that the project file joins or parts."""

from collections.abc import Sequence

import numpy as np

from analysis.derivation.connectivity.contacts import carries, one_at_each_place
from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.settings import ContactRule
from analysis.derivation.tolerances import NEAR_MISS_M, TOUCH_M
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Ints


class StatedContacts:
    """What the [[contact]] tables say of pairs of elements. The last table that names a pair decides."""

    def __init__(self, rules: Sequence[ContactRule]) -> None:
        self.rules = rules

    def deciding(self, first: Ints, second: Ints) -> Ints:
        """The index of the rule for each pair of elements, or -1."""
        found = np.full(len(first), -1, np.intp)
        for index, rule in enumerate(self.rules):
            own, to = (np.isin([first, second], list(chosen)) for chosen in (rule.elements, rule.to))
            found[(own & to[::-1]).any(axis=0)] = index
        return found

    def joins(self, first: Ints, second: Ints) -> Bools:
        return np.array([*(rule.joined for rule in self.rules), False])[self.deciding(first, second)]

    def says(self, first: int, second: int) -> bool | None:
        """Whether two elements are joined, or None if no table names them."""
        for rule in reversed(self.rules):
            if (first in rule.elements and second in rule.to) or (second in rule.elements and first in rule.to):
                return rule.joined
        return None

    def parts(self, first: int, second: int) -> bool:
        return self.says(first, second) is False

    def parted(self, members: MemberAxes, pairs: Pairs) -> Bools:
        """For each pair, whether it must not be joined."""
        deciding = self.deciding(members.element[pairs.a], members.element[pairs.b])
        return np.array([*(not rule.joined for rule in self.rules), False])[deciding]

    def rows(self, members: MemberAxes, pairs: Pairs) -> Ints:
        """The rows to join, in which `b` carries `a`.

        A table may select whole classes. So it joins those that nearly meet, and a free end to the nearest; only if
        that gives nothing does it join the nearest two, wherever they are closest.
        """
        found = [np.zeros(0, np.intp)]
        deciding = self.deciding(members.element[pairs.a], members.element[pairs.b])
        met = np.zeros((len(members), 2), bool)
        touching = (pairs.gap <= TOUCH_M) & (pairs.end >= 0) & ~self.parted(members, pairs)
        met[pairs.a[touching], pairs.end[touching]] = True
        free = (pairs.end >= 0) & ~(met | members.kinked)[pairs.a, pairs.end]
        for index in (index for index, rule in enumerate(self.rules) if rule.joined):
            named = np.flatnonzero((deciding == index) & carries(members, pairs))
            named = named[np.argsort(pairs.gap[named].round(3), kind="stable")]
            far = np.concatenate([named, pairs.mirror[named]])
            far = far[np.argsort(pairs.gap[far].round(3), kind="stable")]
            far = far[free[far]]
            ends = 2 * pairs.a[far] + pairs.end[far]
            _, first, group = np.unique(ends, return_index=True, return_inverse=True)
            nearest = far[pairs.gap[far] <= pairs.gap[far[first]][group] + TOUCH_M]
            wanted = (pairs.gap[named] <= NEAR_MISS_M) | np.isin(named, [nearest, pairs.mirror[nearest]])
            found.append(one_at_each_place(members, pairs, named[wanted] if wanted.any() else named[:1]))
        return np.concatenate(found)
