"""What the checks of one bar are given, and what they hand back."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.checks import Check, Solved
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.effects import Effects
from verification.en1992.materials import Strengths
from verification.en1992.members import ConcreteBar
from verification.en1992.settings import ConcreteSettings


@dataclass(frozen=True, eq=False)
class LinearEffects:
    """What a column's methods start from, so that they alone add second-order effects.

    `upright` is `first_order` without the frame's lean, and `lasting` is that in the quasi-permanent combinations. The
    combinations that are `factored` hold loads given as design values, whose lasting part is not known.
    """

    first_order: Effects
    upright: Effects
    lasting: Effects | None
    factored: Bools


@dataclass(frozen=True, eq=False)
class Situation:
    """One bar in the combinations `names` of one design situation.

    `effects` are the analysis's own, of whichever order it used. Only a bar that acts as a column has `linear` ones.
    """

    member: ConcreteBar
    names: tuple[str, ...]
    strengths: Strengths
    effects: Effects
    linear: LinearEffects | None
    settings: ConcreteSettings
    annex: ConcreteAnnex


@dataclass(frozen=True, eq=False)
class Found:
    """Checks, and the reasons why others could not be run; the rest is as in `Outcome`."""

    checks: tuple[Check, ...] = ()
    gaps: tuple[str, ...] = ()
    profile: Floats | None = None
    interaction: Floats | None = None
    assumed: frozenset[str] = field(default_factory=frozenset)
    """The names of the assumptions in `notes` that the checks rest on."""


def combined(parts: Iterable[Found]) -> Found:
    """The governing case of each check, each gap once, and the drawings of the part that is used the most."""
    parts = list(parts)
    worst: dict[str, Check] = {}
    for check in (check for part in parts for check in part.checks):
        if check.id not in worst or check.utilisation > worst[check.id].utilisation:
            worst[check.id] = check
    profiles = [part.profile for part in parts if part.profile is not None]
    drawn = [part for part in parts if part.interaction is not None]
    return Found(
        tuple(worst.values()),
        tuple(dict.fromkeys(gap for part in parts for gap in part.gaps)),
        np.maximum.reduce(profiles) if profiles else None,
        max(drawn, key=lambda part: part.checks[0].utilisation).interaction if drawn else None,
        frozenset().union(*(part.assumed for part in parts)),
    )


def holds_design_loads(solved: Solved, combinations: Ints) -> Bools:
    """Which of these combinations hold a load that was given with its factors already in it."""
    design = np.array([case.action == "design" for case in solved.actions.cases], dtype=bool)
    return np.array([solved.actions.combinations[index].factors[design].any() for index in combinations], dtype=bool)
