"""The functions that `kantava` exports."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from pydantic import ValidationError

from analysis.model.notes import InputError
from kantava.garbage import rarely_collected
from verification.results import Results

PathName: TypeAlias = str | PathLike[str]


def check(models: PathName | Iterable[PathName], project: PathName | None = None) -> Results:
    """Checks one IFC file, or several as one building, and writes nothing.

    Without `project`, MODEL.toml beside the first model is used if it exists. Wrong input raises `InputError`.
    """
    # Reading stored results needs none of the mechanics, which are slow to import.
    from kantava.inputs import Request
    from kantava.pipeline import run

    paths = [Path(models)] if isinstance(models, str | PathLike) else [Path(model) for model in models]
    with rarely_collected():
        return run(Request(paths, Path(project) if project else None))[1].results


def load_results(path: PathName) -> Results:
    """Opens a results.json, or the one in a folder of results. A file that is none raises `InputError`."""
    file = Path(path) / "results.json" if Path(path).is_dir() else Path(path)
    try:
        return Results.model_validate_json(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror}). Name a results.json or its folder.") from None
    except ValidationError as error:
        first = error.errors()[0]
        if first["loc"] == ("format",):
            raise InputError(f"{file}: format {first['input']} is from a later Kantava. Upgrade to open it.") from None
        place = ".".join(map(str, first["loc"])) or "its text"
        raise InputError(f"{file}: this is no whole results.json ({place}: {first['msg']}). Check again.") from None
