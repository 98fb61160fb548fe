"""What every kind of joint offers, once its dimensions are known."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from analysis.materials import ultimate_strength, yield_strength
from analysis.model.material import Material
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.loading import JointLoading
from verification.sheets import Term, given, let, minimum

E = given("E_MPa", 210e9)


@dataclass(frozen=True)
class Plate:
    """A plate, a web or a flange."""

    t: float
    fy: float
    fu: float

    @staticmethod
    def of(material: Material, thickness: float) -> "Plate":
        return Plate(thickness, yield_strength(material, thickness), ultimate_strength(material, thickness))


class Component(NamedTuple):
    """A part of a joint with the way in which it fails, as in table 6.1, and its design resistance."""

    name: str
    resistance: Term


def weakest(*components: Component) -> Component:
    return min(components, key=lambda component: float(component.resistance))


def least_of(key: str, modes: dict[str, Term], clause: str) -> Component:
    """Named after the weakest of its modes of failure, with all of them on the sheet."""
    return Component(min(modes, key=lambda name: float(modes[name])), let(key, minimum(*modes.values()), clause))


@dataclass(frozen=True, eq=False)
class Behaviour:
    """How a joint turns about y. `stiffness` is Sj,ini; `minor_stiffness` is that about z, if known.

    `ductile` says that a plate yields before the bolts break (6.4.2), and `eta` is from table 5.2.
    """

    stiffness: Term
    resistance: float
    ductile: bool
    eta: float
    minor_stiffness: float | None = None


@dataclass(frozen=True, eq=False)
class Assessment:
    """The checks of a joint, and the reasons why others that apply could not be run."""

    checks: tuple[Check, ...] = ()
    unverified: tuple[str, ...] = ()


class Detail(Hashable, Protocol):
    """A joint of a kind that is covered. Details compare by value, so equal joints are worked out once."""

    @property
    def description(self) -> str: ...

    def behaviour(self, annex: JointsAnnex) -> Behaviour | None:
        """None for a joint that is not made to carry a moment."""

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment: ...


def millimetres(length: float) -> str:
    return f"{round(length * 1e3, 1):g}"
