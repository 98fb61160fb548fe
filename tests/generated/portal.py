"""Haunched two-pinned portals with purlins, and a braced bay."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import product
from random import Random

import numpy as np

from analysis.model.section import Section
from tests.generated.design import Design, Site, Size, X, at_least, at_most, between
from tests.generated.parts import WIND_AT_MOST, Node, add_brace, add_purlins, add_zigzag
from tests.generated.steel_rules import HEA, IPE, USED, Demand, E, safe_use, section_of, too_weak

FRAMES = 3
STEEL = 0.45
"""The most that rafters, purlins and bracing weigh for each square metre."""


@dataclass(frozen=True)
class Portal:
    """`eaves` is the level of the rafters' top over the columns' axes, and `slope` a tangent."""

    span: float
    eaves: float
    slope: float
    spacing: float

    @classmethod
    def drawn(cls, rng: Random, eaves: tuple[float, float] = (4.5, 6.5)) -> "Portal":
        return cls(between(rng, 12, 18), between(rng, *eaves), between(rng, 0.1, 0.2, 0.01), between(rng, 4.8, 6))

    def on_roof(self, frame: int, side: int, share: float, below: float = 0.0) -> np.ndarray:
        run = share * self.span / 2
        return np.array([self.span - run if side else run, frame * self.spacing, self.eaves + run * self.slope - below])

    def moments(self, columns: tuple[Section, Section], rafters: tuple[Section, Section]) -> tuple[float, float, float]:
        """Under a unit load, by virtual work: the knee's moment, the first rafter's, and the ridge's drop."""
        x = (np.arange(100) + 0.5) * self.span / 100
        near, height = np.minimum(x, self.span - x), self.eaves - 0.25
        haunched = 1 + 2.5 * np.clip(1 - near / (0.1 * self.span), 0, 1)
        flexibility = self.span / 100 / (np.where(x < self.span / 2, rafters[0].Iy, rafters[1].Iy) * haunched)
        free, y = x * (self.span - x) / 2, height + near * self.slope
        thrust = (free * y) @ flexibility / (y**2 @ flexibility + sum(height**3 / 3 / s.Iy for s in columns))
        moment = free - thrust * y
        return thrust * height, np.abs(moment[10:50]).max(), (moment * near / 2) @ flexibility / E


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    add_hall(made, Portal.drawn(rng))
    return made


def _sizes(site: Site, hall: Portal, leaning: float) -> tuple[Section, Section]:
    permanent, snow = site.on(True, STEEL)
    load, service = at_most(permanent, snow) * hall.spacing, (permanent + snow) * hall.spacing
    wind, h = WIND_AT_MOST * site.pressure(hall.eaves + 2), hall.eaves
    push = wind * hall.spacing * (h / 2 + hall.slope * hall.span / 4)
    swaying, gable = 0.9 * push * h / 2 + leaning * 0.3, 1.5 * wind * hall.span / 2 * h**2 / 8
    pairs = product(map(section_of, HEA[7:]), map(section_of, IPE[10:] + HEA[15:]))
    for column, rafter in sorted(pairs, key=lambda pair: 2 * h * pair[0].A + hall.span * pair[1].A):
        knee, beyond_haunch, drop = hall.moments((column,) * 2, (rafter,) * 2)
        sway = push * h**2 * (h / 6 / column.Iy + hall.span / 12 / rafter.Iy) / E + 2 * drop * service * hall.slope
        force, half = load * hall.span / 2 + leaning, hall.span / 2
        in_rafter = load * max(beyond_haunch, 0.6 * knee) + swaying / 2
        uses = (
            safe_use(column, Demand(N=force, M=load * knee + swaying, length=h, length_y=3 * h, unbraced=0.6 * h)),
            safe_use(column, Demand(N=force / 2, M=load * knee / 2, Mz=gable, length=h, unbraced=0.6 * h)),
            safe_use(rafter, Demand(N=load * knee / h, M=in_rafter, length=half / 2, unbraced=half / 2)),
            drop * service * 300 / hall.span,
            sway * 150 / h,
        )
        if max(uses) <= USED:
            return column, rafter
    raise ValueError("no portal is strong enough")


def add_hall(made: Design, hall: Portal, leaning: float = 0.0) -> None:
    """`leaning` is the most that a lean-to puts on a column."""
    column, rafter = _sizes(made.site, hall, leaning)

    def in_column(load: float, weak: Section) -> Demand:
        knee = hall.moments((weak, column), (rafter, rafter))[0]
        return Demand(N=load * hall.span / 2, M=0.75 * load * knee, length=0.7 * hall.eaves * (0.6 if leaning else 1))

    def in_rafter(load: float, weak: Section) -> Demand:
        return Demand(M=0.8 * load * hall.moments((column, column), (weak, rafter))[1])

    for frame in range(FRAMES):
        load = at_least(*made.site.on(True, 0.0)) * hall.spacing * (1 if 0 < frame < FRAMES - 1 else 0.5)
        for side in range(2):
            name, knee, ridge = f"COLUMN {frame}.{side}", hall.on_roof(frame, side, 0), hall.on_roof(frame, side, 1)
            weaker = too_weak(IPE, partial(in_column, load))
            made.add(name, "column", knee * (1, 1, 0), knee, Size(column), up=X, main="M", weaker=weaker)
            more = {"main": "M", "weaker": too_weak(IPE[3:], partial(in_rafter, load)), "haunch": 0.1 * hall.span}
            made.add(f"RAFTER {frame}.{side}", "rafter", knee, ridge, Size(rafter), ((name,), ()), "top", **more)
    for side in range(2):
        seats = [hall.on_roof(0, side, share) for share in np.linspace(0.04, 0.97, 5)]
        up = np.array([hall.slope * (2 * side - 1), 0, 1]) / math.hypot(1, hall.slope)
        add_purlins(made, str(side), seats, up, hall.spacing, FRAMES)
    _add_bracing(made, hall, rafter.h / 2, 1.5 if leaning else 1.0)


def _add_bracing(made: Design, hall: Portal, below: float, wider: float) -> None:
    def node(frame: int, side: int, share: float) -> Node:
        return hall.on_roof(frame, side, share, below), f"{'RAFTER' if share else 'COLUMN'} {frame}.{side}"

    shear = 1.5 * WIND_AT_MOST * made.site.pressure(hall.eaves + 2) * wider * hall.span / 2 * (hall.eaves / 2 + 2)
    for side in range(2):
        foot = (hall.on_roof(1, side, 0, hall.eaves - 0.15), f"COLUMN 1.{side}")
        add_zigzag(made, [foot, node(0, side, 0), node(1, side, 0.5), node(0, side, 1)], shear, hall.spacing)
    for bay in range(FRAMES - 1):
        for side, share in ((0, 0), (1, 0), (1, 1)):
            add_brace(made, node(bay, side, share), node(bay + 1, side, share), shear)
