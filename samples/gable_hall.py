"""The steelwork that the gabled sample halls share: portal frames along y, each spanning along x."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from analysis.sections import named
from samples.builder import Model
from samples.step_file import Entity

SIDES = (-1, 1)
GUSSET_GAP = 0.3


def _section(name: str) -> Section:
    section = named(name)
    if section is None:
        raise ValueError(f"no section is named {name}")
    return section


@dataclass(frozen=True)
class GableHall:
    """Dimensions are to the members' axes. A `side` is -1 for the wall at x = 0 and 1 for the other."""

    span: float
    eaves: float
    ridge: float
    spacing: float
    frames: int
    column: str
    rafter: str

    @property
    def pitch(self) -> float:
        return math.atan2(self.ridge - self.eaves, self.span / 2)

    def on_column(self, frame: int, side: int, height: float, out: float = 0.0) -> Floats:
        return np.array([self.span / 2 + side * (self.span / 2 + out), frame * self.spacing, height])

    def roof_normal(self, side: int) -> Floats:
        return np.array([side * math.sin(self.pitch), 0, math.cos(self.pitch)])

    def on_rafter(self, frame: int, side: int, share: float, out: float = 0.0) -> Floats:
        """`share` of the way from the knee to the ridge, and `out` above the axis."""
        apex = np.array([self.span / 2, frame * self.spacing, self.ridge])
        return self.on_column(frame, side, self.eaves) * (1 - share) + apex * share + out * self.roof_normal(side)

    def add_half_frame(self, model: Model, frame: int, side: int) -> tuple[Entity, Entity]:
        """A column cut to the roof's slope, and a rafter that runs from its flange to the ridge."""
        number, outwards = 2 * frame + (side > 0) + 1, (side, 0, 0)
        foot, knee, apex = (
            self.on_column(frame, side, 0),
            self.on_rafter(frame, side, 0),
            self.on_rafter(frame, side, 1),
        )
        roof = (self.on_rafter(frame, side, 0, _section(self.rafter).h / 2), self.roof_normal(side))
        flange = (self.on_column(frame, side, 0, -_section(self.column).h / 2), outwards)
        middle = (apex, (-side, 0, 0))
        return (
            model.member("IfcColumn", f"C{number}", foot, knee, self.column, up=outwards, end_cut=roof),
            model.member("IfcBeam", f"R{number}", knee, apex, self.rafter, start_cut=flange, end_cut=middle),
        )

    def add_purlins(self, model: Model, section: str, shares: Iterable[float]) -> None:
        """Single spans that lie on the rafters' top flanges."""
        out = (_section(self.rafter).h + _section(section).h) / 2
        for share in shares:
            for side in SIDES:
                points = [self.on_rafter(frame, side, share, out) for frame in range(self.frames)]
                self._add_run(model, "PURLIN", section, points, self.roof_normal(side))

    def add_rails(self, model: Model, section: str, heights: Iterable[float]) -> None:
        """Single spans on the columns' outer flanges."""
        out = (_section(self.column).h + _section(section).h) / 2
        for height in heights:
            for side in SIDES:
                points = [self.on_column(frame, side, height, out) for frame in range(self.frames)]
                self._add_run(model, "RAIL", section, points, np.array([side, 0.0, 0.0]))

    def add_bracing(self, model: Model, section: str, bays: Iterable[int], shares: Sequence[float]) -> None:
        """In each of the bays, a diagonal in both walls, and a zigzag through `shares` of each slope."""
        for bay in bays:
            for side in SIDES:
                points = [self.on_column(bay + 1, side, 0.0)]
                points += [self.on_rafter(bay + i % 2, side, share) for i, share in enumerate(shares)]
                for start, end in pairwise(points):
                    self._add_gusseted(model, "BRACE", section, start, end)

    def add_struts(self, model: Model, section: str) -> None:
        """Along both eaves and the ridge, at the frames' axes."""
        for side, share in ((-1, 0), (1, 0), (1, 1)):
            for bay in range(self.frames - 1):
                ends = self.on_rafter(bay, side, share), self.on_rafter(bay + 1, side, share)
                self._add_gusseted(model, "STRUT", section, *ends, gap=0.05)

    @staticmethod
    def _add_run(model: Model, name: str, section: str, points: list[Floats], up: Floats) -> None:
        play = np.array([0, 0.005, 0])
        for start, end in pairwise(points):
            model.member("IfcBeam", name, start + play, end - play, section, up=up)

    @staticmethod
    def _add_gusseted(
        model: Model, name: str, section: str, start: Floats, end: Floats, gap: float = GUSSET_GAP
    ) -> None:
        short = gap * (end - start) / np.linalg.norm(end - start)
        model.member("IfcMember", name, start + short, end - short, section)
