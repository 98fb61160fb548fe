"""A building as its engineer means it, before any exporter has detailed it. Units are kN and m."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random
from typing import Literal, NamedTuple

from numpy.typing import ArrayLike

from analysis.model.section import Section

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


class Cage(NamedTuple):
    """Rebars as (across, up, diameter) from the section's centre, and the links round them."""

    bars: tuple[tuple[float, float, float], ...]
    link: float
    spacing: float


class Size(NamedTuple):
    section: Section
    material: str = "S355J2"
    cage: Cage | None = None


@dataclass(frozen=True)
class Piece:
    """A member from node to node. The line runs through its section at `level`, which stays put if it is resized.

    Each of `ends` names the pieces that this end stops against. `main` is the force that the member is there for, and
    `weaker` gives a size that is certain to be overloaded, or None if the hand rules can prove that of none.
    """

    name: str
    kind: Literal["column", "beam", "rafter", "chord", "web", "brace", "purlin", "precast beam", "unit"]
    start: ArrayLike
    end: ArrayLike
    size: Size
    ends: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())
    level: Literal["top", "centre", "bottom"] = "centre"
    up: ArrayLike | None = None
    main: Literal["N", "M"] | None = None
    weaker: Callable[[], Size | None] = lambda: None
    base_plate: float = 0.05
    """How far a steel column's base plate stands out: a mast needs room for its anchors."""
    haunch: float = 0.0
    """The length of a haunch at the start."""
    under_slab: float = 0.0
    """The thickness of the cast slab that a column ends in."""


class Sheet(NamedTuple):
    """A slab, a wall or a grating, by the corners of its middle plane."""

    name: str
    kind: Literal["slab", "wall", "grating"]
    corners: ArrayLike
    thickness: float


class Site(NamedTuple):
    """All that the project file says. The annex is the Finnish one, with 21 m/s over terrain III."""

    snow: float
    roof: float
    floor: float
    imposed: float
    category: str = "B"
    envelope: str = "closed"

    @classmethod
    def drawn(cls, rng: Random) -> "Site":
        return cls(*map(rng.choice, ((2.0, 2.5, 2.75), (0.6, 0.7, 0.8), (1.0, 1.5), (2.5, 3.0, 4.0))))

    @staticmethod
    def pressure(height: float) -> float:
        """The peak velocity pressure, EN 1991-1-4 (4.8)."""
        log = math.log(max(height, 5) / 0.3)
        return (1 + 7 / log) * 0.625e-3 * (0.2154 * log * 21) ** 2

    def on(self, roof: bool, weight: float) -> tuple[float, float]:
        """The permanent and the variable load on a roof or a floor of this weight."""
        return (weight + self.roof, 0.8 * self.snow) if roof else (weight + self.floor, self.imposed)

    def project_file(self) -> str:
        return (
            f'[site]\nsnow_kN_m2 = {self.snow}\nwind_m_s = 21\nterrain = "III"\n\n'
            f"[loads]\nroof_kN_m2 = {self.roof}\nfloor_kN_m2 = {self.floor}\nimposed_kN_m2 = {self.imposed}\n"
            f'category = "{self.category}"\nenvelope = "{self.envelope}"\n\n'
            "[analysis]\ntry_other_joints = false\n"
        )


def at_most(permanent: float, variable: float) -> float:
    """No less than any ultimate combination."""
    return 1.35 * permanent + 1.5 * variable


def at_least(permanent: float, variable: float) -> float:
    """EN 1990 (6.10b) with the Finnish factors, which every check must include."""
    return 1.15 * permanent + 1.5 * variable


@dataclass
class Design:
    site: Site
    pieces: dict[str, Piece] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)

    def add(self, name: str, *values, **more) -> None:
        assert name not in self.pieces, name
        self.pieces[name] = Piece(name, *values, **more)

    def resized(self, name: str, size: Size) -> "Design":
        return replace(self, pieces=self.pieces | {name: replace(self.pieces[name], size=size)})


def between(rng: Random, low: float, high: float, step: float = 0.1) -> float:
    return round(low + step * rng.randint(0, round((high - low) / step)), 3)


def level_rectangle(x0: float, y0: float, x1: float, y1: float, z: float) -> list[tuple[float, float, float]]:
    return [(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)]
