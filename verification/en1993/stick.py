"""A member as its buckling sees it: straight, with its sections and its restraints."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from analysis.model.section import Section

SAME_PLACE = 1e-4


class Restraint(NamedTuple):
    """Holds the member `at` a distance, or all the way from there `until` another.

    It holds along y at `level`, from -1 in the bottom flange to 1 in the top one, unless that is None, and along z if
    `deep`. `twist`, `turn_y` and `turn_z` are stiffnesses about the three axes.
    """

    at: float
    level: float | None = None
    deep: bool = False
    twist: float = 0.0
    turn_y: float = 0.0
    turn_z: float = 0.0
    warping: bool = False
    until: float | None = None


def fork(at: float) -> Restraint:
    return Restraint(at, 0.0, True, math.inf)


@dataclass(frozen=True)
class Stick:
    """A straight member with a section at each station `x`, upside down where `upright` is -1."""

    x: tuple[float, ...]
    sections: tuple[Section, ...]
    upright: tuple[float, ...]
    E: float
    G: float
    restraints: tuple[Restraint, ...]

    def __hash__(self) -> int:
        return hash((self.x[-1], len(self.x), self.sections[0], self.restraints))

    @property
    def merging_distance(self) -> float:
        """Restraints this close share a node, since a real pair of them would not clamp the member."""
        return min(self.sections[0].h, self.x[-1] / 10)

    @property
    def extents(self) -> list[tuple[float, float]]:
        """The first and the last point held against buckling about y, and about z."""
        deep = [r.at for r in self.restraints if r.deep]
        lateral = [at for r in self.restraints if r.level is not None for at in (r.at, r.until or r.at)]
        return [(min(held, default=math.inf), max(held, default=-math.inf)) for held in (deep, lateral)]

    @property
    def stands(self) -> list[bool]:
        """Whether it is held at two distinct points, against buckling about y and about z."""
        return [last - first > 2 * self.merging_distance for first, last in self.extents]

    def adding(self, *restraints: Restraint) -> "Stick":
        return replace(self, restraints=(*self.restraints, *restraints))
