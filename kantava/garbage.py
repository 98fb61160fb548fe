"""Keeps Python's garbage collector from slowing a check down."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""A large model is millions of lasting objects, which the default of 700 has the collector visit again and again."""


@contextmanager
def rarely_collected() -> Iterator[None]:
    """The calling program gets its own setting back afterwards."""
    before = gc.get_threshold()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
