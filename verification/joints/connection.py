"""What recognition finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis.model.arrays import Floats
from analysis.model.frame import JointClass
from analysis.model.notes import Note
from analysis.model.section import Section
from verification.joints.detail import Detail
from verification.joints.forces import End
from verification.sheets import Term


@dataclass(frozen=True, eq=False)
class PlacedDetail:
    """A detail with its place: the forces of `end` act on it, in `axes` (rows) from `origin`.

    `support` is the bar that it is fixed to, at its attachment there. `used` are the plates and bolts that the detail
    accounts for. A `simple` joint is nominally pinned by its kind.
    """

    detail: Detail
    end: End
    origin: Floats
    axes: Floats
    support: End | None = None
    used: frozenset[object] = frozenset()
    simple: bool = False
    unverified: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class JointClassification:
    """A joint's class by EN 1993-1-8 5.2, and the springs about its y and z with which the frame is run.

    A spring of None stays as it was. `may_yield` says that the frame can stand even if the joint turns into a hinge.
    `working` leads to the ratios by which the classes were chosen.
    """

    kind: JointClass
    strength: str | None
    springs: tuple[float | None, float | None]
    working: Term | None = None
    stiffness: float | None = None
    may_yield: bool = False


@dataclass(frozen=True, eq=False)
class Connection:
    """A joint whose `parts` (elements) are modelled, or which is `described`. One that is not covered is not `placed`.

    `uncounted` counts the plates that the detail leaves out, and which may make the joint stronger than it is found.
    """

    parts: tuple[int, ...]
    description: str
    described: bool = False
    placed: PlacedDetail | None = None
    classed: JointClassification | None = None
    uncounted: int = 0
    unverified: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Connections:
    """The connections by their index in `Frame.joints`, and the `sections` of the bars for which they were read."""

    joints: Mapping[int, Connection] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    sections: Mapping[int, Section] = field(default_factory=dict)
