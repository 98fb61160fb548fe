"""Checks many models, each in a process of its own, so that not even a crash of one stops the others.

A job carries its files as bytes and brings its results back the same way: a cluster needs no shared disk.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path

from analysis.model.notes import InputError
from kantava.annex import BUILT_IN
from kantava.exits import Exit
from kantava.project.file import load_project

CONNECT_SECONDS, RETRIES = 15, 2
"""A scheduler that is up answers sooner. A job that fails more often is itself at fault."""
JOBS_PER_THREAD = 2
"""How many jobs are handed to a cluster at a time, which bounds the memory that their files take."""


@dataclass(frozen=True)
class Job:
    """`name` is that of the folder for its results; `options` are further arguments of `kantava check`."""

    name: str
    model: Path
    project: Path | None
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Done:
    """`message` is why a job gave no results."""

    exit_code: int
    message: str = ""
    files: Mapping[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Parcel:
    """All that a check needs, by paths within an empty folder."""

    files: Mapping[str, bytes]
    arguments: tuple[str, ...]


def _packed(job: Job) -> Parcel | Done:
    try:
        sources = {f"model/{job.model.name}": job.model}
        arguments = [*sources, *job.options]
        if job.project:
            sources[f"project/{job.project.name}"] = job.project
            arguments += ["--project", f"project/{job.project.name}"]
            if (annex := load_project(job.project).annex).strip().upper() not in BUILT_IN:
                sources[f"annex/{Path(annex).name}"] = job.project.parent / annex
                arguments += ["--annex", f"annex/{Path(annex).name}"]
        return Parcel({name: path.read_bytes() for name, path in sources.items()}, tuple(arguments))
    except InputError as error:
        return Done(Exit.INPUT, str(error))
    except OSError as error:
        return Done(Exit.INPUT, f"{error.filename}: cannot be read ({error.strerror}). Check the path.")


def check_parcel(parcel: Parcel | Done) -> Done:
    if isinstance(parcel, Done):
        return parcel
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, data in parcel.files.items():
            (folder / name).parent.mkdir()
            (folder / name).write_bytes(data)
        command = [sys.executable, "-X", "utf8", "-m", "kantava", "check", *parcel.arguments, "--out", "out", "--quiet"]
        environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ}
        ran = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace", check=False
        )
        if (folder / "out").is_dir() and ran.returncode in (Exit.PASS, Exit.FAIL, Exit.INCOMPLETE):
            return Done(ran.returncode, files={path.name: path.read_bytes() for path in (folder / "out").iterdir()})
    message = ran.stderr.strip().removeprefix(f"model{os.sep}") or f"The check stopped with code {ran.returncode}."
    return Done(Exit.INPUT if ran.returncode == Exit.INPUT else Exit.FAULT, message)


def run_locally(jobs: Sequence[Job], processes: int | None) -> Iterator[tuple[Job, Done]]:
    pool = ThreadPoolExecutor(processes or os.cpu_count())
    try:
        running = {pool.submit(lambda job: check_parcel(_packed(job)), job): job for job in jobs}
        for future in as_completed(running):
            yield running.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def run_on_cluster(jobs: Sequence[Job], scheduler: str) -> Iterator[tuple[Job, Done]]:
    """Dask gives the job of a lost worker to another."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask. Install Kantava with its extra: pip install ".[dask]".') from None
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"--scheduler: no Dask scheduler answers at {scheduler}. Check the address.") from None
    with client:
        waiting = list(reversed(jobs))
        running: dict[distributed.Future[Done], Job] = {}
        while waiting or running:
            while waiting and len(running) < JOBS_PER_THREAD * max(sum(client.nthreads().values()), 1):
                job = waiting.pop()
                running[client.submit(check_parcel, _packed(job), pure=False, retries=RETRIES)] = job
            future = next(distributed.as_completed(list(running), loop=client.loop))
            try:
                done = future.result()
            except Exception as error:  # whatever went wrong on the cluster is this job's result, not the batch's end
                done = Done(Exit.FAULT, f"The cluster could not run the check: {error!r}")
            yield running.pop(future), done
