"""Hand rules for S355 steel: a safe one that sizes a member, and a generous one that proves it overloaded."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from analysis.model.section import Section
from analysis.sections import named
from tests.generated.design import Size

E, G, FY = 210e6, 81e6, 355e3
USED = 0.8
"""A sound member is used no further than this, by the safe rule."""
OVERLOADED = 1.25
"""A weakened member is used at least this far, by the generous rule."""

_DEPTHS = (100, 120, 140, 160, 180, 200, 220, 240)
IPE = tuple(f"IPE{h}" for h in (80, *_DEPTHS, 270, 300, 330, 360, 400, 450, 500, 550, 600))
HEA = tuple(f"HEA{h}" for h in (*_DEPTHS, 260, 280, 300, 320, 340, 360, 400, 450, 500, 550, 600, 700, 800))
_SQUARES = ((20, 1.5), (25, 2), (30, 2), (40, 2), (40, 3), (50, 3), (60, 3), (70, 3), (80, 4), (90, 4), (100, 4))
_SQUARES += ((100, 5), (120, 5), (140, 5), (150, 6), (160, 8), (180, 8), (200, 8), (200, 10), (250, 10), (300, 12.5))
SHS = tuple(f"CFRHS{b}*{b}*{t}" for b, t in _SQUARES)
_OBLONGS = ((50, 30, 2), (60, 40, 2), (80, 40, 2.5), (100, 50, 3), (120, 60, 3), (140, 70, 4), (160, 80, 4))
_OBLONGS += ((180, 100, 5), (200, 100, 5), (200, 120, 6), (250, 150, 6), (250, 150, 8), (300, 200, 8))
RHS = tuple(f"CFRHS{h}*{b}*{t}" for h, b, t in _OBLONGS)

Ladder = Sequence[str | Section]


class Demand(NamedTuple):
    """`N` is a compression and `T` a tension. `length` is for buckling about the weak axis and `length_y` the strong.

    `unbraced` is the length for lateral-torsional buckling, and `Iy` what the limit on deflection asks for.
    """

    N: float = 0.0
    T: float = 0.0
    M: float = 0.0
    Mz: float = 0.0
    length: float = 0.0
    length_y: float = 0.0
    unbraced: float = 0.0
    Iy: float = 0.0


@cache
def section_of(entry: str | Section) -> Section:
    return named(entry) if isinstance(entry, str) else entry


def ladder_from(ladder: Sequence[str], first: str) -> Sequence[str]:
    return ladder[next(i for i, name in enumerate(ladder) if first in name) :]


def reduction(slenderness: float, imperfection: float) -> float:
    """χ of EN 1993-1-1 (6.49)."""
    phi = (1 + imperfection * (slenderness - 0.2) + slenderness**2) / 2
    return min(1.0, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))


def _strut(s: Section, demand: Demand, imperfection: float) -> float:
    ratio = max(demand.length / math.sqrt(s.Iz / s.A), (demand.length_y or demand.length) / math.sqrt(s.Iy / s.A))
    return reduction(ratio / math.pi * math.sqrt(FY / E), imperfection) * s.A * FY


def _beam(s: Section, length: float) -> float:
    """Elastic, with Mcr for a uniform load on the top flange."""
    if not length or s.shape != "I":
        return s.Wel_y * FY
    euler, height = math.pi**2 * E * s.Iz / length**2, 0.45 * s.h / 2
    critical = 1.13 * euler * (math.sqrt(s.Iw / s.Iz + G * s.It / euler + height**2) - height)
    return reduction(math.sqrt(s.Wel_y * FY / critical), 0.34) * s.Wel_y * FY


def safe_use(s: Section, demand: Demand) -> float:
    """A linear sum with elastic moduli and curve c, or the deflection."""
    axial = max(demand.N / _strut(s, demand, 0.49), demand.T / (s.A * FY))
    return max(axial + demand.M / _beam(s, demand.unbraced) + demand.Mz / (s.Wel_z * FY), demand.Iy / s.Iy)


def generous_use(s: Section, demand: Demand) -> float:
    """Each force alone, with the plastic modulus and curve a, and no lateral buckling or deflection."""
    return max(demand.N / _strut(s, demand, 0.21), demand.T / (s.A * FY), demand.M / (s.Wpl_y * FY))


def sized(ladder: Ladder, demand: Demand) -> Size:
    """The first section that is safe under the most that it may get."""
    return Size(next(s for s in map(section_of, ladder) if safe_use(s, demand) <= USED))


def too_weak(ladder: Ladder, demand: Demand | Callable[[Section], Demand]) -> Callable[[], Size | None]:
    """The largest section that the least it can get overloads. That least may depend on the section's stiffness."""

    def find() -> Size | None:
        found = None
        for s in map(section_of, ladder):
            if generous_use(s, demand(s) if callable(demand) else demand) >= OVERLOADED:
                found = Size(s)
            elif found:
                break
        return found

    return find


def stiff_enough(load: float, span: float, limit: float) -> float:
    """The Iy at which a simple span under a uniform load sags span / limit."""
    return 5 * load * span**3 * limit / (384 * E)
