"""Loads that the project puts on members, and the members' own weight."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.actions.bars import DOWN, FACING, UP, Bars, added, loads
from analysis.actions.settings import GivenLoad, Level, Place
from analysis.model.arrays import Floats, Ints
from analysis.model.building import Building
from analysis.model.loads import LineLoads, LoadCase, NodeValues, PointLoads

SAME_WEIGHT = 0.1
LEVEL_RISE = 1e-3
"""A member whose ends differ in level by less than this share of its length has no lower end."""


@dataclass(frozen=True, eq=False)
class Run:
    """The bars of one member, end to end. Fractions of its length count from its lower end."""

    bars: Ints
    lengths: Floats
    falls: bool

    def distance(self, at: Place) -> float:
        """From the start of the first bar."""
        fraction = {"foot": 0.0, "top": 1.0}[at] if isinstance(at, str) else at
        return float(self.lengths.sum()) * (1 - fraction if self.falls else fraction)

    def locate(self, at: Place) -> tuple[int, float]:
        """The bar at this place, and the distance along it."""
        ends = np.cumsum(self.lengths)
        distance = self.distance(at)
        k = min(int(np.searchsorted(ends, distance)), len(ends) - 1)
        return int(self.bars[k]), float(np.clip(distance - ends[k] + self.lengths[k], 0, self.lengths[k]))


class Members:
    """Finds the bars of elements. A part of a built-up member stands for the whole of it."""

    def __init__(self, building: Building, bars: Bars) -> None:
        self._bars = bars
        self._whole = {part: member.element for member in building.members for part in member.parts}
        self._of: dict[int, list[int]] = defaultdict(list)
        for bar, element in enumerate(bars.element.tolist()):
            self._of[element].append(bar)

    def runs(self, elements: Iterable[int]) -> list[Run]:
        """Of those elements that are in the frame."""
        wholes = sorted({self._whole.get(element, element) for element in elements})
        return [self._run(np.array(self._of[element])) for element in wholes if element in self._of]

    def outside(self, elements: Iterable[int]) -> tuple[int, ...]:
        """The elements that are not in the frame."""
        return tuple(sorted(element for element in elements if self._whole.get(element, element) not in self._of))

    def _run(self, bars: Ints) -> Run:
        lengths = self._bars.length[bars]
        drop = self._bars.start[bars[0], 2] - self._bars.end[bars[-1], 2]
        return Run(bars, lengths, bool(drop > LEVEL_RISE * lengths.sum()))


def own_weight(bars: Bars) -> LoadCase:
    """The weight of the bars, at their centroids, following tapers and haunches."""
    rows: list[tuple[float, ...]] = []
    for index, bar in enumerate(bars.frame.bars):
        length = bars.length[index]
        weights = [(min(max(x, 0.0), length), section.A * bar.material.unit_weight) for x, section in bar.line.profile]
        stations = [(0.0, weights[0][1]), *weights, (length, weights[-1][1])]
        rows += [(index, a, b, at_a, at_b) for (a, at_a), (b, at_b) in pairwise(stations) if b > a]
    owner, start, end, at_start, at_end = np.reshape(rows, (-1, 5)).T
    lines = LineLoads(owner.astype(np.intp), start, end, np.outer(at_start, DOWN), np.outer(at_end, DOWN), 0 * start)
    return loads(lines)


def holds_weight(case: LoadCase, bars: Bars) -> bool:
    """Whether every bar bears at least its own weight in this case, and a good part of them nothing more."""

    def on_each(lines: LineLoads) -> Floats:
        forces = -(lines.q_start + lines.q_end)[:, 2] / 2 * (lines.end - lines.start)
        return np.bincount(lines.bar, forces, len(bars)).astype(float)

    found, own = on_each(case.lines), on_each(own_weight(bars).lines)
    matching = np.abs(found - own) <= SAME_WEIGHT * own
    return bool((matching | (found > own)).all() and matching.mean() >= 1 / 4)


def member_load(load: GivenLoad, runs: list[Run], bars: Bars) -> LoadCase:
    """A line load, a point load or a settlement on each of the members."""
    if load.line is not None:
        return added(loads(), *(piece for run in runs for piece in _line_load(load, run, bars)))
    if load.settlement is not None:
        used = {each.node for run in runs for bar in run.bars for each in bars.frame.bars[bar].attachments}
        nodes = np.array(sorted(used & {support.node for support in bars.frame.supports}), np.intp)
        return loads(settlements=NodeValues(nodes, np.tile([*load.settlement, 0, 0, 0], (len(nodes), 1))))
    places = [run.locate(load.at) for run in runs]
    owner = np.array([bar for bar, _ in places], np.intp)
    value = np.array([*(load.force or (0, 0, 0)), *(load.moment or (0, 0, 0))], float)
    height = _height(bars, owner, load.level, value[:3])
    return loads(points=PointLoads(owner, np.array([at for _, at in places]), np.tile(value, (len(owner), 1)), height))


def _line_load(load: GivenLoad, run: Run, bars: Bars) -> Iterator[LoadCase]:
    first, last = (run.distance(fraction) for fraction in load.stretch)
    q_first, q_last = np.array(load.line, float), np.array(load.line_end or load.line, float)
    offsets = np.cumsum(run.lengths) - run.lengths
    for bar, offset, length in zip(run.bars, offsets, run.lengths, strict=True):
        ends = np.clip(np.sort([first, last]) - offset, 0, length)
        if ends[1] > ends[0]:
            q = q_first + np.outer((ends + offset - first) / (last - first), q_last - q_first)
            owner = np.array([bar])
            yield loads(LineLoads(owner, ends[:1], ends[1:], q[:1], q[1:], _height(bars, owner, load.level, q.sum(0))))


def _height(bars: Bars, owner: Ints, level: Level, force: Floats) -> Floats:
    """A member with no upper flange, such as a column, has as its top the face that the load pushes on."""
    if level == "centre":
        return np.zeros(len(owner))
    sense = 1 if level == "top" else -1
    pushed = -force / (np.linalg.norm(force) or 1.0)
    has_top = np.abs(bars.axes[owner, 2] @ UP) > FACING
    return np.where(has_top, bars.face_towards(owner, sense * UP), bars.face_towards(owner, sense * pushed))
