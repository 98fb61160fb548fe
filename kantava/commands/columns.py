"""`kantava columns`."""

from argparse import Namespace

from analysis.model.notes import InputError
from exporters.wording import label
from kantava import pipeline, terminal
from kantava.columns import column_cells, column_remarks
from kantava.exits import Exit
from kantava.inputs import Request
from kantava.stopwatch import Stopwatch
from verification.en1992 import compare_methods


def run(arguments: Namespace) -> Exit:
    request = Request(arguments.models, arguments.project, arguments.annex, arguments.from_solids)
    inputs, study = pipeline.run(request, Stopwatch(terminal.show_progress))
    selected = inputs.select(arguments.select, "--select")
    rows = (pair for pair in zip(study.listed, study.results.elements, strict=True) if pair[0] in selected)
    columns = [(element, row) for element, row in rows if any(check.id == "concrete.column" for check in row.checks)]
    if not columns:
        raise InputError(f'--select: "{arguments.select}" matches no loaded concrete column. Select one by its name.')
    for element, row in columns:
        methods = compare_methods(study.solved, inputs.settings.concrete, inputs.settings.annex.concrete, element)
        terminal.heading(f"{label(row)} ({row.global_id})")
        table = [column_cells(method) for method in methods]
        terminal.table(table[0], (cells.values() for cells in table))
        for remark in column_remarks(methods):
            terminal.say(remark)
    return Exit.PASS
