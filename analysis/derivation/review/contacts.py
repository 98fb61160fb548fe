"""Lists the joins that were assumed across gaps, and the [[contact]] tables that join nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations

from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.settings import ContactRule
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.tolerances import STATED_REACH_M
from analysis.model.building import Building
from analysis.model.frame import NamedRule
from analysis.model.notes import Assumption, Finding, Note
from analysis.offered_lines import selection


def review_contacts(
    building: Building, skeleton: Skeleton, pairs: Pairs, rules: Sequence[ContactRule]
) -> Iterator[Note]:
    if not skeleton.gaps and not rules:
        return
    element = skeleton.junctions.members.element.tolist()
    met: dict[int, set[int]] = defaultdict(set)
    for junction in {junction for on_member in skeleton.junctions.on for junction in on_member}:
        for first, second in permutations(junction.places, 2):
            met[element[first]].add(element[second])
    yield from _assumed(building, skeleton, pairs, met)
    for number, rule in enumerate(rules, 1):
        if rule.joined and not any(met[own] & (rule.to - {own}) for own in rule.elements):
            message = (
                f"[[contact]] {number} joins nothing. It must select beams, columns or braces within "
                f"{STATED_REACH_M:g} m of each other, which no later [[contact]] parts."
            )
            yield Finding("unused-rule", "warning", message, tuple(sorted(rule.elements)))


def _assumed(building: Building, skeleton: Skeleton, pairs: Pairs, met: dict[int, set[int]]) -> Iterator[Assumption]:
    """One for each rule. Its lines part the members that it joined, and no others."""
    element = skeleton.junctions.members.element.tolist()
    by_rule: dict[NamedRule, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for row, rule in skeleton.gaps:
        a, b = pairs.a[row], pairs.b[row]
        if skeleton.keep[a] and skeleton.keep[b] and element[b] in met[element[a]]:
            by_rule[rule][element[a]].add(element[b])
    for rule, carriers in by_rule.items():
        every = frozenset().union(*carriers.values())
        tables: dict[frozenset[int], list[int]] = defaultdict(list)
        for carried, own in sorted(carriers.items()):
            tables[every if met[carried] & every == own else frozenset(own)].append(carried)
        lines = (
            f"[[contact]]\n{selection(building, carried)}\n{selection(building, sorted(to), key='to')}\njoined = false"
            for to, carried in tables.items()
        )
        yield Assumption(rule.text, "\n".join(lines), tuple(sorted(every.union(carriers))))
