"""Combinations of actions, EN 1990 6.4.3 and 6.5.3."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import inf, prod
from typing import Literal

import numpy as np

from analysis.actions.annex import CombinationValues, ConsequenceClass, Expression
from analysis.model.arrays import Floats
from analysis.model.loads import Combination, LimitState, LoadCase
from analysis.model.notes import Assumption, Note

Arrangement = tuple[int, ...]
"""Cases of one action that act at the same time."""
Arrangements = tuple[Arrangement, ...]

ALWAYS_COMBINED_STATES = 32
"""Up to this many states of the variable actions, every one is combined however large the frame. For run time."""
MAX_STATES_TIMES_BARS, MIN_COUNTED_BARS = 25_000, 50
"""More states are all combined while the frame is small enough. For run time."""
MANY_STATES = 170
"""Beyond this many, wind is combined only with the heaviest arrangement of each other action. For run time."""
MAX_ARRANGEMENTS = 32
"""Independent cases of one action are taken in every subset up to this many, else one by one and all together."""
WEATHER = ("snow", "wind")
"""Their cases are alternatives unless grouped otherwise. The imposed load on a roof never acts with them."""

THINNED = (
    "To limit the number of combinations, accompanying snow and imposed loads are assumed to be unfavourable with "
    "the upper value of the permanent load, on every span, and favourable (left out) with its lower value."
)
SPARSE = " Wind is combined only with the heaviest arrangement of snow and of imposed load."


@dataclass(frozen=True)
class Action:
    """A variable action with its load arrangements, the heaviest first."""

    name: str
    arrangements: Arrangements
    is_gravity: bool


@dataclass(frozen=True)
class LoadFactors:
    """On the permanent load, which may be `favourable`, and on each variable action as it leads or accompanies."""

    permanent: float
    leading: Mapping[str, float]
    accompanying: Mapping[str, float]
    favourable: bool = False


def fundamental(factors: Expression, *, K_FI: float, psi_0: Mapping[str, float], favourable: bool) -> LoadFactors:
    """(6.10) and (6.10b): γG Gk + γQ Qk,1 + Σ γQ ψ0,i Qk,i. In (6.10a), Qk,1 takes ψ0 too. KFI is of table B3."""
    gamma_G = factors.gamma_G_inf if favourable else factors.gamma_G_sup * K_FI
    gamma_Q = factors.gamma_Q * K_FI
    accompanying = {action: gamma_Q * psi for action, psi in psi_0.items()}
    leading = dict.fromkeys(psi_0, gamma_Q) if factors.has_leading_action else accompanying
    return LoadFactors(permanent=gamma_G, leading=leading, accompanying=accompanying, favourable=favourable)


def most_states(wish: Literal["auto", "all", "thinned"], bars: int) -> float:
    """Up to how many states of the variable actions every one is combined."""
    affordable = max(ALWAYS_COMBINED_STATES, MAX_STATES_TIMES_BARS / max(bars, MIN_COUNTED_BARS))
    return {"auto": affordable, "all": inf, "thinned": ALWAYS_COMBINED_STATES}[wish]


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
        self._cases, self._values, self._K_FI = cases, values, values.K_FI[consequence_class]
        psi = {str(name): factors for name, factors in values.psi.items()}
        if ground_snow >= values.heavy_snow_kN_m2:
            psi["snow"] = values.psi_heavy_snow
        names = dict.fromkeys(case.action for case in cases if case.action in psi)
        self._psi_0, self._psi_1, self._psi_2 = ({name: psi[name][k] for name in names} for k in range(3))
        self._actions = [_action(name, cases) for name in names]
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
        expressions = [self._fundamental(each, favourable=False) for each in self._values.STR]
        expressions += [self._fundamental(each, favourable=True) for each in self._values.STR if each.gamma_Q]
        upper = max(factors.permanent for factors in expressions) * self._permanent
        rows = [upper, *(row for factors in expressions for row in self._variable_rows(factors))]
        design = [
            Combination(case.name, "ULS", np.eye(1, len(self._cases), index)[0])
            for index, case in enumerate(self._cases)
            if case.action == "design"
        ]
        return _distinct("ULS", rows) + design

    def equilibrium(self) -> list[Combination]:
        """EQU, with the permanent load as a whole stabilising."""
        return _distinct("EQU", self._variable_rows(self._fundamental(self._values.EQU, favourable=True)))

    def serviceability(self) -> list[Combination]:
        psi_0, psi_1, psi_2 = self._psi_0, self._psi_1, self._psi_2
        states: dict[LimitState, LoadFactors] = {
            "characteristic": LoadFactors(1.0, leading=dict.fromkeys(psi_0, 1.0), accompanying=psi_0),  # (6.14b)
            "frequent": LoadFactors(1.0, leading=psi_1, accompanying=psi_2),  # (6.15b)
            "quasi-permanent": LoadFactors(1.0, leading=psi_2, accompanying=psi_2),  # (6.16b)
        }
        return [each for state, factors in states.items() for each in _distinct(state, self._unfactored_rows(factors))]

    def accidental(self, removals: Sequence[tuple[int, ...]]) -> list[Combination]:
        """Expression (6.11b) for each accidental case, and for each set of removed bars."""
        frequent = self._values.accidental_psi_1
        leading = self._psi_2 | {name: psi for name, psi in self._psi_1.items() if name in frequent}
        rows = self._unfactored_rows(LoadFactors(1.0, leading=leading, accompanying=self._psi_2))
        A_d = np.eye(len(self._cases))[[case.action == "accidental" for case in self._cases]]
        during = _distinct("accidental", [row + accident for accident in A_d for row in rows])
        after = _distinct("accidental", rows)
        return during + [replace(each, removed=bars) for bars in removals for each in after]

    def _fundamental(self, expression: Expression, *, favourable: bool) -> LoadFactors:
        return fundamental(expression, K_FI=self._K_FI, psi_0=self._psi_0, favourable=favourable)

    def _unfactored_rows(self, factors: LoadFactors) -> list[Floats]:
        return [self._permanent, *self._variable_rows(factors), *self._variable_rows(replace(factors, favourable=True))]

    def _variable_rows(self, factors: LoadFactors) -> list[Floats]:
        """The factors of every state in which some variable action leads."""
        rows = []
        for leader in (action for action in self._actions if factors.leading[action.name]):
            others = [action for action in self._actions if action is not leader and factors.accompanying[action.name]]
            for leading in leader.arrangements:
                choices = [self._accompanying(action, leader, leading, factors.favourable) for action in others]
                for accompanying in product(*choices):
                    row = factors.permanent * self._permanent
                    row[list(leading)] = factors.leading[leader.name]
                    for action, arrangement in zip(others, accompanying, strict=True):
                        row[list(arrangement)] = factors.accompanying[action.name]
                    rows.append(row)
        return list(filter(self._respects_groups, rows))

    def _accompanying(self, action: Action, leader: Action, leading: Arrangement, favourable: bool) -> Arrangements:
        """The arrangements of `action` while `leader` acts in the arrangement `leading`. The empty one is absence."""
        if leader.name == "H" and action.name in WEATHER:
            return ((),)
        if self._exhaustive or self._shares_group(action):
            return ((), *action.arrangements)
        if not action.is_gravity:
            alone = leader.is_gravity and (favourable or (self._sparse and leading != leader.arrangements[0]))
            return ((),) if alone else ((), *action.arrangements)
        if favourable:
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


def _action(name: str, cases: Sequence[LoadCase]) -> Action:
    own = [index for index, case in enumerate(cases) if case.action == name]
    groups: dict[str | int, list[int]] = {}
    for index in own:
        groups.setdefault(cases[index].group or (name if name in WEATHER else index), []).append(index)
    weight = {index: -float(cases[index].resultant[2]) for index in own}
    # Rounding keeps the order of equally heavy arrangements the same wherever the model stands.
    ordered = sorted(_arrangements(list(groups.values())), key=lambda each: -round(sum(weight[i] for i in each)))
    is_gravity = name != "wind" and all(_acts_downwards(cases[index]) for index in own)
    return Action(name, tuple(ordered), is_gravity)


def _arrangements(groups: list[list[int]]) -> Iterator[Arrangement]:
    """At most one case of each group."""
    if prod(len(group) + 1 for group in groups) <= MAX_ARRANGEMENTS or len(groups) == 1:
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
