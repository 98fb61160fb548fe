"""What every kind of joint offers, once its dimensions are known."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

from analysis.materials import ultimate_strength, yield_strength
from analysis.model.material import Material
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.sheet import JointLoading, Sheet

E = 210e9


@dataclass(frozen=True)
class Plate:
    """A plate, a web or a flange."""

    t: float
    fy: float
    fu: float

    @staticmethod
    def of(material: Material, thickness: float) -> "Plate":
        return Plate(thickness, yield_strength(material, thickness), ultimate_strength(material, thickness))


@dataclass(frozen=True, eq=False)
class Behaviour:
    """How a joint turns about y. The result of `stiffness` is Sj,ini; `minor_stiffness` is that about z, if known.

    `ductile` says that a plate yields before the bolts break (6.4.2), and `eta` is from table 5.2.
    """

    stiffness: Sheet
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
