"""Writes a set of files so that either all of them change or none does."""

import os
import shutil
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from analysis.model.notes import InputError


def refuse_overwriting(folder: Path, names: Iterable[str], inputs: Iterable[Path | None]) -> None:
    """Raises an InputError if the folder is a file, or an output would land on an input or a folder."""
    blocker = next((path for path in (folder, *folder.parents) if path.exists()), folder)
    if blocker.is_file():
        raise InputError(f"{blocker}: this is a file, so the results cannot go in it. Give another --out.")
    present = [path for path in inputs if path and path.exists()]
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"{target}: a folder stands where this output goes. Move it, or give another --out.")
        if target.exists() and any(map(target.samefile, present)):
            raise InputError(f"{target}: this input would be overwritten. Use a copy of it, or give another --out.")


def _swap(staging: Path, folder: Path, names: list[str]) -> None:
    """Moves the new files in, and puts the old ones back if any move fails, as it does for a file open in Excel."""
    begun: list[str] = []
    try:
        for name in names:
            begun.append(name)
            if (folder / name).exists():
                (folder / name).replace(staging / "old" / name)
            (staging / "new" / name).replace(folder / name)
    except BaseException:
        for name in begun:
            if (staging / "old" / name).exists():
                (staging / "old" / name).replace(folder / name)
            elif not (staging / "new" / name).exists():
                (folder / name).unlink()
        raise


def _stage(staging: Path, files: Mapping[str, bytes]) -> None:
    (staging / "old").mkdir()
    (staging / "new").mkdir()
    for name, data in files.items():
        with (staging / "new" / name).open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    # Not tempfile's folder: on Windows its owner-only rights would follow the files out of it.
    staging = folder / f".writing-{uuid.uuid4().hex[:8]}"
    created = not folder.exists()
    try:
        staging.mkdir(parents=True)
        try:
            _stage(staging, files)
            _swap(staging, folder, list(files))
        finally:
            shutil.rmtree(staging, ignore_errors=True)
            if created and not any(folder.iterdir()):
                folder.rmdir()
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write here ({error.strerror}); earlier files are as they were. Close any that are open "
            "in another program, free some space, or give another --out."
        ) from None
