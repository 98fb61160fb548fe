"""What the checks of one member hand back. A sheet is written out only for the case that governs the whole member."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.en1992.numerics import at
from verification.sheets import Sheet
from verification.sheets.units import GREATEST_UTILISATION

EVERY_COMBINATION = "all"
"""Stands for the combination of a check that does not depend on one."""


@dataclass(frozen=True, eq=False)
class CheckedCase:
    """One `case` of the arrays in a sheet's terms."""

    sheet: Sheet
    combination: str
    position: float
    case: tuple[int, ...] = ()

    @cached_property
    def utilisation(self) -> float:
        utilisation = at(self.sheet.utilisation, self.case)
        return utilisation if utilisation < GREATEST_UTILISATION else GREATEST_UTILISATION  # also if it is no number

    def written(self) -> Check:
        return self.sheet.checks(tuple(np.array(self.case)[:, None]), [self.combination], [self.position])[0]


@dataclass(frozen=True, eq=False)
class MemberChecks:
    """Checks, the reasons why it stays `unverified`, the drawings of `Outcome`, and what `notes` lists as `assumed`."""

    checks: tuple[CheckedCase, ...] = ()
    unverified: tuple[str, ...] = ()
    profile: Floats | None = None
    interaction: Floats | None = None
    assumed: frozenset[str] = frozenset()


def combined(parts: Iterable[MemberChecks]) -> MemberChecks:
    """The governing case of each check, each reason once, and the drawings of the part that is used the most."""
    parts = list(parts)
    worst: dict[str, CheckedCase] = {}
    for check in (check for part in parts for check in part.checks):
        if check.sheet.id not in worst or check.utilisation > worst[check.sheet.id].utilisation:
            worst[check.sheet.id] = check
    profiles = [part.profile for part in parts if part.profile is not None]
    drawn = [part for part in parts if part.interaction is not None]
    return MemberChecks(
        tuple(worst.values()),
        tuple(dict.fromkeys(reason for part in parts for reason in part.unverified)),
        np.maximum.reduce(profiles) if profiles else None,
        max(drawn, key=lambda part: part.checks[0].utilisation).interaction if drawn else None,
        frozenset().union(*(part.assumed for part in parts)),
    )


def assuming(**guesses: bool) -> frozenset[str]:
    return frozenset(name for name, guessed in guesses.items() if guessed)
