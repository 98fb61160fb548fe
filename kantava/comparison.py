"""What changed between two results, and whether that should stop a pipeline."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from exporters.causes import concern
from exporters.wording import joint_label, label, labels_by_id
from kantava.exits import Exit
from verification.results import Results

Key: TypeAlias = tuple[str, ...]

NOTICEABLE_CHANGE = 0.02
"""A smaller change of utilisation, as when a neighbour's stiffness changes, is not reported."""
_SEVERITY = {"unverified": 1, "warning": 1, "fail": 2}


@dataclass(frozen=True)
class Item:
    """An element, a joint or a finding. `causes` are why it fails: checks with their utilisations, and findings."""

    name: str
    status: str
    utilisation: float | None = None
    description: str = ""
    causes: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True)
class Change:
    before: Item | None
    after: Item | None

    @property
    def worse(self) -> bool:
        """It fails or is unverified anew, or it fails for a new cause or noticeably more."""
        if self.after is None or self.after.status not in _SEVERITY:
            return False
        if self.before is None or _SEVERITY[self.after.status] > _SEVERITY.get(self.before.status, 0):
            return True
        known = dict(self.before.causes)
        return any(cause not in known or value > known[cause] + NOTICEABLE_CHANGE for cause, value in self.after.causes)


def _entries(results: Results) -> Iterator[tuple[Key, Item]]:
    errors = [(finding.kind, set(finding.elements)) for finding in results.findings if finding.severity == "error"]
    for element in results.elements:
        causes = [(check.id, check.utilisation) for check in element.checks if check.utilisation > 1]
        causes += [(kind, 0.0) for kind, elements in errors if element.global_id in elements]
        description = " ".join(part.name for part in (element.section, element.material) if part)
        item = Item(label(element), element.status, element.utilisation, description, tuple(causes))
        yield ("element", element.global_id), item
    labels = labels_by_id(results)
    for joint in results.joints:
        if joint.status:
            over = tuple((check.id, check.utilisation) for check in joint.checks if check.utilisation > 1)
            item = Item(joint_label(joint, labels), joint.status, joint.utilisation, joint.joint_class, over)
            yield ("joint", *joint.members), item
    for finding in results.findings:
        if not finding.elements and finding.severity != "info":
            yield ("finding", finding.kind), Item(finding.message, concern(finding))
        elif finding.severity == "warning":
            for guid in finding.elements:
                yield ("finding", finding.kind, guid), Item(f"{labels.get(guid, guid)}: {finding.kind}", "warning")


def _items(results: Results | None) -> dict[tuple[Key, int], Item]:
    """Exporters repeat GlobalIds, so repeats are told apart by their order."""
    seen: Counter[Key] = Counter()
    items = {}
    for key, item in _entries(results) if results else ():
        seen[key] += 1
        items[key, seen[key]] = item
    return items


def _differs(change: Change) -> bool:
    old, new = change.before, change.after
    if old is None or new is None or change.worse:
        return True
    moved = abs((old.utilisation or 0) - (new.utilisation or 0)) > NOTICEABLE_CHANGE
    return moved or (old.status, old.description) != (new.status, new.description)


def changes(before: Results | None, after: Results) -> list[Change]:
    """What got worse comes first."""
    old, new = _items(before), _items(after)
    pairs = (Change(old.get(key), new.get(key)) for key in new | old)
    return sorted(filter(_differs, pairs), key=lambda change: not change.worse)


def gate(results: Results, baseline: Results | None = None, fail_on: str = "unverified") -> Exit:
    """The exit code. With a baseline, only what is worse than there counts."""
    news = {change.after.status for change in changes(baseline, results) if change.after and change.worse}
    if not any(element.analysed for element in results.elements):
        news.add("unverified")
    if baseline is None:
        news.add({"fail": "fail", "incomplete": "unverified", "pass": "pass"}[results.verdict])
    if "fail" in news and fail_on != "nothing":
        return Exit.FAIL
    stopping = {"unverified": {"unverified"}, "warning": {"unverified", "warning"}}.get(fail_on, set())
    return Exit.INCOMPLETE if news & stopping else Exit.PASS
