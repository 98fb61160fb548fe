"""The exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    PASS = 0
    FAIL = 1
    INPUT = 2
    INCOMPLETE = 3
    FAULT = 4
    INTERRUPTED = 130
