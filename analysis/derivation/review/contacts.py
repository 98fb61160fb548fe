"""Lists the joins that were assumed across gaps, and the [[contact]] tables that join nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.connectivity.stated import StatedContacts
from analysis.derivation.settings import ContactRule
from analysis.derivation.skeleton import Skeleton
from analysis.derivation.supports.packing import DECK, PACKING
from analysis.derivation.tolerances import NEAR_MISS_M, STATED_REACH_M
from analysis.model.building import Building
from analysis.model.frame import NamedRule
from analysis.model.notes import Assumption, Finding, Note
from analysis.offered_lines import selection


def review_contacts(
    building: Building, skeleton: Skeleton, pairs: Pairs, rules: Sequence[ContactRule]
) -> Iterator[Note]:
    if not (skeleton.gaps or skeleton.packed or rules):
        return
    element = skeleton.junctions.members.element.tolist()
    met: dict[int, set[int]] = defaultdict(set)
    for junction in {junction for on_member in skeleton.junctions.on for junction in on_member}:
        for first, second in permutations(junction.places, 2):
            met[element[first]].add(element[second])
    for touch in skeleton.stacking.touches:
        panel = skeleton.stacking.prisms[touch.prism].element
        met[element[touch.member]].add(panel)
        met[panel].add(element[touch.member])
    yield from _assumed(building, _joins(skeleton, pairs, met, StatedContacts(rules)), met)
    for number, rule in enumerate(rules, 1):
        if rule.joined and not any(met[own] & (rule.to - {own}) for own in rule.elements):
            message = (
                f"[[contact]] {number} joins nothing. It must select members within {STATED_REACH_M:g} m of each "
                f"other, or within {NEAR_MISS_M:g} m of a slab, wall or footing, which no later [[contact]] parts."
            )
            yield Finding("unused-rule", "warning", message, tuple(sorted(rule.elements)))


def _joins(
    skeleton: Skeleton, pairs: Pairs, met: dict[int, set[int]], stated: StatedContacts
) -> Iterator[tuple[NamedRule, int, int]]:
    """Each join across a gap that the frame has: its rule, the element that is carried, and its carrier."""
    element, stacking = skeleton.junctions.members.element.tolist(), skeleton.stacking
    for row, rule in skeleton.gaps:
        a, b = pairs.a[row], pairs.b[row]
        if (
            skeleton.keep[a]
            and skeleton.keep[b]
            and element[b] in met[element[a]]
            and not stated.says(element[a], element[b])
        ):
            yield rule, element[a], element[b]
    resting = {(site.place.member, site.on) for site in skeleton.sites.values()}
    for member, prism, *_ in skeleton.packed:
        if stated.says(element[member], stacking.prisms[prism].element):
            continue
        if (member, prism) in resting:
            yield PACKING, element[member], stacking.prisms[prism].element
        elif skeleton.keep[member] and member in stacking.bearers[prism].beams:
            yield DECK, stacking.prisms[prism].element, element[member]


def _assumed(
    building: Building, joins: Iterable[tuple[NamedRule, int, int]], met: dict[int, set[int]]
) -> Iterator[Assumption]:
    """One for each rule. Its lines part the elements that it joined, and no others."""
    by_rule: dict[NamedRule, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for rule, element, carrier in joins:
        by_rule[rule][element].add(carrier)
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
