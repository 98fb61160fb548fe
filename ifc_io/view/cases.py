"""The load cases and combinations of a view, with what had to be assumed or left out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis.model.loads import Actions, LoadCase
from analysis.model.notes import Assumption, Finding, Note, UnknownLoad
from ifc_io.entities import FAILURES, cause_of
from ifc_io.view import pset
from ifc_io.view.groups import UNKNOWN_ACTION, CaseGroup, LoadGroups
from ifc_io.view.loads import WEIGHT_OF_ITEM, CaseBuilder, LoadTargets
from ifc_io.view.source import ViewSource

OWN_LOADS = "[loads]\nfrom_file = false"


def read_actions(source: ViewSource, targets: LoadTargets) -> Actions:
    """The cases that load anything, and the combinations of them."""
    groups = LoadGroups(source)
    found = _with_one_self_weight(groups.cases())
    missed: dict[str, set[int]] = defaultdict(set)
    pairs = [(group, _case(source, targets, group, missed)) for group in found]
    loaded = [(group, case) for group, case in pairs if _loads_anything(case)]
    cases = tuple(case for _, case in loaded)
    bars = {member.entity.GlobalId: bar for member, bar in targets.members.values() if bar is not None}
    combinations = tuple(groups.combinations([group.entity.id() for group, _ in loaded], cases, bars))
    empty = [group.name for group, case in pairs if group.action and not group.loads and not _loads_anything(case)]
    guessed = [group.name for group, _ in loaded if group.action is None]
    return Actions(cases, combinations, tuple(_notes(missed, empty if cases else [], guessed)))


def _with_one_self_weight(groups: Sequence[CaseGroup]) -> list[CaseGroup]:
    """AxisVM lists the members whose weight a case holds, and may do so in several. The fullest one counts."""
    counts = [sum(action.AppliedLoad.is_a() == WEIGHT_OF_ITEM for action, _ in group.loads) for group in groups]
    fullest = counts.index(max(counts)) if any(counts) else None
    weighed = [replace(group, self_weight=1.0) if i == fullest else group for i, group in enumerate(groups)]
    return [replace(group, action=group.action or "permanent") if group.self_weight else group for group in weighed]


def _case(source: ViewSource, targets: LoadTargets, group: CaseGroup, missed: dict[str, set[int]]) -> LoadCase:
    """Adds to `missed` the elements on which an action could not be put, by the reason."""
    builder = CaseBuilder(source, targets)
    for action, factor in group.loads:
        for item in (relation.RelatingElement for relation in action.AssignedToStructuralItem):
            try:
                if action.AppliedLoad.is_a() != WEIGHT_OF_ITEM:
                    builder.add(action, item, factor)
            except FAILURES as error:
                reason = cause_of(error)
                _, bar = targets.members.get(item.id(), (None, None))
                affected = targets.frame.bars if bar is None else [targets.frame.bars[bar]]
                missed[reason] |= {each.element for each in affected}
    if group.self_weight:
        for shell in targets.shells.values():
            if not shell.is_wall:
                builder.add_weight(shell, group.self_weight)
    exclusive = source.pset(group.entity).get(pset.GROUP)
    return builder.case(group.name, group.action or UNKNOWN_ACTION, exclusive, group.self_weight)


def _loads_anything(case: LoadCase) -> bool:
    rows = (case.lines.bar, case.points.bar, case.nodal.node, case.settlements.node, case.temperatures.bar)
    return bool(case.self_weight) or any(len(each) for each in rows)


def _notes(missed: dict[str, set[int]], empty: Sequence[str], guessed: Sequence[str]) -> Iterator[Note]:
    for reason, elements in missed.items():
        message = f"A load of the analysis model was left out, because {reason}."
        yield UnknownLoad(message, tuple(sorted(elements)))
        yield Finding("load-not-read", "warning", message, tuple(sorted(elements)))
    if empty:
        message = f"The analysis model names these load cases but gives them no loads: {', '.join(empty)}."
        yield Finding("empty-load-case", "warning", f"{message} Add them under [loads] or as [[load]].")
    if guessed:
        message = f"These load cases of the file are assumed to be imposed loads of category {UNKNOWN_ACTION}"
        yield Assumption(f"{message}: {', '.join(guessed)}.", OWN_LOADS)
