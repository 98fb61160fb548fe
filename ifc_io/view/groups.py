"""The load cases and combinations of a view, however its exporter nests them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from analysis.model.loads import Combination, LimitState, LoadCase
from ifc_io.entities import Entity, check_nesting, optional
from ifc_io.view import pset
from ifc_io.view.loads import TEMPERATURE
from ifc_io.view.source import ViewSource

UNKNOWN_ACTION = "B"
"""The imposed category of a load whose kind the file does not give."""
_BY_SOURCE = {
    "DEAD_LOAD_G": "permanent",
    "COMPLETION_G1": "permanent",
    "PRESTRESSING_P": "permanent",
    "SETTLEMENT_U": "permanent",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "TEMPERATURE_T": "temperature",
    "EARTHQUAKE_E": "accidental",
    "IMPACT": "accidental",
    "FIRE": "accidental",
}
_BY_TYPE = {"PERMANENT_G": "permanent", "EXTRAORDINARY_A": "accidental"}
_ACTIONS = ("permanent", "snow", "wind", "temperature", "accidental", "design", *"ABCDEFGH")
_ULTIMATE = re.compile(r"\b(ULS|ULTIMATE|GZT|ELU|MRT)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class CaseGroup:
    """A load case with its actions and their factors. `action` is None where the file does not say."""

    entity: Entity
    name: str
    action: str | None
    self_weight: float
    loads: tuple[tuple[Entity, float], ...]


class LoadGroups:
    """ETABS puts actions in load groups and those in cases; AxisVM puts them in cases and those in load groups."""

    def __init__(self, source: ViewSource) -> None:
        self._source = source
        self._contents: dict[int, list[tuple[Entity, float]]] = defaultdict(list)
        self._parents: dict[int, list[Entity]] = defaultdict(list)
        for relation in source.all("IfcRelAssignsToGroup"):
            group, factor = relation.RelatingGroup, optional(relation, "Factor")
            if group and group.is_a("IfcStructuralLoadGroup"):
                for item in relation.RelatedObjects:
                    self._contents[group.id()].append((item, 1.0 if factor is None else factor))
                    self._parents[item.id()].append(group)
        groups = source.all("IfcStructuralLoadGroup")
        self._combinations = [group for group in groups if group.PredefinedType == "LOAD_COMBINATION"]
        self._cases = {group.id(): group for group in groups if self._is_case(group)}

    def _is_case(self, group: Entity) -> bool:
        """A load group that holds actions and is in no case serves as one."""
        if group.PredefinedType in ("LOAD_CASE", "LOAD_COMBINATION"):
            return bool(group.PredefinedType == "LOAD_CASE")
        in_case = any(parent.PredefinedType != "LOAD_COMBINATION" for parent in self._parents[group.id()])
        return not in_case and any(item.is_a("IfcStructuralAction") for item, _ in self._contents[group.id()])

    def _within(self, group: Entity, factor: float, depth: int = 0) -> Iterator[tuple[Entity, float]]:
        """The actions and the cases in a group, at any depth. AxisVM writes 0 for an unset coefficient."""
        check_nesting(depth, "load group")
        factor *= group.Coefficient or 1.0
        for item, own in self._contents[group.id()]:
            if item.is_a("IfcStructuralLoadGroup") and (item.id() not in self._cases or group.id() in self._cases):
                yield from self._within(item, factor * own, depth + 1)
            else:
                yield item, factor * own

    def cases(self) -> list[CaseGroup]:
        """Actions that are in no group make a case of their own."""
        found = []
        for group in self._cases.values():
            loads = tuple(pair for pair in self._within(group, 1.0) if pair[0].is_a("IfcStructuralAction"))
            weight = 0.0 - (optional(group, "SelfWeightCoefficients") or (0, 0, 0))[2]
            is_thermal = loads and all(each.AppliedLoad.is_a(TEMPERATURE) for each, _ in loads)
            action = self._action(group) or ("temperature" if is_thermal and not weight else None)
            found.append(CaseGroup(group, group.Name or f"case #{group.id()}", action, weight, loads))
        stray = tuple((each, 1.0) for each in self._source.all("IfcStructuralAction") if not self._parents[each.id()])
        if stray:
            found.append(CaseGroup(self._source.model, "other loads", None, 0.0, stray))
        return found

    def _action(self, group: Entity) -> str | None:
        """The source counts before the type, since ETABS calls a superimposed dead load variable."""
        if (stated := self._source.pset(group).get(pset.ACTION)) in _ACTIONS:
            return str(stated)
        kin = [group, *(each for each in self._parents[group.id()] if each.PredefinedType != "LOAD_COMBINATION")]
        known = (_BY_SOURCE.get(each.ActionSource) or _BY_TYPE.get(each.ActionType) for each in kin)
        return next(filter(None, known), None)

    def combinations(
        self, ids: Sequence[int], cases: Sequence[LoadCase], bars: dict[str, int]
    ) -> Iterator[Combination]:
        """Those that load anything. `ids` are the cases' STEP ids, and `bars` numbers the members by GlobalId."""
        place = {step_id: index for index, step_id in enumerate(ids)}
        for group in self._combinations:
            factors, own = np.zeros(len(cases)), self._source.pset(group)
            for item, factor in self._within(group, 1.0):
                if item.id() in place:
                    factors[place[item.id()]] += factor
            if factors.any():
                name, (x, y) = group.Name or f"combination #{group.id()}", (own.get(key, 0.0) for key in pset.TILT)
                stated = (state for state in get_args(LimitState) if state == own.get(pset.LIMIT_STATE))
                actions = {case.action for case, factor in zip(cases, factors, strict=True) if factor}
                state = next(stated, _limit_state(f"{name} {group.Purpose}", np.abs(factors).max(), actions))
                removed = tuple(bars[each] for each in str(own.get(pset.REMOVED, "")).split() if each in bars)
                yield Combination(
                    name, state, factors, (float(x), float(y)), removed, float(own.get(pset.TIPPING, 0.0))
                )


def _limit_state(words: str, largest: float, actions: set[str]) -> LimitState:
    """Unfactored loads are no ultimate limit state unless the file says so."""
    if "accidental" in actions:
        return "accidental"
    return "ULS" if largest > 1 or _ULTIMATE.search(words) else "characteristic"
