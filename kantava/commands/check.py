"""`kantava check`."""

from argparse import Namespace
from pathlib import Path

from exporters.bcf import read_bcf
from exporters.wording import RESPONSIBILITY, counted
from kantava import pipeline, terminal
from kantava.api import load_results
from kantava.comparison import changes, gate
from kantava.exits import Exit
from kantava.inputs import Request
from kantava.outputs import writers
from kantava.stopwatch import Stopwatch
from kantava.storage import refuse_overwriting, write_files
from verification.results import Results


def _show(results: Results, baseline: Results | None, folder: Path) -> None:
    terminal.show_summary(results)
    if baseline:
        worse = [change for change in changes(baseline, results) if change.worse]
        terminal.say(f"{counted(len(worse), 'thing')} got worse since the baseline.", "bold")
        if worse:
            terminal.show_changes(worse)
    terminal.say(RESPONSIBILITY)
    terminal.say(f"Report: {folder / 'report.html'}")


def run(arguments: Namespace) -> Exit:
    request = Request(arguments.models, arguments.project, arguments.annex, arguments.from_solids)
    first, earlier = arguments.models[0], arguments.baseline
    folder = arguments.out or first.parent / f"{first.stem}-results"
    baseline = load_results(earlier) if earlier else None
    previous = read_bcf(arguments.previous_bcf) if arguments.previous_bcf else None
    wanted = writers(request.models, arguments.bcf, previous)
    if arguments.also:
        from kantava.extra_outputs import extra_writers  # their libraries are slow to import

        wanted |= extra_writers(request.models, arguments.also)
    stored = [earlier, earlier / "results.json"] if earlier else []
    refuse_overwriting(folder, wanted, [*request.models, request.project_path, arguments.previous_bcf, *stored])

    watch = Stopwatch(None if arguments.quiet else terminal.show_progress)
    inputs, study = pipeline.run(request, watch)
    with watch.stage("write"):
        write_files(folder, {name: write(study, inputs.files) for name, write in wanted.items()})
    if not arguments.quiet:
        _show(study.results, baseline, folder)
    return gate(study.results, baseline, arguments.fail_on)
