"""Combinations of actions, EN 1990 6.4.3 and 6.5.3."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import inf, prod
from typing import Literal

import numpy as np

from analysis.actions.annex import CombinationValues, ConsequenceClass, Expression, Psi
from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LimitState, LoadCase
from analysis.model.notes import Assumption, Note

Arrangement = tuple[int, ...]
"""Cases of one action that act at the same time."""

FEW_STATES = 32
"""Up to this many states of the variable actions, every one is combined however large the frame."""
AFFORDABLE = 25_000
"""States times bars, of which a frame counts as having at least `LEAST_BARS`."""
LEAST_BARS = 50
MANY_STATES = 170
"""Beyond this many, wind is combined only with the heaviest arrangement of each other action."""
FEW_ARRANGEMENTS = 32
"""Independent cases of one action are taken in every subset up to this many, else one by one and all together."""
WEATHER = ("snow", "wind")
"""Their cases are alternatives unless grouped otherwise. The imposed load on a roof never acts with them."""

THINNED = (
    "Snow and imposed loads that accompany another action are taken to work the same way as the permanent load: all "
    "present with its upper value and absent with its lower. An accompanying imposed load lies on every span."
)
SPARSE = " Wind is combined only with the heaviest arrangement of snow and of imposed load."


@dataclass(frozen=True)
class Action:
    """A variable action with the ways in which it can stand, the heaviest first."""

    name: str
    psi: Psi
    arrangements: tuple[Arrangement, ...]
    is_gravity: bool


@dataclass(frozen=True)
class Rule:
    """Factors on the permanent load, and on each variable action when it leads and when it accompanies.

    `light` marks a permanent load that is favourable.
    """

    permanent: float
    leading: Mapping[str, float]
    accompanying: Mapping[str, float]
    light: bool = False


def most_states(wish: Literal["auto", "all", "thinned"], bars: int) -> float:
    """Up to how many states of the variable actions every one is combined."""
    affordable = max(FEW_STATES, AFFORDABLE / max(bars, LEAST_BARS))
    return {"auto": affordable, "all": inf, "thinned": FEW_STATES}[wish]


class Combiner:
    """Combines a set of load cases. The combinations are unnamed, save those of design cases, and have no tilt."""

    def __init__(
        self,
        cases: Sequence[LoadCase],
        values: CombinationValues,
        consequence_class: ConsequenceClass,
        *,
        ground_snow: float,
        most_states: float,
    ) -> None:
        self._cases = cases
        self._values = values
        self._K_FI = values.K_FI[consequence_class]
        psi = {str(name): factors for name, factors in values.psi.items()}
        if ground_snow >= values.heavy_snow_kN_m2:
            psi["snow"] = values.psi_heavy_snow
        names = dict.fromkeys(case.action for case in cases if case.action in psi)
        self._actions = [_action(name, psi[name], cases) for name in names]
        self._permanent = np.array([case.action == "permanent" for case in cases], float)
        states = prod(len(action.arrangements) + 1 for action in self._actions)
        self._exhaustive = states <= most_states
        self._sparse = states > MANY_STATES

    @property
    def notes(self) -> tuple[Note, ...]:
        message = THINNED + SPARSE * self._sparse
        return () if self._exhaustive else (Assumption(message, '[loads]\ncombinations = "all"'),)

    def ultimate(self) -> list[Combination]:
        """STR by each of the annex's expressions, then each design case by itself."""
        rules = [self._rule(expression, light=False) for expression in self._values.STR]
        rules += [self._rule(expression, light=True) for expression in self._values.STR if expression.gamma_Q]
        upper = max(rule.permanent for rule in rules) * self._permanent
        rows = [upper, *(row for rule in rules for row in self._variable_rows(rule))]
        design = [
            Combination(case.name, "ULS", np.eye(1, len(self._cases), index)[0])
            for index, case in enumerate(self._cases)
            if case.action == "design"
        ]
        return _distinct("ULS", rows) + design

    def equilibrium(self) -> list[Combination]:
        """EQU, with the permanent load as a whole holding the building down."""
        return _distinct("EQU", self._variable_rows(self._rule(self._values.EQU, light=True)))

    def serviceability(self) -> list[Combination]:
        """Expressions (6.14b), (6.15b) and (6.16b)."""
        whole = {action.name: 1.0 for action in self._actions}
        rules: dict[LimitState, Rule] = {
            "characteristic": Rule(1.0, whole, self._psi(0)),
            "frequent": Rule(1.0, self._psi(1), self._psi(2)),
            "quasi-permanent": Rule(1.0, self._psi(2), self._psi(2)),
        }
        return [each for state, rule in rules.items() for each in _distinct(state, self._unfactored_rows(rule))]

    def accidental(self, removals: Sequence[tuple[int, ...]]) -> list[Combination]:
        """Expression (6.11b) for each accidental case, and for each set of removed bars."""
        by_psi_1 = self._values.accidental_psi_1
        leading = {action.name: action.psi[1 if action.name in by_psi_1 else 2] for action in self._actions}
        rows = self._unfactored_rows(Rule(1.0, leading, self._psi(2)))
        blows = np.eye(len(self._cases))[[case.action == "accidental" for case in self._cases]]
        struck = _distinct("accidental", [row + blow for blow in blows for row in rows])
        standing = _distinct("accidental", rows)
        return struck + [Combination("", "accidental", c.factors, removed=bars) for bars in removals for c in standing]

    def _psi(self, which: int) -> dict[str, float]:
        return {action.name: action.psi[which] for action in self._actions}

    def _rule(self, expression: Expression, *, light: bool) -> Rule:
        gamma_Q = expression.gamma_Q * self._K_FI
        accompanying = {name: gamma_Q * psi for name, psi in self._psi(0).items()}
        leading = dict.fromkeys(accompanying, gamma_Q) if expression.has_leading_action else accompanying
        return Rule(
            expression.gamma_G_inf if light else expression.gamma_G_sup * self._K_FI, leading, accompanying, light
        )

    def _unfactored_rows(self, rule: Rule) -> list[Floats]:
        light = Rule(rule.permanent, rule.leading, rule.accompanying, light=True)
        return [self._permanent, *self._variable_rows(rule), *self._variable_rows(light)]

    def _variable_rows(self, rule: Rule) -> list[Floats]:
        """The factors of every state in which some variable action leads."""
        rows = []
        for leader in (action for action in self._actions if rule.leading[action.name]):
            others = [action for action in self._actions if action is not leader and rule.accompanying[action.name]]
            for led, *company in self._states(leader, others, rule.light):
                row = rule.permanent * self._permanent
                row[list(led)] = rule.leading[leader.name]
                for action, arrangement in zip(others, company, strict=True):
                    row[list(arrangement)] = rule.accompanying[action.name]
                if self._respects_groups(row):
                    rows.append(row)
        return rows

    def _states(self, leader: Action, others: Sequence[Action], light: bool) -> Iterator[tuple[Arrangement, ...]]:
        for led in leader.arrangements:
            yield from product([led], *(self._company(action, leader, led, light) for action in others))

    def _company(self, action: Action, leader: Action, led: Arrangement, light: bool) -> tuple[Arrangement, ...]:
        """The ways in which `action` accompanies `leader` standing as `led`; the empty one is its absence."""
        if leader.name == "H" and action.name in WEATHER:
            return ((),)
        if self._exhaustive or self._shares_group(action):
            return ((), *action.arrangements)
        if not action.is_gravity:
            alone = leader.is_gravity and (light or (self._sparse and led != leader.arrangements[0]))
            return ((),) if alone else ((), *action.arrangements)
        if light:
            return ((),)
        drifts = action.name == "snow" and not leader.is_gravity and not self._sparse
        return action.arrangements if drifts else action.arrangements[:1]

    def _shares_group(self, action: Action) -> bool:
        """Whether a group ties the action to another than itself, so that it cannot be taken as always present."""
        own = {case.group for case in self._cases if case.action == action.name and case.group}
        return any(case.group in own for case in self._cases if case.action != action.name)

    def _respects_groups(self, row: Floats) -> bool:
        groups = [self._cases[index].group for index in np.flatnonzero(row * (1 - self._permanent)).tolist()]
        named = [group for group in groups if group]
        return len(named) == len(set(named))


