"""`kantava batch`."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from analysis.model.notes import InputError
from kantava import terminal
from kantava.batch import Done, Job, run_locally, run_on_cluster
from kantava.exits import Exit
from kantava.project.file import load_project, project_beside
from kantava.storage import refuse_overwriting, write_files

SUMMARY = "batch.json"
_GRAVEST_FIRST = (Exit.FAULT, Exit.INPUT, Exit.FAIL, Exit.INCOMPLETE, Exit.PASS)


def _models(paths: Sequence[Path]) -> Iterator[Path]:
    """Expands folders, and the wildcards that a Windows shell passes on as they are."""
    for path in paths:
        if path.exists() and not path.is_dir():
            yield path
            continue
        found = path.iterdir() if path.is_dir() else path.parent.glob(path.name)
        models = sorted(file for file in found if file.suffix.lower() in (".ifc", ".ifczip") and file.is_file())
        if path.is_dir() and not models:
            raise InputError(f"{path}: the folder holds no .ifc or .ifczip file. Name the models.")
        yield from models or [path]


def _jobs(arguments: Namespace) -> list[Job]:
    options = ("--bcf", arguments.bcf, "--fail-on", arguments.fail_on, *(f"--also={name}" for name in arguments.also))
    jobs: dict[str, Job] = {}
    for model in {path.resolve(): path for path in _models(arguments.models)}.values():
        name, copy = model.stem, 1
        while name.lower() in {*jobs, SUMMARY}:
            copy += 1
            name = f"{model.stem}-{copy}"
        jobs[name.lower()] = Job(name, model, project_beside(model) or arguments.project, options)
    return list(jobs.values())


def _stored(job: Job, done: Done, folder: Path, inputs: Sequence[Path | None]) -> dict[str, str | int | None]:
    entry: dict[str, str | int | None] = {"model": str(job.model), "folder": None, "verdict": None}
    if done.files:
        try:
            refuse_overwriting(folder / job.name, done.files, inputs)
            write_files(folder / job.name, done.files)
            entry |= {"folder": job.name, "verdict": json.loads(done.files["results.json"])["verdict"]}
        except InputError as error:
            done = Done(Exit.INPUT, str(error))
    return entry | {"exit_code": int(done.exit_code), "message": done.message or None}


def run(arguments: Namespace) -> Exit:
    load_project(arguments.project)
    jobs = _jobs(arguments)
    inputs = [path for job in jobs for path in (job.model, job.project)]
    refuse_overwriting(arguments.out, [SUMMARY], inputs)
    running = run_on_cluster(jobs, arguments.scheduler) if arguments.scheduler else run_locally(jobs, arguments.jobs)
    entries = {}
    for job, done in running:
        entries[job] = _stored(job, done, arguments.out, inputs)
        print(f"{len(entries)}/{len(jobs)} {terminal.plain(job.model.name)}", file=sys.stderr, flush=True)
    summary = [entries[job] for job in jobs]
    write_files(arguments.out, {SUMMARY: json.dumps({"format": 1, "models": summary}, indent=1).encode()})
    rows = ((str(e["model"]), str(e["verdict"] or "no results"), str(e["message"] or e["folder"])) for e in summary)
    terminal.table(("Model", "Verdict", f"In {arguments.out}, or the cause"), rows)
    return next(code for code in _GRAVEST_FIRST if any(entry["exit_code"] == code for entry in summary))
