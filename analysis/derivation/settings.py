"""What the project file says about the frame."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from analysis.model.frame import Role

SupportedEnd: TypeAlias = Literal["foot", "top", "ends"]
Eccentricity: TypeAlias = Literal["none", "face", "nominal"]
Freedom: TypeAlias = Literal["x", "y", "z", "rx", "ry", "rz"]


@dataclass(frozen=True)
class SupportRule:
    """Supports for `elements`. `holds` names world freedoms in place of `fixed`; `stiffness` is a rotational spring."""

    elements: frozenset[int]
    at: SupportedEnd = "foot"
    fixed: bool = False
    holds: tuple[Freedom, ...] | None = None
    stiffness: float | None = None


@dataclass(frozen=True)
class JointRule:
    """The ends of `elements` that meet `to`, or all their ends. `stiffness` is infinite if rigid and zero if pinned."""

    elements: frozenset[int]
    stiffness: float
    to: frozenset[int] | None = None


@dataclass(frozen=True)
class ContactRule:
    """`elements` are `joined` to those of `to` although the model leaves them apart, or parted although they touch."""

    elements: frozenset[int]
    to: frozenset[int]
    joined: bool


@dataclass(frozen=True)
class FrameSettings:
    """Of two rules that set the same thing, the later wins.

    The `decked` elements lie in a diaphragm that is not modelled, and the `restrained` ones are held sideways.
    The `loaded` ones have a stated force on them. `eccentricities` say where pinned beams bear on steel columns.
    """

    supports: tuple[SupportRule, ...] = ()
    joints: tuple[JointRule, ...] = ()
    roles: Mapping[int, Role] = field(default_factory=dict)
    tension_only: Mapping[int, bool] = field(default_factory=dict)
    ignore: frozenset[int] = frozenset()
    diaphragms: bool = True
    decked: frozenset[int] = frozenset()
    restrained: frozenset[int] = frozenset()
    contacts: tuple[ContactRule, ...] = ()
    loaded: frozenset[int] = frozenset()
    eccentricities: Mapping[int, Eccentricity] = field(default_factory=dict)
