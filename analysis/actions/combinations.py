"""Combinations of actions, EN 1990 6.4.3 and 6.5.3."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Literal

import numpy as np

from analysis.actions.annex import CombinationValues, ConsequenceClass, Expression
from analysis.actions.selection.families import Families, Family
from analysis.actions.selection.governing import TOLERANCE, CombinationSelector
from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Frame
from analysis.model.loads import Combination, LimitState, LoadCase
from analysis.model.notes import Assumption, Note

ALWAYS_COMBINED_STATES = 32
"""Up to this many states of the variable actions, every one is combined however large the frame. For run time."""
MAX_STATES_TIMES_BARS, MIN_COUNTED_BARS = 25_000, 150
"""More states are all combined while the frame is small enough. For run time."""
MOST_LISTED_STATES = 5000
"""Where all are asked for and there are more, those that govern are selected with no tolerance. For memory."""
WEATHER = ("snow", "wind")
"""Their cases are alternatives unless grouped otherwise. The imposed load on a roof never acts with them."""
FLOORS = frozenset("ABCDEFG")
"""The categories of imposed load on floors. They are a single action, EN 1991-1-1 3.3.1(2), and so lead together."""

SELECTED = Assumption(
    "Only the combinations that govern are solved. They are selected by the first-order response to each load case, so "
    f"that each force in the frame comes within {100 * TOLERANCE:g} % of a nominal resistance of its worst.",
    '[loads]\ncombinations = "all"',
)


@dataclass(frozen=True)
class LoadFactors:
    """On the permanent load, and on each variable action as it leads or accompanies."""

    permanent: float
    leading: Mapping[str, float]
    accompanying: Mapping[str, float]
    leads_in_full: bool = False
    """Whether the leading action has no ψ."""


def fundamental(factors: Expression, *, K_FI: float, psi_0: Mapping[str, float], favourable: bool) -> LoadFactors:
    """(6.10) and (6.10b): γG Gk + γQ Qk,1 + Σ γQ ψ0,i Qk,i. In (6.10a), Qk,1 takes ψ0 too. KFI is of table B3."""
    gamma_G = factors.gamma_G_inf if favourable else factors.gamma_G_sup * K_FI
    gamma_Q = factors.gamma_Q * K_FI
    accompanying = {action: gamma_Q * psi for action, psi in psi_0.items()}
    leading = dict.fromkeys(psi_0, gamma_Q) if factors.has_leading_action else accompanying
    return LoadFactors(
        permanent=gamma_G, leading=leading, accompanying=accompanying, leads_in_full=factors.has_leading_action
    )


def most_states(wish: Literal["auto", "all", "thinned"], bars: int) -> float:
    """Up to how many states of the variable actions every one is combined."""
    affordable = max(ALWAYS_COMBINED_STATES, MAX_STATES_TIMES_BARS / max(bars, MIN_COUNTED_BARS))
    return {"auto": affordable, "all": MOST_LISTED_STATES, "thinned": ALWAYS_COMBINED_STATES}[wish]


class Combiner:
    """Combines a set of load cases. The combinations are unnamed, save those of design cases, and have no tilt."""

    def __init__(
        self,
        frame: Frame,
        cases: Sequence[LoadCase],
        values: CombinationValues,
        consequence_class: ConsequenceClass,
        *,
        ground_snow: float,
        wish: Literal["auto", "all", "thinned"],
    ) -> None:
        self._cases, self._values, self._K_FI = cases, values, values.K_FI[consequence_class]
        psi = {str(name): factors for name, factors in values.psi.items()} | {"temperature": values.psi_temperature}
        if ground_snow >= values.heavy_snow_kN_m2:
            psi["snow"] = values.psi_heavy_snow
        names = dict.fromkeys(case.action for case in cases if case.action in psi)
        self._psi_0, self._psi_1, self._psi_2 = ({name: psi[name][k] for name in names} for k in range(3))
        self._permanent = np.array([case.action == "permanent" for case in cases], float)
        self._alternatives = _alternatives(cases, list(names))
        floors = FLOORS.intersection(names)
        self._leaders = list(
            dict.fromkeys(floors | {name} if name in FLOORS | {"H"} else frozenset({name}) for name in names)
        )
        is_listed = prod(len(each) + 1 for each in self._alternatives) <= most_states(wish, len(frame.bars))
        self._selector = None if is_listed else CombinationSelector(frame, cases, 0.0 if wish == "all" else TOLERANCE)
        self.notes: tuple[Note, ...] = () if is_listed or wish == "all" else (SELECTED,)

    def of(self, limit_state: LimitState) -> list[Combination]:
        """Of any limit state but the accidental."""
        if limit_state == "ULS":
            return self._ultimate()
        if limit_state == "EQU":
            return self._equilibrium()
        psi_0, psi_1, psi_2 = self._psi_0, self._psi_1, self._psi_2
        factors = {
            "characteristic": LoadFactors(1.0, dict.fromkeys(psi_0, 1.0), psi_0, leads_in_full=True),  # (6.14b)
            "frequent": LoadFactors(1.0, leading=psi_1, accompanying=psi_2),  # (6.15b)
            "quasi-permanent": LoadFactors(1.0, leading=psi_2, accompanying=psi_2),  # (6.16b)
        }[limit_state]
        return self._combined(limit_state, [self._permanent], list(self._families(factors)))

    def accidental(self, removals: Sequence[tuple[int, ...]]) -> list[Combination]:
        """Expression (6.11b) for each accidental case, and for each set of removed bars."""
        frequent = self._values.accidental_psi_1
        leading = self._psi_2 | {name: psi for name, psi in self._psi_1.items() if name in frequent}
        families = list(self._families(LoadFactors(1.0, leading=leading, accompanying=self._psi_2)))
        A_d = np.eye(len(self._cases))[[case.action == "accidental" for case in self._cases]]
        struck = [replace(family, fixed=family.fixed + accident) for accident in A_d for family in families]
        during = self._combined("accidental", list(self._permanent + A_d), struck)
        return during + [
            c for bars in removals for c in self._combined("accidental", [self._permanent], families, bars)
        ]

    def _ultimate(self) -> list[Combination]:
        """STR by each of the annex's expressions, then each design case by itself."""
        expressions = [self._fundamental(each, favourable=False) for each in self._values.STR]
        expressions += [self._fundamental(each, favourable=True) for each in self._values.STR if each.gamma_Q]
        upper = max(factors.permanent for factors in expressions) * self._permanent
        families = [family for factors in expressions for family in self._families(factors)]
        design = [
            Combination(case.name, "ULS", np.eye(1, len(self._cases), index)[0])
            for index, case in enumerate(self._cases)
            if case.action == "design"
        ]
        return self._combined("ULS", [upper], families) + design

    def _equilibrium(self) -> list[Combination]:
        """Table A1.2(A): the lower factor on the permanent load, and the upper on those parts of it that tip."""
        lower, upper = (self._fundamental(self._values.EQU, favourable=each) for each in (True, False))
        found = self._combined("EQU", [lower.permanent * self._permanent], list(self._families(lower)))
        return [replace(each, tipping=round(upper.permanent - lower.permanent, 9)) for each in found]

    def _fundamental(self, expression: Expression, *, favourable: bool) -> LoadFactors:
        return fundamental(expression, K_FI=self._K_FI, psi_0=self._psi_0, favourable=favourable)

    def _families(self, factors: LoadFactors) -> Iterator[Family]:
        """One for each action that leads."""
        for leader in self._leaders:
            absent = dict.fromkeys(WEATHER if "H" in leader else (), 0.0)
            by_action = {**factors.accompanying, **absent, **{name: factors.leading[name] for name in leader}}
            leads = np.array([case.action in ({"H"} & leader or leader) for case in self._cases])
            variable = np.array([by_action.get(case.action, 0.0) for case in self._cases])
            variable *= self._in_use(leader if factors.leads_in_full else frozenset())
            if variable[leads].any():
                yield Family(factors.permanent * self._permanent, variable, leads)

    def _in_use(self, reduced: frozenset[str]) -> list[bool]:
        """Of a case and its reduced twin, the twin if their action is one of these, and otherwise the case."""
        twinned = {case.reduces for case in self._cases}
        return [
            case.action in reduced if case.reduces else case.action not in reduced or case.name not in twinned
            for case in self._cases
        ]

    def _combined(
        self, limit_state: LimitState, alone: list[Floats], families: list[Family], removed: tuple[int, ...] = ()
    ) -> list[Combination]:
        """The rows without any variable action, then those of the families: all of them, or those that govern."""
        if self._selector and families:
            rows = self._selector.governing(limit_state, Families(families, self._alternatives), alone, removed)
        else:
            rows = [*alone, *(row for family in families for row in self._listed(family))]
        return [replace(each, removed=removed) for each in _distinct(limit_state, rows)]

    def _listed(self, family: Family) -> Iterator[Floats]:
        """Every state in which the leading action is present."""
        acting = [cases[family.variable[cases] > 0].tolist() for cases in self._alternatives]
        leading = [[*cases, None] for cases in acting if family.leads[cases].any()]
        others = [[None, *cases] for cases in acting if cases and not family.leads[cases].any()]
        for state in product(*leading, *others):
            present = [case for case in state if case is not None]
            if family.leads[present].any():
                row = family.fixed.copy()
                row[present] = family.variable[present]
                yield row


def _alternatives(cases: Sequence[LoadCase], actions: Sequence[str]) -> list[Ints]:
    """The variable cases in sets that exclude each other, the heaviest of each first."""
    sets: dict[str | int, list[int]] = {}
    for index, case in enumerate(cases):
        if case.action in actions:
            sets.setdefault(case.group or (case.action if case.action in WEATHER else index), []).append(index)
    # Rounding keeps the order of equally heavy cases the same wherever the model stands.
    return [np.array(sorted(own, key=lambda index: round(cases[index].resultant[2]))) for own in sets.values()]


def _distinct(limit_state: LimitState, rows: Sequence[Floats]) -> list[Combination]:
    unique = {tuple(np.round(row, 9).tolist()): None for row in rows if row.any()}
    return [Combination("", limit_state, np.array(row)) for row in unique]
