import errno
import os
from pathlib import Path

import pytest

from kantava import InputError
from kantava.storage import write_files

OLD, NEW = {"a": b"old", "c": b"old"}, {"a": b"new", "b": b"new", "c": b"new"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing_once(real, at, error):
    calls = []

    def stand_in(*arguments):
        calls.append(arguments)
        if len(calls) == at:
            raise error
        return real(*arguments)

    return stand_in


def test_files_are_replaced_and_others_left(tmp_path):
    write_files(tmp_path, OLD | {"mine": b"kept"})
    write_files(tmp_path, NEW)
    assert contents(tmp_path) == NEW | {"mine": b"kept"}


def test_a_full_disk_leaves_the_earlier_files(tmp_path, monkeypatch):
    write_files(tmp_path, OLD)
    monkeypatch.setattr(os, "fsync", failing_once(os.fsync, 2, OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(InputError, match="No space left"):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD


@pytest.mark.parametrize("move", range(1, 6))
@pytest.mark.parametrize("error", [KeyboardInterrupt(), PermissionError(errno.EACCES, "in use")])
def test_an_interrupt_or_a_locked_file_at_any_move_leaves_the_earlier_files(tmp_path, monkeypatch, move, error):
    write_files(tmp_path, OLD)
    monkeypatch.setattr(Path, "replace", failing_once(Path.replace, move, error))
    with pytest.raises((KeyboardInterrupt, InputError)):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == OLD
