"""What a stage tells the engineer besides its result."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Source: TypeAlias = Literal["file", "geometry", "catalogue", "project", "assumed"]
Severity: TypeAlias = Literal["error", "warning", "info"]


class InputError(Exception):
    """The input or the call is wrong. The message names the file, the place and the cure."""


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful in the model, one for each cause. An error fails its elements and the verdict."""

    kind: str
    severity: Severity
    message: str
    elements: tuple[int, ...] = ()


@dataclass(frozen=True)
class Assumption:
    """A guess, with the lines of a project file that replace it."""

    message: str
    override: str
    elements: tuple[int, ...] = ()


@dataclass(frozen=True)
class Unverified:
    """Why elements cannot pass although nothing fails."""

    reason: str
    elements: tuple[int, ...]


@dataclass(frozen=True)
class UnknownLoad(Unverified):
    """These members or panels may bear a load that is not on them, so nothing that carries them can pass either."""


@dataclass(frozen=True)
class UnknownForces(Unverified):
    """The analysis gives these members no true forces, so they neither pass nor fail on them.

    If that is so in some `combinations` only, a member still fails on the others.
    """

    combinations: tuple[str, ...] = ()


Note: TypeAlias = Finding | Assumption | Unverified
