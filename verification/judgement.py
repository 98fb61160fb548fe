"""The status of each element and joint, and the verdict on the whole."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from analysis.model.building import Building
from analysis.model.notes import Finding, Note, UnknownForces, UnknownLoad, Unverified
from verification.checks import Check, JointOutcome, Solved, Verified
from verification.results import Status, Verdict

MEMBER_CLASSES = ("IfcBeam", "IfcColumn", "IfcMember")
SERVICEABILITY = ("deflection", "sway")
CARRIES_UNKNOWN = "It carries a member, a slab or a wall whose load is not fully known."
_UNCOVERED = {
    "timber": "Timber carries its load in the frame, but is not checked.",
    "other": "Only steel and concrete are checked; this member carries its load in the frame.",
}


@dataclass(frozen=True)
class Judgement:
    """`checks` has the governing one of each id, the worst first."""

    status: Status
    reason: str | None = None
    analysed: bool = False
    checks: tuple[Check, ...] = ()


def all_notes(solved: Solved, verified: Verified) -> tuple[Note, ...]:
    """Those of every stage, with each unknown load followed down to the ground."""
    stages = (solved.building, solved.frame, solved.actions, solved.response, verified)
    notes = dict.fromkeys(note for stage in stages for note in stage.notes)
    unknown = [note for note in notes if isinstance(note, UnknownLoad) and note.elements]
    return (*(note for note in notes if note not in unknown), *_followed_down(solved, verified, unknown))


def _followed_down(solved: Solved, verified: Verified, notes: Sequence[UnknownLoad]) -> Iterator[UnknownLoad]:
    """The doubt passes through slabs and walls, which lie outside the verdict, and stays on what is judged."""
    if not notes:
        return
    judged = {bar.element for bar in solved.frame.bars} | {each.element for each in verified.outcomes if each.checks}
    panels = {panel.element for panel in solved.building.panels} - judged
    for note in notes:
        if members := tuple(element for element in note.elements if element not in panels):
            yield UnknownLoad(note.reason, members)
    whole = {part: member.element for member in solved.building.members for part in member.parts}
    named = {whole.get(element, element) for note in notes for element in note.elements}
    if carriers := (solved.descent.carriers(named) & judged) - named:
        yield UnknownLoad(CARRIES_UNKNOWN, tuple(sorted(carriers)))


def _on_known_forces(checks: Iterable[Check], note: UnknownForces) -> list[Check]:
    return [check for check in checks if note.combinations and check.combination not in note.combinations]


def _governing(checks: Iterable[Check]) -> tuple[Check, ...]:
    worst: dict[str, Check] = {}
    for check in sorted(checks, key=lambda check: -check.utilisation):
        worst.setdefault(check.id, check)
    return tuple(worst.values())


def _judged(checks: Iterable[Check], errors: Sequence[str], unverified: Sequence[str], analysed: bool) -> Judgement:
    governing = _governing(checks)
    reason = " ".join(dict.fromkeys([*errors, *unverified])) or None
    if errors or any(check.utilisation > 1 for check in governing):
        return Judgement("fail", reason, analysed, governing)
    return Judgement("unverified" if unverified else "pass", reason, analysed, governing)


def _set_aside(building: Building) -> dict[int, str]:
    """Why elements that may be classed as members are none."""
    panels = {p.element: f"It is a {p.kind}, not a member, and lies outside the verdict." for p in building.panels}
    footings = {f.element: f"It is a foundation ({f.kind}), and lies outside the verdict." for f in building.footings}
    return panels | footings | dict(building.ignored)


def _why_unchecked(solved: Solved, element: int, analysed: bool) -> str:
    material = solved.building.elements[element].material
    if not analysed:
        return "It is not in the analysed frame."
    if material and material.kind in _UNCOVERED:
        return _UNCOVERED[material.kind]
    return "No combination of loads checks its strength."


def judge_elements(solved: Solved, verified: Verified) -> dict[int, Judgement]:
    """For every IfcBeam, IfcColumn and IfcMember, and whatever else bears load or was found wanting, in order."""
    building, frame = solved.building, solved.frame
    whole = {part: member.element for member in building.members for part in member.parts}
    checks: dict[int, list[Check]] = defaultdict(list)
    errors: dict[int, list[str]] = defaultdict(list)
    unverified: dict[int, list[str]] = defaultdict(list)
    for outcome in verified.outcomes:
        checks[outcome.element] += outcome.checks
        unverified[outcome.element] += outcome.unverified
    for note in all_notes(solved, verified):
        for element in note.elements:
            if isinstance(note, UnknownForces):
                checks[element] = _on_known_forces(checks[element], note)
            if isinstance(note, Unverified):
                unverified[whole.get(element, element)].append(note.reason)
            elif isinstance(note, Finding) and note.severity == "error":
                errors[whole.get(element, element)].append(note.message)
    bars = {bar.element for bar in frame.bars}
    analysed = bars | {support.on for support in frame.supports if support.on is not None and checks[support.on]}
    ignored = _set_aside(building) | dict(frame.ignored)

    def judged(element: int) -> Judgement:
        if element in ignored and not (element in bars or checks[element] or errors[element] or unverified[element]):
            return Judgement("ignored", ignored[element])
        proven = element in analysed and any(check.id not in SERVICEABILITY for check in checks[element])
        explained = proven or unverified[element] or errors[element]
        missing = unverified[element] if explained else [_why_unchecked(solved, element, element in analysed)]
        return _judged(checks[element], errors[element], missing, element in analysed)

    listed = {i for i, element in enumerate(building.elements) if element.ifc_class.startswith(MEMBER_CLASSES)}
    listed |= {member.element for member in building.members} | whole.keys() | bars
    listed |= {element for found in (checks, errors, unverified) for element, entries in found.items() if entries}
    return {element: judged(whole.get(element, element)) for element in sorted(listed)}


def judge_joints(solved: Solved, verified: Verified) -> list[Judgement | None]:
    """None for a joint that is only listed with its forces. A joint's forces are as well known as its member's."""
    notes = all_notes(solved, verified)
    no_forces = {element: note for note in notes if isinstance(note, UnknownForces) for element in note.elements}
    more_load = {element for note in notes if isinstance(note, UnknownLoad) for element in note.elements}

    def judged(outcome: JointOutcome) -> Judgement:
        element = solved.frame.bars[solved.frame.joints[outcome.joint].bar].element
        if element in no_forces:
            checks = _on_known_forces(outcome.checks, no_forces[element])
            return _judged(checks, (), ["The forces of its member are not known."], True)
        doubt = ["The load on its member is not fully known."] if element in more_load else []
        return _judged(outcome.checks, (), [*outcome.unverified, *doubt], True)

    return [judged(outcome) if outcome.checks or outcome.unverified else None for outcome in verified.joints]


def verdict(judgements: Iterable[Judgement], notes: Sequence[Note]) -> Verdict:
    statuses = {judgement.status for judgement in judgements}
    if "fail" in statuses or any(isinstance(note, Finding) and note.severity == "error" for note in notes):
        return "fail"
    if "unverified" in statuses or "pass" not in statuses or any(isinstance(note, Unverified) for note in notes):
        return "incomplete"
    return "pass"
