"""What needs attention, grouped so that one cause is told once however many members it touches."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exporters import wording
from exporters.wording import check_title, counted, governing, label, ratio, some_of
from verification.results import ElementResult, FindingResult, JointResult, Results

Concern: TypeAlias = Literal["fail", "unverified", "warning"]

_ORDER: tuple[Concern, ...] = ("fail", "unverified", "warning")
_NAMES_CHARS = 45
"""Longer names would not fit the title of a topic."""
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


@dataclass(frozen=True)
class Cause:
    """`kind` is "overloaded", "unverified", their "-joint" twins or a finding's kind.

    `key` tells the causes of a kind apart and does not change with the loads. `rows` index the results' elements,
    worst first; `joints` their joints and `findings` their findings.
    """

    kind: str
    key: str
    severity: Concern
    title: str
    description: str
    rows: tuple[int, ...] = ()
    joints: tuple[int, ...] = ()
    findings: tuple[int, ...] = ()
    utilisation: float | None = None


def causes(results: Results, per_kind: int = 15) -> list[Cause]:
    """Failures, then what is unverified, then warnings. Beyond `per_kind` of one kind, the rest become one cause."""
    kinds: dict[tuple[Concern, str], list[Cause]] = defaultdict(list)
    for cause in (*_findings(results), *_members(results), *_joints(results)):
        kinds[cause.severity, cause.kind].append(cause)
    found = []
    for group in kinds.values():
        group.sort(key=lambda cause: (-(cause.utilisation or 0), -len(cause.rows) - len(cause.joints)))
        found += group if len(group) <= per_kind else [*group[: per_kind - 1], _remainder(group[per_kind - 1 :])]
    return sorted(found, key=lambda cause: _ORDER.index(cause.severity))


def concern(finding: FindingResult) -> Concern:
    return "fail" if finding.severity == "error" else "unverified" if finding.kind == "unverified" else "warning"


def _findings(results: Results) -> Iterator[Cause]:
    rows_by_id = defaultdict(list)
    for row, element in enumerate(results.elements):
        if not element.part_of:
            rows_by_id[element.global_id].append(row)
    for index, finding in enumerate(results.findings):
        if finding.severity == "info":
            continue
        rows = tuple(row for global_id in dict.fromkeys(finding.elements) for row in rows_by_id[global_id])
        yield Cause(
            kind=finding.kind,
            key=min(finding.elements, default=_NUMBER.sub("", finding.message)),
            severity=concern(finding),
            title=check_title(finding.kind) + (f": {_names(results, rows)}" if rows else ""),
            description=finding.message,
            rows=rows,
            findings=(index,),
        )


def _members(results: Results) -> Iterator[Cause]:
    overloaded, unverified = defaultdict(list), defaultdict(list)
    for row, element in enumerate(results.elements):
        check = element.governing
        if element.part_of:
            continue
        if element.status == "fail" and check and check.utilisation > 1:
            overloaded[check.id, _member_kind(element)].append(row)
        elif element.status == "unverified":
            unverified[_NUMBER.sub("", element.reason or "")].append(row)
    for (check_id, noun), rows in overloaded.items():
        rows.sort(key=lambda row: -(results.elements[row].utilisation or 0))
        worst = results.elements[rows[0]]
        title = f"{check_title(check_id)} fails in {counted(len(rows), noun)}"
        text, key = _overload(label(worst), [results.elements[row] for row in rows]), f"{check_id} {noun}"
        yield Cause("overloaded", key, "fail", title, text, tuple(rows), utilisation=worst.utilisation)
    for key, rows in unverified.items():
        title = f"Unverified: {_names(results, rows)}"
        yield Cause("unverified", key, "unverified", title, results.elements[rows[0]].reason or "", tuple(rows))


def _joints(results: Results) -> Iterator[Cause]:
    overloaded, unverified = defaultdict(list), defaultdict(list)
    for index, joint in enumerate(results.joints):
        if joint.status == "fail":
            check = governing(joint.checks)
            overloaded[check.id if check else "resistance"].append(index)
        elif joint.status == "unverified":
            unverified[_NUMBER.sub("", joint.reason or "")].append(index)
    labels = wording.labels_by_id(results)
    for check_id, joints in overloaded.items():
        joints.sort(key=lambda index: -(results.joints[index].utilisation or 0))
        worst = results.joints[joints[0]]
        title = f"{check_title(check_id)} fails in {counted(len(joints), 'joint')}"
        text = _overload(wording.joint_label(worst, labels), [results.joints[index] for index in joints])
        yield Cause("overloaded-joint", check_id, "fail", title, text, (), tuple(joints), (), worst.utilisation)
    for key, joints in unverified.items():
        title, reason = f"Unverified: {counted(len(joints), 'joint')}", results.joints[joints[0]].reason or ""
        yield Cause("unverified-joint", key, "unverified", title, reason, joints=tuple(joints))


def _member_kind(element: ElementResult) -> str:
    noun = {None: "element", "web": "web member"}.get(element.role, element.role)
    return f"{element.section.name if element.section else ''} {noun}".lstrip()


def names_of(labels: Sequence[str]) -> str:
    """Their names where those are short marks, and otherwise their number."""
    names = some_of(labels, 3)
    return names if len(names) <= _NAMES_CHARS else counted(len(labels), "element")


def _names(results: Results, rows: Sequence[int]) -> str:
    return names_of([label(results.elements[row]) for row in rows])


def _overload(name: str, failing: Sequence[ElementResult | JointResult]) -> str:
    """Of the first, which is the worst. The other failing checks follow, lest a large deflection hide a collapse."""
    check = governing(failing[0].checks)
    if check is None:
        return failing[0].reason or ""
    subject = f"{name} has" if len(failing) == 1 else f"The worst, {name}, has"
    text = f"{subject} a utilisation of {ratio(check.utilisation)} by {wording.governing_case(check)}."
    others: dict[str, float] = {}
    for other in sorted((other for one in failing for other in one.checks), key=lambda other: -other.utilisation):
        if other.utilisation > 1 and other.id != check.id:
            others.setdefault(other.id, other.utilisation)
    figures = ", ".join(f"{check_title(key).lower()} {ratio(value)}" for key, value in others.items())
    return f"{text} Also failing: {figures}." if others else text


def _remainder(rest: Sequence[Cause]) -> Cause:
    first = rest[0]
    return Cause(
        kind=first.kind,
        key="remainder",
        severity=first.severity,
        title=f"{check_title(first.kind)}: {counted(len(rest), 'further case')}",
        description=some_of([cause.title if cause.utilisation else cause.description for cause in rest], 5),
        rows=tuple(dict.fromkeys(row for cause in rest for row in cause.rows)),
        joints=tuple(joint for cause in rest for joint in cause.joints),
        findings=tuple(finding for cause in rest for finding in cause.findings),
        utilisation=first.utilisation,
    )
