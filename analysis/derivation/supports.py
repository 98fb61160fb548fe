"""The springs of the supports, inferred or given by the project file."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from analysis.derivation.settings import Freedom, SupportRule
from analysis.derivation.sticks import Sticks
from analysis.model.arrays import Floats
from analysis.model.frame import HELD, Springs

ALIGNED = 0.999


@dataclass(frozen=True, eq=False)
class GivenSupport:
    """A support that the project file puts at one end of a stick. `springs` act in `axes`."""

    stick: int
    end: int
    springs: Springs
    axes: Floats

    @property
    def bears(self) -> bool:
        """Whether it holds the member up, rather than only sideways."""
        return bool(np.abs(self.axes[:, 2])[np.array(self.springs[:3]) > 0].max(initial=0.0) > 0.1)


def given_supports(sticks: Sticks, rules: Sequence[SupportRule], stacked: Callable[[int], bool]) -> list[GivenSupport]:
    """One for each supported end; the later rule wins.

    A rule for feet passes over the columns that are `stacked` on the frame, if it selects any that are not: whoever
    selects every column means the lowest storey's.
    """
    runs: dict[int, list[int]] = {}
    for stick, element in enumerate(sticks.element.tolist()):
        runs.setdefault(element, []).append(stick)
    found: dict[tuple[int, int], GivenSupport] = {}
    for rule in rules:
        supports = [
            s for element in sorted(rule.elements) if element in runs for s in _ends(sticks, runs[element], rule)
        ]
        if rule.at == "foot":
            supports = [support for support in supports if not stacked(support.stick)] or supports
        for support in supports:
            found.pop((support.stick, support.end), None)
            found[support.stick, support.end] = support
    return list(found.values())


def combined(first: GivenSupport, second: GivenSupport) -> GivenSupport:
    """Two members' supports at one node: the later, except that a sliding end does not free the other's held one."""
    slides = second.springs[0] == 0 and second.springs[1:4] == (HELD, HELD, HELD)
    return first if slides and first.springs[:3] == (HELD, HELD, HELD) else second


def _ends(sticks: Sticks, runs: list[int], rule: SupportRule) -> Iterator[GivenSupport]:
    foot, top = (runs[0], 0), (runs[-1], 1)
    if sticks.ends[top][2] < sticks.ends[foot][2] - 1e-3:
        foot, top = top, foot
    if rule.at != "top":
        yield _support(sticks, *foot, rule, slides=False)
    if rule.at != "foot":
        yield _support(sticks, *top, rule, slides=rule.at == "ends")


def _support(sticks: Sticks, stick: int, end: int, rule: SupportRule, *, slides: bool) -> GivenSupport:
    spring = rule.stiffness or 0.0
    if rule.holds is None:
        turning = HELD if rule.fixed else spring
        return GivenSupport(
            stick, end, (0.0 if slides else HELD, HELD, HELD, HELD, turning, turning), sticks.axes[stick]
        )
    springs = np.where([name in rule.holds for name in get_args(Freedom)], HELD, [0, 0, 0, spring, spring, spring])
    if slides:
        springs[:3][np.abs(sticks.direction[stick]) > ALIGNED] = 0.0
    x, y, z, rx, ry, rz = springs.tolist()
    return GivenSupport(stick, end, (x, y, z, rx, ry, rz), np.eye(3))