def _action(name: str, psi: Psi, cases: Sequence[LoadCase]) -> Action:
    own = [index for index, case in enumerate(cases) if case.action == name]
    groups: dict[str | int, list[int]] = {}
    for index in own:
        groups.setdefault(cases[index].group or (name if name in WEATHER else index), []).append(index)
    weight = {index: -float(cases[index].resultant[2]) for index in own}
    # Rounding keeps the order of equally heavy arrangements the same wherever the model stands.
    ordered = sorted(_arrangements(list(groups.values())), key=lambda each: -round(sum(weight[i] for i in each)))
    is_gravity = name != "wind" and all(_acts_downwards(cases[index]) for index in own)
    return Action(name, psi, tuple(ordered), is_gravity)


def _arrangements(groups: list[list[int]]) -> Iterator[Arrangement]:
    """At most one case of each group."""
    if prod(len(group) + 1 for group in groups) <= FEW_ARRANGEMENTS or len(groups) == 1:
        subsets = product(*([None, *group] for group in groups))
        yield from filter(None, (tuple(index for index in subset if index is not None) for subset in subsets))
    else:
        yield from product(*groups)
        yield from ((index,) for group in groups for index in group)


def _acts_downwards(case: LoadCase) -> bool:
    across = (case.lines.q_start[:, :2], case.lines.q_end[:, :2], case.points.load[:, :2], case.nodal.value[:, :2])
    return case.resultant[2] < 0 and not any(values.any() for values in across)


def _distinct(limit_state: LimitState, rows: Sequence[Floats]) -> list[Combination]:
    unique = {tuple(np.round(row, 9).tolist()): None for row in rows if row.any()}
    return [Combination("", limit_state, np.array(row)) for row in unique]
