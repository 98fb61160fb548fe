"""`kantava size`."""

import json
import sys
from argparse import Namespace

from analysis.offered_lines import select_line
from exporters.wording import counted, ratio
from kantava import terminal
from kantava.comparison import gate
from kantava.exits import Exit
from kantava.inputs import Request, blaming, read_inputs
from kantava.sizing import Group, Suggestion, suggest_sections


def _tell(group: Group) -> None:
    print(f"Sizing {counted(len(group.elements), group.role)}, now {group.section.name} ...", file=sys.stderr)


def _row(found: Suggestion) -> tuple[str, ...]:
    group, name = found.group, found.section.name if found.section else "none passes"
    members = counted(len(group.elements), group.role)
    return members, group.section.name, ratio(found.before), name, ratio(found.after), f"{found.added_mass:+,.0f}"


def run(arguments: Namespace) -> Exit:
    request = Request(arguments.models, arguments.project, arguments.annex, arguments.from_solids)
    inputs = read_inputs(request)
    selected = inputs.select(arguments.select, "--select") if arguments.select else None
    with blaming(request.project_path):
        suggestions, study = suggest_sections(inputs, selected, _tell)
    if not suggestions:
        terminal.say("There is no prismatic steel member to size.")
        return gate(study.results)
    terminal.table(("Members", "Now", "Utilisation", "Lightest", "Utilisation", "Change, kg"), map(_row, suggestions))
    terminal.heading(f"With all of these, the verdict is: {study.results.verdict}.")
    for found in suggestions:
        if found.section and found.section.name != found.group.section.name:
            select = select_line(inputs.building.elements[element].global_id for element in found.group.elements)
            print(f"\n[[member]]\n{select}\nsection = {json.dumps(found.section.name)}")
    return gate(study.results)
