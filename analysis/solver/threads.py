"""Batches of combinations side by side. Each is solved as it would be alone, so the results do not depend on it."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from analysis.model.arrays import Ints

MOST_THREADS, UNKNOWNS_IN_ALL = 4, 150_000
"""Each thread has arrays of its own, so a large frame gets fewer."""
FEWEST_UNKNOWNS = 2000
"""A smaller frame spends its time in Python, where threads only wait for each other."""

Result = TypeVar("Result")


def thread_count(unknowns: int) -> int:
    """The cores, or as many as OMP_NUM_THREADS allows."""
    if unknowns < FEWEST_UNKNOWNS:
        return 1
    asked = os.environ.get("OMP_NUM_THREADS", "")
    cores = int(asked) if asked.isdecimal() else os.cpu_count() or 1
    return max(min(cores, MOST_THREADS, UNKNOWNS_IN_ALL // unknowns), 1)


def in_threads(work: Callable[[Ints], Result], batches: Iterable[Ints], unknowns: int) -> list[Result]:
    """The result of each batch, in order."""
    listed = list(batches)
    threads = min(thread_count(unknowns), len(listed))
    if threads <= 1:
        return [work(batch) for batch in listed]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, listed))
