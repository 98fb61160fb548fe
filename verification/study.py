"""A finished check, with all that the outputs draw on."""

from dataclasses import dataclass

from verification.checks import Solved, Verified
from verification.results import Results


@dataclass(frozen=True, eq=False)
class Study:
    """The results beside the models that they came from.

    `listed[i]` is the building's element behind `results.elements[i]`; GlobalIds may repeat, so outputs go by these
    indices. `finding_elements` does the same for `results.findings`. `results.joints` follows `verified.joints`, and
    the supports, load cases and combinations follow those of `solved`.
    """

    solved: Solved
    verified: Verified
    results: Results
    listed: tuple[int, ...]
    finding_elements: tuple[tuple[int, ...], ...]
