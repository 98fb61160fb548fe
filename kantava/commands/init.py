"""`kantava init`."""

from argparse import Namespace
from pathlib import Path

from analysis.model.notes import InputError
from kantava import pipeline, terminal
from kantava.exits import Exit
from kantava.inputs import Request
from kantava.project.template import project_template
from kantava.stopwatch import Stopwatch
from kantava.storage import write_files


def run(arguments: Namespace) -> Exit:
    first: Path = arguments.models[0]
    path: Path = arguments.out or first.parent / f"{first.stem}.toml"
    if path.exists():
        raise InputError(f"{path}: the file exists, and is left as it is. Remove it, or give another --out.")
    request = Request(arguments.models, None, arguments.annex, arguments.from_solids, screening=True)
    _, study = pipeline.run(request, Stopwatch(terminal.show_progress))
    write_files(path.parent, {path.name: project_template(study.results, request).encode()})
    terminal.say(f"Wrote {path}. Correct what was assumed, then run kantava check.")
    return Exit.PASS
