"""The command line. Each command lives in kantava.commands, and is imported only when it is called."""

import argparse
import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from kantava.exits import Exit
from kantava.garbage import OBJECTS_BETWEEN_COLLECTIONS

EXTRA_OUTPUTS = ("pdf", "full-pdf", "workbook", "saf", "coloured-ifc", "analysis-view", "ids", "junit", "markdown")
GATES = ("nothing", "failure", "unverified", "warning")
EXITS = """exit codes:
  0  every load-bearing element passes
  1  something fails: overloaded, unstable or unsupported
  2  the input or the call is wrong; nothing is written
  3  nothing fails, but something is unverified, or there is no frame to check
  4  a fault of the program"""


def _outputs(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",")]
    if unknown := set(names) - {*EXTRA_OUTPUTS, "all"}:
        raise argparse.ArgumentTypeError(f"{min(unknown)!r} is no output; use {', '.join(EXTRA_OUTPUTS)} or all")
    return list(EXTRA_OUTPUTS) if "all" in names else names


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is no count; use a whole number from 1")
    return int(text)


def _add_models(command: argparse.ArgumentParser, project: bool = True) -> None:
    command.add_argument("models", nargs="+", type=Path, metavar="MODEL.ifc", help="several files are one building")
    if project:
        command.add_argument("--project", type=Path, metavar="FILE.toml", help="default: MODEL.toml, if it exists")
    command.add_argument("--annex", metavar="NAME", help="FI, EN or an annex file, in place of the project's")
    command.add_argument("--from-solids", action="store_true", help="derive the frame even if the file has its own")


def _add_outputs(command: argparse.ArgumentParser) -> None:
    extras = f"further outputs, with commas between: {', '.join(EXTRA_OUTPUTS)}; or all"
    command.add_argument("--also", type=_outputs, action="extend", default=[], metavar="LIST", help=extras)
    command.add_argument("--bcf", choices=("2.1", "3.0"), default="2.1", help="the BCF version (default: 2.1)")
    gate = "the mildest thing that gives an exit code other than 0 (default: unverified)"
    command.add_argument("--fail-on", choices=GATES, default="unverified", help=gate)


def _parser() -> argparse.ArgumentParser:
    style: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    about = "Checks the load-bearing frame of an IFC model by the Eurocodes."
    parser = argparse.ArgumentParser("kantava", description=about, epilog=EXITS, **style)
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, text: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text, epilog=epilog, **style)

    check = command("check", "check a building and write the results", EXITS)
    _add_models(check)
    check.add_argument("--out", type=Path, metavar="DIR", help="default: MODEL-results, beside the model")
    _add_outputs(check)
    check.add_argument("--baseline", type=Path, metavar="RESULTS", help="earlier results; only what is new counts")
    check.add_argument("--previous-bcf", type=Path, metavar="FILE.bcf", help="keep its comments and assignees")
    check.add_argument("--quiet", action="store_true", help="print only errors")

    init = command("init", "write a commented project file for a model")
    _add_models(init, project=False)
    init.add_argument("--out", type=Path, metavar="FILE.toml", help="default: MODEL.toml; never overwritten")

    explain = command("explain", "show the calculations of one member")
    explain.add_argument("results", type=Path, metavar="RESULTS", help="results.json, its folder, or the model")
    explain.add_argument("member", metavar="MEMBER", help="its name, GlobalId or STEP id")

    columns = command("columns", "set the four methods for a concrete column side by side")
    _add_models(columns)
    columns.add_argument("--select", default="IfcColumn", metavar="QUERY", help="default: IfcColumn")

    size = command("size", "suggest the lightest catalogue sections that pass")
    _add_models(size)
    size.add_argument("--select", metavar="QUERY", help="default: steel members that fail or are lightly used")

    diff = command("diff", "compare two results; exits 1 if something fails that did not")
    diff.add_argument("before", type=Path, metavar="BEFORE", help="results.json or its folder")
    diff.add_argument("after", type=Path, metavar="AFTER")

    batch = command("batch", "check many models, each by itself with its own MODEL.toml")
    batch.add_argument("models", nargs="+", type=Path, metavar="MODEL.ifc", help="files, or folders of them")
    batch.add_argument("--project", type=Path, metavar="FILE.toml", help="for the models that have none")
    batch.add_argument("--out", type=Path, default=Path("batch-results"), metavar="DIR", help="default: batch-results")
    _add_outputs(batch)
    where = batch.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=_count, metavar="N", help="local processes (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster, as tcp://host:8786")

    command("annex", "print a built-in annex as a file to edit").add_argument("name", metavar="FI|EN")
    command("schema", "print a JSON Schema").add_argument("of", choices=("project", "results"))
    return parser


def _prepare_streams() -> None:
    """A console whose code page lacks a character shows a question mark for it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def _dispatch(arguments: argparse.Namespace) -> int:
    from analysis.model.notes import InputError

    try:
        return int(import_module(f"kantava.commands.{arguments.command}").run(arguments))
    except InputError as error:
        print(error, file=sys.stderr)
        return Exit.INPUT


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    # The solver's matrices are small, and it has threads of its own, which those of the BLAS would get in the way of.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.version:
        print("kantava", import_module("importlib.metadata").version("kantava"))
        return Exit.PASS
    if arguments.command is None:
        parser.error("name a command, as in: kantava check MODEL.ifc")
    try:
        return _dispatch(arguments)
    except KeyboardInterrupt:
        print("Interrupted. Earlier results are as they were.", file=sys.stderr)
        return Exit.INTERRUPTED
    except Exception:
        traceback.print_exc()
        print("This is a fault of Kantava, not of your model. Please report it with the text above.", file=sys.stderr)
        return Exit.FAULT
