"""`kantava explain`."""

from argparse import Namespace
from pathlib import Path

from analysis.model.notes import InputError
from exporters.facts import Facts
from exporters.sheets import element_sheets
from exporters.wording import counted, joint_label, label, labels_by_id, ratio, some_of
from kantava import terminal
from kantava.api import load_results
from kantava.exits import Exit
from verification.results import ElementResult, JointResult, Results


def _find(results: Results, wanted: str, path: Path) -> list[ElementResult]:
    """The worst first."""
    exact = [e for e in results.elements if wanted in (e.global_id, e.name) or wanted.lstrip("#") == str(e.step_id)]
    found = exact or [e for e in results.elements if wanted.casefold() == e.name.casefold()]
    if not found:
        names = some_of([label(element) for element in results.elements], 12) or "none"
        raise InputError(f'{path}: no member has the name, GlobalId or STEP id "{wanted}". The names are: {names}.')
    return sorted(found, key=lambda element: -(element.utilisation or 0))


def _show(results: Results, title: str, subject: ElementResult | JointResult) -> None:
    terminal.heading(f"{title}: {subject.status} {ratio(subject.utilisation)}")
    for name, value in Facts(results).of(subject):
        terminal.say(f"{name}: {value}")
    if subject.reason:
        terminal.say(subject.reason)
    for sheet in element_sheets(results, subject):
        terminal.heading(f"{sheet.title}, {sheet.clause}: {sheet.utilisation}")
        terminal.say(f"{sheet.combination}, at {sheet.position}")
        terminal.say("; ".join(map(str, sheet.given)))
        for line in sheet.lines:
            terminal.say(f"  {line}" + (f"   [{line.clause}]" if line.clause else ""))


def run(arguments: Namespace) -> Exit:
    path: Path = arguments.results
    if path.suffix.lower() in (".ifc", ".ifczip"):
        path = path.parent / f"{path.stem}-results"
    results = load_results(path)
    element, *others = _find(results, arguments.member, path)
    _show(results, label(element), element)
    labels = labels_by_id(results)
    for joint in results.joints:
        if joint.status and joint.members[:1] == [element.global_id]:
            _show(results, f"Joint {joint_label(joint, labels)}", joint)
    if others:
        ids = some_of([f"#{other.step_id}" for other in others], 10)
        terminal.heading(f"This is the worst of {counted(len(others) + 1, 'member')} so named. The others: {ids}.")
    return Exit.PASS
