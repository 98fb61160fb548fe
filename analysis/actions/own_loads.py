"""Gathers the project's own loads into cases."""

from collections.abc import Sequence

from analysis.actions.bars import Bars, added, is_empty
from analysis.actions.members import Members, member_load
from analysis.actions.settings import GivenLoad
from analysis.model.loads import LoadCase
from analysis.model.notes import Finding, InputError, Note

EXCLUSIVE_ACTIONS = ("snow", "wind")
"""Cases of these are alternatives, unless the project groups them otherwise."""


def with_own_loads(
    cases: Sequence[LoadCase], own: Sequence[GivenLoad], members: Members, bars: Bars
) -> tuple[list[LoadCase], list[Note]]:
    """A load joins the case of its name, or starts a new one."""
    named = {case.name: case for case in cases}
    notes: list[Note] = []
    for load in own:
        group = load.group or (load.action if load.action in EXCLUSIVE_ACTIONS else None)
        case = named.get(load.case, LoadCase(load.case, load.action, group=group))
        if case.action != load.action:
            raise InputError(
                f'{load.place}: the case "{load.case}" already has the action "{case.action}". '
                "Give this load the same action, or another case."
            )
        runs = members.runs(load.elements)
        applied = member_load(load, runs, bars)
        if load.settlement is not None and any(load.settlement) and is_empty(applied):
            raise InputError(f"{load.place}: no selected member stands on a support. Select the columns that settle.")
        if outside := members.outside(load.elements):
            message = f"{load.place}: {len(outside)} of the selected elements are not in the frame, and carry no load."
            notes.append(Finding("load-not-applied", "warning" if runs else "error", message, outside))
        named[load.case] = added(case, applied)
    return list(named.values()), notes
