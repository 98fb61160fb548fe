"""The supports that the project file gives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from analysis.derivation.settings import Freedom, SupportRule
from analysis.frame.geometry import ROUNDING, cos_deg, sin_deg
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Floats
from analysis.model.frame import HELD, Springs

ALONG_AXIS_MAX_DEG = 2.56
"""By judgement: a sliding end is freed along a world axis this close to the member, which allows for a fall."""
BEARING_MIN_SLOPE_DEG = 5.74
"""By judgement: a support whose held directions all slope by less than 1:10 only holds sideways."""


@dataclass(frozen=True, eq=False)
class GivenSupport:
    """A support that the project file puts at one end of a member. `springs` act in `axes`."""

    member: int
    end: int
    springs: Springs
    axes: Floats

    @property
    def bears(self) -> bool:
        """Whether it holds the member up, rather than only sideways."""
        rise = np.abs(self.axes[np.array(self.springs[:3]) > 0, 2])
        return bool((rise > sin_deg(BEARING_MIN_SLOPE_DEG)).any())


def given_supports(
    members: MemberAxes, rules: Sequence[SupportRule], stacked: Callable[[int], bool]
) -> list[GivenSupport]:
    """One for each supported end; the later rule wins.

    A rule for bases passes over the columns that are `stacked` on the frame, if it selects any that are not: whoever
    selects every column means the lowest storey's.
    """
    runs: dict[int, list[int]] = {}
    for member, element in enumerate(members.element.tolist()):
        runs.setdefault(element, []).append(member)
    found: dict[tuple[int, int], GivenSupport] = {}
    for rule in rules:
        supports = [s for e in sorted(rule.elements & runs.keys()) for s in _ends(members, runs[e], rule)]
        if rule.at == "foot":
            supports = [support for support in supports if not stacked(support.member)] or supports
        for support in supports:
            found.pop((support.member, support.end), None)
            found[support.member, support.end] = support
    return list(found.values())


def combined(first: GivenSupport, second: GivenSupport) -> GivenSupport:
    """Two members' supports at one node: the later, except that a sliding end does not free the other's held one."""
    slides = second.springs[0] == 0 and second.springs[1:4] == (HELD, HELD, HELD)
    return first if slides and first.springs[:3] == (HELD, HELD, HELD) else second


def _ends(members: MemberAxes, runs: list[int], rule: SupportRule) -> Iterator[GivenSupport]:
    base, top = (runs[0], 0), (runs[-1], 1)
    if members.ends[top][2] < members.ends[base][2] - ROUNDING:
        base, top = top, base
    if rule.at != "top":
        yield _support(members, *base, rule, slides=False)
    if rule.at != "foot":
        yield _support(members, *top, rule, slides=rule.at == "ends")


def _support(members: MemberAxes, member: int, end: int, rule: SupportRule, *, slides: bool) -> GivenSupport:
    spring = rule.stiffness or 0.0
    if rule.holds is None:
        along, turning = 0.0 if slides else HELD, HELD if rule.fixed else spring
        return GivenSupport(member, end, (along, HELD, HELD, HELD, turning, turning), members.axes[member])
    springs = np.where([name in rule.holds for name in get_args(Freedom)], HELD, [0, 0, 0, spring, spring, spring])
    if slides:
        springs[:3][np.abs(members.direction[member]) > cos_deg(ALONG_AXIS_MAX_DEG)] = 0.0
    x, y, z, rx, ry, rz = springs.tolist()
    return GivenSupport(member, end, (x, y, z, rx, ry, rz), np.eye(3))
